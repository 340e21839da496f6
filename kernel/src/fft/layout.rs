//! The lengths of transform, the bound on the error of each, and so the bits that its digits may have.
//!
//! The bound is Percival's ("Rapid multiplication modulo the sum and difference of highly composite numbers", 2003), for
//! these passes. Errors are counted in u = 2⁻⁵³, and |·| is the Euclidean norm. With M points:
//!
//! 1. A pass of R rows is √R times a unitary map. If each adds an error of at most e·u of its result's norm, the
//!    transform X of the digits x is off by at most (Σe)·u·√M·|x|.
//! 2. A coefficient of the product of two points is at most the product of their norms. So the errors of one coefficient
//!    in all points come to at most (2Σe + [`PRODUCT`])·u·M·|x||y|, and the coefficients themselves to M·|x||y|.
//! 3. Going back, a coefficient is the sum of those, each times a number of size 1, over M. If a pass is off by at most
//!    f·u of the sum of the sizes of its inputs, all add (Σf)·u·|x||y|.
//!
//! So a coefficient is within (Σ(2e + f) + [`PRODUCT`] + 2)·u·|x||y| of the truth, where the 2 is for the division by
//! M. It rounds to the right integer if that is below 1/2. [`HALF`] leaves room for the terms in u² and for underflow.

use std::ops::Range;

use super::roots::{self, DERIVED_ERROR, STORED_ERROR};
use crate::scratch::Kept;

/// A complex product is off by at most √5·u of its size (Brent, Percival and Zimmermann, 2007), and by no more if its
/// steps are fused (Jeannerod, Kornerup, Louvet and Muller, 2017).
pub(super) const COMPLEX_PRODUCT: f64 = 2.237;

/// The product of two points: one by a root, and sums of eight real products for each part, at 8√2.
const PRODUCT: f64 = COMPLEX_PRODUCT + DERIVED_ERROR + 11.32;

const HALF: f64 = 0.499;

/// The e and the f of the sums in a pass of so many rows.
///
/// Two and four rows take one and two rounds of additions, each of which is unitary but for a factor. For the others, f
/// counts the roundings between an input and an output, each times the weight that the input has there, and 1/2 for each
/// constant. With three rows that is 2·0.5 + 2·0.87 + 0.5 + 1. With five it is at most 4·0.81 + 3·0.59 + 1 + 1. Then e is
/// at most √R·f.
const fn errors_of_sums(rows: usize) -> (f64, f64) {
    match rows {
        2 => (1.0, 1.0),
        3 => (7.35, 4.24),
        4 => (2.0, 2.0),
        _ => (15.7, 7.01),
    }
}

/// The fewest and the most bits of a digit.
pub(super) const DIGIT_BITS: std::ops::RangeInclusive<u32> = 12..=22;

/// The lengths are these times the powers of two, where that is a multiple of four.
const FACTORS: [usize; 5] = [16, 18, 20, 24, 27];
pub(super) const COUNT: usize = 73;

/// What is known of the digits of a product, which tells how long they may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// They are like random ones, and the product fits the transform.
    Whole,
    /// They are like random ones, and up to half as much again wraps around.
    Wrapped,
    /// Nothing is known.
    Any,
}

impl Shape {
    /// The likely one for operands of `a` and `b` limbs, in a transform that holds `limbs`.
    #[inline]
    pub fn of(a: usize, b: usize, limbs: usize) -> Self {
        let (area, square) = (16 * a as u128 * b as u128, (limbs as u128).pow(2));
        match area {
            _ if area <= 4 * square => Self::Whole,
            _ if area <= 9 * square => Self::Wrapped,
            _ => Self::Any,
        }
    }
}

/// One length of transform.
#[derive(Clone, Copy, Debug)]
pub(super) struct Length {
    /// Each holds eight digits.
    pub(super) points: usize,
    /// The most that |x|²|y|² may be.
    pub(super) room: f64,
    /// The bits of a digit, for each shape.
    bits: [u32; 3],
    /// The time of a product, in units of one pass over one point for each of its three transforms.
    work: u64,
}

pub(super) static LENGTHS: [Length; COUNT] = {
    let mut lengths = [Length::new(FACTORS[0]); COUNT];
    let (mut index, mut step) = (0, 0);
    while index < COUNT {
        let points = FACTORS[step % FACTORS.len()] << (step / FACTORS.len());
        if points.is_multiple_of(4) {
            lengths[index] = Length::new(points);
            index += 1;
        }
        step += 1;
    }
    lengths
};

