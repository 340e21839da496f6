//! The ball of one double, which is enough for most results of 24 bits. It borrows the functions of the ball of two.

use super::ball::DoubleBall;
use super::pair::{INFLATION, NARROW, Pair, SAFE, UNDERFLOW, pick, power_of_two};
use super::pair_ball::PairBall;

/// The real numbers within `radius` of `mid`.
#[derive(Clone, Copy, Debug)]
pub struct SingleBall {
    mid: f64,
    radius: f64,
}

/// u.
const ROUNDING: f64 = power_of_two(-53);

impl DoubleBall<2> for SingleBall {
    #[inline(always)]
    fn to_array(self) -> [f64; 2] {
        [self.mid, self.radius]
    }

    #[inline(always)]
    fn from_array([mid, radius]: [f64; 2]) -> Self {
        Self { mid, radius }
    }

    #[inline(always)]
    fn to_pair(self) -> PairBall {
        PairBall { high: self.mid, low: 0.0, radius: self.radius }
    }

    #[inline(always)]
    fn from_pair(ball: PairBall) -> Self {
        Self { mid: ball.high, radius: (ball.radius + ball.low.abs()) * INFLATION }
    }

    /// The rounding error is found exactly.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = Pair::sum(self.mid, other.mid);
        Self { mid: sum.high, radius: (self.radius + other.radius + sum.low.abs()) * INFLATION }
    }

    /// The rounding error is found exactly, unless it underflows. The radii add |a|β + (|b| + β)α.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = Pair::product(self.mid, other.mid);
        let spread = self.mid.abs().mul_add(other.radius, (other.mid.abs() + other.radius) * self.radius);
        let has_no_underflow = (self.radius + other.radius == 0.0) & (product.high.abs() >= SAFE);
        let underflow = pick(has_no_underflow, 0.0, UNDERFLOW);
        Self { mid: product.high, radius: (spread + product.low.abs()).mul_add(INFLATION, underflow) }
    }

    /// For a narrow divisor the radii add about (α + |q|β)/|b|. An underflow in that numerator is divided by |b| too.
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let (mid, divisor) = (self.mid / other.mid, other.mid.abs());
        let spread = mid.abs().mul_add(other.radius, self.radius + UNDERFLOW) / divisor;
        let radius = mid.abs().mul_add(ROUNDING, spread).mul_add(INFLATION, UNDERFLOW);
        let is_proved = (other.radius <= NARROW * divisor) & (divisor < f64::INFINITY);
        Self { mid, radius: pick(is_proved, radius, f64::INFINITY) }
    }

    /// The slope is about 1/2√x on a narrow ball.
    #[inline(always)]
    fn sqrt(self) -> Self {
        let mid = self.mid.sqrt();
        let radius = mid.mul_add(ROUNDING, 0.5 * self.radius / mid) * INFLATION;
        let is_proved = (self.radius <= NARROW * self.mid) & (self.mid >= SAFE);
        Self { mid, radius: pick(is_proved, radius, f64::INFINITY) }
    }
}
