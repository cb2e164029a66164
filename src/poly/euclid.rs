//! Euclid's algorithm, one division at a time and without inversions.

use super::{Poly, Ring};
use crate::kernel::ViewMut;
use crate::runtime::{Buffer, Result};

/// Quotients up to this degree are removed two terms at a time; longer ones by a true division.
const MOST_CANCELLED_GAP: usize = 5;

/// Follows the divisions of Euclid's algorithm to learn whether the resultant is a square.
///
/// Res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg r) Res(b, r), for r the remainder. So the
/// leading coefficient of each remainder counts if the degrees of the quotients before and after it
/// have an odd sum, which is rare. The algorithm scales remainders by squares only.
pub struct Character {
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
    pub fn record_step(
        &mut self,
        ring: &Ring,
        gap: usize,
        leading: impl FnOnce() -> Result<Poly>,
    ) -> Result<()> {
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

/// Euclid's algorithm under way.
pub struct Euclid<'a> {
    /// Two consecutive remainders, up to constants. The first is no shorter.
    pub pair: &'a mut [Poly; 2],
    /// It ends when the second has at most this many coefficients.
    pub stop: usize,
    pub character: Option<&'a mut Character>,
    spare: Poly,
    scalars: Buffer,
}

impl Euclid<'_> {
    /// Replaces the first remainder by the next.
    #[inline]
    pub fn divide(&mut self, ring: &Ring) -> Result<()> {
        let [a, b] = self.pair;
        if let Some(character) = &mut self.character {
            character.record(ring, a, b)?;
        }
        if a.len() > b.len() + MOST_CANCELLED_GAP || b.len() <= 1 {
            return ring.rem(a, b).map(|remainder| *a = remainder);
        }
        if self.scalars.is_empty() {
            self.scalars = Buffer::scratch(8 * usize::from(ring.layout.planes))?;
        }
        while a.len() >= b.len() {
            ring.cancel_two_terms(&mut self.spare, a, b, &mut self.scalars)?;
            std::mem::swap(a, &mut self.spare);
        }
        Ok(())
    }
}

impl Ring {
    /// Replaces (a, b), where a is no shorter, by the first later pair of remainders, up to
    /// constants, whose second has at most `stop` coefficients.
    pub(super) fn euclid(
        &self,
        pair: &mut [Poly; 2],
        stop: usize,
        character: Option<&mut Character>,
    ) -> Result<()> {
        let mut euclid = Euclid { pair, stop, character, spare: self.zero(), scalars: Buffer::EMPTY };
        while euclid.pair[1].len() > stop {
            self.field.euclid_step(self, &mut euclid)?;
            if euclid.pair[0].len() < euclid.pair[1].len() {
                euclid.pair.swap(0, 1);
            }
            self.checkpoint(&euclid.pair[0])?;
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
        let mut quotient = ViewMut::new(scalars, planes, 8, MOST_CANCELLED_GAP + 2);
        let (a_top, b_top) = (a.skip(a.len() - 2), b.skip(b.len() - 2));
        self.field.pseudo_quotient(quotient.skip(MOST_CANCELLED_GAP - 1), a_top, b_top)?;
        if gap > 1 {
            quotient.columns(0..MOST_CANCELLED_GAP - 1).clear();
        }
        let quotient = quotient.view().skip(MOST_CANCELLED_GAP - gap);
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
