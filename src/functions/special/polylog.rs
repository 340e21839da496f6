//! The polylogarithm Liₛ(z) = Σ zᵏ/kˢ, which on its cut from 1 on is continuous from below.
//!
//! Near zero it is that sum. Elsewhere a whole order goes by the series in log z and by inversion, and any other by two
//! values of the Hurwitz zeta function (DLMF 25.12).

use super::bernoulli_sum;
use super::digamma::harmonic;
use super::gamma_of_operand::gamma;
use super::hurwitz::hurwitz;
use super::zeta::{TOO_LONG, zeta};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::elementary::complex;
use crate::functions::engines::Operand;
use crate::functions::engines::enclose::{by_slope, exp_above, real_if, sharpened};
use crate::functions::engines::hypergeometric::{MOST_WORK, Series, product_nanoseconds};
use crate::functions::engines::of_operands::{exp_pi_i, log, power};
use crate::functions::engines::removable::{at_limit, bound_near, is_near_integer};
use crate::runtime::{Context, Outcome};

/// Up to this order the terms are those of a hypergeometric series.
const LOW_ORDER: i64 = 8;
/// Past this order, the formulas for a whole one take too many values of ζ.
const HIGH_ORDER: i64 = 100_000;

/// Liₛ(z).
pub fn polylog(s: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let gap = z.taken_from(1, p + 64);
    let is_rational = s.is_pole_of_gamma();
    if gap.is_zero() {
        let excess = s.add_int(-1, p + 64);
        return if excess.rough().re.is_positive() {
            zeta(&s.fine(p), p, context)
        } else {
            excess.pole_unless_right()
        };
    } else if gap.may_be_zero() || (gap.may_cross_cut() && !is_rational) {
        return Ok(Complex::UNKNOWN);
    }
    let is_real = s.is_real() && z.is_real() && (is_rational || gap.is_positive());
    sharpened(&[s, z], p, context, |bits| Ok(real_if(is_real, formula(s, z, bits, context)?)))
}

fn formula(s: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let (size, sigma) = (z.rough().upper().log2(), s.estimate().0);
    // Within the unit disc, a large order makes the sum short.
    let is_short = size < 0.0 && sigma > 2.0 + p.0 as f64 / 10.0;
    let is_cheap =
        s.integer().is_some_and(|n| (2..=LOW_ORDER).contains(&n)) && z.short().is_some() && size < -0.3;
    match s.integer() {
        Some(0) => Ok(z.div(&z.taken_from(1, p), p).ball(p).into_owned()),
        Some(1) => Ok(-complex::log1p(&z.negated().fine(p), p, context)?),
        _ if is_short || is_cheap || size <= -1.0 && -sigma < -size * p.0 as f64 => by_sum(s, z, p, context),
        _ if z.may_be_zero() => Ok(Complex::UNKNOWN),
        Some(HIGH_ORDER..) => Err(TOO_LONG),
        Some(n @ 2..) if size >= 1.0 => by_inversion(n, z, p, context),
        Some(n @ 2..) => by_logarithm(n, z, p, context),
        _ if sigma < -0.5 || s.is_integer() || !is_near_integer(s, p) => by_hurwitz(s, z, p, context),
        _ => near_whole_order(s, z, p, context),
    }
}

/// The limit is taken at the centre of z, and the slope Liₛ₋₁/z carries its radius.
fn near_whole_order(s: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let at_point = |z: &Operand| at_limit(&[s], p, |s, bits| by_hurwitz(&s[0], z, bits, context));
    let slope = |z: &Operand, bits: Bits| {
        let most = bound_near(&[&s.add_int(-1, bits + 64)], |s, bits| by_hurwitz(&s[0], z, bits, context))?;
        Ok(z.under(&Complex::int(0).widened(most), bits))
    };
    by_slope(z, at_point, slope)
}

/// For |z| < 1. From term k on, each is at most |z|·e^(max(0, −Re s)/k) times the one before. For Re s ≥ 2, the rest is
/// also at most k + 1 times its first term.
fn by_sum(s: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(n @ 2..=LOW_ORDER) = s.integer() {
        let [one, two] = [1, 2].map(Operand::int);
        let (above, below) = (vec![&one; n as usize], vec![&two; n as usize]);
        return Ok(z.times(&Series { above: &above, below: &below, x: z }.sum(p, context)?, p));
    }
    let (size, order) = (z.rough().upper(), s.rough());
    let growth = if order.re.is_non_negative() { Mag::ZERO } else { order.re.upper() };
    let is_summable = order.re.add_int(-2, Bits::ROUGH).is_non_negative();
    let count = (p.0 as f64 + 16.0 * growth.in_units(0)) / -size.log2();
    let count = count.min(if is_summable { (p.0 as f64 / (s.estimate().0 - 1.0)).exp2() } else { count });
    if count * (500.0 + 30.0 * product_nanoseconds(p.0 as f64 / 64.0)) > MOST_WORK {
        return Err(TOO_LONG);
    }
    context.note("power series");
    let p = p + Bits(count as u64).log2();
    let (mut raised, mut sum, mut peak) = (z.ball(p).into_owned(), Complex::int(0), Mag::ZERO);
    let (mut bits, mut bound, exponent) = (p, size, s.negated());
    for k in 1.. {
        context.check()?;
        let weight = power(&Operand::int(k), &exponent, bits, context)?;
        let (term, count) = (bound * weight.upper(), Mag::from(k as u64));
        let rest = term / Mag::ONE.sub_down(size * exp_above(growth / count));
        let rest = if is_summable { rest.min(term * (count + Mag::ONE)) } else { rest };
        peak = peak.max(term);
        if !term.is_finite() || rest <= peak.scaled(-p.signed()) || rest.top() < -Mag::RANGE {
            return Ok(sum.widened_like(rest, &*if s.is_real() { z.rough() } else { order }));
        }
        sum = sum.add(&raised.mul(&weight, bits), p);
        bits = p.adjusted(term.top() - peak.top()) + 8;
        raised = z.times(&raised, if z.is_real() { bits } else { bits + p.0 / 2 });
        bound = bound * size;
    }
    Ok(Complex::UNKNOWN)
}

