//! Two real points, and the signs of a function at them.

use std::cmp::Ordering;

use super::certify::resolving;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::rounding;

/// An exact point, and the sign of f there if that is real and known.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) x: Real,
    pub(super) sign: Option<Ordering>,
    /// At least |f| there.
    pub(super) size: Mag,
}

impl Sample {
    /// The point `x`, where f has this `value`.
    pub(super) fn new(x: Real, value: &Complex) -> Self {
        Self { x, sign: value.as_real().and_then(rounding::sign), size: value.upper() }
    }

    pub(super) fn without_sign(x: Real) -> Self {
        Self { x, sign: None, size: Mag::INFINITY }
    }
}

/// Two points, the lower first.
#[derive(Clone, Debug)]
pub struct Bracket(pub(super) [Sample; 2]);

impl Bracket {
    pub(super) fn of(a: Sample, b: Sample) -> Self {
        Self(if a.x.mid() < b.x.mid() { [a, b] } else { [b, a] })
    }

    pub(super) fn changes_sign(&self) -> bool {
        self.0[0].sign.zip(self.0[1].sign).is_some_and(|(low, high)| low != high)
    }

    /// The lesser size of f at its ends.
    pub(super) fn size(&self) -> Mag {
        self.0[0].size.min(self.0[1].size)
    }

    pub(super) fn width(&self) -> Mag {
        self.0[1].x.sub(&self.0[0].x, Bits::ROUGH).upper()
    }

    /// A ball that holds it.
    pub(super) fn ball(&self) -> Real {
        let [low, high] = self.0.each_ref().map(|end| &end.x);
        low.hull(high, resolving(&low.clone().into(), self.width()))
    }

    /// A point inside, `eighths` of the way along. In the middle, it is zero or a power of two if that tells more.
    pub(super) fn inner(&self, eighths: i64, depth: u32) -> Real {
        let [low, high] = self.0.each_ref().map(|end| &end.x);
        let (near, far) = if low.upper() < high.upper() { (low, high) } else { (high, low) };
        let power = |top: i64| Real::one().scaled(top).negated_if(far.is_negative());
        match (near.mid().top(), far.mid().top()) {
            _ if eighths != 4 => {}
            _ if low.is_negative() && high.is_positive() => return Real::ZERO,
            (_, top) if near.is_zero() && depth > 4 => return power(top - (1 << (depth - 4).min(10))),
            (least, most) if !near.is_zero() && most - least > 4 => return power(least.midpoint(most)),
            _ => {}
        }
        let p = resolving(&far.clone().into(), self.width());
        low.add(&high.sub(low, p).mul(&eighths.into(), p).scaled(-3), p).midpoint()
    }
}
