//! The real exponential.

use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::functions::methods::choice::{ExpMethod, Family};
use crate::functions::methods::monotone::{growth, monotone};
use crate::functions::methods::taylor::Taylor;
use crate::functions::methods::{bit_burst, halving, invert_log, short};
use crate::runtime::{Context, Outcome, SharedConstant, Stop};

/// eˣ is past the range of exponents for |x| ≥ 2 to this power, since log 2 < 1.
const TOO_LARGE: i64 = 60;
/// An argument below 2 to this power needs no multiple of log 2 taken off.
const MODERATE: i64 = 6;

/// eˣ.
pub fn exp(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if x.mid().top() >= TOO_LARGE && x.is_positive() && x.lower().top() > TOO_LARGE {
        return Err(Stop::Overflow);
    }
    monotone(x, p, Mag::ONE, |y| y.upper() * growth(x.radius()), |x, p| at(x, p, context))
}

/// The constant that eᶻ needs.
pub fn leans_on(z: &Complex) -> Option<SharedConstant> {
    (z.re.mid().top() > MODERATE)
        .then_some(SharedConstant::Log2)
        .or((z.im.mid().top() > 0).then_some(SharedConstant::Pi))
}

/// eˣ − 1.
pub fn expm1(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if x.upper().top() >= 0 {
        // Far to the left, eˣ is so small beside the 1 that its last bits do not matter.
        let hidden = if x.is_negative() { x.lower().in_units(0) * std::f64::consts::LOG2_E } else { 0.0 };
        return Ok(exp(x, (p + 2).adjusted(-(hidden.min(p.0 as f64) as i64) + 1), context)?.add_int(-1, p));
    }
    let slope = |y: &Real| y.add_int(1, Bits::ROUGH).upper() * growth(x.radius());
    monotone(x, p, Mag::ONE, slope, |x, p| {
        match context.exponential(x.upper(), x.mid().size(), Family::Exponential, p) {
            ExpMethod::Series => Ok(Taylor::Expm1.sum(x, p, context)?.mul(x, p)),
            _ => Ok(at(x, p.adjusted(2 - x.mid().top()), context)?.add_int(-1, p)),
        }
    })
}

/// exp of a fraction, if knowing it as one saves time.
pub fn exp_of_fraction(fraction: (i64, i64), p: Bits, context: &Context) -> Option<Outcome<Real>> {
    let moderate = (fraction.0 / fraction.1).abs() < 1 << MODERATE;
    (moderate && context.splits_fractions(p)).then(|| bit_burst::exp_of_fraction(fraction, p, context))
}

/// eˣ for an exact x, as 2ⁿ·exp(x − n log 2) if x is large.
fn at(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let top = x.mid().top();
    if let Some(value) = context.by_tables(|| (top > -p.signed() / 3).then(|| short::exp(x.mid(), p))?) {
        return Ok(value);
    } else if top > TOO_LARGE {
        // log₂ e > 5/4.
        return if x.is_negative() {
            Ok(Real::up_to(Mag::pow2(-Mag::RANGE / 4 * 5)))
        } else {
            Err(Stop::Overflow)
        };
    } else if top <= MODERATE {
        return reduced(x, p, context);
    }
    let bits = p + top as u64 + 8;
    let log2 = context.log2(bits.max(Bits(80)))?;
    let n = x.div(&log2, Bits(80)).mid().nearest_integer();
    let rest = x.sub(&log2.mul(&n.clone().into(), bits), p + 8);
    let value = reduced(&rest.midpoint(), p + 2, context)?;
    // The radius r is far below 1, so e^r − 1 < 2r.
    let error = value.upper() * rest.radius().scaled(1);
    Ok(value.widened(error).scaled(n.to_i64().ok_or(Stop::Overflow)?))
}

/// eˣ for an exact x of moderate size.
fn reduced(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let Some(ladder) = context.ladder_at(x.mid(), Family::Exponential, p)? else {
        return direct(x, p, context);
    };
    context.note("ladder");
    let (k, bits) = ((x.mid().to_f64() * std::f64::consts::LOG2_E - 1e-6).floor() as i64, p + 24);
    let rest = if k == 0 { x.clone() } else { x.sub(&context.log2(bits)?.mul(&k.into(), bits), bits) };
    Ok(ladder.exp(&rest, p, |x, p| direct(x, p, context))?.scaled(k))
}

/// The same with no table.
fn direct(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if x.is_zero() {
        return Ok(Real::one());
    }
    match context.exponential(x.upper(), x.mid().size(), Family::Exponential, p) {
        ExpMethod::Series => halving::exp_by_series(x, p + 2, context),
        ExpMethod::InvertLog => invert_log::exp(x, Float::from(x.mid().to_f64().exp()).into(), p, context),
        ExpMethod::Halving => halving::exp(x, p, context),
        ExpMethod::BitBurst => bit_burst::exp(x.mid(), p, context),
    }
}
