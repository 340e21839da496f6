//! The digits of a narrow ball of moderate length, in one pass over its limbs.

use super::round::shifted;
use super::{Digits, Grid, Size};
use crate::ball::{Bits, Direction, Real};
use crate::kernel::{Buffer, Limb, limbs, radix};
use crate::tuning;

/// Up to this binary exponent, a double finds the exponent in the base to within a hundredth.
const MODERATE: i64 = 1 << 37;

/// The digits that all of `x` rounds to, if the 64 bits after them show that, and show that they are not exact.
///
/// The error, in units of the lowest of those bits:
/// 1. The digits are under 2^`bits` as an integer, so a relative radius ρ counts for ρ·2^(`bits` + 64).
/// 2. The fraction has three limbs more than the digits need. Cutting it loses under two of its own units, and the
///    scaling multiplies that by under 2⁷⁶, which leaves under one.
/// 3. Each limb's worth of digits loses under one more, and so does cutting the tail to one limb.
pub fn round_quickly(x: &Real, grid: Grid) -> Option<Digits> {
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

    let mut number = Buffer::from_elem(0, length + 1);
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
    let mut digits = vec![0; count as usize];
    let tail = radix::spell_fraction(&mut digits, fraction, grid.base);
    // A rounding that is not to nearest is sure just if the ball holds no number of the grid.
    Direction::Inward.goes_outward(tail, reach).filter(|_| digits[0] != 0)?;
    let negative = x.mid().is_negative();
    let goes_outward = grid.rounding.direction(negative).goes_outward(tail, reach)?;
    let head = Digits { negative, digits, last: exponent - count as i64 };
    Some(if goes_outward { grid.next(head) } else { head })
}
