//! Vector kernels. All arithmetic `unsafe` is here.
//!
//! A polynomial is stored in *planes*: plane d holds digit d of every coefficient, so one vector
//! instruction works on several coefficients. Each kernel is written once over [`lanes::Lanes`] and
//! compiled for every [`Backend`]; the fields reach it through a trait object, once per operation.

mod backend;
pub mod bit_euclid;
pub mod bit_matrix;
pub mod bits;
pub mod karatsuba;
pub mod lanes;
mod montgomery;
mod ntt;
mod overlap;
mod residues;
pub mod rns;
pub mod single;
pub mod small_matrix;
pub mod sums;
mod tiles;
mod view;
pub mod words;

pub use backend::Backend;
pub use view::{Term, View, ViewMut};
