//! An axis, and its ticks. Their labels are exact decimals, at any size and however short the axis is beside its ends.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use crate::ball::{Bits, Field, Float, Real, Rounding};
use crate::digits::{Digits, Exactness, Format, Style, leading_digits, shifted};
use crate::error::abridged;

/// Labels with more digits than this count from an origin.
const LONGEST_LABEL: usize = 8;
/// An axis whose largest label starts at one of these powers of ten needs no exponents.
const PLAIN_POWERS: std::ops::Range<i64> = -4..6;
/// A tick this near an end, in parts of the length, counts as on the axis.
const NEAR_AN_END: f64 = 1e-6;

/// A value that is 2 to this power times the length away is very far.
const FAR_BITS: i64 = 500;

/// The numbers from `start` to `start + length`. Both are exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// Its lower end.
    pub start: Float,
    /// It is not negative.
    pub length: Float,
}

/// Evenly spaced marks at round numbers.
#[derive(Debug)]
pub(super) struct Ticks {
    /// The place of the first, with the ends of the axis at 0 and 1.
    pub(super) first: f64,
    /// The distance from one to the next.
    pub(super) gap: f64,
    pub(super) labels: Vec<String>,
    /// What a value must be lessened by to give its label, as in ` - 1e20`, if the labels would be too long without.
    pub(super) shift: Option<String>,
}

impl Axis {
    /// Where `value` lies, with the ends at 0 and 1. The error is below 2⁻⁵⁰, or that share of a larger result. What is very
    /// far counts as infinitely far, and so does every other value on an axis of no length.
    pub fn place(&self, value: &Float) -> f64 {
        let distance = Real::from(value.clone()).sub(&self.start.clone().into(), Bits(64));
        let in_units = |x: Real| x.scaled(-self.length.top()).mid().to_f64();
        match distance.mid() {
            middle if middle.is_zero() => 0.0,
            middle if self.length.is_zero() || middle.top() - self.length.top() > FAR_BITS => {
                if middle.is_negative() { f64::NEG_INFINITY } else { f64::INFINITY }
            }
            _ => in_units(distance) / in_units(self.length.clone().into()),
        }
    }

    /// Ticks with at most `most_gaps` gaps to the length, or more if it takes those to have two ticks.
    pub(super) fn ticks(&self, most_gaps: u32, decimal_comma: bool) -> Ticks {
        let enough =
            |gaps: u32| Some(self.spaced(gaps, decimal_comma)).filter(|ticks| ticks.labels.len() >= 2);
        // A gap is under 2.5 times the least, so six gaps always hold two ticks.
        (most_gaps.max(1)..6).find_map(enough).unwrap_or_else(|| self.spaced(most_gaps.max(6), decimal_comma))
    }

    fn spaced(&self, most_gaps: u32, decimal_comma: bool) -> Ticks {
        let (step, exponent) = self.round_step(most_gaps);
        let p = Bits(128).adjusted((self.start.upper().top() - self.length.top()).max(0));
        let in_steps = |x: &Float| shifted(&x.clone().into(), 10, exponent, p).div(&step.into(), p);
        let (start, gap) = (in_steps(&self.start), 1.0 / in_steps(&self.length).mid().to_f64());

        let mut index = start.mid().nearest_integer().to_bigint();
        let mut first = Real::from(Float::from(&index)).sub(&start, p).mid().to_f64() * gap;
        if first < -NEAR_AN_END {
            index += 1;
            first += gap;
        }
        let count = ((1.0 + NEAR_AN_END - first) / gap).floor() as i64 + 1;
        let mut values: Vec<BigInt> = (0..count).map(|later| (&index + later) * step).collect();

        let style = Style { decimal_comma, ..Style::PLAIN };
        let is_long = |value: &BigInt| decimal(value, exponent).digits.len() > LONGEST_LABEL;
        let origin = values.iter().any(is_long).then(|| roundest(&values));
        if let Some(origin) = &origin {
            values.iter_mut().for_each(|value| *value -= origin);
        }
        let shift = origin.map(|origin| {
            let sign = if origin.is_negative() { '+' } else { '-' };
            format!(" {sign} {}", abridged(&labels(&[origin.abs()], exponent, style)[0]))
        });
        Ticks { first, gap, labels: labels(&values, exponent, style), shift }
    }

    /// The least step of 1, 2 or 5 times a power of ten that makes no more than so many gaps, and that power.
    fn round_step(&self, most_gaps: u32) -> (i64, i64) {
        let least = Real::from(self.length.clone()).div(&i64::from(most_gaps).into(), Bits(64));
        let Digits { digits, last, .. } =
            leading_digits(least.mid(), 2, Rounding::Nearest).unwrap_or_default();
        match digits[..] {
            [1, 0] => (1, last + 1),
            [1, _] | [2, 0] => (2, last + 1),
            [2..=4, _] | [5, 0] => (5, last + 1),
            _ => (1, last + 2),
        }
    }
}

/// value·10^exponent.
fn decimal(value: &BigInt, exponent: i64) -> Digits {
    Digits { negative: value.is_negative(), digits: value.magnitude().to_radix_be(10), last: exponent }
        .trimmed()
}

/// The first of the values that end in the most zeros.
fn roundest(values: &[BigInt]) -> BigInt {
    let ends_in_zeros = |unit: u32| values.iter().find(|value| value.is_multiple_of(&unit.into()));
    [100, 10, 1].into_iter().find_map(ends_in_zeros).cloned().unwrap_or_default()
}

/// The text of each value·10^exponent. Either all have an exponent, or none has.
fn labels(values: &[BigInt], exponent: i64, style: Style) -> Vec<String> {
    let decimals: Vec<Digits> = values.iter().map(|value| decimal(value, exponent)).collect();
    let not_zero = decimals.iter().filter(|x| !x.digits.is_empty());
    let highest_power = not_zero.map(|x| x.last + x.digits.len() as i64 - 1).max().unwrap_or(0);
    let format = if PLAIN_POWERS.contains(&highest_power) { Format::Fixed } else { Format::Sci };
    decimals.iter().map(|x| Style { format, ..style }.real(x, Exactness::Exact)).collect()
}

impl Ticks {
    /// The characters of the longest label.
    pub(super) fn widest(&self) -> usize {
        self.labels.iter().map(|label| label.chars().count()).max().unwrap_or(0)
    }

    /// The place and the label of each.
    pub(super) fn iter(&self) -> impl Iterator<Item = (f64, &str)> {
        self.labels.iter().enumerate().map(|(k, label)| (self.first + k as f64 * self.gap, label.as_str()))
    }
}

impl super::Plot {
    /// As many ticks on the horizontal axis as leave room between their labels, if the axis is `width` characters long.
    pub(super) fn horizontal_ticks(&self, width: f64) -> Ticks {
        let with_gaps = |gaps: u32| self.horizontal.ticks(gaps, self.decimal_comma);
        let has_room = |ticks: &Ticks| ticks.gap * width >= (ticks.widest() + 3).max(6) as f64;
        (2..=10).rev().map(with_gaps).find(has_room).unwrap_or_else(|| with_gaps(1))
    }
}
