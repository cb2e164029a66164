//! The multiplicative group: orders, generators, roots and logarithms.

use super::boundary::{array, guard, write_words};
use super::handle::{ff_ctx, get};
use super::order::prime_list;
use super::stages::give_if_found;
use super::status::ff_status;

/// Writes the least e > 0 with element^e = 1, which fits in the words of an element. `primes` divide
/// q - 1, and are as for `ff_is_primitive`.
///
/// Fails as that does, or with `FF_ERR_ZERO_POLYNOMIAL` for zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_element_order(
    ctx: *const ff_ctx,
    element: *const u64,
    element_words: usize,
    primes: *const u64,
    prime_count: usize,
    prime_words: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        let order = get(ctx, "ctx")?.element_order(
            array(element, element_words, "element")?,
            &prime_list(primes, prime_count, prime_words)?,
        )?;
        write_words(out, words, &order)
    })
}

/// Writes the generator of the multiplicative group that has the least value. For `primes`, see
/// `ff_element_order`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_primitive_element(
    ctx: *const ff_ctx,
    primes: *const u64,
    prime_count: usize,
    prime_words: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        write_words(
            out,
            words,
            &get(ctx, "ctx")?.primitive_element(&prime_list(primes, prime_count, prime_words)?)?,
        )
    })
}

/// Writes an element of order `n` and sets `found`, or writes zero if n does not divide q - 1. It is
/// c^((q - 1) / n) for the least c for which that has order n, leaving out the prime field of an
/// extension, and every smaller field within a tower.
#[unsafe(no_mangle)]
pub extern "C" fn ff_root_of_unity(
    ctx: *const ff_ctx,
    n: u64,
    out: *mut u64,
    words: usize,
    found: *mut bool,
) -> ff_status {
    give_if_found(ctx, (out, words), found, |ctx| ctx.root_of_unity(n))
}

/// Writes the `n`-th root that has the least value and sets `found`, or writes zero if there is none.
/// `ff_find_roots` on x^n - element gives them all, as quickly.
///
/// Fails with `FF_ERR_LIMIT` if gcd(n, q - 1) is over `FF_MAX_DEGREE`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_nth_root(
    ctx: *const ff_ctx,
    element: *const u64,
    element_words: usize,
    n: u64,
    out: *mut u64,
    words: usize,
    found: *mut bool,
) -> ff_status {
    give_if_found(ctx, (out, words), found, |ctx| ctx.nth_root(array(element, element_words, "element")?, n))
}

/// Writes the least e >= 0 with base^e = element and sets `found`, or writes zero if there is none. It
/// takes the words of an element. The time grows as the square root of the largest prime in the order
/// of the base. For `primes`, see `ff_element_order`.
///
/// Fails as that does, or with `FF_ERR_LIMIT` if that prime is over `FF_MAX_LOGARITHM_PRIME_BITS`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_logarithm(
    ctx: *const ff_ctx,
    element: *const u64,
    base: *const u64,
    element_words: usize,
    primes: *const u64,
    prime_count: usize,
    prime_words: usize,
    out: *mut u64,
    words: usize,
    found: *mut bool,
) -> ff_status {
    give_if_found(ctx, (out, words), found, |ctx| {
        ctx.logarithm(
            array(element, element_words, "element")?,
            array(base, element_words, "base")?,
            &prime_list(primes, prime_count, prime_words)?,
        )
    })
}
