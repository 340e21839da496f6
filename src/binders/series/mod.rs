//! `series`, `revert`, `coeff` and `diff`.

mod asymptotic;
mod composed;
mod expansion;
mod mixed;
mod roughness;
mod surface;

pub use expansion::Expanded;
pub(super) use surface::Surface;

use super::expander::{Expander, SeriesOrWhyNot};
use super::forms::Proving;
use super::list::proxy;
use super::task::{Rules, Task};
use crate::builtins::{Binder, FACTORIAL};
use crate::error::Error;
use crate::eval::BinderState;
use crate::exact::{Enclosed, Form};
use crate::runtime::Stop;
use crate::series::{Poly, Series};

const ALGORITHM: &str = "power series (§13)";

/// `series` and `revert`.
pub(super) const WHOLE_SERIES: Rules =
    Rules { value: series_value, series: nested_series, form: |_, _, _, _| None, algorithm: |_| ALGORITHM };
/// `coeff` and `diff`.
pub(super) const ONE_TERM: Rules = Rules {
    value: |task, _| task.coefficient(),
    series: nested_term,
    form: |task, proving, _, _| term_form(task, proving),
    algorithm: |_| ALGORITHM,
};

/// The series is kept, and its value stands for its coefficients: it is 1, with the largest of their errors.
fn series_value(task: &Task, state: &mut BinderState) -> Result<Option<Enclosed>, Error> {
    let Some(expanded) = task.series()? else { return Ok(None) };
    let proxy = proxy(&expanded.coefficients);
    state.keep(expanded);
    Ok(Some(proxy.into()))
}

/// The form of a `coeff` or a `diff`, if its order is low and few terms cancel.
fn term_form(task: &Task, proving: &mut Proving) -> Option<Form> {
    const MAX_ORDER: i64 = 20;
    const SPARE_TERMS: i64 = 4;
    let k = task.order().ok()?.filter(|k| k.abs() <= MAX_ORDER)?;
    let is_derivative = task.binding.binder() == Binder::Derivative;
    let point = if is_derivative { proving.own[0].clone() } else { Poly::default() };
    let calculus = &mut proving.expander.calculus;
    (calculus.terms, calculus.along_reals) = ((k.max(0) + SPARE_TERMS) as usize, point.is_real());
    let variable = calculus.variable(&point);
    let arguments = proving.arguments(variable);
    let series =
        proving.expander.run(&task.binding.body, &arguments).ok().filter(|series| series.order() > k)?;
    let (calculus, place) = (&mut proving.expander.calculus, usize::try_from(k - series.start()).ok()?);
    let factor = if is_derivative { FACTORIAL.at(calculus, &[&k.into()]).ok()? } else { 1.into() };
    let term = calculus.scale(&series.poly().term(place), factor).ok()?;
    calculus.form(&term, 0)
}

/// A series inside another in the same variable, which is its last argument.
fn nested_series(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let point = task.binding.own - 1;
    if arguments.iter().enumerate().any(|(place, argument)| place != point && !argument.is_constant()) {
        return Err(
            Error::from(Stop::Unproved("an inner series cannot take an outer variable but its own")).into()
        );
    }
    outer.composed(*task, &arguments[point])
}

fn nested_term(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let (own, captured) = arguments.split_at(task.binding.own);
    let (point, order) = own.split_at(usize::from(task.binding.binder() == Binder::Derivative));
    if !order.iter().all(Series::is_constant) {
        Err(Error::from(Stop::NoValue("its order depends on the variable")).into())
    } else if !captured.iter().all(Series::is_constant) {
        mixed::term(task, outer, point.first(), captured)
    } else if let Some(point) = point.first().filter(|point| !point.is_constant()) {
        outer.composed(*task, point)
    } else {
        let constant = outer.known(task.coefficient()?)?;
        Ok(outer.calculus.fixed(constant))
    }
}
