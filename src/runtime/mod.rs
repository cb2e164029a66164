//! What every layer needs from its surroundings: errors, memory, cancellation, threads, randomness.

mod buffer;
mod clock;
mod crew;
mod error;
mod host;
pub(crate) mod job;
#[cfg(target_os = "linux")]
mod mapping;
pub(crate) mod parallel;
mod pool;
mod random;
mod sanitizer;
mod stack;
mod thread;

pub(crate) use buffer::{Buffer, TryPush, try_box, try_collect, try_zeros};
pub use error::{Error, ErrorKind, Result};
pub(crate) use host::call_listener;
pub use job::{Progress, Stage};
pub(crate) use random::Random;
pub(crate) use stack::{with_scratch, with_stack};
