//! exp on a ball of two doubles: eˣ = 2ⁿ·T·eᵗ, with T = 2^(j/512) from a table and |t| < 2^(−10.5).
//!
//! The errors of eᵗ, and so the relative errors of the result:
//! 1. t is off by 2⁻¹⁰²·|x|, as [`Pair::reduced`] shows.
//! 2. t + t²/2 is kept as a pair. The terms from t³ to t⁷ come to about |t|³/6, and are found in single doubles. The
//!    coefficients, eleven roundings and the product of low parts that is dropped later lose under 3u·|t|³ of them.
//!    Leaving out t.low loses u·|t|³/2, and the terms from t⁸ on are far less. That is under 2⁻⁵⁰·|t|³.
//! 3. The other low parts come to about 2u·T, and are rounded a few times: under 8u². T is off by 4u².
//! 4. A radius r ≤ 2⁻³⁰ changes the result by under r·(1 + r) of itself.

use super::pair::{INFLATION, NARROW, Pair, UNDERFLOW, pick, power_of_two};
use super::pair_ball::PairBall;
use super::tables::{EXP_STEP, POWERS};

/// Up to this size of the argument, the result and its radius are far from the ends of the doubles' range.
const LARGEST: f64 = 600.0;
/// e^(−599) is below this.
const NEGLIGIBLE: f64 = power_of_two(-860);

/// T.
#[inline(always)]
pub(super) fn entry(x: PairBall) -> Pair {
    POWERS[(x.mid().reduced(EXP_STEP).0 % 512) as usize]
}

#[inline(always)]
pub(super) fn exp(x: PairBall, entry: Pair) -> PairBall {
    let (k, t) = x.mid().reduced(EXP_STEP);
    let scale = f64::from_bits((k / 512).wrapping_add(1023) << 52);

    let square = Pair::product(t.high, t.high);
    let cube = square.high * t.high;
    let late_terms = square.high.mul_add(1.0 / 5040.0, t.high.mul_add(1.0 / 720.0, 1.0 / 120.0));
    let terms = square.high.mul_add(late_terms, t.high.mul_add(1.0 / 24.0, 1.0 / 6.0));
    let head = Pair::ordered_sum(t.high, 0.5 * square.high);
    let lows = square.low.mul_add(0.5, t.high.mul_add(t.low, t.low)) + head.low;
    let growth = Pair { high: head.high, low: cube.mul_add(terms, lows) };
    let power = entry.plus_product(entry, growth);
    let power = Pair::ordered_sum(power.high, power.low);

    let rounding = cube.abs().mul_add(power_of_two(-50), (1.0 + x.high.abs()) * power_of_two(-101));
    let (high, low) = (power.high * scale, power.low * scale);
    let radius = (high * INFLATION).mul_add(rounding + x.radius, UNDERFLOW);

    let is_in_range = (x.high.abs() <= LARGEST) & (x.radius <= NARROW);
    let is_negligible = (x.high < -LARGEST) & x.is_narrow() & x.is_known();
    let mid = Pair { high: pick(is_negligible, 0.0, high), low: pick(is_negligible, 0.0, low) };
    PairBall::new(mid, pick(is_negligible, NEGLIGIBLE, radius), is_in_range | is_negligible)
}
