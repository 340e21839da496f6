//! What an evaluation did, node by node.

mod table;

use std::time::Duration;

pub use table::{magnitude_text, time_text};

/// How a result was computed. It displays as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Plan {
    /// How many times some of the nodes ran.
    pub passes: u32,
    /// The distinct subexpressions, each after its arguments. The last is the whole.
    pub nodes: Vec<PlanNode>,
}

/// One distinct subexpression of a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// For `solve`, `sum`, `integrate` and their kin, the evaluations of its function.
    pub steps: Vec<PlanStep>,
}

/// Some evaluations of the function of a `solve`, a sum or the like, by one method.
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
    /// How many pieces of a range they covered, or 0 where there is no range.
    pub pieces: u32,
}
