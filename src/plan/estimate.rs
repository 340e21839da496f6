//! What a plan will cost. These are counts, so they are the same on every machine.

use super::Assignment;
use crate::ball::Bits;
use crate::builtins::Builtin;
use crate::graph::{Op, Program};

/// Values are kept for a later pass up to this many bits in all. Past that, each goes after its last use, or
/// after the waves that hold it.
pub const KEPT_BITS: u64 = 1 << 27;
/// The most bytes that any function takes at its peak, for each bit of its precision. One that holds a table asks for
/// that by itself.
const FUNCTION_BYTES_PER_BIT: u64 = 11;
/// The bytes of a node and its state.
const NODE_BYTES: u64 = 400;

/// About the nanoseconds that a node takes.
pub fn work(op: &Op, bits: Bits) -> u64 {
    let product = bits.0 * bits.log2() / 16;
    200 + bits.0 / 64 + u64::from(op.cost()) * product
}

/// The bytes that a node takes on one thread at its peak, for each bit. The test of each built-in's peak checks these.
fn bytes_per_bit(op: &Op) -> u64 {
    match op {
        Op::Number(_) | Op::Argument(_) => 3,
        Op::Builtin(row) if row.parameters.is_empty() && row.cost <= Builtin::ELEMENTARY_COST => 4,
        Op::Builtin(row) if row.cost <= 4 => 5,
        Op::Builtin(_) => FUNCTION_BYTES_PER_BIT,
        Op::Bound(_) => FUNCTION_BYTES_PER_BIT + 4,
    }
}

/// The most bytes that one function of `bits` takes on one thread.
pub fn most_memory(bits: Bits) -> u64 {
    bits.0.saturating_mul(FUNCTION_BYTES_PER_BIT + 2)
}

/// At least the most bytes in use on one thread while `assignments` run.
pub fn memory(program: &Program, assignments: &[Option<Assignment>]) -> u64 {
    let bits = |id: usize| assignments[id].map_or(0, |assignment| assignment.bits.0);
    // A value has two parts.
    let bytes = |id: usize| bits(id) / 4;
    let (mut held, mut kept, mut peak) = (0u64, 0u64, 0);
    for (id, node) in program.nodes.iter().enumerate() {
        held = held.saturating_add(bytes(id));
        peak = peak.max((held + kept).saturating_add(bits(id) * bytes_per_bit(&node.op)));
        let done = node.arguments.iter().filter(|&&argument| program.nodes[argument].last_use == id);
        let done: u64 = done.map(|&argument| bytes(argument)).sum();
        (held, kept) = (held.saturating_sub(done), (kept + done).min(KEPT_BITS / 8));
    }
    peak.saturating_add(program.nodes.len() as u64 * NODE_BYTES)
}
