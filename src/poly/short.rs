//! A second ring over a small extension field, for short polynomials.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use num_traits::ToPrimitive;
use once_cell::race::OnceBox;

use super::{Poly, Ring};
use crate::field::logarithms::{Logarithms, MAX_ORDER};
use crate::runtime::{Random, Result, job, try_box};

/// The ring over [`Logarithms`], which is built once enough calls have asked for it.
#[derive(Default)]
pub struct ShortRing {
    ring: OnceBox<Ring>,
    requests: AtomicU64,
}

impl Ring {
    /// The fastest ring over this field for a call on a polynomial of this degree. Polynomials pass
    /// between rings only as canonical words.
    #[inline]
    pub fn for_degree(&self, degree: usize) -> Result<&Self> {
        let (spec, tuning) = (self.spec(), self.tuning());
        let most = if spec.is_binary() { tuning.binary_logarithms } else { tuning.logarithms * spec.degree };
        if spec.degree == 1 || degree > most {
            return Ok(self);
        }
        // In characteristic 2 the vector kernels are as fast, but for evaluating everywhere.
        let largest = if spec.is_binary() { tuning.binary_logarithm_order } else { MAX_ORDER };
        let Some(q) = self.order().to_u64().filter(|&q| q <= largest) else { return Ok(self) };
        if let Some(ring) = self.short.ring.get() {
            return Ok(ring);
        }
        // A memory limit is kept for the call's own needs.
        let requests = self.short.requests.fetch_add(1, Relaxed) + 1;
        if requests * tuning.logarithms_per_call < q || job::spare_words() < 8 * self.words(q as usize) {
            return Ok(self);
        }
        self.short.ring.get_or_try_init(|| try_box(self.over_logarithms()?))
    }

    /// The scalar arithmetic, if this is such a second ring.
    #[inline]
    pub fn logarithms(&self) -> Option<&Logarithms> {
        self.field.logarithms()
    }

    /// The same ring over tables of logarithms, for an extension field that is small enough.
    pub fn over_logarithms(&self) -> Result<Self> {
        let units = self.order().to_usize().expect("the field is small") - 1;
        let (mut powers, mut step) = (self.one()?, self.generator(units)?);
        while powers.len() < units {
            let (known, more) = (powers.len(), self.mul(&powers, &step)?);
            self.add_shifted(&mut powers, &more, known)?;
            step = self.square(&step)?;
        }
        powers.truncate(units);
        let field = Arc::new(Logarithms::new(self.spec(), &self.export(&powers)?)?);
        Self::over(self.spec().clone(), field, self.backend(), *self.tuning())
    }

    /// A constant that generates all `units` units.
    fn generator(&self, units: usize) -> Result<Poly> {
        let mut candidates = Random::new([0; 4], 0);
        loop {
            let candidate = self.random(&mut candidates, 1)?;
            if !candidate.is_zero() && self.has_order(&candidate, units)? {
                return Ok(candidate);
            }
        }
    }
}
