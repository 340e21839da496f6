//! The real ball.

use super::{Float, Mag};
use crate::kernel::Natural;

/// The real numbers within `radius` of `mid`.
#[derive(Clone, Debug)]
pub struct Real {
    pub(super) mid: Float,
    pub(super) radius: Mag,
}

impl Real {
    /// Exactly zero.
    pub const ZERO: Self = Self { mid: Float::ZERO, radius: Mag::ZERO };
    /// Any number, or none.
    pub const UNKNOWN: Self = Self { mid: Float::ZERO, radius: Mag::INFINITY };

    /// A ball. A midpoint too small for the exponents goes into the radius, and one too large is unknown.
    #[inline(always)]
    pub fn new(mid: Float, radius: Mag) -> Self {
        const LIMIT: i64 = Mag::LIMIT - (1 << 38);
        let mut ball = Self { mid, radius };
        if radius.top() >= LIMIT - 64 || ball.mid.exponent.abs() >= LIMIT {
            ball.leave_range(radius.top() < LIMIT - 64);
        }
        ball
    }

    #[cold]
    fn leave_range(&mut self, has_radius: bool) {
        let is_tiny = has_radius && self.mid.exponent < 0;
        *self = if is_tiny {
            Self { mid: Float::ZERO, radius: self.mid.upper() + self.radius }
        } else {
            Self::UNKNOWN
        };
    }

    /// 1.
    pub fn one() -> Self {
        Self::from(1)
    }

    /// 0 ± radius.
    pub fn around_zero(radius: Mag) -> Self {
        Self::new(Float::ZERO, radius)
    }

    /// The numbers from 0 to `bound`.
    pub fn up_to(bound: Mag) -> Self {
        Self::new(bound.scaled(-1).into(), bound.scaled(-1))
    }

    /// The centre.
    #[inline]
    pub fn mid(&self) -> &Float {
        &self.mid
    }

    /// The greatest distance from the centre.
    #[inline]
    pub fn radius(&self) -> Mag {
        self.radius
    }

    /// Whether this is a single number.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether this is exactly zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.mid.is_zero()
    }

    /// The value, if this is exactly an integer of at most 63 bits.
    pub fn to_i64(&self) -> Option<i64> {
        self.is_exact().then(|| self.mid.to_i64())?
    }

    /// The ball, negated if `negative`.
    #[inline]
    pub fn negated_if(self, negative: bool) -> Self {
        if negative { -self } else { self }
    }
}

impl From<Float> for Real {
    #[inline]
    fn from(mid: Float) -> Self {
        Self::new(mid, Mag::ZERO)
    }
}

impl From<Mag> for Real {
    /// The bound itself, if it is finite.
    fn from(bound: Mag) -> Self {
        if bound.is_finite() { Float::from(bound).into() } else { Self::UNKNOWN }
    }
}

impl From<i64> for Real {
    #[inline]
    fn from(value: i64) -> Self {
        Self { mid: value.into(), radius: Mag::ZERO }
    }
}

impl From<Natural> for Real {
    #[inline]
    fn from(value: Natural) -> Self {
        Float::new(false, value, 0).into()
    }
}

impl std::ops::Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { mid: -self.mid, radius: self.radius }
    }
}