/// The rows of the first pass over a block of so many points. The last passes all have four.
pub(super) const fn rows(points: usize) -> usize {
    match points {
        _ if points.is_multiple_of(5) => 5,
        _ if points.is_multiple_of(3) => 3,
        _ if points.trailing_zeros() % 2 == 1 => 2,
        _ => 4,
    }
}

impl Length {
    const fn new(points: usize) -> Self {
        // The work is counted in quarters of a pass. It and the error start with what lies outside the passes.
        let (mut error, mut work, mut blocks) = (PRODUCT + 2.0, 16, 1);
        while blocks < points {
            let rows = rows(points / blocks);
            let (forward, back) = errors_of_sums(rows);
            let root = if roots::are_derived(blocks) { DERIVED_ERROR } else { STORED_ERROR };
            error += 2.0 * forward + back + 3.0 * (COMPLEX_PRODUCT + root);
            work += [3, 4, 4, 7][rows - 2];
            blocks *= rows;
        }
        let norms = HALF * (1u64 << 53) as f64 / error;
        // A random digit of b bits has a mean square of 4ᵇ/12, and the margin is over three standard deviations.
        let digits = 8.0 * points as f64;
        let random = digits / 12.0 * (1.01 + 1.2 / points.isqrt() as f64);
        let bits = [
            digit_bits(norms / (0.5 * random)),
            digit_bits(norms / (0.75 * random)),
            digit_bits(norms / (digits / 4.0)),
        ];
        Self { points, room: norms * norms, bits, work: work * points as u64 / 4 }
    }
}

/// The largest b with 4ᵇ below `limit`.
const fn digit_bits(limit: f64) -> u32 {
    let bits = (limit as u64 - 1).ilog2() / 2;
    if bits < *DIGIT_BITS.end() { bits } else { *DIGIT_BITS.end() }
}

/// A length, and the bits of its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The place of the length in [`LENGTHS`].
    pub(super) index: usize,
    pub(super) bits: u32,
}

impl Layout {
    /// The shortest that holds `limbs` limbs and 16 digits, if there is one.
    ///
    /// Those digits are for the signs of the operands, and for the group of eight in which a window starts.
    #[inline]
    pub fn holding(limbs: usize, shape: Shape) -> Option<Self> {
        static CAPACITIES: [[u32; COUNT]; 3] = [capacities(0), capacities(1), capacities(2)];
        let index = CAPACITIES[shape as usize].partition_point(|&capacity| (capacity as usize) < limbs);
        Some(Self { index, bits: LENGTHS.get(index)?.bits[shape as usize] })
    }

    /// That of a kept transform.
    pub(super) fn of(kept: Kept) -> Self {
        Self { index: kept.length, bits: kept.bits }
    }

    /// Whether a product of so many `limbs`, for which `own` was chosen, is faster in this one with a transform fewer.
    /// Digits that are no longer than its own are as likely to pass the check of their norms.
    pub(super) fn may_replace(self, own: Self, limbs: usize) -> bool {
        let holds = capacity(LENGTHS[self.index].points, self.bits) >= limbs;
        holds && self.bits <= own.bits && 3 * self.work() <= 4 * own.work()
    }

    /// The time of a product, in units of one pass over one point for each of its three transforms.
    pub fn work(self) -> u64 {
        LENGTHS[self.index].work
    }
}

/// The limbs that a transform must hold for a product of `a` by `b` limbs, so that what wraps around stays below the `columns`.
pub fn limbs_to_hold(a: usize, b: usize, columns: Range<usize>) -> usize {
    columns.end.max(a).max(b).max(a + b - columns.start)
}

/// The limbs that fit in all but two of the `points`.
const fn capacity(points: usize, bits: u32) -> usize {
    (points - 2) * bits as usize / 8
}

/// The most limbs that each length, or a shorter one, holds.
const fn capacities(shape: usize) -> [u32; COUNT] {
    let (mut all, mut most, mut index) = ([0; COUNT], 0, 0);
    while index < COUNT {
        let bits = LENGTHS[index].bits[shape];
        let limbs = capacity(LENGTHS[index].points, bits) as u32;
        if limbs > most && bits >= *DIGIT_BITS.start() {
            most = limbs;
        }
        all[index] = most;
        index += 1;
    }
    all
}
