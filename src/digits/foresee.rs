//! Proves that a ball rounds, in linear time and without writing its digits.
//!
//! Let 10⁻ᵏ be the last place. Only the fraction of |x|·10ᵏ tells whether x is near a point where the rounding changes,
//! and the top limb of that fraction takes just two columns of the product.

use std::sync::OnceLock;

use super::{Digits, Exactness, Grid, Size, round_quickly};
use crate::ball::{Direction, Real, RealRef};
use crate::kernel::{Limb, buffer, limbs};
use crate::tuning;

/// The highest power of five that fits a limb.
const FIVES_PER_LIMB: u64 = 27;
/// The most places.
const MAX_PLACES: u64 = 3000;
/// Sizes are from 10 to minus this power up to 10 to this power.
const DECADES: usize = 280;
/// The units of the tail that are left free on each side, which is far more than [`round_quickly`] needs for a midpoint.
const SPARE: Limb = 1 << 20;
/// A fraction of up to this many limbs needs no larger buffer.
const SHORT_LIMBS: usize = 8;

/// 5^place.
static SHORT_POWERS: [Limb; FIVES_PER_LIMB as usize + 1] = {
    let (mut powers, mut place) = ([1; FIVES_PER_LIMB as usize + 1], 1);
    while place < powers.len() {
        powers[place] = 5 * powers[place - 1];
        place += 1;
    }
    powers
};

/// 10^(place − [`DECADES`]). Each has had under 2⁹ roundings, so its relative error is under 2⁻⁴⁴.
static POWERS_OF_TEN: [f64; 2 * DECADES + 1] = {
    let (mut powers, mut step) = ([1.0; 2 * DECADES + 1], 1);
    while step <= DECADES {
        powers[DECADES + step] = powers[DECADES + step - 1] * 10.0;
        powers[DECADES - step] = powers[DECADES - step + 1] / 10.0;
        step += 1;
    }
    powers
};

/// Whether the digits that all of `x` rounds to are its true value, if it surely rounds. [`foreseen_digits`] has them.
///
/// The error of the tail, in units of 2⁻⁶⁴ of the last place:
/// 1. The radius r counts for r·10ᵏ·2⁶⁴.
/// 2. [`tail`] is off by under 2n + 2, where 5ᵏ has about n limbs. [`SPARE`] covers that too.
///
/// A ball that passes holds no number of the grid. So it lies across no power of ten, and its midpoint gives its k.
#[inline]
pub fn foresee(x: RealRef, grid: Grid) -> Option<Exactness> {
    let exponent = decimal_exponent(x.mid.to_f64().abs()).filter(|_| grid.base == 10)?;
    let (count, places) = match grid.size {
        Size::Significant(count) => (count, count.checked_add_signed(-exponent)?),
        Size::Places(places) => (places.checked_add_signed(exponent)?, places),
    };
    // 3402/1024 is above log₂ 10.
    let bits_of = |digits: u64| digits * 3402 / 1024 + 1;
    if count == 0 || places > MAX_PLACES || bits_of(count + 2) > tuning::QUICK_DIGITS_BITS {
        return None;
    } else if x.radius.is_zero() && x.mid.bottom() >= -(places as i64) {
        return Some(Exactness::Exact);
    }
    let radius = x.radius.in_units(-64 - bits_of(places) as i64);
    let reach = (radius < (1u64 << 61) as f64).then(|| radius as Limb + SPARE)?;
    let tail = tail(x, places);
    Direction::Inward.goes_outward(tail, reach)?;
    grid.rounding.direction(x.mid.is_negative()).goes_outward(tail, reach)?;
    Some(Exactness::Inexact)
}

/// The digits of a ball that [`foresee`] has passed. They are those of any of its points.
pub fn foreseen_digits(x: &Real, grid: Grid) -> Digits {
    round_quickly(&x.mid().clone().into(), grid).expect("the midpoint is far from any change of rounding").0
}

/// The e with 10ᵉ⁻¹ < x < 10ᵉ, for each x within 2⁻⁴⁰ of `size`, if there is one of moderate size.
#[inline]
fn decimal_exponent(size: f64) -> Option<i64> {
    const MARGIN: f64 = 1.0 + 1e-9;
    let binary_exponent = (size.to_bits() >> 52) as i64 - 1023;
    // 1233/4096 is near log₁₀ 2, so this is at most one off.
    let guess = ((binary_exponent * 1233) >> 12) + 1;
    let power = |exponent: i64| POWERS_OF_TEN.get(usize::try_from(exponent + DECADES as i64).ok()?).copied();
    let exponent = guess + i64::from(size >= power(guess)?);
    (power(exponent - 1)? * MARGIN < size && size * MARGIN < power(exponent)?).then_some(exponent)
}

