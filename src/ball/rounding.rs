//! The ways to round.

use crate::kernel::Limb;

/// Which way a result is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest, and a tie to an even last digit.
    #[default]
    Nearest,
    /// Toward zero.
    Zero,
    /// Away from zero.
    Away,
    /// Toward plus infinity.
    Up,
    /// Toward minus infinity.
    Down,
}

/// A rounding, as it acts on the size of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the nearest.
    Nearest,
    /// Toward zero.
    Inward,
    /// Away from zero.
    Outward,
}

impl Rounding {
    /// How it acts on a number of this sign.
    #[inline]
    pub(crate) fn direction(self, negative: bool) -> Direction {
        match (self, negative) {
            (Self::Nearest, _) => Direction::Nearest,
            (Self::Zero, _) | (Self::Up, true) | (Self::Down, false) => Direction::Inward,
            _ => Direction::Outward,
        }
    }
}

impl Direction {
    /// Whether the last digit of a number is to be raised, if that is sure. What follows the digit is within `reach` of
    /// `tail`, where 2⁶⁴ stands for a whole unit of it.
    #[inline]
    pub fn goes_outward(self, tail: Limb, reach: Limb) -> Option<bool> {
        const HALF: Limb = 1 << 63;
        match self {
            Self::Nearest => (tail.abs_diff(HALF) > reach).then_some(tail > HALF),
            _ => (tail.min(!tail) > reach).then_some(self == Self::Outward),
        }
    }
}
