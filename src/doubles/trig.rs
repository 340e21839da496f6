//! sin and cos on a ball of two doubles. With x = a + t for a multiple a of π/512, and S and C the sine and cosine of a
//! from a table, sin x = S + C·sin t + S·(cos t − 1), where |t| < 2^(−8.3). The cosine is that a quarter turn further on.
//!
//! The errors:
//! 1. t is off by 2⁻¹⁰²·|x|, as [`Pair::reduced`] shows, and the slope is at most 1.
//! 2. t and t²/2 are kept as pairs. The terms from t³ to t⁷ come to about |t|³/6, and are found in single doubles. The
//!    coefficients, the roundings and the product of low parts that is dropped later lose under 3u·|t|³ of them.
//!    Leaving out t.low loses u·|t|³/2, and the terms from t⁸ on are under u·|t|³/8. That is under 2⁻⁵⁰·|t|³.
//! 3. The other low parts come to about 5u·(|S| + |t|), and are rounded under twelve times. The table is off by 4u² of
//!    that sum. Both make under 2⁻⁹⁹·(|S| + |t|).

use super::pair::{INFLATION, Pair, UNDERFLOW, power_of_two};
use super::pair_ball::PairBall;
use super::tables::{SINES, TURN_STEP};

/// Up to this size, the low parts of the reduction add under 2⁻²¹ to |t|.
const LARGEST: f64 = power_of_two(30);
/// The steps of the table in a quarter turn.
const QUARTER_TURN: u64 = 256;

/// S and C.
#[inline(always)]
pub(super) fn entries(x: PairBall) -> [Pair; 2] {
    let steps = x.mid().reduced(TURN_STEP).0;
    [SINES[(steps % 1024) as usize], SINES[(steps.wrapping_add(QUARTER_TURN) % 1024) as usize]]
}

/// The compiler shares the work on t between this and the sine of the same ball.
#[inline(always)]
pub(super) fn cos(x: PairBall, [sin, cos]: [Pair; 2]) -> PairBall {
    self::sin(x, [cos, Pair { high: -sin.high, low: -sin.low }])
}

#[inline(always)]
pub(super) fn sin(x: PairBall, [sin, cos]: [Pair; 2]) -> PairBall {
    let t = x.mid().reduced(TURN_STEP).1;
    let square = Pair::product(t.high, t.high);
    let cube = square.high * t.high;
    let odd_terms = square.high.mul_add(square.high.mul_add(-1.0 / 5040.0, 1.0 / 120.0), -1.0 / 6.0);
    let even_terms = square.high.mul_add(-1.0 / 720.0, 1.0 / 24.0);
    let half_square_low = square.low.mul_add(0.5, t.high * t.low);
    let cos_low = (square.high * square.high).mul_add(even_terms, -half_square_low);
    let sin_t = Pair { high: t.high, low: cube.mul_add(odd_terms, t.low) };
    let cos_t_less_one = Pair { high: -0.5 * square.high, low: cos_low };

    // S is zero or over 1.9·|t|, so each sum starts with its larger term.
    let sum = sin.plus_product(cos, sin_t).plus_product(sin, cos_t_less_one);

    let reduction = x.high.abs().mul_add(power_of_two(-102), x.radius + UNDERFLOW);
    let rounding = cube.abs().mul_add(power_of_two(-50), t.high.abs() * power_of_two(-99));
    let radius = sin.high.abs().mul_add(power_of_two(-99), reduction + rounding) * INFLATION;
    PairBall::new(Pair::ordered_sum(sum.high, sum.low), radius, x.high.abs() <= LARGEST)
}
