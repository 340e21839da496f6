//! Expressions that are built in Rust.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use num_bigint::BigInt;
use num_traits::Zero;
use smallvec::{SmallVec, smallvec};

use super::{Answer, Binary, Dyadic};
use crate::builtins::{self, Builtin};
use crate::engine::not_finite;
use crate::error::{Error, ErrorKind, abridged};
use crate::exact::{Number, Rational};
use crate::graph::{Builder, Definition, Kind};
use crate::runtime::Stop;

/// An exact expression, for [`eval_term`](super::Evaluator::eval_term), [`function`](super::Evaluator::function) and
/// [`solve`](super::Evaluator::solve). It has no precision until it is evaluated.
///
/// It is built with operators and methods from other terms, integers, doubles and earlier results. Its angles are in
/// radians. A mistake, such as an unknown function, shows as the error of the call that uses it.
#[derive(Clone, Debug)]
pub struct Term {
    /// A function of `variables`.
    definition: Result<Arc<Definition>, Error>,
    /// Those that nothing has bound yet, in order.
    variables: Variables,
}

type Variables = SmallVec<[Variable; 1]>;

/// An unknown in a [`Term`], until [`Term::bind`], [`Term::substitute`] or
/// [`compile_term`](super::Evaluator::compile_term) gives it a meaning.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    serial: u64,
    name: Arc<str>,
}

impl Variable {
    /// One that is like no other. Its `name` is only for messages and plans.
    pub fn new(name: &str) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self {
            serial: MADE.fetch_add(1, Ordering::Relaxed),
            name: abridged(name).escape_debug().to_string().into(),
        }
    }
}

/// The variables of all `terms`, in order.
fn variables_of(terms: &[Term]) -> Variables {
    in_order(terms.iter().flat_map(Term::variables))
}

/// Each of `variables` once, in order.
fn in_order<'a>(variables: impl Iterator<Item = &'a Variable>) -> Variables {
    let mut variables: Variables = variables.cloned().collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The row called `name` that takes `count` arguments.
fn row_named(name: &str, count: usize) -> Result<&'static Builtin, Error> {
    builtins::named(name).find(|row| row.takes_count(count)).ok_or_else(|| {
        let message = match builtins::named(name).next() {
            Some(_) => format!("no built-in {name:?} takes this number of arguments: {count}"),
            None => format!("no built-in is called {:?}", abridged(name)),
        };
        Error::new(ErrorKind::UnknownName, message)
    })
}

