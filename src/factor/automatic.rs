//! The fastest way to factor a square-free polynomial.

use super::distinct_degree::{DistinctDegree, Stepping};
use super::equal_degree;
use crate::poly::{Poly, Ring};
use crate::runtime::{Random, Result};

/// Passes each irreducible factor of a monic square-free polynomial to `keep`.
pub fn factor_square_free(
    ring: &Ring,
    f: Poly,
    has_odd_count: Option<bool>,
    random: &mut Random,
    keep: &mut dyn FnMut(Poly) -> Result<()>,
) -> Result<()> {
    let mut search = DistinctDegree::new(ring, f, Stepping::Automatic).with_parity(has_odd_count);
    while let Some((product, degree)) = search.next_product()? {
        equal_degree::split(ring, product, degree, search.image_of_x(), random, keep)?;
    }
    Ok(())
}
