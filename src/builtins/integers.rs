//! Remainders, divisors and factorials.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::cuts;
use super::expansions::{fixed_integer, level};
use super::falling::falling;
use super::parts::FLOOR;
use super::row::{Builtin, Call, Fold, Gives, Shape};
use super::singular::check_real;
use super::special::values::exact_gamma;
use super::special::{digamma_size, extended_gamma, gamma_series};
use super::steps;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::exact::{Algebra, Form, NoProof, Number, Proof, Rational, SizeLimit, integer};
use crate::functions::complex::{self, POLE};
use crate::functions::special::gamma;
use crate::functions::{factorial as products, rounding};
use crate::runtime::{Context, Interrupts, Outcome, Stop};
use crate::series::{Calculus, Expansion, Series};

pub(super) static ROWS: &[&Builtin] = &[&MOD, &GCD, &LCM, &FACTORIAL, &BINOMIAL];

const NOT_REAL: Stop = Stop::NoValue("a remainder needs real arguments");
const NOT_WHOLE: Stop = Stop::NoValue("this needs whole numbers");
/// A binary number whose last bit is this far above its divisor is not written out for the remainder.
const FAR_APART: i64 = 1 << 12;

/// x mod y.
pub static MOD: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| Some(steps::modulo(tape, x[0], x[1])),
    series: |calculus, x| {
        x.iter().try_for_each(|part| check_real(calculus, part, NOT_REAL))?;
        let times =
            calculus.quotient(&x[0], &x[1]).and_then(|quotient| level(calculus, &FLOOR, &quotient))?;
        calculus.product(&times, &x[1]).map(|multiple| calculus.difference(&x[0], &multiple))
    },
    slope: |at| if at.moving == 0 { Mag::ONE } else { at.balls[0].upper() / at.balls[1].lower() + Mag::ONE },
    rule: |algebra, x| {
        let (a, b) = (algebra.real(&x[0], NOT_REAL)?, algebra.real(&x[1], NOT_REAL)?);
        let whole = |form: &Form| form.as_number().and_then(|number| number.as_integer().cloned());
        if let Some((a, b)) = whole(&a).zip(whole(&b)).filter(|(_, b)| !b.is_zero()) {
            return Ok(integer::divide(&a, &b).1.into());
        }
        if let Some(modulus) = b.as_number().filter(|b| !b.is_zero() && a.as_number().is_none()) {
            match algebra.remainder(&a, &modulus.re) {
                Err(NoProof::Unproved) => {}
                remainder => return remainder.map(Form::from),
            }
        }
        let times = algebra.div(&a, &b).and_then(|quotient| algebra.floor(&quotient))?;
        algebra.scale(&b, times).and_then(|multiple| algebra.sub(&a, &multiple))
    },
    fold: Fold::ByRule,
    gives: Gives::AtLeast(Shape::Integer),
    cost: 4,
    ..Builtin::new(&["mod"], &["x", "y"], "remainder, with the sign of y", |call| {
        call.context.note("divide");
        call.of_reals(NOT_REAL, |x, y| {
            if y.is_zero() {
                return Err(Stop::DIVISION_BY_ZERO);
            }
            let whole = (x.upper().top() - y.lower().top()).min(x.accuracy()).min(y.accuracy()).max(0);
            if x.is_exact() && y.is_exact() && x.mid().bottom() - y.mid().top() > FAR_APART {
                return remainder_of_shift(x.mid(), y.mid(), call.context);
            }
            call.context.allow(whole)?;
            Ok(rounding::modulo(x, y, call.p.adjusted(whole) + 4))
        })
    })
};

/// x itself, which must be an integer.
pub(super) static WHOLE: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    rule: |algebra, x| Ok(whole_form(algebra, &x[0])?.into()),
    fold: Fold::ByRule,
    gives: Gives::Always(Shape::Integer),
    cost: 0,
    ..Builtin::new(&["whole"], &["x"], "x, if that is an integer", |call| {
        Ok(whole_ball(call.balls[0])?.map_or(Complex::UNKNOWN, |_| call.balls[0].clone()))
    })
};

macro_rules! divisors {
    ($name:literal, $help:literal, $of:expr) => {
        Builtin {
            is_analytic_on: cuts::nowhere,
            slope: |at| at.size(),
            rule: |algebra, x| {
                let [a, b] = [&x[0], &x[1]].map(|form| whole_form(algebra, form));
                let (a, b) = (a?, b?);
                algebra.size_limit.holds(a.bits() + b.bits()).ok_or(NoProof::Unproved)?;
                Ok($of(&a, &b, algebra.context.interrupts)?.into())
            },
            fold: Fold::ByRule,
            gives: Gives::Always(Shape::Integer),
            repeats: true,
            ..Builtin::new(&[$name], &["a", "b"], $help, |call| of_integers(call, $of))
        }
    };
}

