//! Another Rust static library in the same program, with a panic hook of its own.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static HEARD: AtomicU32 = AtomicU32::new(0);

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_start() {
    std::panic::set_hook(Box::new(|_| _ = HEARD.fetch_add(1, Relaxed)));
}

/// Panics, recovers, and returns how many panics the hook has heard of.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_panic() -> u32 {
    assert!(std::panic::catch_unwind(|| panic!("the neighbour's own")).is_err());
    HEARD.load(Relaxed)
}
