//! Cancelling, and the deadline.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::{Outcome, Stop};

/// The reasons to stop that come from outside.
#[derive(Clone, Debug, Default)]
pub struct Interrupts {
    /// Set by another thread or a signal handler.
    pub cancelled: Option<Arc<AtomicBool>>,
    /// Without one, the clock is never read.
    pub deadline: Option<Instant>,
}

impl Interrupts {
    /// Called between long operations.
    #[inline]
    pub fn check(&self) -> Outcome<()> {
        if self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimedOut)
        } else {
            Ok(())
        }
    }
}
