//! The kin of Γ.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::shared::{atom_of, is_pole_of_gamma, row, small_integer, terms, value_of};
use super::taylor::{self, by_shifts, by_values, integer, moving};
use super::values::{exact_gamma, exact_zeta};
use super::zeta::HURWITZ;
use super::{GAMMA, LAST_POLE, digamma_size};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::builtins::constants::EULER;
use crate::builtins::expansions::fixed_integer;
use crate::builtins::integers::{whole_ball, whole_form};
use crate::builtins::row::{Builtin, Call, Fold, Gives, Shape};
use crate::builtins::singular::{NOT_ANALYTIC, SINGULARITY};
use crate::exact::{Algebra, Form, NoProof, Proof, Rational, integer as integers};
use crate::functions::complex::POLE;
use crate::functions::special::{digamma, fibonacci, gamma_of_operand, hurwitz, rising, zeta_of_integer};
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, Expansion, Series};

pub(in crate::builtins) static ROWS: &[&Builtin] =
    &[&DIGAMMA, &POLYGAMMA, &HARMONIC, &BETA, &RISING, &BERNOULLI, &FIBONACCI];

const NEGATIVE: Stop = Stop::NoValue("n must not be negative");
/// An exact value takes at most this many steps of a recurrence.
const MAX_STEPS: u64 = 10_000;

static DIGAMMA: Builtin = Builtin {
    slope: |at| pole_slope(at.balls[0]),
    rule: |algebra, x| exact_digamma(algebra, &x[0]),
    series: |calculus, x| polygamma_series(calculus, 0, &x[0]),
    gives: Gives::AtLeast(Shape::Real),
    ..row(&["digamma"], &["x"], "the derivative of lgamma(x)", |call| call.of_operand(digamma::digamma))
};

static POLYGAMMA: Builtin = Builtin {
    slope: |at| (at.size() + Mag::ONE) * (at.balls[0].upper() + Mag::ONE) * digamma_size(at.balls[1]),
    rule: |algebra, x| match natural(algebra, &x[0])?.to_i64().ok_or(NoProof::Unproved)? {
        0 => value_of(algebra, &DIGAMMA, &x[1..]),
        n => {
            let s = Form::from(BigInt::from(n) + 1u8);
            let (factorial, zeta) =
                (exact_gamma(algebra, &s)?, value_of(algebra, &HURWITZ, &[s, x[1].clone()])?);
            algebra.mul(&factorial, &if n % 2 == 1 { zeta } else { zeta.negated() })
        }
    },
    series: |calculus, x| match fixed_integer(calculus, &x[0]) {
        Some(n) => polygamma_series(calculus, n, &x[1]),
        None => Err(NOT_ANALYTIC.into()),
    },
    gives: Gives::AtLeast(Shape::Real),
    ..row(&["polygamma"], &["n", "x"], "the n-th derivative of digamma(x)", |call| {
        of_natural(call, || call.special(|[n, x], p, context| hurwitz::polygamma(n, x, p, context)))
    })
};

static HARMONIC: Builtin = Builtin {
    slope: |at| pole_slope(&at.balls[0].add_int(1, Bits(64))),
    rule: |algebra, x| {
        let digamma = algebra.add(&x[0], &1.into()).and_then(|next| value_of(algebra, &DIGAMMA, &[next]))?;
        value_of(algebra, &EULER, &[]).and_then(|euler| algebra.add(&digamma, &euler))
    },
    series: |calculus, x| {
        let (next, euler) = (calculus.plus(&x[0], 1), EULER.at(calculus, &[])?);
        polygamma_series(calculus, 0, &next).map(|digamma| calculus.plus(&digamma, euler))
    },
    gives: Gives::AtLeast(Shape::Real),
    ..row(&["harmonic"], &["x"], "1 + 1/2 + … + 1/x, or digamma(x + 1) + euler", |call| {
        call.of_operand(digamma::harmonic)
    })
};

pub(super) static BETA: Builtin = Builtin {
    slope: |at| at.size() * digamma_size(at.balls[at.moving]).scaled(1),
    rule: |algebra, x| {
        for (a, b) in [(&x[0], &x[1]), (&x[1], &x[0])] {
            if small_integer(b, MAX_STEPS).is_some_and(|n| n > 0) {
                let (above, below) = (exact_gamma(algebra, b)?, exact_rising(algebra, a, b)?);
                return if algebra.is_zero(&below)? { Err(POLE.into()) } else { algebra.div(&above, &below) };
            }
        }
        let sum = algebra.add(&x[0], &x[1])?;
        gamma_quotient(algebra, x, &[sum])
    },
    series: |calculus, x| {
        let sum = calculus.sum(&x[0], &x[1]);
        let [a, b, below] =
            [&x[0], &x[1], &sum].map(|g| taylor::of(calculus, &GAMMA, std::slice::from_ref(g)));
        match (a, b, below) {
            (Ok(a), Ok(b), Ok(below)) => {
                calculus.product(&a, &b).and_then(|above| calculus.quotient(&above, &below))
            }
            _ => by_values(calculus, &BETA, x),
        }
    },
    gives: Gives::AtLeast(Shape::Real),
    ..row(&["beta"], &["a", "b"], "gamma(a)*gamma(b)/gamma(a + b)", |call| {
        call.special(|[a, b], p, context| gamma_of_operand::beta(a, b, p, context))
    })
};

