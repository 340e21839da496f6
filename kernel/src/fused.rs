//! The schoolbook product in 48-bit digits, on the floating-point multipliers.
//!
//! A product of two digits is below 2⁹⁶. Added to a sum between 2¹⁰⁰ and 2¹⁰¹, it is rounded to a multiple of 2⁴⁸: its
//! upper half. A second fused step gives what that rounding left, which is within ±2⁴⁷ and so exact. Added to a sum
//! between 2⁵² and 2⁵³, that lower half is not rounded. From 2¹⁰⁰ and from 1.5·2⁵², sixteen products keep both sums in
//! those ranges, where the bits of a double count in steps of 2⁴⁸ and of 1.

use std::mem::MaybeUninit;
use std::ops::Range;

use super::Limb;
use super::quad::Fused;
use super::simd::{ROUNDER, each};

const TWO_100: f64 = (1u128 << 100) as f64;
/// The products that one pair of sums can take.
const RUN: usize = 16;
/// A *group* is four digits: one vector, or three limbs. With this many, a column stays below 2⁶⁰.
const MAX_GROUPS: usize = 128;
/// The zeros on each side of an operand's digits.
const PAD: usize = 12;

type Space = [MaybeUninit<[f64; 4]>; MAX_GROUPS + 2 * PAD / 4];

/// The longest operand.
pub(super) const MAX_LIMBS: usize = 3 * MAX_GROUPS;

/// Limbs of a·b from `from` on, less a deficit below a unit of `out[1]`, and exact if `from` is 0.
/// Operands that are the same slice are squared.
pub(super) fn mul_from<S: Fused>(s: S, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    s.enter(
        #[inline(always)]
        || product(s, out, a, b, from),
    );
}

/// Eight columns at a time. The products left out, below the first, come to less than 2⁵⁸ of its units.
#[inline(always)]
fn product<S: Fused>(s: S, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    let (mut a_space, mut b_space): (Space, Space) = ([MaybeUninit::uninit(); _], [MaybeUninit::uninit(); _]);
    let is_square = std::ptr::eq(a, b);
    let (a_count, b_count) = ((4 * a.len()).div_ceil(3), (4 * b.len()).div_ceil(3));
    let a = unpack(s, &mut a_space, a);
    let b = if is_square { a } else { unpack(s, &mut b_space, b) };
    let (mut group, mut carry) = (from / 3, 0);
    while 3 * group < from + out.len() {
        let (column, mut columns) = (4 * group, Columns { s, sums: [[s.splat_bits(0); 2]; 2] });
        // In a square, a row below the middle meets only digits above it, and stands for its mirror image too.
        let end = b_count.min(if is_square { column / 2 } else { column + 8 });
        let rows = (column + 1).saturating_sub(a_count)..end;
        if !rows.is_empty() {
            columns.add_rows(a, b, column, rows);
        }
        if is_square {
            columns.sums = each!(half in 2 => each!(v in 2 => s.shift_bits_up(columns.sums[half][v], 1)));
            columns.add_corner(a, end);
        }
        let (limbs, place) = (columns.pack(&mut carry), (3 * group).wrapping_sub(from));
        match out.get_mut(place..).and_then(|out| out.first_chunk_mut()) {
            Some(out) => *out = limbs,
            None => {
                for (k, limb) in limbs.into_iter().enumerate() {
                    if let Some(to) = out.get_mut(place.wrapping_add(k)) {
                        *to = limb;
                    }
                }
            }
        }
        group += 2;
    }
}

/// The sums of the lower and of the upper halves of the products in eight columns, as integers.
struct Columns<S: Fused> {
    s: S,
    sums: [[S::Quad; 2]; 2],
}

/// The same in doubles, for at most [`RUN`] rows. Two sums of upper halves take turns, since each row waits for its own.
#[derive(Clone, Copy)]
struct Run<S: Fused> {
    lower: [S::Quad; 2],
    upper: [[S::Quad; 2]; 2],
}

impl<S: Fused> Run<S> {
    #[inline(always)]
    fn new(s: S) -> Self {
        Self { lower: [s.splat(ROUNDER); 2], upper: [[s.splat(TWO_100); 2]; 2] }
    }

    /// Adds two rows.
    #[inline(always)]
    fn add(&mut self, s: S, digits: [[S::Quad; 2]; 2], factors: [f64; 2]) {
        for v in 0..2 {
            let rests = each!(row in 2 => {
                let (digits, factor, before) = (digits[row][v], s.splat(factors[row]), self.upper[row][v]);
                self.upper[row][v] = s.add_product(before, digits, factor);
                s.add_product(s.sub(before, self.upper[row][v]), digits, factor)
            });
            self.lower[v] = s.add(self.lower[v], s.add(rests[0], rests[1]));
        }
    }
}

