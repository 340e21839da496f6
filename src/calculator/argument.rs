//! Values for the parameters of a function.

use std::sync::Arc;

use num_bigint::BigInt;

use super::environment::Environment;
use super::reading::read;
use super::value::Given;
use super::{Answer, Binary, Dyadic, Ratio, Term};
use crate::ball::Float;
use crate::engine::{Input, not_finite};
use crate::error::Error;
use crate::exact::Number;
use crate::graph::{Definition, Kind, Names};
use crate::warning::Warning;

/// A value for a parameter of a [`Function`](super::Function). It is made with `into` from a float, an integer, a
/// [`Ratio`], a [`Dyadic`], a [`Binary`], a [`Term`], the text of an expression or an earlier [`Answer`], and stands for
/// the true value of each.
#[derive(Clone, Debug)]
pub struct Argument(Source);

#[derive(Clone, Debug)]
enum Source {
    Value(Given),
    Text(String),
    Mistake(Error),
}

impl Argument {
    fn of(definition: Result<Arc<Definition>, Error>) -> Self {
        Self(definition.map_or_else(Source::Mistake, |definition| Source::Value(Given::Defined(definition))))
    }

    fn number(number: impl Into<Number>) -> Self {
        Self::of(Ok(Arc::new(Definition::number(Arc::new(number.into())))))
    }

    #[inline]
    fn binary(x: Float) -> Self {
        Self(Source::Value(Given::Binary(x)))
    }

    /// numerator/denominator.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self::of(Term::ratio(numerator, denominator).constant())
    }

    /// As the engine takes it, if it is a real number that needs no reading.
    #[inline]
    pub(super) fn input(&self) -> Option<Input<'_>> {
        self.known()?.input()
    }

    /// Its value, unless that has to be read or is a mistake.
    #[inline]
    pub(super) fn known(&self) -> Option<&Given> {
        if let Source::Value(given) = &self.0 { Some(given) } else { None }
    }

    /// Its value. The warnings about a text are added to `warnings`. They and an error point at their place in it.
    #[inline]
    pub(super) fn given(
        &self,
        names: &Names,
        environment: &Environment,
        warnings: &mut Vec<Warning>,
    ) -> Result<Given, Error> {
        match &self.0 {
            Source::Value(given) => Ok(given.clone()),
            Source::Text(text) => {
                let (definition, doubts) = read(text, None, names, environment)?;
                warnings.extend(doubts);
                Ok(Given::Defined(Arc::new(definition).folded()))
            }
            Source::Mistake(error) => Err(error.clone()),
        }
    }
}

macro_rules! from_integers {
    ($make:expr; $($integer:ty),*) => {$(
        impl From<$integer> for Argument {
            fn from(integer: $integer) -> Self {
                $make(integer)
            }
        }
    )*};
}

from_integers!(|n| Self::binary(i64::from(n).into()); i8, i16, i32, u8, u16, u32);
from_integers!(Self::number; i64, i128, isize, u64, u128, usize, BigInt);

impl From<f64> for Argument {
    #[inline]
    fn from(x: f64) -> Self {
        if x.is_finite() { Self::binary(x.into()) } else { Self(Source::Mistake(not_finite(x))) }
    }
}

impl From<f32> for Argument {
    fn from(x: f32) -> Self {
        f64::from(x).into()
    }
}

impl From<Ratio> for Argument {
    fn from(ratio: Ratio) -> Self {
        Self::ratio(ratio.numerator, ratio.denominator)
    }
}

impl From<Binary> for Argument {
    #[inline]
    fn from(x: Binary) -> Self {
        if x.is_real() { Self::binary(x.re) } else { Term::from(&x).into() }
    }
}

impl From<&Binary> for Argument {
    fn from(x: &Binary) -> Self {
        x.clone().into()
    }
}

impl From<Dyadic> for Argument {
    fn from(x: Dyadic) -> Self {
        x.to_float().map_or_else(|| Term::from(x).into(), Self::binary)
    }
}

impl From<Term> for Argument {
    fn from(term: Term) -> Self {
        let number =
            |definition: Arc<Definition>| definition.kind.check(Kind::Number).map(|()| definition.folded());
        Self::of(term.constant().and_then(number))
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self(Source::Text(text.to_owned()))
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self(Source::Text(text))
    }
}

impl From<&Answer> for Argument {
    fn from(answer: &Answer) -> Self {
        Self::of(answer.number().map(|value| value.origin.definition()))
    }
}