pub(super) static RISING: Builtin = Builtin {
    slope: |at| at.size() * digamma_size(at.balls[0]).scaled(1),
    rule: |algebra, x| exact_rising(algebra, &x[0], &x[1]),
    series: |calculus, x| match fixed_integer(calculus, &x[1]).filter(|n| n.abs() <= 1000) {
        Some(n) => {
            let product = (n.min(0)..n.max(0)).try_fold(calculus.fixed(1), |product, k| {
                let factor = calculus.plus(&x[0], k);
                calculus.product(&product, &factor)
            })?;
            if n < 0 { calculus.integer_power(&product, -1) } else { Ok(product) }
        }
        None => by_values(calculus, &RISING, x),
    },
    gives: Gives::AtLeast(Shape::Real),
    ..row(&["rising"], &["x", "n"], "x*(x + 1)*…*(x + n - 1), or gamma(x + n)/gamma(x)", |call| {
        call.special(|[x, n], p, context| rising::rising_factorial(x, n, p, context))
    })
};

static BERNOULLI: Builtin = Builtin {
    rule: |algebra, x| natural(algebra, &x[0]).and_then(|n| exact_bernoulli(algebra, n)),
    gives: Gives::Always(Shape::Real),
    ..row(&["bernoulli"], &["n"], "the Bernoulli number, with bernoulli(1) = -1/2", |call| {
        of_natural(call, || call.of_operand(zeta_of_integer::bernoulli_number))
    })
};

static FIBONACCI: Builtin = Builtin {
    rule: |algebra, x| {
        let n = small_integer(&x[0], 1 << 40).ok_or(NoProof::Unproved)?;
        algebra.size_limit.holds(n.unsigned_abs() * 7 / 10).ok_or(NoProof::Unproved)?;
        let size = exact_fibonacci(n.unsigned_abs());
        Ok(if n < 0 && n % 2 == 0 { -size } else { size }.into())
    },
    series: |calculus, x| by_values(calculus, &FIBONACCI, x),
    fold: Fold::ByRule,
    gives: Gives::AtLeast(Shape::Integer),
    cost: 200,
    ..row(&["fibonacci"], &["n"], "0, 1, 1, 2, 3, 5, …, or (phi^n - cos(pi*n)/phi^n)/sqrt(5)", |call| {
        call.of_operand(fibonacci::fibonacci)
    })
};

/// About |ψ′(z)|.
fn pole_slope(z: &Complex) -> Mag {
    if z.re.is_positive() && z.lower().top() > 0 {
        Mag::from(2) / z.lower()
    } else {
        digamma_size(z).square()
    }
}

/// `f`, if the first argument is a whole number that is not negative.
fn of_natural(call: &Call, f: impl FnOnce() -> Outcome<Complex>) -> Outcome<Complex> {
    match whole_ball(call.balls[0])? {
        _ if call.balls[0].re.is_negative() => Err(NEGATIVE),
        Some(_) => f(),
        None => Ok(Complex::UNKNOWN),
    }
}

fn natural(algebra: &mut Algebra, n: &Form) -> Proof<BigInt> {
    Ok(Some(whole_form(algebra, n)?).filter(|n| !n.is_negative()).ok_or(NEGATIVE)?)
}

/// Bₙ = −n·ζ(1 − n), but for the first two.
pub(super) fn exact_bernoulli(algebra: &mut Algebra, n: BigInt) -> Proof<Form> {
    match n.to_u8() {
        Some(0) => Ok(1.into()),
        Some(1) => Ok(Rational::new(-1, 2).into()),
        _ => exact_zeta(algebra, &(1u8 - &n).into()).and_then(|zeta| algebra.scale(&zeta, -n)),
    }
}

/// By F(2k) = F(k)(2F(k + 1) − F(k)) and F(2k + 1) = F(k)² + F(k + 1)².
fn exact_fibonacci(n: u64) -> BigInt {
    let (mut own, mut next) = (BigInt::ZERO, BigInt::from(1));
    for place in (0..u64::BITS - n.leading_zeros()).rev() {
        let even = integers::product(&own, &(&next * 2u8 - &own));
        let odd = integers::product(&own, &own) + integers::product(&next, &next);
        (own, next) = if n >> place & 1 == 1 { (odd.clone(), even + odd) } else { (even, odd) };
    }
    own
}

