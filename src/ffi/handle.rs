//! Opaque handles. Each starts with a tag, so that one `ff_free` serves all and a wrong kind is refused.

use std::ffi::c_void;

use super::boundary::{Out, guard};
use super::status::ff_status;
use crate::runtime::{try_box, try_collect};
use crate::{Context, Error, Factorization, Polynomial, Result, Roots};

/// A field, a seed and settings. Threads may share one, but a setter needs it to itself.
pub struct ff_ctx(());
/// An immutable polynomial.
pub struct ff_poly(());
/// An immutable factorization: a unit, and distinct monic factors with multiplicities.
pub struct ff_factors(());
/// An immutable list of distinct roots with multiplicities.
pub struct ff_roots(());

/// What a handle points to.
#[repr(C)]
pub struct Tagged<T> {
    tag: u64,
    pub value: T,
}

/// A factorization whose factors C can borrow as handles.
pub struct FactorList {
    pub unit: Polynomial,
    pub factors: Vec<(Tagged<Polynomial>, usize)>,
}

impl FactorList {
    pub fn new(factorization: Factorization) -> Result<Self> {
        let (unit, factors) = factorization.into_parts();
        let lend = |factor: crate::Factor| {
            Ok((Tagged { tag: ff_poly::TAG | BORROWED, value: factor.polynomial }, factor.multiplicity))
        };
        Ok(Self { unit, factors: try_collect(factors.into_iter().map(lend))? })
    }
}

/// Set in the tag of a handle that belongs to another.
const BORROWED: u64 = 1;

/// A kind of handle.
pub trait Handle {
    type Value;
    const TAG: u64;
    const NAME: &str;
}

macro_rules! kinds {
    ($($handle:ident: $value:ty = $tag:literal),*) => {
        $(impl Handle for $handle {
            type Value = $value;
            const TAG: u64 = u64::from_le_bytes(*$tag) << 1;
            const NAME: &str = stringify!($handle);
        })*

        fn name_of(tag: u64) -> Option<&'static str> {
            [$(($handle::TAG, $handle::NAME)),*].iter().find(|kind| kind.0 == tag & !BORROWED).map(|kind| kind.1)
        }

        /// Frees a handle that owns itself, and ignores anything else.
        fn free(handle: *mut c_void) {
            $(if tag_of(handle) == Some($handle::TAG) {
                // SAFETY: the tag shows that `into_handle` boxed this type. It is cleared first, so
                // that a stale handle is likely to be refused.
                unsafe {
                    handle.cast::<u64>().write_volatile(0);
                    return drop(Box::from_raw(handle.cast::<Tagged<$value>>()));
                }
            })*
        }
    };
}

kinds!(
    ff_ctx: Context = b"ff:contx",
    ff_poly: Polynomial = b"ff:polyn",
    ff_factors: FactorList = b"ff:facts",
    ff_roots: Roots = b"ff:roots"
);

#[inline]
fn tag_of(handle: *const c_void) -> Option<u64> {
    // SAFETY: by the conventions, a handle that is not NULL is alive, so it starts with a tag.
    (!handle.is_null() && handle.cast::<u64>().is_aligned()).then(|| unsafe { handle.cast::<u64>().read() })
}

#[inline]
fn check<H: Handle>(handle: *const H, name: &str) -> Result<*const Tagged<H::Value>> {
    let tag = tag_of(handle.cast());
    if tag.is_some_and(|tag| tag & !BORROWED == H::TAG) {
        return Ok(handle.cast());
    }
    Err(wrong_handle(handle.is_null(), tag, name, H::NAME))
}

#[cold]
fn wrong_handle(is_null: bool, tag: Option<u64>, name: &str, wanted: &str) -> Error {
    Error::bad_argument(match tag.and_then(name_of) {
        _ if is_null => format!("`{name}` is NULL"),
        Some(found) => format!("`{name}` is an {found}, not an {wanted}"),
        None => format!("`{name}` is not a live {wanted}"),
    })
}

/// What a handle stands for. `name` is the argument's.
#[inline]
pub fn get<'a, H: Handle>(handle: *const H, name: &str) -> Result<&'a H::Value> {
    // SAFETY: the tag shows the type, and by the conventions the handle lives through the call.
    check(handle, name).map(|tagged| unsafe { &(*tagged).value })
}

/// Runs a setter on a context.
pub fn configure(ctx: *mut ff_ctx, change: impl FnOnce(&mut Context) -> Result<()>) -> ff_status {
    // SAFETY: as for `get`, and by the conventions a setter has its context to itself.
    guard(|| change(unsafe { &mut (*check(ctx, "ctx")?.cast_mut()).value }))
}

/// A new handle, which C must free.
#[inline]
pub fn into_handle<H: Handle>(value: H::Value) -> Result<*mut H> {
    Ok(Box::into_raw(try_box(Tagged { tag: H::TAG, value })?).cast())
}

/// Runs `body` as [`guard`] does, and stores its result in `out` as a new handle, or NULL on failure.
/// `out` may be the variable that holds an input.
#[inline]
pub fn create<H: Handle>(out: *mut *mut H, body: impl FnOnce() -> Result<H::Value>) -> ff_status {
    guard(|| {
        let out = Out::new(out, "out")?;
        out.set(std::ptr::null_mut());
        into_handle(body()?).map(|handle| out.set(handle))
    })
}

/// Frees a handle of any kind, on any thread and in any order. NULL and borrowed handles are left alone.
#[unsafe(no_mangle)]
pub extern "C" fn ff_free(handle: *mut c_void) {
    free(handle);
}
