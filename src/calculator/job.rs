//! One evaluation, from a program to an answer.

use std::sync::Arc;
use std::time::Instant;

use super::answer::Value;
use super::decide::{Goal, Printer};
use super::environment::Environment;
use super::{Answer, Precision, Status, expansion};
use crate::ball::{Bits, Field, Part, Real};
use crate::builtins::Shape;
use crate::digits::{Exactness, Format, Grid, Rounding, Size, double_grid, enclosure_text, nearest_double};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Settings, Shortfall};
use crate::exact::Enclosed;
use crate::graph::{self, Definition, Folding, Kind, Program};
use crate::kernel::with_threads;
use crate::runtime::{Algorithms, Context, Interrupts};
use crate::tuning;

/// An integer of up to this many digits prints whole when no precision is asked for.
const WHOLE_DIGITS: u64 = 10_000;

/// An environment, with the clock started.
pub(super) struct Job<'a> {
    environment: &'a Environment,
    interrupts: Interrupts,
}

impl Environment {
    /// Runs `work` as one job. A request to cancel is spent once it has stopped one.
    pub(super) fn job<T>(&self, work: impl FnOnce(&Job) -> Result<T, Error>) -> Result<T, Error> {
        let deadline = self.options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let result = work(&Job {
            environment: self,
            interrupts: Interrupts { cancelled: Some(self.canceller.0.clone()), deadline },
        });
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
            self.canceller.reset();
        }
        result
    }
}

