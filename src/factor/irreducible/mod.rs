//! Irreducibility tests. None of them factors.

pub mod rabin;

use super::distinct_degree::{DistinctDegree, Stepping};
use super::short;
use super::square_free::repeated_part;
use crate::poly::{Poly, Ring};
use crate::runtime::{Result, Stage, job};

/// Whether a monic polynomial is irreducible. The cheap reasons against come first: a root, a
/// repeated factor or an even number of factors, then a factor of low degree.
pub fn is_irreducible(ring: &Ring, f: Poly) -> Result<bool> {
    job::report(Stage::Irreducibility, 0, f.degree())?;
    if f.degree() <= 1 || !f.has_term(0) {
        return Ok(f.degree() == 1);
    }
    if ring.spec().is_packed()
        && f.view().plane(0).iter().fold(0, |sum, word| sum ^ word).count_ones() % 2 == 0
    {
        return Ok(false);
    }
    if let Some(answer) = short::is_irreducible(ring, &f)? {
        return Ok(answer);
    }
    let (mut has_odd_count, mut searched) = (None, 0);
    if let Some(has_root) = short::has_root(ring, &f)? {
        if has_root || f.degree() <= 3 {
            return Ok(!has_root);
        }
        searched = 1;
    }
    if !ring.spec().is_binary() {
        has_odd_count = repeated_part(ring, &f, &ring.derivative(&f)?)?.1;
        if has_odd_count != Some(true) {
            return Ok(false);
        }
    }
    DistinctDegree::new(ring, f, Stepping::Automatic)
        .with_parity(has_odd_count)
        .above(searched)
        .finds_irreducible(true)
}
