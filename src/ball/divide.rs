//! Reciprocals and quotients by Newton's method at doubling precision (Brent 1975, §2).

use super::newton::{GUARD, near_one, residual};
use super::{Bits, Field, Float, Mag, Newton, Real};
use crate::kernel::near_quotient;
use crate::tuning;

impl Newton {
    /// Whether a quotient of `p` bits takes the schoolbook method.
    pub fn divides_by_schoolbook(self, divisor: &Real, p: Bits) -> bool {
        p <= self.basecase(&tuning::QUOTIENT_BITS)
            || (self == Self::Fastest && divisor.mid.size() <= Bits(tuning::SHORT_DIVISOR_BITS))
    }
}

/// a/b. For points a + α and b + β, the quotient is off by at most (α + |a/b|β)/(|b| − β).
pub(super) fn quotient(a: &Real, b: &Real, p: Bits, newton: Newton) -> Real {
    if b.may_be_zero() || !a.is_finite() {
        return Real::UNKNOWN;
    } else if a.is_exact() && b.is_exact() && !a.mid.is_zero() && newton.divides_by_schoolbook(b, p) {
        // It is written where the caller wants it, with no move.
        return schoolbook(&a.mid, &b.mid, p);
    }
    let mid = if a.mid.is_zero() {
        Real::ZERO
    } else if newton.divides_by_schoolbook(b, p) {
        schoolbook(&a.mid, &b.mid, p)
    } else {
        // Numbers near 1 keep every residual's exponent in range.
        let ((x, x_lost, j), (y, y_lost, k)) = (near_one(&a.mid, p, 1), near_one(&b.mid, p, 1));
        let q = match newton {
            Newton::Fastest if x.size() > Bits(tuning::SHORT_DIVISOR_BITS) => karp_markstein(&x, &y, p),
            _ => reciprocal(&y, p + 2, newton).mul(&x.into_owned().into(), p + 2),
        };
        let q = q.scaled(j - k);
        let cut = (x_lost + q.upper() * y_lost) / b.mid.lower();
        q.widened(cut)
    };
    if a.is_exact() && b.is_exact() {
        return mid;
    }
    let spread = (a.radius + mid.upper() * b.radius) / b.lower();
    mid.widened(spread)
}

/// a/b, for numbers that are not zero. Cutting the operands counts as in [`quotient`], and leaves |b| no larger.
#[inline]
fn schoolbook(a: &Float, b: &Float, p: Bits) -> Real {
    let (x, y) = (a.view(p + 2), b.view(p + 2));
    let extra = (p.0 + y.bits).saturating_sub(x.bits).div_ceil(64) as usize;
    let (len, exponent) = (
        (x.limbs.len() + extra + 1).saturating_sub(y.limbs.len()),
        x.exponent - y.exponent - 64 * extra as i64,
    );
    let divide = |quotient: &mut [_]| near_quotient(quotient, x.limbs, extra, y.limbs);
    let (mid, is_exact) = Float::build(x.negative != y.negative, len, exponent, divide);
    let rounding = if is_exact { Mag::ZERO } else { Mag::pow2(exponent) };
    if x.lost.is_zero() && y.lost.is_zero() {
        return Real::new(mid, rounding);
    }
    let cut = (x.lost + (mid.upper() + rounding) * y.lost) / y.lower();
    Real::new(mid, rounding + cut)
}

/// 1/a, for a near 1. With ε = ax − 1, it is x/(1 + ε) = x − xε + xε²/(1 + ε).
fn reciprocal(a: &Float, p: Bits, newton: Newton) -> Real {
    let one = Float::from(1);
    if p <= newton.basecase(&tuning::RECIPROCAL_BITS) {
        return schoolbook(&one, a, p);
    }
    let half = p / 2 + GUARD;
    let mut x = reciprocal(a, half, newton);
    let distance = x.take_error();
    let epsilon = residual(a, &x.mid, &one, a.upper() * distance, -p.signed() - 2);
    let rest = x.upper() * epsilon.upper().square() / Mag::ONE.sub_down(epsilon.upper());
    x.sub(&epsilon.mul(&x, half), p).widened(rest)
}

/// a/b, for numbers near 1. It is exactly q − (bq − a)/b for any q, and both q and 1/b need only half the bits.
fn karp_markstein(a: &Float, b: &Float, p: Bits) -> Real {
    let half = p / 2 + GUARD;
    let inverse = reciprocal(b, half, Newton::Fastest);
    let a_half = a.view(half);
    let mut q = Real::new(a_half.to_float(), a_half.lost).mul(&inverse, half);
    let distance = q.take_error();
    let excess = residual(b, &q.mid, a, b.upper() * distance, -p.signed() - 4);
    q.sub(&excess.mul(&inverse, half), p)
}
