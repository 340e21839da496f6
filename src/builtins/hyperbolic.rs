//! The hyperbolic functions and their inverses. The circular ones share their exact formulas.

use super::cuts;
use super::expansions::{self, Geometry, Wave, arctangent, integrated, one_plus};
use super::powers::sqrt_series;
use super::row::{Builtin, Gives, Point, Shape};
use super::singular::unit;
use super::steps;
use crate::ball::{Field, Mag, Real};
use crate::exact::{Algebra, Form, Number, Proof, Rational};
use crate::functions::complex::{self, turned};
use crate::functions::inverse;
use crate::series::{Calculus, Expansion, Series};

pub(super) static ROWS: &[&Builtin] = &[&SINH, &COSH, &TANH, &COTH, &SECH, &CSCH, &ASINH, &ACOSH, &ATANH];

static SINH: Builtin = Builtin {
    steps: |tape, x| Some(steps::sinh(tape, x[0])),
    series: |calculus, x| wave(calculus, &x[0], Wave::Sine),
    slope: |at| at.size() + Mag::ONE,
    rule: |algebra, x| sinh(algebra, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["sinh"], &["x"], "hyperbolic sine", |call| {
        turned(complex::sin, call.balls[0], call.p, call.context)
    })
};

pub(super) static COSH: Builtin = Builtin {
    steps: |tape, x| Some(steps::cosh(tape, x[0])),
    series: |calculus, x| wave(calculus, &x[0], Wave::Cosine),
    slope: even_slope,
    rule: |algebra, x| cosh(algebra, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["cosh"], &["x"], "hyperbolic cosine", |call| {
        complex::cos(&call.balls[0].clone().times_i(), call.p, call.context)
    })
};

static TANH: Builtin = Builtin {
    steps: |tape, x| Some(steps::tanh(tape, x[0])),
    series: |calculus, x| expansions::ratio(calculus, &x[0], wave, Wave::Sine),
    slope: |at| tangent_slope(at, &at.balls[0].re),
    rule: |algebra, x| tanh(algebra, &x[0], 1),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["tanh"], &["x"], "hyperbolic tangent", |call| {
        turned(complex::tan, call.balls[0], call.p, call.context)
    })
};

static COTH: Builtin = Builtin {
    steps: |tape, x| {
        let tanh = steps::tanh(tape, x[0]);
        Some(tape.recip(tanh))
    },
    series: |calculus, x| expansions::ratio(calculus, &x[0], wave, Wave::Cosine),
    slope: |at| tangent_slope(at, &at.balls[0].re),
    rule: |algebra, x| tanh(algebra, &x[0], -1),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["coth"], &["x"], "hyperbolic cotangent", |call| {
        Ok(-turned(complex::cot, call.balls[0], call.p, call.context)?)
    })
};

static SECH: Builtin = Builtin {
    steps: |tape, x| {
        let cosh = steps::cosh(tape, x[0]);
        Some(tape.recip(cosh))
    },
    series: |calculus, x| {
        wave(calculus, &x[0], Wave::Cosine).and_then(|cosh| calculus.integer_power(&cosh, -1))
    },
    slope: |at| at.size() + at.size().square(),
    rule: |algebra, x| cosh(algebra, &x[0]).and_then(|cosh| algebra.recip(&cosh)),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["sech"], &["x"], "hyperbolic secant, 1/cosh(x)", |call| {
        complex::sec(&call.balls[0].clone().times_i(), call.p, call.context)
    })
};

static CSCH: Builtin = Builtin {
    steps: |tape, x| {
        let sinh = steps::sinh(tape, x[0]);
        Some(tape.recip(sinh))
    },
    series: |calculus, x| {
        wave(calculus, &x[0], Wave::Sine).and_then(|sinh| calculus.integer_power(&sinh, -1))
    },
    slope: |at| at.size() + at.size().square(),
    rule: |algebra, x| sinh(algebra, &x[0]).and_then(|sinh| algebra.recip(&sinh)),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["csch"], &["x"], "hyperbolic cosecant, 1/sinh(x)", |call| {
        Ok(complex::csc(&call.balls[0].clone().times_i(), call.p, call.context)?.times_i())
    })
};

