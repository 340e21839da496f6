//! What a plan will cost. These are counts, so they are the same on every machine.

use super::Assignment;
use crate::ball::Bits;
use crate::builtins::Builtin;
use crate::graph::{Op, Program};
use crate::runtime::transform_bytes;

/// Values are kept for a later pass up to this many bits in all. Past that, each goes after its last use, or
/// after the waves that hold it.
pub const KEPT_BITS: u64 = 1 << 27;
/// The most numbers of its own length that any function takes the room of at its peak. One that holds a table asks for
/// that by itself.
const FUNCTION_PEAK: u64 = 88;
/// The bytes of a node and its state.
const NODE_BYTES: u64 = 400;

/// About the nanoseconds that a node takes.
pub fn work(op: &Op, bits: Bits) -> u64 {
    let product = bits.0 * bits.log2() / 16;
    200 + bits.0 / 64 + u64::from(op.cost()) * product
}

/// About the nanoseconds of one short evaluation of a binder's function, which has more overhead than work.
pub fn sample_work(program: &Program, bits: Bits) -> u64 {
    const OVERHEAD: u64 = 2000;
    /// The evaluations that an inner binder takes.
    const INNER: u64 = 400;
    let of_node = |op: &Op| match op {
        // Such a binder counts its own work.
        Op::Bound(binding) if binding.binder().covers_a_range() => 10 * OVERHEAD,
        Op::Bound(binding) => sample_work(&binding.body, bits).saturating_mul(INNER),
        _ if op.cost() >= Builtin::SPECIAL_COST => bits.0.saturating_pow(2).saturating_add(100_000),
        _ => OVERHEAD + work(op, bits),
    };
    program.nodes.iter().map(|node| of_node(&node.op)).fold(0, u64::saturating_add)
}

/// How many numbers of its own length a node takes the room of at its peak, on one thread. The test of each built-in's peak checks these.
fn peak_numbers(op: &Op) -> u64 {
    match op {
        Op::Number(_) | Op::Argument(_) => 24,
        Op::Builtin(row) if row.parameters.is_empty() && row.cost <= Builtin::ELEMENTARY_COST => 28,
        Op::Builtin(row) if row.cost <= 4 => 40,
        Op::Builtin(_) => FUNCTION_PEAK,
        Op::Bound(_) => FUNCTION_PEAK + 32,
    }
}

/// The most bytes that one function of `bits` takes on one thread.
pub fn most_memory(bits: Bits) -> u64 {
    (bits.0 / 8).saturating_mul(FUNCTION_PEAK + 16).saturating_add(transform_bytes(bits))
}

/// At least the most bytes in use on one thread while `assignments` run.
pub fn memory(program: &Program, assignments: &[Option<Assignment>]) -> u64 {
    let bits = |id: usize| assignments[id].map_or(0, |assignment| assignment.bits.0);
    // A value has two parts.
    let bytes = |id: usize| bits(id) / 4;
    let (mut held, mut kept, mut peak) = (0u64, 0u64, 0);
    for (id, node) in program.nodes.iter().enumerate() {
        held = held.saturating_add(bytes(id));
        let working = (bits(id) / 8 * peak_numbers(&node.op)).saturating_add(transform_bytes(Bits(bits(id))));
        peak = peak.max((held + kept).saturating_add(working));
        let done = node.arguments.iter().filter(|&&argument| program.nodes[argument].last_use == id);
        let done: u64 = done.map(|&argument| bytes(argument)).sum();
        (held, kept) = (held.saturating_sub(done), (kept + done).min(KEPT_BITS / 8));
    }
    peak.saturating_add(program.nodes.len() as u64 * NODE_BYTES)
}
