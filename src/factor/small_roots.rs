//! The roots of a short polynomial over a small field, by evaluating it everywhere.

use super::Factors;
use crate::field::logarithms::{Logarithms, MAX_SEARCHED, MAX_TERMS};
use crate::kernel::lanes::portable::reduce_short;
use crate::poly::{Poly, Ring};
use crate::runtime::{Result, TryPush};

/// The most elements. Over a prime field, a step of Horner's rule then fits 16 bits.
const POINTS: usize = MAX_SEARCHED;

/// Evaluation over one field, on coefficients as they are stored. The points are numbered from 0.
#[derive(Clone, Copy)]
pub struct SmallRoots<'r> {
    ring: &'r Ring,
    order: u16,
    form: Form<'r>,
}

#[derive(Clone, Copy)]
enum Form<'r> {
    /// Holds floor(2^16 / p). A point is its number; the coefficients' common factor does not matter.
    Residues(u16),
    /// A point's number is its stored form.
    Logarithms(&'r Logarithms),
}

impl<'r> SmallRoots<'r> {
    /// `None` unless the field and the degree are small enough to gain.
    #[inline]
    pub fn new(ring: &'r Ring, degree: usize) -> Option<Self> {
        let order = u16::try_from(ring.order()).ok().filter(|&order| usize::from(order) <= POINTS)?;
        let residues = || ring.word_prime().map(|_| Form::Residues(u16::MAX / order));
        let form = ring.logarithms().map(Form::Logarithms).or_else(residues)?;
        (degree <= ring.tuning().evaluation && degree < MAX_TERMS).then_some(Self { ring, order, form })
    }

    /// value point + term
    #[inline(always)]
    fn step(self, value: u16, point: u16, term: u64) -> u16 {
        match self.form {
            Form::Residues(reciprocal) => reduce_short(value * point + term as u16, self.order, reciprocal),
            Form::Logarithms(field) => field.mul_add(value.into(), point.into(), term) as u16,
        }
    }

    fn roots(self, coefficients: &[u64]) -> impl Iterator<Item = u16> + use<> {
        let mut values = [0; POINTS];
        match self.form {
            Form::Logarithms(field) => field.mark_roots(&mut values, coefficients),
            Form::Residues(_) => {
                for &term in coefficients.iter().rev() {
                    // Whole vectors, which the compiler recognises.
                    for (point, value) in
                        values[..usize::from(self.order).next_multiple_of(16)].iter_mut().enumerate()
                    {
                        *value = self.step(*value, point as u16, term);
                    }
                }
            }
        }
        (0..self.order).filter(move |&point| values[usize::from(point)] == 0)
    }

    pub fn exist(self, f: &Poly) -> bool {
        self.roots(f.view().plane(0)).next().is_some()
    }

    /// x - `root`
    fn factor(self, root: u16) -> Result<Poly> {
        let Form::Logarithms(field) = self.form else {
            return self.ring.import(&[self.step(self.order - 1, root, 0).into(), 1]);
        };
        let mut factor = self.ring.x()?;
        factor.view_mut().plane(0)[0] = field.negated(root.into());
        Ok(factor)
    }

    /// Adds the linear factors of a monic f to `factors`, and returns the rest.
    pub fn take(self, mut f: Poly, factors: &mut Factors) -> Result<Poly> {
        let mut taken = 0;
        for root in self.roots(f.view().plane(0)) {
            let (before, mut view) = (taken, f.view_mut());
            let words = view.plane(0);
            while taken == before
                || words[taken..].iter().rfold(0, |value, &term| self.step(value, root, term)) == 0
            {
                // The steps of Horner's rule are the quotient's coefficients.
                taken += 1;
                for i in (taken + 1..words.len()).rev() {
                    words[i - 1] = self.step(words[i] as u16, root, words[i - 1]).into();
                }
            }
            factors.try_push((self.factor(root)?, taken - before))?;
        }
        if taken == 0 { Ok(f) } else { self.ring.shift_down(&f, taken) }
    }
}
