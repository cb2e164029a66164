//! Powers of a single long residue, whose digits lie across the lanes.
//!
//! The other kernels give each residue one lane, and would leave the rest idle here. Montgomery's
//! product is three convolutions of digits: t = a b, m = -t / p mod R, and (t + m p) / R. With
//! R > 4p, operands below 2p give a result below 2p, so nothing is compared until the end.

use num_bigint::BigUint;
use num_traits::One;

use super::Backend;
use super::lanes::{IntegerLanes, with_lanes};
use crate::number::{big, power};
use crate::runtime::{Buffer, Result, job};

/// The residues modulo p. Each has `count` digits, between two vectors of zeros.
struct Single<L> {
    lanes: L,
    count: usize,
    p: Buffer,
    /// -1/p modulo R.
    inverse: Buffer,
}

impl<L: IntegerLanes> Single<L> {
    fn new(lanes: L, p: &BigUint) -> Result<Self> {
        let count = (p.bits() + 2).div_ceil(L::DIGIT_BITS.into()) as usize;
        let radix = BigUint::one() << (count * L::DIGIT_BITS as usize);
        let inverse = &radix - big::invert(p, &radix);
        Ok(Self { lanes, count, p: Self::spread(p, count)?, inverse: Self::spread(&inverse, count)? })
    }

    fn spread(value: &BigUint, count: usize) -> Result<Buffer> {
        let mut padded = Buffer::zeroed(count + 2 * L::COUNT)?;
        padded[L::COUNT..][..count].copy_from_slice(&big::digits(value, L::DIGIT_BITS, count));
        Ok(padded)
    }

    /// Adds a b to the number with these digits, as far as they reach. `b` has its zeros, and `a` not.
    /// The columns before `start` are left out, and `carry` stands for them.
    #[inline(always)]
    fn add_product(&self, sum: &mut [u64], a: &[u64], b: &[u64], start: usize, mut carry: u64) {
        let lanes = self.lanes;
        assert!(a.len() == self.count && b.len() == self.count + 2 * L::COUNT);
        for (index, digits) in sum[start..].chunks_mut(L::COUNT).enumerate() {
            let (first, mut wide) = (start + index * L::COUNT, lanes.wide_zero());
            let (mut lows, mut highs) = ([0; 8], [0; 8]);
            // SAFETY: each load overlaps b's digits, so it stays within the zeros. The arrays hold any vector.
            unsafe {
                for i in (first + 1).saturating_sub(a.len())..a.len().min(first + L::COUNT) {
                    let others = lanes.load(b.as_ptr().add(L::COUNT + first - i));
                    wide = lanes.mul_add(wide, lanes.splat(*a.get_unchecked(i)), others);
                }
                let (low, high) = lanes.split(wide);
                lanes.store(lows.as_mut_ptr(), low);
                lanes.store(highs.as_mut_ptr(), high);
            }
            for ((digit, low), high) in digits.iter_mut().zip(lows).zip(highs) {
                let total = *digit + low + carry;
                (*digit, carry) = (total % (1 << L::DIGIT_BITS), (total >> L::DIGIT_BITS) + high);
            }
        }
    }

    /// a b / R
    fn mul(&self, a: &Buffer, b: &Buffer) -> Result<Buffer> {
        let (count, digits) = (self.count, L::COUNT..L::COUNT + self.count);
        let (mut words, mut out) = (Buffer::zeroed(3 * count)?, Buffer::zeroed(a.len())?);
        let (multiple, product) = words.split_at_mut(count);
        self.lanes.enter(
            #[inline(always)]
            || {
                self.add_product(product, &a[digits.clone()], b, 0, 0);
                self.add_product(multiple, &product[..count], &self.inverse, 0, 0);
                // R divides the sum, so a carry that is too large by less than R leaves the quotient exact.
                self.add_product(product, multiple, &self.p, count - 2, (count as u64) << L::DIGIT_BITS);
            },
        );
        out[digits].copy_from_slice(&product[count..]);
        job::checkpoint(count * count / L::COUNT).map(|()| out)
    }

    fn pow(&self, base: &BigUint, exponent: &BigUint, p: &BigUint) -> Result<BigUint> {
        let base = Self::spread(&((base << (self.count * L::DIGIT_BITS as usize)) % p), self.count)?;
        let power = power::pow(base, exponent, power::window_width(exponent), |a, b| self.mul(a, b))?;
        let plain = self.mul(&power, &Self::spread(&BigUint::one(), self.count)?)?;
        Ok(plain[L::COUNT..].iter().rfold(BigUint::ZERO, |value, &digit| (value << L::DIGIT_BITS) + digit)
            % p)
    }
}

/// base^exponent modulo an odd p of more than a word, for a positive exponent.
pub fn pow(base: &BigUint, exponent: &BigUint, p: &BigUint, backend: Backend) -> Result<BigUint> {
    with_lanes!(backend, integer, |lanes| Single::new(lanes, p)?.pow(base, exponent, p))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::MAX_PRIME_BITS;

    /// The sizes are on both sides of a new digit and of a new vector, and the digits all ones or sparse.
    #[test]
    fn powers_agree_with_the_big_integers() -> Result<()> {
        for bits in (65..=450).chain([1022, 1024, 1038, 1039, MAX_PRIME_BITS]) {
            let top = BigUint::one() << bits;
            for p in [&top - 1u32, (&top >> 1) + 13u32, (&top / 7u32) | BigUint::one()] {
                let exponent = (&p / 5u32) % u64::MAX + 1u32;
                for base in [&p - 1u32, &p / 3u32, BigUint::ZERO] {
                    let expected = base.modpow(&exponent, &p);
                    for backend in Backend::available() {
                        assert_eq!(pow(&base, &exponent, &p, backend)?, expected, "{p} on {backend:?}");
                    }
                }
            }
        }
        Ok(())
    }
}
