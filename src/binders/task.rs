//! One evaluation of a binder, and what each binder supplies.

use super::expander::{Expander, Nested, SeriesOrWhyNot};
use super::forms::Proving;
use crate::ball::{Bits, Complex, Field};
use crate::error::{Error, abridged};
use crate::eval::{BinderState, Settings};
use crate::exact::{Enclosed, Form};
use crate::graph::Binding;
use crate::series::{ExactLayer, Series};

/// How a binder is evaluated.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// Its value, or `None` while an argument is too wide. Exact arguments are told as such.
    pub(super) value: fn(&Task, &mut BinderState) -> Result<Option<Enclosed>, Error>,
    /// Its series in an outer variable, from those of its arguments. The task holds their constant terms. With one term,
    /// this is its range on a wide ball.
    pub(super) series: fn(&Task, &mut Expander, &[Series]) -> SeriesOrWhyNot,
    /// Its exact form, given its ball and what it kept.
    pub(super) form: fn(&Task, &mut Proving, &Complex, &BinderState) -> Option<Form>,
    /// The name of its method in a plan.
    pub(super) algorithm: fn(&Settings) -> &'static str,
}

/// One evaluation of a binder.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) binding: &'a Binding,
    /// The arguments after the variable.
    pub(super) own: &'a [Enclosed],
    /// The values that the function takes from outside.
    pub(super) captured: &'a [Enclosed],
    pub(super) p: Bits,
    pub(super) settings: Settings<'a>,
    /// Whether the variable of an expansion about a real point is real.
    pub(super) along_reals: bool,
    pub(super) nested: Nested,
    /// For each argument, whether it moves in the complex plane. If any does, a value must be unknown unless it is analytic
    /// in those. It is empty if none does.
    pub(super) moving: &'a [bool],
    /// Whether its arguments are wide, so that a little work is all that is worth while.
    pub(super) is_rough: bool,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        binding: &'a Binding,
        arguments: &'a [Enclosed],
        p: Bits,
        settings: Settings<'a>,
        nested: Nested,
    ) -> Self {
        let (own, captured) = arguments.split_at(binding.own);
        Self { binding, own, captured, p, settings, along_reals: true, nested, moving: &[], is_rough: false }
    }

    /// Whether the argument at `place`, counting its own first, moves in the complex plane.
    pub(super) fn moves(&self, place: usize) -> bool {
        self.moving.get(place) == Some(&true)
    }

    /// Whether the two ends of its range are surely the same number.
    pub(super) fn has_equal_ends(&self) -> bool {
        let [a, b] = [0, 1].map(|place| &self.own[place]);
        let [first, second] = [0, 1].map(|place| self.binding.ends[place].program());
        a.ball.sub(&b.ball, Bits::ROUGH).is_zero()
            || (first.is_some() && first == second)
            || a.exact().is_some_and(|a| Some(a) == b.exact())
    }

    /// The name of its variable.
    pub(super) fn variable_name(&self) -> String {
        abridged(&self.binding.body.names[0])
    }

    /// A run of its function on series of `terms` terms.
    pub(super) fn expander(&self, p: Bits, terms: usize, exact_layer: ExactLayer) -> Expander<'a> {
        Expander::new(self.settings, self.nested, p, terms, exact_layer)
    }
}
