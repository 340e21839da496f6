//! What an evaluation is told by its caller, and what it tells the caller of its progress.

use super::{Binders, Limits};
use crate::runtime::Context;
use crate::zeros::Solver;

/// How far an evaluation has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The pass over the expression, counted from 1. The first is a cheap probe, and most need one more.
    pub pass: u32,
    /// The share of this pass's planned work that is done, from 0 to 1.
    pub done: f64,
    /// The name of the operation that starts now.
    pub operation: &'static str,
}

/// What an evaluation is to heed.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// The surroundings of each function.
    pub context: &'a Context<'a>,
    /// How far it may go.
    pub limits: Limits,
    /// How zeros are refined.
    pub solver: Solver,
    /// Whether a value that is not real is an error.
    pub real: bool,
    /// Whether the exact layer is asked.
    pub prove: bool,
    /// Whether each node has its own precision.
    pub planned: bool,
    /// Whether it is one of the many evaluations of a binder's function.
    pub is_repeated: bool,
    /// Whether to keep what a plan shows.
    pub record: bool,
    /// Told of each long operation.
    pub progress: Option<&'a (dyn Fn(Progress) + Send + Sync)>,
    /// Runs the nodes that take a function. They evaluate that in turn, so they stand in a layer above this one.
    pub binders: Binders,
}

/// Settings with a context of their own, which may go to another thread.
pub struct Detached<'a> {
    context: Context<'a>,
    limits: Limits,
    solver: Solver,
    real: bool,
    prove: bool,
    planned: bool,
    binders: Binders,
}

impl<'a> Settings<'a> {
    /// The same in another context, with no one to tell of progress.
    pub fn in_context<'c>(&self, context: &'c Context<'c>) -> Settings<'c> {
        let Self { limits, solver, real, prove, planned, is_repeated, record, binders, .. } = *self;
        Settings {
            context,
            limits,
            solver,
            real,
            prove,
            planned,
            is_repeated,
            record,
            progress: None,
            binders,
        }
    }

    /// Those for evaluations of a binder's function on another thread.
    pub fn detached(&self) -> Detached<'a> {
        let Self { context, limits, solver, real, prove, planned, binders, .. } = *self;
        Detached {
            context: context.with_algorithms(context.algorithms),
            limits,
            solver,
            real,
            prove,
            planned,
            binders,
        }
    }
}

impl Detached<'_> {
    /// The settings, on the thread that has them now.
    pub fn settings(&self) -> Settings<'_> {
        let Self { ref context, limits, solver, real, prove, planned, binders } = *self;
        Settings {
            context,
            limits,
            solver,
            real,
            prove,
            planned,
            binders,
            is_repeated: true,
            record: false,
            progress: None,
        }
    }
}
