//! Cyclotomic polynomials.

use crate::number::word::prime_divisors;
use crate::poly::{Poly, Ring};
use crate::runtime::Result;

/// Euler's function: the degree of Phi_n.
pub fn degree(n: usize) -> usize {
    prime_divisors(n).fold(n, |count, prime| count / prime * (prime - 1))
}

/// Phi_n, for positive n. A new prime r gives Phi_m(x^r) / Phi_m(x), and a repeated one Phi_m(x^r).
/// These identities hold over the integers, and so in every characteristic.
pub fn polynomial(ring: &Ring, n: usize) -> Result<Poly> {
    let (mut f, mut rest) = (ring.sub(&ring.x()?, &ring.one()?)?, n);
    for prime in prime_divisors(n) {
        (f, rest) = (ring.div(&ring.inflate(&f, prime)?, &f)?, rest / prime);
    }
    ring.inflate(&f, rest)
}
