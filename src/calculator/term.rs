//! Expressions that are built in Rust.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use super::{Answer, Binary};
use crate::builtins::{self, Builtin};
use crate::engine::not_finite;
use crate::error::{Error, ErrorKind};
use crate::exact::Number;
use crate::graph::{Definition, Kind};

/// An exact expression, for [`eval_term`](super::Evaluator::eval_term), [`function`](super::Evaluator::function) and
/// [`solve`](super::Evaluator::solve). It has no precision until it is evaluated.
///
/// It is built with operators and methods from other terms, integers, doubles and earlier results. Its angles are in
/// radians. A mistake, such as an unknown function, shows as the error of the call that uses it.
#[derive(Clone, Debug)]
pub struct Term(Result<Arc<Definition>, Error>);

impl Term {
    pub(super) fn parameter(place: usize) -> Self {
        Self(Ok(Arc::new(Definition::parameter(place))))
    }

    /// Its definition, if it has at most this many `parameters`.
    pub(super) fn definition_of(&self, parameters: usize) -> Result<Arc<Definition>, Error> {
        let stray = || Error::new(ErrorKind::Usage, "this term holds the unknown of another closure");
        Some(self.0.clone()?)
            .filter(|definition| definition.arity.unwrap_or(0) <= parameters)
            .ok_or_else(stray)
    }

    /// The same, if it is a number.
    pub(super) fn number_of(&self, parameters: usize) -> Result<Arc<Definition>, Error> {
        let definition = self.definition_of(parameters)?;
        definition.kind.check(Kind::Number)?;
        Ok(definition)
    }

    fn of(row: &'static Builtin, arguments: Vec<Self>) -> Self {
        let arguments: Result<Vec<_>, _> = arguments.into_iter().map(|term| term.0).collect();
        Self(arguments.and_then(|arguments| Definition::combined(row, arguments)).map(Arc::new))
    }

    fn number(number: impl Into<Number>) -> Self {
        Self(Ok(Arc::new(Definition::number(Arc::new(number.into())))))
    }

    /// The built-in function or constant called `name`, with these arguments.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<Self> = arguments.into_iter().collect();
        match builtins::named(name)
            .find(|row| row.parameters.len() == arguments.len() && row.binder.is_none())
        {
            Some(row) => Self::of(row, arguments),
            None => {
                let message =
                    format!("no built-in {name:?} takes this number of arguments: {}", arguments.len());
                Self(Err(Error::new(ErrorKind::UnknownName, message)))
            }
        }
    }

    /// The built-in function called `name`, of this term.
    #[must_use]
    pub fn apply(&self, name: &str) -> Self {
        Self::call(name, [self.clone()])
    }

    /// This term to a power.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self::of(&builtins::POWER, vec![self.clone(), exponent.into()])
    }

    /// `yes` if this comparison holds, and otherwise `no`. The other one needs no value.
    #[must_use]
    pub fn select(&self, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        Self::of(&builtins::IF, vec![self.clone(), yes.into(), no.into()])
    }
}

macro_rules! functions {
    ($($name:ident),*) => {
        impl Term {$(
            #[doc = concat!("The built-in `", stringify!($name), "` of this term.")]
            #[must_use]
            pub fn $name(&self) -> Self {
                self.apply(stringify!($name))
            }
        )*}
    };
}

functions!(abs, sqrt, exp, ln, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh);

macro_rules! comparisons {
    ($($name:ident $row:ident $sign:literal),*) => {
        impl Term {$(
            #[doc = concat!("Whether self ", $sign, " other, as a condition for [`Self::select`].")]
            #[must_use]
            pub fn $name(&self, other: impl Into<Self>) -> Self {
                Self::of(&builtins::$row, vec![self.clone(), other.into()])
            }
        )*}
    };
}

comparisons!(less_than LESS "<", at_most AT_MOST "≤", greater_than GREATER ">", at_least AT_LEAST "≥", equals EQUAL "=");

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl From<i32> for Term {
    fn from(n: i32) -> Self {
        Self::number(n)
    }
}

impl From<num_bigint::BigInt> for Term {
    fn from(n: num_bigint::BigInt) -> Self {
        Self::number(n)
    }
}

impl From<f64> for Term {
    fn from(x: f64) -> Self {
        Self(x.is_finite().then(|| Arc::new(Definition::binary(&x.into()))).ok_or_else(|| not_finite(x)))
    }
}

impl From<&Answer> for Term {
    fn from(answer: &Answer) -> Self {
        Self(answer.number().map(|value| value.origin.definition()))
    }
}

impl From<&Binary> for Term {
    fn from(x: &Binary) -> Self {
        Self(x.definition())
    }
}

macro_rules! operators {
    ($left:ty) => {
        operators!($left: Add add ADD, Sub sub SUBTRACT, Mul mul MULTIPLY, Div div DIVIDE);

        impl Neg for $left {
            type Output = Term;

            fn neg(self) -> Term {
                Term::of(&builtins::NEGATE, vec![self.into()])
            }
        }
    };
    ($left:ty: $($operator:ident $method:ident $row:ident),*) => {$(
        impl<T: Into<Term>> $operator<T> for $left {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                Term::of(&builtins::$row, vec![self.into(), other.into()])
            }
        }

        operators!(i32, $left: $operator $method);
        operators!(f64, $left: $operator $method);
    )*};
    ($number:ty, $right:ty: $operator:ident $method:ident) => {
        impl $operator<$right> for $number {
            type Output = Term;

            fn $method(self, other: $right) -> Term {
                Term::from(self).$method(other)
            }
        }
    };
}

operators!(Term);
operators!(&Term);
