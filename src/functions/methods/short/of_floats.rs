//! The elementary functions of a float, as balls of any length.

use super::elementary;
use crate::ball::{Bits, Complex, FixedPoint, Float, Real};

#[inline(always)]
fn to_real(value: FixedPoint) -> Real {
    value.to_real()
}

/// eˣ.
#[inline]
pub(crate) fn exp(x: &Float, p: Bits) -> Option<Real> {
    elementary::exp(x.borrowed(), p, to_real)
}

/// log x, for a positive x.
#[inline]
pub(crate) fn log(x: &Float, p: Bits) -> Option<Real> {
    elementary::log(x.borrowed(), p, to_real)
}

/// The sine of x plus some quarter turns.
#[inline]
pub(crate) fn sine(x: &Float, quarters: i64, p: Bits) -> Option<Real> {
    elementary::sine(x.borrowed(), quarters, p, to_real, None)
}

/// cos x + i sin x.
pub(crate) fn rotation(x: &Float, p: Bits) -> Option<Complex> {
    let mut cos = Real::ZERO;
    let sin = elementary::sine(x.borrowed(), 0, p, to_real, Some(&mut |value| cos = value.to_real()))?;
    Some(Complex::new(cos, sin))
}

/// atan x.
#[inline]
pub(crate) fn atan(x: &Float, p: Bits) -> Option<Real> {
    elementary::atan(x.borrowed(), p, to_real)
}
