//! The integrals that have exact forms: of a polynomial, and of an odd function between opposite ends.

use crate::binders::forms::Proving;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio, value_at};
use crate::binders::range::is_odd;
use crate::binders::task::Task;
use crate::exact::Form;

/// The form of an integral that is known to exist.
pub(super) fn form(task: &Task, proving: &mut Proving) -> Option<Form> {
    let sides = [0, 1].map(|place| task.binding.ends[place].infinite_side());
    let [a, b] = [0, 1].map(|place| proving.own[place].clone());
    let calculus = &mut proving.expander.calculus;
    let is_alike = sides[0].is_some() == sides[1].is_some();
    let is_symmetric = is_alike && calculus.add(&a, &b).len() == 0;
    if (is_alike && calculus.sub(&a, &b).len() == 0) || (is_symmetric && is_odd(&task.binding.body)) {
        return Some(Form::default());
    }
    let arguments = proving.arguments(proving.expander.calculus.fixed(0));
    let ratio = Ratio::of(&mut proving.expander, &task.binding.body, &arguments, 4 * PROVABLE_DEGREE)?;
    let calculus = &mut proving.expander.calculus;
    let primitive = calculus.integral(ratio.as_polynomial()?);
    let (upper, lower) = (value_at(calculus, &primitive, &b)?, value_at(calculus, &primitive, &a)?);
    let difference = calculus.sub(&upper, &lower);
    calculus.form(&difference, 0)
}
