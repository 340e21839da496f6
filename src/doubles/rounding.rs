//! From a ball to the one `f64` or `f32` that all of it rounds to. The result is NaN if the ball does not show one, and
//! a zero has no sign.

use super::pair::{INFLATION, pick, power_of_two};
use super::pair_ball::PairBall;
use crate::ball::Rounding;

impl PairBall {
    /// The double that all of it rounds to.
    ///
    /// To nearest: rounding never changes the order of two numbers, so it is enough that both ends give `high`. They
    /// are moved outward by more than rounding low ± radius can move them inward.
    ///
    /// Otherwise: if the radius is below |low|, the ball lies between `high` and its neighbour on the side of `low`.
    #[inline(always)]
    pub fn to_f64(self, rounding: Rounding) -> f64 {
        let Self { high, low, radius } = self;
        let is_exact = radius == 0.0;
        if rounding == Rounding::Nearest {
            let reach = radius.mul_add(INFLATION, low.abs() * power_of_two(-51));
            let ends_agree = (high + (low - reach) == high) & (high + (low + reach) == high);
            return pick(self.is_known() & (is_exact | ends_agree), high + 0.0, f64::NAN);
        }
        let is_outward = moves_outward(rounding, high);
        let is_beyond = (low < 0.0) == (high < 0.0);
        let step = if is_outward { 1 } else { u64::MAX };
        let neighbour = f64::from_bits(high.to_bits().wrapping_add(step));
        let result = pick((low != 0.0) & (is_outward == is_beyond), neighbour, high);
        pick(self.is_known() & (is_exact | (radius < low.abs())), result + 0.0, f64::NAN)
    }

    /// The `f32` that all of it rounds to, which is that of two doubles that enclose it.
    #[inline(always)]
    pub fn to_f32(self, rounding: Rounding) -> f32 {
        let distance = self.radius + self.low.abs();
        let reach = distance.mul_add(INFLATION, self.high.abs() * power_of_two(-51));
        let reach = pick(distance == 0.0, 0.0, reach);
        let lower = rounded_to_f32(self.high - reach, rounding);
        let upper = rounded_to_f32(self.high + reach, rounding);
        if self.is_known() & (lower == upper) { lower + 0.0 } else { f32::NAN }
    }
}

/// Whether a rounding that is not to nearest takes `x` away from zero.
#[inline(always)]
fn moves_outward(rounding: Rounding, x: f64) -> bool {
    let outward_if_negative = matches!(rounding, Rounding::Away | Rounding::Down);
    let outward_if_positive = matches!(rounding, Rounding::Away | Rounding::Up);
    (outward_if_negative & (x < 0.0)) | (outward_if_positive & (x > 0.0))
}

/// The nearest `f32` is right, or else its neighbour is. That holds for zero and infinity too.
#[inline(always)]
fn rounded_to_f32(x: f64, rounding: Rounding) -> f32 {
    let nearest = x as f32;
    if rounding == Rounding::Nearest {
        return nearest;
    }
    let size = f64::from(nearest).abs();
    let is_outward = moves_outward(rounding, x);
    let (grows, shrinks) = (is_outward & (size < x.abs()), !is_outward & (size > x.abs()));
    f32::from_bits(nearest.to_bits().wrapping_add(grows.into()).wrapping_sub(shrinks.into()))
}
