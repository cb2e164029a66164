//! The stages of factoring on their own, and answers that need only some of them.

use super::boundary::{Out, OutArray, array, give, guard};
use super::handle::{create, ff_ctx, ff_factors, ff_poly, get};
use super::status::ff_status;
use crate::runtime::try_collect;
use crate::{Context, Factor, Factorization, Result};

/// Tests whether no irreducible divides `f` twice. That is false for zero, and true for other constants.
#[unsafe(no_mangle)]
pub extern "C" fn ff_is_square_free(ctx: *const ff_ctx, f: *const ff_poly, out: *mut bool) -> ff_status {
    give(out, || get(ctx, "ctx")?.is_square_free(get(f, "f")?))
}

/// Square-free factorization: the unit and, for each multiplicity that occurs, the product of the
/// irreducible factors that have it.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor_square_free(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    out: *mut *mut ff_factors,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.factor_square_free(get(f, "f")?))
}

/// Distinct-degree factorization of a square-free `f`: the unit and, for each degree that occurs,
/// the product of the irreducible factors that have it, with multiplicity 1. Here the products are
/// sorted by that degree, which for product i is written to `degrees[i]`. A `capacity` of deg f
/// values is always enough, and so is one of sqrt(2 deg f).
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`, `FF_ERR_BUFFER_TOO_SMALL`, or `FF_ERR_BAD_ARGUMENT` if `f`
/// is not square-free.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor_distinct_degree(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    degrees: *mut usize,
    capacity: usize,
    out: *mut *mut ff_factors,
) -> ff_status {
    create(out, || {
        let (ctx, f, degrees) =
            (get(ctx, "ctx")?, get(f, "f")?, OutArray::new(degrees, capacity, "degrees")?);
        let products = ctx.factor_distinct_degree(f)?;
        degrees.fill(products.len(), products.iter().map(|product| product.factor_degree), 0)?;
        let factors = products.into_iter().map(|product| Ok(Factor::new(product.polynomial, 1)));
        Factorization::in_order(ctx.field(), f, try_collect(factors)?)
    })
}

/// Equal-degree factorization: `ff_factor`, for a product of distinct irreducibles of this degree.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`, or `FF_ERR_BAD_ARGUMENT` if `f` is no such product.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor_equal_degree(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    degree: usize,
    out: *mut *mut ff_factors,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.factor_equal_degree(get(f, "f")?, degree))
}

/// As `ff_factor`, but finds only the irreducible factors whose degree is at most `max_degree`.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor_up_to(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    max_degree: usize,
    out: *mut *mut ff_factors,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.factor_up_to(get(f, "f")?, max_degree))
}

/// Writes the degree and the multiplicity of each distinct irreducible factor of `f`, sorted by degree
/// and then by multiplicity. That needs no equal-degree stage. Each array has room for
/// `capacity` values, of which deg f are always enough. `len` receives the number of factors, even
/// if the arrays are too short.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL` or `FF_ERR_BUFFER_TOO_SMALL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_degree_pattern(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    degrees: *mut usize,
    multiplicities: *mut usize,
    capacity: usize,
    len: *mut usize,
) -> ff_status {
    guard(|| {
        let (len, degrees) = (Out::new(len, "len")?, OutArray::new(degrees, capacity, "degrees")?);
        let multiplicities = OutArray::new(multiplicities, capacity, "multiplicities")?;
        let pattern = get(ctx, "ctx")?.degree_pattern(get(f, "f")?)?;
        len.set(pattern.len());
        degrees.fill(pattern.len(), pattern.iter().map(|entry| entry.0), 0)?;
        multiplicities.fill(pattern.len(), pattern.iter().map(|entry| entry.1), 0)
    })
}

/// Writes the element that `search` finds, or zero, and whether it found one.
pub fn give_if_found(
    ctx: *const ff_ctx,
    (out, words): (*mut u64, usize),
    found: *mut bool,
    search: impl FnOnce(&Context) -> Result<Option<Vec<u64>>>,
) -> ff_status {
    guard(|| {
        let (ctx, out, found) =
            (get(ctx, "ctx")?, OutArray::new(out, words, "out")?, Out::new(found, "found")?);
        let element = search(ctx)?;
        out.fill(ctx.field().element_words(), element.iter().flatten().copied(), 0)?;
        found.set(element.is_some());
        Ok(())
    })
}

/// Writes one root of `f` in the field, and sets `found`. If there is none, it writes zero.
///
/// The choice depends only on the set of roots, and is the same in every release: over GF(p), for
/// i = 0, 1, 2, ... in turn, only the roots r for which r + i is a non-zero square stay, unless there
/// is no such root, until one is left. docs/algorithms.md extends the rule to GF(p^k).
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_find_one_root(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    out: *mut u64,
    words: usize,
    found: *mut bool,
) -> ff_status {
    give_if_found(ctx, (out, words), found, |ctx| ctx.find_one_root(get(f, "f")?))
}

/// Writes the square root of `element` that has the smaller value, and sets `found`. If the element
/// is not a square, it writes zero. `out` may be `element`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_sqrt(
    ctx: *const ff_ctx,
    element: *const u64,
    element_words: usize,
    out: *mut u64,
    words: usize,
    found: *mut bool,
) -> ff_status {
    give_if_found(ctx, (out, words), found, |ctx| ctx.sqrt(array(element, element_words, "element")?))
}
