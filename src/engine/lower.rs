//! From a program to a tape.

use smallvec::SmallVec;

use crate::graph::{Node, NodeId, Op, Program};
use crate::tape::{Builder, Operation, Slot, Tape};

/// A longer program is left to the planner, which can be interrupted and tells its progress.
const MAX_NODES: usize = 4096;
/// The operands that a step can hold.
const MAX_OPERANDS: usize = 3;

/// The tape of a program, unless it needs the planner at every point. A node that has no steps of its own becomes a call,
/// whose number is the node's place.
pub(super) fn lower(program: &Program, parameters: usize) -> Option<Tape> {
    if program.nodes.len() > MAX_NODES {
        return None;
    }
    let mut builder = Builder::new(parameters, program.nodes.len());
    let mut slots = SmallVec::<[Slot; 16]>::new();
    for (id, node) in program.nodes.iter().enumerate() {
        let operands: SmallVec<[Slot; 3]> = node.arguments.iter().map(|&argument| slots[argument]).collect();
        slots.push(lower_node(&mut builder, program, id, &operands)?);
    }
    Some(builder.finish(slots[program.root()]))
}

fn lower_node(builder: &mut Builder, program: &Program, id: NodeId, operands: &[Slot]) -> Option<Slot> {
    let (Node { op, .. }, call) = (&program.nodes[id], Operation::Call(id as u32));
    match op {
        Op::Argument(place) => Some(builder.argument(*place)),
        Op::Number(number) => {
            let words = number.as_real()?.to_words();
            if let Some(Ok(n)) = words.filter(|words| words.1 == 1).map(|words| i32::try_from(words.0)) {
                return Some(builder.integer(n));
            }
            let slot = builder.apply(call, &[]);
            words.inspect(|&fraction| builder.note_fraction(slot, fraction));
            Some(slot)
        }
        Op::Builtin(row) => {
            if let Some(branches) = row.branches {
                return Some(builder.select(
                    operands[0],
                    operands[branches.when_true],
                    operands[branches.when_false],
                ));
            }
            // A tape runs both sides of a condition, and a row with no steps may take long where it is not wanted.
            let may_be_costly = program.has_conditions && row.cost > 0 && !operands.is_empty();
            let can_be_called = operands.len() <= MAX_OPERANDS && !may_be_costly;
            (row.steps)(builder, operands).or_else(|| can_be_called.then(|| builder.apply(call, operands)))
        }
        // A binder that is the same at every point is planned once for each precision.
        Op::Bound(_) => {
            let is_constant = operands.iter().all(|&operand| builder.is_constant(operand));
            (is_constant && !program.has_conditions).then(|| builder.apply(call, &[]))
        }
    }
}
