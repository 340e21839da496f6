//! The power series that the functions sum, and Horner's rule for when their terms are few.

use crate::ball::{Bits, Field, Mag, Real};

/// A series 1 + c₁x + c₂x² + …, whose coefficients are positive and never grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Taylor {
    /// eˣ.
    Exp,
    /// (eˣ − 1)/x.
    Expm1,
    /// (sin y)/y, for x = −y².
    Sine,
    /// 2(1 − cos y)/y², for x = −y².
    Versine,
    /// log(1 + y)/y, for x = −y.
    Log1p,
    /// (atan y)/y, for x = −y², and so (atanh y)/y for x = y².
    Atan,
    /// √π(erf y)/2y, for x = −y².
    Erf,
}

impl Taylor {
    /// cₖ/cₖ₋₁, as a numerator and a denominator.
    #[inline]
    pub(crate) fn ratio(self, k: u64) -> (u64, u64) {
        match self {
            Self::Exp => (1, k),
            Self::Expm1 => (1, k + 1),
            Self::Sine => (1, 2 * k * (2 * k + 1)),
            Self::Versine => (1, (2 * k + 1) * (2 * k + 2)),
            Self::Log1p => (k, k + 1),
            Self::Atan => (2 * k - 1, 2 * k + 1),
            Self::Erf => (2 * k - 1, k * (2 * k + 1)),
        }
    }

    /// A number of bits by which term k is surely below term k − 1, for |x| < 2^`top`.
    #[inline]
    pub(crate) fn decay(self, k: u64, top: i64) -> i64 {
        match self.ratio(k) {
            (1, denominator) => i64::from(denominator.ilog2()) - top,
            _ if self == Self::Erf => i64::from(k.ilog2()) - top,
            _ => -top,
        }
    }

    /// About how many bits term k is below 1, for an x of this size. It errs on the low side.
    pub(crate) fn below(self, k: u64, size: Mag) -> f64 {
        let factorial = |n: u64| (n as f64 * ((n as f64).log2() - std::f64::consts::LOG2_E)).max(0.0);
        let by_coefficients = match self {
            Self::Exp | Self::Expm1 | Self::Erf => factorial(k),
            Self::Sine | Self::Versine => factorial(2 * k),
            Self::Log1p | Self::Atan => 0.0,
        };
        by_coefficients - k as f64 * size.log2()
    }

    /// How many terms to sum for |x| ≤ `size` < 1/2, and a bound on the rest. Each term is under half of the
    /// one before, so the rest is under twice its first term.
    pub(crate) fn terms(self, size: Mag, p: Bits) -> (u64, Mag) {
        let (mut count, mut below) = (0, 0);
        while below <= p.signed() {
            count += 1;
            below += self.decay(count, size.top());
        }
        (count, if size.is_zero() { Mag::ZERO } else { Mag::pow2(1 - below) })
    }

    /// The sum by Horner's rule, each step with just the bits that its term matters to.
    pub(crate) fn horner<F: Field>(self, x: &F, p: Bits) -> F {
        let size = x.upper();
        if size.top() >= 0 {
            return F::int(1).widened(Mag::INFINITY);
        }
        let (terms, rest) = self.terms(size, p);
        let sum = (1..terms).rev().fold(F::int(1), |sum, k| {
            let ((numerator, denominator), bits) =
                (self.ratio(k), p.adjusted(size.top() * (k as i64 - 1)) + 4);
            let [numerator, denominator] = [numerator, denominator].map(|n| Real::from(n as i64));
            sum.mul(x, bits).mul_real(&numerator, bits).div_real(&denominator, bits).add_int(1, bits)
        });
        sum.widened(rest)
    }
}
