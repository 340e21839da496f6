//! The special functions, one family a file. Γ, erf and ζ, on which the others build, are here.

pub(super) mod bessel;
pub(super) mod elliptic;
pub(super) mod error;
pub(super) mod gamma;
pub(super) mod hypergeometric;
pub(super) mod incomplete;
pub(super) mod integrals;
mod lambert;
mod shared;
mod taylor;
#[cfg(test)]
mod tests;
pub(super) mod values;
mod zeta;

use super::constants::EULER;
use super::cuts;
use super::expansions::{self, SplitSeries, analytic, analytic_row};
use super::powers::exp_series;
use super::row::{Builtin, Gives, Point, Shape, log_size};
use super::singular::{SINGULARITY, is_off_cut};
use super::{PI, SQRT};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::exact::{Number, Rational};
use crate::functions::Extended;
use crate::functions::special::{erf, gamma as of_balls, gamma_of_operand, zeta as riemann};
use crate::runtime::{Context, Outcome, Stop};
use crate::series::{Calculus, Expansion, Series};
use values::{exact_erf, exact_gamma, exact_lgamma, exact_zeta};

pub(super) static ROWS: &[&Builtin] = &[
    &GAMMA,
    &LGAMMA,
    &ERF,
    &ERFC,
    &ZETA,
    &zeta::HURWITZ,
    &zeta::POLYLOG,
    &lambert::LAMBERTW,
    &lambert::ON_BRANCH,
];

/// Γ has a series about its poles down to this one.
const LAST_POLE: i64 = -1000;

/// Γ(x).
pub(super) static GAMMA: Builtin = Builtin {
    extended: |x, p, context| extended_gamma(&x[0], p, context),
    slope: |at| at.size() * digamma_size(at.balls[0]),
    rule: |algebra, x| exact_gamma(algebra, &x[0]),
    series: |calculus, x| gamma_series(calculus, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    symmetric: true,
    cost: Builtin::SPECIAL_COST,
    ..Builtin::new(&["gamma"], &["x"], "the gamma function, (x - 1)!", |call| {
        gamma_of_operand::gamma(&call.operand(0), call.p, call.context)
    })
};

pub(super) static LGAMMA: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    slope: |at| digamma_size(at.balls[0]),
    rule: |algebra, x| exact_lgamma(algebra, &x[0]),
    series: |calculus, x| lgamma_series(calculus, &x[0]),
    symmetric: true,
    cost: Builtin::SPECIAL_COST,
    ..Builtin::new(
        &["lgamma"],
        &["x"],
        "the logarithm of gamma that is continuous off the negative reals",
        |call| gamma_of_operand::log_gamma(&call.operand(0), call.p, call.context),
    )
};

static ERF: Builtin = Builtin {
    extended: |x, _, _| Ok(limit_of_erf(&x[0]).map(Extended::from)),
    slope: |at| {
        erf_slope(at, at.value.add_int(-1, Bits::ROUGH).upper().min(at.value.add_int(1, Bits::ROUGH).upper()))
    },
    rule: |algebra, x| exact_erf(algebra, &x[0]),
    series: |calculus, x| erf_series(calculus, &ERF, &x[0], 2),
    gives: Gives::AtLeast(Shape::Real),
    cost: 400,
    ..Builtin::new(&["erf"], &["x"], "the error function", |call| {
        erf::erf(&call.operand(0), call.p, call.context)
    })
};

static ERFC: Builtin = Builtin {
    extended: |x, p, _| Ok(limit_of_erf(&x[0]).map(|erf| Real::one().sub(&erf, p).into())),
    slope: |at| erf_slope(at, at.size()),
    rule: |algebra, x| exact_erf(algebra, &x[0]).and_then(|erf| algebra.sub(&1.into(), &erf)),
    series: |calculus, x| erf_series(calculus, &ERFC, &x[0], -2),
    gives: Gives::AtLeast(Shape::Real),
    cost: 400,
    ..Builtin::new(&["erfc"], &["x"], "1 - erf(x)", |call| erf::erfc(&call.operand(0), call.p, call.context))
};

