//! Factoring, irreducibility and roots. Each algorithm is written once, for every field.

mod automatic;
pub mod berlekamp;
mod cantor_zassenhaus;
mod choices;
pub mod distinct_degree;
pub mod equal_degree;
pub mod irreducible;
mod kaltofen_shoup;
mod methods;
#[cfg(test)]
mod methods_tests;
mod null_space;
pub mod one_root;
mod pieces;
mod quadratic;
pub mod rabin;
pub mod roots;
mod shoup;
mod small_roots;
pub mod square_free;
mod steps;
pub mod subalgebra;
#[cfg(test)]
mod tests;
pub mod tiny;
mod trace;

pub use self::choices::{Algorithm, DistinctDegreeMethod, IrreducibilityTest};
use self::equal_degree::Keep;
pub use self::methods::Methods;
use crate::poly::Poly;

/// Monic polynomials with their multiplicities, in no particular order.
pub type Factors = Vec<(Poly, usize)>;
