//! The smallest inputs over a prime that fits a word, factored on the stack from their canonical
//! words: trial division, and formulas up to degree 3. The general algorithms would spend longer on
//! setting up than these take.

use crate::field::WordPrime;
use crate::kernel::bit_euclid::divide_words;
use crate::kernel::words::{self, Residue, WordTable};
use crate::number::word::jacobi;
use crate::poly::Ring;
use crate::runtime::Result;

/// The room on the stack, over an odd prime.
const MAX_DEGREE: usize = 9;

/// Takes the canonical words of each monic factor, and its multiplicity, in canonical order.
type Found<'a> = &'a mut dyn FnMut(&[u64], usize) -> Result<()>;

/// Factors a polynomial that is not zero, if it is small enough.
#[inline]
pub fn factor(ring: &Ring, f: &[u64], found: Found) -> Option<Result<()>> {
    let tuning = ring.tuning();
    if ring.spec().is_packed() {
        return (f.len() == 1 && f[0] >> tuning.tiny_bit_degree <= 1).then(|| factor_bits(f[0], found));
    }
    let (field, degree) = (ring.word_prime().filter(|_| f.len() <= MAX_DEGREE + 1)?, f.len() - 1);
    let (p, mut monic) = (field.p, [0; MAX_DEGREE + 1]);
    let by_trial = match degree {
        2 => false,
        ..=3 => p.value() <= tuning.tiny_roots,
        _ => p.value().saturating_pow(degree as u32 / 2) <= tuning.tiny_divisors,
    };
    if !by_trial && !(2..=3).contains(&degree) {
        return None;
    }
    let inverse = if f[degree] == 1 { 1 } else { p.invert(f[degree]) };
    monic.iter_mut().zip(f).for_each(|(place, &c)| *place = if inverse == 1 { c } else { p.mul(inverse, c) });
    Some(match monic {
        _ if by_trial => factor_by_trial(p.value(), monic, degree, found),
        [c, b, ..] if degree == 2 => match quadratic_shifts(field, [c, b]) {
            Some(mut shifts) => report_linear(&mut shifts, found),
            None => found(&[c, b, 1], 1),
        },
        [d, c, b, ..] => factor_cubic(field, [d, c, b, 1], found),
    })
}

/// Whether `f` is irreducible, if it is a quadratic over an odd prime.
#[inline]
pub fn is_irreducible(ring: &Ring, f: &[u64]) -> Option<bool> {
    let (&[c, b, a], p) = (f, ring.word_prime().filter(|_| f.len() == 3)?.p) else { return None };
    // Both Montgomery products carry the factor 1 / 2^64, which is a square.
    let discriminant = (0..4).fold(p.montgomery(b, b), |rest, _| p.sub(rest, p.montgomery(a, c)));
    Some(jacobi(discriminant, p.value()) < 0)
}

/// As in the sieve of Eratosthenes, a divisor that is met first is irreducible.
fn factor_bits(mut f: u64, found: Found) -> Result<()> {
    let mut divisor = 2u64;
    while 2 * divisor.ilog2() <= f.ilog2() {
        let mut multiplicity = 0;
        while let (quotient, 0) = divide_words(f, divisor) {
            (f, multiplicity) = (quotient, multiplicity + 1);
        }
        if multiplicity > 0 {
            found(&[divisor], multiplicity)?;
        }
        // After x + 1, only divisors without a root: odd, and of odd weight.
        divisor = if divisor == 2 {
            3
        } else {
            (divisor + 2..).step_by(2).find(|next| next.count_ones() % 2 == 1).unwrap_or(f)
        };
    }
    if f > 1 { found(&[f], 1) } else { Ok(()) }
}

/// The same for a small odd prime, whose sums of products fit half a word.
fn factor_by_trial(p: u64, mut f: [u64; MAX_DEGREE + 1], mut n: usize, found: Found) -> Result<()> {
    let reciprocal = u64::from(u32::MAX / p as u32) + 1;
    let reduce = |sum: u64| sum - ((sum * reciprocal) >> 32) * p;
    let (mut divisor, mut degree) = ([0; MAX_DEGREE / 2 + 2], 1);
    while 2 * degree <= n {
        divisor[degree] = 1;
        let mut multiplicity = 0;
        while n >= degree {
            // The quotient takes the place of the leading terms, above the remainder.
            let mut result = f;
            for top in (degree..=n).rev() {
                result[top] = reduce(result[top]);
                (0..degree).for_each(|i| result[top - degree + i] += result[top] * (p - divisor[i]));
            }
            if result[..degree].iter().any(|&sum| reduce(sum) != 0) {
                break;
            }
            f[..=n - degree].copy_from_slice(&result[degree..=n]);
            (n, multiplicity) = (n - degree, multiplicity + 1);
        }
        if multiplicity > 0 {
            found(&divisor[..=degree], multiplicity)?;
        }
        // Count on in base p; a carry out of the lower terms starts the next degree.
        let place = (0..degree).find(|&i| divisor[i] + 1 < p);
        divisor[..place.unwrap_or(degree + 1)].fill(0);
        match place {
            Some(place) => divisor[place] += 1,
            None => degree += 1,
        }
        divisor[0] = divisor[0].max(u64::from(degree > 1));
    }
    if n > 0 { found(&f[..=n], 1) } else { Ok(()) }
}

