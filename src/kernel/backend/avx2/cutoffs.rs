//! Where this back end's cutoffs differ from the common ones. `cargo bench --features tune` prints them.

use crate::tuning::Tuning;

pub const TUNING: Tuning = Tuning { ..Tuning::COMMON };
