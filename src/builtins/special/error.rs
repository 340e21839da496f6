//! The kin of the error function.

use super::shared::{odd, row, value_of};
use super::taylor::by_coefficients;
use super::values::exact_erf;
use super::{ERF, ERFC, erf_slope};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::builtins::angles::turned;
use crate::builtins::expansions::{SplitSeries, integrated};
use crate::builtins::powers::exp_series;
use crate::builtins::row::{Builtin, Call, Gives, Point, Shape};
use crate::builtins::singular::{SINGULARITY, check_real};
use crate::builtins::{COS, PI, SIN, SQRT};
use crate::exact::{Algebra, Form, Proof, Rational};
use crate::functions::special::{erf, fresnel, inverse_erf};
use crate::runtime::{Context, Outcome, Stop};
use crate::series::{Calculus, Expansion, Poly, Series};

pub(in crate::builtins) static ROWS: &[&Builtin] =
    &[&ERFI, &ERFCX, &NORMCDF, &ERFINV, &ERFCINV, &NORMINV, &FRESNELS, &FRESNELC];

const NOT_REAL: Stop = Stop::NoValue("this needs a real argument");

const fn real_row(
    names: &'static [&str],
    help: &'static str,
    ball: fn(&Call) -> Outcome<Complex>,
) -> Builtin {
    Builtin { gives: Gives::AtLeast(Shape::Real), cost: 400, ..row(names, &["x"], help, ball) }
}

static ERFI: Builtin = Builtin {
    slope: |at| erf_slope(at, at.size() + Mag::ONE),
    rule: |algebra, x| turned(algebra, exact_erf, &x[0]),
    series: |calculus, x| {
        let (square, pi) = (calculus.product(&x[0], &x[0])?, PI.at(calculus, &[])?);
        let half_root =
            SQRT.at(calculus, &[&pi]).and_then(|root| calculus.scale(&root, Rational::new(1, 2)))?;
        let slope = exp_series(calculus, &square)
            .and_then(|growth| calculus.quotient(&growth, &calculus.fixed(half_root)))?;
        integrated(calculus, &ERFI, &x[0], &slope)
    },
    ..real_row(&["erfi"], "erf(i*x)/i", |call| call.of_operand(erf::erfi))
};

static ERFCX: Builtin = Builtin {
    slope: |at| erf_slope(at, at.size()),
    rule: |algebra, x| {
        let growth = algebra.mul(&x[0], &x[0]).and_then(|square| algebra.exp(&square))?;
        value_of(algebra, &ERFC, x).and_then(|tail| algebra.mul(&tail, &growth))
    },
    series: |calculus, x| erfcx_series(calculus, &x[0]),
    ..real_row(&["erfcx"], "exp(x^2)*erfc(x)", |call| call.of_operand(erf::erfcx))
};

static NORMCDF: Builtin = Builtin {
    slope: |at| erf_slope(at, at.size()),
    rule: |algebra, x| {
        let scaled = algebra.sqrt(&2.into()).and_then(|root| algebra.div(&x[0].negated(), &root))?;
        value_of(algebra, &ERFC, &[scaled]).and_then(|tail| algebra.scale(&tail, Rational::new(1, 2)))
    },
    series: |calculus, x| {
        let exponent = calculus
            .product(&x[0], &x[0])
            .and_then(|square| calculus.times(&square, Rational::new(-1, 2)))?;
        let turn = PI.at(calculus, &[]).and_then(|pi| calculus.scale(&pi, 2))?;
        let (bell, root) = (exp_series(calculus, &exponent)?, SQRT.at(calculus, &[&turn])?);
        let slope = calculus.quotient(&bell, &calculus.fixed(root))?;
        integrated(calculus, &NORMCDF, &x[0], &slope)
    },
    ..real_row(&["normcdf"], "the standard normal distribution, erfc(-x/sqrt(2))/2", |call| {
        call.of_operand(erf::normcdf)
    })
};

static ERFINV: Builtin = Builtin {
    rule: |algebra, x| odd(algebra, &ERFINV, &x[0]),
    series: |calculus, x| inverse_series(calculus, &ERFINV, &ERF, &x[0]),
    ..inverse_row(&["erfinv"], "the real w with erf(w) = x", |call| of_real(call, inverse_erf::erfinv))
};

static ERFCINV: Builtin = Builtin {
    rule: |algebra, x| algebra.sub(&1.into(), &x[0]).and_then(|rest| value_of(algebra, &ERFINV, &[rest])),
    series: |calculus, x| inverse_series(calculus, &ERFCINV, &ERFC, &x[0]),
    ..inverse_row(&["erfcinv"], "the real w with erfc(w) = x", |call| of_real(call, inverse_erf::erfcinv))
};

static NORMINV: Builtin = Builtin {
    rule: |algebra, x| exact_norminv(algebra, &x[0]),
    series: |calculus, x| inverse_series(calculus, &NORMINV, &NORMCDF, &x[0]),
    ..inverse_row(&["norminv"], "the real w with normcdf(w) = x", |call| of_real(call, inverse_erf::norminv))
};

