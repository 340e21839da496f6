//! The numbers that a result may be rounded to.

use crate::ball::{Bits, Field, Mag, Real, Rounding};
use crate::exact::{Rational, integer};
use crate::kernel::radix;

/// A result is aimed this many bits below its last digit, so that one in thousands needs another pass.
const MARGIN: u64 = 14;

/// How many digits a result has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// From the first that is not zero. At least 1.
    Significant(u64),
    /// After the point.
    Places(u64),
}

/// The numbers of one size in one base, and the way to one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    /// From 2 to 36.
    pub base: u8,
    /// How many digits.
    pub size: Size,
    /// Which way.
    pub rounding: Rounding,
}

/// ±`digits`·base^`last`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Digits {
    /// Whether it is below zero.
    pub negative: bool,
    /// With no leading zero, so none at all for zero.
    pub digits: Vec<u8>,
    /// The exponent of the last digit.
    pub last: i64,
}

impl Grid {
    pub(super) fn digit_bits(self) -> f64 {
        if self.base == 10 { std::f64::consts::LOG2_10 } else { f64::from(self.base).log2() }
    }

    /// At least the bits that its digits hold.
    #[inline]
    pub fn bits(self) -> Bits {
        let (Size::Significant(count) | Size::Places(count)) = self.size;
        let bits = count as f64 * self.digit_bits();
        // This is its ceiling, without a call of the C library.
        Bits(0) + bits as u64 + u64::from((bits as u64 as f64) < bits)
    }

    /// The bits of a first try.
    pub fn target(self) -> Bits {
        self.bits() + MARGIN
    }

    /// No more than the distance between its numbers near `x`, if that is known.
    pub(super) fn spacing(self, x: &Real) -> Option<Mag> {
        let unit = match self.size {
            Size::Significant(_) => Some(x.lower()).filter(|size| !size.is_zero())?,
            Size::Places(_) => Mag::ONE,
        };
        Some(unit.scaled(-self.bits().signed()))
    }

    /// A radius at which `x` most likely rounds, if its size is known well enough to say.
    pub fn tolerance(self, x: &Real) -> Option<Mag> {
        let is_known = x.is_finite() && (x.accuracy() > 1 || x.upper() < Mag::ONE);
        Some(self.spacing(x).filter(|_| is_known)?.scaled(-(MARGIN as i64)))
    }

    /// The next number, away from zero.
    pub(super) fn next(self, mut x: Digits) -> Digits {
        if radix::increment(&mut x.digits, self.base) {
            x.digits.insert(0, 1);
            if matches!(self.size, Size::Significant(_)) {
                x.digits.pop();
                x.last += 1;
            }
        }
        x
    }
}

/// How some digits stand to the value that they were rounded from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exactness {
    /// They are known to be that value.
    Exact,
    /// They are not, or it is not known.
    Inexact,
}

impl Exactness {
    /// Exact if `is_exact`.
    pub fn exact_if(is_exact: bool) -> Self {
        if is_exact { Self::Exact } else { Self::Inexact }
    }
}

impl Digits {
    /// The same number without trailing zeros.
    pub fn trimmed(mut self) -> Self {
        let kept = self.digits.iter().rposition(|&digit| digit != 0).map_or(0, |place| place + 1);
        self.last = if kept == 0 { 0 } else { self.last + (self.digits.len() - kept) as i64 };
        self.digits.truncate(kept);
        self
    }

    /// The digits as a signed integer.
    pub fn mantissa(&self, base: u8) -> Rational {
        let size = integer::from_digits(&self.digits, base);
        if self.negative { -size } else { size }.into()
    }
}
