//! The real logarithm.

use super::exp;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::functions::constants;
use crate::functions::methods::choice::{self, Family, LogMethod};
use crate::functions::methods::ladder::Ladder;
use crate::functions::methods::monotone::monotone;
use crate::functions::methods::taylor::Taylor;
use crate::functions::methods::{agm_log, short};
use crate::runtime::{Context, Outcome, SharedConstant};

/// An argument within 2 to this power of 1 needs no power of two taken off.
const MODERATE: i64 = 64;

/// log x, or unknown unless x is surely positive.
pub fn log(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if !x.is_positive() {
        return Ok(Real::UNKNOWN);
    }
    monotone(x, p, x.lower(), |_| Mag::ONE / x.lower(), |x, p| at(x, p, context))
}

/// The constant that log z needs.
pub fn leans_on(z: &Complex) -> Option<SharedConstant> {
    let x = z.re.mid();
    let by_twos = x.top().abs() >= MODERATE || x.top() == x.bottom() + 1;
    if z.re.is_positive() { by_twos.then_some(SharedConstant::Log2) } else { Some(SharedConstant::Pi) }
}

/// log(1 + x), or unknown unless x is surely above −1.
pub fn log1p(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if x.upper().top() >= -1 {
        return log(&x.add_int(1, p + 4), p, context);
    }
    let slope = |_: &Real| Mag::ONE / x.add_int(1, Bits::ROUGH).lower();
    monotone(x, p, Mag::ONE, slope, |x, p| match context.logarithm(x.upper(), Family::Exponential, p) {
        LogMethod::Series => series(x, p, context),
        _ => log(&x.add_int(1, p.adjusted(4 - x.mid().top())), p, context),
    })
}

/// log(1 + x) = 2 atanh(x/(2 + x)), which has half the terms, for a small x.
fn series(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let p = p + 4;
    if x.upper().top() < -(p / 8).signed() {
        return Ok(Taylor::Log1p.sum(&-x.clone(), p, context)?.mul(x, p));
    }
    double_atanh(&x.div(&x.add_int(2, p), p), p, context)
}

fn double_atanh(y: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    Ok(Taylor::Atan
        .sum(&y.square(p.adjusted(y.upper().top().saturating_mul(2))), p, context)?
        .mul(y, p)
        .scaled(1))
}

/// log x for an exact x.
fn at(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if !x.is_positive() {
        return Ok(Real::UNKNOWN);
    } else if x.mid().top() == x.mid().bottom() + 1 {
        let n = x.mid().bottom();
        return Ok(if n == 0 { Real::ZERO } else { constants::log2(p + 2, context)?.mul(&Real::from(n), p) });
    }
    if let Some(value) = context.by_tables(|| short::log(x.mid(), p)) {
        return Ok(value);
    }
    let distance = x.add_int(-1, Bits::ROUGH).upper();
    // Near 1 the result is about the distance, and the methods bound the absolute error.
    let bits = p.adjusted(4 - distance.top().min(0));
    match context.logarithm(distance, Family::Exponential, p) {
        LogMethod::Series => series(&x.add_int(-1, p + 4), p, context),
        LogMethod::Agm => agm_log::log(x, bits, context),
        LogMethod::Correction if x.mid().top().abs() < MODERATE => correct(x, bits, context),
        LogMethod::Correction => {
            let n = x.mid().top();
            Ok(correct(&x.clone().scaled(-n), bits, context)?
                .add(&context.log2(bits)?.mul(&Real::from(n), bits), p))
        }
    }
}

/// log x to within about 2⁻ᵖ, for an exact x of moderate size. It is y + log(x·e⁻ʸ) for any y, and a rough
/// logarithm for y leaves a short series: §6 turned around.
fn correct(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    if let Some(ladder) = context.inverse_ladder(Family::Exponential, p)? {
        return by_ladder(x, &ladder, p, context);
    }
    let y = match choice::first_result(p) {
        None => Float::from(x.mid().to_f64().ln()).into(),
        Some(bits) => rough(x, bits, context)?,
    };
    let rest = exp::exp(&-y.clone(), p, context)?.mul(x, p).add_int(-1, p);
    Ok(y.add(&series(&rest, p.adjusted(rest.upper().top()), context)?, p + 6))
}

/// A number within about 2⁻ᵖ of log x.
fn rough(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    Ok(short::log(x.mid(), p).map_or_else(|| correct(x, p, context), Ok)?.rounded(p).midpoint())
}

/// The same with a y whose exponential f the ladder has. With x = 2ⁿm and m from 1 to 2, log(m/f) is
/// 2 atanh((m − f)/(m + f)).
fn by_ladder(x: &Real, ladder: &Ladder, p: Bits, context: &Context) -> Outcome<Real> {
    let (n, p) = (x.mid().top() - 1, p + 2);
    let m = x.clone().scaled(-n);
    let near = rough(&m, ladder.depth() + 8, context)?.abs();
    let (rest, f) = ladder.split_logarithm(&near, p);
    let gap = m.sub(&f, p);
    let bits = p.adjusted(gap.upper().top()) + 2;
    let small = double_atanh(&gap.div(&m.add(&f, bits), bits), bits, context)?;
    let twos = if n == 0 { Real::ZERO } else { context.log2(p + 8)?.mul(&n.into(), p + 8) };
    Ok(near.sub(&rest, p + 8).add(&small, p + 8).add(&twos, p + 6))
}
