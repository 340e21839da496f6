//! What the evaluations of one calculator share.

use std::sync::Arc;

use super::{Canceller, Options};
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
        let interrupts = canceller.interrupts();
        Self { options: Options::default(), constants: Arc::default(), canceller, interrupts, observer: None }
    }
}

impl std::fmt::Debug for Environment {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Environment").field("options", &self.options).finish_non_exhaustive()
    }
}
