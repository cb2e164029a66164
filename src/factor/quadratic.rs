//! Monic quadratics x^2 + b x + c, by formula.

use super::Factors;
use crate::poly::{Poly, Ring};
use crate::runtime::{Result, try_collect};

/// Whether `f` is a quadratic for which [`split`] is the fastest way.
#[inline]
pub fn applies(ring: &Ring, f: &Poly) -> bool {
    f.degree() == 2 && (ring.has_cheap_sqrt() || ring.has_artin_schreier_table())
}

/// b/2 and b^2/4 - c, for odd q.
fn complete_square(ring: &Ring, f: &Poly) -> Result<(Poly, Poly)> {
    let half = ring.mul(&ring.coefficient(f, 1)?, ring.one_half()?)?;
    let discriminant = ring.sub(&ring.square(&half)?, &ring.coefficient(f, 0)?)?;
    Ok((half, discriminant))
}

/// For odd q, or where the formula [applies].
pub fn is_irreducible(ring: &Ring, f: &Poly) -> Result<bool> {
    Ok(if ring.spec().is_binary() {
        split(ring, f)?.is_none()
    } else {
        !ring.is_square(&complete_square(ring, f)?.1)?
    })
}

/// The two linear factors, which may be equal, unless `f` is irreducible.
pub fn split(ring: &Ring, f: &Poly) -> Result<Option<[Poly; 2]>> {
    let shifts = if ring.spec().is_binary() { binary_shifts(ring, f)? } else { odd_shifts(ring, f)? };
    let Some([first, second]) = shifts else { return Ok(None) };
    let x = ring.x()?;
    Ok(Some([ring.add(&x, &first)?, ring.add(&x, &second)?]))
}

/// The factors' constants are b/2 ± s, for s^2 = b^2/4 - c.
fn odd_shifts(ring: &Ring, f: &Poly) -> Result<Option<[Poly; 2]>> {
    let (half, discriminant) = complete_square(ring, f)?;
    if !ring.is_square(&discriminant)? {
        return Ok(None);
    }
    let root = ring.sqrt(&discriminant)?;
    Ok(Some([ring.add(&half, &root)?, ring.sub(&half, &root)?]))
}

/// In characteristic 2 they are b y and b y + b, for y^2 + y = c / b^2; or the square root of c if b is zero.
fn binary_shifts(ring: &Ring, f: &Poly) -> Result<Option<[Poly; 2]>> {
    let (b, c) = (ring.coefficient(f, 1)?, ring.coefficient(f, 0)?);
    if b.is_zero() {
        let root = ring.unconjugate(&c)?;
        return Ok(Some([root.try_clone()?, root]));
    }
    let Some(y) = ring.artin_schreier_root(&ring.mul(&c, &ring.invert(&ring.conjugate(&b)?)?)?)? else {
        return Ok(None);
    };
    let first = ring.mul(&b, &y)?;
    Ok(Some([ring.add(&first, &b)?, first]))
}

/// The linear factors with their multiplicities.
pub fn linear_factors(ring: &Ring, f: &Poly) -> Result<Factors> {
    match split(ring, f)? {
        Some([first, second]) if first == second => try_collect([Ok((first, 2))]),
        factors => try_collect(factors.into_iter().flatten().map(|factor| Ok((factor, 1)))),
    }
}
