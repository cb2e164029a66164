//! The constant-time calls.

use super::boundary::{Out, OutArray, array, guard};
use super::handle::{ff_root_finder, get_finder};
use super::status::ff_status;

/// The `ff_secret_` calls are for GF(2^k) with k <= 16, and fail with `FF_ERR_UNSUPPORTED` elsewhere. No
/// branch, address or division in them depends on a secret element, so bits above k are ignored, not
/// refused. Lengths are public, and leading zeros count towards the finder's degree. Each call wipes
/// its working space. An output must not overlap an input. No other call is constant-time.
///
/// This one sets bit v % 64 of word v / 64 of `mask` exactly where the element of value v is a root.
#[unsafe(no_mangle)]
pub extern "C" fn ff_secret_root_mask(
    finder: *mut ff_root_finder,
    coeffs: *const u64,
    words: usize,
    mask: *mut u64,
    mask_words: usize,
) -> ff_status {
    guard(|| {
        let (finder, coeffs) = (get_finder(finder)?, array(coeffs, words, "coeffs")?);
        finder.secret_root_mask(coeffs, OutArray::apart_from(&[coeffs], mask, mask_words, "mask")?.words())
    })
}

/// Sets word v of `values` to the value of a secret polynomial at the element of value v.
#[unsafe(no_mangle)]
pub extern "C" fn ff_secret_evaluate_all(
    finder: *mut ff_root_finder,
    coeffs: *const u64,
    words: usize,
    values: *mut u64,
    value_words: usize,
) -> ff_status {
    guard(|| {
        let (finder, coeffs) = (get_finder(finder)?, array(coeffs, words, "coeffs")?);
        finder.secret_evaluate_all(
            coeffs,
            OutArray::apart_from(&[coeffs], values, value_words, "values")?.words(),
        )
    })
}

/// For 2t secret terms, `order` gets the degree L of `ff_berlekamp_massey`'s polynomial m. If L <= t,
/// `out` gets the t + 1 coefficients of x^(t - L) m. Both are as secret as the terms.
#[unsafe(no_mangle)]
pub extern "C" fn ff_secret_berlekamp_massey(
    finder: *mut ff_root_finder,
    sequence: *const u64,
    words: usize,
    out: *mut u64,
    out_words: usize,
    order: *mut usize,
) -> ff_status {
    guard(|| {
        let (finder, sequence) = (get_finder(finder)?, array(sequence, words, "sequence")?);
        let (out, order) =
            (OutArray::apart_from(&[sequence], out, out_words, "out")?, Out::new(order, "order")?);
        finder.secret_berlekamp_massey(sequence, out.words()).map(|degree| order.set(degree))
    })
}

/// Makes a Goppa polynomial. `modulus` is the t + 1 coefficients of a public, monic and irreducible
/// polynomial, and `element` is t secret ones. `found` gets whether the element's minimal polynomial
/// modulo it has degree t. If so, `out` gets its t + 1 coefficients, and it is irreducible. If not,
/// draw another element: that tells nothing of the next.
///
/// That the modulus is irreducible is not checked.
#[unsafe(no_mangle)]
pub extern "C" fn ff_secret_minimal_polynomial(
    finder: *mut ff_root_finder,
    modulus: *const u64,
    modulus_words: usize,
    element: *const u64,
    words: usize,
    out: *mut u64,
    out_words: usize,
    found: *mut bool,
) -> ff_status {
    guard(|| {
        let (modulus, element) =
            (array(modulus, modulus_words, "modulus")?, array(element, words, "element")?);
        let (out, found) =
            (OutArray::apart_from(&[modulus, element], out, out_words, "out")?, Out::new(found, "found")?);
        get_finder(finder)?
            .secret_minimal_polynomial(modulus, element, out.words())
            .map(|answer| found.set(answer))
    })
}
