//! Background jobs. Each one runs on a thread of its own.
//!
//! [`progress`] lets a job report how far it has come, and [`guard`] contains a panic.

pub mod guard;
pub mod progress;

use std::time::Duration;
use std::{panic, thread};

/// A job that [`spawn`] started. Dropping the handle lets the job run on unobserved.
pub struct JobHandle<T>(thread::JoinHandle<T>);

/// Starts `work` in the background.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JobHandle<T> {
    JobHandle(thread::spawn(work))
}

impl<T> JobHandle<T> {
    /// Waits for the job's result. If the job panicked, the panic continues in the caller.
    pub fn join(self) -> T {
        self.0.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    }

    /// Waits for the job's result, and returns `None` if the job panicked.
    pub fn try_join(self) -> Option<T> {
        self.0.join().ok()
    }
}

/// Runs `background` on another thread while `foreground` runs on this one, and waits for both.
///
/// Both may borrow from the caller. A panic in either continues in the caller once the other has finished.
pub fn side_by_side<B: Send, F>(background: impl FnOnce() -> B + Send, foreground: impl FnOnce() -> F) -> (B, F) {
    thread::scope(|scope| {
        let job = scope.spawn(background);
        let result = foreground();
        (job.join().unwrap_or_else(|payload| panic::resume_unwind(payload)), result)
    })
}

/// Blocks this thread for `duration`.
pub fn sleep(duration: Duration) {
    thread::sleep(duration);
}

/// Blocks this thread until `future` is ready.
#[cfg(feature = "viewer")]
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    pollster::block_on(future)
}