static ZETA: Builtin = Builtin {
    slope: |at| (at.size() + Mag::ONE) * (log_size(at.balls[0]) + Mag::ONE / at.distance(1, 0)),
    rule: |algebra, x| exact_zeta(algebra, &x[0]),
    series: |calculus, x| zeta_series(calculus, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    symmetric: true,
    cost: 200_000,
    ..Builtin::new(&["zeta"], &["s"], "Riemann's zeta function", |call| {
        riemann::of_operand(&call.operand(0), call.p, call.context)
    })
};

/// About |ψ(z)|, which is large near a pole.
pub(super) fn digamma_size(z: &Complex) -> Mag {
    let pole = z.re.mid().nearest_integer().min(Float::ZERO);
    log_size(z) + Mag::ONE / z.sub(&Real::from(pole).into(), Bits::ROUGH).lower()
}

/// exp(lgamma x), which is real for a real x. Left of zero its sign is that of (−1)^⌊x⌋.
pub(super) fn extended_gamma(x: &Extended, p: Bits, context: &Context) -> Outcome<Option<Extended>> {
    let z = x.ball(p + 80, context)?;
    if !z.is_finite() {
        return Ok(None);
    }
    let value = Extended::from(of_balls::lgamma(&z, p + 80, context)?).exp(p, context)?;
    Ok(Some(if z.im.is_zero() { value.with_factor(value.factor().re.clone().into()) } else { value }))
}

/// erf of a huge real number, which is within e^(−x²) of ±1.
fn limit_of_erf(x: &Extended) -> Option<Real> {
    let sign = x.sign().filter(|_| x.is_huge())?;
    Some(Real::from(sign as i64).widened(Mag::pow2(-2 * Mag::RANGE)))
}

/// The slope is about 2|z| times the distance `to_limit`, or about 1 near zero.
fn erf_slope(at: &Point, to_limit: Mag) -> Mag {
    to_limit * (at.balls[0].upper() + Mag::ONE).scaled(1)
}

/// About a pole at −m, Γ(g) is Γ(g + m + 1)/g(g + 1)…(g + m).
pub(super) fn gamma_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let point = SplitSeries::of(calculus, g, SINGULARITY)?.constant.coefficient(0, calculus.p).exact();
    let (mut g, mut below) = (g.clone(), calculus.fixed(1));
    if point.as_ref().and_then(Number::as_integer).is_some_and(|n| *n < LAST_POLE.into()) {
        return Err(Stop::TooLong("gamma has no series here about a pole below -1,000").into());
    } else if let Some((pole @ ..=0, 1)) = point.as_ref().and_then(Number::to_words) {
        for _ in pole..=0 {
            (below, g) = (calculus.product(&below, &g)?, calculus.plus(&g, 1));
        }
    }
    analytic_row(calculus, &GAMMA, &g, |_| true).and_then(|above| calculus.quotient(&above, &below))
}

/// Along the negative reals it differs from log |Γ| by a constant.
fn lgamma_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let split = SplitSeries::of(calculus, g, SINGULARITY)?;
    if !g.is_real() || !split.ball.re.is_negative() {
        return analytic_row(calculus, &LGAMMA, g, is_off_cut);
    }
    let (constant, gamma) = (LGAMMA.at(calculus, &[&split.constant])?, gamma_series(calculus, g)?);
    let rest = calculus.log(gamma.poly(), gamma.count())?;
    Ok(Series::new(0, &calculus.add(&constant, &rest), gamma.count()))
}

/// The derivative is `factor`·e^(−g²)/√π.
fn erf_series(calculus: &mut Calculus, row: &Builtin, g: &Series, factor: i64) -> Expansion<Series> {
    let square = calculus.product(g, g)?;
    let (bell, pi) = (exp_series(calculus, &square.negated())?, PI.at(calculus, &[])?);
    let root = SQRT.at(calculus, &[&pi]).and_then(|root| calculus.scale(&root, Rational::new(1, factor)))?;
    calculus
        .quotient(&bell, &calculus.fixed(root))
        .and_then(|slope| expansions::integrated(calculus, row, g, &slope))
}

/// About its pole, ζ(g) is 1/(g − 1) and a function whose value there is γ.
fn zeta_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let (split, context) = (SplitSeries::of(calculus, g, SINGULARITY)?, calculus.context);
    if split.constant.coefficient(0, calculus.p).exact() != Some(1.into()) {
        return analytic_row(calculus, &ZETA, g, |_| true);
    }
    let (constant, gap) = (EULER.at(calculus, &[])?, calculus.plus(g, -1));
    let regular = analytic(
        calculus,
        "regular zeta",
        &split,
        &constant,
        |s, p| riemann::regular_part(s, p, context),
        |_| true,
    )?;
    calculus.integer_power(&gap, -1).map(|pole| calculus.sum(&pole, &regular))
}
