//! What lies behind the digits of an answer.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::Precision;
use super::environment::Environment;
use crate::ball::{Complex, Float};
use crate::engine::Input;
use crate::exact::Number;
use crate::graph::{Definition, Kind};

/// A true value, and what one evaluation has shown of it.
#[derive(Debug)]
pub(super) struct Value {
    pub(super) origin: Origin,
    pub(super) ball: Complex,
    /// The value, if the planner proves it rational at this `precision`. Where a tape gave the digits, it runs only
    /// when this is asked for.
    pub(super) exact: OnceLock<Option<Box<Number>>>,
    pub(super) precision: Precision,
    pub(super) environment: Arc<Environment>,
}

/// The value of an argument.
#[derive(Clone, Debug)]
pub(super) enum Given {
    Binary(Float),
    Defined(Arc<Definition>),
}

/// The arguments of one call.
pub(super) type Arguments = SmallVec<[Given; 1]>;

/// What a value is defined by.
#[derive(Debug)]
pub(super) enum Origin {
    Expression(Arc<Definition>),
    /// A function at these arguments. They are put into it only when the two are needed as one.
    Call(Arc<Definition>, Arguments),
}

impl Given {
    /// As the engine takes it, if it is a real number at hand.
    #[inline]
    pub(super) fn input(&self) -> Option<Input<'_>> {
        match self {
            Self::Binary(x) => Some(Input::Binary(x)),
            Self::Defined(definition) => definition.as_number()?.as_real().map(Input::Fraction),
        }
    }

    pub(super) fn definition(&self) -> Arc<Definition> {
        match self {
            Self::Binary(x) => Arc::new(Definition::binary(x)),
            Self::Defined(definition) => definition.clone(),
        }
    }
}

impl Origin {
    /// `function` at copies of `arguments`.
    #[inline]
    pub(super) fn call<'a>(function: &Arc<Definition>, arguments: impl Iterator<Item = &'a Given>) -> Self {
        let mut copies = Arguments::new();
        arguments.for_each(|argument| copies.push(argument.clone()));
        Self::Call(function.clone(), copies)
    }

    pub(super) fn definition(&self) -> Arc<Definition> {
        match self {
            Self::Expression(definition) => definition.clone(),
            Self::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|given| Some(given.definition())).collect();
                Arc::new(function.applied(&arguments))
            }
        }
    }

    pub(super) fn kind(&self) -> Kind {
        let (Self::Expression(definition) | Self::Call(definition, _)) = self;
        definition.kind
    }
}
