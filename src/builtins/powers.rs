//! Powers, roots and exponentials.

use std::cmp::Ordering;

use num_integer::Integer;

use super::cuts;
use super::expansions::{SplitSeries, fixed_fraction, norm};
use super::logarithms::log_series;
use super::row::{Builtin, Fold, Gives, Shape, log_size};
use super::singular::{
    BRANCH_POINT, JUMP, MAY_BE_SINGULAR, SINGULARITY, change, check_real, check_start, unit,
};
use super::steps;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::{Algebra, Form, Number, Proof, Rational, SizeLimit};
use crate::functions::{Extended, complex, exp, power};
use crate::runtime::{Context, Outcome, Stop};
use crate::series::{Calculus, Expansion, NoSeries, Series};
use crate::tape::Operation;

pub(super) static ROWS: &[&Builtin] = &[&SQRT, &CBRT, &ROOT, &HYPOT, &EXP, &EXP2, &EXP10, &EXPM1];

/// Up to this exponent a power takes repeated squaring, and above it exp and log (13.4).
const SQUARING: i64 = 64;

const TOO_HIGH: Stop = Stop::TooLong("this series starts at too high a power");

/// aᵇ.
pub static POWER: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| steps::power(tape, x[0], x[1]),
    extended: extended_power,
    series: |calculus, x| power_series(calculus, &x[0], &x[1]),
    continuous: true,
    slope: |at| match at.moving {
        0 => at.relative() * at.balls[1].upper(),
        _ => at.size() * log_size(at.balls[0]),
    },
    rule: |algebra, x| algebra.power(&x[0], &x[1]),
    fold: Fold::With(|x, limit| x[0].power(x[1].as_real()?, limit)),
    cost: 20,
    ..Builtin::new(&["^"], &["a", "b"], "principal value of a power", |call| {
        (call
            .fraction(1)
            .and_then(|exponent| power::fractional_power(call.balls[0], exponent, call.p, call.context)))
        .unwrap_or_else(|| power::power(call.balls[0], call.balls[1], call.p, call.context))
    })
};

/// √x.
pub static SQRT: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| Some(tape.apply(Operation::Sqrt, x)),
    series: |calculus, x| sqrt_series(calculus, &x[0]),
    continuous: true,
    slope: |at| Mag::ONE / at.value.lower(),
    rule: |algebra, x| algebra.sqrt(&x[0]),
    fold: Fold::With(|x, limit| x[0].power(&Rational::new(1, 2), limit)),
    cost: 3,
    ..Builtin::new(&["sqrt"], &["x"], "square root", |call| {
        call.of(|z, p, context| Ok(power::sqrt(z, p, context)))
    })
};

static CBRT: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| Some(tape.apply(Operation::Cbrt, x)),
    series: |calculus, x| root_series(calculus, &x[0], &calculus.fixed(3)),
    continuous: true,
    slope: |at| at.relative(),
    rule: |algebra, x| root(algebra, &x[0], &3.into()),
    fold: Fold::With(|x, limit| fold_root(x[0], &3.into(), limit)),
    gives: Gives::AtLeast(Shape::Real),
    cost: 5,
    ..Builtin::new(&["cbrt"], &["x"], "cube root, which is real for a real x", |call| {
        power::root(call.balls[0], &Complex::int(3), call.p, call.context)
    })
};

pub(super) static ROOT: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    extended: |x, p, context| {
        let degree = x[1].ball(p, context)?.as_real().and_then(Real::to_i64).filter(|&degree| degree > 0);
        degree.map(|degree| x[0].root(degree, p, context)).transpose()
    },
    series: |calculus, x| root_series(calculus, &x[0], &x[1]),
    continuous: true,
    slope: |at| {
        at.relative() / at.balls[1].lower() * if at.moving == 0 { Mag::ONE } else { log_size(at.balls[0]) }
    },
    rule: |algebra, x| root(algebra, &x[0], &x[1]),
    fold: Fold::With(|x, limit| fold_root(x[0], x[1], limit)),
    cost: 10,
    ..Builtin::new(&["root"], &["x", "n"], "n-th root, which is real for a real x and an odd n", |call| {
        power::root(call.balls[0], call.balls[1], call.p, call.context)
    })
};

static HYPOT: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| Some(steps::hypot(tape, x[0], x[1])),
    series: |calculus, x| norm(calculus, x).and_then(|norm| sqrt_series(calculus, &norm)),
    continuous: true,
    rule: |algebra, x| {
        let (a, b) = (algebra.norm(&x[0])?, algebra.norm(&x[1])?);
        algebra.add(&a, &b).and_then(|sum| algebra.sqrt(&sum))
    },
    gives: Gives::Always(Shape::Real),
    repeats: true,
    cost: 4,
    ..Builtin::new(&["hypot"], &["x", "y"], "the root of |x|^2 + |y|^2", |call| {
        let [x, y] = [0, 1].map(|place| call.balls[place].abs_by(call.p + 2, call.context.newton()));
        call.by("root of the norm", Complex::new(x, y).abs_by(call.p, call.context.newton()).into())
    })
};

