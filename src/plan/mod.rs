//! Magnitudes forward, precisions backward. A plan only buys speed: the balls carry the proof.
//!
//! A node's *weight* is how much the root moves for each unit that the node does, over the error that the root
//! may have. It is the sum, over the node's users, of their weights times their slopes. With N nodes:
//! - a node whose error times its weight is below 1/4N is good enough, and asks nothing of those below it;
//! - any other is run again, with a rounding error that times its weight is below 1/256N.
//!
//! So all errors together stay below half of what is allowed, and guard bits grow as log N, whatever the depth.

mod estimate;

pub use estimate::{memory, work};
use smallvec::SmallVec;

use crate::ball::{Bits, Complex, Field, Mag};
use crate::builtins::{Angle, Point};
use crate::functions::Extended;
use crate::graph::{Node, NodeId, Op, Program};

/// Guard bits for the few units that an operation may be off by, beyond those for the number of nodes.
const GUARD: i64 = 8;

/// What the last run of a node showed.
#[derive(Clone, Debug)]
pub struct NodeState {
    /// Its ball, which is cut short if it is `released`.
    pub value: Complex,
    /// The error of its ball as it was computed.
    pub error: Mag,
    /// The precision that it ran at.
    pub bits: Bits,
    /// Whether it must run again before a user does.
    pub released: bool,
    /// Whether its value is known exactly, so that it needs nothing of its arguments.
    pub settled: bool,
    /// Whether it has run. One that a condition keeps out of reach never does.
    pub reached: bool,
    /// Whether it or an argument was past the range of exponents, so that slopes say nothing of it.
    pub left_range: bool,
    /// Its value, if that is past the range. `value` is then unknown, or a ball around zero.
    pub extended: Option<Box<Extended>>,
}

impl NodeState {
    /// Whether a condition holds, if that is decided.
    pub fn truth(&self) -> Option<bool> {
        self.error.is_zero().then(|| !self.value.is_zero())
    }
}

/// The arguments that a node's value depends on. For a conditional that is its condition until that is decided, and
/// then the argument that it picks.
pub fn live_arguments<'a>(node: &'a Node, states: &[NodeState]) -> &'a [NodeId] {
    let Some(branches) = node.op.branches() else { return &node.arguments };
    let place = states[node.arguments[0]].truth().map_or(0, |holds| branches.place(holds));
    &node.arguments[place..=place]
}

/// What the next pass is to achieve.
#[derive(Clone, Copy, Debug)]
pub struct PassTarget {
    /// The error that the root may have.
    pub tolerance: Mag,
    /// The bits that this gains on the last pass.
    pub gain: i64,
    /// The bits to gain where nothing tells how many are needed.
    pub step: i64,
}

/// A node that is to run.
#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    /// At this precision.
    pub bits: Bits,
    /// The user that asks the most of it.
    pub asker: Option<NodeId>,
}

/// What is asked of a node by its users so far.
#[derive(Clone, Copy)]
struct Asked {
    weight: Mag,
    by: Option<NodeId>,
    /// The bits that a value past the range is to gain. Its error has no size for a weight to act on.
    gain: i64,
}

impl Asked {
    /// Asks a node for `gain` more bits than it has.
    fn gain_bits(&mut self, gain: i64, state: &NodeState, asker: NodeId) {
        (self.gain, self.by) = (self.gain.max(gain), Some(asker));
        if state.error.is_finite() && !state.error.is_zero() {
            self.weight = self.weight + Mag::pow2(gain) / state.error;
        }
    }
}

/// The guard bits for a program's size.
pub fn guard(program: &Program) -> i64 {
    Bits(program.nodes.len() as u64).log2() as i64 + GUARD
}