impl Term {
    /// The built-in function or constant called `name`, with these arguments. One that names a variable, as `solve` and
    /// `diff` do, needs [`Self::bind`].
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: SmallVec<[Self; 2]> = arguments.into_iter().collect();
        match row_named(name, arguments.len()) {
            Ok(row) if row.binder.is_some() => {
                let message = format!("{name:?} names a variable, so it needs Term::bind");
                Self::plain(Err(Error::new(ErrorKind::UnknownName, message)))
            }
            Ok(row) if row.repeats => {
                let pair = |so_far, next| Self::of(row, [so_far, next]);
                arguments.into_iter().reduce(pair).expect("two or more arguments")
            }
            Ok(row) => Self::of(row, arguments),
            Err(error) => Self::plain(Err(error)),
        }
    }

    /// The built-in called `name`, of this term as a function of `variable`, and of the `arguments` that follow those
    /// two. Such terms nest. An infinite end is `Term::call("inf", [])`, or its negative.
    ///
    /// ```
    /// # use mpexpr::{Evaluator, Precision, Term, Variable};
    /// let (x, y) = (&Variable::new("x"), &Variable::new("y"));
    /// let inner = (Term::from(x) * y).bind("integrate", y, [0.into(), x.into()]);
    /// let outer = inner.bind("integrate", x, [0.into(), 1.into()]);
    /// assert_eq!(Evaluator::new().eval_term(&outer, Precision::Places(4))?.to_f64()?, 0.125);
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    #[must_use]
    pub fn bind(&self, name: &str, variable: &Variable, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<Self> = arguments.into_iter().collect();
        match row_named(name, arguments.len() + 2) {
            Ok(row) if row.binder.is_some() => self.bound(row, variable, &arguments),
            Ok(_) => Self::plain(Err(Error::new(ErrorKind::Usage, format!("{name:?} names no variable")))),
            Err(error) => Self::plain(Err(error)),
        }
    }

    /// This term with a value in place of each of some variables, all at once.
    #[must_use]
    pub fn substitute(&self, values: &[(&Variable, Self)]) -> Self {
        let value_of = |variable: &Variable| match values.iter().find(|(own, _)| *own == variable) {
            Some((_, value)) => value.clone(),
            None => Self::from(variable),
        };
        let arguments: Vec<Self> = self.variables.iter().map(value_of).collect();
        Self::built(variables_of(&arguments), |builder, variables| {
            arguments.iter().try_for_each(|argument| argument.add_to(builder, variables, None))?;
            builder.call(self.definition.clone()?)
        })
    }

    /// The variables in it that nothing has bound.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// numerator/denominator.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        match denominator.into() {
            zero if zero.is_zero() => Self::plain(Err(Stop::DIVISION_BY_ZERO.into())),
            denominator => Self::number(Rational::new(numerator, denominator)),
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
        Self::of(&builtins::POWER, [self.clone(), exponent.into()])
    }

    /// `yes` if this comparison holds, and otherwise `no`. The other one needs no value.
    #[must_use]
    pub fn select(&self, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        Self::of(&builtins::IF, [self.clone(), yes.into(), no.into()])
    }

    /// Its definition, if it has no variable and is not infinite.
    pub(super) fn constant(&self) -> Result<Arc<Definition>, Error> {
        let definition = self.definition.clone()?;
        if definition.kind == Kind::Infinity {
            definition.kind.check(Kind::Number)?;
        }
        if self.variables.is_empty() { Ok(definition) } else { Err(stray_variable()) }
    }

    /// Its definition as a function of `parameters`. Its value must be a number.
    pub(super) fn function(&self, parameters: &[Variable]) -> Result<Definition, Error> {
        let mut builder = Builder::new(Some(parameters.len()));
        self.add_to(&mut builder, parameters, None)?;
        let definition = builder.finish()?;
        definition.kind.check(Kind::Number)?;
        Ok(definition)
    }

    /// `row`, which is no binder, of its arguments.
    pub(super) fn of(row: &'static Builtin, arguments: impl AsRef<[Self]>) -> Self {
        let arguments = arguments.as_ref();
        Self::built(variables_of(arguments), |builder, variables| {
            arguments.iter().try_for_each(|argument| argument.add_to(builder, variables, None))?;
            builder.apply(row)
        })
    }

    /// The binder `row`, with this body.
    pub(super) fn bound(&self, row: &'static Builtin, variable: &Variable, arguments: &[Self]) -> Self {
        let free_in_body = self.variables.iter().filter(|own| *own != variable);
        let free = in_order(free_in_body.chain(arguments.iter().flat_map(Self::variables)));
        Self::built(free, |builder, variables| {
            builder.open()?;
            self.add_to(builder, variables, Some(variable))?;
            arguments.iter().try_for_each(|argument| argument.add_to(builder, variables, None))?;
            builder.close(row, variable.name.clone())
        })
    }

    /// A term with no variable.
    pub(super) fn plain(definition: Result<Arc<Definition>, Error>) -> Self {
        Self { definition, variables: Variables::new() }
    }

    fn number(number: impl Into<Number>) -> Self {
        Self::plain(Ok(Arc::new(Definition::number(Arc::new(number.into())))))
    }

    /// The term in `variables` whose steps `build` adds.
    fn built(
        variables: Variables,
        build: impl FnOnce(&mut Builder, &[Variable]) -> Result<(), Error>,
    ) -> Self {
        let mut builder = Builder::new((!variables.is_empty()).then_some(variables.len()));
        let definition = build(&mut builder, &variables).and_then(|()| builder.finish());
        Self { definition: definition.map(Arc::new), variables }
    }

    /// Adds it as an operand, to a definition that has these `parameters` and has just `opened` a variable.
    fn add_to(
        &self,
        builder: &mut Builder,
        parameters: &[Variable],
        opened: Option<&Variable>,
    ) -> Result<(), Error> {
        let definition = self.definition.clone()?;
        for variable in &self.variables {
            match parameters.iter().position(|parameter| parameter == variable) {
                _ if Some(variable) == opened => builder.variable()?,
                Some(place) => builder.parameter(place)?,
                None => return Err(stray_variable()),
            }
        }
        builder.call(definition)
    }
}

fn stray_variable() -> Error {
    Error::new(ErrorKind::Usage, "this term holds a variable that has no value here")
        .with_help("to nest a solve, a sum or an integral, build the inner one with Term::bind")
}

impl From<&Variable> for Term {
    fn from(variable: &Variable) -> Self {
        Self { definition: Ok(Arc::new(Definition::identity())), variables: smallvec![variable.clone()] }
    }
}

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

from_integers!(i32, i64, u32, u64, usize, BigInt);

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

impl From<Dyadic> for Term {
    fn from(x: Dyadic) -> Self {
        let definition = match x.to_float() {
            Some(float) => Definition::binary(&float),
            None => Definition::scaled(x.mantissa, x.exponent),
        };
        Self::plain(Ok(Arc::new(definition)))
    }
}

impl From<&Binary> for Term {
    fn from(x: &Binary) -> Self {
        let [re, im] = [x.re(), x.im()].map(Self::from);
        if x.is_real() { re } else { re + im * Self::number(Number::i()) }
    }
}
