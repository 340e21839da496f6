//! Sums and products of doubles together with their rounding errors, and the constants of the proofs.

/// 2^exponent, for a normal double.
#[inline(always)]
pub(super) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A radius is computed with a few roundings to nearest, and with the high part of a number in place of all of it.
/// This factor covers all of those, and the change of a slope across a [`NARROW`] ball.
pub(super) const INFLATION: f64 = 1.0 + power_of_two(-20);
/// A ball is narrow if its radius is at most this much of its size.
pub(super) const NARROW: f64 = power_of_two(-30);
/// This is added to a radius to cover every underflow in one operation.
pub(super) const UNDERFLOW: f64 = power_of_two(-1000);
/// From this size on, the error of a product and the remainder of a quotient or a root are doubles themselves.
pub(super) const SAFE: f64 = power_of_two(-900);
/// Adding this rounds a number below 2⁵¹ to an integer, whose two's complement is then in the lowest bits.
pub(super) const ROUNDER: f64 = 1.5 * power_of_two(52);

/// The number `high` + `low`. It is *normal* if `high` is that sum, rounded, so that |low| ≤ u·|high|.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub(super) high: f64,
    pub(super) low: f64,
}

impl Pair {
    /// Exactly a + b, as a normal pair (Knuth). After an overflow, one part is not finite.
    #[inline(always)]
    pub(super) fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let share_of_b = high - a;
        let share_of_a = high - share_of_b;
        Self { high, low: (a - share_of_a) + (b - share_of_b) }
    }

    /// The same in half the steps, if |a| ≥ |b| or a is zero (Dekker).
    #[inline(always)]
    pub(super) fn ordered_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        Self { high, low: b - (high - a) }
    }

    /// a·b as a normal pair, which is exact from [`SAFE`] on.
    #[inline(always)]
    pub(super) fn product(a: f64, b: f64) -> Self {
        let high = a * b;
        Self { high, low: a.mul_add(b, -high) }
    }

    /// self + a·b, where `self.high` is zero or at least as large as the product. The high parts combine exactly.
    /// The result leaves out a.low·b.low, and its low part takes four roundings.
    #[inline(always)]
    pub(super) fn plus_product(self, a: Self, b: Self) -> Self {
        let product = Self::product(a.high, b.high);
        let sum = Self::ordered_sum(self.high, product.high);
        let cross = a.high.mul_add(b.low, a.low.mul_add(b.high, product.low));
        Self { high: sum.high, low: sum.low + (self.low + cross) }
    }

    /// Takes the nearest multiple k·`step` off a normal pair x. Returns the bits of [`ROUNDER`] + k, and the rest.
    ///
    /// The step is from [`tables`](super::tables), and |k| < 2⁴⁰. The rest is then within 2⁻¹⁰²·|x| of the truth:
    /// 1. Nothing is rounded if k is 0. Otherwise |x| ≥ step/2, so x.high and k·step.high are multiples of half the
    ///    last place of the step. Their difference is little over step/2, and so below the power of two under the
    ///    step. It is therefore a double.
    /// 2. |k·step| ≤ 2|x|, so the low parts come to at most 3u·|x|, and rounding them loses 3u²·|x|.
    /// 3. The step itself is off by 2⁻¹⁰⁴ of its size, which makes 2⁻¹⁰³·|x|.
    #[inline(always)]
    pub(super) fn reduced(self, step: Self) -> (u64, Self) {
        let shifted = self.high.mul_add(1.0 / step.high, ROUNDER);
        let minus_k = ROUNDER - shifted;
        let high = minus_k.mul_add(step.high, self.high);
        let low = minus_k.mul_add(step.low, self.low);
        (shifted.to_bits(), Self::sum(high, low))
    }
}

/// `yes` or `no`, with both computed, so that no branch is needed.
#[inline(always)]
pub(super) fn pick(condition: bool, yes: f64, no: f64) -> f64 {
    if condition { yes } else { no }
}
