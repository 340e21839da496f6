//! The special functions.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::constants::EULER;
use super::expansions::{self, BRANCH_POINT, SINGULARITY, SplitSeries, analytic, analytic_row, is_off_cut};
use super::falling::falling;
use super::hyperbolic::sinh;
use super::powers::exp_series;
use super::row::{Builtin, Gives, Point, Shape, log_size};
use super::{EXP, PI, SQRT};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::exact::{Algebra, Form, NoProof, Number, Proof, Rational};
use crate::functions::Extended;
use crate::functions::complex::POLE;
use crate::functions::special::{bernoulli, erf, gamma, lambert, zeta};
use crate::runtime::{Context, Outcome};
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

pub(super) static ROWS: &[&Builtin] = &[&GAMMA, &LGAMMA, &ERF, &ERFC, &ZETA, &LAMBERTW];

/// ζ has an exact value at the integers up to this far from zero.
const MAX_EXACT_ZETA: u64 = 10_000;
/// Γ has a series about its poles down to this one.
const LAST_POLE: i64 = -1000;

/// Γ(x).
pub(super) static GAMMA: Builtin = Builtin {
    extended: |x, p, context| extended_gamma(&x[0], p, context),
    slope: |at| at.size() * digamma_size(at.balls[0]),
    rule: |algebra, x| exact_gamma(algebra, &x[0]),
    series: |calculus, x| gamma_series(calculus, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    cost: Builtin::SPECIAL_COST,
    ..Builtin::new(&["gamma"], &["x"], "the gamma function, (x - 1)!", |call| call.of(gamma::gamma))
};

pub(super) static LGAMMA: Builtin = Builtin {
    slope: |at| digamma_size(at.balls[0]),
    rule: |algebra, x| exact_lgamma(algebra, &x[0]),
    series: |calculus, x| analytic_row(calculus, &LGAMMA, &x[0], is_off_cut),
    cost: Builtin::SPECIAL_COST,
    ..Builtin::new(&["lgamma"], &["x"], "the principal logarithm of gamma", |call| call.of(gamma::lgamma))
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
    ..Builtin::new(&["erf"], &["x"], "the error function", |call| call.of(erf::erf))
};

static ERFC: Builtin = Builtin {
    extended: |x, p, _| Ok(limit_of_erf(&x[0]).map(|erf| Real::one().sub(&erf, p).into())),
    slope: |at| erf_slope(at, at.size()),
    rule: |algebra, x| exact_erf(algebra, &x[0]).and_then(|erf| algebra.sub(&1.into(), &erf)),
    series: |calculus, x| erf_series(calculus, &ERFC, &x[0], -2),
    gives: Gives::AtLeast(Shape::Real),
    cost: 400,
    ..Builtin::new(&["erfc"], &["x"], "1 - erf(x)", |call| call.of(erf::erfc))
};

static ZETA: Builtin = Builtin {
    slope: |at| (at.size() + Mag::ONE) * (log_size(at.balls[0]) + Mag::ONE / at.distance(1, 0)),
    rule: |algebra, x| exact_zeta(algebra, &x[0]),
    series: |calculus, x| zeta_series(calculus, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    cost: 200_000,
    ..Builtin::new(&["zeta"], &["s"], "Riemann's zeta function", |call| call.of(zeta::zeta))
};

static LAMBERTW: Builtin = Builtin {
    slope: |at| at.relative().min(Mag::from(4)) / at.value.add_int(1, Bits::ROUGH).lower(),
    rule: |algebra, x| {
        // W(c·eᶜ) is c from −1 on.
        let c = x[0].coefficient().map(|c| c.re).filter(|c| *c >= (-1).into()).ok_or(NoProof::Unproved)?;
        let product = algebra.exp(&c.clone().into()).and_then(|power| algebra.scale(&power, c.clone()))?;
        let gap = algebra.sub(&product, &x[0])?;
        algebra.proves_zero(&gap)?.then(|| c.into()).ok_or(NoProof::Unproved)
    },
    series: |calculus, x| lambert_series(calculus, &x[0]),
    continuous: true,
    cost: 200,
    ..Builtin::new(&["lambertw"], &["x"], "the principal w with w*exp(w) = x", |call| {
        call.of(lambert::lambertw)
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
    let value = Extended::from(gamma::lgamma(&z, p + 80, context)?).exp(p, context)?;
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

/// At an integer a factorial, and halfway between two a multiple of √π.
pub(super) fn exact_gamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let twice = algebra.scale(x, 2)?;
    let Some((n, odd)) = algebra.as_integer(&twice)?.map(|twice| twice.div_mod_floor(&2.into())) else {
        return gamma_of_rational(algebra, &x.as_number().ok_or(NoProof::Unproved)?);
    };
    if odd == BigInt::ZERO {
        let before = Some(&n - 1u8).filter(|before| !before.is_negative()).ok_or(POLE)?;
        return Ok(falling(algebra, &before.clone().into(), &before)?.into());
    }
    let top = Rational::new(2 * n.clone().max(BigInt::ZERO) - 1, 2);
    let (product, root) =
        (falling(algebra, &top.into(), &n.abs())?, algebra.pi().and_then(|pi| algebra.sqrt(&pi))?);
    if n.is_negative() { algebra.div(&root, &product.into()) } else { algebra.scale(&root, product) }
}

/// Γ of a complex rational that is no multiple of ½, in terms of Γ(z) with Re z from 0 to ½, by Γ(z + 1) = zΓ(z) and
/// Γ(z)Γ(1 − z) = π/sin πz. So values that these relate cancel.
fn gamma_of_rational(algebra: &mut Algebra, x: &Number) -> Proof<Form> {
    let is_moderate = [&x.re, &x.im].iter().all(|part| part.floor().bits() <= 10);
    let n = is_moderate.then(|| x.re.floor()).ok_or(NoProof::Unproved)?;
    let z = Number { re: &x.re - &n.clone().into(), im: x.im.clone() };
    let (half, is_below) = (Rational::new(1, 2), z.im.sign().is_lt());
    if z.re > half || (is_below && (z.re == half || z.re.sign().is_eq())) {
        let pi = algebra.pi()?;
        let turned = algebra.scale(&pi, x.clone()).and_then(|angle| algebra.scale(&angle, Number::i()))?;
        let sine = sinh(algebra, &turned).and_then(|sinh| algebra.scale(&sinh, Number::i().negated()))?;
        let mirrored = gamma_of_rational(algebra, &Number { re: &Rational::from(1) - &x.re, im: -&x.im })?;
        return algebra.mul(&sine, &mirrored).and_then(|below| algebra.div(&pi, &below));
    }
    // The factors between z and x, from the largest down.
    let top = Number { re: &(&z.re + &n.clone().max(BigInt::ZERO).into()) - &1.into(), im: z.im.clone() };
    let (factors, z) = (Form::from(falling(algebra, &top, &n.abs())?), Form::from(z));
    let ball = algebra.apply(gamma::gamma, &z)?;
    let base = algebra.opaque(GAMMA.name(), vec![z], &ball);
    if n.is_negative() { algebra.div(&base, &factors) } else { algebra.mul(&base, &factors) }
}

/// On the reals it is log |Γ|, and left of zero also iπ⌊x⌋.
fn exact_lgamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?;
    algebra.is_zero(&im)?.then_some(()).ok_or(NoProof::Unproved)?;
    let size = match exact_gamma(algebra, &re) {
        Err(NoProof::Unproved) if algebra.sign(&re)?.is_lt() => {
            let ball = algebra.apply(gamma::lgamma, &re)?;
            algebra.opaque(LGAMMA.name(), vec![re.clone()], &ball.re.into())
        }
        value => algebra.abs(&value?).and_then(|size| algebra.log(&size))?,
    };
    let (turns, pi) = (algebra.floor(&re)?.min(BigInt::ZERO), algebra.pi()?);
    algebra.scale(&pi, Number { re: 0.into(), im: turns.into() }).and_then(|angle| algebra.add(&size, &angle))
}

/// On the reals it is ±(1 − erfc |x|), which shows that it stays between −1 and 1.
fn exact_erf(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?;
    if !algebra.is_zero(&im)? {
        let ball = algebra.apply(erf::erf, x)?;
        return Ok(algebra.opaque(ERF.name(), vec![x.clone()], &ball));
    }
    let (sign, size) = (algebra.sign(&re)?, algebra.abs(&re)?);
    let ball = algebra.apply(erf::erfc, &size)?;
    let rest = algebra.tail(ERFC.name(), size, ball.re).and_then(|tail| algebra.sub(&1.into(), &tail))?;
    algebra.scale(&rest, sign as i64)
}

/// ζ(1 − n) = −Bₙ/n and ζ(n) = |Bₙ|(2π)ⁿ/2n!, for an even n. A ball gives the numerator of Bₙ, which is whole.
fn exact_zeta(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let s = algebra.as_integer(x)?.ok_or(NoProof::Unproved)?;
    let n = match (s.to_i64(), s.is_even()) {
        (Some(0), _) => return Ok(Rational::new(-1, 2).into()),
        (Some(1), _) => return Err(POLE.into()),
        (_, true) if s.is_negative() => return Ok(0.into()),
        (Some(s @ 2..), true) => s as u64,
        (Some(s @ ..0), false) => s.unsigned_abs() + 1,
        _ => return Err(NoProof::Unproved),
    };
    algebra.spend(if n <= MAX_EXACT_ZETA { n } else { u64::MAX })?;
    let (below, p) =
        (bernoulli::denominator(n).mul(&(n as i64).into(), Bits::EXACT), Bits(n * Bits(n).log2() + 64));
    let above = zeta::zeta(&Complex::int(1 - n as i64), p, algebra.context)?.re.mul(&below, p);
    let above = (above.radius().top() < 0).then(|| above.mid().nearest_integer()).ok_or(NoProof::Unproved)?;
    let mirrored = Rational::new(above.to_bigint(), below.mid().to_bigint());
    if s.is_negative() {
        return Ok(mirrored.into());
    }
    let power = algebra.pi().and_then(|pi| algebra.scale(&pi, 2)).and_then(|turn| algebra.pow(&turn, &s))?;
    let factorial = falling(algebra, &(n - 1).into(), &(n - 1).into())?;
    algebra.scale(&power, &(&mirrored.abs() * &factorial.re.recip()) * &Rational::new(1, 2))
}

/// About a pole at −m, Γ(g) is Γ(g + m + 1)/g(g + 1)…(g + m).
pub(super) fn gamma_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let point = SplitSeries::of(calculus, g, SINGULARITY)?.constant.coefficient(0, calculus.p).exact();
    let (mut g, mut below) = (g.clone(), calculus.fixed(1));
    if let Some((pole @ LAST_POLE..=0, 1)) = point.as_ref().and_then(Number::to_words) {
        for _ in pole..=0 {
            (below, g) = (calculus.product(&below, &g)?, calculus.plus(&g, 1));
        }
    }
    analytic_row(calculus, &GAMMA, &g, |_| true).and_then(|above| calculus.quotient(&above, &below))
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
    let regular = analytic(calculus, &split, &constant, |s, p| zeta::regular_part(s, p, context), |_| true)?;
    calculus.integer_power(&gap, -1).map(|pole| calculus.sum(&pole, &regular))
}

/// W(g₀ + h) is w₀ + u, where h = e^(w₀)((w₀ + u)eᵘ − w₀) is reverted for u.
fn lambert_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let g = SplitSeries::of(calculus, g, BRANCH_POINT)?;
    // The cut starts at −1/e < −11/32.
    g.check_cut(|z| z.re.is_positive() || z.re.upper() < Mag::from(11).scaled(-5))?;
    let (w, x, count) = (LAMBERTW.at(calculus, &[&g.constant])?, Poly::from(1).shifted(1), g.count.max(2));
    let (line, power) = (calculus.add(&w, &x), calculus.exp(&x, count)?);
    let (product, factor) = (calculus.mul(&line, &power, count)?, EXP.at(calculus, &[&w])?);
    let forward = calculus.scale(&product.moved(1..count, 1), factor)?;
    let inverse = if forward.is_zero_at(1) {
        Err(NoSeries::from(BRANCH_POINT))
    } else {
        calculus.revert(&forward, count)
    }?;
    let rest = calculus.compose(&inverse, &g.rest, g.count)?;
    Ok(g.image(&calculus.add(&w, &rest)))
}
