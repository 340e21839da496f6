//! The comparisons, whose value is 1 for true and 0 for false.

use std::cmp::Ordering;

use super::cuts;
use super::row::{Builtin, Call, Fold, Gives, Shape};
use super::steps;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::{Algebra, Form, Proof};
use crate::functions::rounding;
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

/// Why complex numbers cannot be compared.
pub(super) const UNORDERED: Stop = Stop::NoValue("complex numbers have no order");

macro_rules! comparison {
    ($row:ident, $name:literal, $ball:ident, $rule:ident, $holds:ident, $steps:expr) => {
        #[doc = concat!("a ", $name, " b.")]
        pub static $row: Builtin = Builtin {
            is_analytic_on: cuts::nowhere,
            steps: $steps,
            series: |calculus, x| series(calculus, &$row, x),
            slope: |_| Mag::ZERO,
            rule: |algebra, x| Ok(i64::from($rule(algebra, x)?.$holds()).into()),
            fold: Fold::ByRule,
            gives: Gives::Always(Shape::Truth),
            cost: 0,
            ..Builtin::new(&[$name], &["a", "b"], "comparison", |call| $ball(call, Ordering::$holds))
        };
    };
}

comparison!(LESS, "<", ordered, order, is_lt, |tape, x| Some(tape.is_less(x[0], x[1])));
comparison!(AT_MOST, "<=", ordered, order, is_le, |tape, x| Some(steps::is_at_most(tape, x[0], x[1])));
comparison!(GREATER, ">", ordered, order, is_gt, |tape, x| Some(tape.is_less(x[1], x[0])));
comparison!(AT_LEAST, ">=", ordered, order, is_ge, |tape, x| Some(steps::is_at_most(tape, x[1], x[0])));
comparison!(EQUAL, "==", equated, equality, is_eq, |tape, x| Some(steps::is_equal(tape, x[0], x[1])));
comparison!(UNEQUAL, "!=", equated, equality, is_ne, |tape, x| {
    let is_equal = steps::is_equal(tape, x[0], x[1]);
    Some(tape.not(is_equal))
});

/// A comparison is constant near a point where its sides differ.
fn series(calculus: &mut Calculus, row: &Builtin, sides: &[Series]) -> Expansion<Series> {
    const MAY_CHANGE: Stop = Stop::Unproved("cannot expand about a point where a condition may change");
    const MAY_BE_COMPLEX: Stop = Stop::Unproved("cannot prove that both sides of a comparison stay real");
    let is_ordering = ![&EQUAL, &UNEQUAL].contains(&row);
    if is_ordering && !sides.iter().all(Series::is_real) {
        let is_complex = |side: &Series| !calculus.leading(side).im.may_be_zero();
        return Err(if sides.iter().any(is_complex) { UNORDERED } else { MAY_BE_COMPLEX }.into());
    }
    let difference = calculus.difference(&sides[0], &sides[1]);
    let gap = calculus.regular(&difference, MAY_CHANGE)?.0.truncated(1);
    if gap.is_zero_at(0) {
        return Err(MAY_CHANGE.into());
    } else if gap.coefficient(0, calculus.p).ball.may_be_zero() {
        return Err(NoSeries::TooWide);
    }
    let truth = row.at(calculus, &[&gap, &Poly::default()])?;
    Ok(calculus.fixed(truth))
}

/// The order of two forms, which must be real.
pub(super) fn order(algebra: &mut Algebra, x: &[Form]) -> Proof<Ordering> {
    let (a, b) = (algebra.real(&x[0], UNORDERED)?, algebra.real(&x[1], UNORDERED)?);
    algebra.compare(&a, &b)
}

fn equality(algebra: &mut Algebra, x: &[Form]) -> Proof<Ordering> {
    let difference = algebra.sub(&x[0], &x[1])?;
    Ok(if algebra.is_zero(&difference)? { Ordering::Equal } else { Ordering::Greater })
}

fn truth(order: Option<Ordering>, holds: fn(Ordering) -> bool) -> Real {
    order.map_or(Real::up_to(Mag::ONE), |order| i64::from(holds(order)).into())
}

fn ordered(call: &Call, holds: fn(Ordering) -> bool) -> Outcome<Complex> {
    call.context.note("compare");
    call.of_reals(UNORDERED, |a, b| Ok(truth(rounding::sign(&a.sub(b, Bits::ROUGH)), holds)))
}

fn equated(call: &Call, holds: fn(Ordering) -> bool) -> Outcome<Complex> {
    let difference = call.balls[0].sub(call.balls[1], Bits::ROUGH);
    let order = match difference.may_be_zero() {
        true => difference.is_zero().then_some(Ordering::Equal),
        false => Some(Ordering::Greater),
    };
    call.by("compare", truth(order, holds).into())
}
