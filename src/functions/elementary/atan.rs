//! The real arctangent, and the argument of a complex number.

use super::trig;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::functions::constants;
use crate::functions::methods::choice::{self, Family, LogMethod};
use crate::functions::methods::monotone::monotone;
use crate::functions::methods::taylor::Taylor;
use crate::functions::methods::{agm_log, short};
use crate::runtime::{Algorithms, Context, Outcome};

/// atan x.
pub fn atan(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let slope = |_: &Real| Mag::ONE / Mag::ONE.add_down(x.lower().mul_down(x.lower()));
    monotone(x, p, x.lower().max(Mag::ONE), slope, |x, p| {
        if let Some(angle) = context.by_tables(|| short::atan(x.mid(), p)) {
            return Ok(angle);
        }
        let size = x.abs();
        let angle = match size.mid().cmp(&Float::from(1)) {
            std::cmp::Ordering::Greater => {
                let rest = atan(&size.recip(p + 4), p.adjusted(4 - size.mid().top()), context)?;
                context.pi(p + 2)?.scaled(-1).sub(&rest, p)
            }
            _ => reduced(&size, p, context)?,
        };
        Ok(angle.negated_if(x.mid().is_negative()))
    })
}

/// The angle of z, above −π and at most π. That of 0 is 0.
pub fn arg(z: &Complex, p: Bits, context: &Context) -> Outcome<Real> {
    let (x, y, p) = (&z.re, &z.im, p + 2);
    let steep = y.lower() > x.lower();
    if !z.is_finite() {
        Ok(Real::UNKNOWN)
    } else if y.is_zero() && x.is_non_negative() {
        Ok(Real::ZERO)
    } else if steep {
        let rest = atan(&x.div(y, p), p, context)?;
        Ok(context.pi(p)?.scaled(-1).negated_if(y.is_negative()).sub(&rest, p))
    } else if x.is_positive() {
        atan(&y.div(x, p), p, context)
    } else if x.is_negative() && (y.is_non_negative() || y.is_negative()) {
        let rest = atan(&y.div(x, p), p, context)?;
        Ok(context.pi(p)?.negated_if(y.is_negative()).add(&rest, p))
    } else {
        // The ball meets the cut or the origin.
        Ok(Real::around_zero(context.pi(Bits::ROUGH)?.upper()))
    }
}

/// atan x for an exact x from 0 to 1.
fn reduced(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if x.is_zero() {
        return Ok(Real::ZERO);
    } else if context.algorithms == Algorithms::Auto && x.to_i64() == Some(1) {
        return Ok(constants::pi(p, context)?.scaled(-2));
    }
    // The result is about x, and the methods bound the absolute error.
    let bits = p.adjusted(4 - x.mid().top());
    match context.logarithm(x.upper(), Family::Circular, p) {
        LogMethod::Series => series(x, p, context),
        // It is the imaginary part of log(1 + ix), which no power of two changes (12.1).
        LogMethod::Agm => {
            Ok(agm_log::log_of_ratio(&Complex::new(Real::one(), -x.clone()), bits, context)?.0.im)
        }
        LogMethod::Correction => correct(x, bits, context),
    }
}

fn series(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let square = x.square(p.adjusted(x.upper().top().saturating_mul(2)) + 4);
    Ok(Taylor::Atan.sum(&-square, p + 2, context)?.mul(x, p + 2))
}

/// atan x to within about 2⁻ᵖ. For y near it, turning 1 + ix back by y leaves a small angle, and a short series.
fn correct(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let rough = |bits: Bits| {
        Ok(short::atan(x.mid(), bits).map_or_else(|| correct(x, bits, context), Ok)?.rounded(bits).midpoint())
    };
    // A number with the angle y, whose size does not matter.
    let (y, Complex { re: cos, im: sin }) =
        if let Some(ladder) = context.inverse_ladder(Family::Circular, p)? {
            let near = rough(ladder.depth() + 8)?.abs();
            let (rest, turn) = ladder.split_angle(&near, p);
            (near.sub(&rest, p + 8), turn)
        } else {
            let y = choice::first_result(p)
                .map_or_else(|| Ok(Float::from(x.mid().to_f64().atan()).into()), rough)?;
            let turn = trig::rotation(&y, p, context)?;
            (y, turn)
        };
    let across = x.mul(&cos, p).sub(&sin, p);
    let bits = p.adjusted(across.upper().top()) + 2;
    Ok(y.add(&series(&across.div(&x.mul(&sin, bits).add(&cos, bits), bits), bits, context)?, p))
}
