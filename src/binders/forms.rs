//! Runs a binder's function within the proof of the expression around it, so that their forms can be compared.

use super::expander::Expander;
use super::task::Task;
use crate::ball::{Bits, Complex, Field};
use crate::eval::Settings;
use crate::exact::{Algebra, Form};
use crate::series::{ExactLayer, Poly, Series};

/// The precision of such a run. Its balls only guide the proof.
pub(super) const BITS: Bits = Bits(256);
/// The steps that a binder adds to the proof's budget.
const FUEL: u64 = 20_000;

/// An expander that has borrowed a proof, and the arguments of a binder with their forms.
pub(super) struct Proving<'a> {
    pub(super) expander: Expander<'a>,
    /// The arguments after the variable.
    pub(super) own: Vec<Poly>,
    captured: Vec<Series>,
}

impl<'a> Proving<'a> {
    /// What `work` makes of `task`, whose arguments have these `forms` in `algebra`.
    pub(super) fn within<T>(
        (algebra, settings): (&mut Algebra<'a>, Settings<'a>),
        task: &Task,
        forms: &[Form],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut expander = Expander::new(settings, task.nested, BITS, 1, ExactLayer::On);
        algebra.refuel(FUEL);
        expander.calculus.exchange_algebra(algebra);
        let arguments = task.own.iter().chain(task.captured).zip(forms);
        let mut own: Vec<Poly> =
            arguments.map(|(value, form)| expander.with_form(&value.ball.rounded(BITS), form)).collect();
        let captured =
            own.split_off(task.own.len()).into_iter().map(|poly| expander.calculus.fixed(poly)).collect();
        let mut proving = Self { expander, own, captured };
        let result = work(&mut proving);
        proving.expander.calculus.exchange_algebra(algebra);
        result
    }

    /// `variable`, and then what the function takes from outside.
    pub(super) fn arguments(&self, variable: Series) -> Vec<Series> {
        let constants =
            self.captured.iter().map(|constant| self.expander.calculus.fixed(constant.poly().clone()));
        std::iter::once(variable).chain(constants).collect()
    }
}

impl Expander<'_> {
    /// A constant whose form is known.
    pub(super) fn with_form(&mut self, ball: &Complex, form: &Form) -> Poly {
        form.as_number().map_or_else(|| self.calculus.constant(ball.clone(), Some(form.clone())), Poly::from)
    }
}
