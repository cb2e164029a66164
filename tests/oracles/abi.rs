//! The part of `fffactor.h` that the oracle calls. Every handle is a plain pointer here.

use std::ffi::{CStr, c_char, c_void};

// Links the library, which nothing names otherwise.
use fffactor as _;

pub type Raw = *mut c_void;

pub const OK: i32 = 0;
pub const ZERO_POLYNOMIAL: i32 = 5;
pub const OUT_OF_MEMORY: i32 = 9;
pub const CANCELLED: i32 = 10;
pub const UNSUPPORTED: i32 = 12;

unsafe extern "C" {
    fn ff_free(handle: Raw);
    fn ff_last_error() -> *const c_char;
    pub fn ff_ctx_parse(field: *const c_char, seed: u64, out: *mut Raw) -> i32;
    pub fn ff_ctx_clone(ctx: Raw, out: *mut Raw) -> i32;
    pub fn ff_ctx_element_words(ctx: Raw) -> usize;
    pub fn ff_ctx_characteristic_words(ctx: Raw) -> usize;
    pub fn ff_ctx_characteristic(ctx: Raw, out: *mut u64, words: usize) -> i32;
    pub fn ff_ctx_degree(ctx: Raw) -> usize;
    pub fn ff_ctx_set_seed(ctx: Raw, seed: *const u64, words: usize) -> i32;
    pub fn ff_ctx_limit_backend(ctx: Raw, cap: i32) -> i32;
    pub fn ff_ctx_set_algorithm(ctx: Raw, algorithm: i32) -> i32;
    pub fn ff_ctx_set_distinct_degree_method(ctx: Raw, method: i32) -> i32;
    pub fn ff_ctx_set_irreducibility_test(ctx: Raw, test: i32) -> i32;
    pub fn ff_ctx_set_memory_limit(ctx: Raw, bytes: usize) -> i32;
    pub fn ff_ctx_set_time_limit(ctx: Raw, milliseconds: u64) -> i32;
    pub fn ff_poly_from_coeffs(ctx: Raw, coeffs: *const u64, words: usize, out: *mut Raw) -> i32;
    pub fn ff_poly_degree(f: Raw) -> i64;
    pub fn ff_poly_compare(a: Raw, b: Raw, out: *mut i32) -> i32;
    pub fn ff_poly_mul(ctx: Raw, a: Raw, b: Raw, out: *mut Raw) -> i32;
    pub fn ff_poly_evaluate(ctx: Raw, f: Raw, at: *const u64, len: usize, out: *mut u64, words: usize)
    -> i32;
    pub fn ff_factor(ctx: Raw, f: Raw, out: *mut Raw) -> i32;
    pub fn ff_factors_len(factors: Raw) -> usize;
    pub fn ff_factors_poly(factors: Raw, index: usize) -> Raw;
    pub fn ff_factors_multiplicity(factors: Raw, index: usize) -> usize;
    pub fn ff_factors_expand(ctx: Raw, factors: Raw, out: *mut Raw) -> i32;
    pub fn ff_is_irreducible(ctx: Raw, f: Raw, out: *mut bool) -> i32;
    pub fn ff_is_square_free(ctx: Raw, f: Raw, out: *mut bool) -> i32;
    pub fn ff_find_roots(ctx: Raw, f: Raw, out: *mut Raw) -> i32;
    pub fn ff_roots_len(roots: Raw) -> usize;
    pub fn ff_roots_value(roots: Raw, index: usize, out: *mut u64, words: usize) -> i32;
}

/// Owns a handle.
pub struct Handle(pub Raw);

impl Handle {
    /// Keeps what `make` writes to its `out` argument.
    pub fn new(make: impl FnOnce(*mut Raw) -> i32) -> Result<Self, i32> {
        let mut handle = Self(std::ptr::null_mut());
        let status = make(&mut handle.0);
        assert_eq!(handle.0.is_null(), status != OK);
        succeeded(status).map(|()| handle)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the handle is NULL, or it came from the library and has no other owner.
        unsafe { ff_free(self.0) }
    }
}

pub fn succeeded(status: i32) -> Result<(), i32> {
    if status == OK { Ok(()) } else { Err(status) }
}

pub fn last_error() -> String {
    // SAFETY: the message is terminated, and is copied before the next failure.
    unsafe { CStr::from_ptr(ff_last_error()) }.to_string_lossy().into_owned()
}
