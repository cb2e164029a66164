//! What the fields need from big integers beyond the `num-bigint` crate.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::runtime::{Result, job};

/// The number with these words, least significant first.
pub fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

/// Writes a number that fits into `out`, least significant word first.
pub fn to_words(out: &mut [u64], value: &BigUint) {
    let mut words = value.iter_u64_digits();
    out.fill_with(|| words.next().unwrap_or(0));
}

/// `width` bits of `words` from bit `start` on, with zeros past the end. `width` is 1 to 64.
#[inline]
pub fn bit_field(words: &[u64], start: usize, width: u32) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(start / 64) | word(start / 64 + 1) << 64) >> (start % 64)) as u64 & u64::MAX >> (64 - width)
}

/// Adds `value`, without carries, into `words` at bit `start`. Bits past the end are dropped.
#[inline]
pub fn xor_bit_field(words: &mut [u64], start: usize, value: u64) {
    let shifted = u128::from(value) << (start % 64);
    for (word, part) in words.iter_mut().skip(start / 64).zip([shifted as u64, (shifted >> 64) as u64]) {
        *word ^= part;
    }
}

/// The first `count` digits of `value` in base 2^`bits`.
pub fn digits(value: &BigUint, bits: u32, count: usize) -> Vec<u64> {
    let words = value.to_u64_digits();
    (0..count).map(|index| bit_field(&words, index * bits as usize, bits)).collect()
}

/// The r with r^k = n, for positive n and k, by Newton's method from above. The roots of `num-bigint`
/// start from a floating-point guess, which traps in some hosts.
pub fn exact_root(n: &BigUint, k: u32) -> Result<Option<BigUint>> {
    let mut root = BigUint::one() << n.bits().div_ceil(k.into());
    loop {
        job::checkpoint(n.bits() as usize)?;
        let next = (&root * (k - 1) + n / root.pow(k - 1)) / k;
        if next >= root {
            return Ok((root.pow(k) == *n).then_some(root));
        }
        root = next;
    }
}

/// The inverse of a unit modulo `modulus`, by Lehmer's algorithm: most quotients are found from
/// the leading words alone, which is ten times faster than `BigUint::modinv`.
pub fn invert(unit: &BigUint, modulus: &BigUint) -> BigUint {
    let (mut a, mut b) = (BigInt::from(modulus.clone()), BigInt::from(unit.clone()));
    let (mut u, mut v) = (BigInt::ZERO, BigInt::one());
    while !b.is_zero() {
        let shift = a.bits().saturating_sub(62);
        let top = |n: &BigInt| (n >> shift).to_i64().expect("62 bits fit");
        let (mut x, mut y, mut m) = (top(&a), top(&b), [1, 0, 0, 1]);
        while y + m[2] > 0 && y + m[3] > 0 {
            let quotient = (x + m[0]) / (y + m[2]);
            if quotient != (x + m[1]) / (y + m[3]) {
                break;
            }
            m = [m[2], m[3], m[0] - quotient * m[2], m[1] - quotient * m[3]];
            (x, y) = (y, x - quotient * y);
        }
        if m[1] == 0 {
            let (quotient, remainder) = a.div_rem(&b);
            let next = u - quotient * &v;
            (a, b, u, v) = (b, remainder, v, next);
        } else {
            (a, b) = (&a * m[0] + &b * m[1], a * m[2] + b * m[3]);
            (u, v) = (&u * m[0] + &v * m[1], u * m[2] + v * m[3]);
        }
    }
    u.mod_floor(&BigInt::from(modulus.clone())).into_parts().1
}

/// The Jacobi symbol (a / n) for odd n, by the binary algorithm until one number is a single word.
pub fn jacobi(a: &BigUint, n: &BigUint) -> i32 {
    let (mut a, mut n, mut sign) = ((a % n).to_u64_digits(), n.to_u64_digits(), 0);
    while n.len() > 1 {
        let Some(whole) = a.iter().position(|&word| word != 0) else { return 0 };
        let zeros = a[whole].trailing_zeros();
        for index in 0..a.len() {
            a[index] = bit_field(&a, 64 * (index + whole) + zeros as usize, 64);
        }
        a.truncate(a.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
        // The symbol is negative where bit 1 of `sign` ends up set.
        sign ^= u64::from(zeros) << 1 & (n[0] ^ n[0] >> 1);
        if a.len().cmp(&n.len()).then_with(|| a.iter().rev().cmp(n.iter().rev())).is_lt() {
            sign ^= a[0] & n[0];
            std::mem::swap(&mut a, &mut n);
        }
        let mut borrow = 0;
        for (index, word) in a.iter_mut().enumerate() {
            let difference = i128::from(*word) - i128::from(n.get(index).copied().unwrap_or(0)) + borrow;
            (*word, borrow) = (difference as u64, difference >> 64);
        }
    }
    let rest = a.iter().rfold(0, |rest, &word| (rest << 64 | u128::from(word)) % u128::from(n[0]));
    (1 - (sign & 2) as i32) * super::word::jacobi(rest as u64, n[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverses_and_symbols_agree_with_powers() {
        for p in [(BigUint::one() << 64u32) + 13u32, (BigUint::one() << 521u32) - 1u32] {
            for base in 1u32..60 {
                let small = BigUint::from(base);
                for a in [small.modpow(&BigUint::from(999u32), &p), &p - &small, small] {
                    assert!((invert(&a, &p) * &a % &p).is_one());
                    assert_eq!(jacobi(&a, &p), if a.modpow(&(&p >> 1), &p).is_one() { 1 } else { -1 });
                }
            }
        }
    }

    #[test]
    fn only_powers_have_exact_roots() -> Result<()> {
        for (base, k) in
            [2u128, 3, 65521, 1 << 64, u128::MAX].into_iter().flat_map(|base| (2..9).map(move |k| (base, k)))
        {
            let power = BigUint::from(base).pow(k);
            assert_eq!(exact_root(&power, k)?, Some(base.into()));
            assert_eq!([exact_root(&(&power - 1u32), k)?, exact_root(&(power + 1u32), k)?], [None, None]);
        }
        Ok(())
    }

    #[test]
    fn symbols_modulo_a_composite_are_products() {
        let (p, q) = ((BigUint::one() << 127u32) - 1u32, (BigUint::one() << 64u32) + 13u32);
        for a in (0..200u32).flat_map(|shift| [BigUint::from(3u32) << shift, &q << shift, &p >> shift]) {
            let euler = |n: &BigUint| a.modpow(&(n >> 1), n).to_i32().unwrap_or(-1);
            assert_eq!(jacobi(&a, &(&p * &q)), euler(&p) * euler(&q));
        }
    }
}