/// With μ = log z, it is Σ ζ(n − k)μᵏ/k!, where Hₙ₋₁ − log(−μ) stands for ζ(1). For |μ| ≤ 4 the terms at the negative odd
/// integers each fall by more than half.
fn by_logarithm(n: i64, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 8;
    let mu = log(z, p, context)?;
    if z.may_cross_cut() {
        // Liₙ(z) + Liₙ(−z) = Liₙ(z²)/2ⁿ⁻¹, and neither of the others is near the cut of the logarithm.
        let (s, bits) = (Operand::int(n), p + 8);
        let square = polylog(&s, &z.square(bits), bits, context)?.scaled(1 - n);
        return Ok(square.sub(&polylog(&s, &z.negated(), bits, context)?, p));
    } else if mu.upper() > Mag::from(4) {
        return Ok(Complex::UNKNOWN);
    }
    let u = Operand::Ball(-mu.square(p));
    let sum = bernoulli_sum::Sum::new(|_| mu.upper().square(), p, context)?;
    let factor = |sum: &Complex, j: u64, bits: Bits| {
        let pair = |first: u64| Real::from((first * (first + 1)) as i64);
        sum.mul_real(&pair(2 * j), bits).div_real(&pair(n as u64 + 2 * j), bits)
    };
    let odd = sum.value(&u, factor, context)?.widened_like(sum.next().scaled(1), &mu);
    // Horner's rule, from ζ(−1) = −2ζ(2)/(2π)².
    let step = |sum: &Complex, k: i64| sum.mul(&mu, p).div_real(&k.into(), p);
    let mut total = -odd.div_real(&context.pi(p)?.square(p), p).scaled(-1);
    total = step(&total, n + 1).scaled(1).add_int(-1, p).scaled(-1);
    context.aside(|| {
        let singular =
            harmonic(&Operand::int(n - 1), p, context)?.sub(&complex::log(&-mu.clone(), p, context)?, p);
        total = step(&total, n).add(&singular, p);
        (1..n).rev().try_fold(total, |total, k| {
            Ok(step(&total, k).add(&zeta(&Complex::int(n - k + 1), p, context)?, p))
        })
    })
}

/// Liₙ(z) + (−1)ⁿLiₙ(1/z) = −Lⁿ/n! − 2 Σ (1 − 2¹⁻²ʲ)ζ(2j)·Lⁿ⁻²ʲ/(n − 2j)!, with L = log(−z).
fn by_inversion(n: i64, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + Bits(n as u64).log2();
    let (log, inverse) = (log(&z.negated(), p, context)?, z.recip(p));
    if inverse.rough().upper() > Mag::from(3).scaled(-2) {
        return Ok(Complex::UNKNOWN);
    }
    let (square, mut total) = (log.square(p), Complex::int(1));
    for j in 1..=n / 2 {
        let zeta = context.aside(|| zeta(&Complex::int(2 * j), p, context))?;
        let eta = zeta.sub(&zeta.clone().scaled(1 - 2 * j), p);
        let pair = (n - 2 * j + 2) * (n - 2 * j + 1);
        total = total.mul(&square, p).div_real(&pair.into(), p).add(&eta.scaled(1), p);
    }
    let mirrored = by_sum(&Operand::int(n), &inverse, p, context)?;
    Ok(if n % 2 == 0 { -total.add(&mirrored, p) } else { mirrored.sub(&total.mul(&log, p), p) })
}

/// With v = 1 − s and μ = log z, it is Γ(v) Σ (2πik − μ)⁻ᵛ over all integers k, where each side is continued in v.
fn by_hurwitz(s: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let bits = p + s.whole_bits().min(64) + 16;
    let (v, turn) = (s.taken_from(1, bits + p.0), Operand::from(context.pi(bits)?.scaled(1)));
    // On the left the logarithm of −z has no cut, and the sum is over halves of odd numbers.
    let (start, log) = match z.leans_left() {
        true => (Operand::fraction(1, 2), log(&z.negated(), bits, context)?),
        false => (Operand::int(1), log(z, bits, context)?),
    };
    let t = Operand::from(turn.under(&log, bits)).over_i();
    let side = |t: &Operand, sign: &Operand| {
        let turned = exp_pi_i(&sign.scaled(-1, bits), p, context)?;
        Ok(hurwitz(&v, &start.add(t, bits), p, context)?.mul(&turned, p))
    };
    let up = side(&t, &v)?;
    let is_mirrored = s.is_real() && z.is_real();
    let down = if is_mirrored { up.clone().conj() } else { side(&t.negated(), &v.negated())? };
    let mut sum = up.add(&down, p).mul(&power(&turn, &v.negated(), p, context)?, p);
    if !z.leans_left() {
        sum = sum.add(&power(&(-log).into(), &v.negated(), p, context)?, p);
    }
    Ok(sum.mul(&context.aside(|| gamma(&v, p, context))?, p))
}
