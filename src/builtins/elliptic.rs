//! The arithmetic-geometric mean and the complete elliptic integrals.

use super::angles::right_angle;
use super::cuts;
use super::expansions::{SplitSeries, analytic, analytic_row};
use super::powers::sqrt_series;
use super::row::Builtin;
use super::singular::{BRANCH_POINT, MAY_BE_SINGULAR, SINGULARITY, is_off_cut, on_cut, unit};
use super::special::elliptic::{FIRST_KIND, SECOND_KIND};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::{NoProof, Rational};
use crate::functions::{complex, elliptic};
use crate::series::{Calculus, Expansion, Series};

pub(super) static ROWS: &[&Builtin] = &[&AGM, &ELLIPK, &ELLIPE, &SECOND_KIND, &FIRST_KIND];

static AGM: Builtin = Builtin {
    is_analytic_on: cuts::of_a_mean,
    series: |calculus, x| agm_series(calculus, &x[0], &x[1]),
    slope: |at| at.relative(),
    symmetric: true,
    rule: |algebra, x| {
        let (sum, difference) = (algebra.add(&x[0], &x[1])?, algebra.sub(&x[0], &x[1])?);
        if algebra.proves_zero(&x[0])? || algebra.proves_zero(&x[1])? || algebra.proves_zero(&sum)? {
            return Ok(0.into());
        }
        algebra.proves_zero(&difference)?.then(|| x[0].clone()).ok_or(NoProof::Unproved)
    },
    ..Builtin::new(&["agm"], &["a", "b"], "arithmetic-geometric mean", |call| {
        elliptic::agm(call.balls[0], call.balls[1], call.p, call.context)
    })
};

pub(super) static ELLIPK: Builtin = Builtin {
    is_analytic_on: cuts::right_of_one,
    series: |calculus, x| series(calculus, &ELLIPK, &x[0], elliptic::ellipk_past_one),
    symmetric: true,
    slope: |at| Mag::ONE / at.distance(1, 0),
    rule: |algebra, x| match x[0].as_number() {
        Some(m) if m == 1.into() => Err(complex::POLE.into()),
        _ => (ELLIPE.rule)(algebra, x),
    },
    ..Builtin::new(
        &["ellipk"],
        &["m"],
        "complete elliptic integral of the first kind, with m = k^2",
        |call| call.of(elliptic::ellipk),
    )
};

pub(super) static ELLIPE: Builtin = Builtin {
    is_analytic_on: cuts::right_of_one,
    series: |calculus, x| series(calculus, &ELLIPE, &x[0], elliptic::ellipe_past_one),
    symmetric: true,
    slope: |at| Mag::from(at.distance(1, 0).top().min(0).unsigned_abs() + 1),
    rule: |algebra, x| match x[0].as_number() {
        Some(m) if m.is_zero() => right_angle(algebra),
        Some(m) if m == 1.into() => Ok(1.into()),
        _ => Err(NoProof::Unproved),
    },
    ..Builtin::new(
        &["ellipe"],
        &["m"],
        "complete elliptic integral of the second kind, with m = k^2",
        |call| call.of(elliptic::ellipe),
    )
};

/// A real argument on the cut stays there, where `past_one` has the same values and no cut.
fn series(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    past_one: complex::Function,
) -> Expansion<Series> {
    let (split, context) = (SplitSeries::of(calculus, g, SINGULARITY)?, calculus.context);
    let is_past_one = |m: &Complex| m.re.add_int(-1, Bits::ROUGH).is_positive();
    if !g.is_real() && split.ball.im.is_zero() && is_past_one(&split.ball) {
        // It is continuous from below.
        return Err(on_cut(calculus, &g.negated()));
    } else if !g.is_real() || !is_past_one(&split.ball) {
        return analytic_row(calculus, row, g, is_below_one);
    }
    let constant = row.at(calculus, &[&split.constant])?;
    analytic(calculus, row.name(), &split, &constant, |m, p| past_one(m, p, context), is_past_one)
}

/// Whether a ball is clear of the cut from 1 upward.
fn is_below_one(m: &Complex) -> bool {
    is_off_cut(&(-m.clone()).add_int(1, Bits::ROUGH))
}

/// a·agm(1, b/a).
fn agm_series(calculus: &mut Calculus, a: &Series, b: &Series) -> Expansion<Series> {
    if a.is_zero() || b.is_zero() {
        return Ok(calculus.fixed(0));
    }
    let (ratio, context) = (calculus.quotient(b, a)?, calculus.context);
    if calculus.leading(&ratio).as_real().is_some_and(Real::is_negative) {
        return agm_on_cut(calculus, a, b);
    }
    unit(calculus, &ratio)?;
    let g = SplitSeries::of(calculus, &ratio, BRANCH_POINT)?;
    let constant = AGM.at(calculus, &[&1.into(), &g.constant])?;
    let of_ratio = |z: &Complex, p| elliptic::agm(&Complex::int(1), z, p, context);
    let mean = analytic(calculus, "agm", &g, &constant, of_ratio, is_off_cut)?;
    calculus.product(a, &mean)
}

/// Real arguments stay on the cut, and one step takes their ratio off it, to the imaginary axis. For others, which side of
/// the cut is continuous depends on both.
fn agm_on_cut(calculus: &mut Calculus, a: &Series, b: &Series) -> Expansion<Series> {
    let sum = calculus.sum(a, b);
    if !a.is_real() || !b.is_real() || [a, b, &sum].iter().any(|g| g.start() != 0) {
        return Err(MAY_BE_SINGULAR.into());
    }
    let arithmetic = calculus.times(&sum, Rational::new(1, 2))?;
    let roots = [sqrt_series(calculus, a)?, sqrt_series(calculus, b)?];
    let geometric = calculus.product(&roots[0], &roots[1])?;
    agm_series(calculus, &arithmetic, &geometric)
}
