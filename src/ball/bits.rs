//! A working precision.

use std::ops::{Add, Div};

use crate::kernel::Kernel;
use crate::tuning::Tuned;

/// A number of significant bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits(pub u64);

impl Bits {
    /// Enough for a bound or a first guess.
    pub const ROUGH: Self = Self(40);
    /// No rounding at all. The caller answers for the size of the result.
    pub const EXACT: Self = Self(1 << 56);

    /// A threshold, for the kernel in use.
    #[inline]
    pub fn tuned(threshold: &Tuned) -> Self {
        Self(Kernel::current().tuned(threshold))
    }

    /// The count, for sums with exponents.
    #[inline]
    pub fn signed(self) -> i64 {
        self.0 as i64
    }

    /// ⌈log₂⌉ of the count: the steps of an iteration of second order.
    #[inline]
    pub fn log2(self) -> u64 {
        u64::from((self.0.max(2) - 1).ilog2() + 1)
    }

    /// `change` bits more or fewer, and never fewer than [`Self::ROUGH`].
    #[inline]
    pub fn adjusted(self, change: i64) -> Self {
        Self(self.signed().saturating_add(change).clamp(Self::ROUGH.signed(), Self::EXACT.signed()) as u64)
    }
}

impl Add<u64> for Bits {
    type Output = Self;

    #[inline]
    fn add(self, guard: u64) -> Self {
        Self(self.0.saturating_add(guard).min(Self::EXACT.0))
    }
}

impl Div<u64> for Bits {
    type Output = Self;

    #[inline]
    fn div(self, parts: u64) -> Self {
        Self(self.0.div_ceil(parts))
    }
}
