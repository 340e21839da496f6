//! The store of constants, each kept at the highest precision yet.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::ball::{Bits, Real};

/// A constant's name, its number among those of that name, and the algorithms that made it, so that one path never
/// leans on the other.
type Key = (&'static str, u64, bool);

/// Values, and the precision that they were made for.
type Entry = (Bits, Arc<[Real]>);

/// A constant that many functions need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SharedConstant {
    /// π.
    Pi,
    /// log 2.
    Log2,
}

impl SharedConstant {
    /// Both.
    pub const ALL: [Self; 2] = [Self::Pi, Self::Log2];

    pub(super) fn name(self) -> &'static str {
        ["pi", "log 2"][self as usize]
    }
}

/// The constants worked out so far. One is stored only when it is finished, so stopping leaves them sound.
#[derive(Debug, Default)]
pub struct ConstantStore {
    entries: Mutex<BTreeMap<Key, Entry>>,
    /// How often each table that is not there has been wanted.
    pub(super) wishes: Mutex<BTreeMap<Key, u32>>,
}

impl ConstantStore {
    pub(super) fn lock(&self) -> MutexGuard<'_, BTreeMap<Key, Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
