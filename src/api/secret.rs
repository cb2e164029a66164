//! The calls that keep their input secret.

use super::RootFinder;
use super::finder::check_degree;
use super::refusal::Refusal;
use crate::kernel::additive::Output;
use crate::runtime::{ErrorKind, Result};
use crate::secret::Secrets;

/// The first `needed` words of an output. The rest are cleared.
fn room(out: &mut [u64], needed: usize) -> Result<&mut [u64]> {
    let len = out.len();
    let (room, rest) =
        out.split_at_mut_checked(needed).ok_or_else(|| Refusal::too_small(len, needed).into_error())?;
    rest.fill(0);
    Ok(room)
}

/// Over GF(2^k) for k <= 16, no branch, address or division in these calls depends on a secret element. Lengths are
/// public, and leading zeros count towards the degree. Bits above k are ignored, not refused. Each call wipes its
/// working space.
impl RootFinder {
    fn secrets(&mut self, degree: usize) -> Result<(&Secrets, &mut [u64])> {
        let secrets = self.secrets.as_ref().ok_or_else(|| {
            Refusal::new(
                ErrorKind::Unsupported,
                "the constant-time calls are for GF(2^k) with k up to 16, and not for a tower",
                [],
            )
            .into_error()
        })?;
        check_degree(degree, self.max_degree)
            .map(|()| (secrets, &mut *self.space))
            .map_err(Refusal::into_error)
    }

    /// Sets bit v % 64 of word v / 64 of `mask` exactly where the element of value v is a root.
    pub fn secret_root_mask(&mut self, coefficients: &[u64], mask: &mut [u64]) -> Result<()> {
        let bits = self.field.degree();
        let (secrets, space) = self.secrets(coefficients.len().saturating_sub(1))?;
        secrets.evaluate(coefficients, Output::Zeros(room(mask, (1usize << bits).div_ceil(64))?), space);
        Ok(())
    }

    /// Sets word v of `values` to the polynomial's value at the element of value v.
    pub fn secret_evaluate_all(&mut self, coefficients: &[u64], values: &mut [u64]) -> Result<()> {
        let bits = self.field.degree();
        let (secrets, space) = self.secrets(coefficients.len().saturating_sub(1))?;
        secrets.evaluate(coefficients, Output::Values(room(values, 1 << bits)?), space);
        Ok(())
    }

    /// For 2t terms, returns the degree L of their [shortest recurrence](crate::Context::berlekamp_massey) m, which
    /// is as secret as they are. If L <= t, the first t + 1 words of `out` get x^(t - L) m.
    pub fn secret_berlekamp_massey(&mut self, sequence: &[u64], out: &mut [u64]) -> Result<usize> {
        let (secrets, space) = self.secrets(sequence.len() / 2)?;
        if sequence.len() % 2 == 1 {
            let pattern = "the sequence needs an even number of terms, not {}";
            return Err(Refusal::new(ErrorKind::BadArgument, pattern, [sequence.len()]).into_error());
        }
        Ok(secrets.recurrence(sequence, room(out, sequence.len() / 2 + 1)?, space))
    }

    /// A Goppa polynomial. `modulus` is a public, monic and irreducible polynomial of degree t, and `element` is t
    /// secret coefficients. Returns whether the element's minimal polynomial modulo it has degree t. If so, the first
    /// t + 1 words of `out` get that, which is irreducible.
    ///
    /// That the modulus is irreducible is not checked.
    pub fn secret_minimal_polynomial(
        &mut self,
        modulus: &[u64],
        element: &[u64],
        out: &mut [u64],
    ) -> Result<bool> {
        let degree = modulus.len().saturating_sub(1);
        self.secrets(degree)?;
        self.field.check_elements(modulus, "coefficient")?;
        let refuse = |pattern, numbers: [usize; 2]| {
            Err(Refusal::new(ErrorKind::BadArgument, pattern, numbers).into_error())
        };
        if degree == 0 || modulus[degree] != 1 {
            return refuse("the modulus must have a positive degree, and end with the coefficient 1", [0, 0]);
        } else if element.len() != degree {
            return refuse(
                "a modulus of degree {} has elements of as many words, not {}",
                [degree, element.len()],
            );
        }
        let (secrets, space) = self.secrets(degree)?;
        Ok(secrets.minimal_polynomial(&modulus[..degree], element, room(out, degree + 1)?, space))
    }
}
