//! Sizes, signs, and whole and complex parts.

use super::comparisons::{UNORDERED, order};
use super::cuts;
use super::expansions::{self, level, norm};
use super::logarithms::angle_series;
use super::powers::sqrt_series;
use super::recipes::ROUND_TO_PLACES;
use super::row::{Angle, Builtin, Call, Fold, Gives, Point, Shape};
use super::singular::{JUMP, KINK, check_start, side};
use super::steps;
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::exact::{Algebra, Form, Number, Proof, Rational};
use crate::functions::atan;
use crate::functions::rounding::{self, Step};
use crate::runtime::Outcome;
use crate::series::{Calculus, Expansion, Series};
use crate::tape::Operation;

pub(super) static ROWS: &[&Builtin] =
    &[&ABS, &SIGN, &FLOOR, &CEIL, &TRUNC, &ROUND, &ROUND_TO_PLACES, &FRAC, &MIN, &MAX, &RE, &IM, &ARG, &CONJ];

/// A cheap function of one argument, with a real value.
const fn part(
    names: &'static [&'static str],
    help: &'static str,
    ball: fn(&Call) -> Outcome<Complex>,
) -> Builtin {
    Builtin {
        is_analytic_on: cuts::nowhere,
        fold: Fold::ByRule,
        gives: Gives::Always(Shape::Real),
        cost: 0,
        ..Builtin::new(names, &["x"], help, ball)
    }
}

static ABS: Builtin = Builtin {
    steps: |tape, x| Some(tape.apply(Operation::Abs, x)),
    series: |calculus, x| abs_series(calculus, &x[0]),
    continuous: true,
    rule: |algebra, x| algebra.abs(&x[0]),
    ..part(&["abs"], "absolute value", |call| {
        call.by("absolute value", call.balls[0].abs_by(call.p, call.context.newton()).into())
    })
};

static SIGN: Builtin = Builtin {
    steps: |tape, x| Some(steps::sign(tape, x[0])),
    series: |calculus, x| {
        if x[0].is_zero() {
            return Ok(calculus.fixed(0));
        } else if x[0].start() > 0 || x[0].start() % 2 != 0 {
            check_start(calculus, &x[0])?;
            return Err(JUMP.into());
        }
        abs_series(calculus, &x[0]).and_then(|size| calculus.quotient(&x[0], &size))
    },
    slope: |at| if at.balls[0].im.is_zero() { Mag::ZERO } else { at.relative() },
    rule: |algebra, x| match algebra.is_zero(&x[0])? {
        true => Ok(0.into()),
        false => algebra.abs(&x[0]).and_then(|size| algebra.div(&x[0], &size)),
    },
    gives: Gives::Rounded,
    ..part(&["sign", "sgn"], "x/abs(x), and 0 for 0", |call| {
        let z = call.balls[0];
        let value = match z.as_real() {
            Some(x) => {
                rounding::sign(x).map_or(Real::around_zero(Mag::ONE), |sign| (sign as i64).into()).into()
            }
            None if z.may_be_zero() => Complex::int(0).widened(Mag::ONE),
            None => {
                z.div_by(&z.abs_by(call.p + 2, call.context.newton()).into(), call.p, call.context.newton())
            }
        };
        call.by("sign", value)
    })
};

macro_rules! step {
    ($row:ident, $name:literal, $step:expr, $steps:expr, $help:literal) => {
        Builtin {
            steps: |tape, x| Some($steps(tape, x[0])),
            rule: |algebra, x| exact_step(algebra, &x[0], $step),
            series: |calculus, x| level(calculus, &$row, &x[0]),
            gives: Gives::Rounded,
            ..part(&[$name], $help, |call| step(call, $step))
        }
    };
}

/// ⌊x⌋.
pub static FLOOR: Builtin = step!(FLOOR, "floor", Step::Floor, steps::floor, "the integer at or below x");
static CEIL: Builtin = step!(CEIL, "ceil", Step::Ceil, steps::ceil, "the integer at or above x");
static TRUNC: Builtin = step!(TRUNC, "trunc", Step::Trunc, steps::trunc, "x without its fractional part");
pub(super) static ROUND: Builtin =
    step!(ROUND, "round", Step::Round, steps::round, "the nearest integer, with ties away from zero");

static FRAC: Builtin = Builtin {
    steps: |tape, x| Some(steps::frac(tape, x[0])),
    series: |calculus, x| level(calculus, &FLOOR, &x[0]).map(|whole| calculus.difference(&x[0], &whole)),
    rule: |algebra, x| exact_step(algebra, &x[0], Step::Floor).and_then(|whole| algebra.sub(&x[0], &whole)),
    gives: Gives::AtLeast(Shape::Real),
    ..part(&["frac"], "x - floor(x)", |call| Ok(call.balls[0].sub(&step(call, Step::Floor)?, call.p)))
};