/// The product of Γ at the points `above` over that at the points `below`.
pub(super) fn gamma_quotient(algebra: &mut Algebra, above: &[Form], below: &[Form]) -> Proof<Form> {
    let mut value = Form::from(1);
    for x in above {
        // A pole below may cancel it, which is for the balls to say.
        (!is_pole_of_gamma(algebra, x)?).then_some(()).ok_or(NoProof::Unproved)?;
        value = exact_gamma(algebra, x).and_then(|gamma| algebra.mul(&value, &gamma))?;
    }
    for x in below {
        if is_pole_of_gamma(algebra, x)? {
            return Ok(0.into());
        }
        value = exact_gamma(algebra, x).and_then(|gamma| algebra.div(&value, &gamma))?;
    }
    Ok(value)
}

fn exact_rising(algebra: &mut Algebra, x: &Form, n: &Form) -> Proof<Form> {
    let Some(n) = small_integer(n, MAX_STEPS) else {
        let end = algebra.add(x, n)?;
        return gamma_quotient(algebra, &[end], std::slice::from_ref(x));
    };
    let product = (n.min(0)..n.max(0)).try_fold(Form::from(1), |product, k| {
        algebra.add(x, &k.into()).and_then(|factor| algebra.mul(&product, &factor))
    })?;
    match n {
        0.. => Ok(product),
        _ if algebra.is_zero(&product)? => Err(POLE.into()),
        _ => algebra.recip(&product),
    }
}

/// A number as a start whose real part lies above 0 and up to 1, and the whole steps from there.
pub(super) fn start_and_steps(algebra: &mut Algebra, x: &Form) -> Proof<(Form, i64)> {
    let number = x.as_number().ok_or(NoProof::Unproved)?;
    let steps = (-(-&number.re).floor() - 1u8).to_i64().filter(|n| n.unsigned_abs() <= MAX_STEPS);
    let steps = steps.ok_or(NoProof::Unproved)?;
    Ok((algebra.sub(x, &steps.into())?, steps))
}

/// By ψ(x + 1) = ψ(x) + 1/x, from a start that Gauss's theorem gives or that is an atom.
fn exact_digamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    if is_pole_of_gamma(algebra, x)? {
        return Err(POLE.into());
    }
    let (start, steps) = start_and_steps(algebra, x)?;
    let value = match start.as_number().and_then(|start| start.to_words()) {
        Some((above, below @ (1 | 2 | 3 | 4 | 6))) => at_fraction(algebra, above, below)?,
        _ => atom_of(algebra, &DIGAMMA, std::slice::from_ref(&start))?,
    };
    if steps == 0 {
        return Ok(value);
    }
    let first = if steps < 0 { x.clone() } else { start };
    let (second, above) = (algebra.add(&first, &1.into())?, std::slice::from_ref(&first));
    let sum =
        terms(algebra, above, &[second], &1.into(), steps.abs()).and_then(|sum| algebra.div(&sum, &first))?;
    algebra.add(&value, &if steps < 0 { sum.negated() } else { sum })
}

/// ψ(above/below) = −γ − (π/2)·cot(π·above/below) − ½ log N, where N depends on the denominator alone.
fn at_fraction(algebra: &mut Algebra, above: i64, below: i64) -> Proof<Form> {
    let (squared_cotangent, inside) = match below {
        1 => (0.into(), 1),
        2 => (0.into(), 16),
        3 => (Rational::new(1, 3), 27),
        4 => (1.into(), 64),
        _ => (3.into(), 432),
    };
    let (cotangent, pi) = (algebra.sqrt(&squared_cotangent.into())?, algebra.pi()?);
    let turn = algebra.mul(&cotangent, &if above == 1 { pi } else { pi.negated() })?;
    let twice = algebra.log(&inside.into()).and_then(|log| algebra.add(&log, &turn))?;
    let (half, euler) = (algebra.scale(&twice, Rational::new(-1, 2))?, value_of(algebra, &EULER, &[])?);
    algebra.sub(&half, &euler)
}

/// About a pole it steps to the right, by ψ⁽ⁿ⁾(g) = ψ⁽ⁿ⁾(g + 1) + n!/(−g)ⁿ⁺¹.
fn polygamma_series(calculus: &mut Calculus, n: i64, g: &Series) -> Expansion<Series> {
    let start = calculus.regular(g, SINGULARITY)?.0;
    let (mut g, mut poles) = (g.clone(), calculus.fixed(0));
    if let Some(pole @ LAST_POLE..=0) = integer(calculus, &start) {
        for _ in pole..=0 {
            let term = calculus.integer_power(&g.negated(), n.saturating_add(1).saturating_neg())?;
            (poles, g) = (calculus.sum(&poles, &term), calculus.plus(&g, 1));
        }
        let factorial = GAMMA.at(calculus, &[&n.saturating_add(1).into()])?;
        poles = calculus.times(&poles, factorial)?;
    }
    let x = [calculus.fixed(n), g];
    let regular = moving(calculus, &POLYGAMMA, &x, 1, |calculus, n| {
        by_shifts(calculus, &POLYGAMMA, (n, &x[1]), 1, [&[], &[]])
    })?;
    Ok(calculus.sum(&regular, &poles))
}
