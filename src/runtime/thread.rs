//! Starting and joining a helper thread.
//!
//! On Unix this goes straight to pthreads: `std::thread` registers thread-local destructors on
//! the host's thread, which outlive `dlclose`, and aborts where memory is short.

const STACK_BYTES: usize = 1 << 20;

#[cfg(unix)]
pub struct Thread(libc::pthread_t);

#[cfg(unix)]
impl Thread {
    /// Starts a thread with every signal blocked, so that the host's handlers never run on it.
    pub fn spawn<F: FnOnce() + Send + 'static>(body: Box<F>) -> Option<Self> {
        use std::mem::MaybeUninit;

        extern "C" fn start<F: FnOnce()>(body: *mut libc::c_void) -> *mut libc::c_void {
            // SAFETY: `spawn` passes a box that it has given up.
            let body = unsafe { Box::from_raw(body.cast::<F>()) };
            body();
            std::ptr::null_mut()
        }

        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (mut blocked, mut previous) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: each object is initialised by the call that first receives it; the box is
        // reclaimed only if no thread took it.
        unsafe {
            if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                return None;
            }
            libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
            libc::sigfillset(blocked.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_SETMASK, blocked.as_ptr(), previous.as_mut_ptr());
            let body = Box::into_raw(body);
            let status =
                libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), start::<F>, body.cast());
            libc::pthread_sigmask(libc::SIG_SETMASK, previous.as_ptr(), std::ptr::null_mut());
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            if status != 0 {
                drop(Box::from_raw(body));
                return None;
            }
            Some(Self(thread.assume_init()))
        }
    }

    pub fn join(self) {
        // SAFETY: the thread is joinable, and `self` is consumed.
        unsafe { libc::pthread_join(self.0, std::ptr::null_mut()) };
    }
}

#[cfg(not(unix))]
pub struct Thread(std::thread::JoinHandle<()>);

#[cfg(not(unix))]
impl Thread {
    pub fn spawn<F: FnOnce() + Send + 'static>(body: Box<F>) -> Option<Self> {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(body).ok().map(Self)
    }

    pub fn join(self) {
        // A helper catches its own panics.
        let _ = self.0.join();
    }
}
