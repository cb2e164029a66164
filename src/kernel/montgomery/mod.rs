//! Sums of products of residues in Montgomery form (Montgomery, "Modular multiplication without trial
//! division", 1985), with one reduction for each sum.

mod reduce;
pub mod single;
mod sums;
mod tiles;
pub mod words;

pub use reduce::{CarrylessModulus, IntegerModulus};
pub use sums::{Shape, Sums};
pub(super) use tiles::{MAX_COLUMNS, filled};
