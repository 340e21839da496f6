//! A quotient that is known to leave no remainder, from its lowest limb up (Hensel's division).

use super::isa::with_rows;
use super::rows::Rows;
use super::{Kernel, Limb, Natural, limbs};

impl Natural {
    /// a/b, for an odd b that divides a. Neither has a leading zero.
    pub fn exact_quotient(a: &[Limb], b: &[Limb]) -> Self {
        let len = (a.len() + 1).saturating_sub(b.len());
        let quotient = Self::build(len, |quotient| {
            quotient.copy_from_slice(&a[..len]);
            with_rows!(Kernel::current(), |rows| negated_quotient(rows, quotient, b));
            limbs::negate(quotient);
        });
        debug_assert!(limbs::compare(&Self::product(&quotient, b), a).is_eq());
        quotient
    }
}

/// `x = −x/b` modulo B to the power of its length. Each row adds the multiple of b that clears a limb, and its factor takes
/// that limb's place.
fn negated_quotient<R: Rows>(rows: R, x: &mut [Limb], b: &[Limb]) {
    let (negated_inverse, mut is_carrying) = (inverse(b[0]).wrapping_neg(), false);
    for place in 0..x.len() {
        let rest = &mut x[place..];
        let (factor, len) = (rest[0].wrapping_mul(negated_inverse), rest.len().min(b.len()));
        let carry = rows.row::<false>(&mut rest[..len], &b[..len], factor, 0);
        if let Some(above) = rest.get_mut(len) {
            (*above, is_carrying) = above.carrying_add(carry, is_carrying);
        }
        rest[0] = factor;
    }
}

/// The inverse of an odd limb modulo B. The limb is its own inverse modulo 8, and each of Newton's steps doubles the bits.
fn inverse(limb: Limb) -> Limb {
    (0..5).fold(limb, |inverse, _| inverse.wrapping_mul(Limb::wrapping_sub(2, limb.wrapping_mul(inverse))))
}
