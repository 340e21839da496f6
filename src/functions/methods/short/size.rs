//! How many limbs a precision takes.

use super::fraction::{Fraction, LIMBS};
use super::tables;
use crate::ball::Bits;

/// About the bits that the errors take up.
pub(super) const GUARD: usize = 12;

/// The limbs in use, and the bits after the point that matter.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) limbs: usize,
    pub(super) bits: usize,
}

impl Size {
    /// For an absolute error of 2^−(p + `extra`).
    #[inline]
    pub(super) fn new(p: Bits, extra: i64) -> Option<Self> {
        let bits =
            usize::try_from(p.signed() + extra.max(0)).ok().filter(|&bits| bits + GUARD <= 64 * LIMBS)?;
        Some(Self { limbs: (bits + GUARD).div_ceil(64).max(2), bits: bits + 6 })
    }

    /// The limbs and the levels of tables, which are constants for a narrow [`Fraction`].
    #[inline(always)]
    pub(super) fn shape<const W: usize>(self) -> (usize, usize) {
        let n = if Fraction::<W>::IS_FIXED { W - 1 } else { self.limbs };
        (n, (2 + n / 3).min(tables::LEVELS))
    }
}
