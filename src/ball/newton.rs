//! What the Newton iterations share (Brent 1975, §2).
//!
//! Each step takes a ball from a lower precision, measures the residual of its midpoint as a ball, and bounds
//! what the correction leaves out. So no step rests on a count of guard bits.

use std::borrow::Cow;

use super::{Bits, Field, Float, Mag, Real};
use crate::kernel::{Natural, limbs};
use crate::tuning::Tuned;

/// Which form of Newton's method divides and takes roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Newton {
    /// The paper's: a reciprocal or inverse root from a single limb up, and then a product.
    Paper,
    /// The schoolbook method while it is faster, and the product merged into the last step (Karp and Markstein).
    Fastest,
}

/// The bits that a step asks of the one before, beyond its share.
pub(super) const GUARD: u64 = 8;

impl Newton {
    /// The most bits of an operation that take the schoolbook method.
    #[inline]
    pub(super) fn basecase(self, threshold: &Tuned) -> Bits {
        match self {
            Self::Paper => Bits(64),
            Self::Fastest => Bits::tuned(threshold),
        }
    }
}

/// a·b − c to within about 2^`tolerance`, when it is known to be at most `bound`.
///
/// The leading limbs of the product cancel and the trailing ones do not matter, so only a middle product is
/// computed. The difference is then right modulo a power of B that is over twice the bound, which fixes it.
pub(super) fn residual(a: &Float, b: &Float, c: &Float, bound: Mag, tolerance: i64) -> Real {
    let p = Bits(0).adjusted(a.top() + b.top() - tolerance + 2);
    let (x, y) = (a.view(p), b.view(p));
    let exponent = x.exponent + y.exponent;
    if exponent > tolerance || !bound.is_finite() {
        return Real::from(a.clone()).mul(&b.clone().into(), p).sub(&c.clone().into(), p);
    }
    let from = (tolerance - exponent) / 64;
    let unit = exponent + 64 * from;
    // Cutting the operands moves the product, and the two floors differ from their arguments by under a unit.
    let error = x.upper() * y.lost + b.upper() * x.lost + Mag::pow2(unit);
    let len = (((bound + error).top() - unit) / 64 + 1) as usize;
    let mut negative = x.negative != y.negative;
    debug_assert_eq!(negative, c.is_negative());
    let mantissa = Natural::edited_window(x.limbs, y.limbs, from as usize, len, |out| {
        if c.bottom() < unit + 64 * len as i64 {
            limbs::sub(out, &Natural::build(len, |low| c.fixed_into(low, -unit)));
        }
        if out[len - 1] >> 63 == 1 {
            limbs::negate(out);
            negative = !negative;
        }
    });
    Real::new(Float::new(negative, mantissa, unit), error)
}

/// `x` cut to about `p` bits and scaled by 2⁻ᵏ to lie near 1, a bound on the cut before scaling, and k, which is a
/// multiple of `step`. It is not copied if that is so already.
pub(super) fn near_one(x: &Float, p: Bits, step: i64) -> (Cow<'_, Float>, Mag, i64) {
    let (view, k) = (x.view(p + 4), x.top() - x.top().rem_euclid(step));
    if k == 0 && x.size() <= p + p.0 / 64 {
        return (Cow::Borrowed(x), Mag::ZERO, 0);
    }
    let mut cut = view.to_float();
    cut.exponent -= k;
    (Cow::Owned(cut), view.lost, k)
}