static ASINH: Builtin = Builtin {
    is_analytic_on: cuts::beyond_units,
    steps: |tape, x| Some(steps::asinh(tape, x[0])),
    series: |calculus, x| arcsine(calculus, &ASINH, &x[0], 1, 1),
    slope: |at| Mag::ONE / at.distance(0, 1).mul_down(at.distance(0, -1)).sqrt_down(),
    rule: |algebra, x| asinh(algebra, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["asinh", "arcsinh", "arsinh"], &["x"], "inverse of sinh", |call| call.of(inverse::asinh))
};

static ACOSH: Builtin = Builtin {
    is_analytic_on: cuts::left_of_one,
    steps: |tape, x| Some(steps::acosh(tape, x[0])),
    series: |calculus, x| {
        let [minus, plus] = [-1, 1].map(|n| {
            let sum = calculus.plus(&x[0], n);
            unit(calculus, &sum).and_then(|_| sqrt_series(calculus, &sum))
        });
        let product = calculus.product(&minus?, &plus?)?;
        let slope = calculus.quotient(&calculus.fixed(1), &product)?;
        integrated(calculus, &ACOSH, &x[0], &slope)
    },
    continuous: true,
    slope: arcsine_slope,
    rule: |algebra, x| {
        if let Some(source) = algebra.source("cosh", &x[0])
            && algebra.parts(&source)?[1] == Form::default()
        {
            return algebra.abs(&source);
        }
        let [minus, plus] = [-1, 1].map(|n| algebra.add(&x[0], &n.into()).and_then(|sum| algebra.sqrt(&sum)));
        let product = algebra.mul(&minus?, &plus?)?;
        algebra.add(&product, &x[0]).and_then(|sum| algebra.log(&sum))
    },
    ..Builtin::new(&["acosh", "arccosh", "arcosh"], &["x"], "inverse of cosh", |call| call.of(inverse::acosh))
};

static ATANH: Builtin = Builtin {
    is_analytic_on: cuts::beyond_ones,
    steps: |tape, x| Some(steps::atanh(tape, x[0])),
    series: |calculus, x| arctangent(calculus, &ATANH, &x[0], 1.into()),
    slope: |at| Mag::ONE / at.distance(1, 0).mul_down(at.distance(-1, 0)),
    rule: |algebra, x| atanh(algebra, &x[0]),
    ..Builtin::new(&["atanh", "arctanh", "artanh"], &["x"], "inverse of tanh", |call| call.of(inverse::atanh))
};

/// The series of sinh or of cosh.
fn wave(calculus: &mut Calculus, g: &Series, which: Wave) -> Expansion<Series> {
    expansions::wave(calculus, g, [&SINH, &COSH], Geometry::Hyperbolic, which)
}

/// The slope of cos and cosh, which is small near zero.
pub(super) fn even_slope(at: &Point) -> Mag {
    (at.size() + Mag::ONE) * at.balls[0].upper().min(Mag::ONE)
}

/// The slope of a tangent, which falls as e^(−2|away|) on leaving the line of its poles.
pub(super) fn tangent_slope(at: &Point, away: &Real) -> Mag {
    let decay = away.lower().log2().min(58.0).exp2();
    (Mag::ONE + at.size().square()) * Mag::pow2(3 - (2.8 * decay) as i64).min(Mag::ONE)
}

/// The slope of asin, acos and acosh.
pub(super) fn arcsine_slope(at: &Point) -> Mag {
    Mag::ONE / at.distance(1, 0).mul_down(at.distance(-1, 0)).sqrt_down()
}

