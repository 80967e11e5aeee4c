//! Waiting for work that cannot be interrupted, as a call to PARI or to the checker cannot. It
//! runs on a thread of its own, which is abandoned when the time is up.

use crate::arith::unable::Unable;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The recursions of PARI need more than a thread's default.
const STACK_BYTES: usize = 32 << 20;

/// An interrupt is noticed this soon.
pub(super) const POLL: Duration = Duration::from_millis(20);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Ends every run of this process, as its time limit would.
pub(crate) fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

pub(crate) fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// When waiting ends.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    at: Option<Instant>,
    heeds_interrupt: bool,
}

impl Deadline {
    /// At the limit, if there is one, or on an interrupt.
    pub fn new(started: Instant, limit: Option<Duration>) -> Self {
        Self {
            at: limit.and_then(|limit| started.checked_add(limit)),
            heeds_interrupt: true,
        }
    }

    /// A little later, for the work that saves a result. No interrupt ends that.
    pub fn with_grace(self, grace: Duration) -> Self {
        Self {
            at: self.at.and_then(|at| at.checked_add(grace)),
            heeds_interrupt: false,
        }
    }

    fn has_passed(self) -> bool {
        self.at.is_some_and(|at| Instant::now() >= at) || (self.heeds_interrupt && is_interrupted())
    }

    /// The work's result, or [`Unable::Time`].
    pub fn wait_for<T: Send + 'static>(
        self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Unable> {
        let (sender, receiver) = mpsc::channel();
        // Nobody listens after the deadline.
        spawn(move || drop(sender.send(work())))?;
        loop {
            let left = |at: Instant| at.saturating_duration_since(Instant::now());
            match receiver.recv_timeout(self.at.map_or(POLL, left).min(POLL)) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) if self.has_passed() => return Err(Unable::Time),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    let reason = "a stage of the prover broke down; please report this curve";
                    return Err(Unable::failed(reason));
                }
            }
        }
    }
}

/// Starts a thread that nobody waits for.
pub(super) fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Unable> {
    let builder = std::thread::Builder::new().name("prover".into());
    let thread = builder.stack_size(STACK_BYTES).spawn(work);
    thread.map(drop).map_err(|_| Unable::Memory)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_never_ends_is_abandoned() {
        let (_kept, never) = mpsc::channel::<()>();
        let passed = Deadline::new(Instant::now(), Some(Duration::ZERO));
        assert_eq!(passed.wait_for(move || never.recv()), Err(Unable::Time));
        let endless = Deadline::new(Instant::now(), Some(Duration::MAX));
        assert_eq!(endless.wait_for(|| 7), Ok(7));
    }
}
