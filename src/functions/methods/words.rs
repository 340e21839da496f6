//! Terms of a series that are made of machine words, and the sum of a few of them: the leaves of a binary splitting.

use std::ops::Range;

use smallvec::SmallVec;

use super::signs::Signs;
use super::terms::Terms;
use crate::ball::{Bits, Field, Real};
use crate::kernel::{Limb, Natural};

/// The terms of a leaf.
pub(crate) const LEAF_TERMS: u64 = 16;

/// A product of positive words, with as many in each word as fit.
#[derive(Clone)]
pub(crate) struct Factors {
    full: SmallVec<[Limb; 5]>,
    /// The word that is still being filled.
    last: Limb,
}

impl Factors {
    #[inline]
    pub(crate) fn of(factors: impl IntoIterator<Item = u64>) -> Self {
        let mut all = Self { full: SmallVec::new(), last: 1 };
        factors.into_iter().for_each(|factor| all.push(factor));
        all
    }

    /// Takes in one more factor.
    #[inline]
    pub(crate) fn push(&mut self, factor: Limb) {
        self.last = self.last.checked_mul(factor).unwrap_or_else(|| {
            self.full.push(self.last);
            factor
        });
    }

    #[inline]
    fn multiply(&self, x: &mut Natural) {
        self.full.iter().for_each(|&word| x.mul_add_limb(word, 0));
        x.mul_add_limb(self.last, 0);
    }

    /// The product times a word.
    #[inline]
    pub(crate) fn times(&self, factor: Limb) -> Natural {
        let mut product = Natural::from(factor);
        self.multiply(&mut product);
        product
    }
}

/// The product of some positive words.
pub(crate) fn product(factors: impl IntoIterator<Item = u64>) -> Real {
    let mut twos = 0;
    let odd = Factors::of(factors.into_iter().map(|factor| {
        twos += i64::from(factor.trailing_zeros());
        factor >> factor.trailing_zeros()
    }));
    Real::from(odd.times(1)).scaled(twos)
}

/// The least prime factor of n > 1.
pub(crate) fn least_factor(n: u64) -> u64 {
    [2].into_iter().chain((3..=n.isqrt()).step_by(2)).find(|&d| n.is_multiple_of(d)).unwrap_or(n)
}

/// A polynomial at a k where it is not negative, from its coefficients with the highest first.
pub(crate) fn polynomial(coefficients: &[i64], k: u64) -> Natural {
    let (mut above, mut below) = (Natural::ZERO, Natural::ZERO);
    for &coefficient in coefficients {
        above.mul_add_limb(k, coefficient.max(0) as u64);
        below.mul_add_limb(k, coefficient.min(0).unsigned_abs());
    }
    Natural::difference(&above, &below)
}

/// The sizes of one term's [`Terms`].
pub(crate) struct Term {
    pub(crate) p: Factors,
    pub(crate) q: Factors,
    pub(crate) t: Natural,
}

/// The terms in `range`, by Horner's rule from the last. If the `signs` alternate, each `p` and each `t` is negative.
#[inline]
pub(crate) fn leaf(range: Range<u64>, signs: Signs, term: impl Fn(u64) -> Term) -> Terms {
    let (mut p, mut q, mut sums) = (Natural::from(1), Natural::from(1), [Natural::ZERO, Natural::ZERO]);
    for k in range.clone().rev() {
        let own = term(k);
        sums.iter_mut().chain([&mut p]).for_each(|x| own.p.multiply(x));
        sums[usize::from(signs.alternate() && (k - range.start).is_multiple_of(2))].add_product(&q, &own.t);
        own.q.multiply(&mut q);
    }
    let [plus, minus] = sums.map(Real::from);
    let p = Real::from(p).negated_if(signs.alternate() && (range.end - range.start) % 2 == 1);
    Terms { p, q: q.into(), t: plus.sub(&minus, Bits::EXACT) }
}
