//! What a pass gains from seeing all of its nodes: each constant is computed once, and long nodes that do not depend
//! on each other run on different threads.

use smallvec::SmallVec;

use super::Evaluation;
use super::pass::{Ran, Tally};
use crate::ball::{Bits, Complex, Field};
use crate::builtins::{Angle, Builtin, Call};
use crate::error::Error;
use crate::exact::Number;
use crate::graph::{NodeId, Op};
use crate::kernel::threads;
use crate::plan::{self, Assignment};
use crate::runtime::{Algorithms, Context, Instant, MemoryLimit, Outcome, SharedConstant};
use crate::tuning;

/// One evaluation of a row, with all that it reads.
pub(super) struct Task<'a> {
    row: &'static Builtin,
    balls: SmallVec<[&'a Complex; 2]>,
    exact: SmallVec<[Option<&'a Number>; 2]>,
    p: Bits,
}

impl Task<'_> {
    #[inline]
    pub(super) fn run(&self, context: &Context) -> Outcome<Complex> {
        (self.row.ball)(&Call { balls: &self.balls, exact: &self.exact, p: self.p, context })
    }
}

impl Evaluation<'_> {
    /// The task of a node, if it is a row that is not settled and whose arguments are finite.
    #[inline(always)]
    pub(super) fn task(&self, id: NodeId, p: Bits) -> Option<Task<'_>> {
        let node = &self.program.nodes[id];
        let (None, Op::Builtin(row)) = (self.exact(id), &node.op) else { return None };
        row.branches.is_none().then_some(())?;
        let mut task = Task { row, balls: SmallVec::new(), exact: SmallVec::new(), p };
        for &argument in &node.arguments {
            task.balls.push(Some(&self.states[argument].value).filter(|ball| ball.is_finite())?);
            task.exact.push(self.exact(argument));
        }
        Some(task)
    }

    /// Whether a task is likely to ask for a constant. The paper's elementary functions ask for both.
    fn leans_on(&self, task: &Task, constant: SharedConstant) -> bool {
        let is_paper = self.settings.context.algorithms == Algorithms::Brent;
        (task.row.leans_on)(&task.balls) == Some(constant)
            || (is_paper && !task.balls.is_empty() && task.row.cost >= Builtin::ELEMENTARY_COST)
    }

    /// Tells the store of constants the most bits that this pass will ask of each.
    pub(super) fn announce_constants(&self, assignments: &[Option<Assignment>]) {
        let long = |(id, assignment): (NodeId, &Option<Assignment>)| {
            self.task(id, assignment.filter(|assignment| assignment.bits.0 >= tuning::ANNOUNCED_BITS)?.bits)
        };
        for task in assignments.iter().enumerate().filter_map(long) {
            // Reducing an argument takes as many more bits as it has before the point.
            let angle = task.balls.first().filter(|_| task.row.angle == Angle::Takes);
            let before =
                angle.map_or(0, |x| x.upper().top().clamp(0, self.settings.limits.max_extra().signed()));
            for constant in SharedConstant::ALL.into_iter().filter(|&constant| self.leans_on(&task, constant))
            {
                self.settings.context.announce(constant, task.p.adjusted(before));
            }
        }
    }

    /// How many long nodes may run at once: one for each thread, if there is the memory for them and for the values of
    /// all the nodes that are looked at together.
    pub(super) fn width(&self, assignments: &[Option<Assignment>]) -> usize {
        let fits = |width: usize| {
            let highest = assignments.iter().flatten().map(|assignment| assignment.bits.0).max().unwrap_or(0);
            let held = tuning::WAVE_NODES as u64 * (highest / 4);
            let bytes =
                plan::memory(self.program, assignments).saturating_mul(width as u64).saturating_add(held);
            self.settings.limits.memory.admit(bytes.saturating_mul(MemoryLimit::growth(width))).is_ok()
        };
        // Each lane would ask for the tables of a special function without knowing of the others.
        let has_tables = || self.program.nodes.iter().any(|node| node.op.cost() >= Builtin::SPECIAL_COST);
        let is_tight = || self.settings.limits.memory.given.is_some() && has_tables();
        Some(threads::count()).filter(|&width| width > 1 && fits(width) && !is_tight()).unwrap_or(1)
    }

    /// Runs a few nodes in waves. A wave has up to `width` lanes of long nodes, and the short ones run as soon as they
    /// can. Nodes with the same arguments share a lane, so that a sine and a cosine still share their work.
    pub(super) fn run_in_waves(
        &mut self,
        mut waiting: Vec<(NodeId, Assignment)>,
        width: usize,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        let nodes = &self.program.nodes;
        while !waiting.is_empty() {
            let (mut lanes, mut later): (Vec<Vec<(NodeId, Assignment)>>, Vec<_>) = (Vec::new(), Vec::new());
            let mut claimed = Vec::new();
            for (id, assignment) in waiting {
                let node = &nodes[id];
                if lanes.iter().flatten().chain(&later).any(|(other, _)| node.arguments.contains(other)) {
                    later.push((id, assignment));
                    continue;
                }
                let is_long = plan::work(&node.op, assignment.bits) >= tuning::PARALLEL_NODE_WORK;
                let Some(task) = self.task(id, assignment.bits).filter(|_| is_long) else {
                    self.run_node(id, assignment, tally)?;
                    continue;
                };
                // Two lanes that wanted one constant would both compute it.
                let mut wanted = Vec::from(SharedConstant::ALL);
                wanted.retain(|&it| {
                    self.leans_on(&task, it) && !self.settings.context.has(it, assignment.bits)
                });
                let is_twin =
                    |other: NodeId| !node.arguments.is_empty() && nodes[other].arguments == node.arguments;
                if let Some(lane) = lanes.iter_mut().find(|lane| is_twin(lane[0].0)) {
                    lane.push((id, assignment));
                } else if lanes.len() < width && !wanted.iter().any(|constant| claimed.contains(constant)) {
                    lanes.push(vec![(id, assignment)]);
                    claimed.extend(wanted);
                } else {
                    later.push((id, assignment));
                }
            }
            self.run_wave(&lanes, tally)?;
            waiting = later;
        }
        Ok(())
    }

    fn run_wave(&mut self, lanes: &[Vec<(NodeId, Assignment)>], tally: &mut Tally) -> Result<(), Error> {
        lanes.iter().flatten().for_each(|&(id, assignment)| tally.start(self, id, assignment));
        let (context, is_timed) = (self.settings.context, self.settings.record);
        let prepare = |lane: &Vec<(NodeId, Assignment)>| {
            let tasks = lane
                .iter()
                .filter_map(|&(id, assignment)| Some((id, assignment, self.task(id, assignment.bits)?)));
            (context.with_algorithms(context.algorithms), tasks.collect::<Vec<_>>())
        };
        let results = threads::map(lanes.iter().map(prepare).collect(), &|(context, tasks)| {
            let run = |(id, assignment, task): (NodeId, Assignment, Task)| {
                let started = is_timed.then(Instant::now);
                let value = context.check().and_then(|()| task.run(&context));
                (
                    id,
                    assignment,
                    value,
                    Ran { note: context.take_note(), time: started.map(|at| at.elapsed()) },
                )
            };
            tasks.into_iter().map(run).collect::<Vec<_>>()
        });
        for (id, assignment, value, ran) in results.into_iter().flatten() {
            let placed = self.place(id, value, assignment.bits);
            placed.map_err(|stop| Error::from(stop).or_at(&self.program.nodes[id].span))?;
            self.finish(id, assignment, ran)?;
        }
        Ok(())
    }
}
