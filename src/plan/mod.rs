//! Magnitudes forward, precisions backward. A plan only buys speed: the balls carry the proof.
//!
//! A node's *weight* is how much the root moves for each unit that the node does, over the error that the root
//! may have. It is the sum, over the node's users, of their weights times their slopes. With N nodes:
//! - a node whose error times its weight is below 1/4N is good enough, and asks nothing of those below it;
//! - any other is run again, with a rounding error that times its weight is below 1/256N.
//!
//! So all errors together stay below half of what is allowed, and guard bits grow as log N, whatever the depth.

mod estimate;

pub use estimate::{KEPT_BITS, memory, most_memory, sample_work, work};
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
pub fn plan(program: &Program, states: &[NodeState], target: PassTarget) -> Vec<Option<Assignment>> {
    let mut asked = vec![Asked { weight: Mag::ZERO, by: None, gain: 0 }; states.len()];
    asked[program.root()] = Asked { weight: Mag::ONE / target.tolerance, by: None, gain: target.step };
    let mut planner = Planner { program, states, target, guard: guard(program), asked };
    let mut assignments = vec![None; states.len()];
    for id in (0..states.len()).rev().filter(|&id| states[id].reached) {
        assignments[id] = planner.bits_for(id).map(|bits| Assignment { bits, asker: planner.asked[id].by });
    }
    assignments
}

/// The walk from the root down. Each node has heard from all its users before its turn comes.
struct Planner<'a> {
    program: &'a Program,
    states: &'a [NodeState],
    target: PassTarget,
    guard: i64,
    asked: Vec<Asked>,
}

impl Planner<'_> {
    /// The precision of a node that is to run. Its arguments are asked for what that takes.
    fn bits_for(&mut self, id: NodeId) -> Option<Bits> {
        let (states, own) = (self.states, &self.states[id]);
        let arguments = if own.settled { &[][..] } else { live_arguments(&self.program.nodes[id], states) };
        if own.left_range && !own.settled {
            return self.past_the_range(id, arguments);
        }
        let is_coarse = self.is_coarse(id);
        for &argument in
            arguments.iter().filter(|&&argument| is_coarse && states[argument].extended.is_some())
        {
            self.asked[argument].gain = self.asked[argument].gain.max(self.target.step);
        }
        if !own.error.is_finite() {
            Some(self.without_a_bound(id, arguments))
        } else if is_coarse {
            Some(self.sharpened(id, arguments))
        } else if self.is_wanted_back(id) {
            arguments.iter().for_each(|&argument| self.ask(argument, Mag::ZERO, id));
            Some(own.bits)
        } else {
            None
        }
    }

    /// Whether a node's error is more than its share of the root's.
    fn is_coarse(&self, id: NodeId) -> bool {
        (self.states[id].error * self.asked[id].weight).top() > GUARD - 2 - self.guard
    }

    /// Whether a user is to run, and the node's ball has been given up.
    fn is_wanted_back(&self, id: NodeId) -> bool {
        self.states[id].released && self.asked[id].by.is_some()
    }

    /// Adds to the weight of an argument of `user`.
    fn ask(&mut self, argument: NodeId, more: Mag, user: NodeId) {
        let Asked { weight, by, .. } = &mut self.asked[argument];
        if more >= *weight {
            *by = Some(user);
        }
        *weight = *weight + more;
    }

    /// Slopes say nothing of such a node, so it and its arguments all gain alike.
    fn past_the_range(&mut self, id: NodeId, arguments: &[NodeId]) -> Option<Bits> {
        let (own, asked, target) = (&self.states[id], self.asked[id], self.target);
        let gain = match own.extended {
            Some(_) => asked.gain,
            None if !own.error.is_finite() => target.step,
            None if self.is_coarse(id) => {
                ((own.error * asked.weight).top() + self.guard).min(target.gain + target.step)
            }
            None => 0,
        };
        if gain <= 0 && !self.is_wanted_back(id) {
            return None;
        }
        for &argument in arguments {
            self.asked[argument].gain_bits(gain, &self.states[argument], id);
        }
        Some(own.bits.adjusted(gain))
    }

    /// Where a bound is first lost, only narrower arguments can bring it back. The nodes above just run again.
    fn without_a_bound(&mut self, id: NodeId, arguments: &[NodeId]) -> Bits {
        let (states, step) = (self.states, self.target.step);
        let is_origin = arguments.iter().all(|&argument| states[argument].error.is_finite());
        let is_periodic = matches!(self.program.nodes[id].op, Op::Builtin(row) if row.angle == Angle::Takes);
        for &argument in arguments {
            let NodeState { value, error, .. } = &states[argument];
            // An angle is of no use before it is known to within a turn.
            let scale = if is_periodic && !value.may_be_zero() { Mag::ONE.min(*error) } else { *error };
            let more = if is_origin && !error.is_zero() { Mag::pow2(step) / scale } else { Mag::ZERO };
            self.ask(argument, more, id);
        }
        states[id].bits.adjusted(if is_origin { step } else { 0 })
    }

    /// A coarse node passes its weight on through its slopes, and takes the bits that the weight calls for.
    fn sharpened(&mut self, id: NodeId, arguments: &[NodeId]) -> Bits {
        let (own, target, guard) = (&self.states[id], self.target, self.guard);
        let mut weight = self.asked[id].weight;
        // The size of a ball around zero may be far above that of its value, and so may its users' slopes.
        if own.value.may_be_zero() {
            weight = weight.min(Mag::pow2(target.gain + target.step) / own.error);
        }
        let (slopes, is_explained) = slopes(&self.program.nodes[id].op, arguments, self.states, own);
        for (&argument, slope) in arguments.iter().zip(slopes) {
            self.ask(argument, weight * slope, id);
        }
        let by_size = (own.value.upper() * weight).top() + guard;
        let by_gain = own.bits.signed() + (own.error * weight).top() + guard;
        let wanted = if is_explained { by_size } else { by_size.max(by_gain) };
        // Each part of a complex value keeps its own leading bits, so a lopsided one needs no more than all nodes gaining
        // alike would give it.
        let spared = wanted - gap(&own.value).max(gap(&self.states[self.program.root()].value));
        let if_all_gain_alike = own.bits.signed() + target.gain + guard;
        Bits(0).adjusted(wanted.min(spared.max(if_all_gain_alike))).max(own.bits)
    }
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
            // All that is known is what the last pass showed.
            Op::Bound(binding) if !error.is_zero() && binding.moves_with(moving) => own.error / error,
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
