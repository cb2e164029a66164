//! The safe Rust API, over a field chosen at run time.

mod algorithm;
mod arithmetic;
mod batch;
mod construct;
mod context;
mod factoring;
mod field;
mod order;
mod polynomial;
mod results;
mod stages;
mod text;

pub use construct::Enumeration;
pub use context::Context;
pub use field::Field;
pub use polynomial::Polynomial;
pub use results::{Factor, Factorization, Roots};
pub use stages::EqualDegreeProduct;
pub use text::{CoefficientOrder, CrcNotation};
