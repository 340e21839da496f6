//! Counts the work on a range, shares it between threads, and tells a plan and a progress bar of it.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Attempt, Trouble};
use crate::ball::Bits;
use crate::binders::task::Task;
use crate::builtins::Builtin;
use crate::error::Error;
use crate::eval::{BinderState, Progress, Settings};
use crate::graph::{Op, Program};
use crate::kernel::{threads, with_threads};
use crate::plan;
use crate::report::PlanStep;
use crate::runtime::{Outcome, Work};

/// From this much on, work is worth more threads and a word to the progress bar.
const LONG: Work = Work::millis(4);
/// What such work takes beside its numbers: all entries of the short functions' tables, and the stacks of its threads.
const LONG_BYTES: u64 = 4 << 20;

/// About what one evaluation of a function takes.
pub(in crate::binders) fn evaluation_work(program: &Program, p: Bits) -> Work {
    /// The evaluations that an inner binder takes, at the least.
    const INNER: u64 = 20;
    let limbs = p.0.div_ceil(64);
    let product = Work(15 + (limbs * limbs / 2).min(p.0 * p.log2() / 16));
    let of_node = |op: &Op| match op {
        Op::Bound(binding) => (evaluation_work(&binding.body, p) + Work(200)) * (INNER + p.0 / 4),
        _ if op.cost() >= Builtin::SPECIAL_COST => product * (100 + 2 * limbs),
        _ if op.cost() > Builtin::ELEMENTARY_COST => product * (60 + limbs),
        _ if op.cost() > 5 => product * (5 + 2 * limbs.isqrt()).min(80),
        _ => Work(5 + limbs) + product * u64::from(op.cost().min(2)),
    };
    program.nodes.iter().fold(Work(0), |sum, node| sum + of_node(&node.op))
}

/// Why the last pass gave only an enclosure.
struct Doubt(Error);

/// The account of one task.
pub(in crate::binders) struct Meter<'m> {
    settings: Settings<'m>,
    operation: &'static str,
    p: Bits,
    state: &'m mut BinderState,
    started: Work,
}

impl<'m> Meter<'m> {
    /// It fails if the last pass could only give an enclosure, since another would do no better.
    pub(in crate::binders) fn new(task: &Task<'m>, state: &'m mut BinderState) -> Attempt<Self> {
        if let Some(Doubt(error)) = state.kept() {
            return Err(error.clone().into());
        }
        // A plan shows the last pass alone.
        state.steps.clear();
        let (settings, started) = (task.settings, task.settings.context.spent());
        settings.context.spend(Work::micros(5));
        Ok(Self { settings, operation: task.binding.row.name(), p: task.p, state, started })
    }

    /// Whether an enclosure is worth having in spite of `trouble`. It may be enough for the digits that are asked for.
    pub(in crate::binders) fn may_go_on(&self, trouble: &Trouble) -> bool {
        matches!(trouble, Trouble::Error(_)) && trouble.is_doubt() && !self.settings.is_repeated
    }

    /// Keeps `trouble` for the next pass, if there has to be one.
    pub(in crate::binders) fn go_on(&mut self, (Trouble::Error(error) | Trouble::TooWide(error)): Trouble) {
        self.state.keep(Doubt(error));
    }

    /// The share of the `usual` work that it may spend in vain. That is small for one of many tasks.
    pub(in crate::binders) fn patience(&self, usual: Work) -> Work {
        if self.settings.is_repeated { Work(usual.0 / 30) } else { usual }
    }

    /// Refuses long `work` that has no room.
    pub(in crate::binders) fn admit(&self, work: Work) -> Outcome<()> {
        if work < LONG { Ok(()) } else { self.settings.context.admit(LONG_BYTES) }
    }

    /// The work since the task began.
    pub(in crate::binders) fn spent(&self) -> Work {
        self.settings.context.spent() - self.started
    }

    /// Notes some evaluations for the plan.
    pub(in crate::binders) fn record(
        &mut self,
        method: &'static str,
        bits: Bits,
        evaluations: u64,
        pieces: u64,
    ) {
        if !self.settings.record {
            return;
        }
        let steps = &mut self.state.steps;
        let place = steps.iter().position(|step| step.method == method).unwrap_or_else(|| {
            steps.push(PlanStep { method, bits: 0, evaluations: 0, pieces: 0 });
            steps.len() - 1
        });
        let more = |count: u32, added: u64| count.saturating_add(added.try_into().unwrap_or(u32::MAX));
        let step = &mut steps[place];
        step.bits = step.bits.max(bits.0);
        (step.evaluations, step.pieces) = (more(step.evaluations, evaluations), more(step.pieces, pieces));
    }

    /// Tells the progress bar that this share is `done`.
    pub(in crate::binders) fn tell(&self, done: f64) {
        if let Some(progress) = self.settings.progress {
            progress(Progress { pass: self.state.pass, done, operation: self.operation });
        }
    }

    /// `run` of each job, in their order. They are alike in size, and take about `work` in all. Each is given the
    /// settings of its thread.
    pub(in crate::binders) fn share<J: Send, R: Send>(
        &self,
        jobs: Vec<J>,
        work: Work,
        run: impl Fn(J, Settings) -> R + Sync,
    ) -> Vec<R> {
        let (own, context) = (self.settings, self.settings.context);
        let settings = Settings { is_repeated: true, record: false, progress: None, ..own };
        context.spend(work);
        if work < LONG || own.is_repeated {
            return jobs.into_iter().map(|job| run(job, settings)).collect();
        }
        let (total, done) = (jobs.len() as f64, AtomicU64::new(0));
        let (progress, pass, operation) = (own.progress, self.state.pass, self.operation);
        let detached: Vec<_> = jobs.into_iter().map(|job| (job, settings.detached())).collect();
        let run_all = || {
            threads::map(detached, &|(job, detached)| {
                let result = run(job, detached.settings());
                let done = (done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / total;
                progress.inspect(|tell| tell(Progress { pass, done, operation }));
                result
            })
        };
        match threads::count() {
            1 => with_threads(own.limits.thread_count(plan::most_memory(self.p)), self.p.0, run_all),
            _ => run_all(),
        }
    }
}
