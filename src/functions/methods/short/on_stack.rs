//! The elementary functions of a narrow ball on the stack. Each writes to `result`, or gives `None`.
//!
//! Each takes the value at the midpoint, and a power of two that bounds the slope there. Across a narrow ball that bound
//! grows by under the millionth that [`StackBall::image`] allows.

use super::elementary::{self, SharedSink};
use crate::ball::{Bits, FixedPoint, StackBall};

/// Balls of every length go through the same code.
#[inline(always)]
fn shared(sink: SharedSink<'_>) -> SharedSink<'_> {
    sink
}

/// eˣ. The slope is the value, which is below 2 to the power of the top of its limbs.
#[inline]
pub(crate) fn exp<const N: usize>(x: &StackBall<N>, p: Bits, result: &mut StackBall<N>) -> Option<()> {
    let slope = |value: FixedPoint| value.exponent + 64 * value.limbs.len() as i64;
    // Three terms of the series are faster for a tiny x.
    let mid = x.narrow_mid().filter(|mid| mid.top() > -p.signed() / 3)?;
    elementary::exp(mid, p, shared(&mut |value| *result = x.image(value, slope(value))))
}

/// log x. The slope is 1/x ≤ 2^(1 − top).
#[inline]
pub(crate) fn log<const N: usize>(x: &StackBall<N>, p: Bits, result: &mut StackBall<N>) -> Option<()> {
    let mid = x.narrow_mid().filter(|mid| !mid.is_negative())?;
    elementary::log(mid, p, shared(&mut |value| *result = x.image(value, 1 - mid.top())))
}

/// The sine of x plus some quarter turns. The slope is at most 1.
#[inline]
pub(crate) fn sine<const N: usize>(
    x: &StackBall<N>,
    quarters: i64,
    p: Bits,
    result: &mut StackBall<N>,
) -> Option<()> {
    elementary::sine(x.narrow_mid()?, quarters, p, shared(&mut |value| *result = x.image(value, 0)), None)
}

/// sin x and cos x.
#[inline]
pub(crate) fn sin_cos<const N: usize>(
    x: &StackBall<N>,
    p: Bits,
    (sin, cos): &mut (StackBall<N>, StackBall<N>),
) -> Option<()> {
    let cosine = &mut |value: FixedPoint| *cos = x.image(value, 0);
    elementary::sine(x.narrow_mid()?, 0, p, shared(&mut |value| *sin = x.image(value, 0)), Some(cosine))
}

/// atan x. The slope is at most 1, and at most 1/x² ≤ 2^(2 − 2·top).
#[inline]
pub(crate) fn atan<const N: usize>(x: &StackBall<N>, p: Bits, result: &mut StackBall<N>) -> Option<()> {
    let mid = x.narrow_mid()?;
    elementary::atan(mid, p, shared(&mut |value| *result = x.image(value, (2 - 2 * mid.top()).min(0))))
}
