//! The ball of two doubles, and its arithmetic. What is exact stays exact wherever that is cheap to see, since sums and
//! products of doubles often lie just where the rounding changes.

use super::pair::{INFLATION, NARROW, Pair, SAFE, UNDERFLOW, pick, power_of_two};

/// The real numbers within `radius` of `high` + `low`, which is a normal [`Pair`].
#[derive(Clone, Copy, Debug)]
pub struct PairBall {
    pub(super) high: f64,
    pub(super) low: f64,
    pub(super) radius: f64,
}

/// u².
const U_SQUARED: f64 = power_of_two(-106);

impl PairBall {
    /// The ball, if the conditions of its proof hold, and otherwise an unknown one.
    #[inline(always)]
    pub(super) fn new(mid: Pair, radius: f64, is_proved: bool) -> Self {
        Self { high: mid.high, low: mid.low, radius: pick(is_proved, radius, f64::INFINITY) }
    }

    /// Exactly x.
    #[inline(always)]
    pub(super) fn double(x: f64) -> Self {
        Self { high: x, low: 0.0, radius: 0.0 }
    }

    /// `yes` or `no`, with no branch.
    #[inline(always)]
    pub(super) fn either(condition: bool, yes: Self, no: Self) -> Self {
        Self {
            high: pick(condition, yes.high, no.high),
            low: pick(condition, yes.low, no.low),
            radius: pick(condition, yes.radius, no.radius),
        }
    }

    #[inline(always)]
    pub(super) fn negated_if(self, negative: bool) -> Self {
        Self::either(negative, Self { high: -self.high, low: -self.low, ..self }, self)
    }

    #[inline(always)]
    pub(super) fn mid(self) -> Pair {
        Pair { high: self.high, low: self.low }
    }

    /// Whether it has a bound.
    #[inline(always)]
    pub(super) fn is_known(self) -> bool {
        self.high.abs() + self.low.abs() + self.radius < f64::INFINITY
    }

    #[inline(always)]
    pub(super) fn is_narrow(self) -> bool {
        self.radius <= NARROW * self.high.abs()
    }

    /// Whether it is exactly one double.
    #[inline(always)]
    fn is_double(self) -> bool {
        self.low.abs() + self.radius == 0.0
    }

    /// self + other. All four sums are exact, and the two smallest parts go into the radius.
    #[inline(always)]
    pub(super) fn sum(self, other: Self) -> Self {
        let highs = Pair::sum(self.high, other.high);
        let lows = Pair::sum(self.low, other.low);
        let middle = Pair::sum(highs.low, lows.high);
        let dropped = lows.low.abs() + middle.low.abs();
        let radius = (self.radius + other.radius + dropped) * INFLATION;
        Self::new(Pair::sum(highs.high, middle.high), radius, true)
    }

    /// self·other.
    ///
    /// With p the product of the high parts, the two fused steps round numbers of about 2u·|p| and 3u·|p|, and the
    /// product of the low parts is about u²·|p|. That makes under 8u²·|p|. The radii add |a|β + (|b| + β)α.
    #[inline(always)]
    pub(super) fn product(self, other: Self) -> Self {
        let highs = Pair::product(self.high, other.high);
        let low = self.low.mul_add(other.high, self.high.mul_add(other.low, highs.low));
        let size = highs.high.abs();
        let spread = self.high.abs().mul_add(other.radius, (other.high.abs() + other.radius) * self.radius);
        let radius = spread.mul_add(INFLATION, size.mul_add(8.0 * U_SQUARED, UNDERFLOW));
        let has_no_underflow = (size >= SAFE) | (self.high == 0.0) | (other.high == 0.0);
        let is_exact = self.is_double() & other.is_double() & has_no_underflow;
        Self::new(Pair::ordered_sum(highs.high, low), pick(is_exact, 0.0, radius), true)
    }

    /// self/other, for a narrow divisor.
    ///
    /// With q the quotient of the high parts, a/b = q + w/b for w = a − qb.
    /// 1. w has three parts, each about u·|a| at most. The first is exact, and adding the others loses about 5u²·|a|.
    /// 2. Dividing it by way of 1/b.high is off by about 3u of w/b, which is 9u²·|q|. Both make under 16u²·|q|.
    /// 3. An underflow counts once in q, and times 1/b in w. That reciprocal does not underflow, since |b| < 2¹⁰⁰⁰.
    /// 4. The radii add (α + |q|β)/(|b| − β).
    #[inline(always)]
    pub(super) fn quotient(self, other: Self) -> Self {
        let first = self.high / other.high;
        let inverse = 1.0 / other.high;
        let remainder = (-first).mul_add(other.high, self.high);
        let second = (-first).mul_add(other.low, remainder + self.low) * inverse;
        let size = first.abs();
        let spread = size.mul_add(other.radius, self.radius) * inverse.abs();
        let rounding = size.mul_add(16.0 * U_SQUARED, UNDERFLOW * (1.0 + inverse.abs()));
        let has_no_underflow = ((size >= SAFE) & (self.high.abs() >= SAFE)) | (self.high == 0.0);
        let is_exact = self.is_double() & other.is_double() & (remainder == 0.0) & has_no_underflow;
        let radius = pick(is_exact, 0.0, spread.mul_add(INFLATION, rounding));
        let is_proved = other.is_narrow() & (other.high.abs() < power_of_two(1000));
        Self::new(Pair::ordered_sum(first, second), radius, is_proved)
    }

    /// √self, for a narrow ball from [`SAFE`] on.
    ///
    /// With s the root of the high part and c = (x − s²)/2s, the root is s + c less about c²/2s. Here |x − s²| is about
    /// 3u·x at most, so |c| is 1.5u·s. Its three roundings lose 4.5u²·s, and c²/2s is 1.2u²·s. The slope is 1/2s.
    #[inline(always)]
    pub(super) fn square_root(self) -> Self {
        let first = self.high.sqrt();
        let slope = 0.5 / first;
        let remainder = (-first).mul_add(first, self.high);
        let second = (remainder + self.low) * slope;
        let radius = (self.radius * slope).mul_add(INFLATION, first * (8.0 * U_SQUARED));
        let is_exact = self.is_double() & (remainder == 0.0);
        let is_proved = self.is_narrow() & (self.high >= SAFE);
        Self::new(Pair::ordered_sum(first, second), pick(is_exact, 0.0, radius), is_proved)
    }

    /// self·2^exponent, for |exponent| ≤ 1000. Only an underflow can make it inexact, and scaling back shows one.
    #[inline(always)]
    pub(super) fn times_power_of_two(self, exponent: i32) -> Self {
        let (factor, inverse) = (power_of_two(exponent), power_of_two(-exponent));
        let (high, low) = (self.high * factor, self.low * factor);
        let is_exact = (self.radius == 0.0) & (high * inverse == self.high) & (low * inverse == self.low);
        let radius = (self.radius * factor).mul_add(INFLATION, UNDERFLOW);
        Self::new(Pair::ordered_sum(high, low), pick(is_exact, 0.0, radius), true)
    }
}
