//! Binary splitting: a series with rational term ratios, summed as one fraction in a balanced tree.
//!
//! The integers are balls, so they stay exact while they are short and are rounded once they outgrow the
//! precision.

use std::ops::Range;

use super::terms::Terms;
use crate::ball::{Bits, Field, Real};
use crate::kernel::threads;
use crate::runtime::{Interrupts, Outcome};
use crate::tuning;

/// A series.
pub(crate) struct Series<'a, F = Real> {
    /// The terms in a short range.
    pub(crate) leaf: &'a (dyn Fn(Range<u64>) -> Terms<F> + Sync),
    /// The most terms in such a range.
    pub(crate) leaf_terms: u64,
    /// About how many bits the terms from k on are below the sum, so that they can do with fewer.
    pub(crate) below: &'a (dyn Fn(u64) -> f64 + Sync),
    /// The `p` of every term, if they have the same. Then each of its powers is worked out once.
    pub(crate) ratio: Option<&'a F>,
}

impl<F: Field + Send + Sync> Series<'_, F> {
    /// The sum of the terms in `range`, which is not empty, as a numerator and an exact denominator.
    pub(crate) fn sum(&self, range: Range<u64>, p: Bits, interrupts: &Interrupts) -> Outcome<(F, F)> {
        let count = range.end - range.start;
        let mut tree = Tree {
            series: self,
            powers: Vec::new(),
            p: p + 2 * p.log2(),
            bits_each: p.0 / count,
            most_side_by_side: if p < Bits(tuning::LEAN_BITS) { count } else { count / 8 + 1 },
            interrupts,
        };
        if let Some(ratio) = self.ratio {
            // The first part of a range is a power of two long.
            tree.powers.push(ratio.clone());
            for level in 1..count.next_power_of_two().ilog2() as usize {
                tree.powers.push(tree.powers[level - 1].square(tree.bits_from(1 << level)));
            }
        }
        let all =
            tree.split(range.clone(), Position::Last)?.with_exact_denominator(tree.bits_from(range.start));
        Ok((all.t, all.q))
    }
}

/// Where a range of terms lies in the series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    /// More terms come after it.
    Followed,
    /// It ends the series.
    Last,
}

struct Tree<'a, F> {
    series: &'a Series<'a, F>,
    /// The common ratio to the powers 1, 2, 4 and so on.
    powers: Vec<F>,
    p: Bits,
    bits_each: u64,
    /// In a range of more terms, the threads share each product and take one after another.
    most_side_by_side: u64,
    interrupts: &'a Interrupts,
}

impl<F: Field + Send + Sync> Tree<'_, F> {
    /// The precision for the terms from k on.
    fn bits_from(&self, k: u64) -> Bits {
        self.p.adjusted(-((self.series.below)(k).max(0.0) as i64)) + 64
    }

    /// The product of the numerators is worked out only if terms follow.
    fn split(&self, Range { start, end }: Range<u64>, position: Position) -> Outcome<Terms<F>> {
        if end - start <= self.series.leaf_terms {
            return Ok((self.series.leaf)(start..end));
        }
        let level = (end - start - 1).ilog2();
        let (power, bytes) = (self.powers.get(level as usize), ((end - start) * self.bits_each / 8) as usize);
        let middle = if power.is_some() { start + (1 << level) } else { start.midpoint(end) };
        let is_short = bytes < 64 && end - start < 64;
        let [p, right_bits, later] =
            [start, middle, end].map(|k| if is_short { self.p } else { self.bits_from(k) });
        if !is_short {
            self.interrupts.check()?;
        }
        let (left, right) = threads::join(
            if end - start <= self.most_side_by_side { bytes } else { 0 },
            || self.split(start..middle, Position::Followed),
            || self.split(middle..end, position),
        );
        let (left, right) = (left?, right?);
        let right =
            if is_short || power.is_some() { right } else { right.with_exact_denominator(right_bits) };
        // Products with the same second factor follow each other, so that they share its transform. Each number goes
        // after its last use.
        let Terms { p: left_p, q: left_q, t: left_t } = left;
        let Terms { p: right_p, q: right_q, t: right_t } = right;
        let by_denominator = move || {
            let earlier = { left_t }.mul(&right_q, p);
            (earlier, left_q.mul(&right_q, if power.is_some() { self.p } else { p }))
        };
        let by_ratio = move || {
            let ratio = power.unwrap_or(&left_p);
            let following = { right_t }.mul(ratio, right_bits);
            let is_wanted = position == Position::Followed && power.is_none();
            (following, if is_wanted { right_p.mul(ratio, later) } else { F::int(0) })
        };
        let weight = if end - start <= self.most_side_by_side { bytes / 4 } else { 0 };
        let ((following, product), (earlier, q)) = threads::join(weight, by_ratio, by_denominator);
        Ok(Terms { t: earlier.add(&following, p), q, p: product })
    }
}
