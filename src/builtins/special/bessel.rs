//! The Bessel and Airy functions.

use super::shared::{atom_of, is_right, row};
use super::taylor::{by_coefficients, integer, moving};
use super::values::exact_gamma;
use crate::ball::{Complex, Field, Mag};
use crate::builtins::angles::right_angle;
use crate::builtins::hyperbolic::{cosh, sinh};
use crate::builtins::row::{Builtin, Call, Gives, Shape};
use crate::builtins::singular::unit;
use crate::exact::{Algebra, Form, NoProof, Number, Proof, Rational};
use crate::functions::complex::POLE;
use crate::functions::special::airy::Airy;
use crate::functions::special::bessel::Bessel;
use crate::runtime::Outcome;
use crate::series::{Calculus, Expansion, Poly, Series};

pub(in crate::builtins) static ROWS: &[&Builtin] = &[&J, &Y, &I, &K, &AI, &BI];

/// An exact value takes at most this many steps of the recurrence in the order.
const MAX_ORDER: u64 = 32;

macro_rules! bessel {
    ($kind:ident, $name:literal, $help:literal) => {
        Builtin {
            rule: |algebra, x| exact_bessel(algebra, Bessel::$kind, &$kind, &x[0], &x[1]),
            series: |calculus, x| bessel_series(calculus, Bessel::$kind, &$kind, x),
            ..row(&[$name], &["n", "x"], $help, |call| {
                call.special(|[n, x], p, context| Bessel::$kind.of(n, x, p, context))
            })
        }
    };
}

static J: Builtin = bessel!(J, "besselj", "Bessel's J, the sum of (-1)^k*(x/2)^(n + 2*k)/(k!*(n + k)!)");
static Y: Builtin = bessel!(Y, "bessely", "Bessel's Y, (J(n)*cos(pi*n) - J(-n))/sin(pi*n) or its limit");
static I: Builtin = bessel!(I, "besseli", "Bessel's I, the sum of (x/2)^(n + 2*k)/(k!*(n + k)!)");
static K: Builtin = bessel!(K, "besselk", "Bessel's K, pi/2*(I(-n) - I(n))/sin(pi*n) or its limit");

const fn airy(names: &'static [&str], help: &'static str, ball: fn(&Call) -> Outcome<Complex>) -> Builtin {
    Builtin {
        slope: |at| at.size() * (at.balls[0].upper().sqrt() + Mag::ONE).scaled(1),
        gives: Gives::AtLeast(Shape::Real),
        ..row(names, &["x"], help, ball)
    }
}

static AI: Builtin = Builtin {
    rule: |algebra, x| airy_at_zero(algebra, &x[0], -4, 2),
    series: |calculus, x| airy_series(calculus, [&AI, &AI_SLOPE], &x[0]),
    ..airy(&["airyai"], "Airy's Ai, the solution of f'' = x*f that falls to 0", |call| {
        call.special(|[x], p, context| Airy::Ai.of(x, p, context))
    })
};

static BI: Builtin = Builtin {
    rule: |algebra, x| airy_at_zero(algebra, &x[0], -1, 2),
    series: |calculus, x| airy_series(calculus, [&BI, &BI_SLOPE], &x[0]),
    ..airy(
        &["airybi"],
        "Airy's Bi, the solution of f'' = x*f that swings as Ai does, a quarter turn apart",
        |call| call.special(|[x], p, context| Airy::Bi.of(x, p, context)),
    )
};

static AI_SLOPE: Builtin = Builtin {
    rule: |algebra, x| Ok(airy_at_zero(algebra, &x[0], -2, 1)?.negated()),
    ..airy(&["airyai'"], "", |call| call.special(|[x], p, context| Airy::Ai.slope(x, p, context)))
};

static BI_SLOPE: Builtin = Builtin {
    rule: |algebra, x| airy_at_zero(algebra, &x[0], 1, 1),
    ..airy(&["airybi'"], "", |call| call.special(|[x], p, context| Airy::Bi.slope(x, p, context)))
};

/// 3^(`sixths`/6)/Γ(`thirds`/3), if x is zero.
fn airy_at_zero(algebra: &mut Algebra, x: &Form, sixths: i64, thirds: i64) -> Proof<Form> {
    algebra.proves_zero(x)?.then_some(()).ok_or(NoProof::Unproved)?;
    let power = algebra.power(&3.into(), &Rational::new(sixths, 6).into())?;
    exact_gamma(algebra, &Rational::new(thirds, 3).into()).and_then(|gamma| algebra.div(&power, &gamma))
}

/// About z, k(k − 1)cₖ = z·cₖ₋₂ + cₖ₋₃.
fn airy_series(calculus: &mut Calculus, [value, slope]: [&Builtin; 2], g: &Series) -> Expansion<Series> {
    by_coefficients(calculus, g, |calculus, z, count| {
        let mut terms = vec![value.at(calculus, &[z])?, slope.at(calculus, &[z])?];
        for k in 2..count {
            let product = calculus.mul(z, &terms[k - 2], 1)?;
            let sum = if k > 2 { calculus.add(&product, &terms[k - 3]) } else { product };
            terms.push(calculus.scale(&sum, Rational::new(1, k * (k - 1)))?);
        }
        Ok(terms)
    })
}

