//! Many polynomials in one call.

use std::ptr::null_mut;

use super::boundary::{OutArray, array, fail_with, guard};
use super::handle::{ff_ctx, ff_factors, ff_poly, ff_roots, get, into_handle};
use super::status::{FF_OK, ff_status, status_of};
use crate::{Context, Polynomial, Result};

/// The caller's polynomials. A bad handle fails only its own item.
struct Handles<'a>(&'a [*const ff_poly]);

// SAFETY: the handles are only read, and threads may share a polynomial.
unsafe impl Sync for Handles<'_> {}

impl Handles<'_> {
    fn get(&self, index: usize) -> Result<&Polynomial> {
        get(self.0[index], "polys[i]")
    }
}

/// The arguments that the batch calls share.
struct Batch<T> {
    ctx: *const ff_ctx,
    polys: *const *const ff_poly,
    count: usize,
    out: *mut T,
    statuses: *mut ff_status,
}

impl<T: Copy> Batch<T> {
    /// Solves each item, and stores what `finish` makes of the answer, or `failed`.
    fn run<A: Send>(
        self,
        failed: T,
        solve: impl Fn(&Context, &Polynomial) -> Result<A> + Sync,
        finish: impl Fn(A) -> Result<T>,
    ) -> ff_status {
        let (mut statuses_to_fail, mut first_failure) = (None, None);
        let status = guard(|| {
            let (out, statuses) = (
                OutArray::new(self.out, self.count, "out"),
                OutArray::new(self.statuses, self.count, "statuses"),
            );
            out.iter().try_for_each(|out| out.fill(0, [], failed))?;
            let statuses = statuses_to_fail.insert(statuses?);
            let (out, ctx) = (out?, get(self.ctx, "ctx")?);
            let polys = Handles(array(self.polys, self.count, "polys")?);
            let answers = ctx.batch(self.count, |index| solve(ctx, polys.get(index)?))?;
            for (index, answer) in answers.into_iter().enumerate() {
                let outcome = answer.and_then(&finish).map(|value| out.set(index, value));
                statuses
                    .set(index, outcome.as_ref().map_or_else(|error| status_of(error.kind()), |()| FF_OK));
                first_failure = first_failure.take().or(outcome.err().map(|error| (index, error)));
            }
            statuses_to_fail = None;
            Ok(())
        });
        if let Some(statuses) = statuses_to_fail {
            (0..self.count).for_each(|index| statuses.set(index, status));
        }
        match first_failure.filter(|_| status == FF_OK) {
            Some((index, error)) => fail_with(error.kind(), format_args!("polynomial {index}: {error}")),
            None => status,
        }
    }
}

/// Factors `count` polynomials, across the context's threads. Item i gets `statuses[i]`, and
/// `out[i]` is its new handle or NULL. Free those handles whatever the call returns.
///
/// Returns `FF_OK` if every item succeeded, and otherwise the first failure's status. The time and
/// memory limits apply to the batch as a whole, and cancellation fails every item.
#[unsafe(no_mangle)]
pub extern "C" fn ff_factor_batch(
    ctx: *const ff_ctx,
    polys: *const *const ff_poly,
    count: usize,
    out: *mut *mut ff_factors,
    statuses: *mut ff_status,
) -> ff_status {
    Batch { ctx, polys, count, out, statuses }.run(null_mut(), Context::factor, into_handle)
}

/// Tests `count` polynomials, as `ff_factor_batch` factors them. A failed item gets false.
#[unsafe(no_mangle)]
pub extern "C" fn ff_is_irreducible_batch(
    ctx: *const ff_ctx,
    polys: *const *const ff_poly,
    count: usize,
    out: *mut bool,
    statuses: *mut ff_status,
) -> ff_status {
    Batch { ctx, polys, count, out, statuses }.run(false, Context::is_irreducible, Ok)
}

/// Finds the roots of `count` polynomials, as `ff_factor_batch` factors them.
#[unsafe(no_mangle)]
pub extern "C" fn ff_find_roots_batch(
    ctx: *const ff_ctx,
    polys: *const *const ff_poly,
    count: usize,
    out: *mut *mut ff_roots,
    statuses: *mut ff_status,
) -> ff_status {
    Batch { ctx, polys, count, out, statuses }.run(null_mut(), Context::find_roots, into_handle)
}
