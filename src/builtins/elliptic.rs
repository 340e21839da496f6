//! The arithmetic-geometric mean and the complete elliptic integrals.

use super::expansions::{self, analytic_row, is_off_cut};
use super::row::Builtin;
use crate::ball::{Bits, Complex, Field, Mag};
use crate::exact::{NoProof, Rational};
use crate::functions::{complex, elliptic};

pub(super) static ROWS: &[&Builtin] = &[&AGM, &ELLIPK, &ELLIPE];

static AGM: Builtin = Builtin {
    series: |calculus, x| {
        let (ratio, context) = (calculus.quotient(&x[1], &x[0])?, calculus.context);
        expansions::unit(calculus, &ratio)?;
        let g = expansions::SplitSeries::of(calculus, &ratio, expansions::BRANCH_POINT)?;
        let constant = AGM.at(calculus, &[&1.into(), &g.constant])?;
        let mean = expansions::analytic(
            calculus,
            &g,
            &constant,
            |z, p| elliptic::agm(&Complex::int(1), z, p, context),
            is_off_cut,
        )?;
        calculus.product(&x[0], &mean)
    },
    slope: |at| at.relative(),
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

static ELLIPK: Builtin = Builtin {
    series: |calculus, x| analytic_row(calculus, &ELLIPK, &x[0], is_below_one),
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

static ELLIPE: Builtin = Builtin {
    series: |calculus, x| analytic_row(calculus, &ELLIPE, &x[0], is_below_one),
    slope: |at| Mag::from(at.distance(1, 0).top().min(0).unsigned_abs() + 1),
    rule: |algebra, x| match x[0].as_number() {
        Some(m) if m.is_zero() => algebra.pi().and_then(|pi| algebra.scale(&pi, Rational::new(1, 2))),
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

/// Whether a ball is clear of the cut from 1 upward.
fn is_below_one(m: &Complex) -> bool {
    is_off_cut(&(-m.clone()).add_int(1, Bits::ROUGH))
}
