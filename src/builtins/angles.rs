//! The circular functions and their inverses.

use super::cuts;
use super::expansions::{self, Geometry, Wave, arctangent};
use super::hyperbolic::{arcsine, arcsine_slope, asinh, atanh, cosh, even_slope, sinh, tangent_slope, tanh};
use super::logarithms::angle_series;
use super::row::{Angle, Builtin, Call, Gives, Shape};
use super::singular::check_real;
use super::steps;
use crate::ball::{Complex, Field, Mag, Real};
use crate::exact::{Algebra, Form, Number, Proof, Rational};
use crate::functions::{atan, complex, inverse, trig};
use crate::runtime::{Outcome, SharedConstant, Stop};
use crate::series::{Calculus, Expansion, Series};
use crate::tape::Operation;

pub(super) static ROWS: &[&Builtin] =
    &[&SIN, &COS, &TAN, &COT, &SEC, &CSC, &ASIN, &ACOS, &ATAN, &ACOT, &ATAN2];

const NOT_A_POINT: Stop = Stop::NoValue("atan2 needs real arguments");

fn pi_from_one(x: &[&Complex]) -> Option<SharedConstant> {
    (x[0].upper() >= Mag::ONE).then_some(SharedConstant::Pi)
}

/// A function of an angle, with the slope of a secant.
const fn circular(
    names: &'static [&'static str],
    help: &'static str,
    ball: fn(&Call) -> Outcome<Complex>,
) -> Builtin {
    Builtin {
        slope: |at| at.size() * (at.size() + Mag::ONE),
        gives: Gives::AtLeast(Shape::Real),
        angle: Angle::Takes,
        leans_on: pi_from_one,
        ..Builtin::new(names, &["x"], help, ball)
    }
}

/// The sine.
pub static SIN: Builtin = Builtin {
    steps: |tape, x| Some(tape.sin(x[0])),
    series: |calculus, x| wave(calculus, &x[0], Wave::Sine),
    slope: |at| at.size() + Mag::ONE,
    rule: |algebra, x| turned(algebra, sinh, &x[0]),
    ..circular(&["sin"], "sine", |call| {
        of_fraction(call, |turn| turn.im).unwrap_or_else(|| call.of(complex::sin))
    })
};

/// The cosine.
pub static COS: Builtin = Builtin {
    steps: |tape, x| Some(tape.cos(x[0])),
    series: |calculus, x| wave(calculus, &x[0], Wave::Cosine),
    slope: even_slope,
    rule: |algebra, x| cos(algebra, &x[0]),
    ..circular(&["cos"], "cosine", |call| {
        of_fraction(call, |turn| turn.re).unwrap_or_else(|| call.of(complex::cos))
    })
};

static TAN: Builtin = Builtin {
    steps: |tape, x| Some(steps::tan(tape, x[0])),
    series: |calculus, x| expansions::ratio(calculus, &x[0], wave, Wave::Sine),
    slope: |at| tangent_slope(at, &at.balls[0].im),
    rule: |algebra, x| turned(algebra, |algebra, x| tanh(algebra, x, 1), &x[0]),
    ..circular(&["tan"], "tangent", |call| {
        of_fraction(call, |turn| turn.im.div(&turn.re, call.p)).unwrap_or_else(|| call.of(complex::tan))
    })
};

static COT: Builtin = Builtin {
    steps: |tape, x| Some(steps::cot(tape, x[0])),
    series: |calculus, x| expansions::ratio(calculus, &x[0], wave, Wave::Cosine),
    slope: |at| tangent_slope(at, &at.balls[0].im),
    rule: |algebra, x| Ok(turned(algebra, |algebra, x| tanh(algebra, x, -1), &x[0])?.negated()),
    ..circular(&["cot"], "cotangent", |call| call.of(complex::cot))
};

static SEC: Builtin = Builtin {
    steps: |tape, x| {
        let cos = tape.cos(x[0]);
        Some(tape.recip(cos))
    },
    series: |calculus, x| {
        wave(calculus, &x[0], Wave::Cosine).and_then(|cos| calculus.integer_power(&cos, -1))
    },
    rule: |algebra, x| cos(algebra, &x[0]).and_then(|cos| algebra.recip(&cos)),
    ..circular(&["sec"], "secant, 1/cos(x)", |call| call.of(complex::sec))
};

static CSC: Builtin = Builtin {
    steps: |tape, x| {
        let sin = tape.sin(x[0]);
        Some(tape.recip(sin))
    },
    series: |calculus, x| wave(calculus, &x[0], Wave::Sine).and_then(|sin| calculus.integer_power(&sin, -1)),
    rule: |algebra, x| turned(algebra, sinh, &x[0]).and_then(|sin| algebra.recip(&sin)),
    ..circular(&["csc"], "cosecant, 1/sin(x)", |call| call.of(complex::csc))
};

