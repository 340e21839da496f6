//! One call of the library: its clock, its settings and its threads.

use std::sync::Arc;

use super::environment::Environment;
use super::{Binary, Canceller};
use crate::ball::{BinaryFormat, Bits, Part, Rounding};
use crate::binders;
use crate::engine::{Formula, Input, MachineFloat, PointError};
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::graph::{self, Definition, Program};
use crate::kernel::{threads, with_threads};
use crate::runtime::{Algorithms, Context, Instant, Interrupts, Stop};
use crate::{plan, tuning};

/// An environment, with the clock started.
pub(super) struct Job<'a> {
    pub(super) environment: &'a Arc<Environment>,
    interrupts: &'a Interrupts,
}

impl Environment {
    /// Runs `work` as one job. A request to its own canceller is spent once it has stopped one.
    #[inline]
    pub(super) fn job<T>(self: &Arc<Self>, work: impl FnOnce(&Job) -> Result<T, Error>) -> Result<T, Error> {
        let mut special = Canceller::watching();
        let is_watched = special.is_some();
        if let Some(timeout) = self.options.timeout {
            special.get_or_insert_with(|| self.interrupts.clone()).deadline =
                Instant::now().checked_add(timeout);
        }
        let result =
            work(&Job { environment: self, interrupts: special.as_ref().unwrap_or(&self.interrupts) });
        if is_watched && special.is_some_and(|interrupts| interrupts.is_requested()) {
            // A step that can do without what was cut short may have gone on to another end.
            return Err(Stop::Cancelled.into());
        } else if !is_watched && result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
            self.canceller.reset();
        }
        result
    }

    /// Whether a job that started now would be cancelled.
    #[inline]
    pub(super) fn is_cancelled(&self) -> bool {
        Canceller::watching().as_ref().unwrap_or(&self.interrupts).is_requested()
    }
}

impl Job<'_> {
    #[inline]
    pub(super) fn context(&self, algorithms: Algorithms) -> Context<'_> {
        let mut context = Context::new(algorithms, &self.environment.constants, self.interrupts);
        let limits = self.environment.options.limits();
        (context.max_extra, context.memory) = (limits.max_extra(), limits.memory);
        context
    }

    #[inline]
    pub(super) fn settings<'a>(&'a self, context: &'a Context<'a>) -> Settings<'a> {
        let Environment { options, observer, .. } = &**self.environment;
        Settings {
            context,
            limits: options.limits(),
            solver: options.solver,
            real: options.real,
            prove: options.exact,
            planned: options.planned,
            is_repeated: false,
            record: false,
            progress: observer.as_deref(),
            binders: binders::BINDERS,
        }
    }

    pub(super) fn compile(&self, definition: &Definition) -> Result<Program, Error> {
        graph::compile(definition, self.environment.options.folding(), &self.context(Algorithms::Auto))
    }

    /// The same, for the engine.
    pub(super) fn formula(&self, definition: &Definition) -> Result<Formula, Error> {
        Ok(Formula::new(Arc::new(self.compile(definition)?), 0))
    }

    /// Runs `work` with the algorithms that the options name.
    #[inline]
    pub(super) fn with_settings<T>(&self, work: impl FnOnce(&Settings) -> T) -> T {
        work(&self.settings(&self.context(self.environment.options.algorithms)))
    }

    /// Runs `work`, on several threads if it has the `bits` for that.
    pub(super) fn threaded<T: Send>(&self, bits: Bits, work: impl FnOnce() -> T + Send) -> T {
        if bits < Bits(tuning::THREADED_BITS) {
            work()
        } else {
            with_threads(self.thread_count(plan::most_memory(bits)), bits.0, work)
        }
    }

    fn thread_count(&self, bytes: u64) -> usize {
        self.environment.options.limits().thread_count(bytes)
    }

    /// A formula's value, rounded to `bits`.
    #[inline]
    pub(super) fn binary(
        &self,
        formula: &Formula,
        inputs: &[Input],
        bits: Bits,
        rounding: Rounding,
    ) -> Result<Binary, Error> {
        if let Some(x) = self.with_settings(|settings| formula.quick_binary(inputs, bits, rounding, settings))
        {
            return Ok(Binary::real(x));
        }
        let format = BinaryFormat::unbounded(bits);
        let planned = || self.with_settings(|settings| formula.planned(inputs, format, rounding, settings));
        self.threaded(bits, planned).map(Binary::new)
    }

    /// A formula's value as an `f32` or an `f64`.
    pub(super) fn float<T: MachineFloat>(
        &self,
        formula: &Formula,
        arguments: &[T],
        rounding: Rounding,
    ) -> Result<T, Error> {
        self.with_settings(|settings| formula.float(arguments, rounding, settings))
    }

    /// One part of a definition's value, as an `f32` or an `f64`.
    pub(super) fn float_part<T: MachineFloat>(
        &self,
        definition: &Definition,
        part: Part,
        rounding: Rounding,
    ) -> Result<T, Error> {
        self.float(&self.formula(&definition.part(part))?, &[], rounding)
    }

    /// A formula's values at many points. They go in pieces, which threads take in turn if there is work enough.
    pub(super) fn floats<T: MachineFloat>(
        &self,
        formula: &Formula,
        columns: &[&[T]],
        results: &mut [T],
        rounding: Rounding,
    ) -> Result<Vec<PointError>, Error> {
        let steps = formula.steps_per_point().max(1);
        let is_long = steps.saturating_mul(results.len()) >= tuning::THREADED_STEPS;
        let length = (tuning::STEPS_PER_TASK / steps).max(1).next_multiple_of(tuning::LANES);
        let pieces: Vec<(usize, &mut [T])> = (0..).step_by(length).zip(results.chunks_mut(length)).collect();
        let run = |(first, piece): (usize, &mut [T])| {
            self.with_settings(|settings| formula.floats(columns, first, piece, rounding, settings))
        };
        let run_all = || threads::map(pieces, &run);
        let failures = if is_long {
            with_threads(self.thread_count(0), f64::MANTISSA_DIGITS.into(), run_all)
        } else {
            run_all()
        };
        Ok(failures.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }
}

/// The length of a binary result. One past the limit on precision is refused later.
#[inline]
pub(super) fn binary_bits(bits: u64) -> Result<Bits, Error> {
    match bits {
        0 => Err(Error::new(ErrorKind::Usage, "the precision must be at least 1")),
        _ => Ok(Bits(0) + bits),
    }
}
