//! A small GF(p^k) by tables of logarithms (Zech). A product is a sum and a sum is a look-up, with
//! none of the vector kernels' fixed cost, so this form is the faster one for short polynomials.

use std::hint::select_unpredictable;

use num_bigint::BigUint;

use super::{Arithmetic, CALL_CYCLES, Cycles, FieldSpec, Shape};
use crate::kernel::{Term, View, ViewMut};
use crate::runtime::{Result, job, try_collect};

/// The most elements: each fits 16 bits.
pub const MAX_ORDER: u64 = 1 << 16;
/// The most elements, and the most terms, for [`Logarithms::mark_roots`]: a slot holds a sum of that many digits.
pub const MAX_SEARCHED: usize = 256;
pub const MAX_TERMS: usize = 255;
/// The cost of adding one product to a sum.
const TERM_CYCLES: Cycles = 5;

/// With g a generator, g^i is stored as i + 1, and zero as 0. An element's *value* is the number
/// that has its canonical digits.
pub struct Logarithms {
    units: u64,
    p: u32,
    element_words: usize,
    minus_one: u64,
    /// The stored form of each value, and the value of each stored form.
    stored: Vec<u16>,
    values: Vec<u16>,
    /// 1 + g^i
    successors: Vec<u16>,
    /// In a field of up to [`MAX_SEARCHED`] elements, the digits of g^i, each in a slot of its own.
    spread: Vec<u64>,
    slot_bits: u32,
    degree: u32,
}

impl Logarithms {
    /// `powers` holds the canonical words of g^0, ..., g^(q-2).
    pub fn new(spec: &FieldSpec, powers: &[u64]) -> Result<Self> {
        let (p, element_words) = (spec.prime_words[0] as u32, spec.element_words);
        let nonzero = powers.chunks_exact(element_words).map(|element| value_of(element, p) as u16);
        let values = try_collect([0].into_iter().chain(nonzero).map(Ok))?;
        let mut stored = try_collect(values.iter().map(|_| Ok(0)))?;
        values.iter().enumerate().for_each(|(form, &value)| stored[usize::from(value)] = form as u16);
        let plus_one = |value: u32| if value % p == p - 1 { value + 1 - p } else { value + 1 };
        let successors =
            try_collect(values[1..].iter().map(|&value| Ok(stored[plus_one(value.into()) as usize])))?;
        let (units, minus_one) = (successors.len() as u64, stored[p as usize - 1].into());
        let (slot_bits, searched) =
            (64 / spec.degree as u32, if values.len() <= MAX_SEARCHED { &values[1..] } else { &[] });
        let digits = |value: u16| {
            (0..spec.degree as u32)
                .map(move |place| u64::from(u32::from(value) / p.pow(place) % p) << (place * slot_bits))
        };
        let spread = try_collect(searched.iter().map(|&value| Ok(digits(value).sum())))?;
        Ok(Self {
            units,
            p,
            element_words,
            minus_one,
            stored,
            values,
            successors,
            spread,
            slot_bits,
            degree: spec.degree as u32,
        })
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        let sum = (a + b).wrapping_sub(1);
        select_unpredictable(
            a.min(b) == 0,
            0,
            select_unpredictable(sum > self.units, sum.wrapping_sub(self.units), sum),
        )
    }

    /// With a the smaller, a + b = a (1 + b/a).
    #[inline]
    fn sum(&self, a: u64, b: u64) -> u64 {
        let (low, high) = (a.min(b), a.max(b));
        let successor = self.successors.get((high - low) as usize).copied().unwrap_or(0);
        select_unpredictable(low == 0, high, self.mul(low, successor.into()))
    }

    /// a b + c
    #[inline]
    pub fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.sum(self.mul(a, b), c)
    }

    #[inline]
    pub fn negated(&self, a: u64) -> u64 {
        self.mul(self.minus_one, a)
    }

    /// sum += `factor` `other`, as far as both reach.
    #[inline]
    fn add_multiple(&self, sum: &mut [u64], factor: u64, other: &[u64]) {
        sum.iter_mut().zip(other).for_each(|(sum, &other)| *sum = self.mul_add(factor, other, *sum));
    }

    /// Chien's search: sets `marks[i]` to zero exactly where the element that is stored as i is a root.
    /// The terms are summed digit by digit, and each one's logarithm grows by its exponent from point to point.
    pub fn mark_roots(&self, marks: &mut [u16; MAX_SEARCHED], coefficients: &[u64]) {
        assert!(coefficients.len() <= MAX_TERMS && !self.spread.is_empty());
        let (units, mut sums, mut stride) = (self.spread.len(), [0; MAX_SEARCHED], 0);
        for &term in coefficients {
            let mut logarithm = (term as usize).wrapping_sub(1);
            for sum in &mut sums[..if term == 0 { 0 } else { units }] {
                *sum += self.spread[logarithm];
                logarithm = (logarithm + stride).min((logarithm + stride).wrapping_sub(units));
            }
            stride = if stride + 1 == units { 0 } else { stride + 1 };
        }
        // A slot is a multiple of p exactly when its product by 2^64 / p, rounded up, wraps to less than that.
        let (reciprocal, mask) = (u64::MAX / u64::from(self.p) + 1, u64::MAX >> (64 - self.slot_bits));
        let lowest_bits = (0..self.degree).fold(0, |bits, place| bits | 1 << (place * self.slot_bits));
        marks[0] = coefficients[0] as u16;
        for (mark, &sum) in marks[1..].iter_mut().zip(&sums[..units]) {
            let is_unit =
                |place: u32| (sum >> (place * self.slot_bits) & mask).wrapping_mul(reciprocal) >= reciprocal;
            *mark = match self.p {
                2 => sum & lowest_bits != 0,
                _ => (0..self.degree).fold(false, |any, place| any | is_unit(place)),
            }
            .into();
        }
    }

    fn raise(&self, mut out: ViewMut, a: View, exponent: u64) {
        let power =
            |a: u64| if a == 0 { 0 } else { u64::from(((a - 1) * exponent) as u32 % self.units as u32) + 1 };
        out.assign(a);
        out.plane(0).iter_mut().for_each(|a| *a = power(*a));
    }
}

