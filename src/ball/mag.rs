//! Bounds on magnitudes: 32 bits and an exponent.

use std::ops::{Add, Div, Mul};

use crate::kernel::Limb;

/// Zero, infinity, or `mantissa`·2^(`top` − 32) with the mantissa's top bit set.
///
/// The operators round up. The methods that round down say so in their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mag {
    top: i64,
    mantissa: u32,
}

/// The way to round.
const UP: bool = true;
const DOWN: bool = false;

impl Mag {
    /// Exponents stay within this, so that a sum of three cannot overflow.
    pub const LIMIT: i64 = (1 << 61) + (1 << 40);
    /// The largest exponent of a result, either way. A product of two results is still within [`Self::LIMIT`].
    pub const RANGE: i64 = 1 << 60;
    /// Zero.
    pub const ZERO: Self = Self { top: -Self::LIMIT - 1, mantissa: 0 };
    /// One.
    pub const ONE: Self = Self { top: 1, mantissa: 1 << 31 };
    /// No bound.
    pub const INFINITY: Self = Self { top: Self::LIMIT + 1, mantissa: 1 << 31 };

    /// 2^exponent, for an exponent within the range.
    pub(super) const fn power_of_two(exponent: i64) -> Self {
        Self { top: exponent + 1, mantissa: 1 << 31 }
    }

    /// value·2^exponent.
    #[inline]
    fn rounded<const UP: bool>(value: u64, exponent: i64) -> Self {
        if value == 0 {
            return Self::ZERO;
        }
        let zeros = value.leading_zeros();
        let (shifted, top) = (value << zeros, exponent.saturating_add(i64::from(64 - zeros)));
        let (mantissa, carried) =
            ((shifted >> 32) as u32).overflowing_add(u32::from(UP && shifted as u32 != 0));
        let mag = Self { top: top.saturating_add(i64::from(carried)), mantissa: mantissa | 1 << 31 };
        if mag.top.unsigned_abs() <= Self::LIMIT as u64 { mag } else { Self::out_of_range(top > 0, UP) }
    }

    #[cold]
    fn out_of_range(large: bool, up: bool) -> Self {
        match (large, up) {
            (true, true) => Self::INFINITY,
            (true, false) => Self { top: Self::LIMIT, mantissa: 1 << 31 },
            (false, true) => Self { top: -Self::LIMIT, mantissa: 1 << 31 },
            (false, false) => Self::ZERO,
        }
    }

    /// 2^exponent.
    #[inline]
    pub fn pow2(exponent: i64) -> Self {
        Self::rounded::<UP>(1, exponent)
    }

    #[inline]
    fn of_limbs<const UP: bool>(limbs: &[Limb], exponent: i64) -> Self {
        match *limbs {
            [] => Self::ZERO,
            [only] => Self::rounded::<UP>(only, exponent),
            [.., low, high] => {
                let zeros = high.leading_zeros();
                // The lowest bit stands for all that is cut off.
                let leading = high << zeros | low >> 1 >> (63 - zeros) | Limb::from(UP);
                Self::rounded::<UP>(leading, exponent + 64 * (limbs.len() as i64 - 1) - i64::from(zeros))
            }
        }
    }

    /// At least `limbs`·2^exponent, where the top limb is not zero.
    #[inline]
    pub(super) fn above(limbs: &[Limb], exponent: i64) -> Self {
        Self::of_limbs::<UP>(limbs, exponent)
    }

    /// At most `limbs`·2^exponent, where the top limb is not zero.
    #[inline]
    pub(super) fn below(limbs: &[Limb], exponent: i64) -> Self {
        Self::of_limbs::<DOWN>(limbs, exponent)
    }

    /// The integer and the power of two whose product this is.
    #[inline]
    pub(super) fn parts(self) -> (u64, i64) {
        (u64::from(self.mantissa), self.top - 32)
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    /// Whether this is a bound at all.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.top <= Self::LIMIT
    }

    /// The t with 2ᵗ⁻¹ ≤ self < 2ᵗ, and just past [`Self::LIMIT`] for zero and infinity.
    #[inline]
    pub fn top(self) -> i64 {
        self.top
    }

    /// Near log₂, for estimates.
    pub fn log2(self) -> f64 {
        f64::from(self.mantissa).log2() + (self.top - 32) as f64
    }

    /// At least self/2^exponent, as a double. It is infinite where that is near the top of their range.
    #[inline]
    pub fn in_units(self, exponent: i64) -> f64 {
        match self.parts().1.saturating_sub(exponent) {
            _ if self.is_zero() => 0.0,
            shift if shift > 960 || !self.is_finite() => f64::INFINITY,
            shift => f64::from(self.mantissa) * f64::from_bits(((shift.max(-1022) + 1023) as u64) << 52),
        }
    }

