//! The real hyperbolic functions and asinh, in forms in which nothing cancels.

use super::exp::{exp, expm1};
use super::log::log1p;
use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::monotone::{growth, monotone};
use crate::runtime::{Context, Outcome, Stop};

/// sinh x and cosh x. With u = e^|x| − 1 and v = u/(1 + u), they are ±(u + v)/2 and 1 + uv/2.
pub fn sinh_cosh(x: &Real, p: Bits, context: &Context) -> Outcome<(Real, Real)> {
    if x.lower().top() > 60 {
        return Err(Stop::Overflow);
    } else if x.radius().top() > -10 {
        let sinh = monotone(x, p, Mag::ZERO, |_| Mag::INFINITY, |x, p| Ok(sinh_cosh(x, p, context)?.0))?;
        let cosh =
            monotone(&x.abs(), p, Mag::ZERO, |_| Mag::INFINITY, |x, p| Ok(sinh_cosh(x, p, context)?.1))?;
        return Ok((sinh, cosh));
    }
    let (p, r) = (p + 4, x.radius());
    let u = expm1(&x.midpoint().abs(), p, context)?;
    let v = u.div(&u.add_int(1, p), p);
    let (sinh, cosh) = (u.add(&v, p).scaled(-1), u.mul(&v, p).scaled(-1).add_int(1, p));
    // Each is the other's slope.
    let steepest = cosh.upper() * growth(r);
    let cosh_slope = sinh.upper() + r * steepest;
    Ok((sinh.negated_if(x.mid().is_negative()).widened(r * steepest), cosh.widened(r * cosh_slope)))
}

/// tanh x. With u = e^(−2|x|) − 1, it is ∓u/(2 + u), which cannot overflow.
pub fn tanh(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    // The slope is 1 − tanh² x, and also below 4e^(−2|x|) < 2^(2 − 2·1.43|x|).
    let decay = if x.lower().top() > 40 { 1 << 40 } else { (x.lower().log2().exp2() * 1.43) as i64 };
    let slope = |y: &Real| {
        let at_centre = Mag::ONE.sub_down(y.lower().mul_down(y.lower())) + Mag::pow2(-28);
        (at_centre * growth(x.radius())).min(Mag::pow2(2 - 2 * decay))
    };
    monotone(x, p, Mag::ONE, slope, |x, p| {
        let u = expm1(&-x.abs().scaled(1), p + 4, context)?;
        Ok(u.div(&u.add_int(2, p + 4), p + 2).negated_if(!x.mid().is_negative()))
    })
}

/// 1/cosh x. With u = e^(−|x|), it is 2u/(1 + u²), which cannot overflow.
pub fn sech(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let u = exp(&-x.abs(), p + 4, context)?;
    Ok(u.div(&u.square(p + 4).add_int(1, p + 4), p + 2).scaled(1))
}

/// asinh x = ±log(1 + |x| + x²/(1 + √(1 + x²))).
pub fn asinh(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let slope = |_: &Real| Mag::ONE / Mag::ONE.add_down(x.lower().mul_down(x.lower())).sqrt_down();
    monotone(x, p, x.lower().max(Mag::ONE), slope, |x, p| {
        let (bits, size) = (p + 4, x.abs());
        let square = size.square(bits);
        let excess = square.div(&square.add_int(1, bits).sqrt(bits).add_int(1, bits), bits);
        Ok(log1p(&size.add(&excess, bits), p, context)?.negated_if(x.mid().is_negative()))
    })
}