static MIN: Builtin = Builtin {
    steps: |tape, x| Some(steps::min(tape, x[0], x[1])),
    series: |calculus, x| {
        let gap = calculus.difference(&x[0], &x[1]);
        Ok(x[usize::from(side(calculus, &gap, KINK)?.is_gt())].clone())
    },
    continuous: true,
    parameters: &["a", "b"],
    rule: |algebra, x| Ok(x[usize::from(order(algebra, x)?.is_gt())].clone()),
    gives: Gives::AtLeast(Shape::Integer),
    repeats: true,
    slope: |at| slope_unless(at, Real::is_positive),
    ..part(&["min"], "the least", |call| {
        call.context.note("compare");
        call.of_reals(UNORDERED, |a, b| Ok(-rounding::max(&-a.clone(), &-b.clone(), call.p)))
    })
};

/// That of the least or the greatest of two. It is zero for an argument that `is_beaten`, by its lead over the other.
fn slope_unless(at: &Point, is_beaten: fn(&Real) -> bool) -> Mag {
    let lead = at.balls[at.moving].re.sub(&at.balls[1 - at.moving].re, Bits::ROUGH);
    if is_beaten(&lead) { Mag::ZERO } else { Mag::ONE }
}

static MAX: Builtin = Builtin {
    steps: |tape, x| Some(steps::max(tape, x[0], x[1])),
    series: |calculus, x| {
        let gap = calculus.difference(&x[0], &x[1]);
        Ok(x[usize::from(side(calculus, &gap, KINK)?.is_lt())].clone())
    },
    continuous: true,
    parameters: &["a", "b"],
    rule: |algebra, x| Ok(x[usize::from(order(algebra, x)?.is_lt())].clone()),
    gives: Gives::AtLeast(Shape::Integer),
    repeats: true,
    slope: |at| slope_unless(at, Real::is_negative),
    ..part(&["max"], "the greatest", |call| {
        call.context.note("compare");
        call.of_reals(UNORDERED, |a, b| Ok(rounding::max(a, b, call.p)))
    })
};

/// `re`.
pub static RE: Builtin = Builtin {
    steps: |_, x| Some(x[0]),
    extended: |x, _, _| Ok(Some(x[0].with_factor(x[0].factor().re.clone().into()))),
    series: |calculus, x| expansions::part(calculus, &x[0], Part::Real),
    rule: |algebra, x| algebra.parts(&x[0]).map(|[re, _]| re),
    ..part(&["re"], "real part", |call| call.by("part", call.balls[0].re.clone().into()))
};

/// `im`.
pub static IM: Builtin = Builtin {
    extended: |x, _, _| Ok(Some(x[0].with_factor(x[0].factor().im.clone().into()))),
    series: |calculus, x| expansions::part(calculus, &x[0], Part::Imaginary),
    rule: |algebra, x| algebra.parts(&x[0]).map(|[_, im]| im),
    ..part(&["im"], "imaginary part", |call| call.by("part", call.balls[0].im.clone().into()))
};

static ARG: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    extended: |x, p, context| Ok(Some(atan::arg(x[0].factor(), p, context)?.into())),
    series: |calculus, x| angle_series(calculus, &x[0]),
    slope: |at| Mag::ONE / at.distance(0, 0),
    rule: |algebra, x| algebra.angle(&x[0]),
    gives: Gives::Always(Shape::Real),
    angle: Angle::Gives,
    ..Builtin::new(&["arg"], &["x"], "angle of a complex number, above -pi and at most pi", |call| {
        Ok(atan::arg(call.balls[0], call.p, call.context)?.into())
    })
};

static CONJ: Builtin = Builtin {
    steps: |_, x| Some(x[0]),
    extended: |x, _, _| Ok(Some(x[0].with_factor(x[0].factor().clone().conj()))),
    series: |calculus, x| {
        let twice = expansions::part(calculus, &x[0], Part::Real).and_then(|re| calculus.times(&re, 2))?;
        Ok(calculus.difference(&twice, &x[0]))
    },
    rule: |algebra, x| algebra.conj(&x[0]),
    gives: Gives::AtLeast(Shape::Integer),
    ..part(&["conj"], "complex conjugate", |call| call.by("negate", call.balls[0].clone().conj()))
};

/// Each part of a complex number is rounded on its own.
fn step(call: &Call, step: Step) -> Outcome<Complex> {
    call.by("round", Complex::new(step.of(&call.balls[0].re, call.p), step.of(&call.balls[0].im, call.p)))
}

fn exact_step(algebra: &mut Algebra, x: &Form, step: Step) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?.map(|part| -> Proof<Rational> {
        // Each is the floor of the part or of its negative.
        let mirrored = match step {
            Step::Floor => false,
            Step::Ceil => true,
            Step::Trunc | Step::Round => algebra.sign(&part)?.is_lt(),
        };
        let half = Rational::new(u8::from(step == Step::Round), 2);
        let shifted = algebra.add(&if mirrored { part.negated() } else { part }, &half.into())?;
        let whole = algebra.floor(&shifted)?;
        Ok(if mirrored { -whole } else { whole }.into())
    });
    Ok(Number { re: re?, im: im? }.into())
}

/// |g|.
fn abs_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    if g.is_real() {
        return Ok(if side(calculus, g, KINK)?.is_lt() { g.negated() } else { g.clone() });
    }
    norm(calculus, std::slice::from_ref(g)).and_then(|norm| sqrt_series(calculus, &norm))
}
