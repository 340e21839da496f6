//! log on a ball of two doubles. With x = 2ⁿ·m for m from 3/4 to 3/2, and R the multiple of 2⁻⁹ nearest 1/m,
//! log x = n·log 2 − log R + log(1 + t), where t = mR − 1 and |t| < 2^(−9.4).
//!
//! Let S be the sum of the sizes of those three terms. The errors:
//! 1. m.high·R − 1 is a multiple of 2⁻⁶² below 2⁻⁹, so it is exact. m.low·R is off by about u², and not at all if R is
//!    1. Otherwise |log R| > 2⁻¹⁰, so this is under 2⁻⁹⁵·S.
//! 2. t − t²/2 is kept as a pair. The terms from t³ to t⁸ come to about |t|³/3, and are found in single doubles. The
//!    coefficients and the roundings, those of the later sums included, lose under 4u·|t|³ of them. Leaving out t.low
//!    loses u·|t|³, and the terms from t⁹ on are far less. That is under 2⁻⁵⁰·|t|³.
//! 3. The other low parts come to about 5u·S, and are rounded nine times: under 2⁻¹⁰⁰·S. The tables add 2⁻¹⁰⁴·S.
//! 4. The slope is 1/x ≤ 2⁻ⁿ·4/3.

use super::pair::{INFLATION, Pair, ROUNDER, SAFE, UNDERFLOW, power_of_two};
use super::pair_ball::PairBall;
use super::tables::{LOG_2, LOGARITHMS};

/// n + 1023, 2⁻ⁿ, and [`ROUNDER`] + 512R.
#[inline(always)]
fn reduce(x: PairBall) -> (u64, f64, f64) {
    let biased_exponent = x.high.to_bits().wrapping_add(1f64.to_bits() - 0.75f64.to_bits()) >> 52;
    let scale = f64::from_bits(2046u64.wrapping_sub(biased_exponent) << 52);
    (biased_exponent, scale, 512.0 / (x.high * scale) + ROUNDER)
}

/// −log R.
#[inline(always)]
pub(super) fn entry(x: PairBall) -> Pair {
    LOGARITHMS[(reduce(x).2.to_bits() % 512) as usize]
}

#[inline(always)]
pub(super) fn log(x: PairBall, entry: Pair) -> PairBall {
    let (biased_exponent, scale, shifted) = reduce(x);
    let n = f64::from_bits(ROUNDER.to_bits() + biased_exponent) - (ROUNDER + 1023.0);
    let m = x.high * scale;
    let inverse = (shifted - ROUNDER) * (1.0 / 512.0);
    let t = Pair::sum(m.mul_add(inverse, -1.0), x.low * scale * inverse);

    let square = Pair::product(t.high, t.high);
    let cube = square.high * t.high;
    let last_terms = t.high.mul_add(-1.0 / 8.0, 1.0 / 7.0);
    let late_terms = square.high.mul_add(last_terms, t.high.mul_add(-1.0 / 6.0, 1.0 / 5.0));
    let terms = square.high.mul_add(late_terms, t.high.mul_add(-1.0 / 4.0, 1.0 / 3.0));
    let head = Pair::ordered_sum(t.high, -0.5 * square.high);
    let lows = square.low.mul_add(-0.5, t.high.mul_add(-t.low, t.low)) + head.low;

    // Each of these terms is zero or larger than the next, and the sum is over a sixth of S.
    let twos = Pair::product(n, LOG_2.high);
    let base = Pair::ordered_sum(twos.high, entry.high);
    let base_lows = n.mul_add(LOG_2.low, twos.low) + entry.low + base.low;
    let total = Pair::ordered_sum(base.high, head.high);
    let mid = Pair::ordered_sum(total.high, cube.mul_add(terms, lows + base_lows) + total.low);

    let size = twos.high.abs() + entry.high.abs() + t.high.abs();
    let rounding = cube.abs().mul_add(power_of_two(-50), size.mul_add(power_of_two(-94), UNDERFLOW));
    let radius = (x.radius * scale).mul_add(4.0 / 3.0, rounding) * INFLATION;
    PairBall::new(mid, radius, x.is_narrow() & (x.high >= SAFE) & (x.high < power_of_two(1000)))
}
