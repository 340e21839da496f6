//! What a plan will cost. These are counts, so they are the same on every machine.

use super::Assignment;
use crate::ball::Bits;
use crate::graph::{Op, Program};

/// The bytes that a long function takes at its peak, for each bit of its precision.
const PEAK_BYTES_PER_BIT: u64 = 4;
/// The bytes of a node and its state.
const NODE_BYTES: u64 = 400;

/// About the nanoseconds that a node takes.
pub fn work(op: &Op, bits: Bits) -> u64 {
    let product = bits.0 * bits.log2() / 16;
    200 + bits.0 / 64 + u64::from(op.cost()) * product
}

/// About the most bytes in use while `assignments` run, if each value is let go after its last use.
pub fn memory(program: &Program, assignments: &[Option<Assignment>]) -> u64 {
    let bytes = |id: usize| assignments[id].map_or(0, |assignment| assignment.bits.0 / 4);
    let (mut held, mut peak) = (0u64, 0);
    for (id, node) in program.nodes.iter().enumerate() {
        held = held.saturating_add(bytes(id));
        peak = peak.max(held.saturating_add(bytes(id) * 4 * PEAK_BYTES_PER_BIT));
        let done = node.arguments.iter().filter(|&&argument| program.nodes[argument].last_use == id);
        held = held.saturating_sub(done.map(|&argument| bytes(argument)).sum());
    }
    peak.saturating_add(program.nodes.len() as u64 * NODE_BYTES)
}
