//! The constants.

use super::row::{Builtin, Fold, Gives, Shape};
use crate::ball::{Complex, Field, Real};
use crate::exact::{Number, Rational};
use crate::functions::constants;
use crate::runtime::SharedConstant;

pub(super) static ROWS: &[&Builtin] = &[&PI, &TAU, &E, &I, &PHI, &EULER, &CATALAN];

/// π.
pub static PI: Builtin = Builtin {
    rule: |algebra, _| algebra.pi(),
    leans_on: |_| Some(SharedConstant::Pi),
    gives: Gives::Always(Shape::Real),
    ..Builtin::new(&["pi", "π"], &[], "half a turn, 3.14159…", |call| {
        Ok(constants::pi(call.p, call.context)?.into())
    })
};

static TAU: Builtin = Builtin {
    rule: |algebra, _| algebra.pi().and_then(|pi| algebra.scale(&pi, 2)),
    leans_on: PI.leans_on,
    gives: Gives::Always(Shape::Real),
    ..Builtin::new(&["tau", "τ"], &[], "a whole turn, 6.28318…", |call| {
        Ok(constants::pi(call.p, call.context)?.scaled(1).into())
    })
};

static E: Builtin = Builtin {
    rule: |algebra, _| algebra.exp(&1.into()),
    gives: Gives::Always(Shape::Real),
    ..Builtin::new(&["e"], &[], "the base of natural logarithms, 2.71828…", |call| {
        Ok(constants::e(call.p, call.context)?.into())
    })
};

/// i.
pub static I: Builtin = Builtin {
    fold: Fold::With(|_, _| Some(Number::i())),
    rule: |_, _| Ok(Number::i().into()),
    ..Builtin::new(&["i"], &[], "the square root of -1", |_| Ok(Complex::imaginary(Real::one())))
};

static PHI: Builtin = Builtin {
    rule: |algebra, _| {
        let root = algebra.sqrt(&Rational::new(5, 4).into())?;
        algebra.add(&root, &Rational::new(1, 2).into())
    },
    gives: Gives::Always(Shape::Real),
    cost: 3,
    ..Builtin::new(&["phi", "φ", "ϕ"], &[], "the golden ratio, 1.61803…", |call| {
        Ok(constants::phi(call.p, call.context)?.into())
    })
};

pub(super) static EULER: Builtin = Builtin {
    gives: Gives::Always(Shape::Real),
    cost: 600,
    ..Builtin::new(&["euler", "γ"], &[], "Euler's constant, 0.57721…", |call| {
        Ok(constants::euler(call.p, call.context)?.into())
    })
};

static CATALAN: Builtin = Builtin {
    gives: Gives::Always(Shape::Real),
    cost: 200,
    ..Builtin::new(&["catalan"], &[], "Catalan's constant, 0.91596…", |call| {
        Ok(constants::catalan(call.p, call.context)?.into())
    })
};
