//! An expression that is compiled once and evaluated many times.

use std::sync::Arc;

use smallvec::SmallVec;

use super::answering::Writing;
use super::environment::Environment;
use super::job::binary_bits;
use super::reading::{placed, read, unplaced};
use super::value::{Arguments, Given, Origin};
use super::{Answer, Argument, Binary, Options, Precision};
use crate::ball::{Bits, Part, Rounding};
use crate::engine::{Formula, Input, MachineFloat, PointError};
use crate::error::{Error, ErrorKind};
use crate::graph::{Definition, Names};
use crate::syntax;
use crate::warning::Warning;

/// A compiled expression with parameters, from [`Evaluator::compile`](super::Evaluator::compile) or
/// [`Evaluator::function`](super::Evaluator::function). Threads may share it.
#[derive(Clone, Debug)]
pub struct Function {
    /// One that was built from terms has none.
    pub(super) text: Option<String>,
    pub(super) definition: Arc<Definition>,
    pub(super) formula: Arc<Formula>,
    pub(super) parameters: usize,
    pub(super) names: Names,
    pub(super) warnings: Vec<Warning>,
    pub(super) environment: Arc<Environment>,
}

type Inputs<'a> = SmallVec<[Input<'a>; 4]>;

/// Adds each of `values` to `inputs`, and tells whether all are real numbers at hand.
#[inline(always)]
fn gather<'a>(inputs: &mut Inputs<'a>, mut values: impl Iterator<Item = Option<Input<'a>>>) -> bool {
    values.all(|value| value.map(|input| inputs.push(input)).is_some())
}

impl Function {
    pub(super) fn of_text(
        text: &str,
        parameters: &[&str],
        names: Names,
        environment: Arc<Environment>,
    ) -> Result<Self, Error> {
        for (place, name) in parameters.iter().enumerate() {
            if !syntax::is_name(name) {
                return Err(Error::new(ErrorKind::Usage, format!("{name:?} is not a name")));
            } else if parameters[..place].contains(name) {
                return Err(Error::new(ErrorKind::Usage, format!("{name:?} is given twice")));
            }
        }
        let (definition, warnings) = read(text, Some(parameters), &names, &environment)?;
        match Self::new(Arc::new(definition), Some(text), names, environment) {
            Ok(function) => Ok(Self { warnings, ..function }),
            Err(error) => Err(error.with_warnings(warnings)),
        }
    }

    pub(super) fn new(
        definition: Arc<Definition>,
        text: Option<&str>,
        names: Names,
        environment: Arc<Environment>,
    ) -> Result<Self, Error> {
        let program = environment.job(|job| job.compile(&definition)).map_err(|error| placed(error, text))?;
        let parameters = definition.arity.unwrap_or(0);
        let formula = Arc::new(Formula::new(Arc::new(program), parameters));
        let text = text.map(str::to_owned);
        Ok(Self { text, definition, formula, parameters, names, warnings: Vec::new(), environment })
    }

    /// The options that it was compiled with.
    pub fn options(&self) -> &Options {
        &self.environment.options
    }

    /// Where its text may have been meant otherwise.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The function of fewer parameters that is left when some are fixed. `arguments` has an entry for each parameter,
    /// which is `None` for one that stays. Its warnings are those about the arguments.
    ///
    /// ```
    /// # use mpexpr::{Argument, Evaluator};
    /// let f = Evaluator::new().compile("x - y", &["x", "y"])?;
    /// let g = f.partial(&[None, Some(Argument::ratio(1, 10))])?;
    /// assert_eq!(g.eval_f64(&[0.1])?, 5.551115123125783e-18);
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the arguments do not fit, or leave it with no value anywhere.
    pub fn partial(&self, arguments: &[Option<Argument>]) -> Result<Self, Error> {
        self.check_count(arguments.len())?;
        let mut warnings = Vec::new();
        let mut fix =
            |argument: &Argument| self.value_of(argument, &mut warnings).map(|given| given.definition());
        let fixed: Result<Vec<_>, _> =
            arguments.iter().map(|it| it.as_ref().map(&mut fix).transpose()).collect();
        let (names, environment) = (self.names.clone(), self.environment.clone());
        let definition = Arc::new(self.definition.applied(&fixed?));
        let function = Self::new(definition, self.text.as_deref(), names, environment)?;
        Ok(Self { warnings: unplaced(warnings), ..function })
    }

