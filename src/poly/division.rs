//! Division with remainder, through Newton's iteration for the divisor's reciprocal.

use super::{Poly, Ring};
use crate::kernel::bits::BitLoops;
use crate::runtime::Result;

impl Ring {
    /// floor(x^(deg f + `degree`) / f), which has that degree.
    ///
    /// If r has k + 1 of its coefficients and x^(n + k) = r f - e, then the next d <= k + 1 are the
    /// leading ones of -e r, and need only the leading d of e.
    pub(super) fn reciprocal(&self, f: &Poly, degree: usize) -> Result<Poly> {
        let lead = self.leading(f)?;
        let mut reciprocal = if self.is_one(&lead) { lead } else { self.invert(&lead)? };
        for step in (0..usize::BITS - degree.leading_zeros()).rev() {
            let (known, next) = (reciprocal.degree(), degree >> step);
            let gain = next - known;
            let top = match f.degree().checked_sub(next) {
                Some(excess) => self.shift_down(f, excess)?,
                None => self.shift_up(f, next - f.degree())?,
            };
            let error = self.mul_window(&reciprocal, &top, known, gain)?;
            let correction = self.mul_window(&error, &reciprocal, known, gain)?;
            reciprocal = self.shift_up(&reciprocal, gain)?;
            self.sub_assign(&mut reciprocal, &correction)?;
        }
        Ok(reciprocal)
    }

    #[inline]
    fn divide(
        &self,
        a: &Poly,
        b: &Poly,
        wants_quotient: bool,
        wants_remainder: bool,
    ) -> Result<(Poly, Poly)> {
        assert!(!b.is_zero(), "division by zero");
        let Some(bits) = self.single_words(a, b) else {
            return self.divide_long(a, b, wants_quotient, wants_remainder);
        };
        let (quotient, remainder) = bits.divide_words(a.low_bits() as u64, b.low_bits() as u64);
        Ok((Poly::from_bits(self.layout, quotient.into()), Poly::from_bits(self.layout, remainder.into())))
    }

    /// The kernels for two polynomials over GF(2) that fit a word each.
    #[inline]
    pub(super) fn single_words(&self, a: &Poly, b: &Poly) -> Option<&dyn BitLoops> {
        (self.layout.is_packed() && a.len().max(b.len()) <= 64).then(|| self.field.bits())?
    }

    /// The quotient and remainder, of which only those that are wanted need be right. `b` is not zero.
    fn divide_long(
        &self,
        a: &Poly,
        b: &Poly,
        wants_quotient: bool,
        wants_remainder: bool,
    ) -> Result<(Poly, Poly)> {
        let (n, len) = (b.degree(), (a.len() + 1).saturating_sub(b.len()));
        if len == 0 {
            return Ok((self.zero(), if wants_remainder { a.try_clone()? } else { self.zero() }));
        }
        if let Some(word) = self.word_prime().filter(|_| n.min(len) <= self.tuning().word_division) {
            let mut quotient = self.scratch(len)?;
            word.quotient(quotient.view_mut(), a.view(), b.view())?;
            self.checkpoint(a)?;
            let remainder = || self.sub(&self.slice(a, 0..n)?, &self.mul_window(&quotient, b, 0, n)?);
            let remainder = if wants_remainder { remainder()? } else { self.zero() };
            return Ok((quotient, remainder));
        }
        let mut quotient = self.zeroed(if wants_quotient { len } else { 0 })?;
        if let Some(bits) = self.field.bits().filter(|_| n.min(len) / 64 < self.tuning().bit_division_words) {
            let mut remainder = a.try_clone()?;
            bits.divide(quotient.view_mut().plane(0), remainder.view_mut().plane(0), b.view().plane(0));
            self.checkpoint(a)?;
            return Ok((quotient, remainder.trimmed()));
        }
        // The quotient comes in blocks from the top, each a multiple of a column long.
        let most = n.max(self.tuning().division_block);
        let block = if len <= most {
            len
        } else {
            len.div_ceil(len.div_ceil(most)).next_multiple_of(self.layout.granule())
        };
        let (reciprocal, mut rest) = (self.reciprocal(b, block - 1)?, a.try_clone()?);
        for first in (0..len).step_by(block).rev() {
            let part = self.mul_window(
                &self.slice(&rest, first + n..first + n + block)?,
                &reciprocal,
                block - 1,
                block,
            )?;
            let column = first >> self.layout.packing;
            if wants_quotient {
                quotient.view_mut().columns(column..column + part.columns()).assign(part.view());
            }
            if first > 0 || wants_remainder {
                self.field.add(rest.view_mut().skip(column), self.mul_window(&part, b, 0, n)?.view(), true);
            }
        }
        Ok((quotient, if wants_remainder { self.slice(&rest, 0..n)? } else { self.zero() }))
    }

    pub fn div_rem(&self, a: &Poly, b: &Poly) -> Result<(Poly, Poly)> {
        self.divide(a, b, true, true)
    }

    pub fn div(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        Ok(self.divide(a, b, true, false)?.0)
    }

    pub fn rem(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        Ok(self.divide(a, b, false, true)?.1)
    }

    /// a(`point`), for a constant point.
    pub fn evaluate(&self, a: &Poly, point: &Poly) -> Result<Poly> {
        self.rem(a, &self.sub(&self.x()?, point)?)
    }
}