fn value_of(element: &[u64], p: u32) -> usize {
    element.iter().rfold(0, |value, &digit| value * p as usize + digit as usize)
}

impl Arithmetic for Logarithms {
    fn planes(&self) -> usize {
        1
    }

    fn import(&self, mut out: ViewMut, words: &[u64]) -> Result<()> {
        for (place, element) in out.plane(0).iter_mut().zip(words.chunks_exact(self.element_words)) {
            *place = self.stored[value_of(element, self.p)].into();
        }
        Ok(())
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        for (element, &stored) in words.chunks_exact_mut(self.element_words).zip(a.plane(0)) {
            let mut value = u32::from(self.values[stored as usize]);
            for digit in &mut element[..self.element_words - 1] {
                (*digit, value) = ((value % self.p).into(), value / self.p);
            }
            element[self.element_words - 1] = value.into();
        }
        Ok(())
    }

    fn add(&self, mut sum: ViewMut, other: View, subtract: bool) {
        self.add_multiple(sum.plane(0), if subtract { self.minus_one } else { 1 }, other.plane(0));
    }

    fn convolve(&self, mut out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        if !accumulate {
            out.clear();
        }
        for &(a, b) in terms {
            let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            for (index, &factor) in a.plane(0).iter().enumerate().filter(|(_, factor)| **factor != 0) {
                let (mut sum, other) =
                    (out.skip(index.saturating_sub(start)), b.skip(start.saturating_sub(index)));
                self.add_multiple(sum.plane(0), factor, other.plane(0));
            }
        }
        Ok(())
    }

    fn pointwise(&self, mut out: ViewMut, a: View, b: View) -> Result<()> {
        let mut products = a.plane(0).iter().zip(b.plane(0)).map(|(&a, &b)| self.mul(a, b));
        out.plane(0).fill_with(|| products.next().unwrap_or(0));
        Ok(())
    }

    fn pseudo_quotient(&self, mut out: ViewMut, a: View, b: View) -> Result<()> {
        let ([a1, a0], [b1, b0]) = ([0, 1].map(|i| a.plane(0)[i]), [0, 1].map(|i| b.plane(0)[i]));
        let negated = self.negated(b0);
        let low = self.mul_add(a0, b1, self.mul(a1, negated));
        out.plane(0).copy_from_slice(&[low, self.mul(a0, negated), self.mul(b0, b0)]);
        Ok(())
    }

    fn invert(&self, out: ViewMut, a: View) -> Result<()> {
        self.raise(out, a, self.units - 1);
        Ok(())
    }

    fn is_square(&self, a: View) -> Result<bool> {
        Ok(self.p == 2 || a.plane(0)[0] % 2 == 1)
    }

    fn frobenius(&self, out: ViewMut, a: View) -> Result<()> {
        self.raise(out, a, self.p.into());
        Ok(())
    }

    fn pow(&self, out: ViewMut, a: View, exponent: &BigUint) -> Result<()> {
        let reduced =
            exponent.iter_u32_digits().rfold(0, |rest, digit| (rest << 32 | u64::from(digit)) % self.units);
        self.raise(out, a, reduced);
        Ok(())
    }

    fn matrix_words(&self, shape: Shape) -> usize {
        shape.rows.saturating_mul(shape.columns)
    }

    fn set_row(&self, matrix: &mut [u64], shape: Shape, index: usize, row: View) {
        matrix[index * shape.columns..][..row.len()].copy_from_slice(row.plane(0));
    }

    fn mul_matrix(&self, mut out: ViewMut, scalars: View, matrix: &[u64], shape: Shape) -> Result<()> {
        for (block, scalars) in scalars.plane(0).chunks(shape.rows).enumerate() {
            let sum = &mut out.plane(0)[block * shape.columns..][..shape.columns];
            for (row, &factor) in scalars.iter().enumerate().filter(|(_, factor)| **factor != 0) {
                self.add_multiple(sum, factor, &matrix[row * shape.columns..]);
            }
        }
        job::checkpoint(scalars.len())
    }

    fn logarithms(&self) -> Option<&Self> {
        Some(self)
    }

    fn product_cost(&self, a: usize, b: usize) -> Cycles {
        CALL_CYCLES + TERM_CYCLES * a as u64 * b as u64
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        self.product_cost(shape.rows, shape.columns)
    }
}