/// eˣ.
pub static EXP: Builtin = Builtin {
    steps: |tape, x| Some(tape.apply(Operation::Exp, x)),
    series: |calculus, x| exp_series(calculus, &x[0]),
    slope: |at| at.size(),
    rule: |algebra, x| algebra.exp(&x[0]),
    leans_on: |x| exp::leans_on(x[0]),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["exp"], &["x"], "e to the power x", |call| {
        match call.fraction(0).and_then(|fraction| exp::exp_of_fraction(fraction, call.p, call.context)) {
            Some(value) => Ok(value?.into()),
            None => call.of(complex::exp),
        }
    })
};

macro_rules! exponential {
    ($name:literal, $base:literal) => {
        Builtin {
            steps: |tape, x| {
                let base = tape.integer($base);
                steps::power(tape, base, x[0])
            },
            slope: |at| at.size().scaled(2),
            rule: |algebra, x| algebra.power(&$base.into(), &x[0]),
            series: |calculus, x| power_series(calculus, &calculus.fixed($base), &x[0]),
            fold: Fold::With(|x, limit| Number::from($base).power(x[0].as_real()?, limit)),
            gives: Gives::AtLeast(Shape::Real),
            ..Builtin::new(&[$name], &["x"], concat!($base, " to the power x"), |call| {
                power::power(&Complex::int($base), call.balls[0], call.p, call.context)
            })
        }
    };
}

static EXP2: Builtin = exponential!("exp2", 2);
static EXP10: Builtin = exponential!("exp10", 10);

static EXPM1: Builtin = Builtin {
    steps: |tape, x| Some(tape.apply(Operation::Expm1, x)),
    series: |calculus, x| {
        let g = SplitSeries::of(calculus, &x[0], SINGULARITY)?;
        let (constant, power) = (EXPM1.at(calculus, &[&g.constant])?, exp_series(calculus, &x[0])?);
        Ok(g.image(&calculus.add(&constant, &power.poly().moved(1..g.count, 1))))
    },
    slope: |at| at.size() + Mag::ONE,
    rule: |algebra, x| algebra.exp(&x[0]).and_then(|power| algebra.sub(&power, &1.into())),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["expm1"], &["x"], "exp(x) - 1", |call| call.of(complex::expm1))
};

/// exp(y·log x), with the sign of a negative number's whole power kept exact.
fn extended_power(x: &[Extended], p: Bits, context: &Context) -> Outcome<Option<Extended>> {
    let (base, exponent) = (&x[0], x[1].ball(p, context)?);
    if base.factor().may_be_zero() {
        return Ok(None);
    }
    let whole = exponent.as_real().filter(|y| y.is_exact() && y.mid().is_integer());
    let mirrored = whole.filter(|_| base.sign() == Some(Ordering::Less));
    let size = if mirrored.is_some() { base.neg() } else { base.clone() };
    let log = size.log(p + 64, context)?.balanced(p, context)?;
    let power = log.mul(&x[1], p + 64)?.balanced(p, context)?.exp(p, context)?;
    let is_odd = mirrored.is_some_and(|y| !y.is_zero() && y.mid().bottom() == 0);
    Ok(Some(if is_odd { power.neg() } else { power }))
}

fn fold_root(x: &Number, n: &Number, limit: SizeLimit) -> Option<Number> {
    let exponent = n.recip(limit)?;
    if x.as_real()?.sign().is_lt() && n.as_integer().is_some_and(Integer::is_odd) {
        return Some(x.negated().power(exponent.as_real()?, limit)?.negated());
    }
    x.power(exponent.as_real()?, limit)
}

fn root(algebra: &mut Algebra, x: &Form, n: &Form) -> Proof<Form> {
    let (exponent, [re, im]) = (algebra.recip(n)?, algebra.parts(x)?);
    if algebra.is_zero(&im)?
        && algebra.sign(&re)?.is_lt()
        && algebra.as_integer(n)?.is_some_and(|n| n.is_odd())
    {
        return Ok(algebra.power(&re.negated(), &exponent)?.negated());
    }
    algebra.power(x, &exponent)
}

pub(super) fn exp_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    let g = SplitSeries::of(calculus, g, SINGULARITY)?;
    let (factor, poly) = (EXP.at(calculus, &[&g.constant])?, calculus.exp(&g.rest, g.count)?);
    g.series(calculus, &poly, factor)
}

pub(super) fn sqrt_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    power_series(calculus, g, &calculus.fixed(Rational::new(1, 2)))
}

