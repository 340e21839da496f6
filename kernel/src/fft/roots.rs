//! The roots of unity of each length.
//!
//! A block of Rh points holds a polynomial modulo yᴿʰ − wᴿ, where y is t⁴ and w is the block's *root*. A pass splits it
//! into R blocks, modulo yʰ − wζᵈ for the powers of ζ, an Rth of a turn. The first block is modulo yᴹ − i.

use std::ops::Range;
use std::sync::OnceLock;

use super::butterflies::Four;
use super::layout::{self, COMPLEX_PRODUCT, LENGTHS};
use super::{Layout, Roots};
use crate::quad::Quads;

/// How far a root in a table is from the truth, in units of 2⁻⁵³: each part is off by 1/2 for its rounding, and by under
/// 1/16 before that.
pub(super) const STORED_ERROR: f64 = 0.8;
/// The same for a product of two.
pub(super) const DERIVED_ERROR: f64 = 2.0 * STORED_ERROR + COMPLEX_PRODUCT;

/// A level of many blocks keeps the roots of only one in this many.
const STRIDE: usize = 16;

/// Whether the roots of a level of so many blocks are products of two. Then the two passes above it had four rows.
pub(super) const fn are_derived(blocks: usize) -> bool {
    blocks >= 256
}

/// One pass over all blocks.
pub(super) struct Level {
    pub(super) rows: usize,
    /// The points in a row.
    pub(super) row_len: usize,
    is_derived: bool,
    roots: Vec<Roots>,
}

/// The passes of a length, from the first.
pub(super) fn levels(layout: Layout) -> &'static [Level] {
    static ALL: [OnceLock<Vec<Level>>; layout::COUNT] = [const { OnceLock::new() }; _];
    ALL[layout.index].get_or_init(|| {
        let points = LENGTHS[layout.index].points;
        let (mut levels, mut blocks) = (Vec::<Level>::new(), 1);
        while blocks < points {
            let (rows, is_derived) = (layout::rows(points / blocks), are_derived(blocks));
            // The angle of block j is (1/4 + the number whose digits are those of j, reversed)/blocks turns.
            let reversed = |mut block: usize| {
                levels.iter().rev().fold(0, |reversed, level| {
                    let digit = block % level.rows;
                    block /= level.rows;
                    reversed * level.rows + digit
                })
            };
            let kept = (0..blocks).step_by(if is_derived { STRIDE } else { 1 });
            let roots = kept.map(|block| powers(1 + 4 * reversed(block), 4 * blocks * rows)).collect();
            blocks *= rows;
            levels.push(Level { rows, row_len: points / blocks, is_derived, roots });
        }
        levels
    })
}

impl Level {
    /// Whether its roots are products of two.
    pub(super) fn is_derived(&self) -> bool {
        self.is_derived
    }

    /// The roots of some blocks. If they are derived, they are put in `space`, which is as long.
    #[inline(always)]
    pub(super) fn roots<'a, S: Quads>(
        &'a self,
        s: S,
        blocks: Range<usize>,
        space: &'a mut [Roots],
    ) -> &'a [Roots] {
        /// Within a stride, the last two digits of a block turn its root by so many 64ths.
        static TURNS: [Roots; STRIDE] = {
            let (mut turns, mut block) = ([[[0.0; 4]; 2]; STRIDE], 0);
            while block < STRIDE {
                turns[block] = powers(block % 4 * 4 + block / 4, 64);
                block += 1;
            }
            turns
        };
        if !self.is_derived {
            return &self.roots[blocks];
        }
        s.enter(
            #[inline(always)]
            || {
                for (roots, block) in space.iter_mut().zip(blocks) {
                    let kept = Four::load(s, &self.roots[block / STRIDE]);
                    *roots = kept.mul(Four::load(s, &TURNS[block % STRIDE])).point();
                }
            },
        );
        space
    }
}

/// A complex number in fixed point, with 62 bits after the point.
type Fixed = [i64; 2];

/// The first four powers of the root at `part`/`whole` of a turn.
///
/// The root is off by under 5 units of 2⁻⁶², and each product adds that and 1.5 more, which stays below 2⁻⁵⁷.
pub(super) const fn powers(part: usize, whole: usize) -> Roots {
    let [cos, sin] = turn(part as u64, whole as u64);
    let (mut roots, mut power, mut lane) = ([[0.0; 4]; 2], [cos, sin], 0);
    while lane < 4 {
        roots[0][lane] = power[0] as f64 / (1u64 << 62) as f64;
        roots[1][lane] = power[1] as f64 / (1u64 << 62) as f64;
        let [re, im] = [power[0] as i128, power[1] as i128];
        let next = [re * cos as i128 - im * sin as i128, im * cos as i128 + re * sin as i128];
        power = [(next[0] >> 62) as i64, (next[1] >> 62) as i64];
        lane += 1;
    }
    roots
}

/// The root at `part`/`whole` of a turn, by way of an angle of at most π/4.
const fn turn(part: u64, whole: u64) -> Fixed {
    /// ⌊2⁶⁴·π/4⌋.
    const EIGHTH: u64 = 0xc90f_daa2_2168_c234;
    let (eighths, rest) = (8 * part / whole, 8 * part % whole);
    let is_mirrored = eighths % 2 == 1;
    let share = if is_mirrored { whole - rest } else { rest };
    let [cos, sin] = small_turn((EIGHTH as u128 * share as u128 / whole as u128) as u64);
    let [cos, sin] = if is_mirrored { [sin, cos] } else { [cos, sin] };
    match eighths / 2 % 4 {
        0 => [cos, sin],
        1 => [-sin, cos],
        2 => [-cos, -sin],
        _ => [sin, -cos],
    }
}

/// The cosine and the sine of x = `angle`/2⁶⁴, by Horner's rule on the terms up to x¹⁹.
///
/// In units of 2⁻⁶⁴, x is off by under 2 and its square by under 5. A step adds 2 for its own cuts and at most 5/24 for
/// the square, and shrinks earlier errors by x² < 0.62. With the last product and the terms left out, each part is off by
/// under 9, and so by under 3.3 in the larger units of the result.
const fn small_turn(angle: u64) -> Fixed {
    /// Entry n is 2⁶⁴/n!, less at most 1, from n = 2 on.
    const TERMS: [u64; 20] = {
        let (mut terms, mut n, mut factorial) = ([0; 20], 2, 1);
        while n < 20 {
            factorial *= n as u64;
            terms[n] = u64::MAX / factorial;
            n += 1;
        }
        terms
    };
    const fn times(a: u64, b: u64) -> u64 {
        ((a as u128 * b as u128) >> 64) as u64
    }
    let square = times(angle, angle);
    let (mut even, mut odd, mut n) = (0, 0, 18);
    while n > 0 {
        even = TERMS[n] - times(square, even);
        odd = TERMS[n + 1] - times(square, odd);
        n -= 2;
    }
    let cos = (1 << 62) - (times(square, even) >> 2);
    let sin = (angle - times(times(square, odd), angle)) >> 2;
    [cos as i64, sin as i64]
}
