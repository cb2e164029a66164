//! The safe Rust API, over a field chosen at run time.

mod algebra;
mod algorithm;
mod arithmetic;
mod batch;
mod bytes;
mod construct;
mod context;
mod elements;
mod factoring;
mod field;
mod finder;
mod order;
mod polynomial;
mod refusal;
mod results;
mod secret;
mod sequence;
mod stages;
mod text;
mod tower;
mod units;

pub use bytes::ByteOrder;
pub use construct::Enumeration;
pub use context::Context;
pub(crate) use elements::Operation;
pub use field::Field;
pub use finder::{RootFinder, Syndromes};
pub use polynomial::Polynomial;
pub(crate) use refusal::{Attempt, Refusal};
pub use results::{Factor, Factorization, Roots};
pub use stages::EqualDegreeProduct;
pub use text::{CoefficientOrder, CrcNotation};
