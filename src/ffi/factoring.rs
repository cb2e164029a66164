//! Factoring, irreducibility and roots.

use super::boundary::{at, give, guard, or, write_words};
use super::handle::{create, ff_ctx, ff_factors, ff_poly, ff_roots, get, lend};
use super::status::ff_status;
use crate::{Factor, Result};

/// Factors `f` into a unit and monic irreducibles. A constant is a unit with no factors.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor(ctx: *const ff_ctx, f: *const ff_poly, out: *mut *mut ff_factors) -> ff_status {
    create(out, || get(ctx, "ctx")?.factor(get(f, "f")?))
}

#[inline]
fn factor_at<'a>(factors: *const ff_factors, index: usize) -> Result<&'a Factor> {
    let factors = get(factors, "factors")?.factors();
    at(factors.get(index), index, factors.len())
}

/// The number of distinct factors.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factors_len(factors: *const ff_factors) -> usize {
    or(0, || Ok(get(factors, "factors")?.factors().len()))
}

/// A factor, borrowed: it lives as long as `factors`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factors_poly(factors: *const ff_factors, index: usize) -> *const ff_poly {
    or(std::ptr::null(), || factor_at(factors, index).map(lend))
}

/// The power to which a factor occurs.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factors_multiplicity(factors: *const ff_factors, index: usize) -> usize {
    or(0, || Ok(factor_at(factors, index)?.multiplicity))
}

/// Writes the unit: the leading coefficient of the polynomial that was factored.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factors_unit(factors: *const ff_factors, out: *mut u64, words: usize) -> ff_status {
    guard(|| write_words(out, words, get(factors, "factors")?.unit()))
}

/// Tests whether `f` is irreducible, without factoring it. Zero and the other constants are not.
#[unsafe(no_mangle)]
pub extern "C" fn ff_is_irreducible(ctx: *const ff_ctx, f: *const ff_poly, out: *mut bool) -> ff_status {
    give(out, || get(ctx, "ctx")?.is_irreducible(get(f, "f")?))
}

/// Finds the roots of `f` in the field, without factoring it.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_find_roots(ctx: *const ff_ctx, f: *const ff_poly, out: *mut *mut ff_roots) -> ff_status {
    create(out, || get(ctx, "ctx")?.find_roots(get(f, "f")?))
}

fn root_at<'a>(roots: *const ff_roots, index: usize) -> Result<(&'a [u64], usize)> {
    let roots = get(roots, "roots")?;
    at(roots.get(index), index, roots.len())
}

/// The number of distinct roots.
#[unsafe(no_mangle)]
pub extern "C" fn ff_roots_len(roots: *const ff_roots) -> usize {
    or(0, || Ok(get(roots, "roots")?.len()))
}

/// Writes a root.
#[unsafe(no_mangle)]
pub extern "C" fn ff_roots_value(
    roots: *const ff_roots,
    index: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| write_words(out, words, root_at(roots, index)?.0))
}

/// The multiplicity of a root.
#[unsafe(no_mangle)]
pub extern "C" fn ff_roots_multiplicity(roots: *const ff_roots, index: usize) -> usize {
    or(0, || Ok(root_at(roots, index)?.1))
}