/// For each node, whether it runs and how.
pub fn plan(program: &Program, states: &[NodeState], pass_target: PassTarget) -> Vec<Option<Assignment>> {
    let (guard, root) = (guard(program), program.root());
    let mut asked = vec![Asked { weight: Mag::ZERO, by: None, gain: 0 }; states.len()];
    let mut assignments = vec![None; states.len()];
    asked[root].weight = Mag::ONE / pass_target.tolerance;
    asked[root].gain = pass_target.step;
    for (id, node) in program.nodes.iter().enumerate().rev().filter(|&(id, _)| states[id].reached) {
        let (own, Asked { mut weight, by, gain }) = (&states[id], asked[id]);
        let arguments = if own.settled { &[][..] } else { live_arguments(node, states) };
        let is_coarse = (own.error * weight).top() > GUARD - 2 - guard;
        if own.left_range && !own.settled {
            let gain = match own.extended {
                Some(_) => gain,
                None if !own.error.is_finite() => pass_target.step,
                None if is_coarse => {
                    ((own.error * weight).top() + guard).min(pass_target.gain + pass_target.step)
                }
                None => 0,
            };
            if gain > 0 || (own.released && by.is_some()) {
                arguments.iter().for_each(|&argument| asked[argument].gain_bits(gain, &states[argument], id));
                assignments[id] = Some(Assignment { bits: own.bits.adjusted(gain), asker: by });
            }
            continue;
        }
        for &argument in arguments.iter().filter(|&&argument| states[argument].extended.is_some()) {
            asked[argument].gain = asked[argument].gain.max(if is_coarse { pass_target.step } else { 0 });
        }
        let mut ask = |argument: NodeId, more: Mag| {
            let Asked { weight, by, .. } = &mut asked[argument];
            (*weight, *by) = (*weight + more, if more >= *weight { Some(id) } else { *by });
        };
        let bits = if !own.error.is_finite() {
            // Where a bound is first lost, only narrower arguments can bring it back.
            let origin = arguments.iter().all(|&argument| states[argument].error.is_finite());
            let is_periodic = matches!(node.op, Op::Builtin(row) if row.angle == Angle::Takes);
            for &argument in arguments {
                let NodeState { value, error, .. } = &states[argument];
                // An angle is of no use before it is known to within a turn.
                let scale = if is_periodic && !value.may_be_zero() { Mag::ONE.min(*error) } else { *error };
                ask(
                    argument,
                    if origin && !error.is_zero() { Mag::pow2(pass_target.step) / scale } else { Mag::ZERO },
                );
            }
            own.bits.adjusted(if origin { pass_target.step } else { 0 })
        } else if is_coarse {
            // The size of a ball around zero may be far above that of its value, and so may its users' slopes.
            if own.value.may_be_zero() {
                weight = weight.min(Mag::pow2(pass_target.gain + pass_target.step) / own.error);
            }
            let (slopes, explained) = slopes(&node.op, arguments, states, own);
            arguments.iter().zip(slopes).for_each(|(&argument, slope)| ask(argument, weight * slope));
            let by_size = (own.value.upper() * weight).top() + guard;
            let by_gain = own.bits.signed() + (own.error * weight).top() + guard;
            let wanted = if explained { by_size } else { by_size.max(by_gain) };
            // Each part of a complex value keeps its own leading bits, so a lopsided one needs no more than all
            // nodes gaining alike would give it.
            let spared = wanted - gap(&own.value).max(gap(&states[root].value));
            Bits(0)
                .adjusted(wanted.min(spared.max(own.bits.signed() + pass_target.gain + guard)))
                .max(own.bits)
        } else if own.released && by.is_some() {
            arguments.iter().for_each(|&argument| ask(argument, Mag::ZERO));
            own.bits
        } else {
            continue;
        };
        assignments[id] = Some(Assignment { bits, asker: by });
    }
    assignments
}

/// How many bits the larger part of a complex number is above the smaller.
fn gap(z: &Complex) -> i64 {
    let sure = z.is_finite() && !z.re.is_zero() && !z.im.is_zero();
    if sure { (z.re.upper().top() - z.im.upper().top()).abs() } else { 0 }
}

/// The slope for each argument, and whether those and its rounding account for the node's error. If they do not,
/// its ball lies across a step or a cut, and each argument is blamed for all of it.
fn slopes(
    op: &Op,
    arguments: &[NodeId],
    states: &[NodeState],
    own: &NodeState,
) -> (SmallVec<[Mag; 2]>, bool) {
    let balls: SmallVec<[&Complex; 2]> = arguments.iter().map(|&argument| &states[argument].value).collect();
    let errors = || arguments.iter().map(|&argument| states[argument].error);
    let mut slopes: SmallVec<[Mag; 2]> = (errors().enumerate())
        .map(|(moving, error)| match op {
            Op::Builtin(row) if row.branches.is_some() => Mag::ONE,
            Op::Builtin(row) if !error.is_zero() => {
                (row.slope)(&Point { balls: &balls, value: &own.value, moving })
            }
            // A guess or a bracket does not move a zero. For the rest, all that is known is what the last pass showed.
            Op::Bound(binding)
                if !error.is_zero() && (moving >= binding.own || binding.point_place() == Some(moving)) =>
            {
                own.error / error
            }
            _ => Mag::ZERO,
        })
        .collect();
    let rounding = own.value.upper().scaled(GUARD - own.bits.signed());
    let carried = slopes.iter().zip(errors()).filter(|_| !matches!(op, Op::Bound(_)));
    let expected = carried.fold(rounding, |sum, (&slope, error)| sum + slope * error);
    let explained = expected.is_finite() && own.error <= expected.scaled(4);
    for (slope, error) in slopes
        .iter_mut()
        .zip(errors())
        .filter(|(_, error)| !explained && !error.is_zero() && !matches!(op, Op::Bound(_)))
    {
        *slope = if slope.is_finite() { (*slope).max(own.error / error) } else { own.error / error };
    }
    (slopes, explained)
}
