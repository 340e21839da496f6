//! A real ball as an interval: its sign, its ends, and hulls.

use super::{Bits, Field, Float, Mag, Real};

/// A bound below this would be no exact number.
const SMALLEST: Mag = Mag::power_of_two((1 << 39) - Mag::LIMIT);

impl Real {
    /// Whether every point is surely above zero.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.mid.is_negative() && !self.may_be_zero()
    }

    /// Whether every point is surely below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.mid.is_negative() && !self.may_be_zero()
    }

    /// Whether surely no point is below zero.
    pub fn is_non_negative(&self) -> bool {
        !self.mid.is_negative() && self.mid.lower() >= self.radius
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.may_be_zero() {
            return Self::up_to(self.upper());
        }
        if self.mid.is_negative() { -self.clone() } else { self.clone() }
    }

    /// Two exact numbers that enclose a finite ball. They are rounded outward by no more than a small part
    /// of the radius, unless that takes more bits than both the midpoint and `p` have.
    pub fn ends(&self, p: Bits) -> [Self; 2] {
        let radius = if self.is_exact() { Mag::ZERO } else { self.radius.max(SMALLEST) };
        let useful = Bits(0).adjusted(self.mid.top() - radius.top());
        let bits = useful.min(p.max(self.mid.size())) + 64;
        let outward = |step: Float| {
            let end = self.midpoint().add(&step.clone().into(), bits);
            let error = Float::from(if end.is_exact() { Mag::ZERO } else { end.radius.max(SMALLEST) });
            end.midpoint().add(&if step.is_negative() { -error } else { error }.into(), Bits::EXACT)
        };
        [outward(-Float::from(radius)), outward(radius.into())]
    }

    /// A ball that holds the numbers between two exact ones, with its centre exactly halfway.
    pub fn between(low: &Self, high: &Self) -> Self {
        low.add(high, Bits::EXACT).widened(high.sub(low, Bits::ROUGH).upper()).scaled(-1)
    }

    /// The multiple of 2^`unit` that is nearest the centre.
    pub fn nearest_multiple(&self, unit: i64) -> Self {
        Self::from(self.midpoint().scaled(-unit).mid.nearest_integer()).scaled(unit)
    }

    /// A ball that contains both.
    pub fn hull(&self, other: &Self, p: Bits) -> Self {
        if !(self.is_finite() && other.is_finite()) {
            return Self::UNKNOWN;
        }
        let ([a, b], [c, d]) = (self.ends(p), other.ends(p));
        if [&a, &b, &c, &d].iter().any(|end| !end.is_exact()) {
            return Self::UNKNOWN;
        }
        let (low, high) = (Self::from(a.mid.min(c.mid)), Self::from(b.mid.max(d.mid)));
        high.add(&low, p).widened(high.sub(&low, Bits::ROUGH).upper()).scaled(-1)
    }

    /// A ball that contains the part of this one from −`bound` to `bound`, which must not be empty.
    pub fn within(self, bound: Mag, p: Bits) -> Self {
        // Clipping a narrow ball would gain nothing.
        if self.radius < bound.scaled(-16) || self.upper() <= bound {
            return self;
        } else if !self.is_finite() {
            return Self::around_zero(bound);
        }
        let [low, high] =
            self.ends(p).map(|end| Self::from(end.mid.clamp(-Float::from(bound), bound.into())));
        low.hull(&high, p)
    }
}
