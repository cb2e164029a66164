//! Euclid's algorithm, one division at a time and without inversions.

use super::{Poly, Ring};
use crate::field::WordPrime;
use crate::kernel::{ViewMut, words};
use crate::runtime::{Buffer, Result};

/// Quotients up to this degree are removed two terms at a time; longer ones by a true division.
const SHORT_QUOTIENT: usize = 5;
/// The room on the stack for the scalar loop.
const MAX_WORDS: usize = 24;

/// Follows the divisions of Euclid's algorithm to learn whether the resultant is a square.
///
/// Res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg r) Res(b, r), for r the remainder. So the
/// leading coefficient of each remainder counts if the degrees of the quotients before and after it
/// have an odd sum, which is rare. The algorithm scales remainders by squares only.
pub(super) struct Character {
    degree: usize,
    last_gap: usize,
    negated: bool,
    product: Poly,
}

impl Character {
    pub fn new(ring: &Ring, degree: usize) -> Result<Self> {
        Ok(Self { degree, last_gap: 0, negated: false, product: ring.one()? })
    }

    /// Notes that `a` is about to be divided by `b`. Both may be shifted by the same amount.
    #[inline]
    pub fn record(&mut self, ring: &Ring, a: &Poly, b: &Poly) -> Result<()> {
        self.record_step(ring, a.len() - b.len(), || ring.leading(a))
    }

    #[inline]
    fn record_step(&mut self, ring: &Ring, gap: usize, leading: impl FnOnce() -> Result<Poly>) -> Result<()> {
        if gap % 2 != self.last_gap % 2 {
            self.multiply(ring, leading()?)?;
        }
        self.negated ^= self.degree * (self.degree - gap) % 2 == 1;
        (self.degree, self.last_gap) = (self.degree - gap, gap);
        Ok(())
    }

    fn multiply(&mut self, ring: &Ring, factor: Poly) -> Result<()> {
        if !ring.is_one(&factor) {
            self.product =
                if ring.is_one(&self.product) { factor } else { ring.mul(&self.product, &factor)? };
        }
        Ok(())
    }

    /// Whether it is, where the last remainder `b` is a constant other than zero.
    pub fn finish(mut self, ring: &Ring, a: &Poly, b: &Poly) -> Result<bool> {
        self.record(ring, a, b)?;
        if self.last_gap % 2 == 1 {
            self.multiply(ring, b.try_clone()?)?;
        }
        // -1 is a square unless q = 3 mod 4.
        Ok(ring.is_square(&self.product)? != (self.negated && ring.order().bit(1)))
    }
}

impl Ring {
    /// Replaces (a, b), where a is no shorter, by the first later pair of remainders, up to
    /// constants, whose second has at most `stop` coefficients.
    pub(super) fn euclid(
        &self,
        pair: &mut [Poly; 2],
        stop: usize,
        mut character: Option<&mut Character>,
    ) -> Result<()> {
        let [a, b] = pair;
        let (mut spare, mut scalars) = (self.zero(), Buffer::EMPTY);
        while b.len() > stop {
            if let Some(word) =
                self.word_prime().filter(|_| a.len() <= self.tuning().word_euclid.min(MAX_WORDS))
            {
                return self.euclid_on_words(word, [a, b], stop, character);
            }
            if let Some(character) = &mut character {
                character.record(self, a, b)?;
            }
            match self.field.bits() {
                Some(bits) if a.len() < b.len() + 32 || a.len() <= 64 => {
                    b.pad(a.len())?;
                    bits.euclid(a.view_mut().plane(0), b.view_mut().plane(0), stop);
                    a.trim();
                    b.trim();
                }
                None if a.len() <= b.len() + SHORT_QUOTIENT && b.len() > 1 => {
                    if scalars.is_empty() {
                        scalars = Buffer::scratch(8 * usize::from(self.layout.planes))?;
                    }
                    while a.len() >= b.len() {
                        self.cancel_two_terms(&mut spare, a, b, &mut scalars)?;
                        std::mem::swap(a, &mut spare);
                    }
                }
                _ => *a = self.rem(a, b)?,
            }
            if a.len() < b.len() {
                std::mem::swap(a, b);
            }
            self.checkpoint(a)?;
        }
        Ok(())
    }

    fn euclid_on_words(
        &self,
        word: &WordPrime,
        pair: [&mut Poly; 2],
        stop: usize,
        mut character: Option<&mut Character>,
    ) -> Result<()> {
        let (mut a, mut b) = ([0; MAX_WORDS], [0; MAX_WORDS]);
        word.read(&mut a, pair[0].view());
        word.read(&mut b, pair[1].view());
        let record = |gap: usize, leading: u64| {
            let constant = || {
                let mut constant = self.scratch(1)?;
                word.write(constant.view_mut(), &[leading]);
                Ok(constant)
            };
            character.as_mut().map_or(Ok(()), |character| character.record_step(self, gap, constant))
        };
        let remainders =
            words::euclid(word.p, &mut a[..pair[0].len()], &mut b[..pair[1].len()], stop, record)?;
        for (out, words) in pair.into_iter().zip(remainders) {
            out.reuse(words.len())?;
            word.write(out.view_mut(), words);
        }
        Ok(())
    }

    /// Sets `out` to b0^2 a + (q1 x + q0) x^(deg a - deg b - 1) b, for b0 the leading coefficient of b,
    /// so that two terms cancel. At equal degrees q0 is left out.
    #[inline]
    fn cancel_two_terms(&self, out: &mut Poly, a: &Poly, b: &Poly, scalars: &mut [u64]) -> Result<()> {
        let (gap, planes) = (a.len() - b.len(), usize::from(self.layout.planes));
        let (a, b) = (a.view(), b.view());
        // The quotient's zeros lie just before q0, q1 and b0^2.
        let mut quotient = ViewMut::new(scalars, planes, 8, SHORT_QUOTIENT + 2);
        let (a_top, b_top) = (a.skip(a.len() - 2), b.skip(b.len() - 2));
        self.field.pseudo_quotient(quotient.skip(SHORT_QUOTIENT - 1), a_top, b_top)?;
        if gap > 1 {
            quotient.columns(0..SHORT_QUOTIENT - 1).clear();
        }
        let quotient = quotient.view().skip(SHORT_QUOTIENT - gap);
        out.reuse(a.len() - 1 - usize::from(gap > 0))?;
        self.field.convolve(
            out.view_mut(),
            0,
            &[(quotient.skip(gap + 1), a), (quotient.columns(0..gap + 1), b)],
            false,
        )?;
        out.trim();
        Ok(())
    }
}
