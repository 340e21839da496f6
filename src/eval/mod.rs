//! Runs plans until the root is narrow enough, and keeps the limits.

mod beyond;
mod limits;
mod narrow;
mod pass;
mod prove;
mod refine;
mod report;
mod search;
mod side_by_side;

use std::any::Any;
use std::collections::BTreeMap;
use std::time::Duration;

pub use limits::Limits;
pub use narrow::Narrow;
pub use refine::{Goal, Proving, Shortfalls, Verdict};
pub use search::{Obstacle, Shortfall};

use crate::ball::{Bits, Complex, Field, Mag, Part};
use crate::error::Error;
use crate::exact::{Algebra, Enclosed, Form, Number, Rational};
use crate::graph::{Binding, NodeId, Op, Program};
use crate::plan::NodeState;
use crate::report::PlanStep;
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

/// The value of a node that takes a function, for these arguments and at this precision.
pub type BinderValue = fn(&Binding, &[Enclosed], Bits, Settings, &mut BinderState) -> Result<Enclosed, Error>;

/// What is asked of a node that takes a function.
#[derive(Clone, Copy)]
pub struct Binders {
    /// Its value.
    pub value: BinderValue,
    /// Its exact form, if it has one.
    pub form: for<'a> fn(&BoundCall, &mut Algebra<'a>, Settings<'a>) -> Option<Form>,
}

/// Such a node after it has run, as a proof sees it.
pub struct BoundCall<'a> {
    /// What it calls.
    pub binding: &'a Binding,
    /// The values of its arguments.
    pub arguments: &'a [Enclosed],
    /// Their forms.
    pub forms: &'a [Form],
    /// Its own value.
    pub ball: &'a Complex,
    /// What it kept.
    pub state: &'a BinderState,
}

/// What such a node keeps from pass to pass.
#[derive(Debug, Default)]
pub struct BinderState {
    /// Whatever its binder wants back.
    kept: Option<Box<dyn Any>>,
    /// The evaluations of its function so far, if a plan is asked for.
    pub steps: Vec<PlanStep>,
    /// The pass in hand.
    pub pass: u32,
}

impl BinderState {
    /// Takes out what was kept.
    pub fn take<T: Any>(&mut self) -> Option<T> {
        Some(*self.kept.take()?.downcast().ok()?)
    }

    /// What was kept.
    pub fn kept<T: Any>(&self) -> Option<&T> {
        self.kept.as_ref()?.downcast_ref()
    }

    /// Keeps `value` for the next pass.
    pub fn keep<T: Any>(&mut self, value: T) {
        self.kept = Some(Box::new(value));
    }
}

/// The parts of a node's value that are known exactly.
#[derive(Clone, Debug)]
enum Known {
    Whole(Number),
    Part(Part, Rational),
}

/// What a plan shows of a node, beyond its value.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    algorithm: Option<&'static str>,
    time: Duration,
    asker: Option<NodeId>,
}

/// One program on its way to a value.
pub struct Evaluation<'a> {
    program: &'a Program,
    arguments: &'a [Enclosed],
    settings: Settings<'a>,
    /// The bits that the result needs.
    target: Bits,
    /// The precision at which a node runs when it is first reached.
    first_bits: Bits,
    states: Vec<NodeState>,
    known: Vec<Option<Box<Known>>>,
    records: Vec<Record>,
    binder_states: BTreeMap<NodeId, BinderState>,
    passes: u32,
    search: search::Search,
    proof: Option<prove::Attempt<'a>>,
}

impl<'a> Evaluation<'a> {
    /// Makes the first pass. For a small `target` that is a first try, and for a large one a probe.
    pub fn start(
        program: &'a Program,
        arguments: &'a [Enclosed],
        target: Bits,
        settings: Settings<'a>,
    ) -> Result<Self, Error> {
        const FIRST_TRY: Bits = Bits(1024);
        const PROBE: Bits = Bits(64);
        let count = program.nodes.len();
        let bits = if target <= FIRST_TRY || !settings.planned { target } else { PROBE }
            .adjusted(crate::plan::guard(program));
        let assignments = vec![Some(crate::plan::Assignment { bits, asker: None }); count];
        settings.limits.admit_target(target)?;
        settings.limits.admit(program, &assignments, target, settings.context)?;
        let not_yet_run = NodeState {
            value: Complex::UNKNOWN,
            error: Mag::INFINITY,
            bits,
            released: false,
            settled: false,
            reached: false,
            left_range: false,
            extended: None,
        };
        let mut evaluation = Self {
            program,
            arguments,
            settings,
            target,
            first_bits: bits,
            states: vec![not_yet_run; count],
            known: vec![None; count],
            records: vec![Record::default(); if settings.record { count } else { 0 }],
            binder_states: BTreeMap::new(),
            passes: 0,
            search: search::Search::default(),
            proof: None,
        };
        evaluation.pass(&assignments)?;
        Ok(evaluation)
    }

    /// What the binder at the root kept, if the last pass gave it a value.
    pub fn kept_at_root<T: Any>(&self) -> Option<&T> {
        self.binder_states.get(&self.program.root()).filter(|_| self.root().is_finite())?.kept()
    }

    /// What is evaluated.
    pub fn program(&self) -> &Program {
        self.program
    }

    /// How far it may go.
    pub fn limits(&self) -> Limits {
        self.settings.limits
    }

    /// The surroundings of its functions.
    pub fn context(&self) -> &Context<'_> {
        self.settings.context
    }

    /// The highest precision of any node so far.
    pub fn highest_bits(&self) -> Bits {
        self.states.iter().map(|state| state.bits).max().unwrap_or_default()
    }

    /// The ball of the whole expression.
    pub fn root(&self) -> &Complex {
        &self.states[self.program.root()].value
    }

    /// A part of the root, if it is known exactly.
    pub fn exact_part(&self, part: Part) -> Option<&Rational> {
        self.part(self.program.root(), part)
    }

    /// All that is known of the arguments of a node.
    fn enclosed_arguments(&self, id: NodeId) -> Vec<Enclosed> {
        let enclosed = |&id: &NodeId| Enclosed {
            ball: self.states[id].value.clone(),
            parts: Part::BOTH.map(|part| self.part(id, part).cloned()),
        };
        self.program.nodes[id].arguments.iter().map(enclosed).collect()
    }

    fn part(&self, id: NodeId, part: Part) -> Option<&Rational> {
        match (self.exact(id), self.known[id].as_deref()) {
            (Some(number), _) => Some(number.part(part)),
            (_, Some(Known::Part(known, value))) if *known == part => Some(value),
            _ => None,
        }
    }

    /// A node's value, if it is known exactly.
    pub fn exact(&self, id: NodeId) -> Option<&Number> {
        match (&self.program.nodes[id].op, self.known[id].as_deref()) {
            (Op::Number(number), _) => Some(number),
            (_, Some(Known::Whole(number))) => Some(number),
            _ => None,
        }
    }
}
