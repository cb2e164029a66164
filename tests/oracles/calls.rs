//! The oracle for the C functions: the factors are irreducible and multiply back, and no setting
//! changes them.
//!
//! An input is a byte each for the field, back end, algorithm, distinct-degree method, irreducibility
//! test, memory limit and seed. Pieces follow, whose product is factored: a length, a multiplicity,
//! and a byte for each coefficient.

#[path = "abi.rs"]
mod abi;

use std::ffi::CStr;

use abi::*;

/// Fields of every family, on both sides of the word boundaries, each with its highest degree.
const FIELDS: [(&CStr, i64); 24] = [
    (c"2", 700),
    (c"3", 200),
    (c"7", 150),
    (c"251", 120),
    (c"257", 120),
    (c"65537", 100),
    (c"2^31 - 1", 100),
    (c"2^32 + 15", 80),
    (c"2^50 - 27", 80),
    (c"2^61 - 1", 80),
    (c"2^64 - 2^32 + 1", 80),
    (c"2^64 - 59", 80),
    (c"2^64 + 13", 40),
    (c"2^128 - 159", 30),
    (c"2^255 - 19", 20),
    (c"GF(2^2)", 120),
    (c"GF(2^8)", 80),
    (c"GF(2^33)", 40),
    (c"GF(2^64)", 30),
    (c"GF(2^65)", 20),
    (c"GF(3^2)", 80),
    (c"GF(5^7)", 30),
    (c"GF((2^61 - 1)^2)", 20),
    (c"GF((2^64 + 13)^3)", 10),
];
const MEMORY_LIMITS: [usize; 4] = [64 << 20, 1 << 20, 200 << 10, 30 << 10];
const TIME_LIMIT_MILLISECONDS: u64 = 1000;

thread_local! {
    /// Building a field costs more than most inputs do.
    static CONTEXTS: [Handle; FIELDS.len()] = FIELDS.map(|(name, _)| {
        // SAFETY: the name is terminated.
        Handle::new(|out| unsafe { ff_ctx_parse(name.as_ptr(), 0, out) }).unwrap()
    });
}

/// Panics on a fault. Returns whether the input got through every comparison.
pub fn check(input: &[u8]) -> bool {
    let Some((&[field, ref settings @ ..], pieces)) = input.split_first_chunk::<7>() else { return false };
    let index = usize::from(field) % FIELDS.len();
    let ctx = CONTEXTS.with(|contexts| contexts[index].0);
    let f = product(ctx, pieces, FIELDS[index].1);
    let outcome = configured(ctx, settings).and_then(|varied| {
        let factors = factor(ctx, &f)?;
        check_factors(ctx, varied.0, &f, &factors)?;
        let again = factor(varied.0, &f)?;
        let (expected, found) = (entries(&factors), entries(&again));
        assert_eq!(expected.len(), found.len());
        assert!(expected.iter().zip(found).all(|(a, b)| compare(a.0, b.0) == 0 && a.1 == b.1));
        Ok(())
    });
    match outcome {
        Ok(()) | Err(OUT_OF_MEMORY | CANCELLED | UNSUPPORTED) => outcome.is_ok(),
        Err(ZERO_POLYNOMIAL) if degree(f.0) < 0 => false,
        Err(status) => panic!("status {status}: {}", last_error()),
    }
}

fn configured(ctx: Raw, &[backend, algorithm, method, test, memory, seed]: &[u8; 6]) -> Result<Handle, i32> {
    // SAFETY: the handles are alive, the clone is not shared, and the seed has 4 words.
    unsafe {
        let clone = Handle::new(|out| ff_ctx_clone(ctx, out))?;
        succeeded(ff_ctx_limit_backend(clone.0, i32::from(backend % 3)))?;
        succeeded(ff_ctx_set_algorithm(clone.0, i32::from(algorithm % 6)))?;
        succeeded(ff_ctx_set_distinct_degree_method(clone.0, i32::from(method % 4)))?;
        succeeded(ff_ctx_set_irreducibility_test(clone.0, i32::from(test % 3)))?;
        succeeded(ff_ctx_set_memory_limit(clone.0, MEMORY_LIMITS[usize::from(memory % 4)]))?;
        succeeded(ff_ctx_set_time_limit(clone.0, TIME_LIMIT_MILLISECONDS))?;
        succeeded(ff_ctx_set_seed(clone.0, [u64::from(seed); 4].as_ptr(), 4))?;
        Ok(clone)
    }
}