impl<S: Fused> Columns<S> {
    #[inline(always)]
    fn take(&mut self, run: Run<S>) {
        let s = self.s;
        let gains = [run.lower, each!(v in 2 => s.add_bits(run.upper[0][v], run.upper[1][v]))];
        let starts = [ROUNDER.to_bits(), TWO_100.to_bits().wrapping_mul(2)];
        self.sums = each!(half in 2 => each!(v in 2 => {
            s.add_bits(self.sums[half][v], s.add_bits(gains[half][v], s.splat_bits(starts[half].wrapping_neg())))
        }));
    }

    /// Adds the products of `a` with the digits `rows` of `b`, in the columns from `column` on.
    ///
    /// The rows are made up to an even number with an earlier one, in which all products must be zero.
    #[inline(always)]
    fn add_rows(&mut self, a: &[f64], b: &[f64], column: usize, rows: Range<usize>) {
        let count = rows.len().next_multiple_of(2);
        let mut a = a[PAD + column + 1 - rows.end..][..count + 8].as_chunks::<2>().0;
        for factors in b[PAD + rows.end - count..][..count].as_chunks::<2>().0.rchunks(RUN / 2) {
            let mut run = Run::new(self.s);
            for (&[second, first], digits) in factors.iter().rev().zip(a.array_windows::<5>()) {
                run.add(
                    self.s,
                    each!(row in 2 => load(self.s, &digits.as_flattened()[row..])),
                    [first, second],
                );
            }
            self.take(run);
            a = &a[factors.len()..];
        }
    }

    /// Adds the products in which both digits are from `middle` on, in the columns from twice that.
    #[inline(always)]
    fn add_corner(&mut self, a: &[f64], middle: usize) {
        static KEPT: [f64; 15] = {
            let ones = f64::from_bits(!0);
            [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, ones, ones, ones, ones, ones, ones, ones, ones]
        };
        let (near, mut run) = (&a[PAD + middle - 7..][..15], Run::new(self.s));
        for first in [0, 2, 4, 6] {
            let digits = each!(row in 2 => {
                let (digits, kept) = (load(self.s, &near[7 - first - row..]), load(self.s, &KEPT[7 - first - row..]));
                each!(v in 2 => self.s.and_bits(digits[v], kept[v]))
            });
            run.add(self.s, digits, [near[7 + first], near[8 + first]]);
        }
        self.take(run);
    }

    /// Their six limbs. `carry` comes from the columns below, and goes to those above.
    #[inline(always)]
    fn pack(self, carry: &mut i128) -> [Limb; 6] {
        let [lower, upper] = each!(half in 2 => each!(v in 2 => self.s.bits(self.sums[half][v])));
        let (lower, upper) = (lower.as_flattened(), upper.as_flattened());
        let column = |k: usize| i128::from(lower[k] as i64 + if k == 0 { 0 } else { upper[k - 1] as i64 });
        let mut limbs = [0; 6];
        for (limbs, k) in limbs.as_chunks_mut::<3>().0.iter_mut().zip([0, 4]) {
            let parts = [column(k) + (column(k + 1) << 48), column(k + 2) << 32, column(k + 3) << 16];
            for (limb, part) in limbs.iter_mut().zip(parts) {
                let sum = *carry + part;
                (*limb, *carry) = (sum as Limb, sum >> 64);
            }
        }
        *carry += i128::from(upper[7] as i64);
        limbs
    }
}

/// The first eight values.
#[inline(always)]
fn load<S: Fused>(s: S, values: &[f64]) -> [S::Quad; 2] {
    let quads = values[..8].as_chunks().0;
    each!(v in 2 => s.load(&quads[v]))
}

/// The digits of `limbs`, between [`PAD`] zeros and at least as many.
#[inline(always)]
#[allow(unsafe_code)]
fn unpack<'a, S: Fused>(s: S, space: &'a mut Space, limbs: &[Limb]) -> &'a [f64] {
    let (count, pad) = (limbs.len().div_ceil(3), PAD / 4);
    let space = &mut space[..count + 2 * pad];
    space[..pad].fill(MaybeUninit::new([0.0; 4]));
    space[pad + count..][..pad].fill(MaybeUninit::new([0.0; 4]));
    for (k, group) in space[pad..pad + count].iter_mut().enumerate() {
        let rest = &limbs[3 * k..];
        let digits = match rest.first_chunk() {
            Some(four) => s.digits(four),
            None => s.digits(&each!(place in 4 => rest.get(place).map_or(0, |&limb| limb))),
        };
        group.write(s.lanes(digits));
    }
    // SAFETY: every group was written above.
    unsafe { space.assume_init_ref() }.as_flattened()
}
