//! What a name holds.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use super::Kind;
use crate::ball::{Float, Part};
use crate::builtins::{Builtin, IM, MULTIPLY, POWER, RE};
use crate::error::Span;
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
        Self::scaled(x.odd_part(), x.bottom())
    }

    /// mantissa·2^exponent, as a formula.
    pub fn scaled(mantissa: BigInt, exponent: i64) -> Self {
        let numbers = [mantissa, 2.into(), exponent.into()].map(|n| Step::Number(Arc::new(n.into())));
        let steps = numbers.into_iter().chain([Step::Builtin(&POWER), Step::Builtin(&MULTIPLY)]);
        Self { steps: steps.map(|step| (step, 0..0)).collect(), arity: None, kind: Kind::Number }
    }

    /// The function whose value is its one argument.
    pub fn identity() -> Self {
        Self { steps: vec![(Step::Parameter(0), 0..0)], arity: Some(1), kind: Kind::Number }
    }

    /// This function with `arguments`, none of which is a function, in place of its parameters. Where there is none, the
    /// parameter stays.
    pub fn applied(&self, arguments: &[Option<Arc<Self>>]) -> Self {
        let mut kept = 0;
        let replacement = |argument: &Option<Arc<Self>>| match argument {
            Some(argument) => Step::Use(argument.clone()),
            None => {
                kept += 1;
                Step::Parameter(kept - 1)
            }
        };
        let replacements: Vec<Step> = arguments.iter().map(replacement).collect();
        let bind = |(step, span): &(Step, Span)| match step {
            Step::Parameter(place) => (replacements[*place].clone(), span.clone()),
            _ => (step.clone(), span.clone()),
        };
        Self {
            steps: self.steps.iter().map(bind).collect(),
            arity: (kept > 0).then_some(kept),
            kind: self.kind,
        }
    }

    /// The real or the imaginary part of this number. Errors keep their places.
    pub fn part(&self, part: Part) -> Self {
        let mut steps = self.steps.clone();
        let whole = steps.last().map_or(0..0, |(_, span)| span.clone());
        steps.push((Step::Builtin(if part == Part::Real { &RE } else { &IM }), whole));
        Self { steps, arity: self.arity, kind: self.kind }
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
