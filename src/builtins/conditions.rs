//! `if`, `and`, `or` and `not`. The first three have the value of one of their arguments, and the evaluator reaches no
//! other but the condition.

use super::cuts;
use super::row::{Branches, Builtin, Fold, Gives, Shape, Takes};
use crate::ball::{Complex, Field};

pub(super) static ROWS: &[&Builtin] = &[&IF, &AND, &OR, &NOT];

const fn conditional(
    branches: Branches,
    names: &'static [&str],
    parameters: &'static [&str],
    help: &'static str,
) -> Builtin {
    Builtin {
        branches: Some(branches),
        takes: Takes::Truths,
        gives: Gives::Always(Shape::Truth),
        cost: 0,
        ..Builtin::new(names, parameters, help, |_| Ok(Complex::UNKNOWN))
    }
}

/// `if`.
pub static IF: Builtin = Builtin {
    takes: Takes::ConditionAndValues,
    gives: Gives::AtLeast(Shape::Truth),
    ..conditional(
        Branches { when_true: 1, when_false: 2 },
        &["if"],
        &["condition", "a", "b"],
        "a if the condition holds, and b if not; the other needs no value",
    )
};

static AND: Builtin = Builtin {
    repeats: true,
    ..conditional(
        Branches { when_true: 1, when_false: 0 },
        &["and"],
        &["a", "b"],
        "whether all hold; it stops at the first that does not",
    )
};

static OR: Builtin = Builtin {
    repeats: true,
    ..conditional(
        Branches { when_true: 0, when_false: 1 },
        &["or"],
        &["a", "b"],
        "whether any holds; it stops at the first that does",
    )
};

static NOT: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| Some(tape.not(x[0])),
    rule: |algebra, x| algebra.sub(&1.into(), &x[0]),
    fold: Fold::ByRule,
    takes: Takes::Truths,
    gives: Gives::Always(Shape::Truth),
    cost: 0,
    ..Builtin::new(&["not"], &["condition"], "whether the condition does not hold", |call| {
        call.by("compare", Complex::int(1).sub(call.balls[0], call.p))
    })
};
