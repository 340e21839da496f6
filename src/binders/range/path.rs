//! Changes of the variable or of the function, which make one task of another.

use std::ops::Range;
use std::sync::Arc;

use crate::ball::Complex;
use crate::binders::task::Task;
use crate::builtins::{ADD, Builtin, MULTIPLY, NEGATE, SUBTRACT};
use crate::exact::Enclosed;
use crate::graph::{Binding, End, NodeId, Rewriter};

/// The user's variable is `start` + `step`·s.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Path {
    pub(in crate::binders) start: Complex,
    pub(in crate::binders) step: Complex,
}

/// A task's function after a change. It takes the task's two ends from outside too, after all else.
pub(in crate::binders) struct Substituted {
    binding: Binding,
    captured: Vec<Enclosed>,
    moving: Vec<bool>,
}

/// Makes the new function from the old one, given the nodes of the variable and of the two ends.
type Change<'c> = &'c dyn Fn(&mut Maker, NodeId, [NodeId; 2]) -> NodeId;

struct Maker<'m> {
    rewriter: Rewriter,
    task: &'m Task<'m>,
    captured: &'m [NodeId],
}

impl Maker<'_> {
    fn apply(&mut self, row: &'static Builtin, arguments: &[NodeId]) -> NodeId {
        let body = &self.task.binding.body;
        self.rewriter.apply(row, arguments, &body.nodes[body.root()].span)
    }

    fn integer(&mut self, n: i64) -> NodeId {
        let body = &self.task.binding.body;
        self.rewriter.number(n.into(), &body.nodes[body.root()].span)
    }

    /// The old function at `x`.
    fn at(&mut self, x: NodeId) -> NodeId {
        self.rewriter.copy(&self.task.binding.body, &[&[x], self.captured].concat())
    }
}

impl Substituted {
    fn new(task: &Task, change: Change) -> Self {
        let (body, count) = (&task.binding.body, task.captured.len());
        let (mut rewriter, arguments) = Rewriter::new(count + 3, &body.nodes[body.root()].span);
        let ends = [0, 1].map(|place| match &task.binding.ends[place] {
            End::Closed(program) => rewriter.copy(program, &[]),
            End::Captured(same) => arguments[1 + same],
            End::Given | End::Infinite(_) => arguments[1 + count + place],
        });
        let mut maker = Maker { rewriter, task, captured: &arguments[1..=count] };
        let root = change(&mut maker, arguments[0], ends);
        let body = Arc::new(maker.rewriter.finish(root, &body.names));
        let moving = (0..count + 2).chain(0..2).map(|place| task.moves(place));
        Self {
            binding: Binding { body, ends: task.binding.ends.clone(), ..*task.binding },
            captured: [task.captured, task.own].concat(),
            moving: if task.moving.is_empty() { Vec::new() } else { moving.collect() },
        }
    }

    /// (b − a)·f(a + (b − a)s), for the ends a and b.
    pub(in crate::binders) fn between_ends(task: &Task) -> Self {
        Self::new(task, &|maker, s, [a, b]| {
            let step = maker.apply(&SUBTRACT, &[b, a]);
            let offset = maker.apply(&MULTIPLY, &[step, s]);
            let x = maker.apply(&ADD, &[a, offset]);
            let value = maker.at(x);
            maker.apply(&MULTIPLY, &[value, step])
        })
    }

    /// f(s + the end at `place`).
    pub(in crate::binders) fn from_end(task: &Task, place: usize) -> Self {
        Self::new(task, &|maker, s, ends| {
            let x = maker.apply(&ADD, &[ends[place], s]);
            maker.at(x)
        })
    }

    /// f(−s).
    pub(in crate::binders) fn mirrored(task: &Task) -> Self {
        Self::new(task, &|maker, s, _| {
            let x = maker.apply(&NEGATE, &[s]);
            maker.at(x)
        })
    }

    /// The sum of f(`period`·s + r) over some `residues` r.
    pub(in crate::binders) fn summed(task: &Task, period: i64, residues: Range<i64>) -> Self {
        Self::new(task, &|maker, s, _| {
            let length = maker.integer(period);
            let multiple = maker.apply(&MULTIPLY, &[length, s]);
            residues.clone().fold(maker.integer(0), |sum, residue| {
                let residue = maker.integer(residue);
                let x = maker.apply(&ADD, &[multiple, residue]);
                let value = maker.at(x);
                maker.apply(&ADD, &[sum, value])
            })
        })
    }

    /// `row` of f(s).
    pub(in crate::binders) fn under(task: &Task, row: &'static Builtin) -> Self {
        Self::new(task, &|maker, s, _| {
            let value = maker.at(s);
            maker.apply(row, &[value])
        })
    }

    /// The task with the new function.
    pub(in crate::binders) fn task<'a>(&'a self, task: &Task<'a>) -> Task<'a> {
        Task { binding: &self.binding, captured: &self.captured, moving: &self.moving, ..*task }
    }
}
