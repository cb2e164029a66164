//! Theorems that rule out every polynomial with a given set of terms, whatever their coefficients.
//!
//! A *support* lists the positive exponents, from the degree down. There is a constant term too.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use crate::field::FieldSpec;
use crate::number::word::prime_divisors;

/// The largest m for which the polynomial is g(x^m).
pub fn stride(support: &[usize]) -> usize {
    support.iter().fold(0, |stride, exponent| exponent.gcd(&stride))
}

/// Whether g(x^m) can be irreducible over GF(p^k). A root of g, in a field of Q elements, must be no
/// r-th power for each prime r of m, so r divides Q - 1; and if 4 divides m, it must divide Q - 1.
pub fn stride_allows(p: &BigUint, k: usize, support: &[usize]) -> bool {
    let m = stride(support);
    let divides = |r: usize| p.modpow(&(BigUint::from(support[0] / m) * k), &r.into()).is_one();
    prime_divisors(m).all(divides) && (!m.is_multiple_of(4) || divides(4))
}

/// Whether the exponents are all powers of p, so that the polynomial is additive but for its constant.
pub fn is_affine(spec: &FieldSpec, support: &[usize]) -> bool {
    let is_power = |p: u64, exponent: u64| p.pow(exponent.ilog(p)) == exponent;
    spec.word_prime().is_some_and(|p| support.iter().all(|&exponent| is_power(p, exponent as u64)))
}

/// Frobenius permutes the roots of an affine polynomial as an affine map of GF(p)^j, and that is
/// one cycle only if there are at most p roots, or four.
pub fn is_reducible_affine(spec: &FieldSpec, support: &[usize]) -> bool {
    is_affine(spec, support) && support[0] != 4 && spec.characteristic < support[0].into()
}

/// Swan's theorem: whether x^n + a x^k + b, with n or k odd, has an even number of factors over
/// GF(2^m) for all a and b. Except where n = 2k or k divides 2n, the discriminant of its lift is a
/// square times an integer that is 1 modulo 4, and for even m that is a square too.
fn has_even_count(m: usize, n: u64, k: u64) -> bool {
    let k = if n % 2 == 1 && k % 2 == 1 { n - k } else { k };
    match (n % 2, n % 8) {
        (0, _) => n != 2 * k && (m.is_multiple_of(2) || n / 2 * k % 4 < 2),
        (_, residue) if (2 * n).is_multiple_of(k) => m == 1 && matches!(residue, 1 | 7),
        (_, residue) => m % 2 == 1 && matches!(residue, 3 | 5),
    }
}

/// Whether a theorem shows that no polynomial of degree 2 or more with this support is irreducible.
pub fn rules_out(spec: &FieldSpec, support: &[usize]) -> bool {
    (spec.is_packed() && support.len() % 2 == 1)
        || !stride_allows(&spec.characteristic, spec.degree, support)
        || is_reducible_affine(spec, support)
        || matches!(*support, [n, k] if spec.is_binary() && has_even_count(spec.degree, n as u64, k as u64))
}
