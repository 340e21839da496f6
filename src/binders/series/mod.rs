//! `series`, `revert`, `coeff` and `diff`.

mod composed;
mod expansion;
mod mixed;
mod surface;

pub use expansion::Expanded;
pub(super) use surface::Surface;

use super::expander::{Expander, SeriesOrWhyNot};
use super::task::{Rules, Task};
use crate::builtins::Binder;
use crate::error::Error;
use crate::eval::BinderState;
use crate::exact::Enclosed;
use crate::runtime::Stop;
use crate::series::Series;

const ALGORITHM: &str = "power series (§13)";

/// `series` and `revert`.
pub(super) const WHOLE_SERIES: Rules =
    Rules { value: series_value, series: nested_series, algorithm: |_| ALGORITHM };
/// `coeff` and `diff`.
pub(super) const ONE_TERM: Rules =
    Rules { value: |task, _| task.coefficient(), series: nested_term, algorithm: |_| ALGORITHM };

/// The series is kept, and its value stands for its coefficients: it is 1, with the largest of their errors.
fn series_value(task: &Task, state: &mut BinderState) -> Result<Option<Enclosed>, Error> {
    let Some(expanded) = task.series()? else { return Ok(None) };
    let proxy = expanded.proxy();
    state.keep(expanded);
    Ok(Some(proxy.into()))
}

/// A series inside another in the same variable, which is its last argument.
fn nested_series(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let point = task.binding.own - 1;
    if arguments.iter().enumerate().any(|(place, argument)| place != point && !argument.is_constant()) {
        return Err(Error::from(Stop::NoValue("it depends on two variables")).into());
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
