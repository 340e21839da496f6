//! `zeros`.

mod search;
mod simplify;

use std::collections::BTreeMap;

use search::{Found, Search};

use super::body::Body;
use super::list::Listed;
use super::range::{Attempt, Line, Meter, Trouble};
use super::solve::Problem;
use super::task::{Rules, Task};
use crate::ball::Field;
use crate::engine::Stages;
use crate::error::ErrorKind;
use crate::eval::{BinderState, Evaluation, Settings};
use crate::exact::Enclosed;
use crate::graph::Binding;
use crate::report::PlanStep;
use crate::series::NoSeries;
use crate::zeros;

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state)),
    series: |_, _, _| Err(NoSeries::TooWide),
    form: |_, _, _, _| None,
    algorithm: |settings| settings.solver.name(),
};

/// The equation of a factor. Whether the whole function is real at its zero is asked afterwards.
fn problem_of<'a>(task: &Task<'a>, factor: &'a Binding, steps: &'a mut Vec<PlanStep>) -> Problem<'a> {
    let settings = Settings { real: false, ..task.settings };
    Problem::new(Body::new(Task { binding: factor, settings, ..*task }, Stages::All), steps)
}

/// The zeros are found once, and each pass refines them.
fn value(task: &Task, state: &mut BinderState) -> Attempt<Option<Enclosed>> {
    let simpler = simplify::without_repeated_factors(task);
    let task = Task { binding: simpler.as_ref().unwrap_or(task.binding), ..*task };
    let line = Line::new(&task);
    let mut found: Vec<Found> = match Listed::take_found(state) {
        Some(found) => found,
        None => match Search::run(&line, &mut Meter::new(&task, state)?)? {
            Some(found) => found,
            None => return Ok(None),
        },
    };
    let (mut items, mut factors) = (Vec::new(), BTreeMap::new());
    for zero in &mut found {
        items.extend(match zero {
            Found::At(point) => Some(line.value_of(point, task.p)?),
            Found::Simple(node, zero) => {
                let binding = factors.entry(*node).or_insert_with(|| line.binding_of(*node));
                let mut problem = problem_of(&task, binding, &mut state.steps);
                let zero = zeros::refine(&mut problem, zero, task.p, task.settings.solver)?;
                has_value(&line, &zero)?.then_some(zero)
            }
        });
    }
    task.settings
        .context
        .spend(super::range::evaluation_work(&line.program, task.p) * (8 * items.len() as u64 + 1));
    merge_steps(state);
    Ok(Some(Listed::keep(items, found, state)))
}

/// Where only real values count, a zero of a factor may lie where another factor has none.
fn has_value(line: &Line, zero: &Enclosed) -> Attempt<bool> {
    let (task, arguments) = (&line.task, [std::slice::from_ref(zero), line.task.captured].concat());
    match task.settings.real.then(|| Evaluation::start(&task.binding.body, &arguments, task.p, task.settings))
    {
        None => Ok(true),
        Some(Ok(evaluation)) if evaluation.root().is_finite() => Ok(true),
        Some(Ok(_)) => Err(Trouble::too_wide(format!(
            "cannot decide whether the function is real at {}",
            line.place(&zero.ball.re)
        ))),
        Some(Err(error)) if error.kind() == ErrorKind::NoValue => Ok(false),
        Some(Err(error)) => Err(error.into()),
    }
}

/// One line of the plan for each method, however many zeros there are.
fn merge_steps(state: &mut BinderState) {
    for step in std::mem::take(&mut state.steps) {
        match state.steps.iter_mut().find(|known| known.method == step.method) {
            Some(known) => {
                (known.bits, known.evaluations) =
                    (known.bits.max(step.bits), known.evaluations + step.evaluations)
            }
            None => state.steps.push(step),
        }
    }
}
