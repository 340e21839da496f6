//! `solve`.

mod cut;
mod equation;
mod implicit;
mod search;
mod touching;

pub(super) use equation::Problem;
use search::{Captured, Found, none_found};
use touching::StandIn;

use super::body::Body;
use super::expander::{Expander, SeriesOrWhyNot};
use super::forms::{self, Proving};
use super::polynomial::{PROVABLE_DEGREE, Ratio};
use super::series::Surface;
use super::task::{Rules, Task};
use crate::ball::{Bits, Complex, Field, Part};
use crate::engine::Stages;
use crate::error::Error;
use crate::eval::BinderState;
use crate::exact::{Closed, Enclosed, Form};
use crate::series::{NoSeries, Series};
use crate::zeros;

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.solve(Captured::Points, state),
    series: moving_zero,
    form,
    algorithm: |settings| settings.solver.name(),
};

/// A zero that this precision cannot tell from an end counts as inside.
const AT_THE_END: Bits = Bits(4096);

/// The zero as a series in an outer variable. It follows the zero that is found here, though a search at a point nearby
/// may choose another.
fn moving_zero(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let (starts, captured) = arguments.split_at(task.binding.own);
    // The choice of a zero may jump with the guess, so a proof for a whole ball needs one search for all of it.
    let may_jump =
        |(start, value): (&Series, &Enclosed)| !start.is_constant() && !cut::is_steady(&value.ball);
    if outer.certifies && starts.iter().zip(task.own).any(may_jump) {
        return Err(NoSeries::TooWide);
    }
    let kind = if outer.certifies { Captured::Regions } else { Captured::Points };
    let first = outer.known(task.solve(kind, &mut BinderState::default())?)?;
    if captured.iter().all(Series::is_constant) {
        return Ok(outer.calculus.fixed(first));
    }
    let series = outer.implicit(&task.binding.body, &first, captured)?;
    let start = outer.calculus.fixed(first);
    Surface::new(task, outer, Some(&start), captured)?.check_analytic()?;
    Ok(series)
}

/// A closed form if the function vanishes at one where it has no other zero, and otherwise the zero of a polynomial.
fn form(task: &Task, proving: &mut Proving, ball: &Complex, state: &BinderState) -> Option<Form> {
    let found: &Found = state.kept()?;
    let is_turn = matches!(found.stand_in, Some(StandIn::Derivative(_)));
    let binding = found.stand_in.filter(|_| !is_turn).map(|factor| factor.binding(task));
    let body = &binding.as_ref().unwrap_or(task.binding).body;
    let context = task.settings.context;
    let closed_form = |proving: &mut Proving| {
        let closed = Closed::guess(ball, context).ok()??;
        let form = proving.expander.calculus.attempt(|algebra| closed.form(algebra))?;
        let point = proving.expander.with_form(&closed.ball(forms::BITS, context).ok()?, &form);
        let arguments = proving.arguments(proving.expander.calculus.fixed(point));
        let vanishes = proving.expander.run(body, &arguments).ok()?.poly().len() == 0;
        (vanishes && found.zero.is_any_zero_at(&closed, context).ok()?).then_some(form)
    };
    // The derivative need not vanish wherever the function does.
    let closed = (!is_turn).then(|| closed_form(proving)).flatten();
    closed.or_else(|| {
        let arguments = proving.arguments(proving.expander.calculus.fixed(0));
        Ratio::of(&mut proving.expander, body, &arguments, PROVABLE_DEGREE)?
            .zero(&mut proving.expander.calculus, ball)
    })
}

impl Task<'_> {
    /// The zero, or `None` while an argument is too wide to look for one. Each pass refines the same one.
    fn solve(&self, kind: Captured, state: &mut BinderState) -> Result<Option<Enclosed>, Error> {
        let found = match state.take() {
            Some(found) => Some(found),
            None => self.search(kind, &mut state.steps)?,
        };
        let Some(mut found): Option<Found> = found else { return Ok(None) };
        let binding = found.stand_in.map(|stand_in| stand_in.binding(self));
        let task = Task { binding: binding.as_ref().unwrap_or(self.binding), ..*self };
        let mut problem = Problem::new(Body::new(task, Stages::All), &mut state.steps);
        let zero = zeros::refine(&mut problem, &mut found.zero, self.p, self.settings.solver);
        let zero = zero.and_then(|zero| problem.check_inner_zeros(&zero.ball).map(|()| zero));
        state.keep(found);
        let zero = zero?;
        // The ends were moved outward a little.
        if let [a, b] = self.own {
            let [to_a, to_b] = [a, b].map(|end| match (&zero.parts[Part::Real], &end.parts[Part::Real]) {
                (Some(x), Some(end)) => (x - end).ball(Bits::ROUGH),
                _ => zero.ball.re.sub(&end.ball.re, Bits::ROUGH),
            });
            match to_a.mul(&to_b, Bits::ROUGH) {
                sides if sides.is_positive() => {
                    return Err(none_found("the nearest one lies just outside these points"));
                }
                sides if sides.may_be_zero() && !sides.is_zero() && self.p < AT_THE_END => return Ok(None),
                _ => {}
            }
        }
        Ok(Some(zero))
    }
}
