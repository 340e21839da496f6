//! Each thread's working space, kept from one product to the next.

use std::cell::RefCell;

use super::aligned::Aligned;
use super::roots;

thread_local! {
    /// A thread that waits for its share of one product may start another, so it may need several.
    static SPACES: RefCell<Vec<Aligned>> = const { RefCell::new(Vec::new()) };
}

/// Lends `len` doubles of no particular value.
pub(super) fn with(len: usize, work: impl FnOnce(&mut [f64])) {
    let kept = SPACES.with_borrow_mut(Vec::pop).filter(|space| space.len >= len);
    let mut space = kept.unwrap_or_else(|| Aligned::zeroed(len));
    work(&mut space.as_mut_slice()[..len]);
    SPACES.with_borrow_mut(|spaces| spaces.push(space));
}

/// Gives back this thread's working space and the shared tables of roots, if they are large.
pub fn release() {
    const KEPT_DOUBLES: usize = 1 << 20;
    if SPACES.with_borrow(|spaces| spaces.iter().any(|space| space.len > KEPT_DOUBLES)) {
        SPACES.take();
        roots::forget();
    }
}