    /// At least `units`·2^exponent, for a double that is not negative. NaN counts as infinite.
    #[inline]
    pub fn of_units(units: f64, exponent: i64) -> Self {
        let (mantissa, shift, _) = num_traits::Float::integer_decode(units);
        if units.is_finite() {
            Self::rounded::<UP>(mantissa, exponent + i64::from(shift))
        } else {
            Self::INFINITY
        }
    }

    /// self·2^exponent. Exact within the range, and rounded up outside it.
    #[inline]
    pub fn scaled(self, exponent: i64) -> Self {
        if !self.is_finite() {
            return self;
        }
        Self::rounded::<UP>(self.parts().0, self.parts().1.saturating_add(exponent))
    }

    /// The mantissas of `self` and a number no larger, in one unit: 2^(top − 63).
    #[inline]
    fn aligned<const UP: bool>(self, smaller: Self) -> (u64, u64) {
        let gap = (self.top - smaller.top).min(63);
        let whole = u64::from(smaller.mantissa) << 31;
        (u64::from(self.mantissa) << 31, (whole >> gap) + u64::from(UP && whole >> gap << gap != whole))
    }

    #[inline]
    fn total<const UP: bool>(self, other: Self) -> Self {
        let (larger, smaller) = if self.top < other.top { (other, self) } else { (self, other) };
        if smaller.is_zero() || !larger.is_finite() {
            return larger;
        }
        let (a, b) = larger.aligned::<UP>(smaller);
        Self::rounded::<UP>(a + b, larger.top - 63)
    }

    #[inline]
    fn product<const UP: bool>(self, other: Self) -> Self {
        let ((a, a_exponent), (b, b_exponent)) = (self.parts(), other.parts());
        if a * b != 0 && !(self.is_finite() && other.is_finite()) {
            return Self::INFINITY;
        }
        Self::rounded::<UP>(a * b, a_exponent + b_exponent)
    }

    fn square_root<const UP: bool>(self) -> Self {
        if self.is_zero() || !self.is_finite() {
            return self;
        }
        let (mantissa, exponent) = self.parts();
        let shift = 30 + (exponent & 1);
        // The integer has 32 significant bits, so it is a double, and IEEE rounds its root correctly.
        let (square, root) = (mantissa << shift, ((mantissa << shift) as f64).sqrt() as u64);
        let root = root - u64::from(root * root > square);
        Self::rounded::<UP>(root + u64::from(UP && root * root < square), (exponent - shift) / 2)
    }

    /// At most self + other.
    #[inline]
    pub fn add_down(self, other: Self) -> Self {
        self.total::<DOWN>(other)
    }

    /// At most self − other, and zero if that is negative.
    #[inline]
    pub fn sub_down(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        let (a, b) = self.aligned::<UP>(other);
        Self::rounded::<DOWN>(a - b, self.top - 63)
    }

    /// At most self·other.
    #[inline]
    pub fn mul_down(self, other: Self) -> Self {
        self.product::<DOWN>(other)
    }

    /// At most 1/self, for a bound that is not zero.
    pub fn recip_down(self) -> Self {
        let (mantissa, exponent) = self.parts();
        if self.is_finite() {
            Self::rounded::<DOWN>((1 << 63) / mantissa, -exponent - 63)
        } else {
            Self::ZERO
        }
    }

    /// At least √self.
    pub fn sqrt(self) -> Self {
        self.square_root::<UP>()
    }

    /// At most √self.
    pub fn sqrt_down(self) -> Self {
        self.square_root::<DOWN>()
    }

    /// At least selfⁿ. For a negative n, `self` is a lower bound.
    pub fn pow(self, n: i64) -> Self {
        let (base, count) = (if n < 0 { Self::ONE / self } else { self }, n.unsigned_abs());
        let step = |power: Self, bit: u32| {
            if count >> bit & 1 == 1 { power.square() * base } else { power.square() }
        };
        (0..u64::BITS - count.leading_zeros()).rev().fold(Self::ONE, step)
    }

    /// At least self².
    #[inline]
    pub fn square(self) -> Self {
        self * self
    }
}

impl From<u64> for Mag {
    /// Exact below 2³², and rounded up above.
    #[inline]
    fn from(value: u64) -> Self {
        Self::rounded::<UP>(value, 0)
    }
}

impl std::iter::Sum for Mag {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Add for Mag {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.total::<UP>(other)
    }
}

/// Zero times infinity is zero: no error stays no error, however it is amplified.
impl Mul for Mag {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.product::<UP>(other)
    }
}

/// The divisor is a lower bound, so dividing by zero gives infinity.
impl Div for Mag {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        if other.is_zero() || !self.is_finite() {
            return Self::INFINITY;
        }
        let ((a, a_exponent), (b, b_exponent)) = (self.parts(), other.parts());
        Self::rounded::<UP>((a << 32).div_ceil(b), a_exponent - b_exponent - 32)
    }
}
