//! What an evaluation gives.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use super::job::binary_bits;
use super::value::Value;
use super::{Binary, Dyadic, Options, Precision};
use crate::ball::{BinaryFormat, Bits, Field, Part, Real, Rounding};
use crate::digits::{Exactness, foreseen_digits};
use crate::engine::{MachineFloat, from_rounded};
use crate::error::{Error, ErrorKind, Span};
use crate::exact::{Number, Rational};
use crate::graph::Kind;
use crate::plot::Plot;
use crate::report::Plan;
use crate::warning::Warning;

/// What an [`Answer`]'s text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Status {
    /// The value itself.
    Exact,
    /// The value, correctly rounded.
    Rounded,
    /// Empty, since the statement was a definition.
    Defined,
}

/// The result of a statement. It displays as its digits.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(super) status: Status,
    /// It is empty until it is read, if the value's ball is only foreseen to round.
    pub(super) text: OnceLock<String>,
    pub(super) span: Span,
    pub(super) plan: Option<Plan>,
    pub(super) plot: Option<Arc<Plot>>,
    pub(super) warnings: Vec<Warning>,
    pub(super) value: Option<Arc<Value>>,
}

/// A fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Ratio {
    /// It has the sign.
    pub numerator: BigInt,
    /// It is positive.
    pub denominator: BigInt,
}

/// A complex number with rational parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Exact {
    /// The real part.
    pub re: Ratio,
    /// The imaginary part.
    pub im: Ratio,
}

/// Bounds that a value is proved to lie within, the lower first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Enclosure {
    /// Of the real part.
    pub re: [Dyadic; 2],
    /// Of the imaginary part.
    pub im: [Dyadic; 2],
}

impl Answer {
    /// An answer with no place in a text, no plan and no warning.
    #[inline]
    pub(super) fn new(status: Status, text: Option<String>, value: Option<Arc<Value>>) -> Self {
        let text = text.map_or_else(OnceLock::new, OnceLock::from);
        Self { status, text, span: 0..0, plan: None, plot: None, warnings: Vec::new(), value }
    }

    /// The result as text, which reads back as the number that it shows.
    pub fn digits(&self) -> &str {
        self.text
            .get_or_init(|| self.value.as_ref().map_or_else(String::new, |value| value.text(self.status)))
    }

    /// Whether the text is exact, rounded, or that of a definition.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The bytes of the input that the statement takes up.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The precision that it was asked for with, unless it is the answer to a definition.
    pub fn precision(&self) -> Option<Precision> {
        self.value.as_ref().map(|value| value.precision)
    }

    /// The options that it was computed with, unless it is the answer to a definition.
    pub fn options(&self) -> Option<&Options> {
        self.value.as_ref().map(|value| &value.environment.options)
    }

    /// How it was computed, if [`Options::plan`](super::Options::plan) was set.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// The picture, if the statement was a `plot`. Then [`Self::digits`] has that as text.
    pub fn plot(&self) -> Option<&Plot> {
        self.plot.as_deref()
    }

    /// Where the text may have been meant otherwise.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text of each number of a list, and none for any other answer.
    pub fn item_digits(&self) -> impl Iterator<Item = &str> {
        let is_list = self.value.as_ref().is_some_and(|value| value.origin.kind() == Kind::List);
        let inside = if is_list { self.digits().trim_matches(['[', ']']) } else { "" };
        inside.split_terminator(if inside.contains(';') { "; " } else { ", " })
    }

    /// The outcome of a comparison.
    pub fn truth(&self) -> Option<bool> {
        self.value
            .as_ref()
            .filter(|value| value.origin.kind() == Kind::Truth)
            .map(|value| !value.ball.may_be_zero())
    }

    pub(super) fn number(&self) -> Result<&Value, Error> {
        let value = self.value.as_deref().filter(|value| value.origin.kind() == Kind::Number);
        value.ok_or_else(|| Error::new(ErrorKind::Usage, "this answer is no number"))
    }

    /// The true value, if it is a number and was proved rational, however many digits were asked for.
    pub fn exact(&self) -> Option<Exact> {
        let ratio =
            |x: &Rational| Ratio { numerator: x.numerator().clone(), denominator: x.denominator().clone() };
        let value = self.number().ok()?;
        if value.exact.get().is_none() {
            let planned = value.planned().ok()?;
            value.exact.get_or_init(|| planned);
        }
        value.exact.get()?.as_ref().map(|z| Exact { re: ratio(&z.re), im: ratio(&z.im) })
    }

