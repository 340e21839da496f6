//! From a definition to an answer with its digits.

use std::sync::{Arc, OnceLock};

use super::decide::{Printer, RoundedPart, ToDigits};
use super::expansion::ToTerms;
use super::job::Job;
use super::value::{Origin, Value};
use super::{Answer, Precision, Status};
use crate::ball::{Bits, Field, Part, Real, RealRef, Rounding};
use crate::builtins::Shape;
use crate::digits::{Exactness, Format, Grid, Size, enclosure_text, round_quickly};
use crate::engine::{Formula, Input};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Settings};
use crate::graph::{Definition, Kind, Program};
use crate::runtime::Algorithms;

/// An integer of up to this many digits prints whole when no precision is asked for.
const WHOLE_DIGITS: u64 = 10_000;

/// The text of a real number, and the ball that proves it.
pub(super) struct QuickDigits {
    text: String,
    status: Status,
    ball: Real,
}

impl Job<'_> {
    /// A formula's digits, if its tape proves them and the options ask for nothing that takes the planner.
    #[inline]
    pub(super) fn quick_digits(
        &self,
        formula: &Formula,
        inputs: &[Input],
        precision: Precision,
    ) -> Option<QuickDigits> {
        let options = &self.environment.options;
        let is_plain = !options.verify && !options.plan && options.format != Format::Fraction;
        let grid = options.grid(precision).ok().filter(|_| is_plain)?;
        let accept = |ball: RealRef| {
            let ball = ball.to_real();
            let may_print_whole = precision == Precision::Auto && is_long(&ball, grid);
            Some((round_quickly(&ball, grid).filter(|_| !may_print_whole)?, ball))
        };
        let ((digits, exactness), ball) =
            self.with_settings(|settings| formula.quickly(inputs, grid.bits(), settings, accept))?;
        let printer = Printer { style: options.style(precision), limits: options.limits() };
        let text = printer.part(&RoundedPart { digits, exactness }).ok()??;
        let status = if exactness == Exactness::Exact { Status::Exact } else { Status::Rounded };
        Some(QuickDigits { text, status, ball })
    }

    /// The answer that those digits make.
    #[inline]
    pub(super) fn quick_answer(&self, quick: QuickDigits, origin: Origin, precision: Precision) -> Answer {
        let environment = self.environment.clone();
        let value = Value { origin, ball: quick.ball.into(), exact: OnceLock::new(), precision, environment };
        Answer {
            text: quick.text,
            status: quick.status,
            span: 0..0,
            plan: None,
            value: Some(Arc::new(value)),
        }
    }

    /// The answer for a definition with no parameters.
    pub(super) fn answer(&self, definition: Arc<Definition>, precision: Precision) -> Result<Answer, Error> {
        let grid = self.environment.options.grid(precision)?;
        let formula = self.formula(&definition)?;
        let is_number = definition.kind == Kind::Number;
        let folded = formula.program().as_number().filter(|_| is_number);
        let definition = folded.map_or(definition, |number| Arc::new(Definition::number(number.clone())));
        match is_number.then(|| self.quick_digits(&formula, &[], precision)).flatten() {
            Some(quick) => Ok(self.quick_answer(quick, Origin::Expression(definition), precision)),
            None => self.planned_answer(formula.program(), &definition, precision, grid),
        }
    }

    /// The same by the planner and the exact layer.
    pub(super) fn planned_answer(
        &self,
        program: &Program,
        definition: &Arc<Definition>,
        precision: Precision,
        grid: Grid,
    ) -> Result<Answer, Error> {
        let options = &self.environment.options;
        let by = |algorithms: Algorithms| self.answer_by(algorithms, program, definition, precision, grid);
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
        self.threaded(grid.bits(), both)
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
            let value = Value {
                origin: Origin::Expression(definition.clone()),
                ball: evaluation.root().clone(),
                exact: evaluation.exact(program.root()).cloned().map(Box::new).into(),
                precision,
                environment: self.environment.clone(),
            };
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
            let text = evaluation.refine(&mut ToTerms::new(grid, printer))?;
            return Ok(answer(&evaluation, text));
        }
        let may_be_whole = precision == Precision::Auto && !is_truth && style.format != Format::Hex;
        if options.format == Format::Fraction || (may_be_whole && is_long(evaluation.root(), grid)) {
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
        let mut parts = ToDigits::reach(&grid_of, &mut evaluation).map_err(|error| match error.kind() {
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
}

/// Whether an integer of this size would have about as many digits as the grid, or more.
fn is_long(x: &impl Field, grid: Grid) -> bool {
    x.upper().top() > grid.bits().signed() - 8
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