/// The signs s and t in s·f(n − 1) + t·f(n + 1) = 2f′. With the second one changed, the sum is 2nf/x.
fn signs(kind: Bessel) -> [i64; 2] {
    match kind {
        Bessel::J | Bessel::Y => [1, -1],
        Bessel::I => [1, 1],
        Bessel::K => [-1, -1],
    }
}

fn bessel_series(calculus: &mut Calculus, kind: Bessel, row: &Builtin, x: &[Series]) -> Expansion<Series> {
    moving(calculus, row, x, 1, |calculus, order| {
        if !kind.is_first_kind() || integer(calculus, &order[0]).is_none() {
            unit(calculus, &x[1])?;
        }
        by_coefficients(calculus, &x[1], |calculus, z, count| {
            let reach = count as i64 - 1;
            let mut level = Vec::new();
            for shift in -reach..=reach {
                let order = calculus.add(&order[0], &shift.into());
                level.push(row.at(calculus, &[&order, z])?);
            }
            // Each level holds one Taylor coefficient of the functions of neighbouring orders.
            let mut terms = vec![level[count - 1].clone()];
            for k in 1..=reach {
                let [lower, higher] = signs(kind).map(|sign| Rational::new(sign, 2 * k));
                let next = level.windows(3).map(|three| {
                    let parts = [
                        calculus.scale(&three[0], lower.clone())?,
                        calculus.scale(&three[2], higher.clone())?,
                    ];
                    Ok(calculus.add(&parts[0], &parts[1]))
                });
                level = next.collect::<Expansion<Vec<Poly>>>()?;
                terms.push(level[level.len() / 2].clone());
            }
            Ok(terms)
        })
    })
}

/// By the recurrence, from the orders ∓½, which are elementary, or else from the two that lie from 0 up to 2.
fn exact_bessel(algebra: &mut Algebra, kind: Bessel, row: &Builtin, order: &Form, x: &Form) -> Proof<Form> {
    if algebra.is_zero(x)? {
        return match kind {
            Bessel::K => Err(POLE.into()),
            Bessel::Y => Err(NoProof::Unproved),
            _ if algebra.is_zero(order)? => Ok(1.into()),
            _ if is_right(algebra, order)? || algebra.as_integer(order)?.is_some() => Ok(0.into()),
            _ => Err(POLE.into()),
        };
    }
    let (above, below) = order.as_number().and_then(|order| order.to_words()).ok_or(NoProof::Unproved)?;
    let steps = above.div_euclid(below) + i64::from(below == 2);
    (steps.unsigned_abs() <= MAX_ORDER).then_some(()).ok_or(NoProof::Unproved)?;
    let start = &Rational::new(above, below) - &steps.into();
    let at = |k: i64| &start + &k.into();
    let [mut own, mut next] = match below {
        2 => of_half_orders(algebra, kind, x)?,
        _ => [
            atom_of(algebra, row, &[at(0).into(), x.clone()])?,
            atom_of(algebra, row, &[at(1).into(), x.clone()])?,
        ],
    };
    let ([lower, higher], twice_inverse) = (signs(kind), algebra.div(&2.into(), x)?);
    let mut beyond = |k: i64, middle: &Form, other: &Form, [other_sign, sign]: [i64; 2]| {
        let sum = algebra.mul(middle, &twice_inverse).and_then(|product| algebra.scale(&product, at(k)))?;
        let rest = algebra.scale(other, other_sign).and_then(|other| algebra.sub(&sum, &other))?;
        algebra.scale(&rest, sign)
    };
    for k in 1..=steps {
        (next, own) = (beyond(k, &next, &own, [lower, -higher])?, next);
    }
    for k in (steps + 1..=0).rev() {
        (own, next) = (beyond(k, &own, &next, [-higher, lower])?, own);
    }
    Ok(own)
}

/// The functions of the orders −½ and ½.
fn of_half_orders(algebra: &mut Algebra, kind: Bessel, x: &Form) -> Proof<[Form; 2]> {
    let half_pi = right_angle(algebra)?;
    let turned = algebra.scale(x, Number::i())?;
    let waves = match kind {
        Bessel::I => [cosh(algebra, x)?, sinh(algebra, x)?],
        Bessel::K => {
            let decay = algebra.exp(&x.negated()).and_then(|decay| algebra.mul(&decay, &half_pi))?;
            [decay.clone(), decay]
        }
        _ => {
            let sine = sinh(algebra, &turned).and_then(|sinh| algebra.scale(&sinh, Number::i().negated()))?;
            let cosine = cosh(algebra, &turned)?;
            if kind == Bessel::J { [cosine, sine] } else { [sine, cosine.negated()] }
        }
    };
    let roots = [algebra.sqrt(x)?, algebra.sqrt(&half_pi)?];
    let below = algebra.mul(&roots[0], &roots[1])?;
    Ok([algebra.div(&waves[0], &below)?, algebra.div(&waves[1], &below)?])
}
