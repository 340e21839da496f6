//! Square roots through the third-order iteration for 1/√a (Brent 1975, §2).

use super::newton::{GUARD, near_one, residual};
use super::{Bits, Field, Float, Mag, Newton, Real};
use crate::kernel::shifted_root;
use crate::tuning;

impl Real {
    /// 1/√mid, for a positive midpoint near 1.
    pub fn inverse_sqrt_of_mid(&self, p: Bits, newton: Newton) -> Self {
        inverse_root(&self.mid, p, newton)
    }
}

impl Newton {
    /// Whether a root of `p` bits takes the schoolbook method.
    pub fn roots_by_schoolbook(self, p: Bits) -> bool {
        p <= self.basecase(&tuning::ROOT_BITS)
    }
}

/// The root of the points that are not negative. For a point a + α it is off by at most α/(√a + √(a − α)).
pub(super) fn root(a: &Real, p: Bits, newton: Newton) -> Real {
    if !a.is_positive() {
        return Real::up_to(if a.mid.is_negative() { a.radius } else { a.upper() }.sqrt());
    } else if a.is_exact() && newton.roots_by_schoolbook(p) {
        // It is written where the caller wants it, with no move.
        return schoolbook(&a.mid, p);
    }
    let (mid, lost) = if newton.roots_by_schoolbook(p) {
        (schoolbook(&a.mid, p), Mag::ZERO)
    } else {
        let (x, lost, k) = near_one(&a.mid, p, 2);
        let root = match newton {
            Newton::Fastest if x.size() > Bits(64) => karp_markstein(&x, p),
            _ => inverse_root(&x, p + 2, newton).mul(&x.into_owned().into(), p + 2),
        };
        (root.scaled(k / 2), lost)
    };
    // What was cut off lowers the number, so it counts like a radius about the true midpoint.
    let alpha = a.radius + lost;
    if alpha.is_zero() {
        return mid;
    }
    let spread = alpha / mid.lower().add_down(a.lower().sqrt_down());
    mid.widened(spread)
}

/// √a, for a > 0.
fn schoolbook(a: &Float, p: Bits) -> Real {
    let limbs = p.0.max(1).div_ceil(64) as i64;
    let shift = 128 * limbs - a.mantissa.bits() as i64;
    let shift = shift - (a.exponent - shift).rem_euclid(2);
    let exponent = (a.exponent - shift) / 2;
    let (mid, is_square) =
        Float::build(false, limbs as usize, exponent, |root| shifted_root(root, &a.mantissa, shift));
    let is_exact = is_square && a.bottom() >= a.exponent - shift;
    Real::new(mid, if is_exact { Mag::ZERO } else { Mag::pow2(exponent) })
}

/// 1/√a, for a near 1.
///
/// With ε = ax² − 1, it is x(1 + ε)^(−1/2) = x − x(ε/2 − 3ε²/8) and a rest. The coefficients of the rest are at
/// most 5/16, so it is below |xε³|/(1 − |ε|).
fn inverse_root(a: &Float, p: Bits, newton: Newton) -> Real {
    if p <= newton.basecase(&tuning::INVERSE_ROOT_BITS) {
        return schoolbook(a, p + 2).recip(p + 2);
    }
    let third = p / 3 + GUARD;
    let rough = inverse_root(a, third, newton);
    // x is 1/√a times 1 + ρ, so ε is 2ρ + ρ².
    let (x, rho) = (rough.midpoint(), rough.radius / rough.lower());
    let square = x.mul(&x, Bits::EXACT);
    let epsilon = residual(a, &square.mid, &Float::from(1), rho.scaled(1) + rho.square(), -p.signed() - 2);
    let size = epsilon.upper();
    let rest = x.upper() * size * size.square() / Mag::ONE.sub_down(size);

    let two_thirds = p.adjusted(size.top() + 2);
    let second =
        epsilon.mul(&epsilon, two_thirds.adjusted(size.top())).mul(&Real::from(3), two_thirds).scaled(-2);
    x.sub(&x.mul(&epsilon.sub(&second, two_thirds), two_thirds).scaled(-1), p).widened(rest)
}

/// √a, for a near 1. It is exactly s − (s² − a)/(s + √a) for any s > 0.
///
/// With s = (1 + η)√a and |η| ≤ 1, the divisor's reciprocal is 1/(2√a) times 1/(1 + η/2), which is within η of 1.
fn karp_markstein(a: &Float, p: Bits) -> Real {
    let half = p / 2 + GUARD;
    let inverse = inverse_root(a, half, Newton::Fastest);
    let a_half = a.view(half);
    let mut s = Real::new(a_half.to_float(), a_half.lost).mul(&inverse, half);
    let (bound, eta) = (s.radius * s.upper().scaled(1), s.radius * inverse.upper());
    if eta > Mag::ONE {
        return s;
    }
    s.radius = Mag::ZERO;
    let correction = residual(&s.mid, &s.mid, a, bound, -p.signed() - 2).mul(&inverse, half).scaled(-1);
    let rest = correction.upper() * eta;
    s.sub(&correction, p).widened(rest)
}
