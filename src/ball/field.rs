//! What real and complex balls share, so that an algorithm for both is written once.

use super::{Bits, Mag, Newton, Real};

/// Ball arithmetic. Each result contains the true value for every point of the arguments.
pub trait Field: Clone + From<Real> + std::ops::Neg<Output = Self> {
    /// Whether the numbers are real.
    const IS_REAL: bool;
    /// The real numbers in one.
    const PARTS: u64 = if Self::IS_REAL { 1 } else { 2 };

    /// self + other.
    fn add(&self, other: &Self, p: Bits) -> Self;
    /// self − other.
    fn sub(&self, other: &Self, p: Bits) -> Self;
    /// self·other.
    fn mul(&self, other: &Self, p: Bits) -> Self;
    /// self².
    fn square(&self, p: Bits) -> Self;
    /// self/other by a form of Newton's method. It is unknown if `other` may be zero.
    fn div_by(&self, other: &Self, p: Bits, newton: Newton) -> Self;
    /// The principal root by such a form. For a real ball, that of its points that are not negative.
    fn sqrt_by(&self, p: Bits, newton: Newton) -> Self;
    /// self + term.
    fn add_real(&self, term: &Real, p: Bits) -> Self;
    /// self·factor.
    fn mul_real(&self, factor: &Real, p: Bits) -> Self;
    /// self/divisor.
    fn div_real(&self, divisor: &Real, p: Bits) -> Self;
    /// self·2^exponent.
    fn scaled(self, exponent: i64) -> Self;
    /// The same ball with a midpoint of about `p` bits.
    fn rounded(&self, p: Bits) -> Self;
    /// With every number within `error` of this ball.
    fn widened(self, error: Mag) -> Self;
    /// The centre alone.
    fn midpoint(&self) -> Self;
    /// Shrinks the ball to its centre, and returns a bound on how far from that its points were.
    fn take_error(&mut self) -> Mag;
    /// The bits that the longest part of the centre takes up.
    fn length(&self) -> Bits;
    /// At least the distance of any point from the centre.
    fn error(&self) -> Mag;
    /// At least the absolute value of any point.
    fn upper(&self) -> Mag;
    /// At most the absolute value of any point.
    fn lower(&self) -> Mag;

    /// The ball itself, if the numbers are real.
    #[inline]
    fn real(&self) -> Option<&Real> {
        None
    }

    /// An integer.
    #[inline]
    fn int(value: i64) -> Self {
        Real::from(value).into()
    }

    /// Whether the ball has a bound.
    #[inline]
    fn is_finite(&self) -> bool {
        self.error().is_finite()
    }

    /// False only if zero is surely outside.
    #[inline]
    fn may_be_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// About how many leading bits are right. It is negative if the ball may hold zero.
    fn accuracy(&self) -> i64 {
        if self.error().is_zero() { Bits::EXACT.signed() } else { self.lower().top() - self.error().top() }
    }

    /// self + n.
    #[inline]
    fn add_int(&self, n: i64, p: Bits) -> Self {
        self.add_real(&n.into(), p)
    }

    /// self/other, in the fastest way.
    #[inline]
    fn div(&self, other: &Self, p: Bits) -> Self {
        self.div_by(other, p, Newton::Fastest)
    }

    /// The principal root, in the fastest way.
    #[inline]
    fn sqrt(&self, p: Bits) -> Self {
        self.sqrt_by(p, Newton::Fastest)
    }

    /// 1/self.
    fn recip(&self, p: Bits) -> Self {
        Self::int(1).div(self, p)
    }

    /// selfⁿ by repeated squaring. Each step doubles the relative error, hence the guard bits.
    fn pow(&self, n: u64, p: Bits) -> Self {
        let Some(top) = n.checked_ilog2() else { return Self::int(1) };
        let p = p + u64::from(top + 2);
        (0..top).rev().fold(self.clone(), |power, bit| match n >> bit & 1 {
            0 => power.square(p),
            _ => power.square(p).mul(self, p),
        })
    }
}