static GCD: Builtin = divisors!("gcd", "greatest common divisor", integer::long_gcd);
static LCM: Builtin = divisors!("lcm", "least common multiple", lcm);

/// x!.
pub static FACTORIAL: Builtin = Builtin {
    extended: |x, p, context| extended_gamma(&x[0].add(&Real::one().into(), p + 80, context)?, p, context),
    slope: |at| at.size() * digamma_size(&at.balls[0].add_int(1, Bits(64))),
    rule: |algebra, x| algebra.add(&x[0], &1.into()).and_then(|next| exact_gamma(algebra, &next)),
    series: |calculus, x| factorial_series(calculus, &x[0]),
    fold: Fold::ByRule,
    gives: Gives::AtLeast(Shape::Integer),
    cost: 2000,
    ..Builtin::new(&["factorial"], &["x"], "x!, which is gamma(x + 1)", |call| {
        factorial(call.balls[0], call.p, call.context)
    })
};

/// n choose k.
pub static BINOMIAL: Builtin = Builtin {
    slope: |at| {
        let rest = at.balls[0].sub(at.balls[1], Bits(64));
        [at.balls[at.moving], &rest]
            .iter()
            .fold(Mag::ZERO, |sum, z| sum + at.size() * digamma_size(&z.add_int(1, Bits(64))))
    },
    rule: |algebra, x| {
        let Some((n, k)) = x[0].as_number().zip(x[1].as_number()) else {
            return short_binomial(algebra, &x[0], &x[1]);
        };
        let k = factor_count(Some(&n), Some(&k)).ok_or(NoProof::Unproved)?;
        if k.is_negative() {
            return Ok(0.into());
        }
        let (above, below) = (falling(algebra, &n, &k)?, falling(algebra, &k.clone().into(), &k)?);
        Ok(above.div(&below, algebra.size_limit).ok_or(NoProof::Unproved)?.into())
    },
    series: |calculus, x| {
        if let Some(k @ ..=1000) = fixed_integer(calculus, &x[1]) {
            return (1..=k).try_fold(calculus.fixed(i64::from(k >= 0)), |product, j| {
                let factor = calculus.plus(&x[0], 1 - j);
                calculus
                    .product(&product, &factor)
                    .and_then(|product| calculus.times(&product, Rational::new(1, j)))
            });
        }
        let rest = calculus.difference(&x[0], &x[1]);
        let [above, left, right] = [&x[0], &x[1], &rest].map(|g| factorial_series(calculus, g));
        calculus.product(&left?, &right?).and_then(|below| calculus.quotient(&above?, &below))
    },
    fold: Fold::ByRule,
    gives: Gives::AtLeast(Shape::Integer),
    symmetric: true,
    cost: 6000,
    ..Builtin::new(&["binomial"], &["n", "k"], "the ways to choose k of n, or n!/(k!(n - k)!)", binomial)
};

/// m·2ᵉ mod n·2ᶠ is (m·2ᵉ⁻ᶠ mod n)·2ᶠ, for e ≥ f.
fn remainder_of_shift(x: &Float, y: &Float, context: &Context) -> Outcome<Real> {
    let (modulus, shift) = (y.odd_part(), BigInt::from(x.bottom() - y.bottom()));
    let power = integer::modular_power(&2.into(), &shift, &modulus.abs(), context.interrupts)?;
    let (_, rest) = integer::divide(&integer::product(&x.odd_part(), &power), &modulus);
    Ok(Real::from(Float::from(&rest)).scaled(y.bottom()))
}

fn factorial(x: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    gamma::gamma(&x.add_int(1, p.adjusted(x.upper().top().clamp(0, 1 << 32)) + 80), p, context)
}

fn factorial_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    if g.is_constant() {
        return FACTORIAL.at(calculus, &[g.poly()]).map(|value| calculus.fixed(value));
    }
    let next = calculus.plus(g, 1);
    gamma_series(calculus, &next)
}

