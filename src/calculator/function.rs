//! An expression that is compiled once and evaluated many times.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Zero;
use smallvec::SmallVec;

use super::environment::Environment;
use super::{Answer, Precision, Ratio};
use crate::ball::{Complex, Float, Real};
use crate::error::{Error, ErrorKind};
use crate::exact::{Enclosed, Number, Rational};
use crate::graph::{self, Definition, Kind, Names, Program};
use crate::runtime::Stop;
use crate::syntax::{self, DecimalMark, Source};

/// A compiled expression with parameters, from [`Evaluator::compile`](super::Evaluator::compile). Threads may
/// share it.
#[derive(Clone, Debug)]
pub struct Function {
    text: String,
    definition: Arc<Definition>,
    program: Program,
    names: Names,
    environment: Environment,
}

/// A value for a parameter of a [`Function`]. It is made with `into` from a double, an integer, a [`Ratio`], the text
/// of an expression or an earlier [`Answer`], and stands for the true value of each.
#[derive(Clone, Debug)]
pub struct Argument(Given);

#[derive(Clone, Debug)]
enum Given {
    Text(String),
    Value(Result<Arc<Definition>, Error>),
}

impl Function {
    pub(super) fn new(
        text: &str,
        parameters: &[&str],
        names: Names,
        environment: Environment,
    ) -> Result<Self, Error> {
        for (place, name) in parameters.iter().enumerate() {
            if !syntax::is_name(name) || parameters[..place].contains(name) {
                return Err(Error::new(ErrorKind::Usage, format!("{name:?} is no name, or is given twice")));
            }
        }
        let definition = Arc::new(read(text, Some(parameters), &names, &environment)?);
        let program = environment.job(|job| job.compile(&definition)).map_err(|error| placed(error, text))?;
        Ok(Self { text: text.to_owned(), definition, program, names, environment })
    }

    /// Its value at `arguments`, one for each parameter.
    ///
    /// # Errors
    /// As for any expression, and if the arguments do not fit.
    pub fn eval(&self, arguments: &[Argument], precision: Precision) -> Result<Answer, Error> {
        self.check_count(arguments.len())?;
        let given = |argument: &Argument| argument.definition(&self.names, &self.environment);
        let applied =
            Arc::new(self.definition.applied(&arguments.iter().map(given).collect::<Result<Vec<_>, _>>()?));
        let answer = self
            .environment
            .job(|job| job.answer(applied, precision))
            .map_err(|error| placed(error, &self.text))?;
        Ok(Answer { span: 0..self.text.len(), ..answer })
    }

    /// The double nearest its true value at `arguments`, or an infinity if that is too large.
    ///
    /// # Errors
    /// As for any expression, if an argument is not finite, and if the value is not real.
    pub fn eval_f64(&self, arguments: &[f64]) -> Result<f64, Error> {
        self.check_count(arguments.len())?;
        let ball = |&x: &f64| {
            if x.is_finite() {
                Ok(Complex::from(Real::from(Float::from(x))).into())
            } else {
                Err(not_finite(x))
            }
        };
        let numbers: SmallVec<[Enclosed; 3]> = arguments.iter().map(ball).collect::<Result<_, _>>()?;
        self.environment
            .job(|job| job.double(&self.program, &numbers))
            .map_err(|error| placed(error, &self.text))
    }

    fn check_count(&self, count: usize) -> Result<(), Error> {
        match self.definition.arity.filter(|&arity| arity != count) {
            Some(arity) => Err(Error::new(
                ErrorKind::Usage,
                format!("the number of arguments must be {arity}, not {count}"),
            )),
            None => Ok(()),
        }
    }
}

/// The definition of one expression whose value is a number.
fn read(
    text: &str,
    parameters: Option<&[&str]>,
    names: &Names,
    environment: &Environment,
) -> Result<Definition, Error> {
    let (source, mut place) = (Source::new(text, environment.options.decimal_mark()), 0);
    let is_function = |name: &str| names.is_function(name) && !parameters.unwrap_or_default().contains(&name);
    let mut one = || {
        let statements =
            (source.statement(&mut place, &is_function)?, source.statement(&mut place, &is_function)?);
        let (Some(statement @ syntax::Statement { target: None, .. }), None) = statements else {
            return Err(Error::new(ErrorKind::Usage, "this must be one expression"));
        };
        match graph::resolve(&statement.items, parameters, names, environment.options.angle_unit())? {
            definition if definition.kind == Kind::Number => Ok(definition),
            _ => Err(Error::new(ErrorKind::Usage, "this is no number").at(statement.span)),
        }
    };
    one().map_err(|error| placed(error, text))
}

/// With its span in the text as it was given.
fn placed(error: Error, text: &str) -> Error {
    error.map_span(|span| Some(Source::new(text, DecimalMark::Point).original(span)))
}

pub(super) fn of_double(x: f64) -> Result<Number, Error> {
    let number = x.is_finite().then(|| Rational::from_float(&x.into()).into());
    number.ok_or_else(|| not_finite(x))
}

fn not_finite(x: f64) -> Error {
    Error::new(ErrorKind::NoValue, format!("{x} is no number"))
}

impl Argument {
    fn of(number: Result<Number, Error>) -> Self {
        Self(Given::Value(number.map(|number| Arc::new(Definition::number(Arc::new(number))))))
    }

    pub(super) fn definition(
        &self,
        names: &Names,
        environment: &Environment,
    ) -> Result<Arc<Definition>, Error> {
        match &self.0 {
            Given::Text(text) => {
                read(text, None, names, environment).map(Arc::new).map_err(|e| e.map_span(|_| None))
            }
            Given::Value(value) => value.clone(),
        }
    }

    /// numerator/denominator.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let denominator =
            Some(denominator.into()).filter(|below| !below.is_zero()).ok_or(Stop::DIVISION_BY_ZERO.into());
        Self::of(denominator.map(|denominator| Rational::new(numerator, denominator).into()))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Argument {
            fn from(integer: $integer) -> Self {
                Self::of(Ok(integer.into()))
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigInt);

impl From<f64> for Argument {
    fn from(x: f64) -> Self {
        Self::of(of_double(x))
    }
}

impl From<Ratio> for Argument {
    fn from(ratio: Ratio) -> Self {
        Self::ratio(ratio.numerator, ratio.denominator)
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self(Given::Text(text.to_owned()))
    }
}

impl From<&Answer> for Argument {
    fn from(answer: &Answer) -> Self {
        Self(Given::Value(answer.number().map(|value| value.definition.clone())))
    }
}
