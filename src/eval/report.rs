//! Makes the plan of an evaluation, and explains each precision.

use super::Evaluation;
use crate::ball::Field;
use crate::builtins::{ADD, Angle, Builtin, EXP, SUBTRACT};
use crate::graph::{NodeId, Op};
use crate::report::{Plan, PlanNode};

/// A change of precision from a node to its argument is explained from this many bits.
const NOTABLE: i64 = 8;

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

    /// Losses are read off the values. A node may have run with more bits than those call for, or with fewer than its user
    /// was given by a search.
    fn cause(&self, id: NodeId, asker: NodeId) -> Option<String> {
        let (own, user, op) = (&self.states[id], &self.states[asker], &self.program.nodes[asker].op);
        let (change, size) = (own.bits.signed() - user.bits.signed(), own.value.upper());
        let is_among = |rows: [&Builtin; 2]| matches!(op, Op::Builtin(row) if rows.contains(row));
        let is_reduced = matches!(op, Op::Builtin(row) if row.angle == Angle::Takes || **row == EXP);
        let (bits, how) = match () {
            () if change <= -NOTABLE => (-change, "do not matter above".to_owned()),
            () if !size.is_finite() || size.is_zero() => return None,
            () if is_among([&ADD, &SUBTRACT]) && user.value.may_be_zero() => {
                return user.value.is_finite().then(|| "all bits cancel above".to_owned());
            }
            () if is_among([&ADD, &SUBTRACT]) => {
                ((size / user.value.upper()).top() - 1, "cancel above".to_owned())
            }
            () if is_reduced && size.top() >= NOTABLE => {
                (size.top(), format!("go in reducing the argument of {}", op.name()))
            }
            () => (change, format!("are lost in {}", op.name())),
        };
        (bits >= NOTABLE).then(|| format!("{bits} bits {how}"))
    }
}
