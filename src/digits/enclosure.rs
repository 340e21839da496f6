//! A ball as text, for a value that would not round.

use super::round::{round, shifted};
use super::{Digits, Exactness, Format, Grid, Rounded, Size, Style};
use crate::ball::{Bits, Complex, Field, Float, Real, Rounding};
use crate::runtime::Interrupts;

/// `middle ± radius`, with at most `most` digits in the middle. What it says is true of all the ball.
pub fn enclosure_text(z: &Complex, most: u64, style: Style) -> Option<String> {
    let style = Style { decimal_comma: style.decimal_comma, ..Style::PLAIN };
    let part = |x: &Real| {
        let right = (x.accuracy() as f64 * std::f64::consts::LOG10_2) as u64;
        let middle = match x.may_be_zero() && x.radius().top() < -8 {
            true => Digits::default(),
            false => leading_digits(x.mid(), (right + 2).min(most), Rounding::Nearest)?.trimmed(),
        };
        let p = x.mid().size() + 4 * most + 64;
        let shown = shifted(&middle.mantissa(10).ball(p), 10, -middle.last, p);
        let radius = leading_digits(&x.sub(&shown, Bits::ROUGH).upper().into(), 1, Rounding::Up)?;
        Some(format!("{} ± {}", style.real(&middle, Exactness::Exact), style.real(&radius, Exactness::Exact)))
    };
    match (z.re.is_zero(), z.im.is_zero()) {
        _ if !z.is_finite() => None,
        (_, true) => part(&z.re),
        (true, _) => Some(format!("({})i", part(&z.im)?)),
        _ => Some(format!("({}) + ({})i", part(&z.re)?, part(&z.im)?)),
    }
}

/// A ball's midpoint, to `count` digits.
pub fn scientific(x: &Real, count: u64) -> String {
    let digits = leading_digits(x.mid(), count, Rounding::Nearest).unwrap_or_default();
    Style { format: Format::Sci, ..Style::PLAIN }.real(&digits, Exactness::Inexact)
}

/// `x` rounded to `count` digits, or on a boundary the greater of the two candidates.
pub fn leading_digits(x: &Float, count: u64, rounding: Rounding) -> Option<Digits> {
    let grid = Grid { base: 10, size: Size::Significant(count), rounding };
    match round(&x.clone().into(), grid, Bits(64), &Interrupts::default()).ok()? {
        Rounded::Sure(digits, _) => Some(digits),
        Rounded::Across(boundary) => Some(boundary.decide(std::cmp::Ordering::Greater).0),
        Rounded::Wide => None,
    }
}
