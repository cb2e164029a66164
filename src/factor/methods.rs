//! The choice of algorithms, and the stages that make up a factorization.

use super::automatic::factor_square_free;
use super::{Factors, irreducible, square_free};
use crate::poly::{Poly, Ring};
use crate::runtime::{Random, Result, TryPush};

/// The algorithms that a context uses.
#[derive(Clone, Copy, Default)]
pub struct Methods {}

impl Methods {
    /// The irreducible factors of a monic polynomial.
    pub fn factor(self, ring: &Ring, f: Poly, random: &mut Random) -> Result<Factors> {
        let mut factors = Factors::new();
        for part in square_free::square_free(ring, f)? {
            let mut keep = |factor| factors.try_push((factor, part.multiplicity));
            factor_square_free(ring, part.product, part.has_odd_count, random, &mut keep)?;
        }
        Ok(factors)
    }

    /// Whether a monic polynomial of positive degree is irreducible.
    pub fn is_irreducible(self, ring: &Ring, f: Poly) -> Result<bool> {
        irreducible::is_irreducible(ring, f)
    }
}
