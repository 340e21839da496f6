//! Each thread's working space, kept from one product to the next.

use std::cell::RefCell;

use super::aligned::Aligned;
use super::fft::Kept;

/// The room for one product.
#[derive(Default)]
pub(super) struct Space {
    pub(super) doubles: Doubles,
    /// For the bytes of two numbers.
    pub(super) bytes: [Vec<u8>; 2],
}

/// The room for the transforms.
#[derive(Default)]
pub(super) struct Doubles {
    values: Aligned,
    /// What the last product has left in them.
    pub(super) kept: Option<Kept>,
}

impl Doubles {
    /// Lends `len` doubles, and tells what is in them, which is then forgotten.
    pub(super) fn take(&mut self, len: usize) -> (&mut [f64], Option<Kept>) {
        if self.values.len < len {
            // The old ones go first, so that both are never held at once.
            *self = Self::default();
            self.values = Aligned::zeroed(len);
        }
        (&mut self.values.as_mut_slice()[..len], self.kept.take())
    }
}

thread_local! {
    /// A thread that waits for its share of one product may start another, so it may need several.
    #[allow(clippy::vec_box)]
    static SPACES: RefCell<Vec<Box<Space>>> = const { RefCell::new(Vec::new()) };
}

/// Lends a space.
#[inline]
pub(super) fn with<R>(work: impl FnOnce(&mut Space) -> R) -> R {
    let mut space = SPACES.with_borrow_mut(Vec::pop).unwrap_or_default();
    let result = work(&mut space);
    SPACES.with_borrow_mut(|spaces| spaces.push(space));
    result
}

/// Gives back this thread's working space and the shared tables of roots, if they are large.
pub fn release() {
    const KEPT_DOUBLES: usize = 1 << 20;
    if SPACES.with_borrow(|spaces| spaces.iter().any(|space| space.doubles.values.len > KEPT_DOUBLES)) {
        SPACES.take();
        super::ntt::forget_roots();
    }
}
