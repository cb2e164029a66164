//! The primes of p^m - 1, found a few at a time and within a budget.
//!
//! The number is the product of the cyclotomic values Phi_d(p) over the divisors d of m. Each is
//! divided by small primes, tested for primality, and split by rho and then by elliptic curves.
//! Nothing here is random or timed, so what is found is the same on every machine.

mod ecm;
mod mersenne;
mod part;
mod rho;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use self::part::Part;
use super::prime;
use super::word::prime_divisors;
use crate::runtime::{Error, ErrorKind, Result, Stage, TryPush, job, try_collect};

const MAX_POWER_BITS: u64 = crate::limits::MAX_POWER_BITS as u64;
/// The work of one call, in products of words, roughly.
const BUDGET: u64 = 1 << 30;
const MAX_TRIAL_DIVISORS: u64 = 1 << 14;

/// base^exponent, unless that is over the limit.
pub fn power(base: &BigUint, exponent: u64) -> Result<BigUint> {
    let over = || Error::new(ErrorKind::Limit, format!("q^n is over the limit of 2^{MAX_POWER_BITS}"));
    if (base.bits() - 1).saturating_mul(exponent) > MAX_POWER_BITS {
        return Err(over());
    }
    let mut power = BigUint::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        job::checkpoint(power.bits() as usize)?;
        power = if exponent >> bit & 1 == 1 { &power * &power * base } else { &power * &power };
    }
    if (&power - 1u32).bits() > MAX_POWER_BITS { Err(over()) } else { Ok(power) }
}

/// Whether `divisor`, which is over 1, divides base^exponent - 1.
pub fn divides_power_minus_one(divisor: &BigUint, base: &BigUint, exponent: usize) -> Result<bool> {
    if divisor.bits() > MAX_POWER_BITS {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("a prime is over the limit of {MAX_POWER_BITS} bits"),
        ));
    }
    let mut power = BigUint::one();
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        job::checkpoint(power.bits() as usize)?;
        power = &power * &power * base.pow((exponent >> bit & 1) as u32) % divisor;
    }
    Ok(power.is_one())
}

/// Lucas and Lehmer's test where it applies, and otherwise the general one.
pub fn is_prime(n: &BigUint) -> Result<bool> {
    if mersenne::is_mersenne(n) { mersenne::is_prime(n) } else { prime::is_prime(n) }
}

/// The work that a call may still spend on factoring.
pub struct Budget(u64);

impl Budget {
    pub fn full() -> Self {
        Self(BUDGET)
    }

    /// Takes `cost`, if that much is left.
    fn spend(&mut self, cost: u64) -> bool {
        self.0.checked_sub(cost).map(|left| self.0 = left).is_some()
    }
}

/// A prime, and the power to which it divides p^m - 1.
pub struct PrimePower {
    pub prime: BigUint,
    pub exponent: u32,
}

impl PrimePower {
    pub fn value(&self) -> BigUint {
        self.prime.pow(self.exponent)
    }
}

/// p^m - 1 as the product of prime powers and of parts that have none of those primes.
pub struct GroupOrder {
    value: BigUint,
    primes: Vec<PrimePower>,
    parts: Vec<Part>,
}

impl GroupOrder {
    /// Takes out the small primes, and those of the `known` primes that divide the number.
    pub fn new(p: &BigUint, m: u64, known: &[BigUint]) -> Result<Self> {
        let mut order = Self { value: power(p, m)? - 1u32, primes: Vec::new(), parts: Vec::new() };
        let divisors = try_collect((1..=m).filter(|&d| m.is_multiple_of(d)).map(Ok))?;
        for &d in &divisors {
            let mut value = power(p, d)? - 1u32;
            for (part, _) in order.parts.iter().zip(&divisors).filter(|(_, e)| d.is_multiple_of(**e)) {
                job::checkpoint(value.bits() as usize)?;
                value /= &part.value;
            }
            order.parts.try_push(Part::new(value))?;
        }
        prime_divisors(m as usize).try_for_each(|prime| order.take_out(&prime.into()))?;
        // Every other prime of Phi_d(p) is 1 modulo d, so the least such divisor is a prime.
        for (index, &d) in divisors.iter().enumerate() {
            let count = (order.parts[index].value.bits().pow(2) / 16 + 2).min(MAX_TRIAL_DIVISORS);
            for candidate in (1..=count).map(|multiple| multiple * d + 1) {
                job::checkpoint(order.parts[index].value.bits() as usize / 64 + 1)?;
                if (&order.parts[index].value % candidate).is_zero() {
                    order.take_out(&candidate.into())?;
                }
            }
        }
        known.iter().try_for_each(|prime| order.take_out(prime))?;
        order.parts.retain(|part| !part.value.is_one());
        Ok(order)
    }

    /// p^m - 1
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// The primes so far, in the order in which they were found.
    pub fn primes(&self) -> &[PrimePower] {
        &self.primes
    }

    pub fn is_complete(&self) -> bool {
        self.parts.is_empty()
    }

    /// The size of what is left to factor.
    pub fn unfactored_bits(&self) -> u64 {
        self.parts.iter().map(|part| part.value.bits()).sum()
    }

    fn take_out(&mut self, prime: &BigUint) -> Result<()> {
        let mut exponent = 0;
        for part in &mut self.parts {
            loop {
                job::checkpoint(part.value.bits() as usize)?;
                let (quotient, remainder) = part.value.div_rem(prime);
                if !remainder.is_zero() {
                    break;
                }
                (part.value, part.is_composite, exponent) = (quotient, false, exponent + 1);
            }
        }
        if exponent > 0 {
            self.primes.try_push(PrimePower { prime: prime.clone(), exponent })
        } else {
            Ok(())
        }
    }

    /// Finds at least one more prime, cheapest step first. False if none is left, or the budget ends.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<bool> {
        let found = self.primes.len();
        while let Some((cost, index)) = self.parts.iter().map(Part::cost).zip(0..).min() {
            if (self.primes.len() > found && cost > 0) || !budget.spend(cost) {
                break;
            }
            job::report(Stage::IntegerFactoring, (BUDGET - budget.0) as usize, BUDGET as usize)?;
            self.step(index)?;
        }
        Ok(self.primes.len() > found)
    }

    fn step(&mut self, index: usize) -> Result<()> {
        let part = &mut self.parts[index];
        if part.is_composite {
            part.attempts += match part.find_divisor()? {
                Some(divisor) => {
                    (part.value, part.is_composite) = (&part.value / &divisor, false);
                    return self.parts.try_push(Part::new(divisor));
                }
                None => 1,
            };
        } else if is_prime(&part.value)? {
            let prime = part.value.clone();
            self.take_out(&prime)?;
            self.parts.retain(|part| !part.value.is_one());
        } else {
            part.is_composite = true;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
