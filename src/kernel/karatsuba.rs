//! Karatsuba's product: three products of half the length in place of four.

use super::{Kernel, Limb, buffer, limbs};

/// `out = a·b`, where `b` is no longer than `a` but more than half as long, rounded up.
///
/// With a = a₀ + a₁X and b = b₀ + b₁X, the middle term is a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁).
pub(super) fn mul(kernel: Kernel, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let mut space = buffer(4 * half + 1);
    let (middle, cross) = space.split_at_mut(2 * half + 1);

    let (a_gap, b_gap) = middle[..2 * half].split_at_mut(half);
    let a_negative = distance(a_gap, a0, a1);
    let negative = if std::ptr::eq(a, b) {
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
    middle[..2 * half].copy_from_slice(low);
    limbs::add(middle, high);
    if negative {
        limbs::add(middle, cross);
    } else {
        limbs::sub(middle, cross);
    }
    limbs::add(&mut out[half..], limbs::trimmed(middle));
}

/// `out = |x − y|`, where `out` is zero and as long as `x`. Returns whether x < y.
fn distance(out: &mut [Limb], x: &[Limb], y: &[Limb]) -> bool {
    let negative = limbs::compare(x, y).is_lt();
    let (larger, smaller) = if negative { (y, x) } else { (x, y) };
    out[..larger.len()].copy_from_slice(larger);
    limbs::sub(out, smaller);
    negative
}
