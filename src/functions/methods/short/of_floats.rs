//! The elementary functions of a float, as balls of any length.

use super::elementary::{self, Sink};
use crate::ball::{Bits, Complex, Float, Real};

/// The ball that `function` gives to its sink.
#[inline(always)]
fn kept(function: impl FnOnce(Sink) -> Option<()>) -> Option<Real> {
    let mut result = None;
    function(&mut |value| result = Some(value.to_real()));
    result
}

/// eˣ.
#[inline]
pub(crate) fn exp(x: &Float, p: Bits) -> Option<Real> {
    kept(|sink| elementary::exp(x.borrowed(), p, sink))
}

/// log x, for a positive x.
#[inline]
pub(crate) fn log(x: &Float, p: Bits) -> Option<Real> {
    kept(|sink| elementary::log(x.borrowed(), p, sink))
}

/// The sine of x plus some quarter turns.
#[inline]
pub(crate) fn sine(x: &Float, quarters: i64, p: Bits) -> Option<Real> {
    kept(|sink| elementary::sine(x.borrowed(), quarters, p, sink, None))
}

/// cos x + i sin x.
pub(crate) fn rotation(x: &Float, p: Bits) -> Option<Complex> {
    let mut cos = Real::ZERO;
    let sin =
        kept(|sink| elementary::sine(x.borrowed(), 0, p, sink, Some(&mut |value| cos = value.to_real())))?;
    Some(Complex::new(cos, sin))
}

/// atan x.
#[inline]
pub(crate) fn atan(x: &Float, p: Bits) -> Option<Real> {
    kept(|sink| elementary::atan(x.borrowed(), p, sink))
}