static FRESNELS: Builtin = Builtin {
    slope: fresnel_slope,
    rule: |algebra, x| odd(algebra, &FRESNELS, &x[0]),
    series: |calculus, x| fresnel_series(calculus, &FRESNELS, &SIN, &x[0]),
    ..real_row(&["fresnels"], "the integral of sin(pi*t^2/2) from 0 to x", |call| {
        call.of_operand(fresnel::fresnels)
    })
};

static FRESNELC: Builtin = Builtin {
    slope: fresnel_slope,
    rule: |algebra, x| odd(algebra, &FRESNELC, &x[0]),
    series: |calculus, x| fresnel_series(calculus, &FRESNELC, &COS, &x[0]),
    ..real_row(&["fresnelc"], "the integral of cos(pi*t^2/2) from 0 to x", |call| {
        call.of_operand(fresnel::fresnelc)
    })
};

const fn inverse_row(
    names: &'static [&str],
    help: &'static str,
    ball: fn(&Call) -> Outcome<Complex>,
) -> Builtin {
    Builtin {
        slope: inverse_slope,
        gives: Gives::Always(Shape::Real),
        cost: 800,
        ..row(names, &["x"], help, ball)
    }
}

/// One over the distance from the nearest end of any of their domains.
fn inverse_slope(at: &Point) -> Mag {
    let is_tail = at.size() > Mag::ONE;
    let nearest = (-1..=2).map(|end| at.distance(end, 0)).fold(Mag::ONE, Mag::min);
    Mag::from(4) / if is_tail { nearest } else { Mag::ONE }
}

fn fresnel_slope(at: &Point) -> Mag {
    if at.balls[0].im.is_zero() {
        at.relative().scaled(2).max(at.size())
    } else {
        erf_slope(at, at.size() + Mag::ONE)
    }
}

/// A function of a real argument. It is unknown until that is proved real.
fn of_real(call: &Call, f: fn(&Real, Bits, &Context) -> Outcome<Real>) -> Outcome<Complex> {
    match call.balls[0].as_real() {
        Some(x) => Ok(f(x, call.p, call.context)?.into()),
        None if call.balls[0].im.may_be_zero() => Ok(Complex::UNKNOWN),
        None => Err(NOT_REAL),
    }
}

fn exact_norminv(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let centred = algebra.scale(x, 2).and_then(|twice| algebra.sub(&twice, &1.into()))?;
    let inverse = value_of(algebra, &ERFINV, &[centred])?;
    algebra.sqrt(&2.into()).and_then(|root| algebra.mul(&root, &inverse))
}

/// The series of the `forward` function about the value, reverted.
fn inverse_series(
    calculus: &mut Calculus,
    row: &Builtin,
    forward: &Builtin,
    g: &Series,
) -> Expansion<Series> {
    check_real(calculus, g, NOT_REAL)?;
    let g = SplitSeries::of(calculus, g, SINGULARITY)?;
    let (w, count) = (row.at(calculus, &[&g.constant])?, g.count.max(2));
    let line = Series::new(0, &calculus.add(&w, &Poly::from(1).shifted(1)), count).real_if(true);
    let image = (forward.series)(calculus, &[line])?;
    let (image, known) = calculus.regular(&image, SINGULARITY)?;
    let inverse = calculus.revert(&image.moved(1..known, 1), known)?;
    let (rest, count) = (calculus.compose(&inverse, &g.rest, g.count)?, g.count.min(known));
    Ok(Series::new(0, &calculus.add(&w, &rest), count).real_if(true))
}

fn fresnel_series(calculus: &mut Calculus, row: &Builtin, wave: &Builtin, g: &Series) -> Expansion<Series> {
    let quarter = PI.at(calculus, &[]).and_then(|pi| calculus.scale(&pi, Rational::new(1, 2)))?;
    let phase = calculus.product(g, g).and_then(|square| calculus.times(&square, quarter))?;
    (wave.series)(calculus, &[phase]).and_then(|slope| integrated(calculus, row, g, &slope))
}

/// Since f′ = 2zf − 2/√π, the coefficients about z satisfy k·cₖ = 2z·cₖ₋₁ + 2cₖ₋₂, with −1/√π for c₋₁.
fn erfcx_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    by_coefficients(calculus, g, |calculus, z, count| {
        let root = PI.at(calculus, &[]).and_then(|pi| SQRT.at(calculus, &[&pi]))?;
        let mut terms = vec![calculus.recip(&root.negated(), 1)?, ERFCX.at(calculus, &[z])?];
        for k in 1..count {
            let sum = calculus.mul(z, &terms[k], 1).map(|product| calculus.add(&product, &terms[k - 1]))?;
            terms.push(calculus.scale(&sum, Rational::new(2, k))?);
        }
        Ok(terms.split_off(1))
    })
}
