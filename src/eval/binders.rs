//! How an evaluation calls a binder, whose code stands in a layer above this one.

use std::any::Any;

use super::Settings;
use crate::ball::{Bits, Complex};
use crate::error::Error;
use crate::exact::{Algebra, Enclosed, Form};
use crate::graph::Binding;
use crate::report::PlanStep;

/// The value of a node that takes a function, for these arguments and at this precision.
type BinderValue = fn(&Binding, &[Enclosed], Bits, Settings, &mut BinderState) -> Result<Enclosed, Error>;

/// What is asked of a node that takes a function.
#[derive(Clone, Copy)]
pub struct Binders {
    /// Its value.
    pub value: BinderValue,
    /// Its exact form, if it has one.
    pub form: for<'a> fn(&BoundCall, &mut Algebra<'a>, Settings<'a>) -> Option<Form>,
}

/// Such a node after it has run, as a proof sees it.
pub struct BoundCall<'a> {
    /// What it calls.
    pub binding: &'a Binding,
    /// The values of its arguments.
    pub arguments: &'a [Enclosed],
    /// Their forms.
    pub forms: &'a [Form],
    /// Its own value.
    pub ball: &'a Complex,
    /// What it kept.
    pub state: &'a BinderState,
}

/// What such a node keeps from pass to pass.
#[derive(Debug, Default)]
pub struct BinderState {
    /// Whatever its binder wants back.
    kept: Option<Box<dyn Any>>,
    /// The evaluations of its function so far, if a plan is asked for.
    pub steps: Vec<PlanStep>,
    /// The pass in hand.
    pub pass: u32,
}

impl BinderState {
    /// Takes out what was kept.
    pub fn take<T: Any>(&mut self) -> Option<T> {
        Some(*self.kept.take()?.downcast().ok()?)
    }

    /// What was kept.
    pub fn kept<T: Any>(&self) -> Option<&T> {
        self.kept.as_ref()?.downcast_ref()
    }

    /// Keeps `value` for the next pass.
    pub fn keep<T: Any>(&mut self, value: T) {
        self.kept = Some(Box::new(value));
    }
}
