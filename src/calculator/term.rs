//! Expressions that are built in Rust.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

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
pub struct Term {
    definition: Result<Arc<Definition>, Error>,
    /// Whose parameters it holds, if any.
    closure: Option<Closure>,
}

/// Tells one call of a closure from all others, so that a closure inside another cannot take its parameters for its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Closure(usize);

impl Closure {
    fn new() -> Self {
        static CALLS: AtomicUsize = AtomicUsize::new(0);
        Self(CALLS.fetch_add(1, Ordering::Relaxed))
    }
}

fn stray_parameter() -> Error {
    Error::new(ErrorKind::Usage, "this term holds a parameter of another closure")
        .with_help("to nest a solve, a sum or an integral, write the function as text and compile that")
}

impl Term {
    /// The function of `N` parameters that `f` spells out. Its value must be a number.
    pub(super) fn function<const N: usize>(
        f: impl FnOnce(&[Self; N]) -> Self,
    ) -> Result<Arc<Definition>, Error> {
        let closure = Some(Closure::new());
        let parameter = |place| Self { definition: Ok(Arc::new(Definition::parameter(place))), closure };
        let definition = f(&std::array::from_fn(parameter)).within(closure)?;
        definition.kind.check(Kind::Number)?;
        Ok(definition)
    }

    /// Its definition, if it holds no parameter.
    pub(super) fn constant(&self) -> Result<Arc<Definition>, Error> {
        self.clone().within(None)
    }

    /// Its definition, if it holds no parameter but those of `closure`.
    fn within(self, closure: Option<Closure>) -> Result<Arc<Definition>, Error> {
        let definition = self.definition?;
        if self.closure.is_none() || self.closure == closure {
            Ok(definition)
        } else {
            Err(stray_parameter())
        }
    }

    fn of(row: &'static Builtin, arguments: Vec<Self>) -> Self {
        let closure = arguments.iter().find_map(|term| term.closure);
        let arguments: Result<Vec<_>, _> = arguments.into_iter().map(|term| term.within(closure)).collect();
        let definition = arguments.and_then(|arguments| Definition::combined(row, arguments));
        Self { definition: definition.map(Arc::new), closure }
    }

    fn plain(definition: Result<Arc<Definition>, Error>) -> Self {
        Self { definition, closure: None }
    }

    fn number(number: impl Into<Number>) -> Self {
        Self::plain(Ok(Arc::new(Definition::number(Arc::new(number.into())))))
    }

    /// The built-in function or constant called `name`, with these arguments. It cannot be one that names a variable, as
    /// `solve` and `diff` do.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<Self> = arguments.into_iter().collect();
        let count = arguments.len();
        let message = match builtins::named(name).find(|row| row.takes_count(count)) {
            Some(row) if row.binder.is_some() => format!("{name:?} names a variable, so it needs text"),
            Some(row) if *row == builtins::INFINITY => {
                format!("{name:?} is no number, and stands only as an end")
            }
            Some(row) if row.repeats => {
                let pair = |so_far, next| Self::of(row, vec![so_far, next]);
                return arguments.into_iter().reduce(pair).expect("two or more arguments");
            }
            Some(row) => return Self::of(row, arguments),
            None if builtins::named(name).next().is_none() => format!("no built-in is called {name:?}"),
            None => format!("no built-in {name:?} takes this number of arguments: {count}"),
        };
        Self::plain(Err(Error::new(ErrorKind::UnknownName, message)))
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

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Term {
            fn from(n: $integer) -> Self {
                Self::number(n)
            }
        }
    )*};
}

from_integers!(i32, i64, u32, u64, usize, num_bigint::BigInt);

impl From<f64> for Term {
    fn from(x: f64) -> Self {
        Self::plain(
            x.is_finite().then(|| Arc::new(Definition::binary(&x.into()))).ok_or_else(|| not_finite(x)),
        )
    }
}

impl From<&Answer> for Term {
    fn from(answer: &Answer) -> Self {
        Self::plain(answer.number().map(|value| value.origin.definition()))
    }
}

impl From<&Binary> for Term {
    fn from(x: &Binary) -> Self {
        Self::plain(x.definition())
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
