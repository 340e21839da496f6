//! The working space of transforms, kept from one product to the next.
//!
//! Each thread has its own for short ones. Those for long ones are shared, so that threads which take turns at long
//! products hold one between them.

use std::cell::RefCell;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::aligned::Aligned;

/// The most doubles in a thread's own space.
const OWN_DOUBLES: usize = 1 << 20;

/// The room for one product.
#[derive(Default)]
pub(super) struct Space {
    /// For the transforms.
    pub(super) doubles: Aligned,
    /// For the bytes of two numbers.
    pub(super) bytes: [Vec<u8>; 2],
    /// What the last product has left in both.
    pub(super) kept: Option<Kept>,
}

/// The operand whose complex transform is still in a [`Space`], so that a product with the same one need not repeat it.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    /// The place of the transform's length among all lengths.
    pub(super) length: usize,
    /// The bits of each digit.
    pub(super) bits: u32,
    pub(super) limbs: usize,
    /// The sum of the squares of the digits.
    pub(super) squares: f64,
}

// A thread that waits for its share of one product may start another, so it may need several spaces.
thread_local! {
    static OWN: RefCell<Vec<Space>> = const { RefCell::new(Vec::new()) };
}

/// The largest comes last.
fn shared() -> MutexGuard<'static, Vec<Space>> {
    static SHARED: Mutex<Vec<Space>> = Mutex::new(Vec::new());
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lends a space with at least so many `doubles`.
#[inline]
pub(super) fn with<R>(doubles: usize, work: impl FnOnce(&mut Space) -> R) -> R {
    let is_own = doubles <= OWN_DOUBLES;
    let mut space =
        if is_own { OWN.with_borrow_mut(Vec::pop).unwrap_or_default() } else { take_shared(doubles) };
    if space.doubles.len() < doubles {
        // The old ones go first, so that both are never held at once.
        (space.doubles, space.kept) = Default::default();
        space.doubles = Aligned::zeroed(doubles);
    }
    let result = work(&mut space);
    if is_own {
        OWN.with_borrow_mut(|spaces| spaces.push(space));
    } else {
        let mut spaces = shared();
        let place = spaces.partition_point(|other| other.doubles.len() <= space.doubles.len());
        spaces.insert(place, space);
    }
    result
}

/// The largest shared space, if it is large enough. Those that are too small give way, since this is the peak of memory.
fn take_shared(doubles: usize) -> Space {
    let mut spaces = shared();
    spaces.retain(|space| space.doubles.len() >= doubles);
    spaces.pop().unwrap_or_default()
}

/// Gives back the shared spaces that are not in use.
pub fn release_space() {
    shared().clear();
}
