//! One factor of unknown make-up: what to try on it next, and at what cost.

use num_bigint::BigUint;
use num_traits::One;

use super::{ecm, mersenne, rho};
use crate::number::big::exact_root;
use crate::number::residues::Residues;
use crate::runtime::Result;

/// The largest 2^n - 1 that is tested for primality unasked. That test is outside the budget.
const MAX_MERSENNE_BITS: u64 = 50_000;
/// No attempt is made to split a longer number.
const MAX_SPLIT_WORDS: u64 = 32;

/// A factor that is still to be resolved into primes.
pub struct Part {
    pub value: BigUint,
    pub is_composite: bool,
    /// The failed attempts to split it.
    pub attempts: u64,
}

impl Part {
    pub fn new(value: BigUint) -> Self {
        Self { value, is_composite: false, attempts: 0 }
    }

    /// The cost of the next step: a primality test, or an attempt to split.
    pub fn cost(&self) -> u64 {
        let (bits, words) = (self.value.bits(), self.value.bits().div_ceil(64));
        let product = words * words + 4;
        match self.attempts {
            _ if words == 1 => 0,
            _ if !self.is_composite && mersenne::is_mersenne(&self.value) && bits <= MAX_MERSENNE_BITS => 0,
            _ if !self.is_composite => 3 * bits * product,
            _ if words > MAX_SPLIT_WORDS => u64::MAX,
            0 => rho::PRODUCTS * product,
            curve => ecm::products(curve) * product,
        }
    }

    /// One attempt at a proper divisor of a composite.
    pub fn find_divisor(&self) -> Result<Option<BigUint>> {
        if self.attempts == 0
            && let Some(root) = exact_root(&self.value, 2)?
        {
            return Ok(Some(root));
        }
        let divisor = match self.value.bits().div_ceil(64) {
            1 => rho::search(&Residues::<1>::new(&self.value), self.attempts + 1, u64::MAX),
            2 => self.attempt::<2>(),
            3 => self.attempt::<3>(),
            4 => self.attempt::<4>(),
            5..=6 => self.attempt::<6>(),
            7..=8 => self.attempt::<8>(),
            9..=12 => self.attempt::<12>(),
            13..=16 => self.attempt::<16>(),
            17..=24 => self.attempt::<24>(),
            _ => self.attempt::<{ MAX_SPLIT_WORDS as usize }>(),
        }?;
        Ok((!divisor.is_one() && divisor != self.value).then_some(divisor))
    }

    fn attempt<const WORDS: usize>(&self) -> Result<BigUint> {
        let residues = Residues::<WORDS>::new(&self.value);
        match self.attempts {
            0 => rho::search(&residues, 1, rho::LONGEST_CYCLE),
            curve => ecm::search(&residues, curve),
        }
    }
}
