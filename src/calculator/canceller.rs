//! The way to stop evaluations.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use crate::runtime::{Interrupts, StopRequest};

thread_local! {
    /// The canceller that watches over this thread's evaluations.
    static WATCHER: RefCell<Option<Canceller>> = const { RefCell::new(None) };
}

/// Stops an evaluation from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<StopRequest>);

/// Gives the thread its earlier watcher back, after a panic too.
struct EarlierWatcher(Option<Canceller>);

impl Drop for EarlierWatcher {
    fn drop(&mut self) {
        WATCHER.set(self.0.take());
    }
}

impl Canceller {
    /// One that also cancels by itself, once the work has taken about `time` or is about to take a step that may last
    /// longer. A thread that must not block can [`watch`](Self::watch) a first try with it, and hand long work on.
    /// It serves the Python package, and may change in any release.
    #[doc(hidden)]
    pub fn impatient(time: Duration) -> Self {
        Self(Arc::new(StopRequest::impatient(time)))
    }

    /// Makes the running evaluation fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled), or the next one if
    /// none is running. A request is spent on the first that it stops, so other threads that share a function may run on.
    pub fn cancel(&self) {
        self.0.make();
    }

    /// Takes back a request that has stopped nothing yet.
    #[inline]
    pub fn reset(&self) {
        self.0.take_back();
    }

    /// Whether a request stands.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_made()
    }

    /// Runs `work`. The evaluations that it starts on this thread obey this canceller in place of their own, and a
    /// request is not spent on them. So it stops one call of a function that many threads share, and no other.
    ///
    /// ```
    /// # use mpexpr::{Canceller, ErrorKind, Evaluator};
    /// let (f, canceller) = (Evaluator::new().compile("exp(x)", &["x"])?, Canceller::default());
    /// canceller.cancel();
    /// assert_eq!(canceller.watch(|| f.eval_f64(&[0.0])).unwrap_err().kind(), ErrorKind::Cancelled);
    /// assert_eq!(f.eval_f64(&[0.0])?, 1.0);
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        let _earlier = EarlierWatcher(WATCHER.replace(Some(self.clone())));
        work()
    }

    /// The reasons to stop that this thread's watcher gives, if it has one.
    #[inline]
    pub(super) fn watching() -> Option<Interrupts> {
        WATCHER.try_with(|watcher| watcher.borrow().as_ref().map(Self::interrupts)).ok()?
    }

    #[inline]
    pub(super) fn interrupts(&self) -> Interrupts {
        Interrupts { request: Some(self.0.clone()), deadline: None }
    }
}
