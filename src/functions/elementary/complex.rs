//! exp, log and the circular and hyperbolic functions on the whole plane.
//!
//! Each part comes from real functions, in a form that keeps its own leading bits however small it is beside
//! the other. A part that vanishes on an axis is exactly zero there, so real arguments stay on the real path.

use super::hyperbolic::{self, sech, sinh_cosh};
use super::trig::{self, rotation};
use super::{atan, exp as real_exp, log as real_log};
use crate::ball::{Bits, Complex, Field, Real};
use crate::runtime::{Context, Outcome, Stop};

/// The pole of the logarithm.
pub const LOG_OF_ZERO: Stop = Stop::NoValue("the logarithm of zero has no value");

/// Any other pole.
pub const POLE: Stop = Stop::NoValue("the function is infinite here");

/// A function of z.
pub type Function = fn(&Complex, Bits, &Context) -> Outcome<Complex>;

/// z/w.
pub fn divide(z: &Complex, w: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if w.is_zero() { Err(Stop::DIVISION_BY_ZERO) } else { Ok(z.div_by(w, p, context.newton())) }
}

/// f(iz)/i, which takes an odd circular function to its hyperbolic twin, and back.
pub fn turned(f: Function, z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    Ok(-f(&z.clone().times_i(), p, context)?.times_i())
}

/// eᶻ.
pub fn exp(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    match z.as_real() {
        Some(x) => Ok(real_exp::exp(x, p, context)?.into()),
        None => {
            let size = real_exp::exp(&z.re, p + 2, context)?;
            Ok(rotation(&z.im, p + 2, context)?.mul_real(&size, p + 2))
        }
    }
}

/// eᶻ − 1. With s the sine of y/2, its real part is (eˣ − 1) − 2s²eˣ.
pub fn expm1(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(x) = z.as_real() {
        return Ok(real_exp::expm1(x, p, context)?.into());
    }
    let p = p + 4;
    if z.re.upper().top() > 0 {
        return Ok(exp(z, p, context)?.add_int(-1, p));
    }
    let (u, half) = (real_exp::expm1(&z.re, p, context)?, rotation(&z.im.clone().scaled(-1), p, context)?);
    let factor = u.add_int(1, p).mul(&half.im, p).scaled(1);
    Ok(Complex::new(u.sub(&factor.mul(&half.im, p), p), factor.mul(&half.re, p)))
}

/// The principal logarithm.
pub fn log(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(x) = z.as_real().filter(|x| x.is_positive()) {
        return Ok(real_log::log(x, p, context)?.into());
    } else if z.is_zero() {
        return Err(LOG_OF_ZERO);
    } else if z.may_be_zero() {
        return Ok(Complex::UNKNOWN);
    }
    let size = if z.re.is_zero() || z.im.is_zero() {
        real_log::log(&z.abs(p), p, context)?
    } else if (0..=1).contains(&z.upper().top()) && z.accuracy() > 8 {
        // |z|² − 1, from the larger part's distance to 1.
        let (bits, larger_first) = (p + 8, z.re.upper() > z.im.upper());
        let (large, small) = if larger_first { (&z.re, &z.im) } else { (&z.im, &z.re) };
        let excess =
            large.add_int(-1, bits).mul(&large.add_int(1, bits), bits).add(&small.square(bits), bits);
        real_log::log1p(&excess, p, context)?.scaled(-1)
    } else {
        // The slope of log |z| is 1/|z|.
        real_log::log(&z.midpoint().norm(p + 4), p, context)?.scaled(-1).widened(z.error() / z.lower())
    };
    Ok(Complex::new(size, atan::arg(z, p, context)?))
}

/// log(1 + z). For a small z, |1 + z|² − 1 = x(2 + x) + y².
pub fn log1p(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let (bits, sum) = (p + 4, z.add_int(1, p + 4));
    if z.upper().top() >= -1 {
        return log(&sum, p, context);
    } else if let Some(x) = z.as_real() {
        return Ok(real_log::log1p(x, p, context)?.into());
    }
    let excess = z.re.mul(&z.re.add_int(2, bits), bits).add(&z.im.square(bits), bits);
    Ok(Complex::new(real_log::log1p(&excess, p, context)?.scaled(-1), atan::arg(&sum, p, context)?))
}

/// sin z = sin x cosh y + i cos x sinh y.
pub fn sin(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(x) = z.as_real() {
        return Ok(trig::sin(x, p, context)?.into());
    }
    let (turn, (sinh, cosh)) = (rotation(&z.re, p + 2, context)?, sinh_cosh(&z.im, p + 2, context)?);
    Ok(Complex::new(turn.im.mul(&cosh, p + 2), turn.re.mul(&sinh, p + 2)))
}

/// cos z = cos x cosh y − i sin x sinh y.
pub fn cos(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(x) = z.as_real() {
        return Ok(trig::cos(x, p, context)?.into());
    }
    let (turn, (sinh, cosh)) = (rotation(&z.re, p + 2, context)?, sinh_cosh(&z.im, p + 2, context)?);
    Ok(Complex::new(turn.re.mul(&cosh, p + 2), -turn.im.mul(&sinh, p + 2)))
}

/// sin z and cos z, both over cosh y so that neither overflows, and 1/cosh y.
struct Damped {
    sin: Complex,
    cos: Complex,
    sech: Real,
    /// sin z times the conjugate of cos z, over cosh² y: sin x cos x/cosh² y + i tanh y.
    cross: Complex,
}

impl Damped {
    fn new(z: &Complex, p: Bits, context: &Context) -> Outcome<Self> {
        let Complex { re: c, im: s } = rotation(&z.re, p, context)?;
        let (t, h) = (hyperbolic::tanh(&z.im, p, context)?, sech(&z.im, p, context)?);
        let (sin, cos) = (Complex::new(s.clone(), c.mul(&t, p)), Complex::new(c.clone(), -s.mul(&t, p)));
        Ok(Self { sin, cos, cross: Complex::new(s.mul(&c, p).mul(&h.square(p), p), t), sech: h })
    }
}

/// tan z.
pub fn tan(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 4;
    if let Some(x) = z.as_real() {
        let turn = rotation(x, p, context)?;
        return Ok(turn.im.div_by(&turn.re, p, context.newton()).into());
    } else if z.re.is_zero() {
        return Ok(Complex::imaginary(hyperbolic::tanh(&z.im, p, context)?));
    }
    let damped = Damped::new(z, p, context)?;
    Ok(damped.cross.div_by(&damped.cos.norm(p).into(), p, context.newton()))
}

/// cot z.
pub fn cot(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + 4;
    if let Some(x) = z.as_real() {
        let turn = rotation(x, p, context)?;
        return divide(&turn.re.into(), &turn.im.into(), p, context);
    } else if z.re.is_zero() {
        return Ok(tan(z, p, context)?.recip(p));
    }
    let damped = Damped::new(z, p, context)?;
    Ok(damped.cross.conj().div_by(&damped.sin.norm(p).into(), p, context.newton()))
}

/// sec z.
pub fn sec(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let damped = Damped::new(z, p + 4, context)?;
    divide(&damped.sech.into(), &damped.cos, p + 2, context)
}

/// csc z.
pub fn csc(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let damped = Damped::new(z, p + 4, context)?;
    divide(&damped.sech.into(), &damped.sin, p + 2, context)
}
