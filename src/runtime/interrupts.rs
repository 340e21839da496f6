//! Cancelling, and the deadline.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::{Instant, Outcome, Stop};

/// Work that takes more memory than this has steps of a millisecond and more, between which nothing can stop it.
const BRIEF_BYTES: u64 = 1 << 20;
/// One check in this many reads the clock for a [`Patience`], so that the shortest work never does.
const CHECKS_PER_READING: u32 = 8;

/// The reasons to stop that come from outside.
#[derive(Clone, Debug, Default)]
pub struct Interrupts {
    /// Made by another thread or a signal handler.
    pub(crate) request: Option<Arc<StopRequest>>,
    /// Without one, the clock is never read.
    pub(crate) deadline: Option<Instant>,
}

/// A request to stop, which may not have been made yet.
#[derive(Debug, Default)]
pub struct StopRequest {
    is_made: AtomicBool,
    patience: Option<Patience>,
}

/// How long work may go on before the request makes itself.
#[derive(Debug)]
struct Patience {
    time: Duration,
    checks: AtomicU32,
    /// It counts only once there have been enough checks for a reading.
    first_reading: Mutex<Instant>,
}

impl Patience {
    /// Threads that race may lose a count or see an old reading, which only moves the moment of the request.
    #[inline]
    fn is_spent(&self) -> bool {
        let checks = self.checks.load(Ordering::Relaxed).wrapping_add(1);
        self.checks.store(checks, Ordering::Relaxed);
        checks.is_multiple_of(CHECKS_PER_READING) && self.is_late(checks)
    }

    #[cold]
    fn is_late(&self, checks: u32) -> bool {
        let mut first_reading = self.first_reading.lock().unwrap_or_else(PoisonError::into_inner);
        if checks == CHECKS_PER_READING {
            *first_reading = Instant::now();
        }
        first_reading.elapsed() >= self.time
    }
}

impl StopRequest {
    /// One that makes itself once the work has taken about `time`, or is about to take a long step.
    pub fn impatient(time: Duration) -> Self {
        let patience =
            Patience { time, checks: AtomicU32::new(0), first_reading: Mutex::new(Instant::now()) };
        Self { is_made: AtomicBool::new(false), patience: Some(patience) }
    }

    /// Makes it.
    pub fn make(&self) {
        self.is_made.store(true, Ordering::Relaxed);
    }

    /// Takes it back. Its patience starts anew.
    #[inline]
    pub fn take_back(&self) {
        self.is_made.store(false, Ordering::Relaxed);
        if let Some(patience) = &self.patience {
            patience.checks.store(0, Ordering::Relaxed);
        }
    }

    /// Whether it has been made.
    #[inline]
    pub fn is_made(&self) -> bool {
        self.is_made.load(Ordering::Relaxed)
    }

    #[inline]
    fn is_due(&self) -> bool {
        if self.patience.as_ref().is_some_and(Patience::is_spent) {
            self.make();
        }
        self.is_made()
    }
}

impl Interrupts {
    /// Called between long operations.
    #[inline]
    pub fn check(&self) -> Outcome<()> {
        if self.request.as_deref().is_some_and(StopRequest::is_due) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimedOut)
        } else {
            Ok(())
        }
    }

    /// Whether a request to stop has been made.
    #[inline]
    pub(crate) fn is_requested(&self) -> bool {
        self.request.as_deref().is_some_and(StopRequest::is_made)
    }

    /// Called before work that takes `bytes` of memory.
    #[inline]
    pub(crate) fn check_size(&self, bytes: u64) -> Outcome<()> {
        match &self.request {
            Some(request) if bytes > BRIEF_BYTES && request.patience.is_some() => {
                request.make();
                Err(Stop::Cancelled)
            }
            _ => Ok(()),
        }
    }
}
