//! Polynomials with complex rational coefficients, over one denominator.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::kronecker;
use crate::ball::{Bits, Complex, Field, Float, Part, Real, Sign};
use crate::exact::integer::{divide, gcd, product};
use crate::exact::{Number, Rational};

/// Up to this many terms in the shorter factor, the schoolbook method is faster.
const SCHOOLBOOK: usize = 4;

/// Numerators of the real and the imaginary parts, with no zeros at their ends, over a positive denominator.
#[derive(Clone, Debug)]
pub(super) struct Fractions {
    parts: [Vec<BigInt>; 2],
    denominator: BigInt,
}

impl Default for Fractions {
    fn default() -> Self {
        Self { parts: Default::default(), denominator: BigInt::one() }
    }
}

/// a + sign·b.
fn sum(mut a: Vec<BigInt>, b: Vec<BigInt>, sign: Sign) -> Vec<BigInt> {
    a.resize(a.len().max(b.len()), BigInt::ZERO);
    a.iter_mut().zip(b).for_each(|(a, b)| *a += if sign == Sign::Minus { -b } else { b });
    a
}

/// The `terms` in `range`, after `to` copies of `zero`. It is empty if the terms end before the range.
pub(super) fn moved_terms<T: Clone>(terms: &[T], range: &Range<usize>, to: usize, zero: T) -> Vec<T> {
    let kept = terms.iter().take(range.end).skip(range.start).cloned();
    std::iter::repeat_n(zero, if terms.len() > range.start { to } else { 0 }).chain(kept).collect()
}

fn times(terms: &[BigInt], factor: &BigInt) -> Vec<BigInt> {
    terms.iter().map(|term| product(term, factor)).collect()
}

fn convolution(a: &[BigInt], b: &[BigInt], wanted: &Range<usize>) -> Vec<BigInt> {
    let [a, b] = [a, b].map(|terms| &terms[..terms.len().min(wanted.end)]);
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let wanted = wanted.start..wanted.end.min((a.len() + b.len()).saturating_sub(1));
    if short.is_empty() || wanted.is_empty() {
        return Vec::new();
    } else if short.len() <= SCHOOLBOOK {
        let term = |k: usize, j: usize| Some(product(&short[j], long.get(k.checked_sub(j)?)?));
        return wanted.map(|k| (0..short.len()).filter_map(|j| term(k, j)).sum()).collect();
    }
    let [a, b] = [a, b].map(|terms| terms.iter().map(Float::from).collect::<Vec<_>>());
    kronecker::product(&a, &b, wanted).iter().map(Float::to_bigint).collect()
}

