//! The nodes whose first argument is a function: zeros, series and derivatives.

mod equation;
mod expand;
mod solve;
mod taylor;

pub use taylor::Expanded;

use super::{PlanStep, Settings};
use crate::ball::{Bits, Complex};
use crate::builtins::Binder;
use crate::error::Error;
use crate::exact::Enclosed;
use crate::graph::Binding;
use crate::zeros::ProvedZero;

/// What such a node keeps from pass to pass.
#[derive(Debug, Default)]
pub(super) struct BinderState {
    /// The zero, so that each pass refines the same one.
    found: Option<ProvedZero>,
    /// The last series.
    pub(super) expanded: Option<Expanded>,
    /// The evaluations of the function so far, if a plan is asked for.
    pub(super) steps: Vec<PlanStep>,
}

/// One evaluation of such a node.
#[derive(Clone, Copy)]
struct Task<'a> {
    binding: &'a Binding,
    /// The arguments after the variable.
    own: &'a [Enclosed],
    /// The values that the function takes from outside.
    captured: &'a [Enclosed],
    p: Bits,
    settings: Settings<'a>,
    /// Whether the variable of an expansion about a real point is real.
    along_reals: bool,
}

/// The node's value. That of a series stands for its coefficients: it is 1, with the largest of their errors.
pub(super) fn evaluate(
    binding: &Binding,
    arguments: &[Enclosed],
    p: Bits,
    settings: Settings,
    state: &mut BinderState,
) -> Result<Enclosed, Error> {
    let (own, captured) = arguments.split_at(binding.own);
    let task = Task { binding, own, captured, p, settings, along_reals: true };
    let value = match binding.binder() {
        Binder::Solve => task.solve(state)?,
        Binder::Coefficient | Binder::Derivative => task.coefficient()?,
        Binder::Series | Binder::Revert => {
            state.expanded = task.series()?;
            state.expanded.as_ref().map(|expanded| expanded.proxy().into())
        }
    };
    settings.context.take_note();
    settings.context.note(if binding.binder() == Binder::Solve {
        settings.solver.name()
    } else {
        "power series (§13)"
    });
    Ok(value.unwrap_or(Complex::UNKNOWN.into()))
}
