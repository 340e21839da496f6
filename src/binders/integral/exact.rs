//! The integrals that have exact forms: of a polynomial, and of an odd function between opposite ends.

use crate::ball::Bits;
use crate::binders::expander::Expander;
use crate::binders::forms::Proving;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio, value_at};
use crate::binders::range::{Role, is_odd};
use crate::binders::task::Task;
use crate::exact::{Enclosed, Form, Number};
use crate::graph::{Node, Op, Program};
use crate::series::{ExactLayer, Poly, Series};

/// The most bits in a number that an exact integral starts from.
const SHORT_BITS: u64 = 128;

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
    let value = by_primitive(task, &mut proving.expander, &arguments, [&a, &b], 4 * PROVABLE_DEGREE)?;
    proving.expander.calculus.form(&value, 0)
}

/// The integral between two `ends`, if the function is a polynomial of up to `max_degree`.
fn by_primitive(
    task: &Task,
    expander: &mut Expander,
    arguments: &[Series],
    ends: [&Poly; 2],
    max_degree: usize,
) -> Option<Poly> {
    let ratio = Ratio::of(expander, &task.binding.body, arguments, max_degree)?;
    let calculus = &mut expander.calculus;
    let primitive = calculus.integral(ratio.as_polynomial()?);
    let (lower, upper) = (value_at(calculus, &primitive, ends[0])?, value_at(calculus, &primitive, ends[1])?);
    Some(calculus.sub(&upper, &lower))
}

/// Whether a function is made of short numbers by sums, products, whole powers, and quotients by numbers.
fn is_short_polynomial(program: &Program) -> bool {
    let last_operand = |node: &Node| program.nodes[*node.arguments.last()?].op.as_number();
    program.nodes.iter().all(|node| match Role::of(&node.op) {
        Role::Add | Role::Subtract | Role::Negate | Role::Multiply => true,
        Role::Divide => last_operand(node).is_some(),
        Role::Power => matches!(last_operand(node).and_then(Number::to_words), Some((1..=64, 1))),
        _ => matches!(node.op, Op::Argument(_)) || node.op.as_number().is_some_and(is_short),
    })
}

fn is_short(number: &Number) -> bool {
    number.size() <= SHORT_BITS
}

/// The integral of a short polynomial between short numbers, which needs no nodes.
pub(super) fn of_short_polynomial(task: &Task) -> Option<Number> {
    let is_finite = task.binding.ends.iter().all(|end| end.infinite_side().is_none());
    (is_finite && is_short_polynomial(&task.binding.body)).then_some(())?;
    let short = |value: &Enclosed| value.exact().filter(is_short).map(Poly::from);
    let (a, b) = (short(&task.own[0])?, short(&task.own[1])?);
    task.captured.iter().all(|value| short(value).is_some()).then_some(())?;
    let mut expander = task.expander(Bits(64), 1, ExactLayer::Off);
    let arguments = expander.arguments(expander.calculus.fixed(0), task.captured);
    by_primitive(task, &mut expander, &arguments, [&a, &b], PROVABLE_DEGREE)?
        .coefficient(0, Bits::ROUGH)
        .exact()
}
