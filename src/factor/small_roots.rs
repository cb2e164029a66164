//! The roots of a short polynomial over a small odd prime, by evaluating it everywhere.

use super::Factors;
use crate::kernel::lanes::portable::reduce_short;
use crate::poly::{Poly, Ring};
use crate::runtime::{Result, TryPush};

/// Below this, a step of Horner's rule fits 16 bits.
const POINTS: usize = 256;

/// Evaluation over one prime.
#[derive(Clone, Copy)]
pub struct SmallRoots<'r> {
    ring: &'r Ring,
    p: u16,
    reciprocal: u16,
}

impl<'r> SmallRoots<'r> {
    /// `None` unless the field and the degree are small enough to gain.
    #[inline]
    pub fn new(ring: &'r Ring, degree: usize) -> Option<Self> {
        let p = ring.word_prime().filter(|_| degree <= ring.tuning().evaluation)?.p.value();
        (p < POINTS as u64).then(|| Self { ring, p: p as u16, reciprocal: u16::MAX / p as u16 })
    }

    #[inline(always)]
    fn step(self, value: u16, point: u16, term: u64) -> u16 {
        reduce_short(value * point + term as u16, self.p, self.reciprocal)
    }

    fn roots(self, coefficients: &[u64]) -> impl Iterator<Item = u16> + use<> {
        let mut values = [0; POINTS];
        for &term in coefficients.iter().rev() {
            // Whole vectors, which the compiler recognises.
            for (point, value) in values[..usize::from(self.p).next_multiple_of(16)].iter_mut().enumerate() {
                *value = self.step(*value, point as u16, term);
            }
        }
        (0..self.p).filter(move |&point| values[usize::from(point)] == 0)
    }

    pub fn exist(self, f: &Poly) -> Result<bool> {
        Ok(self.roots(&self.ring.export(f)?).next().is_some())
    }

    /// Adds the linear factors of a monic f to `factors`, and returns the rest.
    pub fn take(self, f: Poly, factors: &mut Factors) -> Result<Poly> {
        let mut rest = &mut *self.ring.export(&f)?;
        for root in self.roots(rest) {
            let mut multiplicity = 0;
            while multiplicity == 0 || rest.iter().rfold(0, |value, &term| self.step(value, root, term)) == 0
            {
                // The steps of Horner's rule are the quotient's coefficients.
                (rest, multiplicity) = (&mut rest[1..], multiplicity + 1);
                (1..rest.len())
                    .rev()
                    .for_each(|i| rest[i - 1] = self.step(rest[i] as u16, root, rest[i - 1]).into());
            }
            factors
                .try_push((self.ring.import(&[self.step(self.p - 1, root, 0).into(), 1])?, multiplicity))?;
        }
        if rest.len() == f.len() { Ok(f) } else { self.ring.import(rest) }
    }
}
