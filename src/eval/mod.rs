//! Runs plans until the root is narrow enough, and keeps the limits.

mod beyond;
mod binders;
mod blame;
mod limits;
mod narrow;
mod pass;
mod prove;
mod refine;
mod report;
mod search;
mod settings;
mod side_by_side;

use std::any::Any;
use std::collections::BTreeMap;
use std::time::Duration;

pub use binders::{BinderState, Binders, BoundCall};
pub use blame::Obstacle;
pub use limits::Limits;
pub use narrow::Narrow;
pub use refine::{Goal, Shortfalls, Verdict, WhenToProve};
pub use search::Shortfall;
pub use settings::{Progress, Settings};

use crate::ball::{Bits, Complex, Field, Mag, Part};
use crate::error::Error;
use crate::exact::{Enclosed, Number, Rational};
use crate::graph::{NodeId, Op, Program};
use crate::plan::NodeState;
use crate::runtime::Context;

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
