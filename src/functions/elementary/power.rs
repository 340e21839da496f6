//! Powers and roots.

use super::{complex, exp, log};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::methods::monotone::monotone;
use crate::runtime::{Context, Outcome, Stop};

/// Up to this degree a root takes Newton's method, and above it exp and log.
const NEWTON_DEGREE: u64 = 1 << 30;

/// 0 to a power on the imaginary axis.
pub const IMAGINARY_POWER_OF_ZERO: Stop = Stop::NoValue("an imaginary power of zero has no value");

/// The principal square root.
pub fn sqrt(z: &Complex, p: Bits, context: &Context) -> Complex {
    let newton = context.newton();
    context.note(match z.as_real() {
        None => "complex root (§11)",
        Some(_) if newton.roots_by_schoolbook(p) => "schoolbook",
        Some(_) => "Newton (§2)",
    });
    match z.as_real() {
        Some(x) if x.is_positive() => x.sqrt_by(p, newton).into(),
        _ => z.sqrt_by(p, newton),
    }
}

/// zⁿ.
pub fn integer_power(z: &Complex, n: i64, p: Bits, context: &Context) -> Outcome<Complex> {
    let count = n.unsigned_abs();
    let reach = |size: Mag| size.top().saturating_abs().saturating_add(1).saturating_mul(n.saturating_abs());
    if z.is_zero() && n < 0 {
        return Err(Stop::DIVISION_BY_ZERO);
    } else if !z.is_finite() {
        return Ok(Complex::UNKNOWN);
    } else if z.as_real().and_then(Real::to_i64) == Some(-1) {
        return Ok(Complex::int(if n % 2 == 0 { 1 } else { -1 }));
    } else if reach(z.upper()) > Mag::RANGE && count > 2 && !z.is_zero() {
        return by_logarithm(z, &Complex::int(n), p, context);
    }
    context.note("repeated squaring");
    // A square doubles the relative error, and on a rectangle it can nearly treble it.
    let bits = p + 2 * u64::from(count.max(1).ilog2()) + 4;
    let mut power = if count == 0 { Complex::int(1) } else { z.clone() };
    for bit in (0..count.max(1).ilog2()).rev() {
        context.check()?;
        power = power.square(bits);
        if count >> bit & 1 == 1 {
            power = power.mul(z, bits);
        }
    }
    Ok(if n < 0 { Complex::int(1).div_by(&power, p + 2, context.newton()) } else { power })
}

/// z^(`numerator`/`denominator`), for a fraction in lowest terms, if roots are the way to it.
pub fn fractional_power(
    z: &Complex,
    (numerator, denominator): (i64, i64),
    p: Bits,
    context: &Context,
) -> Option<Outcome<Complex>> {
    let bits = p + 2 * u64::from(numerator.unsigned_abs().max(1).ilog2()) + 4;
    let root = match z.as_real() {
        _ if denominator == 1 => return Some(integer_power(z, numerator, p, context)),
        _ if denominator == 2 => Ok(sqrt(z, bits, context)),
        Some(x) if x.is_positive() && denominator <= 1 << 16 => {
            real_root(x, denominator as u64, bits, context).map(Complex::from)
        }
        _ => return None,
    };
    Some(root.and_then(|root| integer_power(&root, numerator, p, context)))
}

/// The principal value of z^w.
pub fn power(z: &Complex, w: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    match w.as_real().and_then(Real::to_i64) {
        Some(n) => integer_power(z, n, p, context),
        None => by_logarithm(z, w, p, context),
    }
}

/// exp(w log z), with the sign of a negative number's whole power kept exact.
fn by_logarithm(z: &Complex, w: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.may_be_zero() {
        return near_zero(z, w, context);
    } else if let (Some(x), Some(y)) = (z.as_real(), w.as_real())
        && x.is_negative()
        && y.is_exact()
        && y.mid().is_integer()
    {
        let size = by_logarithm(&x.abs().into(), w, p, context)?;
        return Ok(if y.mid().bottom() == 0 && !y.is_zero() { -size } else { size });
    }
    // The product's bits before the point are lost in the exponential, unless it is far out of range anyway.
    let rough = context.aside(|| complex::log(z, Bits(64), context))?.mul(w, Bits(64));
    if rough.re.lower().top() > 61 || !rough.is_finite() {
        return complex::exp(&rough, p, context);
    }
    let lost = rough.upper().top().max(0);
    let lost = lost.min(z.accuracy().min(w.accuracy()).max(0));
    context.allow(lost)?;
    let bits = p + lost as u64 + 4;
    complex::exp(&context.aside(|| complex::log(z, bits, context))?.mul(w, bits), p, context)
}