impl Fractions {
    fn new(mut parts: [Vec<BigInt>; 2], denominator: BigInt) -> Self {
        for part in &mut parts {
            part.truncate(part.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1));
        }
        Self { parts, denominator }
    }

    pub(super) fn of(numbers: &[Number]) -> Self {
        let mut denominator = BigInt::one();
        for below in
            numbers.iter().flat_map(|z| [z.re.denominator(), z.im.denominator()]).filter(|n| !n.is_one())
        {
            denominator = product(&divide(below, &gcd(&denominator, below)).0, &denominator);
        }
        let above = |x: &Rational| match x.is_zero() {
            true => BigInt::ZERO,
            false => product(x.numerator(), &divide(&denominator, x.denominator()).0),
        };
        let parts =
            [numbers.iter().map(|z| above(&z.re)).collect(), numbers.iter().map(|z| above(&z.im)).collect()];
        Self::new(parts, denominator)
    }

    /// With no factor common to all its integers.
    fn reduced(mut self) -> Self {
        let mut common = self.denominator.clone();
        for term in self.parts.iter().flatten().rev().filter(|term| !term.is_zero()) {
            if common.is_one() {
                return self;
            }
            common = gcd(&common, &divide(term, &common).1);
        }
        if !common.is_one() {
            self.parts
                .iter_mut()
                .flatten()
                .chain([&mut self.denominator])
                .for_each(|n| *n = divide(n, &common).0);
        }
        self
    }

    pub(super) fn len(&self) -> usize {
        self.parts[Part::Real].len().max(self.parts[Part::Imaginary].len())
    }

    /// The bits of its longest integer.
    pub(super) fn height(&self) -> u64 {
        self.parts.iter().flatten().map(BigInt::bits).fold(self.denominator.bits(), u64::max)
    }

    pub(super) fn is_real(&self) -> bool {
        self.parts[Part::Imaginary].is_empty()
    }

    pub(super) fn is_zero_at(&self, k: usize) -> bool {
        self.parts.iter().all(|part| part.get(k).is_none_or(BigInt::is_zero))
    }

    pub(super) fn get(&self, k: usize) -> Number {
        let part = |terms: &Vec<BigInt>| {
            terms.get(k).map_or(0.into(), |n| Rational::new(n.clone(), self.denominator.clone()))
        };
        Number { re: part(&self.parts[Part::Real]), im: part(&self.parts[Part::Imaginary]) }
    }

    /// Its value at x. Horner's rule runs on integers, so that each part is reduced once.
    pub(super) fn at(&self, x: &Rational) -> Number {
        let [re, im] = self.parts.each_ref().map(|terms| {
            let (mut above, mut below) = (BigInt::ZERO, BigInt::one());
            for term in terms.iter().rev() {
                below *= x.denominator();
                above = product(&above, x.numerator()) + product(term, &below);
            }
            Rational::new(above, below * &self.denominator)
        });
        Number { re, im }
    }

    /// The first `count` coefficients that it has, as balls.
    pub(super) fn balls(&self, count: usize, p: Bits) -> Vec<Complex> {
        let below = Real::from(Float::from(&self.denominator)).rounded(p + 4);
        let part = |terms: &[BigInt], k: usize| match terms.get(k).filter(|n| !n.is_zero()) {
            Some(n) if self.denominator.is_one() => Real::from(Float::from(n)).rounded(p),
            Some(n) => Real::from(Float::from(n)).div(&below, p),
            None => Real::ZERO,
        };
        (0..self.len().min(count))
            .map(|k| Complex::new(part(&self.parts[Part::Real], k), part(&self.parts[Part::Imaginary], k)))
            .collect()
    }

    /// The terms in `range`, moved to start at `to`.
    pub(super) fn moved(&self, range: Range<usize>, to: usize) -> Self {
        let part = |terms: &Vec<BigInt>| moved_terms(terms, &range, to, BigInt::ZERO);
        let moved = Self::new(self.parts.each_ref().map(part), self.denominator.clone());
        if range.start > 0 || range.end < self.len() { moved.reduced() } else { moved }
    }

    /// −self.
    pub(super) fn negated(mut self) -> Self {
        self.parts.iter_mut().flatten().for_each(|n| *n = -std::mem::take(n));
        self
    }

    /// The real or the imaginary parts.
    pub(super) fn part(&self, part: Part) -> Self {
        Self::new([self.parts[part].clone(), Vec::new()], self.denominator.clone()).reduced()
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        let shared = gcd(&self.denominator, &other.denominator);
        let [mine, theirs] = [self, other].map(|poly| divide(&poly.denominator, &shared).0);
        let parts = Part::BOTH
            .map(|part| sum(times(&self.parts[part], &theirs), times(&other.parts[part], &mine), Sign::Plus));
        Self::new(parts, product(&self.denominator, &theirs)).reduced()
    }

    /// (a + ib)(c + id), by some product of real parts.
    fn bilinear(&self, other: &Self, times: impl Fn(&[BigInt], &[BigInt]) -> Vec<BigInt>) -> Self {
        let ([a, b], [c, d]) = (&self.parts, &other.parts);
        let parts = [sum(times(a, c), times(b, d), Sign::Minus), sum(times(a, d), times(b, c), Sign::Plus)];
        Self::new(parts, product(&self.denominator, &other.denominator)).reduced()
    }

    /// The coefficients of the product that are `wanted`.
    pub(super) fn mul(&self, other: &Self, wanted: &Range<usize>) -> Self {
        self.bilinear(other, |a, b| convolution(a, b, wanted))
    }

    /// The products of like terms.
    pub(super) fn termwise(&self, other: &Self) -> Self {
        self.bilinear(other, |a, b| a.iter().zip(b).map(|(a, b)| product(a, b)).collect())
    }
}
