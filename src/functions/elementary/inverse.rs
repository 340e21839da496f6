//! The inverse circular and hyperbolic functions on the whole plane.
//!
//! The formulas are Kahan's ("Branch cuts for complex elementary functions", 1987). Every sum in them has
//! terms of one sign, and the principal roots put each cut on the side that Arb and mpmath take.

use super::atan::{arg, atan as real_atan};
use super::complex::{POLE, turned};
use super::hyperbolic::asinh as real_asinh;
use super::log::log1p;
use crate::ball::{Bits, Complex, Field, Real};
use crate::runtime::{Context, Outcome};

/// √(1 − z) and √(1 + z).
fn roots(z: &Complex, p: Bits) -> (Complex, Complex) {
    ((-z.clone()).add_int(1, p).sqrt(p), z.add_int(1, p).sqrt(p))
}

/// The imaginary part of ā·b.
fn cross(a: &Complex, b: &Complex, p: Bits) -> Real {
    a.re.mul(&b.im, p).sub(&a.im.mul(&b.re, p), p)
}

/// The real part of ā·b.
fn dot(a: &Complex, b: &Complex, p: Bits) -> Real {
    a.re.mul(&b.re, p).add(&a.im.mul(&b.im, p), p)
}

/// asin z.
pub fn asin(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 6;
    if z.re.is_zero() {
        return Ok(Complex::imaginary(real_asinh(&z.im, p, context)?));
    }
    let (minus, plus) = roots(z, p);
    let angle = arg(&Complex::new(dot(&minus.clone().conj(), &plus, p), z.re.clone()), p, context)?;
    Ok(Complex::new(angle, real_asinh(&cross(&minus, &plus, p), p, context)?))
}

/// acos z.
pub fn acos(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 6;
    let (minus, plus) = roots(z, p);
    let stretch = cross(&plus, &minus, p);
    let angle = arg(&Complex::new(plus.re, minus.re), p, context)?.scaled(1);
    Ok(Complex::new(angle, real_asinh(&stretch, p, context)?))
}

/// asinh z.
pub fn asinh(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    turned(asin, z, p, context)
}

/// acosh z.
pub fn acosh(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 6;
    let (minus, plus) = (z.add_int(-1, p).sqrt(p), z.add_int(1, p).sqrt(p));
    let size = real_asinh(&dot(&minus, &plus, p), p, context)?;
    Ok(Complex::new(size, arg(&Complex::new(plus.re, minus.im), p, context)?.scaled(1)))
}

/// atanh z = ¼ log(1 + 4x/|1 − z|²) + ½ i arg(1 − |z|² + 2iy), taken where x is not surely negative.
pub fn atanh(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.re.is_zero() {
        return Ok(Complex::imaginary(real_atan(&z.im, p, context)?));
    } else if z.re.mid().is_negative() {
        return Ok(-atanh(&-z.clone(), p, context)?);
    }
    let p = p + 6;
    let gap = (-z.clone()).add_int(1, p);
    if gap.is_zero() {
        return Err(POLE);
    }
    let size = log1p(&z.re.div(&gap.norm(p), p).scaled(2), p, context)?.scaled(-2);
    let inside = gap.re.mul(&z.re.add_int(1, p), p).sub(&z.im.square(p), p);
    // Right of 1 the cut belongs to the lower side, so the angle is that of the conjugate, negated.
    let angle = -arg(&Complex::new(inside, gap.im.scaled(1)), p, context)?.scaled(-1);
    Ok(Complex::new(size, angle))
}

/// atan z.
pub fn atan(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    match z.as_real() {
        Some(x) => Ok(real_atan(x, p, context)?.into()),
        None => turned(atanh, z, p, context),
    }
}

/// acot z = atan(1/z), and π/2 at zero.
pub fn acot(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.is_zero() {
        return Ok(context.pi(p)?.scaled(-1).into());
    }
    // Near the poles at ±i, the leading bits of the reciprocal cancel.
    let gap = Complex::new(z.re.clone(), z.im.abs().add_int(-1, Bits::ROUGH));
    let lost = if gap.may_be_zero() { 0 } else { (-gap.lower().top()).clamp(0, z.im.mid().size().signed()) };
    atan(&z.recip(p.adjusted(lost) + 4), p, context)
}
