//! exp, sin and cos by a series at x/2ʰ, and h doublings.

use super::choice::{self, Family};
use super::taylor::Taylor;
use crate::ball::{Bits, Complex, Field, Float, Real};
use crate::runtime::{Context, Outcome};

/// eˣ, for an x of moderate size. Each square doubles the relative error.
pub(crate) fn exp(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let halvings = (x.upper().top() + choice::halvings(p, Family::Exponential)).max(0);
    let (x, p) = (x.clone().scaled(-halvings), p + halvings as u64 + 4);
    let small = exp_by_series(&x, p, context)?;
    Ok((0..halvings).fold(small, |y, _| y.square(p)))
}

/// eˣ for |x| < 1/2. A long series is that of s = sinh x, which has half the terms, and then eˣ = s + √(1 + s²).
pub(crate) fn exp_by_series(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    let (top, bits) = (x.upper().top(), p.adjusted(x.upper().top()));
    if top < -(p / 4).signed() {
        // The error of so short a series can be far below the last place of its 1.
        return Ok(Taylor::Expm1.sum(x, bits, context)?.mul(x, bits).add_int(1, p));
    } else if !choice::is_by_sinh(top, p) {
        return Taylor::Exp.sum(x, p, context);
    }
    let sinh = Taylor::Sine.sum(&x.square(bits.adjusted(2 * top) + 4), bits + 2, context)?.mul(x, bits + 2);
    Ok(sinh.square(bits.adjusted(top) + 2).add_int(1, p + 2).sqrt(p + 2).add(&sinh, p))
}

/// cos x + i sin x, for 0 < |x| < 1.
pub(crate) fn rotation(x: &Real, p: Bits, context: &Context) -> Outcome<Complex> {
    let halvings = (x.upper().top() + choice::halvings(p, Family::Circular)).max(0);
    let p = p + 8;
    let square = x.square(p).scaled(-2 * halvings);
    let small = Taylor::Versine.sum(&-square.clone(), p, context)?.mul(&square, p);
    double_up(small, halvings, x.mid(), p, context)
}

/// The same from v = 2 − 2cos y, where y is x after so many `halvings`.
///
/// Doubling y gives 4v − v², which keeps v's relative error. Then sin² x = v − v²/4.
pub(super) fn double_up(v: Real, halvings: i64, x: &Float, p: Bits, context: &Context) -> Outcome<Complex> {
    let double = |v: &Real| v.clone().scaled(2).sub(&v.square(p.adjusted(v.upper().top())), p);
    let v = (0..halvings).try_fold(v, |v, _| context.check().map(|()| double(&v)))?;
    let sin = double(&v).sqrt(p).scaled(-1).negated_if(x.is_negative());
    Ok(Complex::new(Real::one().sub(&v.scaled(-1), p.adjusted(-x.top())), sin))
}
