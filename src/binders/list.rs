//! Values that are several numbers.

use std::any::Any;

use crate::ball::{Complex, Field, Mag, Real};
use crate::eval::BinderState;
use crate::exact::Enclosed;

/// A list of numbers.
#[derive(Debug)]
pub struct Listed {
    /// The numbers.
    pub items: Vec<Enclosed>,
    /// What the next pass refines them from.
    found: Box<dyn Any>,
}

/// What stands for several numbers in a plan. It is 1, with the largest relative error of any part of one, or the absolute
/// error where that part may be zero.
pub(super) fn proxy(numbers: &[Enclosed]) -> Complex {
    let parts = numbers.iter().flat_map(|z| [&z.ball.re, &z.ball.im].into_iter().zip(&z.parts));
    let error = |x: &Real| x.radius() / if x.may_be_zero() { Mag::ONE } else { x.lower() };
    let errors = parts.filter(|part| part.1.is_none()).map(|part| error(part.0));
    Real::one().widened(errors.max().unwrap_or(Mag::ZERO)).into()
}

impl Listed {
    /// Keeps a list, and returns the value of its node.
    pub(super) fn keep(items: Vec<Enclosed>, found: impl Any, state: &mut BinderState) -> Enclosed {
        let value = proxy(&items).into();
        state.keep(Self { items, found: Box::new(found) });
        value
    }

    /// What the last pass found.
    pub(super) fn take_found<T: Any>(state: &mut BinderState) -> Option<T> {
        Some(*state.take::<Self>()?.found.downcast().ok()?)
    }
}
