//! Operations that take one pass over the limbs.

use std::cmp::Ordering;

use smallvec::{Array, SmallVec};

use super::divisor::Divisor;
use super::isa::{with_rows, with_simd};
use super::pages::prefer_huge_pages;
use super::rows::Rows;
use super::simd::{Portable, Simd};
use super::{Kernel, Limb};
use crate::tuning;

/// `x` without its leading zeros.
#[inline]
pub fn trimmed(x: &[Limb]) -> &[Limb] {
    &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// The bits of a number with no leading zero.
#[inline]
pub fn bit_length(x: &[Limb]) -> u64 {
    x.last().map_or(0, |top| 64 * x.len() as u64 - u64::from(top.leading_zeros()))
}

/// Compares by value, whatever the lengths.
pub fn compare(a: &[Limb], b: &[Limb]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// `a += b`, for `b` no longer than `a`. Returns the carry.
#[inline]
pub fn add(a: &mut [Limb], b: &[Limb]) -> bool {
    accumulate::<false>(a, b)
}

/// `a += carry`, modulo B to the power of its length.
#[inline(always)]
pub fn add_carry(a: &mut [Limb], mut carry: bool) {
    for limb in a {
        (*limb, carry) = limb.overflowing_add(carry.into());
        if !carry {
            break;
        }
    }
}

/// `a -= b`, for `b` no longer than `a`. Returns the borrow.
#[inline]
pub fn sub(a: &mut [Limb], b: &[Limb]) -> bool {
    accumulate::<true>(a, b)
}

/// `a += limb`, modulo B to the power of its length.
#[inline]
pub fn add_limb(a: &mut [Limb], limb: Limb) {
    if let Some((first, rest)) = a.split_first_mut() {
        let carry;
        (*first, carry) = first.overflowing_add(limb);
        add_carry(rest, carry);
    }
}

#[inline]
fn accumulate<const SUBTRACT: bool>(a: &mut [Limb], b: &[Limb]) -> bool {
    let (a, above) = a.split_at_mut(b.len());
    let carry = match b.len() {
        ..tuning::VECTOR_CHAIN_LIMBS => chain::<SUBTRACT>(a, b),
        _ => Kernel::current().accumulate::<SUBTRACT>(a, b),
    };
    carry && above.iter_mut().all(|x| step::<SUBTRACT>(x, 0, true))
}

#[inline(always)]
fn step<const SUBTRACT: bool>(x: &mut Limb, y: Limb, carry: bool) -> bool {
    let carried;
    (*x, carried) = if SUBTRACT { x.borrowing_sub(y, carry) } else { x.carrying_add(y, carry) };
    carried
}

/// `a ± b` for two of one length, in the instructions that every processor of this family has. Returns the carry.
#[inline(always)]
pub fn chain<const SUBTRACT: bool>(a: &mut [Limb], b: &[Limb]) -> bool {
    match () {
        #[cfg(x86)]
        () if b.len() > 2 => super::x86::chain::accumulate::<SUBTRACT, false>(a, b),
        #[cfg(neon)]
        () if b.len() > 2 => super::arm::chain::accumulate::<SUBTRACT, false>(a, b),
        () => plain_chain::<SUBTRACT>(a, b, false),
    }
}

/// `a = b − a`, for two of one length. Returns the borrow.
#[inline(always)]
pub fn sub_from(a: &mut [Limb], b: &[Limb]) -> bool {
    match () {
        #[cfg(x86)]
        () if b.len() > 2 => super::x86::chain::accumulate::<true, true>(a, b),
        #[cfg(neon)]
        () if b.len() > 2 => super::arm::chain::accumulate::<true, true>(a, b),
        () => a.iter_mut().zip(b).fold(false, |borrow, (x, &y)| {
            let term = std::mem::replace(x, y);
            step::<true>(x, term, borrow)
        }),
    }
}

/// [`chain`] in plain Rust, from a carry.
#[inline(always)]
pub fn plain_chain<const SUBTRACT: bool>(a: &mut [Limb], b: &[Limb], carry: bool) -> bool {
    a.iter_mut().zip(b).fold(carry, |carry, (x, &y)| step::<SUBTRACT>(x, y, carry))
}

impl Kernel {
    /// [`chain`] for long numbers, in the instructions of this kernel.
    pub(super) fn accumulate<const SUBTRACT: bool>(self, a: &mut [Limb], b: &[Limb]) -> bool {
        match self {
            Self::Portable(_) => plain_chain::<SUBTRACT>(a, b, false),
            #[cfg(x86)]
            Self::Avx512(simd, _) => {
                let ((a_eights, a_rest), (b_eights, b_rest)) = (a.as_chunks_mut(), b.as_chunks());
                plain_chain::<SUBTRACT>(a_rest, b_rest, simd.accumulate::<SUBTRACT>(a_eights, b_eights))
            }
            #[allow(unreachable_patterns)]
            _ => chain::<SUBTRACT>(a, b),
        }
    }
}

/// `x = -x` modulo B to the power of its length.
pub fn negate(x: &mut [Limb]) {
    if let Some(first) = x.iter().position(|&limb| limb != 0) {
        x[first] = x[first].wrapping_neg();
        x[first + 1..].iter_mut().for_each(|limb| *limb = !*limb);
    }
}

/// The same in one pass with no branch, which unrolls for a few limbs.
#[inline(always)]
pub fn negate_few(x: &mut [Limb]) {
    let mut borrow = false;
    for limb in x {
        (*limb, borrow) = Limb::borrowing_sub(0, *limb, borrow);
    }
}

/// `out = ⌊x · 2^shift⌋` modulo B to the power of its length.
#[inline(always)]
pub fn shift_into(out: &mut [Limb], x: &[Limb], shift: i64) {
    if out.len() > tuning::PLAIN_PASS_LIMBS {
        return shift_long(out, x, shift);
    }
    let (whole, bits) = (shift >> 6, (shift & 63) as u32);
    let at = |index: i64| usize::try_from(index).ok().and_then(|index| x.get(index)).map_or(0, |&limb| limb);
    let mut low = at(-whole - 1);
    for (to, index) in out.iter_mut().zip(-whole..) {
        let high = at(index);
        (*to, low) = (high << bits | low >> 1 >> (63 - bits), high);
    }
}

/// Writes x·2^bits, for bits < 64, to as many limbs of `out` as `x` has. Returns the limb above.
#[inline(always)]
pub(super) fn shift_up(out: &mut [Limb], x: &[Limb], bits: u32) -> Limb {
    let mut below = 0;
    for (to, &limb) in out.iter_mut().zip(x) {
        (*to, below) = (limb << bits | below, limb >> 1 >> (63 - bits));
    }
    below
}

fn shift_long(out: &mut [Limb], x: &[Limb], shift: i64) {
    // Limb i of the result is made of limbs i − whole and i − whole − 1 of `x`.
    let (whole, bits) = (shift.div_euclid(64), shift.rem_euclid(64) as u32);
    let place = |index: i64| index.clamp(0, out.len() as i64) as usize;
    let (start, end) = (place(whole + 1), place(whole + x.len() as i64));
    let join = |high: Limb, low: Limb| high << bits | low >> 1 >> (63 - bits);
    out[..start].fill(0);
    out[end..].fill(0);
    let (Some(&lowest), Some(&highest)) = (x.first(), x.last()) else { return };
    if start < end {
        let x = &x[(start as i64 - whole - 1) as usize..];
        let middle = &mut out[start..end];
        let vectors = middle.len() >= tuning::VECTOR_PASS_LIMBS;
        let mut pass =
            || middle.iter_mut().zip(&x[1..]).zip(x).for_each(|((to, &high), &low)| *to = join(high, low));
        if vectors { with_simd!(Kernel::current(), |simd| simd.enter(pass)) } else { pass() }
    }
    for (index, limb) in [(whole, join(lowest, 0)), (whole + x.len() as i64, join(0, highest))] {
        if let Some(to) = usize::try_from(index).ok().and_then(|index| out.get_mut(index)) {
            *to = limb;
        }
    }
}

/// `x = x·factor + carry`. Returns the limb that does not fit.
#[inline]
pub fn mul_limb(x: &mut [Limb], factor: Limb, mut carry: Limb) -> Limb {
    for limb in x {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    carry
}

/// `x = x·fraction/2⁶⁴`, rounded down. `x` is not empty.
#[inline]
pub fn mul_by_fraction(x: &mut [Limb], fraction: Limb) {
    let mut carry = x[0].carrying_mul(fraction, 0).1;
    for place in 1..x.len() {
        (x[place - 1], carry) = x[place].carrying_mul(fraction, carry);
    }
    x[x.len() - 1] = carry;
}

/// `a -= b·factor` over the length of `b`. Returns what is still to be taken from the limb above.
#[inline(always)]
pub fn sub_mul_limb(a: &mut [Limb], b: &[Limb], factor: Limb) -> Limb {
    mul_row::<true>(a, b, factor)
}

/// `a += b·factor` over the length of `b`. Returns what is still to be added to the limb above.
#[inline(always)]
pub fn add_mul_limb(a: &mut [Limb], b: &[Limb], factor: Limb) -> Limb {
    mul_row::<false>(a, b, factor)
}

#[inline(always)]
fn mul_row<const SUBTRACT: bool>(a: &mut [Limb], b: &[Limb], factor: Limb) -> Limb {
    if b.len() < tuning::CHAINED_ROW_LIMBS {
        Portable.row::<SUBTRACT>(a, b, factor, 0)
    } else {
        long_row::<SUBTRACT>(a, b, factor)
    }
}

fn long_row<const SUBTRACT: bool>(a: &mut [Limb], b: &[Limb], factor: Limb) -> Limb {
    with_rows!(Kernel::current(), |rows| rows.row::<SUBTRACT>(a, b, factor, 0))
}

/// `x = ⌊x/divisor⌋`, for a divisor that is not zero. Returns the remainder.
pub fn div_limb(x: &mut [Limb], divisor: Limb) -> Limb {
    let shift = divisor.leading_zeros();
    let (divisor, mut remainder) = (Divisor::new(divisor << shift), 0);
    for limb in x.iter_mut().rev() {
        (*limb, remainder) = divisor.divide(remainder | *limb >> 1 >> (63 - shift), *limb << shift);
    }
    remainder >> shift
}

/// `len` zeros. glibc's `calloc` passes over its cache of small blocks, so those are filled by a copy, whose source is
/// hidden from the compiler.
#[inline]
pub fn zeros<A: Array<Item = Limb>>(len: usize) -> SmallVec<A> {
    static ZEROS: [Limb; 128] = [0; 128];
    if len > A::size() && len <= ZEROS.len() {
        SmallVec::from_slice(&std::hint::black_box(&ZEROS)[..len])
    } else {
        let mut zeros = SmallVec::from_elem(0, len);
        prefer_huge_pages(&mut zeros);
        zeros
    }
}
