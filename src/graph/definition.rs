//! What a name holds.

use std::fmt;
use std::sync::Arc;

use super::Kind;
use crate::ball::Float;
use crate::builtins::{Builtin, MULTIPLY, POWER};
use crate::error::{Error, Span};
use crate::exact::{Number, Rational, SizeLimit};

/// One step of a stack machine.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Number(Arc<Number>),
    Parameter(usize),
    /// Takes its arguments off the stack.
    Builtin(&'static Builtin),
    /// Takes its arguments off the stack.
    Use(Arc<Definition>),
    /// Makes a new variable.
    Bind,
    /// One of the variables made so far.
    Variable(usize),
    /// Ends the latest variable, which has this name. Takes a function of it and this many more arguments.
    Close(&'static Builtin, Arc<str>, usize),
}

/// An expression whose names are bound to what they meant when it was read, so that no later definition
/// changes it and none can be circular.
pub struct Definition {
    pub(super) steps: Vec<(Step, Span)>,
    /// How many arguments it takes, if it is a function.
    pub arity: Option<usize>,
    /// The kind of its value.
    pub kind: Kind,
}

impl Definition {
    /// A number.
    pub fn number(number: Arc<Number>) -> Self {
        Self { steps: vec![(Step::Number(number), 0..0)], arity: None, kind: Kind::Number }
    }

    /// A binary number. One with a large exponent is not written out.
    pub fn binary(x: &Float) -> Self {
        if x.bottom().unsigned_abs() <= SizeLimit::USUAL.0 {
            return Self::number(Arc::new(Rational::from_float(x).into()));
        }
        let numbers = [x.odd_part(), 2.into(), x.bottom().into()].map(|n| Step::Number(Arc::new(n.into())));
        let steps = numbers.into_iter().chain([Step::Builtin(&POWER), Step::Builtin(&MULTIPLY)]);
        Self { steps: steps.map(|step| (step, 0..0)).collect(), arity: None, kind: Kind::Number }
    }

    /// The function whose value is its last argument, which stands at `place`.
    pub fn parameter(place: usize) -> Self {
        Self { steps: vec![(Step::Parameter(place), 0..0)], arity: Some(place + 1), kind: Kind::Number }
    }

    /// The steps that leave this value on the stack, with what `argument` gives for each of its parameters.
    fn used(self: Arc<Self>, argument: fn(usize) -> Step) -> impl Iterator<Item = Step> {
        (0..self.arity.unwrap_or(0)).map(argument).chain([Step::Use(self)])
    }

    /// `row`, applied to constants and to functions that share their parameters.
    pub fn combined(row: &'static Builtin, arguments: Vec<Arc<Self>>) -> Result<Self, Error> {
        let last = arguments.last().map_or(Kind::Number, |argument| argument.kind);
        for (place, argument) in arguments.iter().enumerate() {
            argument.kind.check(Kind::wanted_by(row, place, last))?;
        }
        let arity = arguments.iter().filter_map(|argument| argument.arity).max();
        let operands = arguments.into_iter().flat_map(|argument| argument.used(Step::Parameter));
        let steps = operands.chain([Step::Builtin(row)]).map(|step| (step, 0..0)).collect();
        Ok(Self { steps, arity, kind: Kind::given_by(row, last) })
    }

    /// The same as a function of `arity` parameters, which is no fewer than it has.
    pub fn with_arity(self: Arc<Self>, arity: usize) -> Self {
        let kind = self.kind;
        Self {
            steps: self.used(Step::Parameter).map(|step| (step, 0..0)).collect(),
            arity: Some(arity),
            kind,
        }
    }

    /// `row`, which takes a function, applied to one of one parameter and to constants.
    pub fn bound(row: &'static Builtin, function: Arc<Self>, arguments: Vec<Arc<Self>>) -> Self {
        let close = Step::Close(row, "x".into(), arguments.len());
        let steps = [Step::Bind]
            .into_iter()
            .chain(function.used(Step::Variable))
            .chain(arguments.into_iter().map(Step::Use));
        Self {
            steps: steps.chain([close]).map(|step| (step, 0..0)).collect(),
            arity: None,
            kind: Kind::given_by(row, Kind::Number),
        }
    }

    /// This function with `arguments`, none of which is a function, in place of its parameters.
    pub fn applied(&self, arguments: &[Arc<Self>]) -> Self {
        let bind = |(step, span): &(Step, Span)| match step {
            Step::Parameter(place) => (Step::Use(arguments[*place].clone()), span.clone()),
            _ => (step.clone(), span.clone()),
        };
        Self { steps: self.steps.iter().map(bind).collect(), arity: None, kind: self.kind }
    }

    /// Its value, if it is just a number.
    pub fn as_number(&self) -> Option<&Number> {
        if let [(Step::Number(number), _)] = &self.steps[..] { Some(number) } else { None }
    }

    /// Whether it is arithmetic on numbers at hand, so that folding it now costs no more than reading it.
    pub(super) fn is_shallow(&self) -> bool {
        self.arity.is_none()
            && self.steps.iter().all(|step| !matches!(&step.0, Step::Use(used) if used.as_number().is_none()))
    }
}

/// The steps are left out, since they lead to a chain of other definitions that may be very long.
impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.as_number() {
            Some(number) => number.fmt(f),
            None => f.debug_struct("Definition").field("arity", &self.arity).finish_non_exhaustive(),
        }
    }
}

/// A chain of definitions is as long as a script, so it is taken apart in a loop.
impl Drop for Definition {
    fn drop(&mut self) {
        while let Some((step, _)) = self.steps.pop() {
            if let Step::Use(used) = step
                && let Some(mut last) = Arc::into_inner(used)
            {
                self.steps.append(&mut last.steps);
            }
        }
    }
}
