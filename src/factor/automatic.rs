//! The fastest way to factor a square-free polynomial.

mod binomial;

use super::distinct_degree::{DistinctDegree, Stepping};
use super::equal_degree::{self, Keep};
use crate::poly::{Idempotents, Poly, Ring};
use crate::runtime::{Random, Result, TryPush};

/// Whether the square-free `f` is factored faster than a distinct-degree search would run.
pub fn has_shortcut(ring: &Ring, f: &Poly) -> Result<bool> {
    Ok(Idempotents::cost(ring, f.degree()).is_some() || binomial::period(ring, f)?.is_some())
}

/// Passes each irreducible factor of a monic square-free polynomial to `keep`.
pub fn factor_square_free(
    ring: &Ring,
    f: Poly,
    has_odd_count: Option<bool>,
    random: &mut Random,
    keep: Keep,
) -> Result<()> {
    let n = f.degree();
    if n == 1 {
        return keep(f);
    }
    if let Some(period) = binomial::period(ring, &f)? {
        return binomial::factor(ring, n, period, random, keep);
    }
    // Over GF(2) Berlekamp's method is fastest, unless all factors have low degrees.
    let searched = Idempotents::cost(ring, n)
        .map_or(n, |cost| (cost / ring.tuning().search_share / (8 * ring.product_cost(n, n))) as usize);
    if searched == 0 {
        return split_by_idempotents(ring, f, 0, keep);
    }
    let mut search =
        DistinctDegree::new(ring, f, Stepping::Automatic).with_parity(has_odd_count).up_to(searched);
    while let Some((product, degree)) = search.next_product()? {
        equal_degree::split(ring, product, degree, search.image_of_x(), random, keep)?;
    }
    split_by_idempotents(ring, search.into_rest(), searched, keep)
}

/// Berlekamp's method over GF(2), for an f with no factor of degree up to `searched`.
fn split_by_idempotents(ring: &Ring, f: Poly, searched: usize, keep: Keep) -> Result<()> {
    let is_irreducible = |f: &Poly| f.degree() / 2 <= searched;
    if is_irreducible(&f) {
        return if f.is_constant() { Ok(()) } else { keep(f) };
    }
    let (idempotents, mut pieces) = (Idempotents::new(ring, &f)?, Vec::new());
    let (count, mut basis) = (idempotents.dimension(), idempotents.basis());
    pieces.try_push(f)?;
    while pieces.len() < count {
        let idempotent = basis.next().expect("a basis separates all factors")?;
        for index in 0..pieces.len() {
            if pieces.len() == count || is_irreducible(&pieces[index]) {
                continue;
            }
            let values = ring.rem(&idempotent, &pieces[index])?;
            if !values.is_constant() {
                let zeros = ring.gcd(&pieces[index], &values)?;
                pieces[index] = ring.div(&pieces[index], &zeros)?;
                pieces.try_push(zeros)?;
            }
        }
    }
    pieces.into_iter().try_for_each(keep)
}
