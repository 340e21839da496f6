//! A binder's function: its value at a point, its series about a ball, and its range on one.

use super::expander::Expander;
use super::task::Task;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::engine::{Formula, Stages};
use crate::error::Error;
use crate::eval::Settings;
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, ExactLayer, NoSeries, Poly, Series};

/// The function of a task. A failure at a point only means that it has no value there.
pub(super) struct Body<'a> {
    pub(super) task: Task<'a>,
    /// Whether the task itself is run at each point of another.
    pub(super) is_repeated: bool,
    formula: Formula,
    stages: Stages,
}

/// A result or none, unless the work was stopped.
pub(super) fn tolerated<T>(result: Result<T, Error>) -> Outcome<Option<T>> {
    match result.as_ref().map_err(Error::stop) {
        Err(Some(stop @ (Stop::Cancelled | Stop::TimedOut | Stop::NeedsMemory { .. }))) => Err(stop),
        _ => Ok(result.ok()),
    }
}

impl<'a> Body<'a> {
    /// Compiles the function.
    pub(super) fn new(task: Task<'a>, stages: Stages) -> Self {
        let formula = Formula::new(task.binding.body.clone(), 1 + task.captured.len());
        let is_repeated = task.settings.is_repeated;
        let task = Task { settings: Settings { is_repeated: true, ..task.settings }, ..task };
        Self {
            task,
            is_repeated,
            formula,
            stages: if task.settings.record { Stages::Planner } else { stages },
        }
    }

    /// f(x), aiming at an error of `tolerance`, or with none at a few leading bits. The highest precision that it took
    /// comes with it.
    pub(super) fn value(&self, x: &Complex, tolerance: Option<Mag>) -> Outcome<(Complex, Bits)> {
        let arguments = [&[x.clone().into()], self.task.captured].concat();
        let settings = Settings { record: false, prove: false, progress: None, ..self.task.settings };
        let target = tolerance.map_or(Bits(64), |tolerance| {
            Bits(64).adjusted(x.upper().top().max(0) - tolerance.top()).clamp(Bits(64), self.task.p + 64)
        });
        let value = self.formula.narrow_ball(&arguments, target, tolerance, self.stages, settings);
        Ok(tolerated(value)?.unwrap_or((Complex::UNKNOWN, Bits(0))))
    }

    /// A run on series that hold on all of a ball.
    pub(super) fn expander(&self, p: Bits, terms: usize, exact_layer: ExactLayer) -> Expander<'a> {
        Expander { certifies: true, ..self.task.expander(p, terms, exact_layer) }
    }

    /// The terms of its series from x⁰, and how many are known, for the variable that `variable` makes. Where there
    /// are any, it is analytic.
    pub(super) fn series(
        &self,
        expander: &mut Expander<'a>,
        variable: impl FnOnce(&mut Calculus<'a>) -> Series,
    ) -> Outcome<Option<(Poly, usize)>> {
        let variable = variable(&mut expander.calculus);
        let arguments = expander.arguments(variable, self.task.captured);
        let terms = expander
            .run(&self.task.binding.body, &arguments)
            .and_then(|series| Ok(expander.calculus.regular(&series, Stop::Overflow)?));
        match terms {
            Err(NoSeries::Stopped(error)) => tolerated(Err(error)),
            terms => Ok(terms.ok()),
        }
    }

    /// A ball that holds f on all of `x`, if f is proved real and continuous there.
    pub(super) fn range(&self, x: &Real, p: Bits) -> Outcome<Option<Real>> {
        let mut expander = Expander { lenient: true, ..self.expander(p, 1, ExactLayer::Off) };
        let point = Poly::of_balls(vec![x.clone().into()]);
        let terms = self.series(&mut expander, |calculus| calculus.variable(&point))?;
        let range = terms.map(|(poly, _)| poly.coefficient(0, p).ball);
        Ok(range.filter(|range| range.is_finite() && range.im.is_zero()).map(|range| range.re))
    }
}
