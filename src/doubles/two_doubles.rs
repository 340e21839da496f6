//! The ball of two doubles as a [`DoubleBall`], and the way to it from a long ball.

use super::ball::DoubleBall;
use super::pair::{INFLATION, Pair, UNDERFLOW};
use super::pair_ball::PairBall;
use crate::ball::{Bits, Field, Float, Real};

impl DoubleBall<3> for PairBall {
    #[inline(always)]
    fn to_array(self) -> [f64; 3] {
        [self.high, self.low, self.radius]
    }

    #[inline(always)]
    fn from_array([high, low, radius]: [f64; 3]) -> Self {
        Self { high, low, radius }
    }

    #[inline(always)]
    fn to_pair(self) -> Self {
        self
    }

    #[inline(always)]
    fn from_pair(ball: Self) -> Self {
        ball
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.sum(other)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.product(other)
    }

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self.quotient(other)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.square_root()
    }
}

impl From<&Real> for PairBall {
    /// Any two doubles will do for the centre, since what they leave of the ball is measured.
    fn from(x: &Real) -> Self {
        if x.upper().top() > 1000 {
            return Self::double(f64::NAN);
        }
        let less = |x: &Real, double: f64| x.sub(&Float::from(double).into(), Bits(192));
        let high = x.mid().to_f64();
        let rest = less(x, high);
        let low = rest.mid().to_f64();
        let left = less(&rest, low).upper();
        let radius = if left.is_zero() { 0.0 } else { left.in_units(0).mul_add(INFLATION, UNDERFLOW) };
        Self::new(Pair::sum(high, low), radius, true)
    }
}
