//! Lambert's W, on each of its branches.

use super::shared::{are_equal, row, value_of};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::builtins::EXP;
use crate::builtins::cuts;
use crate::builtins::expansions::{SplitSeries, fixed_integer};
use crate::builtins::integers::{whole_ball, whole_form};
use crate::builtins::row::{Builtin, Point};
use crate::builtins::singular::{BRANCH_POINT, NOT_ANALYTIC, on_cut, unit};
use crate::exact::{Algebra, Closed, Form, NoProof, Proof};
use crate::functions::constants;
use crate::functions::special::lambert;
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

pub(super) static LAMBERTW: Builtin = Builtin {
    is_analytic_on: cuts::left_of_lambert_point,
    slope,
    rule: |algebra, x| exact_lambertw(algebra, &x[0]),
    series: |calculus, x| lambert_series(calculus, &x[0], 0),
    continuous: true,
    cost: 200,
    ..Builtin::new(&["lambertw"], &["x"], "the principal w with w*exp(w) = x", |call| {
        call.of(lambert::lambertw)
    })
};

pub(super) static ON_BRANCH: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    slope,
    rule: |algebra, x| match whole_form(algebra, &x[1])?.try_into() {
        Ok(0) => value_of(algebra, &LAMBERTW, &x[..1]),
        Ok(-1) => on_lower_branch(algebra, &x[0]),
        _ => Err(NoProof::Unproved),
    },
    series: |calculus, x| match fixed_integer(calculus, &x[1]) {
        Some(k) => lambert_series(calculus, &x[0], k),
        None => Err(NOT_ANALYTIC.into()),
    },
    // A conjugate lies on the opposite branch.
    symmetric_in_last: false,
    cost: 200,
    ..row(
        &["lambertw"],
        &["x", "k"],
        "the w with w*exp(w) = x on branch k; -1 is the other real one",
        |call| match whole_ball(call.balls[1])? {
            Some(_) => lambert::on_branch(call.balls[0], &call.balls[1].re, call.p, call.context),
            None => Ok(Complex::UNKNOWN),
        },
    )
};

/// W′ = W/x(1 + W).
fn slope(at: &Point) -> Mag {
    let ratio = if at.size() < Mag::ONE { at.relative().min(Mag::from(4)) } else { at.relative() };
    ratio / at.value.add_int(1, Bits::ROUGH).lower()
}

/// Whether c·eᶜ is provably x.
fn is_preimage(algebra: &mut Algebra, c: &Form, x: &Form) -> Proof<bool> {
    let product = algebra.exp(c).and_then(|power| algebra.mul(&power, c))?;
    are_equal(algebra, &product, x)
}

/// Branch −1 has all the reals up to −1.
fn on_lower_branch(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let c = Form::from(x.coefficient().map(|c| c.re).filter(|c| *c <= (-1).into()).ok_or(NoProof::Unproved)?);
    is_preimage(algebra, &c, x)?.then_some(c).ok_or(NoProof::Unproved)
}

/// W(c·eᶜ) = c, for a c that the value or the argument suggests. Any other real value w has the exponential x/w.
fn exact_lambertw(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    // The branch has all the reals from −1 on.
    if let Some(c) = x.coefficient().map(|c| c.re).filter(|c| *c >= (-1).into()).map(Form::from)
        && is_preimage(algebra, &c, x)?
    {
        return Ok(c);
    }
    let ball = algebra.apply(lambert::lambertw, x)?;
    let closed = Closed::guess(&ball, algebra.context)?.map(|closed| closed.form(algebra)).transpose()?;
    let exponent = algebra.exponent_in(x);
    for c in closed.into_iter().chain(exponent) {
        // On a disc that is small beside its distance from −1, w·eʷ takes no value twice.
        let gap = algebra.apply(|z, _, _| Ok(z.clone()), &c)?.sub(&ball, Bits::ROUGH).upper();
        let reach = ball.add_int(1, Bits::ROUGH).lower().min(Mag::ONE).scaled(-8);
        if gap < reach && is_preimage(algebra, &c, x)? {
            return Ok(c);
        }
    }
    let w = algebra.symmetric("lambertw", vec![x.clone()], &ball)?;
    if ball.im.is_zero() && !ball.may_be_zero() {
        let power = algebra.div(x, &w)?;
        algebra.set_exponential(&w, power);
    }
    Ok(w)
}

/// W(g₀ + h) is w₀ + u, where h = e^(w₀)((w₀ + u)eᵘ − w₀) is reverted for u.
fn lambert_series(calculus: &mut Calculus, g: &Series, k: i64) -> Expansion<Series> {
    if k != 0 {
        unit(calculus, g)?;
    }
    let (whole, g) = (g, SplitSeries::of(calculus, g, BRANCH_POINT)?);
    if !g.is_real && g.ball.im.is_zero() {
        // The cut is where e·x + 1 is negative.
        match g.ball.re.mul(&constants::e(calculus.p, calculus.context)?, calculus.p).add_int(1, calculus.p) {
            gap if gap.is_negative() => return Err(on_cut(calculus, whole)),
            gap if gap.may_be_zero() => return Err(NoSeries::TooWide),
            _ => {}
        }
    }
    let (w, x, count) =
        (ON_BRANCH.at(calculus, &[&g.constant, &k.into()])?, Poly::from(1).shifted(1), g.count.max(2));
    let (line, power) = (calculus.add(&w, &x), calculus.exp(&x, count)?);
    let (product, factor) = (calculus.mul(&line, &power, count)?, EXP.at(calculus, &[&w])?);
    let forward = calculus.scale(&product.moved(1..count, 1), factor)?;
    let inverse = if forward.is_zero_at(1) {
        let gap = Series::new(0, &g.rest, g.count).real_if(g.is_real);
        Err(unit(calculus, &gap).err().unwrap_or(NoSeries::TooWide))
    } else {
        calculus.revert(&forward, count)
    }?;
    let rest = calculus.compose(&inverse, &g.rest, g.count)?;
    Ok(g.image(&calculus.add(&w, &rest)))
}
