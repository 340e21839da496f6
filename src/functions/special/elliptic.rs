//! The AGM of any two numbers, and the complete elliptic integrals (Brent 1975, §7).

use super::agm::{MAX_STEPS, Means};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::elementary::complex::POLE;
use crate::runtime::{Context, Outcome};

/// M(1, b), for Re b ≥ 0.
fn mean(b: Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("AGM (§7)");
    match b.as_real() {
        _ if b.may_be_zero() => Ok(Complex::UNKNOWN),
        Some(b) => Ok(Means { a: Real::one(), b: b.clone() }.limit(p, context)?.into()),
        None => Means { a: Complex::int(1), b }.limit(p, context),
    }
}

/// a·M(1, b/a), with the cut where b/a is negative. There the first geometric mean is √a·√b, as in Arb.
///
/// One step from (1, z), scaled, gives (1, 2√z/(1 + z)), which lies in the right half-plane.
pub fn agm(a: &Complex, b: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let (p, newton) = (p + 8, context.newton());
    let sum = a.add(b, p);
    if a.is_zero() || b.is_zero() || sum.is_zero() {
        return Ok(Complex::int(0));
    } else if a.may_be_zero() || b.may_be_zero() || sum.may_be_zero() {
        // No mean exceeds the larger of its two numbers.
        return Ok(Complex::int(0).widened(a.upper().max(b.upper())));
    }
    let ratio = b.div_by(a, p, newton);
    let on_cut = ratio.as_real().is_some_and(Real::is_negative);
    if !on_cut && !ratio.re.is_positive() && ratio.im.may_be_zero() {
        return Ok(Complex::int(0).widened(a.upper().max(b.upper())));
    }
    let geometric = if on_cut {
        a.sqrt_by(p, newton).mul(&b.sqrt_by(p, newton), p)
    } else {
        ratio.sqrt_by(p, newton).mul(a, p)
    };
    let next = geometric.div_by(&sum, p, newton).scaled(1);
    Ok(mean(next, p, context)?.mul(&sum, p).scaled(-1))
}

/// K(m) = π/(2M(1, √(1 − m))) (7.1).
pub fn ellipk(m: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let (p, newton) = (p + 4, context.newton());
    let b = (-m.clone()).add_int(1, p).sqrt_by(p, newton);
    if b.is_zero() {
        return Err(POLE);
    }
    let mean = mean(b, p, context)?;
    Ok(Complex::from(context.pi(p)?).div_by(&mean, p, newton).scaled(-1))
}

/// E(m) = K(m)(1 − Σ 2ⁿ⁻¹cₙ²), where c₀² = m and cₙ₊₁ = (aₙ − bₙ)/2 (7.2).
///
/// Since cₙ₊₁ = cₙ²/4aₙ₊₁ and aₙ₊₁ = aₙ − cₙ₊₁, once |c| ≤ |a|/4 each later term is below half of the one
/// before, and the rest is below the last term taken.
pub fn ellipe(m: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("AGM (§7)");
    let complement = (-m.clone()).add_int(1, p + 200);
    if complement.is_zero() {
        return Ok(Complex::int(1));
    } else if complement.may_be_zero() {
        return Ok(Complex::UNKNOWN);
    }
    // The sum cancels by about K², which is about the squared logarithm of the complement.
    let gap = Bits(complement.upper().top().unsigned_abs()).log2();
    let (p, newton) = (p + 5 * gap + 3 * p.log2() + 8, context.newton());
    let mut means = Means { a: Complex::int(1), b: (-m.clone()).add_int(1, p).sqrt_by(p, newton) };
    let mut sum = m.clone().scaled(-1);
    for n in 0..i64::from(MAX_STEPS) {
        context.check()?;
        let c = means.a.sub(&means.b, p).scaled(-1);
        let term = c.square(p).scaled(n);
        sum = sum.add(&term, p);
        means.step(p, newton);
        let small = c.upper() <= means.a.lower().scaled(-2);
        if small && (c.may_be_zero() || term.upper() <= sum.upper().max(Mag::ONE).scaled(-p.signed())) {
            let is_real = means.b.im.is_zero() && sum.im.is_zero();
            let value = (-sum.widened(term.upper())).add_int(1, p).mul_real(&context.pi(p)?, p);
            let value = value.div_by(&means.limit(p, context)?, p, newton).scaled(-1);
            return Ok(if is_real { value.re.into() } else { value });
        }
    }
    Ok(Complex::UNKNOWN)
}

/// With k = 1/m and k′ = 1 − k, K(m) = (K(k) − iK(k′))/√m on the cut (DLMF 19.7.3). That is analytic for Re m > 1.
pub fn ellipk_past_one(m: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let ([k, complement], p) = (reciprocal_moduli(m, p + 8), p + 8);
    let (first, second) = (ellipk(&k, p, context)?, ellipk(&complement, p, context)?);
    Ok(first.sub(&second.times_i(), p).div(&m.sqrt(p), p))
}

/// The same for E(m) = √m·(E(k) − k′K(k) + i(E(k′) − kK(k′))).
pub fn ellipe_past_one(m: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p.adjusted(m.upper().top().clamp(0, p.signed())) + 8;
    let [k, complement] = reciprocal_moduli(m, p);
    let part = |own: &Complex, other: &Complex| -> Outcome<Complex> {
        Ok(ellipe(own, p, context)?.sub(&ellipk(own, p, context)?.mul(other, p), p))
    };
    Ok(part(&k, &complement)?.add(&part(&complement, &k)?.times_i(), p).mul(&m.sqrt(p), p))
}

fn reciprocal_moduli(m: &Complex, p: Bits) -> [Complex; 2] {
    let k = m.recip(p);
    [k.clone(), (-k).add_int(1, p)]
}
