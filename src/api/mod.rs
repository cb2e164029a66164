//! The safe Rust API, over a field chosen at run time.

mod batch;
mod context;
mod factoring;
mod field;
mod polynomial;
mod results;

pub use context::Context;
pub use field::Field;
pub use polynomial::Polynomial;
pub use results::{Factor, Factorization, Roots};
