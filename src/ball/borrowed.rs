//! Numbers and balls whose limbs are lent by whatever holds them, so that passing one on copies nothing.

use super::{Bits, Float, Mag, Real};
use crate::kernel::{Limb, limbs};

/// ±`limbs`·2^`exponent`. The top limb is not zero, so zero has none.
#[derive(Clone, Copy, Debug)]
pub struct FloatRef<'a> {
    pub(super) negative: bool,
    pub(super) exponent: i64,
    pub(super) limbs: &'a [Limb],
}

/// The real numbers within `radius` of `mid`.
#[derive(Clone, Copy, Debug)]
pub struct RealRef<'a> {
    /// Its midpoint.
    pub mid: FloatRef<'a>,
    /// Its radius.
    pub radius: Mag,
}

/// The real numbers within `units`·2^`exponent` of ±`limbs`·2^`exponent`. The limbs may have zeros at both ends.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoint<'a> {
    /// Whether the midpoint is below zero.
    pub negative: bool,
    /// The size of the midpoint.
    pub limbs: &'a [Limb],
    /// The exponent of a unit.
    pub exponent: i64,
    /// The radius.
    pub units: u64,
}

impl FloatRef<'_> {
    /// Whether this is below zero.
    #[inline(always)]
    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// The t with 2ᵗ⁻¹ ≤ |self| < 2ᵗ, or that of [`Mag::ZERO`].
    #[inline(always)]
    pub fn top(self) -> i64 {
        if self.limbs.is_empty() {
            Mag::ZERO.top()
        } else {
            self.exponent + limbs::bit_length(self.limbs) as i64
        }
    }

    /// The exponent of the lowest bit that is set, and 0 for zero.
    #[inline]
    pub fn bottom(self) -> i64 {
        let lowest_bit = |place: usize| 64 * place as i64 + i64::from(self.limbs[place].trailing_zeros());
        self.limbs.iter().position(|&limb| limb != 0).map_or(0, |place| self.exponent + lowest_bit(place))
    }

    /// `out` = ⌊|self|·2^shift⌋ modulo B to the power of its length.
    #[inline(always)]
    pub fn fixed_into(self, out: &mut [Limb], shift: i64) {
        limbs::shift_into(out, self.limbs, self.exponent + shift);
    }

    /// A double near the value, which is the value itself if that is one.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let Some(&high) = self.limbs.last() else { return 0.0 };
        let (low, zeros) = (self.limbs.iter().nth_back(1).map_or(0, |&limb| limb), high.leading_zeros());
        let leading = (high << zeros | low >> 1 >> (63 - zeros)) >> 1;
        let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
        let top = self.top().clamp(-1900, 1900) - 63;
        let size = leading as i64 as f64 * power(top / 2) * power(top - top / 2);
        if self.negative { -size } else { size }
    }

    /// A copy.
    #[inline]
    pub fn to_float(self) -> Float {
        Float::from_limbs(self.negative, self.limbs, self.exponent)
    }
}

impl RealRef<'_> {
    /// About how many leading bits of the midpoint are right.
    #[inline]
    pub fn accuracy(self) -> i64 {
        if self.radius.is_zero() { Bits::EXACT.signed() } else { self.mid.top() - self.radius.top() }
    }

    /// A copy.
    #[inline]
    pub fn to_real(self) -> Real {
        Real::new(self.mid.to_float(), self.radius)
    }
}

impl FixedPoint<'_> {
    /// A copy.
    #[inline]
    pub fn to_real(self) -> Real {
        let Self { negative, limbs, exponent, units } = self;
        Real::new(Float::from_limbs(negative, limbs, exponent), Mag::from(units).scaled(exponent))
    }
}

impl Float {
    /// The same number, lent.
    #[inline(always)]
    pub fn borrowed(&self) -> FloatRef<'_> {
        FloatRef { negative: self.is_negative(), exponent: self.exponent, limbs: &self.mantissa }
    }
}

impl Real {
    /// The same ball, lent.
    #[inline(always)]
    pub fn borrowed(&self) -> RealRef<'_> {
        RealRef { mid: self.mid.borrowed(), radius: self.radius }
    }
}
