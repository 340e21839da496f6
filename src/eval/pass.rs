//! One pass over the nodes that a plan names.

use std::time::Duration;

use super::beyond::is_too_large;
use super::{Evaluation, Known, Progress};
use crate::ball::{Bits, Complex, Field, Part};
use crate::error::Error;
use crate::exact::{Enclosed, Number};
use crate::graph::{Folding, NodeId, Op, Walk};
use crate::plan::{self, Assignment};
use crate::runtime::{Instant, Stop};
use crate::tuning;

/// What is kept of a value that is let go.
const REMNANT: Bits = Bits(128);
/// Progress is told once for this much work, in nanoseconds.
const PROGRESS_WORK: u64 = 1_000_000;

/// How a node ran.
#[derive(Clone, Copy)]
pub(super) struct Ran {
    pub(super) note: Option<&'static str>,
    /// If the plan is to be shown.
    pub(super) time: Option<Duration>,
}

/// The counted work of a pass, for telling its progress.
pub(super) struct Tally {
    total: u64,
    started: u64,
    told: u64,
}

impl Tally {
    /// Counts a node that starts now.
    #[inline]
    pub(super) fn start(&mut self, evaluation: &Evaluation, id: NodeId, assignment: Assignment) {
        let Some(progress) = evaluation.settings.progress else { return };
        let (op, done) = (&evaluation.program.nodes[id].op, self.started);
        self.started = done.saturating_add(plan::work(op, assignment.bits));
        if self.started - self.told > PROGRESS_WORK {
            progress(Progress {
                pass: evaluation.passes,
                done: (done as f64 / self.total as f64).min(1.0),
                operation: op.name(),
            });
            self.told = done;
        }
    }
}