/// A product of few factors where there is one, and otherwise the exponential of three logarithms.
fn binomial(call: &Call) -> Outcome<Complex> {
    let ([n, k], context, p) = ([call.balls[0], call.balls[1]], call.context, call.p + 4);
    let whole = |place: usize| {
        call.balls[place].as_real().and_then(Real::to_i64).map(Number::from).or(call.exact[place].cloned())
    };
    let count = factor_count(whole(0).as_ref(), whole(1).as_ref());
    match count.as_ref().map(BigInt::to_u64) {
        Some(None) if count.as_ref().is_some_and(BigInt::is_negative) => return Ok(Complex::int(0)),
        Some(Some(count)) if count <= 8 * p.0 + 1000 => {
            return Ok(
                products::falling(n, count, p, context)?.div(&products::factorial(count, p, context)?, p)
            );
        }
        _ => {}
    }
    let top = n.upper().max(k.upper()).top().max(0);
    context.allow(top)?;
    let bits = p + top as u64 + Bits(top as u64).log2() + 8;
    if count.is_some() && n.re.is_negative() && k.re.is_positive() && k.error().is_zero() {
        // For a whole k, (n choose k) = ±(k − n − 1 choose k), which keeps clear of the poles.
        let value = binomial(&Call {
            balls: &[&k.sub(n, bits).add_int(-1, bits), k],
            exact: &[None, call.exact[1]],
            ..*call
        })?;
        return Ok(if k.re.mid().bottom() == 0 { -value } else { value });
    }
    let [above, left, right] =
        [n.clone(), k.clone(), n.sub(k, bits)].map(|z| gamma::lgamma(&z.add_int(1, bits), bits, context));
    // At a pole of n! there is a value if k is whole.
    if k.may_be_whole() && above.as_ref().is_err_and(|stop| *stop == POLE) {
        return Ok(Complex::UNKNOWN);
    }
    let (above, below) = (above?, left.and_then(|left| Ok(left.add(&right?, bits))));
    let value = if below.as_ref().is_err_and(|stop| *stop == POLE) {
        Complex::int(0)
    } else {
        complex::exp(&above.sub(&below?, bits), p, context)?
    };
    Ok(if n.im.is_zero() && k.im.is_zero() { value.re.into() } else { value })
}

fn lcm(a: &BigInt, b: &BigInt, interrupts: &Interrupts) -> Outcome<BigInt> {
    if a.is_zero() {
        return Ok(BigInt::ZERO);
    }
    let (own, _) = integer::divide(a, &integer::long_gcd(a, b, interrupts)?);
    Ok(integer::product(&own, b).abs())
}

/// The m with (n choose k) = n(n − 1)…(n − m + 1)/m!, if k or n − k is whole. Below zero it stands for the value 0.
fn factor_count(n: Option<&Number>, k: Option<&Number>) -> Option<BigInt> {
    let rest = n.zip(k).and_then(|(n, k)| n.add(&k.negated(), SizeLimit::USUAL)?.as_integer().cloned());
    match (k?.as_integer(), rest) {
        (Some(k), Some(rest)) if !(k + &rest).is_negative() => Some(k.clone().min(rest)),
        (k, rest) => k.cloned().or(rest),
    }
}

/// (n choose k) as a polynomial in n, for a small whole k.
fn short_binomial(algebra: &mut Algebra, n: &Form, k: &Form) -> Proof<Form> {
    let Some((k @ 0..=20, 1)) = k.as_number().and_then(|k| k.to_words()) else {
        return Err(NoProof::Unproved);
    };
    (0..k).try_fold(Form::from(1), |product, j| {
        let factor = algebra.sub(n, &j.into())?;
        let product = algebra.mul(&product, &factor)?;
        algebra.scale(&product, Rational::new(1, j + 1))
    })
}

pub(super) fn whole_form(algebra: &mut Algebra, x: &Form) -> Proof<BigInt> {
    algebra.as_integer(x)?.ok_or(NOT_WHOLE.into())
}

/// The integer that a ball is, or `None` if it may yet turn out to be one.
pub(super) fn whole_ball(z: &Complex) -> Outcome<Option<BigInt>> {
    let nearest = z.re.mid().nearest_integer();
    if !z.may_be_whole() {
        return Err(NOT_WHOLE);
    } else if z.error().is_zero() && nearest.top() > 1 << 32 {
        return Err(Stop::TooLong("this integer is too long to write out"));
    }
    Ok(z.error().is_zero().then(|| nearest.to_bigint()))
}

/// Until its arguments are exact, it may have no value.
fn of_integers(call: &Call, f: fn(&BigInt, &BigInt, &Interrupts) -> Outcome<BigInt>) -> Outcome<Complex> {
    let [a, b] = [call.balls[0], call.balls[1]];
    let bits = a.lower().max(b.lower()).top().max(0);
    call.context.allow(bits)?;
    call.context.admit_with_products(6 * bits as u64, Bits(bits as u64))?;
    let value = match whole_ball(a)?.zip(whole_ball(b)?) {
        Some((a, b)) => Float::from(&f(&a, &b, call.context.interrupts)?).into(),
        None => Real::UNKNOWN,
    };
    call.by("half-gcd", value.into())
}