impl Job<'_> {
    fn context(&self, algorithms: Algorithms) -> Context<'_> {
        let mut context = Context::new(algorithms, &self.environment.constants, &self.interrupts);
        context.max_extra = self.environment.options.limits().max_extra();
        context
    }

    fn settings<'a>(&'a self, context: &'a Context<'a>) -> Settings<'a> {
        let Environment { options, observer, .. } = self.environment;
        Settings {
            context,
            limits: options.limits(),
            solver: options.solver,
            real: options.real,
            prove: options.exact,
            planned: options.planned,
            record: false,
            progress: observer.as_deref(),
        }
    }

    pub(super) fn compile(&self, definition: &Definition) -> Result<Program, Error> {
        graph::compile(definition, self.environment.options.folding(), &self.context(Algorithms::Auto))
    }

    /// The answer for a definition with no parameters.
    pub(super) fn answer(&self, definition: Arc<Definition>, precision: Precision) -> Result<Answer, Error> {
        let options = &self.environment.options;
        let (grid, program) = (options.grid(precision)?, self.compile(&definition)?);
        let definition = program
            .as_number()
            .filter(|_| definition.kind == Kind::Number)
            .map_or(definition, |number| Arc::new(Definition::number(number.clone())));
        let by = |algorithms: Algorithms| self.answer_by(algorithms, &program, &definition, precision, grid);
        let both = || {
            let answer = by(options.algorithms)?;
            let other =
                if options.algorithms == Algorithms::Auto { Algorithms::Brent } else { Algorithms::Auto };
            if options.verify && by(other)?.text != answer.text {
                let error =
                    Error::new(ErrorKind::Mismatch, "the two sets of algorithms give different digits");
                return Err(error.with_help("that is a fault in mpexpr or in the machine; please report it"));
            }
            Ok(answer)
        };
        if grid.bits() < Bits(tuning::THREADED_BITS) { both() } else { with_threads(options.threads, both) }
    }

    fn answer_by(
        &self,
        algorithms: Algorithms,
        program: &Program,
        definition: &Arc<Definition>,
        precision: Precision,
        grid: Grid,
    ) -> Result<Answer, Error> {
        let (options, context, is_truth) =
            (&self.environment.options, self.context(algorithms), definition.kind == Kind::Truth);
        let grid = if is_truth {
            Grid { base: 2, size: Size::Significant(8), rounding: Rounding::Nearest }
        } else {
            grid
        };
        let settings = Settings { record: options.plan, ..self.settings(&context) };
        let mut evaluation = Evaluation::start(program, &[], grid.target(), settings)?;
        let style = options.style(precision);
        let answer = |evaluation: &Evaluation, (text, is_exact): (String, bool)| {
            let (ball, exact) = (evaluation.root().clone(), evaluation.exact(program.root()).cloned());
            let value =
                Value { definition: definition.clone(), ball, exact, environment: self.environment.clone() };
            let status = if is_exact { Status::Exact } else { Status::Rounded };
            Answer {
                text,
                status,
                span: 0..0,
                plan: evaluation.report(grid.bits().0),
                value: Some(Arc::new(value)),
            }
        };
        let printer = Printer { style, limits: options.limits() };
        if definition.kind == Kind::Series {
            return expansion::reach(&mut evaluation, program, grid, printer, &self.interrupts)
                .map(|text| answer(&evaluation, text));
        }
        let may_be_whole = precision == Precision::Auto && !is_truth && style.format != Format::Hex;
        if options.format == Format::Fraction
            || (may_be_whole && evaluation.root().upper().top() > grid.bits().signed() - 8)
        {
            evaluation.prove()?;
        }
        let is_whole = |evaluation: &Evaluation, part: Part| {
            let is_integer = program.nodes[program.root()].shape == Shape::Integer
                || evaluation.exact_part(part).is_some_and(|x| x.as_integer().is_some());
            let most = Grid { size: Size::Significant(WHOLE_DIGITS), ..grid }.bits().signed();
            let x = evaluation.root().part(part);
            may_be_whole
                && is_integer
                && !x.may_be_zero()
                && x.lower().top() <= most
                && !is_too_long(x, grid.base)
        };
        let whole = Grid { size: Size::Places(0), rounding: Rounding::Nearest, ..grid };
        let grid_of =
            |evaluation: &Evaluation, part: Part| if is_whole(evaluation, part) { whole } else { grid };
        let goal =
            Goal { grid: &grid_of, exactness: true, limits: options.limits(), interrupts: &self.interrupts };
        let mut parts = goal.reach(&mut evaluation).map_err(|error| match error.kind() {
            ErrorKind::Undecided if !is_truth => {
                error.with_proved(enclosure_text(evaluation.root(), 60, style))
            }
            _ => error,
        })?;
        for (part, rounded) in Part::BOTH.into_iter().zip(&mut parts) {
            if is_whole(&evaluation, part) && rounded.digits.last <= 0 {
                rounded.exactness = Exactness::Exact;
            }
        }
        let text = match evaluation.exact(program.root()) {
            _ if is_truth => ((!parts[Part::Real].digits.digits.is_empty()).to_string(), true),
            Some(number) if options.format == Format::Fraction => (style.fraction(number), true),
            _ => (
                style.complex(printer.part(&parts[Part::Real])?, printer.part(&parts[Part::Imaginary])?),
                parts.iter().all(|part| part.exactness == Exactness::Exact),
            ),
        };
        Ok(answer(&evaluation, text))
    }

    /// The double nearest a program's value, which must be real.
    pub(super) fn double(&self, program: &Program, arguments: &[Enclosed]) -> Result<f64, Error> {
        /// Three limbs cost hardly more than two, and cover most cancellation.
        const FIRST_TRY: Bits = Bits(160);
        const QUICK_PASSES: u32 = 4;
        let context = self.context(self.environment.options.algorithms);
        let mut evaluation = Evaluation::start(program, arguments, FIRST_TRY, self.settings(&context))?;
        for _ in 0..QUICK_PASSES {
            let Some(x) = evaluation.root().as_real() else { break };
            let shortfall =
                Shortfall { radius: x.radius(), enough: (x.accuracy() > 1).then(|| x.lower().scaled(-72)) };
            match nearest_double(x) {
                Some(double) => return Ok(double),
                None if x.accuracy() > 70
                    || shortfall.has_underflowed()
                    || !evaluation.refine(&[shortfall]).unwrap_or(false) =>
                {
                    break;
                }
                None => {}
            }
        }
        // An imaginary part must be proved zero, however small it is.
        let sign = Grid { base: 2, size: Size::Significant(1), rounding: Rounding::Nearest };
        let grid = |evaluation: &Evaluation, part: Part| {
            if part == Part::Real { double_grid(&evaluation.root().re) } else { sign }
        };
        let goal = Goal {
            grid: &grid,
            exactness: false,
            limits: self.environment.options.limits(),
            interrupts: &self.interrupts,
        };
        let [re, im] = goal.reach(&mut evaluation)?;
        let complaint = || Error::from(Folding::NOT_REAL).at(program.nodes[program.root()].span.clone());
        im.digits.digits.is_empty().then(|| re.digits.to_double()).ok_or_else(complaint)
    }
}

/// Whether an integer has more than [`WHOLE_DIGITS`] digits, or is too near that to tell.
fn is_too_long(x: &Real, base: u8) -> bool {
    let is_near = x.upper().log2() > (WHOLE_DIGITS - 1) as f64 * f64::from(base).log2();
    is_near
        && !x
            .abs()
            .sub(&Real::from(i64::from(base)).pow(WHOLE_DIGITS, Bits::EXACT), Bits::ROUGH)
            .is_negative()
}
