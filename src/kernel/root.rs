//! The schoolbook square root, a limb at a time, for the first step of Newton's method.

use super::divide::{next_digit, short_division};
use super::divisor::{Divisor, wide};
use super::{Limb, Natural, buffer, limbs};
use crate::tuning;

impl Natural {
    /// An integer less than 1 from √(a·2^shift), and whether its square is surely x = ⌊a·2^shift⌋. The shift must make x
    /// fill twice `root_limbs` limbs, up to one of their top two bits.
    pub fn near_root(a: &[Limb], shift: i64, root_limbs: usize) -> (Self, bool) {
        let n = root_limbs;
        let mut rest = buffer(2 * n);
        limbs::shift_into(&mut rest, a, shift);
        let mut twice = buffer(n + 1);
        let low = if n < tuning::DIVIDED_ROOT_LIMBS { 0 } else { (n - 1) / 2 };
        take_root(&mut twice, &mut rest, low);
        if low == 0 {
            return (Self::shifted(&twice, -1), limbs::trimmed(&rest).is_empty());
        }
        // With S = sBˡ, √x is S + rest/2S less at most B²ˡ/Bⁿ ≤ 1/B. The limbs dropped here add under 1/s to that
        // quotient, which leaves it below the next integer.
        let is_square = limbs::trimmed(&rest[..=n + low]).is_empty();
        let mut space = buffer(2 * n + 1 - low);
        let (halved, s) = space.split_at_mut(n + 1);
        limbs::shift_into(halved, &rest[low..=n + low], -1);
        limbs::shift_into(s, &twice[low..], -1);
        let root = Self::build(n + 1, |root| {
            short_division(&mut root[..=low], halved, s);
            limbs::add(&mut root[low..], s);
        });
        (root, is_square)
    }
}

/// Finds the limbs of the root of `rest` from `low` on, and leaves the remainder there. Twice that root goes into `twice`,
/// which starts as zeros and has one limb more than half of `rest`. One of the top two bits of `rest` is set.
#[inline(always)]
pub fn take_root(twice: &mut [Limb], rest: &mut [Limb], low: usize) {
    let n = twice.len() - 1;
    debug_assert!(rest[2 * n - 1] >> 62 != 0);
    let leading = wide(rest[2 * n - 1], rest[2 * n - 2]);
    let first = root_of_two_limbs(leading);
    let remainder = leading - u128::from(first) * u128::from(first);
    (rest[2 * n - 1], rest[2 * n - 2]) = ((remainder >> 64) as Limb, remainder as Limb);

    // With s the root so far, `twice[i + 1..]` is 2s, and the next limb q takes q·(2sB + q) from the rest.
    (twice[n], twice[n - 1]) = (1, first << 1);
    let top = Divisor::new(first);
    for i in (low..n - 1).rev() {
        let (twice, rest) = (&mut twice[i..], &mut rest[2 * i..=n + i + 1]);
        let (len, half) = (twice.len(), |x: &[Limb], k: usize| x[k] << 63 | x[k - 1] >> 1);
        // q ≤ rest/2sB, and cutting s to two limbs only raises that.
        let q = next_digit(
            top,
            half(twice, len - 2),
            [half(rest, len), half(rest, len - 1), half(rest, len - 2)],
        );
        twice[0] = q;
        let borrow = limbs::sub_mul_limb(rest, twice, q);
        let mut negative = limbs::sub(&mut rest[len..], &[borrow]);
        limbs::add(twice, &[q]);
        while negative {
            limbs::sub(twice, &[1]);
            negative = !limbs::add(rest, twice);
            limbs::sub(twice, &[1]);
        }
    }
}

/// ⌊√x⌋ for x ≥ 2¹²⁶. A double gives 50 bits, and one step of Heron's method from there is at most 1 too high.
#[inline]
fn root_of_two_limbs(x: u128) -> Limb {
    let guess = u128::from((((x >> 64) as Limb as f64).sqrt() * 4_294_967_296.0) as Limb);
    let root = ((guess + x / guess) / 2).min(u128::from(Limb::MAX));
    (root - u128::from(root * root > x)) as Limb
}
