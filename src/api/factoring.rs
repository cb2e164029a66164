//! The three main jobs.

use super::{Context, Factorization, Polynomial, Roots};
use crate::factor::{IrreducibilityTest, roots, tiny};
use crate::runtime::Result;

impl Context {
    /// The unit and the monic irreducible factors of `f`, which must not be zero.
    pub fn factor(&self, f: &Polynomial) -> Result<Factorization> {
        let may_be_tiny = self.methods.is_automatic() && self.may_skip_setup(f);
        if let Some(factorization) = may_be_tiny.then(|| Factorization::of_tiny(self.field(), f)).flatten() {
            return factorization;
        }
        self.run(|| {
            let (ring, monic) = self.field().import_for_factoring(f, "factorization")?;
            Factorization::from_ring(
                ring,
                self.field(),
                f,
                &self.methods.factor(ring, monic, &mut self.random())?,
            )
        })
    }

    /// Whether `f` is irreducible. Zero and the other constants are not.
    pub fn is_irreducible(&self, f: &Polynomial) -> Result<bool> {
        let may_be_tiny =
            self.methods.irreducibility == IrreducibilityTest::Automatic && self.may_skip_setup(f);
        if let Some(answer) =
            may_be_tiny.then(|| tiny::is_irreducible(self.field().ring(), f.canonical())).flatten()
        {
            return Ok(answer);
        }
        if f.degree().unwrap_or(0) == 0 {
            return self.field().check_same(f.field()).map(|()| false);
        }
        self.run(|| {
            let (ring, monic) = self.field().import_for_factoring(f, "test")?;
            self.methods.is_irreducible(ring, monic)
        })
    }

    /// The roots in the field of `f`, which must not be zero.
    pub fn find_roots(&self, f: &Polynomial) -> Result<Roots> {
        if let Some(roots) = self.may_skip_setup(f).then(|| Roots::of_tiny(self.field(), f)).flatten() {
            return roots;
        }
        self.run(|| {
            let (ring, monic) = self.field().import_for_factoring(f, "list of roots")?;
            Roots::new(ring, self.field(), &roots::linear_factors(ring, monic, &mut self.random())?)
        })
    }

    /// The [smallest inputs](tiny) take less time than starting a call does, and no limit can matter to
    /// them. But a callback is owed its report.
    #[inline]
    fn may_skip_setup(&self, f: &Polynomial) -> bool {
        !self.has_progress() && f.degree().is_some() && f.field() == self.field()
    }
}