/// The principal value of gᵃ.
fn power_series(calculus: &mut Calculus, g: &Series, a: &Series) -> Expansion<Series> {
    if !a.is_constant() {
        if g.start() != 0 {
            check_start(calculus, g).and_then(|()| check_start(calculus, &change(a)))?;
        }
        let log = log_series(calculus, g)?;
        return calculus.product(&log, a).and_then(|product| exp_series(calculus, &product));
    }
    let exponent = fixed_fraction(calculus, a);
    let start = match exponent {
        Some((n, 1)) if n.abs() <= SQUARING || g.start() != 0 || calculus.leading(g).may_be_zero() => {
            return calculus.integer_power(g, n);
        }
        _ if g.is_zero() => {
            return POWER.at(calculus, &[g.poly(), a.poly()]).map(|value| calculus.fixed(value));
        }
        _ if g.count() == 0 || g.start() != 0 && calculus.leading(g).may_be_zero() => {
            check_start(calculus, g)?;
            return Err(NoSeries::TooWide);
        }
        // For real x, (x²ᵐ)ᵃ is |x|²ᵐᵃ, which is a power of x if that exponent is even.
        Some((above, below)) if calculus.along_reals && g.start() % 2 == 0 && g.count() > 0 => {
            let start = g.start().checked_mul(above).ok_or(TOO_HIGH)?;
            Some(start / below).filter(|_| start % (2 * below) == 0).ok_or(BRANCH_POINT)?
        }
        Some(_) if g.start() != 0 => return Err(BRANCH_POINT.into()),
        None if g.start() != 0 => return Err(without_a_short_exponent(calculus, g, a)),
        _ => 0,
    };
    let (g, is_whole) = (g.reduced(), matches!(exponent, Some((_, 1))));
    let constant = if is_whole && g.count() > 0 { g.poly().truncated(1) } else { unit(calculus, &g)? };
    let rest = match exponent {
        Some((1, 2)) => calculus.monic(g.poly()).and_then(|monic| calculus.sqrt(&monic, g.count()))?,
        _ => {
            let log = calculus.log(g.poly(), g.count())?;
            calculus.scale(&log, a.poly().clone()).and_then(|product| calculus.exp(&product, g.count()))?
        }
    };
    let factor = POWER.at(calculus, &[&constant, a.poly()])?;
    Ok(Series::checked(start, &calculus.scale(&rest, factor)?, g.count())?
        .real_if(g.is_real() && a.is_real()))
}

/// Why there is no series of gᵃ, where g has a zero or a pole and a is no short fraction.
fn without_a_short_exponent(calculus: &Calculus, g: &Series, a: &Series) -> NoSeries {
    let exponent = a.poly().coefficient(0, calculus.p);
    let start = exponent.ball.mul_real(&g.start().into(), calculus.p);
    match exponent.exact() {
        _ if !start.may_be_whole() => BRANCH_POINT.into(),
        Some(exact) if exact.as_integer().is_some() => TOO_HIGH.into(),
        _ => NoSeries::TooWide,
    }
}

/// The n-th root, which is real for a real series and an odd n.
fn root_series(calculus: &mut Calculus, g: &Series, n: &Series) -> Expansion<Series> {
    let degree = fixed_fraction(calculus, n);
    let (leading, exponent) = (calculus.leading(g), calculus.quotient(&calculus.fixed(1), n)?);
    let exponent = if n.is_constant() { calculus.fixed(exponent.poly().clone()) } else { exponent };
    match degree {
        Some((n @ (-1 | 1), 1)) => calculus.integer_power(g, n),
        Some((n, 1)) if n.is_odd() && g.is_real() && g.count() > 0 => {
            check_start(calculus, g)?;
            let (negative, size) = (leading.re.is_negative(), g.reduced());
            let start = Some(g.start() / n).filter(|_| g.start() % n == 0).ok_or(BRANCH_POINT)?;
            let root = power_series(calculus, &if negative { size.negated() } else { size }, &exponent)?;
            Ok(Series::new(
                start,
                &if negative { root.poly().negated() } else { root.poly().clone() },
                root.count(),
            )
            .real_if(true))
        }
        // On the negative reals the rule changes with n and with the slightest imaginary part.
        _ if leading.im.may_be_zero()
            && !leading.re.is_positive()
            && degree.is_none_or(|(n, _)| n.is_odd())
            && g.start() == 0 =>
        {
            Err(match degree {
                _ if !leading.im.is_zero() || !leading.re.is_negative() => NoSeries::TooWide,
                Some((_, 1)) => check_real(calculus, g, JUMP).err().unwrap_or(NoSeries::TooWide),
                _ => MAY_BE_SINGULAR.into(),
            })
        }
        // A series that is real after all would have a real root.
        Some((n, 1)) if n.is_odd() && g.start() != 0 && g.start() % n == 0 => Err(MAY_BE_SINGULAR.into()),
        _ => power_series(calculus, g, &exponent),
    }
}
