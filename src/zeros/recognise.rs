//! Zeros that are known exactly. A ball suggests a number, and the function is asked whether it vanishes there.

use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Real};
use crate::exact::{Closed, Number, Rational};
use crate::runtime::Outcome;

/// The simple fraction that `x` suggests, which is 0 whenever `x` holds that.
pub(super) fn suggestion(x: &Real) -> Option<Rational> {
    if x.may_be_zero() { Some(0.into()) } else { Rational::guess(x, Bits(512)) }
}

/// The complex rational that `z` suggests, if f vanishes there.
pub(super) fn rational_zero(f: &mut dyn Equation, z: &Complex) -> Outcome<Option<Number>> {
    let Some((re, im)) = suggestion(&z.re).zip(suggestion(&z.im)) else { return Ok(None) };
    let number = Number { re, im };
    Ok(f.vanishes_at(&number.clone().into())?.then_some(number))
}

/// The zero with a closed form that `z` suggests, if f vanishes there.
pub(super) fn closed_zero(f: &mut dyn Equation, z: &Complex) -> Outcome<Option<ProvedZero>> {
    let Some(closed) = Closed::guess(z, f.context())? else { return Ok(None) };
    let ball = closed.ball(Bits(256), f.context())?;
    Ok(f.vanishes_at(&closed)?.then(|| match closed.rational_parts() {
        [Some(re), Some(im)] => ProvedZero::Exact(Number { re, im }),
        _ => ProvedZero::Closed((closed, ball).into()),
    }))
}

/// `x` itself as a number, if f vanishes there.
pub(super) fn zero_at(f: &mut dyn Equation, x: &Complex) -> Outcome<Option<Number>> {
    let is_short = |part: &Real| part.mid().bottom().abs().max(part.mid().top()) < 1 << 16;
    let number = (is_short(&x.re) && is_short(&x.im))
        .then(|| Number { re: Rational::from_float(x.re.mid()), im: Rational::from_float(x.im.mid()) });
    match number {
        Some(number) if f.vanishes_at(&number.clone().into())? => Ok(Some(number)),
        _ => Ok(None),
    }
}