impl Evaluation<'_> {
    /// Runs the nodes that have an assignment.
    pub(super) fn pass(&mut self, assignments: &[Option<Assignment>]) -> Result<(), Error> {
        let nodes = &self.program.nodes;
        let work =
            |id: NodeId| assignments[id].map_or(0, |assignment| plan::work(&nodes[id].op, assignment.bits));
        let total: u64 = (0..nodes.len()).map(work).fold(0, u64::saturating_add);
        let mut tally = Tally { total, started: 0, told: 0 };
        self.passes += 1;
        self.search.last_work = total;
        let has_slow_binder =
            nodes.iter().zip(assignments).any(|(node, assignment)| assignment.is_some() && node.op.is_slow());
        (self.search.has_slow_binder, self.search.has_slow_function) = (has_slow_binder, false);
        self.announce_constants(assignments);
        let before = self.settings.context.spent();
        match self.program.has_conditions {
            true => self.pass_with_conditions(assignments, &mut tally)?,
            false => self.pass_in_order(assignments, &mut tally)?,
        }
        self.search.range_work = self.settings.context.spent() - before;
        Ok(())
    }

    fn pass_in_order(&mut self, assignments: &[Option<Assignment>], tally: &mut Tally) -> Result<(), Error> {
        let (nodes, mut kept, width) = (&self.program.nodes, 0, self.width(assignments));
        let stretch = if width > 1 { tuning::WAVE_NODES } else { 1 };
        for ids in (0..nodes.len()).step_by(stretch).map(|first| first..nodes.len().min(first + stretch)) {
            let mut assigned = ids.clone().filter_map(|id| Some((id, assignments[id]?)));
            if width > 1 {
                self.run_in_waves(assigned.collect(), width, tally)?;
            } else if let Some((id, assignment)) = assigned.next() {
                self.run_node(id, assignment, tally)?;
            }
            ids.for_each(|id| self.release_arguments(id, &mut kept));
        }
        Ok(())
    }

    /// Runs one node after another, since each condition tells which come next. A node runs when it is first reached,
    /// and then there is a new expression to search in.
    fn pass_with_conditions(
        &mut self,
        assignments: &[Option<Assignment>],
        tally: &mut Tally,
    ) -> Result<(), Error> {
        let mut walk = Walk::new(self.program);
        while let Some(id) = walk.next(|condition| self.states[condition].truth()) {
            if !self.states[id].reached {
                self.search.restart();
                self.proof = None;
                self.run_node(id, Assignment { bits: self.first_bits, asker: None }, tally)?;
            } else if let Some(assignment) = assignments[id] {
                self.run_node(id, assignment, tally)?;
            }
        }
        Ok(())
    }

    /// Lets go of the values that a node was the last to use, unless they fit beside the bits `kept` so far.
    fn release_arguments(&mut self, id: NodeId, kept: &mut u64) {
        let nodes = &self.program.nodes;
        for &argument in nodes[id].arguments.iter().filter(|&&argument| nodes[argument].last_use == id) {
            let state = &mut self.states[argument];
            let size = state.value.re.mid().size().0 + state.value.im.mid().size().0;
            if *kept + size <= plan::KEPT_BITS {
                *kept += size;
            } else if size > 8 * REMNANT.0 {
                (state.value, state.released) = (state.value.rounded(REMNANT), true);
            }
        }
    }

    pub(super) fn run_node(
        &mut self,
        id: NodeId,
        assignment: Assignment,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        tally.start(self, id, assignment);
        let (context, started) = (self.settings.context, self.settings.record.then(Instant::now));
        context.take_note();
        self.compute(id, assignment.bits).map_err(|error| error.or_at(&self.program.nodes[id].span))?;
        self.search.has_slow_function |= context.take_slowness();
        self.finish(id, assignment, Ran { note: context.take_note(), time: started.map(|at| at.elapsed()) })
    }

    /// Checks and records a node whose new value is in its place.
    #[inline]
    pub(super) fn finish(&mut self, id: NodeId, assignment: Assignment, ran: Ran) -> Result<(), Error> {
        self.check_value(id, assignment.bits).map_err(|error| error.or_at(&self.program.nodes[id].span))?;
        if let Some(time) = ran.time {
            let record = &mut self.records[id];
            let algorithm = ran.note.or(self.states[id].settled.then_some("exact"));
            // A constant that this run computed itself keeps the name of its algorithm.
            record.algorithm =
                algorithm.filter(|&name| name != "memoised").or(record.algorithm).or(algorithm);
            (record.time, record.asker) = (record.time + time, assignment.asker);
        }
        Ok(())
    }

    #[inline]
    fn check_value(&mut self, id: NodeId, bits: Bits) -> Result<(), Error> {
        let settled = self.exact(id).is_some();
        let state = &mut self.states[id];
        let value = &mut state.value;
        if let Some(Known::Part(part, exact)) = self.known[id].as_deref() {
            *value.part_mut(*part) = exact.ball(bits);
        }
        if self.settings.real && state.extended.as_ref().is_some_and(|x| !x.factor().im.may_be_zero()) {
            return Err(Folding::NOT_REAL.into());
        } else if self.settings.real {
            state.extended.take_if(|x| !x.factor().im.is_zero());
        }
        if !value.is_finite() {
            *value = Complex::UNKNOWN;
        } else if is_too_large(value) {
            return Err(Stop::Overflow.into());
        } else if self.settings.real && !value.im.is_zero() {
            *value = value.im.may_be_zero().then_some(Complex::UNKNOWN).ok_or(Folding::NOT_REAL)?;
        }
        (state.error, state.bits, state.released, state.settled) =
            (state.value.error(), bits, false, settled);
        state.reached = true;
        Ok(())
    }

    /// Puts a node's new value in its place.
    fn compute(&mut self, id: NodeId, p: Bits) -> Result<(), Error> {
        self.settings.context.check()?;
        let node = &self.program.nodes[id];
        match (self.task(id, p).map(|task| task.run(self.settings.context)), self.exact(id), &node.op) {
            (Some(result), ..) => self.place(id, result, p)?,
            (None, None, Op::Builtin(row)) if row.branches.is_some() => {
                let chosen =
                    node.chosen(|condition| self.states[condition].truth()).map(|id| &self.states[id]);
                let value = chosen.map_or(Complex::UNKNOWN, |state| state.value.clone());
                let extended = chosen.and_then(|state| state.extended.clone());
                let state = &mut self.states[id];
                (state.value, state.left_range, state.extended) = (value, extended.is_some(), extended);
            }
            // What may have no value stays unknown whatever is done to it, so that nothing hides a pole.
            (None, None, Op::Builtin(_)) => self.place(id, Ok(Complex::UNKNOWN), p)?,
            _ => {
                let value = self.given_or_bound(id, p)?;
                let state = &mut self.states[id];
                (state.value, state.left_range, state.extended) = (value, false, None);
            }
        }
        Ok(())
    }

    /// The value of a node that is known exactly, is given from outside, or takes a function.
    fn given_or_bound(&mut self, id: NodeId, p: Bits) -> Result<Complex, Error> {
        let node = &self.program.nodes[id];
        let ball = |&argument: &NodeId| &self.states[argument].value;
        let value = match (self.exact(id), &node.op) {
            (Some(number), _) => return Ok(number.ball(p)),
            _ if node.arguments.iter().any(|&argument| self.is_huge(argument)) => {
                return Err(Stop::Overflow.into());
            }
            _ if !node.arguments.iter().map(ball).all(Field::is_finite) => return Ok(Complex::UNKNOWN),
            (_, Op::Bound(binding)) => {
                let arguments = self.enclosed_arguments(id);
                let state = self.binder_states.entry(id).or_default();
                state.pass = self.passes;
                (self.settings.binders.value)(binding, &arguments, p, self.settings, state)?
            }
            (_, Op::Argument(place)) => match &self.arguments[*place] {
                Enclosed { ball, parts: [None, None] } => return Ok(ball.rounded(p)),
                value => value.clone(),
            },
            (_, Op::Number(_) | Op::Builtin(_)) => return Ok(Complex::UNKNOWN),
        };
        let known = match value.parts {
            [Some(re), Some(im)] => Known::Whole(Number { re, im }),
            [Some(re), None] => Known::Part(Part::Real, re),
            [None, Some(im)] => Known::Part(Part::Imaginary, im),
            [None, None] => return Ok(value.ball),
        };
        self.known[id] = Some(Box::new(known));
        Ok(self.exact(id).map_or(value.ball, |number| number.ball(p)))
    }
}
