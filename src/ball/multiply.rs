//! Products.

use super::float::View;
use super::{Bits, Field, Float, Mag, Real};
use crate::kernel::{Kernel, Natural};

/// Up to this many limbs, a whole product is faster than its upper half.
const WHOLE_LIMBS: usize = 16;

/// a·b. For points a + α and b + β, the product is off by at most |a|β + (|b| + β)α.
pub(super) fn product(a: &Real, b: &Real, p: Bits) -> Real {
    if !(a.is_finite() && b.is_finite()) {
        return Real::UNKNOWN;
    } else if a.is_zero() || b.is_zero() {
        return Real::ZERO;
    }
    let (x, y) = (a.mid.view(p + 2), b.mid.view(p + 2));
    let (alpha, beta) = (a.radius + x.lost, b.radius + y.lost);
    let (mid, cut) = leading(x, y, p);
    let spread = match (alpha.is_zero(), beta.is_zero()) {
        (true, true) => return Real::new(mid, cut),
        (true, false) => x.upper() * beta,
        (false, true) => y.upper() * alpha,
        (false, false) => x.upper() * beta + (y.upper() + beta) * alpha,
    };
    Real::new(mid, spread + cut)
}

/// At least `p` leading bits of x·y, and a bound on the rest.
#[inline]
fn leading(x: View, y: View, p: Bits) -> (Float, Mag) {
    if x.limbs.is_empty() || y.limbs.is_empty() {
        return (Float::ZERO, Mag::ZERO);
    }
    let total = x.limbs.len() + y.limbs.len();
    let cut = ((x.bits + y.bits).saturating_sub(p.0 + 2) / 64) as usize;
    let (negative, exponent) = (x.negative != y.negative, x.exponent + y.exponent + 64 * cut as i64);
    let mid = if total <= WHOLE_LIMBS {
        let mut whole = [0; WHOLE_LIMBS];
        Kernel::current().mul(&mut whole[..total], x.limbs, y.limbs);
        Float::from_limbs(negative, &whole[cut..total], exponent)
    } else if cut == 0 || x.limbs.len().min(y.limbs.len()) <= 2 {
        let mut whole = Natural::product(x.limbs, y.limbs);
        whole.drop_low(cut);
        Float::new(negative, whole, exponent)
    } else {
        Float::new(negative, Natural::window(x.limbs, y.limbs, cut, total - cut), exponent)
    };
    (mid, if cut == 0 { Mag::ZERO } else { Mag::pow2(exponent) })
}
