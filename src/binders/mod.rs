//! The built-ins whose first argument is a function of their second: zeros, series, derivatives, sums, integrals,
//! limits and plots.
//!
//! Each is one folder and one entry of [`rules`]. It learns of its function through a [`Body`](body::Body), which gives
//! its value at a point, its range on a wide ball and its series. It supplies the same in turn, so binders nest.

mod all_zeros;
mod body;
mod expander;
mod forms;
mod integral;
mod limit;
mod list;
mod plot;
mod polynomial;
mod range;
mod roots;
mod series;
mod solve;
mod sum;
mod task;

use expander::{Expander, SeriesOrWhyNot};
use forms::Proving;
pub use list::Listed;
pub use range::all_identities;
pub use series::Expanded;
use task::{Rules, Task};

use crate::ball::{Bits, Complex};
use crate::builtins::Binder;
use crate::error::Error;
use crate::eval::{BinderState, Binders, BoundCall, Settings};
use crate::exact::{Algebra, Enclosed, Form};
use crate::graph::Binding;
use crate::series::{Expansion, Series};

/// What the evaluator calls.
pub const BINDERS: Binders = Binders { value: evaluate, form };

fn rules(binder: Binder) -> Rules {
    match binder {
        Binder::Solve => solve::RULES,
        Binder::Series | Binder::Revert => series::WHOLE_SERIES,
        Binder::Coefficient | Binder::Derivative => series::ONE_TERM,
        Binder::Sum | Binder::Product => sum::RULES,
        Binder::Integral => integral::RULES,
        Binder::Limit => limit::RULES,
        Binder::Zeros => all_zeros::RULES,
        Binder::Roots => roots::RULES,
        Binder::Plot => plot::RULES,
    }
}

/// The value of a node, which is unknown while an argument is too wide.
fn evaluate(
    binding: &Binding,
    arguments: &[Enclosed],
    p: Bits,
    settings: Settings,
    state: &mut BinderState,
) -> Result<Enclosed, Error> {
    let (task, rules) = (Task::new(binding, arguments, p, settings, expand), rules(binding.binder()));
    let value = (rules.value)(&task, state)?;
    settings.context.take_note();
    settings.context.note((rules.algorithm)(&settings));
    Ok(value.unwrap_or(Complex::UNKNOWN.into()))
}

/// The exact form of a node that has a value.
fn form<'a>(call: &BoundCall, algebra: &mut Algebra<'a>, settings: Settings<'a>) -> Option<Form> {
    let (task, rules) = (
        Task::new(call.binding, call.arguments, forms::BITS, settings, expand),
        rules(call.binding.binder()),
    );
    Proving::within((algebra, settings), &task, call.forms, |proving| {
        (rules.form)(&task, proving, call.ball, call.state)
    })
}

/// The series of a node whose arguments move with the variable of an outer binder.
fn expand(outer: &mut Expander, binding: &Binding, arguments: &[Series]) -> SeriesOrWhyNot {
    let p = outer.calculus.p;
    let value_of = |argument: &Series| Ok(outer.constant(argument)?.coefficient(0, p));
    let values = arguments.iter().map(value_of).collect::<Expansion<Vec<_>>>()?;
    let task = Task::new(binding, &values, p, Settings { record: false, ..outer.settings }, expand);
    (rules(binding.binder()).series)(&task, outer, arguments)
}
