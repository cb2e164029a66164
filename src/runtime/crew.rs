//! The helper threads of one call, and the parallel loop that they run.
//!
//! Loops can be as short as a few microseconds, so an idle helper spins for a while before it sleeps.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::job::Job;
use super::thread::Thread;
use super::{Error, ErrorKind, Result, TryPush, try_box};

const SPINS: usize = 1 << 15;
const SPINS_PER_YIELD: usize = 1 << 9;
/// How often the calling thread polls for cancellation while it waits.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

impl Error {
    /// What a caught panic becomes, on a helper thread or at the C boundary.
    #[cold]
    pub(crate) fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Self::new(ErrorKind::Internal, format!("internal error: {}", text.unwrap_or("a panic")))
    }
}

/// One parallel loop.
struct Round<'a> {
    task: &'a (dyn Fn(usize) -> Result<()> + Sync),
    count: usize,
    next: AtomicUsize,
    failure: Mutex<Option<Error>>,
}

impl Round<'_> {
    fn fail(&self, error: Error) {
        self.next.store(self.count, SeqCst);
        lock(&self.failure).get_or_insert(error);
    }

    /// Takes indices until none is left.
    fn work(&self) {
        loop {
            let index = self.next.fetch_add(1, SeqCst);
            if index >= self.count {
                return;
            }
            if let Err(error) = (self.task)(index) {
                self.fail(error);
            }
        }
    }
}

struct Board {
    /// The loop that helpers may join, or null.
    round: *const Round<'static>,
    sleepers: usize,
    dismissed: bool,
}

struct Shared {
    job: *const Job,
    board: Mutex<Board>,
    /// Counts the changes to the board.
    changes: AtomicUsize,
    changed: Condvar,
    /// Helpers inside a round.
    busy: AtomicUsize,
    idle: Condvar,
}

// SAFETY: the job is `Sync` and outlives the helpers; a round is `Sync`, and `Close` keeps it
// alive while any helper is counted as busy.
unsafe impl Sync for Shared {}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits briefly for `ready`, and returns it.
fn spin_until(ready: impl Fn() -> bool) -> bool {
    (1..=SPINS).any(|spin| {
        if spin % SPINS_PER_YIELD == 0 {
            std::thread::yield_now()
        } else {
            std::hint::spin_loop()
        }
        ready()
    })
}

impl Shared {
    fn post(&self, change: impl FnOnce(&mut Board)) {
        let mut board = lock(&self.board);
        change(&mut board);
        let wake = board.sleepers > 0;
        self.changes.fetch_add(1, SeqCst);
        drop(board);
        if wake {
            self.changed.notify_all();
        }
    }

    /// A helper's life.
    fn help(&self) {
        // SAFETY: see `Crew::start`.
        unsafe { &*self.job }.assist(|| {
            let mut seen = 0;
            while let Some(round) = self.join_next_round(&mut seen) {
                // SAFETY: this helper is counted as busy, so the round is alive.
                let round = unsafe { &*round };
                if let Err(payload) = catch_unwind(AssertUnwindSafe(|| round.work())) {
                    round.fail(Error::from_panic(payload));
                }
                self.busy.fetch_sub(1, SeqCst);
                if lock(&self.board).sleepers > 0 {
                    self.idle.notify_one();
                }
            }
        });
    }

    fn join_next_round(&self, seen: &mut usize) -> Option<*const Round<'static>> {
        loop {
            spin_until(|| self.changes.load(SeqCst) != *seen);
            let mut board = lock(&self.board);
            while self.changes.load(SeqCst) == *seen {
                board.sleepers += 1;
                board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
                board.sleepers -= 1;
            }
            *seen = self.changes.load(SeqCst);
            if board.dismissed {
                return None;
            }
            if !board.round.is_null() {
                self.busy.fetch_add(1, SeqCst);
                return Some(board.round);
            }
        }
    }

    /// Closes the round to helpers and waits for those inside, calling `meanwhile` now and then.
    fn finish_round(&self, meanwhile: impl Fn()) {
        lock(&self.board).round = std::ptr::null();
        let idle = || self.busy.load(SeqCst) == 0;
        if spin_until(idle) {
            return;
        }
        while !idle() {
            meanwhile();
            let mut board = lock(&self.board);
            if !idle() {
                board.sleepers += 1;
                board =
                    self.idle.wait_timeout(board, POLL_INTERVAL).unwrap_or_else(PoisonError::into_inner).0;
                board.sleepers -= 1;
            }
        }
    }
}

/// Ends a round even if the calling thread unwinds.
struct Close<'a>(&'a Shared, &'a Round<'a>);

impl Drop for Close<'_> {
    fn drop(&mut self) {
        self.1.next.store(self.1.count, SeqCst);
        self.0.finish_round(|| ());
    }
}

/// Helper threads, joined on drop. A crew that could start none still works, on one thread.
pub struct Crew {
    helpers: Vec<Thread>,
    /// A `Vec` of at most one, since moving a `Box` would assert that nothing else points into it.
    shared: Vec<Shared>,
}

impl Crew {
    /// # Safety
    /// The job outlives the crew.
    pub unsafe fn start(job: &Job, helpers: usize) -> Self {
        let mut crew = Self { helpers: Vec::new(), shared: Vec::new() };
        let shared = Shared {
            job,
            board: Mutex::new(Board { round: std::ptr::null(), sleepers: 0, dismissed: false }),
            changes: AtomicUsize::new(0),
            changed: Condvar::new(),
            busy: AtomicUsize::new(0),
            idle: Condvar::new(),
        };
        if crew.shared.try_push(shared).is_ok() && crew.helpers.try_reserve_exact(helpers).is_ok() {
            // SAFETY: `drop` joins the helpers before it frees what they share.
            let shared: &'static Shared = unsafe { &*crew.shared.as_ptr() };
            let start = |_| Thread::spawn(try_box(move || shared.help()).ok()?);
            crew.helpers.extend((0..helpers).map_while(start));
        }
        crew
    }

    /// Runs `task` for each index below `count`, and `poll` while waiting for the helpers.
    pub fn run(
        &self,
        count: usize,
        task: &(dyn Fn(usize) -> Result<()> + Sync),
        poll: impl Fn() -> Result<()>,
    ) -> Result<()> {
        let Some(shared) = self.shared.first() else { return (0..count).try_for_each(task) };
        let round = Round { task, count, next: AtomicUsize::new(0), failure: Mutex::new(None) };
        let close = Close(shared, &round);
        shared.post(|board| board.round = (&raw const round).cast());
        round.work();
        shared.finish_round(|| poll().unwrap_or_else(|error| round.fail(error)));
        std::mem::forget(close);
        lock(&round.failure).take().map_or(Ok(()), Err)
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        if let Some(shared) = self.shared.first() {
            shared.post(|board| board.dismissed = true);
        }
        self.helpers.drain(..).for_each(Thread::join);
    }
}
