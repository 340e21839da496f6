//! `float16`, `float32` and `float64`: the nearest number of a machine's format, as an exact value.

use super::cuts;
use super::expansions::level_to;
use super::row::{Builtin, Call, Fold, Gives, Shape};
use crate::ball::{BinaryFormat, Bits, Complex, Float, Real, Rounding};
use crate::exact::{Form, NoProof, Number, Proof, Rational};
use crate::runtime::{Outcome, Stop};

pub(super) static ROWS: &[&Builtin] = &[&FLOAT16, &FLOAT32, &FLOAT64];

const TOO_LARGE: Stop = Stop::NoValue("this is past the largest finite number of that format");
/// The bits after the point of the tie between 0 and the least double.
const FINEST_TIE: Bits = Bits((1 - BinaryFormat::FLOAT64.lowest) as u64);

macro_rules! float {
    ($row:ident, $name:literal, $help:literal) => {
        Builtin {
            is_analytic_on: cuts::nowhere,
            rule: |_, x| exact(&x[0], BinaryFormat::$row),
            series: |calculus, x| level_to(FINEST_TIE, calculus, &$row, &x[0]),
            extended: |x, _, _| if x[0].is_huge() { Err(TOO_LARGE) } else { Ok(None) },
            fold: Fold::ByRule,
            gives: Gives::AtLeast(Shape::Real),
            cost: 0,
            ..Builtin::new(&[$name], &["x"], $help, |call| ball(call, BinaryFormat::$row))
        }
    };
}

static FLOAT16: Builtin = float!(FLOAT16, "float16", "the nearest half-precision float, as an exact value");
static FLOAT32: Builtin = float!(FLOAT32, "float32", "the nearest single-precision float, as an exact value");
static FLOAT64: Builtin = float!(FLOAT64, "float64", "the nearest double, as an exact value");

/// Each part of a complex number is rounded on its own. Rounding never changes the order of two numbers, so the ends of
/// a ball give those of the result.
fn ball(call: &Call, format: BinaryFormat) -> Outcome<Complex> {
    let part = |x: &Real| {
        let [low, high] = x.ends(call.p).map(|end| format.round(end.mid(), Rounding::Nearest));
        match [&low, &high].map(|end| end.top() > format.highest) {
            [true, true] if low.is_negative() == high.is_negative() => Err(TOO_LARGE),
            [false, false] if low == high => Ok(Real::from(low)),
            [false, false] => Ok(Real::from(low).hull(&high.into(), call.p)),
            _ => Ok(Real::UNKNOWN),
        }
    };
    let z = call.balls[0];
    call.by("round", Complex::new(part(&z.re)?, part(&z.im)?))
}

fn exact(x: &Form, format: BinaryFormat) -> Proof<Form> {
    let z = x.as_number().ok_or(NoProof::Unproved)?;
    Ok(Number { re: nearest(&z.re, format)?, im: nearest(&z.im, format)? }.into())
}

/// A fraction is cut to a few more bits than the format has, with a last bit that is set if anything was cut. That number
/// lies on the same side of every tie as the fraction does.
fn nearest(x: &Rational, format: BinaryFormat) -> Outcome<Rational> {
    let top = x.numerator().bits() as i64 - x.denominator().bits() as i64;
    if top > format.highest + 1 {
        return Err(TOO_LARGE);
    }
    let last = format.last_place(top) - 4;
    let mut inverse_unit = Float::from(1);
    inverse_unit.scale(-last);
    let units = x * &Rational::from_float(&inverse_unit);
    let mut cut = Float::from(&(2 * units.floor() + u8::from(units.as_integer().is_none())));
    cut.scale(last - 1);
    let rounded = format.round(&cut, Rounding::Nearest);
    if rounded.top() > format.highest { Err(TOO_LARGE) } else { Ok(Rational::from_float(&rounded)) }
}
