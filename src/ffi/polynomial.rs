//! Making polynomials, and reading them back.

use super::boundary::{OutArray, array, guard, or, write_words};
use super::handle::{create, ff_ctx, ff_poly, get};
use super::status::ff_status;
use crate::{Field, Polynomial, Result};

/// Makes a polynomial over the context's field, within its memory limit.
fn build(
    ctx: *const ff_ctx,
    out: *mut *mut ff_poly,
    body: impl FnOnce(&Field) -> Result<Polynomial>,
) -> ff_status {
    create(out, || get(ctx, "ctx").and_then(|ctx| ctx.run(|| body(ctx.field()))))
}

/// Makes a polynomial from `words` words of elements, the constant term first. Leading zeros are fine.
///
/// Fails with `FF_ERR_BAD_ARGUMENT`, naming its index, if an element is out of range.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_from_coeffs(
    ctx: *const ff_ctx,
    coeffs: *const u64,
    words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    build(ctx, out, |field| Polynomial::from_coefficients(field, array(coeffs, words, "coeffs")?))
}

/// Makes a polynomial from the values of `count` elements, the constant term first: digit i of a value in
/// base p is the coefficient of a^i. Over GF(2^8), 3 is a + 1.
///
/// Fails with `FF_ERR_BAD_ARGUMENT`, naming its index, if a value is not below the field's order.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_from_values(
    ctx: *const ff_ctx,
    values: *const u64,
    count: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    build(ctx, out, |field| Polynomial::from_values(field, array(values, count, "values")?))
}

/// Makes the image of a polynomial with `count` integer coefficients, the constant term first: each is reduced
/// modulo p, in an extension too. Over GF(2^8), 3 is 1; for a + 1, use `ff_poly_from_values`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_from_ints(
    ctx: *const ff_ctx,
    ints: *const i64,
    count: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    build(ctx, out, |field| Polynomial::from_integers(field, array(ints, count, "ints")?))
}

/// Makes a polynomial over GF(2) from packed bits: bit i % 64 of word i / 64 is the coefficient of x^i.
///
/// Fails with `FF_ERR_FIELD_MISMATCH` over any other field.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_from_bits(
    ctx: *const ff_ctx,
    bits: *const u64,
    words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    build(ctx, out, |field| Polynomial::from_bits(field, array(bits, words, "bits")?))
}

/// Makes a polynomial from `count` terms in any order. `coeffs` holds an element for each, `words`
/// words in all; NULL and 0 make every coefficient 1.
///
/// Fails with `FF_ERR_BAD_ARGUMENT` if an exponent is given twice.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_from_terms(
    ctx: *const ff_ctx,
    exponents: *const u64,
    count: usize,
    coeffs: *const u64,
    words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    build(ctx, out, |field| {
        let coefficients =
            (!coeffs.is_null() || words > 0).then(|| array(coeffs, words, "coeffs")).transpose()?;
        Polynomial::from_terms(field, array(exponents, count, "exponents")?, coefficients)
    })
}

/// Copies a polynomial: for instance a borrowed one, so that it outlives its owner.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_clone(f: *const ff_poly, out: *mut *mut ff_poly) -> ff_status {
    create(out, || get(f, "f")?.try_clone())
}

/// The degree; -1 for zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_degree(f: *const ff_poly) -> i64 {
    or(-1, || Ok(get(f, "f")?.degree().map_or(-1, |degree| degree as i64)))
}

/// Writes the coefficients, the constant term first: (degree + 1) * `ff_ctx_element_words` words.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_coeffs(f: *const ff_poly, out: *mut u64, words: usize) -> ff_status {
    guard(|| {
        let f = get(f, "f")?;
        let needed = f.coefficients().len() * f.field().element_words();
        OutArray::new(out, words, "out")?.fill(needed, f.coefficients().flatten().copied(), 0)
    })
}

/// Writes the coefficient of x^`exponent`, which is zero above the degree.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_coeff(
    f: *const ff_poly,
    exponent: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        let f = get(f, "f")?;
        let element = f.coefficient(exponent).unwrap_or_default();
        OutArray::new(out, words, "out")?.fill(f.field().element_words(), element.iter().copied(), 0)
    })
}

/// Writes a polynomial over GF(2) as packed bits: (degree + 64) / 64 words.
///
/// Fails with `FF_ERR_FIELD_MISMATCH` over any other field.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_bits(f: *const ff_poly, out: *mut u64, words: usize) -> ff_status {
    guard(|| write_words(out, words, get(f, "f")?.bits()?))
}
