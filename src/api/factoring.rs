//! The three main jobs.

use super::{Context, Factorization, Polynomial, Roots};
use crate::factor::roots;
use crate::runtime::Result;

impl Context {
    /// The unit and the monic irreducible factors of `f`, which must not be zero.
    pub fn factor(&self, f: &Polynomial) -> Result<Factorization> {
        if let Some(factorization) = self.factor_if_tiny(f) {
            return factorization;
        }
        self.run(|| {
            let (field, monic) = (self.field(), self.field().import_monic(f, "factorization")?);
            Factorization::new(field, f, &self.methods.factor(field.ring(), monic, &mut self.random())?)
        })
    }

    /// The smallest inputs take less time than starting a call does. No limit can matter to them.
    #[inline]
    fn factor_if_tiny(&self, f: &Polynomial) -> Option<Result<Factorization>> {
        let is_valid = f.degree().is_some() && f.field() == self.field();
        (is_valid && self.methods.is_automatic() && !self.has_progress())
            .then(|| Factorization::of_tiny(self.field(), f))?
    }

    /// Whether `f` is irreducible. Zero and the other constants are not.
    pub fn is_irreducible(&self, f: &Polynomial) -> Result<bool> {
        self.run(|| {
            let (ring, f) = (self.field().ring(), self.field().import(f)?);
            Ok(!f.is_constant() && self.methods.is_irreducible(ring, ring.monic(f)?)?)
        })
    }

    /// The roots in the field of `f`, which must not be zero.
    pub fn find_roots(&self, f: &Polynomial) -> Result<Roots> {
        self.run(|| {
            let (field, monic) = (self.field(), self.field().import_monic(f, "list of roots")?);
            Roots::new(field, &roots::linear_factors(field.ring(), monic, &mut self.random())?)
        })
    }
}
