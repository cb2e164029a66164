//! Where this back end's cutoffs differ from the common ones. `cargo bench --features tune` prints them.

use crate::tuning::Tuning;

pub const TUNING: Tuning = Tuning {
    table_bits: 16,
    across_degree: 100,
    lockstep_words: 0,
    product_quarter_cycles: 12,
    byte_map_quarter_cycles: 40,
    ..Tuning::COMMON
};
