//! Factoring, irreducibility and roots. Each algorithm is written once, for every field.

mod automatic;
pub mod distinct_degree;
pub mod equal_degree;
pub mod irreducible;
mod methods;
pub mod roots;
pub mod square_free;
mod steps;
#[cfg(test)]
mod tests;
mod trace;

pub use self::methods::Methods;
use crate::poly::Poly;

/// Monic polynomials with their multiplicities, in no particular order.
pub type Factors = Vec<(Poly, usize)>;
