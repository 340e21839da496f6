//! `plot`.
//!
//! The range is cut into *pieces*, and each piece gets *bands*: intervals that hold every real value on it. Only bands are
//! drawn. Values at single points, the *samples*, prove nothing. They set the scale, and show whether a band is much wider than
//! it need be. A piece with such a band is bounded in a better way, or halved.

mod band;
mod bounds;
mod curve;
mod division;
mod piece;
mod polynomial;
mod singular;
mod window;

use division::Division;

use super::range::{Attempt, Line, Meter, Trouble};
use super::task::{Rules, Task};
use crate::ball::{Bits, Complex, Field, Real};
use crate::error::{Error, ErrorKind};
use crate::eval::BinderState;
use crate::exact::Enclosed;
use crate::functions::rounding::Step;
use crate::plot::{Axis, Plot};
use crate::runtime::Stop;
use crate::series::NoSeries;

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state)),
    series: |_, _, _| Err(NoSeries::TooWide),
    form: |_, _, _, _| None,
    algorithm: |_| "enclosures",
};

/// A power of two, so that their edges are exact.
const COLUMNS: usize = 512;
/// The bits to which the width of the range must be known.
const KNOWN_BITS: i64 = 48;
/// Up to this precision, the values from outside get more bits for as long as they blur the samples.
const PATIENCE: Bits = Bits(1024);

/// Keeps the plot. The value of the node only says that there is one.
fn value(task: &Task, state: &mut BinderState) -> Attempt<Option<Enclosed>> {
    let Some(horizontal) = range(task)? else { return Ok(None) };
    let line = Line::new(task);
    let mut meter = Meter::new(task, state)?;
    let division = Division::sampled(&line, &horizontal)?;
    if task.p < PATIENCE && division.is_blurred() {
        return Ok(None);
    }
    let drawn = division.draw(&mut meter)?;
    if !drawn.columns.iter().flat_map(|column| &column.strokes).any(|stroke| stroke.is_in_view()) {
        return Err(
            match drawn.columns.iter().any(|column| column.is_in_doubt || !column.strokes.is_empty()) {
                true => Trouble::unproved("cannot bound the function anywhere in this range"),
                false => Error::new(ErrorKind::NoValue, "the function has no real value in this range")
                    .with_help("re(f), im(f) and abs(f) can be drawn wherever f has a complex value")
                    .into(),
            },
        );
    }
    let (vertical, columns) = (drawn.vertical, drawn.columns);
    state.keep(Plot { horizontal, vertical, columns, variable: task.variable_name(), decimal_comma: false });
    Ok(Some(Complex::int(1).into()))
}

/// An axis that holds both ends, or `None` while those are too wide.
fn range(task: &Task) -> Attempt<Option<Axis>> {
    let [a, b] = [0, 1].map(|place| &task.own[place]);
    if !a.ball.im.may_be_zero() || !b.ball.im.may_be_zero() {
        return Err(Stop::NoValue("the ends must be real").into());
    }
    let width = b.ball.re.sub(&a.ball.re, Bits(64));
    if width.is_negative() || task.has_equal_ends() {
        let error = Error::new(ErrorKind::NoValue, "this range is empty");
        return Err(error.with_help("in plot(f, x, a, b), a must be less than b").into());
    } else if !a.ball.im.is_zero() || !b.ball.im.is_zero() || width.accuracy() < KNOWN_BITS {
        return Ok(None);
    }
    // An end is moved outward to a multiple of a unit far below a column, so that no edge of a column has many bits.
    let unit = width.lower().top() - KNOWN_BITS;
    let [start, _] = whole_ends(&a.ball.re, unit);
    let [_, end] = whole_ends(&b.ball.re, unit);
    Ok(Some(Axis { length: end.sub(&start, Bits::EXACT).mid().clone(), start: start.mid().clone() }))
}

/// Two multiples of 2^`unit` that enclose a ball.
fn whole_ends(x: &Real, unit: i64) -> [Real; 2] {
    let [low, high] = x.clone().scaled(-unit).ends(Bits(64));
    [Step::Floor.of(&low, Bits::EXACT), -Step::Floor.of(&-high, Bits::EXACT)].map(|end| end.scaled(unit))
}
