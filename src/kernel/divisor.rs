//! Division by one limb, as a multiplication.

use super::Limb;

/// A limb with its top bit set, and ⌊(B² − 1)/limb⌋ − B, which turns division by it into multiplication
/// (Möller and Granlund, "Improved division by invariant integers", 2011).
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    pub(super) limb: Limb,
    reciprocal: Limb,
}

impl Divisor {
    #[inline]
    pub(super) fn new(limb: Limb) -> Self {
        Self { limb, reciprocal: (wide(!limb, Limb::MAX) / u128::from(limb)) as Limb }
    }

    /// The quotient and remainder of high·B + low, for `high` below the divisor.
    #[inline]
    pub(super) fn divide(self, high: Limb, low: Limb) -> (Limb, Limb) {
        let estimate = (u128::from(self.reciprocal) * u128::from(high)).wrapping_add(wide(high, low));
        let quotient = ((estimate >> 64) as Limb).wrapping_add(1);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(self.limb));
        let over = remainder > estimate as Limb;
        let quotient = quotient.wrapping_sub(Limb::from(over));
        let remainder = std::hint::select_unpredictable(over, remainder.wrapping_add(self.limb), remainder);
        if remainder >= self.limb { (quotient + 1, remainder - self.limb) } else { (quotient, remainder) }
    }
}

#[inline]
pub(super) fn wide(high: Limb, low: Limb) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
