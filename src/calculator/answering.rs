//! From a definition to an answer with its digits.

use std::sync::{Arc, OnceLock};

use super::decide::{Printer, RoundedPart, ToDigits};
use super::drawing::ToPlot;
use super::expansion::ToTerms;
use super::items::ToItems;
use super::job::Job;
use super::part_grid::PartGrid;
use super::quotients::ToQuotients;
use super::value::{Origin, Value};
use super::{Answer, Precision, Status};
use crate::ball::{Bits, Field, Part, RealRef, Rounding};
use crate::digits::{
    Closeness, Exactness, Format, Grid, Rounded, Size, enclosure_text, foresee, round, round_quickly,
};
use crate::engine::{Formula, Input};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Settings};
use crate::graph::{Definition, Kind, Op, Program};
use crate::runtime::{Algorithms, Interrupts};
use crate::warning::Warning;

/// For results that have no digits. True and false are held as 1 and 0, which a few bits tell apart, and a plot finds its
/// own precision.
const SHORT_GRID: Grid = Grid { base: 2, size: Size::Significant(8), rounding: Rounding::Nearest };

/// When the digits of an answer are written. They are proved at once either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Writing {
    Now,
    /// Only when they are read, where that saves time.
    Later,
}

impl Job<'_> {
    /// A formula's answer, if its tape proves the digits and the options ask for nothing that takes the planner.
    #[inline]
    pub(super) fn quick_answer(
        &self,
        formula: &Formula,
        inputs: &[Input],
        (precision, writing): (Precision, Writing),
        origin: impl Fn() -> Origin,
    ) -> Option<Answer> {
        let options = &self.environment.options;
        let is_plain = !options.verify && !options.plan && options.format != Format::Fraction;
        let grid = options.grid(precision).ok().filter(|_| is_plain)?;
        let printer = Printer { style: options.style(precision), limits: options.limits() };
        let (mut text, mut exactness) = (None, Exactness::Inexact);
        let accept = |x: RealRef| {
            if PartGrid::new(grid, precision, printer.style).may_cut_an_integer(|| x.to_real().upper()) {
                return None;
            }
            let foreseen = (writing == Writing::Later).then(|| foresee(x, grid)).flatten();
            (text, exactness) = match foreseen {
                Some(exactness) => (None, exactness),
                None => {
                    let (text, exactness) = written(x, grid, printer)?;
                    (Some(text), exactness)
                }
            };
            let (environment, exact) = (self.environment.clone(), OnceLock::new());
            Some(Arc::new(Value {
                origin: origin(),
                ball: x.to_real().into(),
                exact,
                precision,
                environment,
            }))
        };
        let value = self.with_settings(|settings| formula.quickly(inputs, grid.bits(), settings, accept))?;
        Some(Answer::new(status(exactness), text, Some(value)))
    }

    /// The answer for a definition with no parameters.
    pub(super) fn answer(&self, definition: Arc<Definition>, precision: Precision) -> Result<Answer, Error> {
        let grid = self.environment.options.grid(precision)?;
        let formula = self.formula(&definition)?;
        let is_number = definition.kind == Kind::Number;
        let folded = formula.program().as_number().filter(|_| is_number);
        let definition = folded.map_or(definition, |number| Arc::new(Definition::number(number.clone())));
        let origin = || Origin::Expression(definition.clone());
        match is_number.then(|| self.quick_answer(&formula, &[], (precision, Writing::Now), origin)).flatten()
        {
            Some(answer) => Ok(answer),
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
            if options.verify && by(other)?.digits() != answer.digits() {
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
        let (options, context) = (&self.environment.options, self.context(algorithms));
        let grid = if matches!(definition.kind, Kind::Truth | Kind::Plot) { SHORT_GRID } else { grid };
        let settings = Settings { record: options.plan, ..self.settings(&context) };
        let is_of_terms =
            definition.kind == Kind::List && matches!(program.nodes[program.root()].op, Op::Builtin(_));
        let target = if is_of_terms { ToQuotients::target(program) } else { grid.target() };
        let mut evaluation = Evaluation::start(program, &[], target, settings)?;
        let printer = Printer { style: options.style(precision), limits: options.limits() };
        let mut plot = None;
        let written = match definition.kind {
            Kind::Number | Kind::Infinity => {
                self.number_text(&mut evaluation, PartGrid::new(grid, precision, printer.style), printer)
            }
            Kind::Truth => truth_text(&mut evaluation),
            Kind::Series => evaluation.refine(&mut ToTerms::new(grid, printer)),
            Kind::List if is_of_terms => evaluation.refine(&mut ToQuotients { printer }),
            Kind::List => evaluation.refine(&mut ToItems::new(grid, printer)),
            Kind::Plot => evaluation
                .refine(&mut ToPlot { decimal_comma: options.decimal_comma })
                .map(|drawn| (plot.insert(Arc::new(drawn)).to_string(), Exactness::Inexact)),
        };
        let (text, exactness) = written.map_err(|error| match error.kind() {
            ErrorKind::Undecided => error.with_plan(evaluation.report(grid.bits().0)),
            _ => error,
        })?;
        let is_fraction = definition.kind != Kind::Number || evaluation.exact(program.root()).is_some();
        let fallback = (options.format == Format::Fraction && !is_fraction).then(|| {
            let span = program.nodes[program.root()].span.clone();
            Warning::new(
                "this is not known to be a fraction, so only its digits can be given",
                span,
                "--format auto asks for digits",
            )
        });
        let warnings = options.tolerate(fallback.into_iter().collect())?;
        let value = Value {
            origin: Origin::Expression(definition.clone()),
            ball: evaluation.root().clone(),
            exact: evaluation.exact(program.root()).cloned().map(Box::new).into(),
            precision,
            environment: self.environment.clone(),
        };
        let plan = evaluation.report(grid.bits().0);
        Ok(Answer {
            plan,
            plot,
            warnings,
            ..Answer::new(status(exactness), Some(text), Some(Arc::new(value)))
        })
    }

    fn number_text(
        &self,
        evaluation: &mut Evaluation,
        grid: PartGrid,
        printer: Printer,
    ) -> Result<(String, Exactness), Error> {
        let (style, wants_fraction) = (printer.style, self.environment.options.format == Format::Fraction);
        if wants_fraction || grid.may_cut_an_integer(|| evaluation.root().upper()) {
            evaluation.prove()?;
        }
        let mut parts = ToDigits::reach(grid, evaluation).map_err(|error| match error.kind() {
            ErrorKind::Undecided => error.with_proved(enclosure_text(evaluation.root(), 60, style)),
            _ => error,
        })?;
        if let Some(number) = evaluation.exact(evaluation.program().root()).filter(|_| wants_fraction) {
            return Ok((style.fraction(number), Exactness::Exact));
        }
        for (part, rounded) in Part::BOTH.into_iter().zip(&mut parts) {
            if grid.is_whole(evaluation, part) && rounded.digits.last <= 0 {
                rounded.exactness = Exactness::Exact;
            }
        }
        let text = style.complex(printer.part(&parts[Part::Real])?, printer.part(&parts[Part::Imaginary])?);
        Ok((text, Exactness::exact_if(parts.iter().all(|part| part.exactness == Exactness::Exact))))
    }
}

/// The text of a real ball, if it rounds with no help from the exact layer.
#[inline(never)]
fn written(x: RealRef, grid: Grid, printer: Printer) -> Option<(String, Exactness)> {
    /// With this many bits to spare, a ball may show more than the quick look at 64 of them.
    const SPARE_BITS: i64 = 128;
    let ball = x.to_real();
    let closer_look = || {
        let spare = Some(ball.accuracy() - grid.bits().signed())
            .filter(|&spare| spare >= SPARE_BITS && !ball.is_exact())?;
        match round(&ball, grid, Bits(0).adjusted(spare), &Interrupts::default()).ok()? {
            Rounded::Sure(digits, Closeness::Inexact) => Some((digits, Exactness::Inexact)),
            _ => None,
        }
    };
    let (digits, exactness) = round_quickly(&ball, grid).or_else(closer_look)?;
    Some((printer.part(&RoundedPart { digits, exactness }).ok()??, exactness))
}

fn status(exactness: Exactness) -> Status {
    if exactness == Exactness::Exact { Status::Exact } else { Status::Rounded }
}

fn truth_text(evaluation: &mut Evaluation) -> Result<(String, Exactness), Error> {
    let [truth, _] = ToDigits::reach(PartGrid::fixed(SHORT_GRID), evaluation)?;
    Ok(((!truth.digits.digits.is_empty()).to_string(), Exactness::Exact))
}