    /// Bounds on the true value, if it is a number. They are narrower than the last digit.
    pub fn enclosure(&self) -> Option<Enclosure> {
        let bounds = |x: &Real| x.ends(Bits::ROUGH).map(|end| Dyadic::of(end.mid()));
        self.number().ok().map(|value| Enclosure { re: bounds(&value.ball.re), im: bounds(&value.ball.im) })
    }

    /// The double nearest the true value, whatever the precision of the digits, or an infinity if it is too large.
    ///
    /// # Errors
    /// If the answer is no real number, or the double cannot be proved.
    pub fn to_f64(&self) -> Result<f64, Error> {
        self.to_float(Rounding::Nearest)
    }

    /// The true value, rounded to an `f32` or an `f64` as [`Function::eval_float`](super::Function::eval_float) does it.
    ///
    /// # Errors
    /// If the answer is no real number, or the rounding cannot be proved.
    pub fn to_float<T: MachineFloat>(&self, rounding: Rounding) -> Result<T, Error> {
        let Value { origin, ball, environment, .. } = self.number()?;
        if let Some(float) = ball.as_real().and_then(|x| float_of_ball(x, rounding)) {
            return Ok(float);
        }
        let float = environment.job(|job| job.float(&job.formula(&origin.definition())?, &[], rounding));
        float.map_err(|error| error.map_span(|_| None))
    }

    /// The real and the imaginary part of the true value, each rounded as by [`Self::to_float`].
    ///
    /// # Errors
    /// If the answer is no number, or a rounding cannot be proved.
    pub fn to_complex<T: MachineFloat>(&self, rounding: Rounding) -> Result<[T; 2], Error> {
        let Value { origin, ball, environment, .. } = self.number()?;
        let rounded = |part: Part| match float_of_ball(ball.part(part), rounding) {
            Some(float) => Ok(float),
            None => environment.job(|job| job.float_part(&origin.definition(), part, rounding)),
        };
        let unplaced = |part: Part| rounded(part).map_err(|error| error.map_span(|_| None));
        Ok([unplaced(Part::Real)?, unplaced(Part::Imaginary)?])
    }

    /// The true value, rounded to `bits` significant bits, whatever the precision of the digits.
    ///
    /// # Errors
    /// If the answer is no number, `bits` is 0, or the rounding cannot be proved.
    pub fn to_binary(&self, bits: u64, rounding: Rounding) -> Result<Binary, Error> {
        let (Value { origin, ball, environment, .. }, bits) = (self.number()?, binary_bits(bits)?);
        // Room for the bits is made before they are known, so only as many as the ball has are sought in it.
        let rounded = |x: &Real| {
            let has_the_bits = x.is_exact() || bits <= x.mid().size();
            has_the_bits.then(|| BinaryFormat::unbounded(bits).round_quickly(x.borrowed(), rounding))?
        };
        if let (Some(re), Some(im)) = (rounded(&ball.re), rounded(&ball.im)) {
            return Ok(Binary::new([re, im]));
        }
        let binary =
            environment.job(|job| job.binary(&job.formula(&origin.definition())?, &[], bits, rounding));
        binary.map_err(|error| error.map_span(|_| None))
    }
}

/// The `f32` or the `f64` that all of a ball rounds to, if that is plain to see.
fn float_of_ball<T: MachineFloat>(x: &Real, rounding: Rounding) -> Option<T> {
    Some(from_rounded(&T::FORMAT.round_quickly(x.borrowed(), rounding)?, rounding))
}

impl Value {
    /// The text of a ball that is foreseen to round.
    fn text(&self, status: Status) -> String {
        let options = &self.environment.options;
        let grid = options.grid(self.precision).expect("it was foreseen on this grid");
        let exactness = Exactness::exact_if(status == Status::Exact);
        options.style(self.precision).real(&foreseen_digits(&self.ball.re, grid), exactness)
    }

    /// The rational value that the planner proves, if any.
    fn planned(&self) -> Result<Option<Box<Number>>, Error> {
        let (definition, grid) = (self.origin.definition(), self.environment.options.grid(self.precision)?);
        let answer = self
            .environment
            .job(|job| job.planned_answer(&job.compile(&definition)?, &definition, self.precision, grid))?;
        Ok(answer.number()?.exact.get().cloned().flatten())
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.digits())
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Answer {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        #[serde(rename = "Answer")]
        struct Fields<'a> {
            status: Status,
            value: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            plan: Option<&'a Plan>,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            warnings: &'a [Warning],
        }
        Fields { status: self.status, value: self.digits(), plan: self.plan(), warnings: &self.warnings }
            .serialize(serializer)
    }
}