    /// Its value at `arguments`, one for each parameter. The answer has the warnings about those that are text.
    ///
    /// # Errors
    /// As for any expression, and if the arguments do not fit.
    pub fn eval(&self, arguments: &[Argument], precision: Precision) -> Result<Answer, Error> {
        self.check_count(arguments.len())?;
        if arguments.iter().any(|argument| argument.known().is_none()) {
            return self.answer_at_texts(arguments, precision);
        }
        self.answer(arguments.iter().filter_map(Argument::known), precision)
    }

    /// The same where an argument has to be read, or is a mistake.
    #[inline(never)]
    fn answer_at_texts(&self, arguments: &[Argument], precision: Precision) -> Result<Answer, Error> {
        let mut given = Arguments::new();
        let warnings = self.give(arguments, &mut given)?;
        match self.answer(given.iter(), precision) {
            Ok(answer) => Ok(Answer { warnings: [warnings, answer.warnings].concat(), ..answer }),
            Err(error) => Err(error.with_warnings(warnings)),
        }
    }

    #[inline]
    fn answer<'a>(
        &self,
        given: impl Iterator<Item = &'a Given> + Clone,
        precision: Precision,
    ) -> Result<Answer, Error> {
        let origin = || Origin::call(&self.definition, given.clone());
        let mut inputs = Inputs::new();
        let is_real = gather(&mut inputs, given.clone().map(Given::input));
        let mut result = self.environment.job(|job| {
            let quick = || job.quick_answer(&self.formula, &inputs, (precision, Writing::Later), origin);
            match is_real.then(quick).flatten() {
                Some(answer) => Ok(answer),
                None => match job.answer(origin().definition(), precision) {
                    Ok(answer) => Ok(Answer { warnings: unplaced(answer.warnings), ..answer }),
                    Err(error) => Err(self.placed(error)),
                },
            }
        });
        if let Ok(answer) = &mut result {
            answer.span = 0..self.text.as_ref().map_or(0, String::len);
        }
        result
    }

    /// Its true value at `arguments`, rounded to `bits` significant bits. Each part of a complex value is rounded on its
    /// own.
    ///
    /// ```
    /// # use mpexpr::{Argument, Evaluator, Rounding};
    /// let cos = Evaluator::new().compile("cos(x)", &["x"])?;
    /// let mut x = cos.eval_binary(&[1.into()], 256, Rounding::Nearest)?;
    /// for _ in 0..1000 {
    ///     x = cos.eval_binary(&[x.into()], 256, Rounding::Nearest)?;
    /// }
    /// assert_eq!(x.to_f64()?, 0.7390851332151607);
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for any expression, if the arguments do not fit, and if `bits` is 0.
    pub fn eval_binary(
        &self,
        arguments: &[Argument],
        bits: u64,
        rounding: Rounding,
    ) -> Result<Binary, Error> {
        let bits = binary_bits(bits)?;
        self.check_count(arguments.len())?;
        let mut inputs = Inputs::new();
        if !gather(&mut inputs, arguments.iter().map(Argument::input)) {
            return self.binary_at_expressions(arguments, bits, rounding);
        }
        let result = self.environment.job(|job| job.binary(&self.formula, &inputs, bits, rounding));
        result.map_err(|error| self.placed(error))
    }

    /// The same where an argument has to be read, or is no real number at hand.
    #[inline(never)]
    fn binary_at_expressions(
        &self,
        arguments: &[Argument],
        bits: Bits,
        rounding: Rounding,
    ) -> Result<Binary, Error> {
        let mut given = Arguments::new();
        self.give(arguments, &mut given)?;
        let result = self.environment.job(|job| {
            if let Some(inputs) = given.iter().map(Given::input).collect::<Option<Inputs>>() {
                return job.binary(&self.formula, &inputs, bits, rounding);
            }
            let applied = Origin::Call(self.definition.clone(), given).definition();
            job.binary(&job.formula(&applied)?, &[], bits, rounding)
        });
        result.map_err(|error| self.placed(error))
    }

    /// The double nearest its true value at `arguments`, or an infinity if that is too large.
    ///
    /// # Errors
    /// As for any expression, if an argument is not finite, and if the value is not real.
    pub fn eval_f64(&self, arguments: &[f64]) -> Result<f64, Error> {
        self.eval_float(arguments, Rounding::Nearest)
    }

    /// Its true value at `arguments`, rounded to an `f32` or an `f64` as IEEE 754 does it, subnormals and overflow
    /// included. A zero has no sign.
    ///
    /// # Errors
    /// As for [`Self::eval_f64`].
    pub fn eval_float<T: MachineFloat>(&self, arguments: &[T], rounding: Rounding) -> Result<T, Error> {
        self.check_count(arguments.len())?;
        if !self.environment.is_cancelled()
            && let Some(result) = self.formula.float_at_once(arguments, rounding)
        {
            return Ok(result);
        }
        self.environment
            .job(|job| job.float(&self.formula, arguments, rounding))
            .map_err(|error| self.placed(error))
    }

    /// The real and the imaginary part of its true value at `arguments`, each rounded as by [`Self::eval_float`].
    ///
    /// # Errors
    /// As for any expression, and if the arguments do not fit.
    pub fn eval_complex<T: MachineFloat>(
        &self,
        arguments: &[Argument],
        rounding: Rounding,
    ) -> Result<[T; 2], Error> {
        let mut given = Arguments::new();
        self.give(arguments, &mut given)?;
        let applied = Origin::Call(self.definition.clone(), given).definition();
        let parts = self.environment.job(|job| {
            Ok([
                job.float_part(&applied, Part::Real, rounding)?,
                job.float_part(&applied, Part::Imaginary, rounding)?,
            ])
        });
        parts.map_err(|error| self.placed(error))
    }

    /// [`Self::eval_float`] at many points, several times faster, and on several threads if they are worth it.
    ///
    /// `columns` has one slice for each parameter, as long as `results`. A point with no result gets NaN, and an entry in
    /// the list that is returned, which is in order.
    ///
    /// ```
    /// # use mpexpr::{Evaluator, Rounding};
    /// let f = Evaluator::new().compile("x/y", &["x", "y"])?;
    /// let mut results = [0.0f32; 3];
    /// let failures = f.eval_slices(&[&[1.0, 2.0, 3.0], &[3.0, 0.0, 4.0]], &mut results, Rounding::Up)?;
    /// assert_eq!((results[0], results[2]), (0.33333334, 0.75));
    /// assert_eq!((failures[0].index, failures[0].error.message()), (1, "division by zero"));
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the slices do not fit, or the whole call is cancelled or runs out of time.
    pub fn eval_slices<T: MachineFloat>(
        &self,
        columns: &[&[T]],
        results: &mut [T],
        rounding: Rounding,
    ) -> Result<Vec<PointError>, Error> {
        self.check_count(columns.len())?;
        if let Some(column) = columns.iter().find(|column| column.len() != results.len()) {
            let message = format!("each slice must have {} points, not {}", results.len(), column.len());
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let failures = self.environment.job(|job| job.floats(&self.formula, columns, results, rounding));
        let place = |PointError { index, error }| PointError { index, error: self.placed(error) };
        Ok(failures.map_err(|error| self.placed(error))?.into_iter().map(place).collect())
    }

    /// Adds the value of each argument to `given`, and returns the warnings about them.
    #[inline]
    fn give(&self, arguments: &[Argument], given: &mut Arguments) -> Result<Vec<Warning>, Error> {
        self.check_count(arguments.len())?;
        let mut warnings = Vec::new();
        for argument in arguments {
            given.push(self.value_of(argument, &mut warnings)?);
        }
        Ok(unplaced(warnings))
    }

    #[inline]
    fn value_of(&self, argument: &Argument, warnings: &mut Vec<Warning>) -> Result<Given, Error> {
        argument.given(&self.names, &self.environment, warnings).map_err(|error| placed(error, None))
    }

    #[inline]
    fn check_count(&self, count: usize) -> Result<(), Error> {
        if count == self.parameters {
            return Ok(());
        }
        let message = format!("the number of arguments must be {}, not {count}", self.parameters);
        Err(Error::new(ErrorKind::Usage, message))
    }

    fn placed(&self, error: Error) -> Error {
        placed(error, self.text.as_deref())
    }
}
