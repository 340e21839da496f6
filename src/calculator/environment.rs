//! What the evaluations of one calculator share, and the way to cancel them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Options;
use crate::eval::Progress;
use crate::runtime::{ConstantStore, Interrupts};

pub(super) type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// What evaluations share.
#[derive(Clone)]
pub(super) struct Environment {
    pub(super) options: Options,
    pub(super) constants: Arc<ConstantStore>,
    pub(super) canceller: Canceller,
    /// The canceller, with no deadline.
    pub(super) interrupts: Interrupts,
    pub(super) observer: Option<Observer>,
}

impl Default for Environment {
    fn default() -> Self {
        let canceller = Canceller::default();
        let interrupts = Interrupts { cancelled: Some(canceller.0.clone()), deadline: None };
        Self { options: Options::default(), constants: Arc::default(), canceller, interrupts, observer: None }
    }
}

impl std::fmt::Debug for Environment {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Environment").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Stops an evaluation from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Canceller(pub(super) Arc<AtomicBool>);

impl Canceller {
    /// Makes the running evaluation fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled), or the next one if
    /// none is running. A request is spent on the first that it stops, so other threads that share a function may run on.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Takes back a request that has stopped nothing yet.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
