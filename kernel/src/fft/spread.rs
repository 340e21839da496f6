//! From a number's bytes to signed digits in doubles.
//!
//! Digit k is the b bits from bit kb on, read in two's complement, plus the bit below them. What a digit's top bit takes
//! off is thus given back by the next, no carry runs along, and no digit exceeds 2ᵇ⁻¹ in size. A *group* is eight digits,
//! and so b bytes.

use super::Point;
use super::layout::DIGIT_BITS;
use crate::Limb;
use crate::quad::{Picks, Quads};
use crate::simd::{ROUNDER, each};

/// The zero bytes before a number.
const BYTES_BEFORE: usize = 1;
/// The bytes that are read for a group, from the one before it on.
const BYTES_READ: usize = 32;

/// How four digits come out of sixteen bytes.
///
/// A lane picks the bytes that hold a digit, and masks its bits and the one below. It then flips the digit's sign bit, sets
/// the next bit further down, and gets the exponent that makes the digit's lowest bit a unit. That is the double
/// power + 2ᵇ⁻¹ + signed bits + (1/4 or 3/4). Adding the `offset` rounds it to [`ROUNDER`] + the digit.
#[derive(Clone, Copy)]
struct Recipe {
    picks: Picks,
    mask: [f64; 4],
    flips: [f64; 4],
    offset: [f64; 4],
}

impl Recipe {
    /// For digits of `bits` bits, of which the first starts at bit `start`.
    const fn new(bits: u32, start: u32) -> Self {
        let mut recipe = Self { picks: [[0; 8]; 4], mask: [0.0; 4], flips: [0.0; 4], offset: [0.0; 4] };
        let mut lane = 0;
        while lane < 4 {
            let quarter = start + lane as u32 * bits - 2;
            let (byte, unit) = (quarter / 8, quarter % 8 + 2);
            let power = (1u64 << (52 - unit)) as f64;
            recipe.picks[lane] = (0x0302_0100 + 0x0101_0101 * byte as u64).to_le_bytes();
            recipe.mask[lane] = f64::from_bits(((2 << bits) - 1) << (unit - 1));
            recipe.flips[lane] = f64::from_bits(power.to_bits() | 1 << (unit + bits - 1) | 1 << (unit - 2));
            recipe.offset[lane] = ROUNDER - power - (1u64 << (bits - 1)) as f64;
            lane += 1;
        }
        recipe
    }
}

/// For each width, those of the two halves of a group. The second reads from half of the group's bytes further on.
static RECIPES: [[Recipe; 2]; (*DIGIT_BITS.end() - *DIGIT_BITS.start() + 1) as usize] = {
    let (mut recipes, mut bits) = ([[Recipe::new(12, 8); 2]; _], *DIGIT_BITS.start());
    while bits <= *DIGIT_BITS.end() {
        recipes[(bits - *DIGIT_BITS.start()) as usize] =
            [Recipe::new(bits, 8), Recipe::new(bits, 8 + bits % 2 * 4)];
        bits += 1;
    }
    recipes
};

/// A number that is cut into digits. They go to the real parts of a transform's points, and then to the imaginary parts.
#[derive(Clone, Copy)]
pub(super) struct Digits<'a> {
    bytes: &'a [u8],
    bits: u32,
    /// The number of groups that can be other than zero.
    groups: usize,
    /// The groups that the real parts hold.
    real_groups: usize,
}

impl<'a> Digits<'a> {
    /// For a transform of so many `points`, by way of a copy of the number's bytes in `space`.
    pub(super) fn new(limbs: &[Limb], bits: u32, points: usize, space: &'a mut Vec<u8>) -> Self {
        let bytes = super::grown(space, BYTES_BEFORE + 8 * limbs.len() + BYTES_READ);
        let (before, rest) = bytes.split_at_mut(BYTES_BEFORE);
        let (number, after) = rest.split_at_mut(8 * limbs.len());
        before.fill(0);
        after[..BYTES_READ].fill(0);
        for (eight, limb) in number.as_chunks_mut().0.iter_mut().zip(limbs) {
            *eight = limb.to_le_bytes();
        }
        // A top bit that is set needs a digit above it.
        Self { bytes, bits, groups: 8 * limbs.len() / bits as usize + 1, real_groups: points / 2 }
    }

    /// Whether `space` holds the bytes of `limbs`. The last number that [`Self::new`] put there must have been as long.
    pub(super) fn are_in(space: &[u8], limbs: &[Limb]) -> bool {
        let copy = space[BYTES_BEFORE..].as_chunks().0;
        copy.iter().zip(limbs).all(|(eight, limb)| *eight == limb.to_le_bytes())
    }

    /// Fills `points`, the part of the transform that starts at place `first`. That place and their number are even.
    /// Returns the sum of the squares of their digits.
    pub(super) fn spread<S: Quads>(self, s: S, points: &mut [Point], first: usize) -> f64 {
        s.enter(
            #[inline(always)]
            || {
                let (pairs, first) = (points.as_chunks_mut::<2>().0, first / 2);
                let real = self.groups.saturating_sub(first).min(pairs.len());
                let both = self.groups.saturating_sub(self.real_groups + first).min(pairs.len());
                let recipes = &RECIPES[(self.bits - DIGIT_BITS.start()) as usize];
                let reader = Reader { s, bytes: self.bytes, bits: self.bits as usize, recipes };
                let mut squares = [s.splat(0.0); 2];
                for (pair, group) in pairs[..both].iter_mut().zip(first..) {
                    let re = reader.digits(group, &mut squares);
                    let im = reader.digits(self.real_groups + group, &mut squares);
                    *pair = each!(k in 2 => [re[k], im[k]]);
                }
                for (pair, group) in pairs[both..real].iter_mut().zip(first + both..) {
                    let re = reader.digits(group, &mut squares);
                    *pair = each!(k in 2 => [re[k], [0.0; 4]]);
                }
                pairs[real..].fill([[[0.0; 4]; 2]; 2]);
                s.lanes(s.add(squares[0], squares[1])).iter().sum()
            },
        )
    }
}

struct Reader<'a, S> {
    s: S,
    bytes: &'a [u8],
    bits: usize,
    recipes: &'a [Recipe; 2],
}

impl<S: Quads> Reader<'_, S> {
    /// The digits of a group, whose squares are added to `squares`.
    #[inline(always)]
    fn digits(&self, group: usize, squares: &mut [S::Quad; 2]) -> [[f64; 4]; 2] {
        let (s, bytes) = (self.s, &self.bytes[group * self.bits..][..BYTES_READ]);
        each!(half in 2 => {
            let recipe = &self.recipes[half];
            let sixteen = bytes[half * (self.bits / 2 % 16)..].first_chunk().expect("at most 15 are left out");
            let masked = s.and_bits(s.pick(sixteen, &recipe.picks), s.load(&recipe.mask));
            let raised = s.add(s.xor_bits(masked, s.load(&recipe.flips)), s.load(&recipe.offset));
            let digits = s.sub(raised, s.splat(ROUNDER));
            squares[half] = s.add_product(squares[half], digits, digits);
            s.lanes(digits)
        })
    }
}