/// The product of the pieces, as far as it stays within `most_degree`.
fn product(ctx: Raw, mut pieces: &[u8], most_degree: i64) -> Handle {
    let mut f = polynomial(ctx, &[1]);
    while let [len, multiplicity, rest @ ..] = pieces {
        let coefficients;
        (coefficients, pieces) = rest.split_at(rest.len().min(usize::from(*len) + 1));
        let piece = polynomial(ctx, coefficients);
        for _ in 0..=multiplicity % 10 {
            if degree(f.0) + degree(piece.0) <= most_degree {
                // SAFETY: the handles are alive.
                f = Handle::new(|out| unsafe { ff_poly_mul(ctx, f.0, piece.0, out) }).unwrap();
            }
        }
    }
    f
}

fn polynomial(ctx: Raw, coefficients: &[u8]) -> Handle {
    // SAFETY: the context is alive, and each length is that of its array.
    unsafe {
        let mut p = vec![0; ff_ctx_characteristic_words(ctx)];
        assert_eq!(ff_ctx_characteristic(ctx, p.as_mut_ptr(), p.len()), OK);
        let k = ff_ctx_degree(ctx);
        let words: Vec<u64> = coefficients.iter().flat_map(|&byte| element(&p, k, byte)).collect();
        Handle::new(|out| ff_poly_from_coeffs(ctx, words.as_ptr(), words.len(), out)).unwrap()
    }
}

/// 0 and 1 for those bytes, the greatest element for 255, and scattered elements for the rest.
fn element(p: &[u64], k: usize, byte: u8) -> Vec<u64> {
    let below = |bound: u128, index: usize| match byte {
        0 | 1 => u64::from(index == 0) * u64::from(byte),
        255 => (bound - 1) as u64,
        _ => {
            (u128::from(0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(byte.into()).rotate_left(7 * index as u32))
                % bound) as u64
        }
    };
    if p == [2] {
        return (0..k.div_ceil(64)).map(|index| below(1 << (k - 64 * index).min(64), index)).collect();
    }
    // No word exceeds that of p, and the lowest is less.
    let bound = |place: usize| u128::from(p[place]) + u128::from(place > 0);
    (0..k * p.len()).map(|index| below(bound(index % p.len()), index)).collect()
}

/// Checks a factorization against arithmetic, the tests and root finding, in the context `varied`.
fn check_factors(ctx: Raw, varied: Raw, f: &Handle, factors: &Handle) -> Result<(), i32> {
    let entries = entries(factors);
    assert!(entries.windows(2).all(|pair| compare(pair[0].0, pair[1].0) < 0));
    // SAFETY: the handles are alive, and each length is that of its array.
    unsafe {
        assert_eq!(compare(Handle::new(|out| ff_factors_expand(varied, factors.0, out))?.0, f.0), 0);
        let mut answer = false;
        for &(factor, _) in &entries {
            succeeded(ff_is_irreducible(varied, factor, &mut answer))?;
            assert!(answer);
        }
        succeeded(ff_is_irreducible(varied, f.0, &mut answer))?;
        assert_eq!(answer, matches!(entries[..], [(_, 1)]));
        succeeded(ff_is_square_free(varied, f.0, &mut answer))?;
        assert_eq!(answer, entries.iter().all(|&(_, multiplicity)| multiplicity == 1));

        let roots = Handle::new(|out| ff_find_roots(varied, f.0, out))?;
        assert_eq!(ff_roots_len(roots.0), entries.iter().filter(|entry| degree(entry.0) == 1).count());
        let mut value = vec![0; ff_ctx_element_words(ctx)];
        for index in 0..ff_roots_len(roots.0) {
            let (words, len) = (value.as_mut_ptr(), value.len());
            succeeded(ff_roots_value(roots.0, index, words, len))?;
            succeeded(ff_poly_evaluate(ctx, f.0, words, len, words, len))?;
            assert!(value.iter().all(|&word| word == 0));
        }
    }
    Ok(())
}

fn factor(ctx: Raw, f: &Handle) -> Result<Handle, i32> {
    // SAFETY: the handles are alive.
    Handle::new(|out| unsafe { ff_factor(ctx, f.0, out) })
}

/// The borrowed factors, with their multiplicities.
fn entries(factors: &Handle) -> Vec<(Raw, usize)> {
    // SAFETY: the handle is alive.
    unsafe {
        let entry = |index| (ff_factors_poly(factors.0, index), ff_factors_multiplicity(factors.0, index));
        (0..ff_factors_len(factors.0)).map(entry).collect()
    }
}

fn degree(f: Raw) -> i64 {
    // SAFETY: the handle is alive.
    unsafe { ff_poly_degree(f) }
}

fn compare(a: Raw, b: Raw) -> i32 {
    let mut order = 0;
    // SAFETY: the handles are alive.
    assert_eq!(unsafe { ff_poly_compare(a, b, &mut order) }, OK);
    order
}
