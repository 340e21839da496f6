//! From the coefficients of a product to its limbs.
//!
//! The groups of eight coefficients are cut into four runs, and each lane carries along one of them. What is left at the end
//! of a run is then added to the next.

use super::Point;
use crate::quad::Quads;
use crate::simd::{ROUNDER, each};
use crate::{Limb, limbs};

/// Gives `out` the limbs of the product from `from` on. The `points` hold its coefficients, each within 1/2 of as many
/// times the truth as there are points, and that is below 2⁴⁸ in size.
///
/// The groups below the one that limb `from` starts in are left out, and come to less than 2⁴⁸ units of that limb either way.
pub(super) fn gather<S: Quads>(
    s: S,
    out: &mut [Limb],
    from: usize,
    points: &[Point],
    bits: u32,
    space: &mut Vec<u8>,
) {
    let group_bytes = bits as usize;
    let (first, skipped) = (8 * from / group_bytes, 8 * from % group_bytes);
    let run = (skipped + 8 * out.len()).div_ceil(4 * group_bytes);
    let run_bytes = run * group_bytes;
    let bytes = super::grown(space, 4 * run_bytes);
    macro_rules! by_width {
        ($($width:literal)*) => {
            match bits {
                $($width => carry_along::<S, $width>(s, bytes.as_chunks_mut().0, points, first),)*
                _ => unreachable!("no layout has such digits"),
            }
        };
    }
    let carries = by_width!(12 13 14 15 16 17 18 19 20 21 22);
    for (limb, eight) in out.iter_mut().zip(bytes[skipped..].as_chunks().0) {
        *limb = Limb::from_le_bytes(*eight);
    }
    for (lane, carry) in (1..).zip(&carries[..3]) {
        let byte = lane * run_bytes - skipped;
        add_signed(out.get_mut(byte / 8..).unwrap_or_default(), i128::from(*carry) << (byte % 8 * 8));
    }
}

/// `x += term`, modulo B to the power of its length.
fn add_signed(x: &mut [Limb], term: i128) {
    let size = [term.unsigned_abs() as Limb, (term.unsigned_abs() >> 64) as Limb];
    let size = &size[..x.len().min(2)];
    if term < 0 {
        limbs::sub(x, size)
    } else {
        limbs::add(x, size)
    };
}

/// Fills `groups` with four runs of digits of `BITS` bits, from group `first` on, and returns the carry of each.
///
/// Shifts want numbers that are not negative. With K the bits of [`ROUNDER`], a multiple of 2⁵¹, a carry is kept as
/// K/2ᵇ more. A coefficient is rounded by adding a double whose bits are K − K/2ᵇ, so its sum with the carry is K more.
fn carry_along<S: Quads, const BITS: usize>(
    s: S,
    mut groups: &mut [[u8; BITS]],
    points: &[Point],
    first: usize,
) -> [i64; 4] {
    let (run, excess) = (groups.len() / 4, ROUNDER.to_bits() >> BITS);
    let runs: [_; 4] = std::array::from_fn(|_| groups.split_off_mut(..run).expect("four runs"));
    let mut readers: [_; 4] = std::array::from_fn(|lane| Reader::new(points, first + lane * run));
    s.enter(
        #[inline(always)]
        move || {
            assert!(runs.iter().all(|groups| groups.len() == run));
            let (scale, mask) = (s.splat(1.0 / points.len() as f64), s.splat_bits((1 << BITS) - 1));
            let (rounder, mut carry) = (s.splat_bits(ROUNDER.to_bits() - excess), s.splat_bits(excess));
            #[allow(clippy::needless_range_loop, reason = "it indexes each run")]
            for step in 0..run {
                let read = each!(lane in 4 => readers[lane].next_group(s, points));
                let halves = each!(half in 2 => s.transpose(each!(lane in 4 => read[lane][half])));
                let digits = each!(k in 8 => {
                    let sum = s.add_bits(s.add_product(rounder, halves[k / 4][k % 4], scale), carry);
                    carry = s.shift_bits_down(sum, BITS as u32);
                    s.and_bits(sum, mask)
                });
                // The last word overlaps the one before it.
                for index in 0..BITS.div_ceil(8) {
                    let byte = (8 * index).min(BITS - 8);
                    let words = s.bits(word::<S, BITS>(s, &digits, 8 * byte));
                    for lane in 0..4 {
                        runs[lane][step][byte..byte + 8].copy_from_slice(&words[lane].to_le_bytes());
                    }
                }
            }
            s.bits(carry).map(|carry| carry.wrapping_sub(excess) as i64)
        },
    )
}

/// The 64 bits of a group from bit `start` on.
#[inline(always)]
fn word<S: Quads, const BITS: usize>(s: S, digits: &[S::Quad; 8], start: usize) -> S::Quad {
    let mut word = s.splat_bits(0);
    for (k, &digit) in digits.iter().enumerate() {
        if (start..start + 64).contains(&(k * BITS)) {
            word = s.xor_bits(word, s.shift_bits_up(digit, (k * BITS - start) as u32));
        } else if (k * BITS..(k + 1) * BITS).contains(&start) {
            word = s.xor_bits(word, s.shift_bits_down(digit, (start - k * BITS) as u32));
        }
    }
    word
}

/// A place among the real parts of the points, which go on with the imaginary parts. What it reads past those is of no account.
struct Reader(usize);

impl Reader {
    fn new(points: &[Point], group: usize) -> Self {
        Self(group.checked_sub(points.len() / 2).map_or(4 * group, |group| 4 * group + 1))
    }

    #[inline(always)]
    fn next_group<S: Quads>(&mut self, s: S, points: &[Point]) -> [S::Quad; 2] {
        let parts = points.as_flattened();
        if self.0 >= parts.len().saturating_sub(2) {
            crate::mark_rare();
            self.0 = 1;
        }
        self.0 += 4;
        [s.load(&parts[self.0 - 4]), s.load(&parts[self.0 - 2])]
    }
}