/// (eˣ + sign·e⁻ˣ)/2.
fn half_sum(algebra: &mut Algebra, x: &Form, sign: i64) -> Proof<Form> {
    let (up, down) = (algebra.exp(x)?, algebra.exp(&x.negated())?);
    let sum = algebra.scale(&down, sign).and_then(|down| algebra.add(&up, &down))?;
    algebra.scale(&sum, Rational::new(1, 2))
}

pub(super) fn sinh(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    half_sum(algebra, x, -1).inspect(|value| algebra.remember("sinh", x.clone(), value.clone()))
}

/// i·cosh x is also sinh(x + iπ/2), which is how acos meets it.
pub(super) fn cosh(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let value = half_sum(algebra, x, 1)?;
    let quarter =
        algebra.pi().and_then(|pi| algebra.scale(&pi, Number { re: 0.into(), im: Rational::new(1, 2) }))?;
    let (moved, turned) = (algebra.add(x, &quarter)?, algebra.scale(&value, Number::i())?);
    algebra.remember("sinh", moved, turned);
    algebra.remember("cosh", x.clone(), value.clone());
    Ok(value)
}

/// tanh x for the sign 1, and coth x for −1: (1 ∓ w)/(1 ± w) with w = e⁻²ˣ, taken where that cannot overflow.
pub(super) fn tanh(algebra: &mut Algebra, x: &Form, sign: i64) -> Proof<Form> {
    let [re, _] = algebra.parts(x)?;
    let side = if algebra.sign(&re)?.is_lt() { -1 } else { 1 };
    let power = algebra.scale(x, -2 * side).and_then(|exponent| algebra.exp(&exponent))?;
    let signed = algebra.scale(&power, sign)?;
    let (above, below) = (algebra.sub(&1.into(), &signed)?, algebra.add(&1.into(), &signed)?);
    if algebra.is_zero(&below)? {
        return Err(complex::POLE.into());
    }
    let value = algebra.div(&above, &below).and_then(|quotient| algebra.scale(&quotient, side))?;
    algebra.remember(if sign > 0 { "tanh" } else { "coth" }, x.clone(), value.clone());
    Ok(value)
}

/// log(x + √(x² + 1)), taken in the right half-plane, since asinh is odd on its cuts too.
pub(super) fn asinh(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    if let Some((source, is_odd)) = algebra.source_in_strip("sinh", x)? {
        return Ok(if is_odd { source.negated() } else { source });
    }
    let [re, im] = algebra.parts(x)?;
    if algebra.sign(&re)?.is_lt() || (algebra.is_zero(&re)? && algebra.sign(&im)?.is_lt()) {
        return Ok(asinh(algebra, &x.negated())?.negated());
    }
    let square = algebra.mul(x, x)?;
    let root = algebra.add(&square, &1.into()).and_then(|sum| algebra.sqrt(&sum))?;
    algebra.add(x, &root).and_then(|sum| algebra.log(&sum))
}

/// (log(1 + x) − log(1 − x))/2.
pub(super) fn atanh(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    if let Some((source, _)) = algebra.source_in_strip("tanh", x)? {
        return Ok(source);
    }
    let (plus, minus) = (algebra.add(&1.into(), x)?, algebra.sub(&1.into(), x)?);
    if algebra.is_zero(&plus)? || algebra.is_zero(&minus)? {
        return Err(complex::POLE.into());
    }
    let (plus, minus) = (algebra.log(&plus)?, algebra.log(&minus)?);
    algebra.sub(&plus, &minus).and_then(|difference| algebra.scale(&difference, Rational::new(1, 2)))
}

/// An inverse sine or cosine, whose derivative is `sign`/√(1 + `square`·g²).
pub(super) fn arcsine(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    sign: i64,
    square: i64,
) -> Expansion<Series> {
    let below = calculus.product(g, g).and_then(|product| one_plus(calculus, &product, square))?;
    unit(calculus, &below)?;
    let root = sqrt_series(calculus, &below)?;
    calculus.quotient(&calculus.fixed(sign), &root).and_then(|slope| integrated(calculus, row, g, &slope))
}