/// z^w where z may be zero. If Re w > 0, its size is at most |z|^(Re w)·e^(π|Im w|).
fn near_zero(z: &Complex, w: &Complex, context: &Context) -> Outcome<Complex> {
    let p = Bits::ROUGH;
    if !w.re.is_positive() || !w.is_finite() || !z.is_finite() {
        return match z.is_zero() {
            true if w.re.is_negative() => Err(Stop::DIVISION_BY_ZERO),
            true if w.re.is_zero() && !w.im.may_be_zero() => Err(IMAGINARY_POWER_OF_ZERO),
            _ => Ok(Complex::UNKNOWN),
        };
    } else if z.is_zero() {
        return Ok(Complex::int(0));
    }
    let log_size = log::log(&Real::new(z.upper().into(), Mag::ZERO), p, context)?;
    let exponent = log_size.mul(&w.re, p).widened(w.im.upper().scaled(2));
    let size = match exp::exp(&exponent, p, context) {
        Err(Stop::Overflow) => Mag::INFINITY,
        size => size?.upper(),
    };
    let whole = w.as_real().is_some_and(|y| y.is_exact() && y.mid().is_integer());
    let real = z.im.is_zero() && w.im.is_zero() && (whole || z.re.is_non_negative());
    Ok(if real { Real::around_zero(size).into() } else { Complex::int(0).widened(size) })
}

/// The n-th root: the real one for a negative number and an odd whole n, and otherwise the principal one.
pub fn root(z: &Complex, n: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let principal = |z: &Complex| {
        let fraction =
            n.as_real().and_then(Real::to_i64).filter(|&n| n != 0 && n.unsigned_abs() <= NEWTON_DEGREE);
        let extra =
            Bits(z.upper().top().unsigned_abs().min(1 << 62)).log2() + (-n.lower().top()).clamp(0, 64) as u64;
        fraction.and_then(|n| fractional_power(z, (n.signum(), n.abs()), p, context)).unwrap_or_else(|| {
            power(z, &complex::divide(&Complex::int(1), n, p + extra + 4, context)?, p, context)
        })
    };
    let nearest = Real::from(n.re.mid().nearest_integer());
    let is_odd = nearest.mid().bottom() == 0 && !nearest.is_zero();
    let may_be_odd = n.error().top() >= 0 || (is_odd && n.sub(&nearest.into(), Bits::ROUGH).may_be_zero());
    if !may_be_odd || !z.im.may_be_zero() || z.re.is_non_negative() {
        principal(z)
    } else if n.error().is_zero() && z.im.is_zero() && z.re.is_negative() {
        Ok(-principal(&-z.clone())?)
    } else if !n.im.is_zero() {
        Ok(Complex::UNKNOWN)
    } else {
        // Either rule may hold, and for a real n they agree on the size alone.
        let size = principal(&Complex::from(z.abs(Bits::ROUGH)))?.upper();
        let real = n.error().is_zero() && z.im.is_zero();
        Ok(if real { Real::around_zero(size).into() } else { Complex::int(0).widened(size) })
    }
}

/// The n-th root of a positive number, whose slope is the root over nx.
fn real_root(x: &Real, n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    context.note("Newton");
    monotone(
        x,
        p,
        x.lower(),
        |root| root.upper() / x.lower() / Mag::from(n),
        |x, p| newton_root(x, n, p, context),
    )
}

/// For any y > 0 and δ = x/yⁿ − 1, the root is y(1 + δ)^(1/n). For |δ| ≤ 1/2 that factor is within δ²/n of
/// 1 + δ/n, since its k-th coefficient is at most 1/nk.
fn newton_root(x: &Real, n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    let degree = Real::from(n as i64);
    if p <= Bits(200) {
        return exp::exp(&log::log(x, p + 66, context)?.div(&degree, p + 66), p, context);
    }
    let half = p / 2 + u64::from(n.ilog2()) + 8;
    let y = newton_root(x, n, half, context)?.midpoint();
    context.check()?;
    let power = y.pow(n, p + 4);
    let delta = x.sub(&power, half).div(&power, half);
    let rest = if delta.upper().top() < 0 { delta.upper().square() } else { Mag::INFINITY };
    Ok(y.add(&y.mul(&delta.widened(rest).div(&degree, half), half), p))
}
