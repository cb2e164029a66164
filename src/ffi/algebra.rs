//! Reshaping, substitution, resultants and interpolation.

use super::arithmetic::create_each;
use super::boundary::{array, guard, write_words};
use super::handle::{create, ff_ctx, ff_poly, get};
use super::status::ff_status;

/// Makes x^(length - 1) f(1/x): the first `length` coefficients in reverse. `f` must have no more.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_reverse(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    length: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.reverse(get(f, "f")?, length))
}

/// Makes f modulo x^length.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_truncate(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    length: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.truncate(get(f, "f")?, length))
}

/// Makes f x^count, without any negative powers.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_shift(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    count: i64,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.shift(get(f, "f")?, count))
}

/// Makes f times an element.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_scale(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    element: *const u64,
    element_words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.scale(get(f, "f")?, array(element, element_words, "element")?))
}

/// Makes f divided by its leading coefficient.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_monic(ctx: *const ff_ctx, f: *const ff_poly, out: *mut *mut ff_poly) -> ff_status {
    create(out, || get(ctx, "ctx")?.monic(get(f, "f")?))
}

/// Makes f(g), or its remainder by `modulus` unless that is NULL.
///
/// Fails with `FF_ERR_ZERO_POLYNOMIAL` if the modulus is zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_compose(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    g: *const ff_poly,
    modulus: *const ff_poly,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || {
        let modulus = (!modulus.is_null()).then(|| get(modulus, "modulus")).transpose()?;
        get(ctx, "ctx")?.compose(get(f, "f")?, get(g, "g")?, modulus)
    })
}

/// Makes the inverse of f modulo `modulus`.
///
/// Fails with `FF_ERR_BAD_ARGUMENT` if they share a factor, or `FF_ERR_ZERO_POLYNOMIAL` if the modulus is zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_inverse_mod(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    modulus: *const ff_poly,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || get(ctx, "ctx")?.inverse_mod(get(f, "f")?, get(modulus, "modulus")?))
}

/// The extended gcd that stops early: remainder = s a + t b is the first of a, b and the remainders of
/// Euclid's algorithm whose degree is below `degree`. They are scaled so that the first of remainder, t
/// and s that is not zero is monic. Any output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_partial_gcd(
    ctx: *const ff_ctx,
    a: *const ff_poly,
    b: *const ff_poly,
    degree: usize,
    remainder: *mut *mut ff_poly,
    s: *mut *mut ff_poly,
    t: *mut *mut ff_poly,
) -> ff_status {
    create_each([(remainder, "remainder"), (s, "s"), (t, "t")], || {
        Ok(get(ctx, "ctx")?.partial_gcd(get(a, "a")?, get(b, "b")?, degree)?.into())
    })
}

/// Writes the resultant: lc(a)^(deg b) times the values of b at the roots of a. It is zero if either is zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_resultant(
    ctx: *const ff_ctx,
    a: *const ff_poly,
    b: *const ff_poly,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| write_words(out, words, &get(ctx, "ctx")?.resultant(get(a, "a")?, get(b, "b")?)?))
}

/// Writes the discriminant: lc(f)^(2n - 2) times the squared differences of the n roots. That of a constant
/// is zero.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_discriminant(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| write_words(out, words, &get(ctx, "ctx")?.discriminant(get(f, "f")?)?))
}

/// Writes the value of `f` at each point. `out` may be `points`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_evaluate_many(
    ctx: *const ff_ctx,
    f: *const ff_poly,
    points: *const u64,
    point_words: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        write_words(
            out,
            words,
            &get(ctx, "ctx")?.evaluate_many(get(f, "f")?, array(points, point_words, "points")?)?,
        )
    })
}

/// Makes the polynomial of least degree that has these values at these points, which are distinct. `words`
/// is the length of each array.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_interpolate(
    ctx: *const ff_ctx,
    points: *const u64,
    values: *const u64,
    words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || {
        get(ctx, "ctx")?.interpolate(array(points, words, "points")?, array(values, words, "values")?)
    })
}
