//! Fractions that are near a number.

use num_bigint::BigInt;
use num_traits::Signed;

use super::cuts;
use super::integers::{whole_ball, whole_form};
use super::row::{Builtin, Call, Fold, Gives, Shape};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::{Algebra, Form, NoProof, Proof, Rational, continued};
use crate::runtime::{Context, Outcome, Stop};

pub(super) static ROWS: &[&Builtin] = &[&FRACTION, &CONTFRAC];

const NOT_REAL: Stop = Stop::NoValue("this needs a real number");
const NOT_POSITIVE: Stop = Stop::NoValue("n must be at least 1");
const NEGATIVE: Stop = Stop::NoValue("n must not be negative");

static FRACTION: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    rule: |algebra, x| exact_fraction(algebra, &x[0], &x[1]),
    fold: Fold::ByRule,
    gives: Gives::Always(Shape::Real),
    cost: 4,
    ..Builtin::new(
        &["fraction"],
        &["x", "n"],
        "the nearest fraction with a denominator of at most n",
        |call| {
            let Some((x, most)) = arguments(call, NOT_POSITIVE, |n| n.is_positive())? else {
                return Ok(Complex::UNKNOWN);
            };
            // The nearest fraction never falls as x rises, and it is within 1/2n of x.
            let ends = match nearest_to_ends(x, &most, call.context)? {
                Some(ends) => ends.map(|end| end.ball(call.p)),
                None => return Ok(x.clone().widened(Mag::pow2(-(most.bits() as i64))).into()),
            };
            call.by("continued fraction", ends[0].hull(&ends[1], call.p).into())
        },
    )
};

/// Its node holds x itself, from which the terms are read off.
pub static CONTFRAC: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    rule: |algebra, x| {
        (!whole_form(algebra, &x[1])?.is_negative()).then_some(()).ok_or(NEGATIVE)?;
        algebra.real(&x[0], NOT_REAL)
    },
    gives: Gives::Always(Shape::Real),
    cost: 0,
    ..Builtin::new(
        &["contfrac"],
        &["x", "n"],
        "the list of the first n terms of the continued fraction",
        |call| {
            Ok(arguments(call, NEGATIVE, |n| !n.is_negative())?
                .map_or(Complex::UNKNOWN, |(x, _)| x.clone().into()))
        },
    )
};

/// The real x and the whole n, once they are proved so. The `complaint` is for an n that is not allowed.
fn arguments<'a>(
    call: &'a Call,
    complaint: Stop,
    is_allowed: fn(&BigInt) -> bool,
) -> Outcome<Option<(&'a Real, BigInt)>> {
    let n = whole_ball(call.balls[1])?;
    if !call.balls[0].im.may_be_zero() {
        return Err(NOT_REAL);
    } else if n.as_ref().is_some_and(|n| !is_allowed(n)) {
        return Err(complaint);
    }
    Ok(call.balls[0].as_real().zip(n))
}

/// The nearest fractions to two numbers that have the ball between them, unless it is too wide to tell any apart.
fn nearest_to_ends(x: &Real, most: &BigInt, context: &Context) -> Outcome<Option<[Rational; 2]>> {
    if x.upper().top() < -(most.bits() as i64) - 1 {
        return Ok(Some([0.into(), 0.into()]));
    } else if x.radius().top() > -(most.bits() as i64)
        || x.upper().top() > x.mid().size().signed() + (1 << 20)
    {
        return Ok(None);
    }
    let [low, high] =
        x.ends(x.mid().size().max(Bits(2 * most.bits())) + 64).map(|end| Rational::from_float(end.mid()));
    let nearest = |end: &Rational| continued::nearest_fraction(end, most, context.interrupts);
    Ok(Some([nearest(&low)?, nearest(&high)?]))
}

fn exact_fraction(algebra: &mut Algebra, x: &Form, n: &Form) -> Proof<Form> {
    let most = Some(whole_form(algebra, n)?).filter(BigInt::is_positive).ok_or(NOT_POSITIVE)?;
    let x = algebra.real(x, NOT_REAL)?;
    if let Some(x) = x.as_number() {
        return Ok(continued::nearest_fraction(&x.re, &most, algebra.context.interrupts)?.into());
    }
    let ball = algebra.ball_to_places(&x, Bits(2 * most.bits() + 64))?.re;
    let [low, high] = nearest_to_ends(&ball, &most, algebra.context)?.ok_or(NoProof::Unproved)?;
    if low == high {
        return Ok(low.into());
    }
    // The two are neighbours, unless a third is nearest to the point between them.
    let middle = &(&low + &high) * &Rational::new(1, 2);
    let tie = continued::nearest_fraction(&middle, &most, algebra.context.interrupts)?;
    (tie == low || tie == high).then_some(()).ok_or(NoProof::Unproved)?;
    Ok(match algebra.compare(&x, &middle.into())? {
        std::cmp::Ordering::Less => low,
        std::cmp::Ordering::Equal => tie,
        std::cmp::Ordering::Greater => high,
    }
    .into())
}
