//! What an evaluation did, node by node.

use std::time::Duration;

use super::Evaluation;
use crate::ball::Field;
use crate::builtins::{ADD, Angle, EXP, SUBTRACT};
use crate::graph::{NodeId, Op};

/// A change of precision from a node to its argument is explained from this many bits.
const NOTABLE: i64 = 8;

/// How a result was computed.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Plan {
    /// How many times some of the nodes ran.
    pub passes: u32,
    /// The distinct subexpressions, each after its arguments. The last is the whole.
    pub nodes: Vec<PlanNode>,
}

/// One distinct subexpression of a [`Plan`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PlanNode {
    /// Its place among the plan's nodes.
    pub id: usize,
    /// The name of its function or constant, its operator, or `number`.
    pub op: &'static str,
    /// The ids of its arguments.
    pub args: Vec<usize>,
    /// Its expression, cut short.
    pub text: String,
    /// The m with its size at most 2ᵐ, unless it is zero or has no bound.
    pub magnitude: Option<i64>,
    /// The highest working precision that it ran at.
    pub bits: u64,
    /// How many more bits that is than the result has.
    pub guard: i64,
    /// Why its precision differs from that of its user, where it notably does.
    pub cause: Option<String>,
    /// The algorithm that last computed it.
    pub algorithm: &'static str,
    /// Its time, over all passes.
    pub time: Duration,
    /// For `solve`, the evaluations of its function.
    pub steps: Vec<PlanStep>,
}

/// Some evaluations of the function of a `solve`, at about one precision.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PlanStep {
    /// What they were for.
    pub method: &'static str,
    /// Their highest working precision.
    pub bits: u64,
    /// How many there were.
    pub evaluations: u32,
}

impl Evaluation<'_> {
    /// The plan so far, if the settings ask for one. Guard bits are counted from `result_bits`.
    pub fn report(&self, result_bits: u64) -> Option<Plan> {
        let nodes = self.records.iter().zip(&self.program.nodes).zip(&self.states).enumerate();
        let nodes = nodes.map(|(id, ((record, node), state))| PlanNode {
            id,
            op: node.op.name(),
            args: node.arguments.to_vec(),
            text: self.program.describe(id, 32),
            magnitude: Some(state.value.upper())
                .filter(|size| size.is_finite() && !size.is_zero())
                .map(|size| size.top()),
            bits: if state.reached { state.bits.0 } else { 0 },
            guard: if state.reached { state.bits.signed() - result_bits as i64 } else { 0 },
            cause: record.asker.filter(|_| !state.settled).and_then(|asker| self.cause(id, asker)),
            algorithm: record.algorithm.unwrap_or(if state.reached { "direct" } else { "not reached" }),
            time: record.time,
            steps: self.binder_states.get(&id).map_or(Vec::new(), |state| state.steps.clone()),
        });
        self.settings.record.then(|| Plan { passes: self.passes, nodes: nodes.collect() })
    }

    fn cause(&self, id: NodeId, asker: NodeId) -> Option<String> {
        let (change, op) =
            (self.states[id].bits.signed() - self.states[asker].bits.signed(), &self.program.nodes[asker].op);
        Some(match op {
            _ if change.abs() < NOTABLE => return None,
            _ if change < 0 => format!("{} bits do not matter above", -change),
            Op::Builtin(row) if [&ADD, &SUBTRACT].contains(row) => format!("{change} bits cancel above"),
            Op::Builtin(row) if row.angle == Angle::Takes || **row == EXP => {
                format!("{change} bits go in reducing the argument of {}", row.name())
            }
            _ => format!("{change} bits are lost in {}", op.name()),
        })
    }
}
