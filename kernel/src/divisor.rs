//! Division by one or two limbs, as a multiplication.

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
        Self { limb, reciprocal: divide_wide(!limb, Limb::MAX, limb) }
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

/// Two limbs with their top bit set, and ⌊(B³ − 1)/both⌋ − B, which does the same for them (their algorithm 5).
#[derive(Clone, Copy)]
pub(super) struct WideDivisor {
    pub(super) both: u128,
    reciprocal: Limb,
}

impl WideDivisor {
    #[inline(always)]
    pub(super) fn new(high: Limb, low: Limb) -> Self {
        // The reciprocal of the top limb alone is too high by at most 4. What it leaves of B³ − 1 is then negative.
        let (both, mut reciprocal) = (wide(high, low), Divisor::new(high).reciprocal);
        let left = u128::from(!high.wrapping_mul(reciprocal));
        let taken = u128::from(low) + ((u128::from(reciprocal) * u128::from(low)) >> 64);
        // In units of B, what is left is left − taken, and its lowest limb cannot make that negative.
        let mut left_over = (left as i128 - taken as i128, !reciprocal.wrapping_mul(low));
        while left_over.0 < 0 {
            let (lowest, carry) = left_over.1.overflowing_add(low);
            left_over = (left_over.0 + i128::from(high) + i128::from(carry), lowest);
            reciprocal -= 1;
        }
        Self { both, reciprocal }
    }

    /// The quotient and remainder of upper·B + low, for `upper` below the divisor.
    #[inline(always)]
    pub(super) fn divide(self, upper: u128, low: Limb) -> (Limb, u128) {
        let (high, second) = ((self.both >> 64) as Limb, self.both as Limb);
        let estimate = (u128::from(self.reciprocal) * (upper >> 64)).wrapping_add(upper);
        let digit = (estimate >> 64) as Limb;
        let remainder = wide((upper as Limb).wrapping_sub(digit.wrapping_mul(high)), low)
            .wrapping_sub(u128::from(digit) * u128::from(second))
            .wrapping_sub(self.both);
        let is_over = (remainder >> 64) as Limb >= estimate as Limb;
        let digit = digit.wrapping_add(Limb::from(!is_over));
        let remainder =
            std::hint::select_unpredictable(is_over, remainder.wrapping_add(self.both), remainder);
        if remainder >= self.both {
            crate::mark_rare();
            return (digit + 1, remainder - self.both);
        }
        (digit, remainder)
    }
}

/// ⌊(high·B + low)/divisor⌋, for `high` below the divisor.
#[inline(always)]
pub(super) fn divide_wide(high: Limb, low: Limb, divisor: Limb) -> Limb {
    #[cfg(x86)]
    return super::x86::column::divide_wide(high, low, divisor);
    #[cfg(not(x86))]
    return (wide(high, low) / u128::from(divisor)) as Limb;
}

/// high·B + low.
#[inline]
pub fn wide(high: Limb, low: Limb) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
