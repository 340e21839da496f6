//! Roots and exponentials.

use num_integer::Integer;

use super::expansions;
use super::row::{Builtin, Fold, Gives, Shape, log_size};
use crate::ball::{Complex, Field, Mag};
use crate::exact::{Algebra, Form, Number, Proof, Rational, SizeLimit};
use crate::functions::{complex, exp, power};

pub(super) static ROWS: &[&Builtin] = &[&SQRT, &CBRT, &ROOT, &HYPOT, &EXP, &EXP2, &EXP10, &EXPM1];

/// √x.
pub static SQRT: Builtin = Builtin {
    series: |calculus, x| expansions::sqrt(calculus, &x[0]),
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
    series: |calculus, x| expansions::root(calculus, &x[0], &calculus.fixed(3)),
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

static ROOT: Builtin = Builtin {
    series: |calculus, x| expansions::root(calculus, &x[0], &x[1]),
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
    series: |calculus, x| expansions::norm(calculus, x).and_then(|norm| expansions::sqrt(calculus, &norm)),
    continuous: true,
    rule: |algebra, x| {
        let (a, b) = (algebra.norm(&x[0])?, algebra.norm(&x[1])?);
        algebra.add(&a, &b).and_then(|sum| algebra.sqrt(&sum))
    },
    gives: Gives::Always(Shape::Real),
    repeats: true,
    cost: 4,
    ..Builtin::new(&["hypot"], &["x", "y"], "the root of |x|^2 + |y|^2", |call| {
        let [x, y] = [0, 1].map(|place| call.balls[place].abs(call.p + 2));
        call.by("Newton (§2)", Complex::new(x, y).abs(call.p).into())
    })
};

/// eˣ.
pub static EXP: Builtin = Builtin {
    series: |calculus, x| expansions::exp(calculus, &x[0]),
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
            slope: |at| at.size().scaled(2),
            rule: |algebra, x| algebra.power(&$base.into(), &x[0]),
            series: |calculus, x| expansions::power(calculus, &calculus.fixed($base), &x[0]),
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
    series: |calculus, x| {
        let g = expansions::SplitSeries::of(calculus, &x[0], expansions::SINGULARITY)?;
        let (constant, power) = (EXPM1.at(calculus, &[&g.constant])?, expansions::exp(calculus, &x[0])?);
        Ok(g.image(&calculus.add(&constant, &power.poly().moved(1..g.count, 1))))
    },
    slope: |at| at.size() + Mag::ONE,
    rule: |algebra, x| algebra.exp(&x[0]).and_then(|power| algebra.sub(&power, &1.into())),
    gives: Gives::AtLeast(Shape::Real),
    ..Builtin::new(&["expm1"], &["x"], "exp(x) - 1", |call| call.of(complex::expm1))
};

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