static ASIN: Builtin = Builtin {
    is_analytic_on: cuts::beyond_ones,
    steps: |tape, x| Some(steps::asin(tape, x[0])),
    series: |calculus, x| arcsine(calculus, &ASIN, &x[0], 1, -1),
    continuous: true,
    slope: arcsine_slope,
    rule: |algebra, x| turned(algebra, asinh, &x[0]),
    angle: Angle::Gives,
    leans_on: |_| Some(SharedConstant::Pi),
    ..Builtin::new(&["asin", "arcsin"], &["x"], "inverse of sin", |call| call.of(inverse::asin))
};

static ACOS: Builtin = Builtin {
    is_analytic_on: cuts::beyond_ones,
    steps: |tape, x| Some(steps::acos(tape, x[0])),
    series: |calculus, x| arcsine(calculus, &ACOS, &x[0], -1, -1),
    continuous: true,
    slope: arcsine_slope,
    rule: |algebra, x| {
        let (right, asin) = (right_angle(algebra)?, turned(algebra, asinh, &x[0])?);
        algebra.sub(&right, &asin)
    },
    angle: Angle::Gives,
    leans_on: |_| Some(SharedConstant::Pi),
    ..Builtin::new(&["acos", "arccos"], &["x"], "inverse of cos", |call| call.of(inverse::acos))
};

static ATAN: Builtin = Builtin {
    is_analytic_on: cuts::beyond_units,
    steps: |tape, x| Some(tape.apply(Operation::Atan, x)),
    series: |calculus, x| arctangent(calculus, &ATAN, &x[0], Number::i()),
    slope: |at| Mag::ONE / at.distance(0, 1).mul_down(at.distance(0, -1)),
    rule: |algebra, x| turned(algebra, atanh, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    angle: Angle::Gives,
    leans_on: pi_from_one,
    ..Builtin::new(&["atan", "arctan"], &["x"], "inverse of tan", |call| call.of(inverse::atan))
};

static ACOT: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| {
        let inverse = tape.recip(x[0]);
        Some(tape.apply(Operation::Atan, &[inverse]))
    },
    series: |calculus, x| {
        calculus.integer_power(&x[0], -1).and_then(|inverse| (ATAN.series)(calculus, &[inverse]))
    },
    slope: ATAN.slope,
    rule: |algebra, x| match algebra.is_zero(&x[0])? {
        true => right_angle(algebra),
        false => algebra.recip(&x[0]).and_then(|inverse| turned(algebra, atanh, &inverse)),
    },
    gives: Gives::AtLeast(Shape::Real),
    angle: Angle::Gives,
    leans_on: |_| Some(SharedConstant::Pi),
    ..Builtin::new(&["acot", "arccot"], &["x"], "inverse of cot, atan(1/x)", |call| call.of(inverse::acot))
};

static ATAN2: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| Some(steps::atan2(tape, x[0], x[1])),
    series: |calculus, x| {
        x.iter().try_for_each(|part| check_real(calculus, part, NOT_A_POINT))?;
        let point = calculus.times(&x[0], Number::i()).map(|im| calculus.sum(&x[1], &im))?;
        angle_series(calculus, if x[0].is_zero() { &x[1] } else { &point })
    },
    slope: |at| Mag::ONE / at.balls[0].lower().max(at.balls[1].lower()),
    rule: |algebra, x| {
        let (im, re) = (algebra.real(&x[0], NOT_A_POINT)?, algebra.real(&x[1], NOT_A_POINT)?);
        let point = algebra.scale(&im, Number::i()).and_then(|im| algebra.add(&re, &im))?;
        algebra.angle(&point)
    },
    gives: Gives::Always(Shape::Real),
    angle: Angle::Gives,
    leans_on: |_| Some(SharedConstant::Pi),
    ..Builtin::new(&["atan2", "arctan2"], &["y", "x"], "angle of the point (x, y)", |call| {
        call.of_reals(NOT_A_POINT, |y, x| {
            atan::arg(&Complex::new(x.clone(), y.clone()), call.p, call.context)
        })
    })
};

/// The series of sin or of cos.
fn wave(calculus: &mut Calculus, g: &Series, which: Wave) -> Expansion<Series> {
    expansions::wave(calculus, g, [&SIN, &COS], Geometry::Circular, which)
}

/// A part of cos x + i sin x, if x is a fraction and knowing so saves time.
fn of_fraction(call: &Call, part: impl Fn(Complex) -> Real) -> Option<Outcome<Complex>> {
    Some(trig::rotation_of_fraction(call.fraction(0)?, call.p, call.context)?.map(|turn| part(turn).into()))
}

/// f(ix)/i.
pub(super) fn turned(
    algebra: &mut Algebra,
    f: fn(&mut Algebra, &Form) -> Proof<Form>,
    x: &Form,
) -> Proof<Form> {
    let value = algebra.scale(x, Number::i()).and_then(|turned| f(algebra, &turned))?;
    algebra.scale(&value, Number::i().negated())
}

fn cos(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    algebra.scale(x, Number::i()).and_then(|turned| cosh(algebra, &turned))
}

/// π/2.
pub(super) fn right_angle(algebra: &mut Algebra) -> Proof<Form> {
    algebra.pi().and_then(|pi| algebra.scale(&pi, Rational::new(1, 2)))
}
