//! The powers of an element of GF(2^k)[y] modulo a monic polynomial of degree t.

use super::field::SecretField;
use crate::kernel::additive::Planes;
use crate::kernel::lanes::ByteLanes;

impl<L: ByteLanes, const B: usize> SecretField<L, B> {
    pub fn powers_space(t: usize) -> usize {
        4 * Planes::<B>::words(2 * t + L::COUNT)
    }

    /// Fills `out` with the constant terms of 1, e, e^2, ..., modulo y^t + `tail`.
    #[inline(always)]
    pub fn constant_terms_of_powers(&self, out: &mut [u64], tail: &[u64], e: &[u64], mut space: &mut [u64]) {
        let t = tail.len();
        let [mut modulus, mut element, mut power, mut product] =
            [(); 4].map(|()| Planes::<B>::zeros(2 * t + L::COUNT, &mut space));
        modulus.add_words(0, tail, self.bits);
        element.add_words(0, e, self.bits);
        power.set(0, 1);
        for term in out {
            *term = power.get(0).into();
            // Horner's rule from the top: each step clears the highest term, and adds a multiple of the element.
            for shift in (0..t).rev() {
                let (top, factor) =
                    (self.multipliers.of(product.get(shift + t)), self.multipliers.of(power.get(shift)));
                for first in (0..t).step_by(L::COUNT) {
                    let lanes = self.lanes;
                    let sum =
                        factor.mul_add(lanes, element.read(lanes, first), product.read(lanes, shift + first));
                    product.write(lanes, shift + first, top.mul_add(lanes, modulus.read(lanes, first), sum));
                }
            }
            std::mem::swap(&mut power, &mut product);
            product.clear();
        }
    }
}
