//! The four operations of arithmetic, and negation.

use std::mem::take;

use super::row::{Builtin, Call, Fold, Gives, Shape};
use crate::ball::{Complex, Field, Mag};
use crate::functions::complex;
use crate::runtime::Outcome;
use crate::tape::Operation;

/// a + b.
pub static ADD: Builtin = Builtin {
    steps: |tape, x| Some(tape.add(x[0], x[1])),
    series: |calculus, x| Ok(calculus.sum(&x[0], &x[1])),
    rule: |algebra, x| algebra.sum(take(&mut x[0]), take(&mut x[1])),
    fold: Fold::With(|x, limit| x[0].add(x[1], limit)),
    gives: Gives::AtLeast(Shape::Integer),
    cost: 0,
    ..Builtin::new(&["+"], &["a", "b"], "sum", |call| {
        call.by("add", call.balls[0].add(call.balls[1], call.p))
    })
};

/// a − b.
pub static SUBTRACT: Builtin = Builtin {
    steps: |tape, x| Some(tape.sub(x[0], x[1])),
    series: |calculus, x| Ok(calculus.difference(&x[0], &x[1])),
    rule: |algebra, x| algebra.sum(take(&mut x[0]), x[1].negated()),
    fold: Fold::With(|x, limit| x[0].add(&x[1].negated(), limit)),
    gives: Gives::AtLeast(Shape::Integer),
    cost: 0,
    ..Builtin::new(&["-"], &["a", "b"], "difference", |call| {
        call.by("subtract", call.balls[0].sub(call.balls[1], call.p))
    })
};

/// −a.
pub static NEGATE: Builtin = Builtin {
    steps: |tape, x| Some(tape.apply(Operation::Negate, x)),
    series: |_, x| Ok(x[0].negated()),
    rule: |_, x| Ok(x[0].negated()),
    fold: Fold::With(|x, _| Some(x[0].negated())),
    gives: Gives::AtLeast(Shape::Integer),
    cost: 0,
    ..Builtin::new(&["neg"], &["a"], "negative", |call| call.by("negate", -call.balls[0].clone()))
};

/// a·b.
pub static MULTIPLY: Builtin = Builtin {
    steps: |tape, x| Some(tape.mul(x[0], x[1])),
    series: |calculus, x| calculus.product(&x[0], &x[1]),
    slope: |at| at.balls[1 - at.moving].upper(),
    rule: |algebra, x| algebra.mul(&x[0], &x[1]),
    fold: Fold::With(|x, limit| x[0].mul(x[1], limit)),
    gives: Gives::AtLeast(Shape::Integer),
    cost: 1,
    ..Builtin::new(&["*"], &["a", "b"], "product", |call| match call.balls {
        [a, b] if std::ptr::eq(*a, *b) => call.by("square", a.square(call.p)),
        _ => call.by("multiply", call.balls[0].mul(call.balls[1], call.p)),
    })
};

/// a/b.
pub static DIVIDE: Builtin = Builtin {
    steps: |tape, x| Some(tape.div(x[0], x[1])),
    series: |calculus, x| calculus.quotient(&x[0], &x[1]),
    slope: |at| if at.moving == 0 { Mag::ONE } else { at.size() } / at.balls[1].lower(),
    rule: |algebra, x| algebra.div(&x[0], &x[1]),
    fold: Fold::With(|x, limit| x[0].div(x[1], limit)),
    gives: Gives::AtLeast(Shape::Real),
    cost: 3,
    ..Builtin::new(&["/"], &["a", "b"], "quotient", divide)
};

fn divide(call: &Call) -> Outcome<Complex> {
    let (a, b, newton) = (call.balls[0], call.balls[1], call.context.newton());
    match a.as_real().zip(b.as_real()) {
        Some((a, b)) if !b.is_zero() => {
            let algorithm =
                if newton.divides_by_schoolbook(b, call.p) { "schoolbook" } else { "Newton (§2)" };
            call.by(algorithm, a.div_by(b, call.p, newton).into())
        }
        _ => call.by("complex quotient (§11)", complex::divide(a, b, call.p, call.context)?),
    }
}
