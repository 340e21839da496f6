//! The tables of the elementary functions, worked out by the compiler, so that a first call costs no more than any other.
//!
//! The work is done in integers with 126 bits after the point. Each entry comes from the one before by a short series
//! or a product, which is off by under 32 units, so after 512 of them the error is below 2⁻¹¹⁰ of the entry. Cutting it
//! to two doubles loses 2⁻¹⁰⁶ of it. So **every entry is a normal pair within 2⁻¹⁰⁴ of its own size**, which a test checks.

use super::pair::{Pair, power_of_two};

/// The bound on an entry's relative error.
pub(super) const ENTRY_ERROR: f64 = power_of_two(-104);

/// (log 2)/512.
pub(super) const EXP_STEP: Pair = pair(LOG_OF_TWO, -9);
/// log 2.
pub(super) const LOG_2: Pair = pair(LOG_OF_TWO, 0);
/// π/512.
pub(super) const TURN_STEP: Pair = pair(QUARTER_PI, -7);
/// π/2.
pub(super) const HALF_PI: Pair = pair(QUARTER_PI, 1);

/// 2^(j/512).
pub(super) static POWERS: [Pair; 512] = powers();
/// −log(j/512) for j from 256 to 767, at the place j modulo 512.
pub(super) static LOGARITHMS: [Pair; 512] = logarithms();
/// sin(jπ/512).
pub(super) static SINES: [Pair; 1024] = sines();
/// atan(j/256).
pub(super) static ANGLES: [Pair; 512] = angles();

/// A number below 2, in units of 2⁻¹²⁶.
type Fixed = u128;

const ONE: Fixed = 1 << 126;
const ZERO: Pair = Pair { high: 0.0, low: 0.0 };
/// 2·atanh(1/3).
const LOG_OF_TWO: Fixed = 2 * odd_powers(1, 3, Signs::Equal);
/// atan(1/2) + atan(1/3).
const QUARTER_PI: Fixed = odd_powers(1, 2, Signs::Alternating) + odd_powers(1, 3, Signs::Alternating);

#[derive(Clone, Copy)]
enum Signs {
    Equal,
    Alternating,
}

/// x·2^exponent.
const fn pair(x: Fixed, exponent: i32) -> Pair {
    let high = x as f64;
    let low = (x as i128 - high as i128) as f64;
    let unit = power_of_two(exponent - 126);
    Pair { high: high * unit, low: low * unit }
}

const fn negated(x: Pair) -> Pair {
    Pair { high: -x.high, low: -x.low }
}

/// a·b, too low by under 2 units.
const fn product(a: Fixed, b: Fixed) -> Fixed {
    let (a_high, a_low) = (a >> 64, a as u64 as u128);
    let (b_high, b_low) = (b >> 64, b as u64 as u128);
    let middle = a_high * b_low + a_low * b_high + ((a_low * b_low) >> 64);
    ((a_high * b_high) << 2) + (middle >> 62)
}

/// x ± x³/3 + x⁵/5 ± … for x = above/below, which is atanh x or atan x.
const fn odd_powers(above: u128, below: u128, signs: Signs) -> Fixed {
    let x = ONE / below * above + ONE % below * above / below;
    let square = product(x, x);
    let (mut sum, mut power, mut degree) = (0, x, 1);
    while power > 0 {
        let is_subtracted = matches!(signs, Signs::Alternating) && degree % 4 == 3;
        sum = if is_subtracted { sum - power / degree } else { sum + power / degree };
        power = product(power, square);
        degree += 2;
    }
    sum
}

/// The terms xᵏ/k! of a small x, summed by k modulo 4. They give exp, sin and cos.
const fn exponential_terms(x: Fixed) -> [Fixed; 4] {
    let (mut sums, mut term, mut k) = ([0; 4], ONE, 0);
    while term > 0 {
        sums[k % 4] += term;
        k += 1;
        term = product(term, x) / k as u128;
    }
    sums
}

const fn powers() -> [Pair; 512] {
    let terms = exponential_terms(LOG_OF_TWO / 512);
    let factor = terms[0] + terms[1] + terms[2] + terms[3];
    let (mut table, mut power, mut j) = ([pair(ONE, 0); 512], ONE, 1);
    while j < 512 {
        power = product(power, factor);
        table[j] = pair(power, 0);
        j += 1;
    }
    table
}

/// Outward from 512 on both sides, by log((j + 1)/j) = 2·atanh(1/(2j + 1)).
const fn logarithms() -> [Pair; 512] {
    let (mut table, mut above, mut below, mut distance) = ([ZERO; 512], 0, 0, 1);
    while distance <= 256 {
        above += 2 * odd_powers(1, 2 * (511 + distance as u128) + 1, Signs::Equal);
        below += 2 * odd_powers(1, 2 * (512 - distance as u128) + 1, Signs::Equal);
        table[distance] = negated(pair(above, 0));
        table[512 - distance] = pair(below, 0);
        distance += 1;
    }
    table
}

/// A point is turned through an eighth of the circle, and the rest follows by symmetry.
const fn sines() -> [Pair; 1024] {
    let terms = exponential_terms(QUARTER_PI / 128);
    let (step_cos, step_sin) = (terms[0] - terms[2], terms[1] - terms[3]);
    let (mut table, mut cos, mut sin, mut j) = ([ZERO; 1024], ONE, 0, 0);
    while j <= 128 {
        (table[j], table[512 - j]) = (pair(sin, 0), pair(sin, 0));
        (table[256 - j], table[256 + j]) = (pair(cos, 0), pair(cos, 0));
        (cos, sin) = (
            product(cos, step_cos) - product(sin, step_sin),
            product(sin, step_cos) + product(cos, step_sin),
        );
        j += 1;
    }
    j = 1;
    while j < 512 {
        table[512 + j] = negated(table[j]);
        j += 1;
    }
    table
}

/// atan((j + 1)/256) − atan(j/256) = atan(256/(256² + j(j + 1))).
const fn angles() -> [Pair; 512] {
    let (mut table, mut angle, mut j) = ([ZERO; 512], 0, 1);
    while j < 512 {
        angle += odd_powers(256, (256 * 256 + j * (j - 1)) as u128, Signs::Alternating);
        table[j] = pair(angle, 0);
        j += 1;
    }
    table
}