/// The constants of the linear factors of x^2 + b x + c: b/2 ± s, for s^2 = b^2/4 - c.
fn quadratic_shifts(field: &WordPrime, [c, b]: [u64; 2]) -> Option<[u64; 2]> {
    let (p, half) = (field.p, b / 2 + b % 2 * (field.p.value() / 2 + 1));
    let root = p.sqrt(p.sub(p.mul(half, half), c), field.two_power_root)?;
    Some([p.sub(half, root), p.sub(half, p.value() - root)])
}

/// Reports x + s for each shift s; equal ones are one factor.
fn report_linear(shifts: &mut [u64], found: Found) -> Result<()> {
    shifts.sort_unstable();
    shifts.chunk_by(|a, b| a == b).try_for_each(|equal| found(&[equal[0], 1], equal.len()))
}

fn factor_cubic(field: &WordPrime, f: [u64; 4], found: Found) -> Result<()> {
    let (p, Some(shift)) = (field.p, cubic_shift(field, f)?) else { return found(&f, 1) };
    let b = p.sub(f[2], shift);
    let c = p.sub(f[1], p.mul(b, shift));
    match quadratic_shifts(field, [c, b]) {
        Some([second, third]) => report_linear(&mut [shift, second, third], found),
        None => found(&[shift, 1], 1).and_then(|()| found(&[c, b, 1], 1)),
    }
}

/// The constant of some linear factor of a monic cubic: from the gcd with x^p - x, or with
/// (x + s)^((p - 1) / 2) - 1 for s = 0, 1, ... if that is the whole cubic.
fn cubic_shift(field: &WordPrime, f: [u64; 4]) -> Result<Option<u64>> {
    let (p, residue) =
        (field.p, |terms: &[u64]| -> Residue { std::array::from_fn(|i| terms.get(i).copied().unwrap_or(0)) });
    let table = WordTable::new(p, &residue(&f), 3, 1, 1);
    for attempt in 0u64.. {
        let (base, exponent, term) =
            if attempt == 0 { (0, p.value(), 1) } else { (attempt - 1, p.value() / 2, 0) };
        let (mut cubic, mut power) =
            (f, table.pow_linear(&residue(&[base, 1]), base, exponent, exponent.ilog2()));
        power[term] = p.sub(power[term], 1);
        let len = power.iter().rposition(|&coefficient| coefficient != 0).map_or(0, |top| top + 1);
        match words::euclid(p, &mut cubic, &mut power[..len], 1, |_, _| Ok(()))? {
            [_, [_]] if attempt == 0 => break,
            [&[c, lead], []] => return Ok(Some(p.mul(p.invert(lead), c))),
            [&[c, b, lead], []] => {
                return Ok(
                    quadratic_shifts(field, [c, b].map(|c| p.mul(p.invert(lead), c))).map(|shifts| shifts[0])
                );
            }
            _ => {}
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::factor::Methods;
    use crate::field::FieldSpec;
    use crate::testing::{self, seeded};

    fn check(ring: &Ring, f: &[u64]) -> Result<()> {
        let factors = Methods::default().factor(ring, ring.monic(ring.import(f)?)?, &mut seeded())?;
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        for (factor, multiplicity) in &factors {
            expected.push((ring.export(factor)?.to_vec(), *multiplicity));
        }
        expected.sort_by(|a, b| FieldSpec::compare(&a.0, &b.0));
        let mut keep = |words: &[u64], multiplicity| {
            found.push((words.to_vec(), multiplicity));
            Ok(())
        };
        factor(ring, f, &mut keep).expect("the input is tiny")?;
        assert_eq!(found, expected, "{f:?} over {:?}", ring.spec());
        Ok(())
    }

    fn ring(p: u64) -> Ring {
        testing::rings(&testing::field(p, 1)).next().expect("there is a back end")
    }

    #[test]
    fn trial_division_agrees_with_the_general_algorithms() -> Result<()> {
        for (p, most) in [(2u64, 17), (3, 9), (5, 7), (7, 5), (11, 5), (13, 3)] {
            let ring = ring(p);
            for degree in if p < 11 { 0 } else { 2 }..=most {
                // All of a low degree, and a sample of a higher one.
                for number in
                    (p.pow(degree)..p.pow(degree + 1)).step_by(((p.pow(degree) / 4000 * p + 1) | 1) as usize)
                {
                    check(&ring, &ring.export(&testing::numbered(&ring, number))?)?;
                }
            }
        }
        Ok(())
    }

    #[test]
    fn quadratics_and_cubics_over_larger_primes() -> Result<()> {
        for p in [29, 257, 65537, 15 << 27 | 1, (1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58] {
            let (ring, mut random) = (ring(p), seeded());
            for _ in 0..200 {
                let [a, b, c] = [(); 3].map(|()| testing::random_monic(&ring, &mut random, 1));
                let [quadratic, cubic] =
                    [2, 3].map(|degree| testing::random_monic(&ring, &mut random, degree));
                let products = [[&a, &b, &c], [&a, &a, &b], [&a, &a, &a], [&a, &ring.x()?, &b]]
                    .map(|[a, b, c]| ring.mul(&ring.mul(a, b)?, c));
                for f in products.into_iter().chain([
                    ring.square(&a),
                    ring.mul(&a, &b),
                    ring.neg(&quadratic),
                    ring.neg(&cubic),
                ]) {
                    check(&ring, &ring.export(&f?)?)?;
                }
            }
        }
        Ok(())
    }
}
