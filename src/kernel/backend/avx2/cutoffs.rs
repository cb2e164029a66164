//! Where this back end's cutoffs differ from the common ones. `cargo bench --features tune` prints them.

use crate::tuning::Tuning;

pub const TUNING: Tuning = Tuning {
    karatsuba_bit_vectors: 16,
    karatsuba_vectors: 16,
    small_berlekamp: 1000,
    byte_map_quarter_cycles: 5,
    ..Tuning::COMMON
};
