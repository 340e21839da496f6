//! The store of constants, each kept at the highest precision yet.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::ball::{Bits, Real};

/// A constant's name, its number among those of that name, and the algorithms that made it, so that one path never
/// leans on the other.
pub(super) type Key = (&'static str, u64, bool);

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
    /// About the bytes of all entries.
    bytes: AtomicU64,
    /// How often each table that is not there has been wanted, or for a numbered one, to how many bits.
    wishes: Mutex<BTreeMap<Key, u32>>,
}

impl ConstantStore {
    #[inline]
    pub(super) fn bytes(&self) -> u64 {
        self.bytes.load(Ordering::Relaxed)
    }

    /// Keeps `entry`, unless there is a more precise one with at least `count` values.
    pub(super) fn offer(&self, key: Key, entry: Entry, count: usize) {
        let bytes = |(bits, values): &Entry| values.len() as u64 * (size_of::<Real>() as u64 + bits.0 / 8);
        let mut all = self.lock();
        if all.get(&key).is_none_or(|known| known.0 <= entry.0 || known.1.len() < count) {
            self.bytes.fetch_add(bytes(&entry), Ordering::Relaxed);
            self.bytes.fetch_sub(all.insert(key, entry).as_ref().map_or(0, bytes), Ordering::Relaxed);
        }
    }

    pub(super) fn clear(&self) {
        let mut all = self.lock();
        all.clear();
        self.bytes.store(0, Ordering::Relaxed);
    }

    pub(super) fn wishes(&self) -> MutexGuard<'_, BTreeMap<Key, u32>> {
        self.wishes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, BTreeMap<Key, Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
