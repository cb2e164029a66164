//! Fields inside one another.

use super::boundary::{array, guard, write_words};
use super::handle::{create, ff_ctx, ff_poly, get};
use super::status::ff_status;

/// Writes the images in the field of `ctx` of elements of `subfield`, whose degree divides that one's. At
/// equal degrees, this is a change of modulus. The first call finds the map, and the field keeps it.
///
/// The map is the same in every release. A field that this one is built on keeps its words. Of any other,
/// the base is mapped first, and the generator goes to the least root of its modulus. But where neither
/// field is a tower, and the norm of the larger one's generator is such a root, it goes to that, as with
/// Conway polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn ff_element_embed(
    ctx: *const ff_ctx,
    subfield: *const ff_ctx,
    elements: *const u64,
    element_words: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        write_words(
            out,
            words,
            &get(ctx, "ctx")?
                .embed(get(subfield, "subfield")?.field(), array(elements, element_words, "elements")?)?,
        )
    })
}

/// The inverse of `ff_element_embed`.
///
/// Fails with `FF_ERR_BAD_ARGUMENT` for an element that is not in the subfield. The message has its index.
#[unsafe(no_mangle)]
pub extern "C" fn ff_element_restrict(
    ctx: *const ff_ctx,
    subfield: *const ff_ctx,
    elements: *const u64,
    element_words: usize,
    out: *mut u64,
    words: usize,
) -> ff_status {
    guard(|| {
        write_words(
            out,
            words,
            &get(ctx, "ctx")?
                .restrict(get(subfield, "subfield")?.field(), array(elements, element_words, "elements")?)?,
        )
    })
}

/// Makes a polynomial over a subfield into one over the field of `ctx`, by `ff_element_embed`.
#[unsafe(no_mangle)]
pub extern "C" fn ff_poly_lift(ctx: *const ff_ctx, f: *const ff_poly, out: *mut *mut ff_poly) -> ff_status {
    create(out, || get(ctx, "ctx")?.lift(get(f, "f")?))
}

/// Makes the minimal polynomial of an element over a subfield, which `ff_element_embed` places in its field.
#[unsafe(no_mangle)]
pub extern "C" fn ff_minimal_polynomial_over(
    ctx: *const ff_ctx,
    subfield: *const ff_ctx,
    element: *const u64,
    element_words: usize,
    out: *mut *mut ff_poly,
) -> ff_status {
    create(out, || {
        get(ctx, "ctx")?.minimal_polynomial_over(
            get(subfield, "subfield")?.field(),
            array(element, element_words, "element")?,
        )
    })
}
