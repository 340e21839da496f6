//! The digits of a narrow ball of moderate length, in one pass over its limbs.

use super::round::shifted;
use super::{Digits, Exactness, Grid, Size};
use crate::ball::{Bits, Direction, Real};
use crate::kernel::{Limb, buffer, limbs, radix};
use crate::tuning;

/// Up to this binary exponent, a double finds the exponent in the base to within a hundredth.
const MODERATE: i64 = 1 << 37;

/// The digits that all of `x` rounds to, if the 64 bits after them show that, and whether they are its true value.
///
/// The error, in units of the lowest of those bits:
/// 1. The digits are under 2^`bits` as an integer, so a relative radius ρ counts for ρ·2^(`bits` + 64).
/// 2. The fraction has three limbs more than the digits need. Cutting it loses under two of its own units, and the
///    scaling multiplies that by under 2⁷⁶, which leaves under one.
/// 3. Each limb's worth of digits, which is at least 58 bits, loses under one more, and so does cutting the tail to one limb.
pub fn round_quickly(x: &Real, grid: Grid) -> Option<(Digits, Exactness)> {
    let top = x.mid().top();
    if top.abs() >= MODERATE {
        return None;
    }
    let estimate = (top as f64 / grid.digit_bits() + 0.01).ceil() as i64;
    let count_at = |exponent: i64| match grid.size {
        Size::Significant(count) => Some(count),
        Size::Places(places) => places.checked_add_signed(exponent).filter(|&count| count > 0),
    };
    let bits = Grid { size: Size::Significant(count_at(estimate)?), ..grid }.bits();
    if bits > Bits(tuning::QUICK_DIGITS_BITS) {
        return None;
    }

    // Only a power of the base that fits one limb is applied to the limbs.
    let base = Limb::from(grid.base);
    let short_power = u32::try_from(estimate.unsigned_abs()).ok().and_then(|power| base.checked_pow(power));
    let scaled = short_power.is_none().then(|| shifted(x, grid.base, estimate, bits + 80));
    let y = scaled.as_ref().unwrap_or(x);
    let radius = (y.radius() / y.mid().lower()).in_units(-64 - bits.signed());
    let length = bits.0 as usize / 64 + 4;
    let reach = (radius < (1u64 << 61) as f64).then(|| radius as Limb + 2 * length as Limb + 4)?;

    let mut number = buffer(length + 1);
    y.mid().fixed_into(&mut number, 64 * length as i64);
    match short_power {
        Some(power) if estimate > 0 => limbs::div_limb(&mut number, power),
        Some(power) => limbs::mul_limb(&mut number, power, 0),
        None => 0,
    };
    let (fraction, mut exponent) = (&mut number[..length], estimate);
    while fraction[length - 1].checked_add(1).and_then(|first| first.checked_mul(base)).is_some() {
        limbs::mul_limb(fraction, base, 0);
        exponent -= 1;
    }

    let count = count_at(exponent)?;
    let mut digits = Vec::with_capacity(count as usize + 1);
    digits.resize(count as usize, 0);
    let tail = radix::spell_fraction(&mut digits, fraction, grid.base);
    let (negative, last) = (x.mid().is_negative(), exponent - count as i64);
    let is_exact = x.is_exact() && last <= 0 && x.mid().bottom() >= last * i64::from(base.trailing_zeros());
    let goes_outward = if is_exact {
        // It is a number of the grid, so that is the nearest.
        Direction::Nearest.goes_outward(tail, reach)?
    } else {
        // This fails if the ball holds a number of the grid. So the digits are not exact, and the ball lies across no power
        // of the base, below which the grid is finer.
        Direction::Inward.goes_outward(tail, reach)?;
        grid.rounding.direction(negative).goes_outward(tail, reach)?
    };
    let head = (digits[0] != 0).then_some(Digits { negative, digits, last })?;
    Some((if goes_outward { grid.next(head) } else { head }, Exactness::exact_if(is_exact)))
}
