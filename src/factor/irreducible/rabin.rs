//! Rabin's irreducibility test ("Probabilistic algorithms in finite fields", 1980), and its extension to several
//! factors.
//!
//! x^(q^d) - x is the product of the irreducibles whose degree divides d. So f is a product of distinct
//! irreducibles of degree d exactly when it divides that, and is prime to x^(q^(d/r)) - x for each
//! prime r that divides d.

use crate::number::word::prime_divisors;
use crate::poly::{Frobenius, Modulus, Poly, Ring};
use crate::runtime::{Result, Stage, job};

/// Whether a monic polynomial of positive degree is irreducible.
pub fn is_irreducible(ring: &Ring, f: &Poly) -> Result<bool> {
    job::report(Stage::Irreducibility, 0, f.degree())?;
    if f.degree() == 1 {
        return Ok(true);
    }
    let modulus = Modulus::new(ring, f)?;
    has_only_degree(&modulus, &Frobenius::image_of_x(&modulus)?, f.degree())
}

/// Whether the modulus is a product of distinct irreducibles of this positive degree. `image` is x^q.
pub fn has_only_degree(modulus: &Modulus, image: &Poly, degree: usize) -> Result<bool> {
    let ring = modulus.ring();
    let difference = |d: usize| {
        ring.sub(&Frobenius::iterate(modulus, image, 1, d - 1, image.try_clone()?)?, &modulus.x()?)
    };
    passes(modulus, degree, 0, difference)
}

/// The test itself, for a modulus that is known to have no factor of degree up to `searched`.
/// `difference(d)` is a residue that has the same gcd with it as x^(q^d) - x.
pub fn passes(
    modulus: &Modulus,
    degree: usize,
    searched: usize,
    difference: impl Fn(usize) -> Result<Poly>,
) -> Result<bool> {
    if !difference(degree)?.is_zero() {
        return Ok(false);
    }
    for prime in prime_divisors(degree).filter(|prime| degree / prime > searched) {
        if !modulus.ring().gcd(modulus.polynomial(), &difference(degree / prime)?)?.is_constant() {
            return Ok(false);
        }
    }
    Ok(true)
}
