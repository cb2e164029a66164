//! The way from x to x^q modulo f, whose steps also separate the roots.
//!
//! Over GF(p) they are the last few squares of x^((p-1)/2^d). Over GF(p^k) they are the conjugates x^(p^i), whose
//! combinations are traces (Berlekamp, "Factoring polynomials over large finite fields", 1970).

use super::Space;
use super::constants::{Domain, Draws};
use super::modulus::Modulus;
use crate::runtime::{Result, job};

pub struct Frobenius<'a> {
    pub domain: &'a Domain,
    pub modulus: Modulus<'a>,
    /// Over an odd extension, the powers of x^p.
    matrix: &'a [u64],
    /// The [characters] of x, or its k conjugates; and x^q.
    pub steps: &'a [u64],
    pub image: &'a [u64],
}

/// Fills row t with `base`^((p - 1) / 2^(t + 1)), where the last row is the base so far.
pub fn characters(domain: &Domain, modulus: &mut Modulus, rows: &mut [u64], space: Space) -> Result<()> {
    let (len, last) = (modulus.len, rows.len() - modulus.len);
    modulus.pow(&mut rows[last..], &domain.characters()?.exponent, space)?;
    for start in (0..last).step_by(len).rev() {
        let (row, known) = rows[start..].split_at_mut(len);
        modulus.square(row, &known[..len], false);
    }
    Ok(())
}

impl<'a> Frobenius<'a> {
    /// For a tail of at least two elements.
    pub fn new(domain: &'a Domain, tail: &[u64], space: &mut Space<'a>) -> Result<Self> {
        let (field, spec, len) = (&*domain.field, &domain.spec, tail.len());
        let mut modulus = Modulus::new(field, tail, space);
        let (x, mut matrix) = (modulus.x(space), &mut [][..]);
        if !spec.is_binary() {
            let (steps, image) = (space.scratch(domain.characters()?.digits * len), space.scratch(len));
            let last = steps.len() - len;
            steps[last..].copy_from_slice(x);
            characters(domain, &mut modulus, steps, space.lend())?;
            modulus.square(image, &steps[..len], true);
            if spec.degree == 1 {
                return Ok(Self { domain, modulus, matrix, steps, image });
            }
            matrix = space.scratch(len / field.words() * len);
            modulus.fill_powers(matrix, image)?;
        }
        let (mut frobenius, rows) = (
            Self { domain, modulus, matrix, steps: &[], image: &[] },
            space.scratch((spec.degree + 1) * len),
        );
        rows[..len].copy_from_slice(x);
        frobenius.fill_conjugates(rows, space.lend())?;
        (frobenius.steps, frobenius.image) = rows.split_at(spec.degree * len);
        Ok(frobenius)
    }

    /// Sets each row after the first to the p-th power of the one before.
    pub fn fill_conjugates(&mut self, rows: &mut [u64], mut space: Space) -> Result<()> {
        let (field, len) = (self.modulus.field, self.modulus.len);
        let coefficients = space.scratch(len);
        for (index, start) in (len..rows.len()).step_by(len).enumerate() {
            let (known, next) = rows[start - len..start + len].split_at_mut(len);
            if self.matrix.is_empty() {
                self.modulus.square(next, known, false);
            } else {
                coefficients.copy_from_slice(known);
                field.conjugate(coefficients);
                next.fill(0);
                field.combine(next, coefficients, self.matrix, len);
            }
            if index % 4 == 3 {
                job::checkpoint(2 * len * len)?;
            }
        }
        Ok(())
    }
}

/// Sets `out` to the trace to GF(p) of c t, from the conjugates of t. The constant c is another in each `round`.
pub fn trace(
    domain: &Domain,
    out: &mut [u64],
    conjugates: &[u64],
    round: usize,
    draws: &mut Draws,
    mut space: Space,
) -> Result<()> {
    let (degree, words) = (domain.spec.degree, domain.field.words());
    let weights = match round < degree {
        true => &domain.weights()?[round * words..][..degree * words],
        false => {
            let fresh = space.scratch(degree * words);
            domain.draw_conjugates(fresh, draws, space)?;
            fresh
        }
    };
    out.fill(0);
    domain.field.combine(out, weights, conjugates, out.len());
    job::checkpoint(conjugates.len() * words)
}