/// The top limb of the fraction of |mid|·10ᵏ, modulo 2⁶⁴. It is too low by under 2n + 2, where `power` has n limbs.
///
/// 1. 10ᵏ is 2ᵏ times an integer of at most n + 1 limbs, so only the fraction y of |mid|·2ᵏ matters. Cutting y to n + 3
///    limbs loses under one unit.
/// 2. Products of limbs that lie above the tail are whole numbers. Of the column below the tail only the high halves are
///    added, which loses under n units. The columns below that add up to under n + 1.
#[inline]
fn tail(x: RealRef, k: u64) -> Limb {
    let power = power_of_five((k / FIVES_PER_LIMB) as usize);
    let length = power.len() + 3;
    let (mut short, mut long) = ([0; SHORT_LIMBS], None);
    let y = short.get_mut(..length).unwrap_or_else(|| long.insert(buffer(length)));
    x.mid.fixed_into(y, k as i64 + 64 * length as i64);
    limbs::mul_limb(y, SHORT_POWERS[(k % FIVES_PER_LIMB) as usize], 0);
    power.iter().zip(y.windows(2).rev()).fold(0, |tail: Limb, (&factor, pair)| {
        let (_, from_below) = factor.carrying_mul(pair[0], 0);
        tail.wrapping_add(factor.wrapping_mul(pair[1])).wrapping_add(from_below)
    })
}

/// The limbs of 5^([`FIVES_PER_LIMB`]·`count`).
#[inline]
fn power_of_five(count: usize) -> &'static [Limb] {
    const COUNTS: usize = (MAX_PLACES / FIVES_PER_LIMB) as usize + 1;
    static POWERS: [OnceLock<Vec<Limb>>; COUNTS] = [const { OnceLock::new() }; COUNTS];
    POWERS[count].get_or_init(|| {
        let mut power = vec![1];
        for _ in 0..count {
            let carry = limbs::mul_limb(&mut power, SHORT_POWERS[FIVES_PER_LIMB as usize], 0);
            power.extend((carry > 0).then_some(carry));
        }
        power
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use num_bigint::BigInt;
    use num_traits::Signed;

    use super::*;
    use crate::ball::{Bits, Float, Mag, Rounding};
    use crate::exact::Rational;

    /// A ball at some distance from a number of the grid, from a tie, or from a power of ten, and that grid.
    fn hard_case(rng: &mut Rng) -> (Real, Grid) {
        let longest = *rng.choice(&[3, 60, 60, 2800]).unwrap();
        let (count, exponent) = (rng.u64(1..longest), rng.i64(-300..30));
        let places = count.saturating_add_signed(-exponent);
        let digits: Vec<u8> = (0..count).map(|place| rng.u8(u8::from(place == 0)..10)).collect();
        let whole = match rng.u8(..10) {
            0 => BigInt::from(10).pow(count as u32 - 1),
            _ => BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, 10).unwrap(),
        };
        let tail = (BigInt::from(rng.u8(..2)) << 127u32) + (rng.i128(..) >> rng.u32(1..100));
        let value = Rational::new((whole << 128u32) + tail, BigInt::from(10).pow(places as u32) << 128u32);
        let mid = value.ball(Bits(rng.choice([20, 4 * count + 140]).unwrap())).mid().clone();
        let unit = -((places as f64 * std::f64::consts::LOG2_10) as i64);
        let radius = if rng.bool() { Mag::ZERO } else { Mag::pow2(unit - rng.i64(2..90)) };
        let size = if rng.bool() { Size::Significant(count) } else { Size::Places(places) };
        let rounding = rng.choice([Rounding::Nearest, Rounding::Up, Rounding::Zero]).unwrap();
        (Real::new(if rng.bool() { -mid } else { mid }, radius), Grid { base: 10, size, rounding })
    }

    #[test]
    fn both_ends_of_a_ball_that_passes_round_to_its_digits() {
        let (mut rng, mut passed) = (Rng::with_seed(14), [0, 0]);
        for _ in 0..6000 {
            let (x, grid) = hard_case(&mut rng);
            let Some(exactness) = foresee(x.borrowed(), grid) else { continue };
            let digits = foreseen_digits(&x, grid);
            let scale = Rational::from(10).pow(digits.last.unsigned_abs());
            let scale = if digits.last > 0 { scale.recip() } else { scale };
            let (mid, radius) =
                (Rational::from_float(x.mid()), Rational::from_float(&Float::from(x.radius())));
            for end in [&mid - &radius, &mid + &radius].map(|end| &end * &scale) {
                let excess = &digits.mantissa(10) - &end;
                let is_right = match grid.rounding {
                    Rounding::Nearest => excess.abs() < Rational::new(1, 2),
                    Rounding::Up => !excess.numerator().is_negative() && excess < 1.into(),
                    _ => digits.mantissa(10).abs() <= end.abs() && excess.abs() < 1.into(),
                };
                assert!(is_right && excess.is_zero() == (exactness == Exactness::Exact), "{x:?} {grid:?}");
            }
            match grid.size {
                Size::Significant(count) => assert_eq!(digits.digits.len() as u64, count),
                Size::Places(places) => assert_eq!(digits.last, -(places as i64)),
            }
            passed[usize::from(exactness == Exactness::Exact)] += 1;
        }
        assert!(passed[0] > 1000 && passed[1] > 100, "{passed:?}");
    }
}
