//! Lucas and Lehmer's test of 2^n - 1.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::number::prime::is_prime_word;
use crate::runtime::{Result, Stage, job};

/// Whether a number is 2^n - 1, and longer than a word.
pub fn is_mersenne(number: &BigUint) -> bool {
    number.bits() > 64 && number.count_ones() == number.bits()
}

/// 2^n - 1 is prime exactly when s -> s^2 - 2, applied n - 2 times to 4, gives a multiple of it.
pub fn is_prime(mersenne: &BigUint) -> Result<bool> {
    let n = mersenne.bits() as usize;
    if !is_prime_word(n as u64) {
        return Ok(false);
    }
    let (mut s, minus_two) = (BigUint::from(4u32), mersenne - 2u32);
    for step in 2..n {
        job::report(Stage::IntegerFactoring, step, n)?;
        job::checkpoint(n)?;
        s = &s * &s + &minus_two;
        while s.bits() > n as u64 {
            s = (&s >> n) + (s & mersenne);
        }
    }
    Ok(s.is_zero() || s == *mersenne)
}
