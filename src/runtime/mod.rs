//! What every layer needs from its surroundings: errors, memory, cancellation, threads, randomness.

mod buffer;
mod crew;
mod error;
pub(crate) mod job;
pub(crate) mod parallel;
mod pool;
mod random;
mod thread;

pub(crate) use buffer::{Buffer, TryPush, try_box, try_collect};
pub use error::{Error, ErrorKind, Result};
pub use job::{Progress, Stage};
pub(crate) use random::Random;
