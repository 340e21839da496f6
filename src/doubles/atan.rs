//! atan on a ball of two doubles.
//!
//! Write |x| or its reciprocal, whichever is at most 1, as n/d, and let c be the nearest multiple of 1/256. Then
//! atan(n/d) = atan c + atan t, with t = (n − cd)/(d + cn) and |t| about 2⁻⁹ at most. The arithmetic is that of balls, so
//! only the series needs a bound of its own:
//! 1. The terms from t³ to t⁷ come to about |t|³/3, and are found in single doubles. The coefficients and the roundings
//!    lose under 3u·|t|³ of them. Leaving out t.low loses u·|t|³, and the terms from t⁹ on are under u·|t|³/8.
//! 2. Adding them to t.low loses u²·|t| more. The slope is at most 1.

use super::pair::{INFLATION, Pair, ROUNDER, UNDERFLOW, pick, power_of_two};
use super::pair_ball::PairBall;
use super::tables::{ANGLES, ENTRY_ERROR, HALF_PI};

/// [`ROUNDER`] + 256c.
#[inline(always)]
fn shifted_slope(x: PairBall) -> f64 {
    let size = x.high.abs();
    pick(size > 1.0, 1.0 / size, size).mul_add(256.0, ROUNDER)
}

/// atan c.
#[inline(always)]
pub(super) fn entry(x: PairBall) -> Pair {
    ANGLES[(shifted_slope(x).to_bits() % 512) as usize]
}

#[inline(always)]
pub(super) fn atan(x: PairBall, entry: Pair) -> PairBall {
    let (size, one) = (x.negated_if(x.high < 0.0), PairBall::double(1.0));
    let is_steep = size.high > 1.0;
    let (above, below) = (PairBall::either(is_steep, one, size), PairBall::either(is_steep, size, one));
    let angle = from_table(entry);
    let c = (shifted_slope(x) - ROUNDER) * (1.0 / 256.0);

    // The quotient is unknown unless d + cn is narrow, and then all of d is positive.
    let across = above.sum(below.product(PairBall::double(-c)));
    let along = below.sum(above.product(PairBall::double(c)));
    let rest = small_atan(across.quotient(along));

    let complement = from_table(HALF_PI).sum(angle.negated_if(true));
    let total = PairBall::either(is_steep, complement, angle).sum(rest.negated_if(is_steep));
    total.negated_if(x.high < 0.0)
}

#[inline(always)]
fn small_atan(t: PairBall) -> PairBall {
    let square = t.high * t.high;
    let cube = square * t.high;
    let terms = square.mul_add(square.mul_add(-1.0 / 7.0, 1.0 / 5.0), -1.0 / 3.0);
    let rounding = cube.abs().mul_add(power_of_two(-50), t.high.abs().mul_add(power_of_two(-105), UNDERFLOW));
    let mid = Pair::ordered_sum(t.high, cube.mul_add(terms, t.low));
    PairBall::new(mid, (t.radius + rounding) * INFLATION, true)
}

#[inline(always)]
fn from_table(entry: Pair) -> PairBall {
    PairBall::new(entry, entry.high * (ENTRY_ERROR * INFLATION), true)
}
