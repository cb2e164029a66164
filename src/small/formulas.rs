//! The roots of a quadratic, by formula.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Space;
use super::loops::{WINDOW_POWERS, are_equal, is_zero};
use super::scalar::Scalar;
use crate::kernel::binary::bit_len;
use crate::runtime::{Buffer, Result, job};

/// The elements of working space that the formulas take.
pub const SPACE: usize = WINDOW_POWERS + 8;

/// A field's constants for them.
pub enum Formulas {
    /// With q - 1 = 2^`two_adicity` t for an odd t: (t - 1) / 2, an element of order 2^`two_adicity`, and 1/2.
    Odd { two_adicity: u64, exponent: BigUint, generator: Buffer, half: Buffer },
    /// For GF(2^`degree`), the stored words that each stored bit adds to a y with y^2 + y = c.
    Binary { degree: usize, solutions: Buffer },
}

/// The `solutions` of [`Formulas::Binary`], from the images y^2 + y of the stored bits. That map is linear, so
/// Gauss-Jordan elimination inverts it on its image. Each row is an image beside its y.
pub fn artin_schreier_solutions(images: &[u64], words: usize) -> Result<Buffer> {
    let degree = images.len() / words;
    let (mut rows, mut row) = (Buffer::zeroed(2 * images.len())?, Buffer::scratch(2 * words)?);
    let has_bit = |row: &[u64], bit: usize| row[bit / 64] >> (bit % 64) & 1 == 1;
    let add =
        |sum: &mut [u64], other: &[u64]| sum.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
    for (bit, image) in images.chunks_exact(words).enumerate() {
        row.fill(0);
        row[..words].copy_from_slice(image);
        row[words + bit / 64] = 1 << (bit % 64);
        for (pivot, known) in rows.chunks_exact(2 * words).enumerate() {
            if has_bit(&row, pivot) {
                add(&mut row, known);
            }
        }
        if let Some(pivot) = bit_len(&row[..words]).checked_sub(1) {
            rows.chunks_exact_mut(2 * words)
                .filter(|known| has_bit(known, pivot))
                .for_each(|known| add(known, &row));
            rows[2 * words * pivot..][..2 * words].copy_from_slice(&row);
        }
        job::checkpoint(degree * words)?;
    }
    let mut solutions = Buffer::scratch(images.len())?;
    for (solution, row) in solutions.chunks_exact_mut(words).zip(rows.chunks_exact(2 * words)) {
        solution.copy_from_slice(&row[words..]);
    }
    Ok(solutions)
}

/// Replaces the tail (c, b) of x^2 = b x + c by the two roots, if there are any.
#[inline(always)]
pub fn solve_quadratic<S: Scalar>(
    field: &S,
    tail: &mut [u64],
    formulas: &Formulas,
    mut space: Space,
) -> Result<bool> {
    let words = field.words();
    let (c, b) = tail[..2 * words].split_at_mut(words);
    let (root, other) = (space.copy(c), space.copy(b));
    match formulas {
        // The roots are b/2 ± s, for s^2 = b^2/4 + c.
        Formulas::Odd { two_adicity, exponent, generator, half } if !S::IS_BINARY => {
            field.mul(other, half);
            let mut sum = field.zero_sum();
            field.mul_add(&mut sum, other, other);
            field.add_to_sum(&mut sum, c);
            field.reduce(root, &mut sum);
            if !is_zero(root) && !square_root(field, root, *two_adicity, exponent, generator, space)? {
                return Ok(false);
            }
            b.copy_from_slice(root);
            field.negate(b);
            field.add(b, other);
            field.add(root, other);
        }
        // A square root is the conjugate before.
        Formulas::Binary { degree, .. } if S::IS_BINARY && is_zero(b) => {
            (1..*degree).for_each(|_| field.square(root));
            b.copy_from_slice(root);
        }
        // The roots are b y and b y + b, for y^2 + y = c / b^2.
        Formulas::Binary { solutions, .. } if S::IS_BINARY => {
            field.square(other);
            field.invert(other);
            field.mul(other, c);
            if !solve_artin_schreier(field, root, other, solutions) {
                return Ok(false);
            }
            field.mul(root, b);
            field.add(b, root);
        }
        _ => unreachable!("the constants belong to the field"),
    }
    c.copy_from_slice(root);
    Ok(true)
}

/// Sets `y` to a solution of y^2 + y = `c`, if there is one. `c` is overwritten.
#[inline(always)]
fn solve_artin_schreier<S: Scalar>(field: &S, y: &mut [u64], c: &mut [u64], solutions: &[u64]) -> bool {
    let words = field.words();
    for (index, word) in y.iter_mut().enumerate().take(words) {
        let term = |(bit, row): (usize, &[u64])| {
            row[index] & (c[if words == 1 { 0 } else { bit / 64 }] >> (bit % 64) & 1).wrapping_neg()
        };
        *word = solutions.chunks_exact(words).enumerate().map(term).fold(0, |sum, term| sum ^ term);
    }
    let mut sum = field.zero_sum();
    field.mul_add(&mut sum, y, y);
    field.add_to_sum(&mut sum, c);
    field.reduce(c, &mut sum);
    are_equal(c, y)
}

/// Replaces a unit by a square root, if it has one (Tonelli, 1891; Shanks, "Five number-theoretic algorithms", 1973).
///
/// Throughout, root^2 = unit error, and the order of the error divides 2^`bound`, or less for a square.
#[inline(always)]
fn square_root<S: Scalar>(
    field: &S,
    root: &mut [u64],
    mut bound: u64,
    exponent: &BigUint,
    generator: &[u64],
    mut space: Space,
) -> Result<bool> {
    // For several words, the symbol costs far less than the power.
    if field.words() > 1 && !field.is_square(root) {
        return Ok(false);
    }
    let words = field.words();
    let (error, generator, power) = (space.copy(root), space.copy(&generator[..words]), space.scratch(words));
    match exponent.is_zero() {
        true => error.copy_from_slice(field.one()),
        false => field.pow(error, exponent, space)?,
    }
    field.mul(root, error);
    field.mul(error, root);
    while !are_equal(error, field.one()) {
        power.copy_from_slice(error);
        let mut order = 0;
        while !are_equal(power, field.one()) {
            order += 1;
            if order == bound {
                return Ok(false);
            }
            field.square(power);
        }
        for _ in order + 1..bound {
            field.square(generator);
        }
        field.mul(root, generator);
        field.square(generator);
        field.mul(error, generator);
        bound = order;
        if words > 1 {
            job::checkpoint(bound as usize * words * words)?;
        }
    }
    Ok(true)
}
