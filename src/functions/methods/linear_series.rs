//! Binary splitting for a series whose ratio is made of linear factors, as those of π, log 2 and ζ(3) are.

use std::ops::Range;

use super::linear::Linear;
use super::signs::Signs;
use super::small_primes::SmallPrimes;
use super::splitting::Series;
use super::terms::Terms;
use super::words::{self, Factors, LEAF_TERMS, Term};
use crate::ball::{Bits, Real};
use crate::kernel::Natural;
use crate::runtime::{Interrupts, Outcome};
use crate::tuning;

/// A series in the form of [`Terms`].
pub(crate) struct LinearSeries<'a, T> {
    /// The factors of p.
    pub(crate) p: &'a [Linear],
    /// The factors of q.
    pub(crate) q: &'a [Linear],
    /// t, from k and p.
    pub(crate) t: T,
    pub(crate) signs: Signs,
    /// About how many bits the terms from k on are below the sum.
    pub(crate) below: &'a (dyn Fn(u64) -> f64 + Sync),
}

impl<T: Fn(u64, &Factors) -> Natural + Sync> LinearSeries<'_, T> {
    /// The sum of the terms from 1 to below `end`, which is at least 2, as a numerator and an exact denominator.
    pub(crate) fn sum(&self, end: u64, p: Bits, interrupts: &Interrupts) -> Outcome<(Real, Real)> {
        let sum = |leaf: &(dyn Fn(Range<u64>) -> Terms + Sync), leaf_terms: u64| {
            Series { leaf, leaf_terms, below: self.below, ratio: None }.sum(1..end, p, interrupts)
        };
        if end < tuning::SMALL_PRIMES_TERMS {
            return sum(&|range| self.terms(range), LEAF_TERMS);
        }
        let primes = SmallPrimes::new(self.p, self.q);
        sum(&|range| primes.taken_from(self.terms(range.clone()), range), primes.block_terms())
    }

    /// The terms in a short range, exactly.
    fn terms(&self, Range { start, end }: Range<u64>) -> Terms {
        if end - start > LEAF_TERMS {
            let middle = start.midpoint(end);
            return self.terms(start..middle).followed_by(&self.terms(middle..end));
        }
        words::leaf(start..end, self.signs, |k| {
            let p = Factors::of(self.p.iter().map(|factor| factor.at(k)));
            let q = Factors::of(self.q.iter().map(|factor| factor.at(k)));
            Term { t: (self.t)(k, &p), p, q }
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use num_bigint::BigInt;

    use super::*;
    use crate::ball::{Field, Float};

    fn factors(rng: &mut Rng) -> Vec<Linear> {
        let count = if rng.u8(..8) == 0 { 20 } else { rng.usize(1..6) };
        let factor = |_| {
            let slope = rng.i64(0..16);
            Linear::new(slope as u64, rng.i64(1 - slope..30))
        };
        (0..count).map(factor).collect()
    }

    #[test]
    fn blocks_without_their_small_primes_have_the_same_sum() {
        let rng = &mut Rng::with_seed(1);
        for round in 0..100 {
            let (p, q, signs) = (factors(rng), factors(rng), Signs::of_powers(round % 2 == 1));
            let series = LinearSeries { p: &p, q: &q, t: |_, _: &Factors| 1.into(), signs, below: &|_| 0.0 };
            let (primes, mut end) = (SmallPrimes::new(&p, &q), 1);
            let blocks = (0..6).map(|_| {
                let block = end..end + rng.u64(1..90);
                end = block.end;
                primes.taken_from(series.terms(block.clone()), block)
            });
            let found = blocks.reduce(|earlier, next| earlier.followed_by(&next)).unwrap();

            let (sign, mut above, mut below) = (1 - round % 2 * 2, BigInt::ZERO, BigInt::from(1));
            for k in (1..end).rev() {
                let at = |factors: &[Linear]| factors.iter().map(|factor| factor.at(k)).product::<BigInt>();
                above = sign * (&below + at(&p) * above);
                below *= at(&q);
            }
            let times = |x: &Real, n: &BigInt| x.mul(&Float::from(n).into(), Bits::EXACT);
            assert!(
                times(&found.t, &below).sub(&times(&found.q, &above), Bits::EXACT).is_zero(),
                "{p:?} {q:?}"
            );
        }
    }
}
