//! The error function and its complement.
//!
//! For a small z, erf z = (2z/√π) Σ (−z²)ᵏ/(k!(2k + 1)) = (2z/√π) e^(−z²) Σ (2z²)ᵏ/(1·3…(2k + 1)). The ratios of the
//! terms fall, so once one is below a half the rest is below twice its first term.
//!
//! For a large z with Re z ≥ 0, erfc z = (e^(−z²)/√π) ∫ e⁻ᵗ/√(z² + t) dt from 0 to ∞. Integrating by parts n times gives
//! (e^(−z²)/z√π) Σ 1·3…(2k − 1)/(−2z²)ᵏ, and a like integral with (z² + t)^(−n − ½). Along a ray at 45° to the axis,
//! on the side of z², |z² + t| ≥ |z²|/√2. So the rest is at most the next term times 2^(n/2 + 1), or times 1 if
//! Re z² ≥ 0, where the axis itself will do.

use super::hypergeometric;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::elementary::{complex, exp};
use crate::functions::methods::taylor::Taylor;
use crate::runtime::{Context, Outcome, Stop};

/// erf z.
pub fn erf(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.re.mid().is_negative() {
        return Ok(-erf(&-z.clone(), p, context)?);
    }
    let value = from_centre(z, context, |centre| {
        let (drop, size) = sizes(centre);
        if size > p.0 as f64 + 32.0 || drop > p.0 as f64 + 32.0 {
            let places = p.adjusted(-drop.clamp(0.0, 1e18) as i64);
            Ok((-asymptotic(centre, if z.im.is_zero() { places } else { p }, context)?).add_int(1, p))
        } else {
            series(centre, p, context)
        }
    })?;
    Ok(if z.re.is_zero() { Complex::imaginary(value.im) } else { value })
}

/// erfc z.
pub fn erfc(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let (drop, size) = sizes(&z.midpoint());
    if z.re.mid().is_negative() || z.re.is_zero() {
        return Ok((-erf(z, p + 2, context)?).add_int(1, p));
    }
    from_centre(z, context, |centre| match size.max(drop) > p.0 as f64 + 32.0 {
        true => asymptotic(centre, p, context),
        false => Ok((-series(centre, p.adjusted(drop.max(0.0) as i64) + p.log2(), context)?).add_int(1, p)),
    })
}

/// Two estimates in bits: how far e^(−z²) is below 1 where Re z² ≥ 0, and the least that the asymptotic series gains.
fn sizes(z: &Complex) -> (f64, f64) {
    let [x, y] = [&z.re, &z.im].map(|part| part.mid().to_f64().abs().min(1e100));
    ((x * x - y * y) * std::f64::consts::LOG2_E, x * x + y * y)
}

/// f at the centre, widened by the slope: |erf′ z| = (2/√π) e^(−Re z²).
fn from_centre(
    z: &Complex,
    context: &Context,
    f: impl FnOnce(&Complex) -> Outcome<Complex>,
) -> Outcome<Complex> {
    let p = Bits::ROUGH.adjusted(2 * z.upper().top().clamp(0, z.re.mid().size().signed() + 64));
    let exponent = || z.im.square(p).sub(&z.re.square(p), p);
    let value = match f(&z.midpoint()) {
        value if z.error().is_zero() => return value,
        Err(Stop::Overflow) if !exponent().is_positive() || exponent().lower().top() <= 60 => {
            return Ok(Complex::UNKNOWN);
        }
        value => value?,
    };
    let [_, highest] = exponent().ends(p);
    let slope = if !exponent().is_finite() || (highest.is_positive() && highest.lower().top() > 59) {
        Mag::INFINITY
    } else {
        context.aside(|| exp::exp(&highest, Bits::ROUGH, context))?.upper()
    };
    Ok(value.widened_like((z.error() * slope).scaled(1), z))
}

fn inverse_root_of_pi(p: Bits, context: &Context) -> Outcome<Real> {
    context
        .aside(|| context.constant("1/sqrt pi", p, |p, context| Ok(context.pi(p + 2)?.sqrt(p + 2).recip(p))))
}

fn series(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("rectangular series");
    let ((drop, size), p) = (sizes(z), p + 2 * p.log2());
    let bits = p + (1.5 * size) as u64;
    let square = z.square(bits);
    // The first series cancels by e^|z|² for a real z, and the second costs an exponential.
    let sum = if let Some(x) = square.as_real().filter(|x| x.upper().top() < 0) {
        Taylor::Erf.sum(&-x.clone(), p, context)?.into()
    } else if drop <= p.0 as f64 / 8.0 {
        let places = p.adjusted(drop.min(0.0) as i64);
        let (sum, _, next) =
            hypergeometric::sum(&-square, |k| (2 * k - 1, k * (2 * k + 1)), u64::MAX, places, context)?;
        sum.widened_like(next.scaled(1), z)
    } else {
        let places = p.adjusted(-(drop as i64).min(p.signed() / 2));
        let (sum, _, next) =
            hypergeometric::sum(&square.clone().scaled(1), |k| (1, 2 * k + 1), u64::MAX, places, context)?;
        sum.widened_like(next.scaled(1), z).mul(&context.aside(|| complex::exp(&-square, p, context))?, p)
    };
    Ok(sum.mul(z, p).mul_real(&inverse_root_of_pi(p, context)?, p).scaled(1))
}

/// erfc z for Re z ≥ 0.
fn asymptotic(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("asymptotic series");
    let (p, top) = (p + 8, z.upper().top());
    let rough = z.square(Bits(64));
    // Far out of range, the exponential needs no digits.
    let extra = if rough.re.lower().top() > 62 && z.im.is_zero() { 0 } else { 2 * top };
    context.allow(extra)?;
    let square = z.square(p.adjusted(extra));
    let is_right = square.re.is_non_negative();
    let most = (sizes(z).1.min(1e18) * if is_right { 1.0 } else { std::f64::consts::FRAC_1_SQRT_2 }) as u64;
    let places = if is_right { p } else { p + most.min(p.0) / 2 };
    let (sum, count, next) =
        hypergeometric::sum(&-square.recip(places).scaled(-1), |k| (2 * k - 1, 1), most, places, context)?;
    let sum = sum.widened_like(if is_right { next } else { next.scaled(count.div_ceil(2) as i64 + 1) }, z);
    Ok(sum
        .mul(&context.aside(|| complex::exp(&-square, p, context))?, p)
        .div(z, p)
        .mul_real(&inverse_root_of_pi(p, context)?, p))
}
