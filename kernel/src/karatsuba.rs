//! Karatsuba's product: three products of half the length in place of four.

use super::{Kernel, Limb, limbs, with_zeros};

/// `out = a·b`, where `b` is no longer than `a` but more than half as long, rounded up.
///
/// With a = a₀ + a₁X and b = b₀ + b₁X, the middle term is a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁).
pub(super) fn mul(kernel: Kernel, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    with_zeros(2 * half, |cross| {
        // The gaps are needed only until their product is known, so they borrow the room of the result.
        let (a_gap, b_gap) = out[..2 * half].split_at_mut(half);
        let a_negative = distance(a_gap, a0, a1);
        let is_negative = if std::ptr::eq(a, b) {
            kernel.mul(cross, a_gap, a_gap);
            false
        } else {
            let b_negative = distance(b_gap, b0, b1);
            kernel.mul(cross, a_gap, b_gap);
            a_negative != b_negative
        };

        let (low, high) = out.split_at_mut(2 * half);
        kernel.mul(low, a0, b0);
        kernel.mul(high, a1, b1);
        // `cross` becomes the middle term, or that negated, with `top` for the limb above.
        let top = if is_negative {
            Limb::from(limbs::add(cross, low)) + Limb::from(limbs::add(cross, high))
        } else {
            Limb::from(limbs::sub(cross, low)) + Limb::from(limbs::sub(cross, high))
        };
        let (middle, above) = out[half..].split_at_mut(2 * half);
        let carry = if is_negative {
            top + Limb::from(limbs::add(middle, cross))
        } else {
            top - Limb::from(limbs::sub(middle, cross))
        };
        limbs::add_limb(above, carry);
    });
}

/// `out = |x − y|`, where `out` is as long as `x`. Returns whether x < y.
#[inline]
fn distance(out: &mut [Limb], x: &[Limb], y: &[Limb]) -> bool {
    out.copy_from_slice(x);
    let is_negative = limbs::sub(out, y);
    if is_negative {
        limbs::negate(out);
    }
    is_negative
}
