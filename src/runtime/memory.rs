//! How much memory work may take.

use super::{Outcome, Stop, system};
use crate::ball::Bits;

/// Below this many bytes, the system is not asked what it has.
const SURELY_AVAILABLE: u64 = 1 << 20;
/// What a process takes before any work, and the tables that all work shares.
const BASE_BYTES: u64 = 6 << 20;

/// The bytes that products of numbers of so many `bits` take for a complex transform, beyond what one modulo primes takes.
/// The longest products do not use one.
pub fn transform_bytes(bits: Bits) -> u64 {
    const NUMBERS: u64 = 34;
    const MOST: u64 = 64 << 20;
    (bits.0 / 8).saturating_mul(NUMBERS).min(MOST)
}

/// The most bytes for the work.
#[derive(Clone, Copy, Debug, Default)]
pub struct MemoryLimit {
    /// What the user allows, in place of what the system does.
    pub given: Option<u64>,
}

impl MemoryLimit {
    /// The limit, if any is known.
    pub fn bytes(self) -> Option<u64> {
        self.given.or_else(|| system::memory().for_work)
    }

    /// Refuses work that takes `bytes`. Small work is not charged for all of the process, so that it runs under any limit
    /// that it fits itself.
    #[inline]
    pub fn admit(self, bytes: u64) -> Outcome<()> {
        if self.given.is_none() && bytes <= SURELY_AVAILABLE {
            return Ok(());
        }
        let needed = bytes.saturating_add(bytes.saturating_mul(4).min(BASE_BYTES));
        match self.bytes() {
            Some(limit) if needed > limit => Err(Stop::NeedsMemory { needed, limit }),
            _ => Ok(()),
        }
    }

    /// How many times the memory of one thread this many take. Only the longest products keep much for each.
    pub fn growth(threads: usize) -> u64 {
        1 + u64::from(threads.max(1).ilog2())
    }

    /// The most threads, up to `wanted`, that leave room for work that takes `bytes` on one.
    pub fn threads(self, wanted: usize, bytes: u64) -> usize {
        /// The addresses that a thread sets aside for its stack and, with glibc, its heap.
        const THREAD_ADDRESSES: u64 = 136 << 20;
        let fits = |&threads: &usize| {
            let bytes = bytes.saturating_mul(Self::growth(threads));
            let addresses = bytes.saturating_add(THREAD_ADDRESSES * threads as u64);
            self.admit(bytes).is_ok() && system::memory().addresses.is_none_or(|most| addresses <= most)
        };
        (2..=wanted).rev().find(fits).unwrap_or(1)
    }
}
