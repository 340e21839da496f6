//! The schoolbook product in 52-bit digits, on AVX-512's integer multiplier.
//!
//! A *group* is eight digits: one vector, or 52 bytes of limbs. Group m of `a` times digit s of group n of
//! `b` belongs s digits above group m + n. So each group of the product keeps an accumulator for each s,
//! and shifts them into place once, at the end. No lane multiplies padding, and every load is aligned.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::Avx512;
use crate::Limb;

const GROUP_BYTES: usize = 52;
pub(super) const DIGIT: i64 = (1 << 52) - 1;
/// A column sums two half products for each digit of the shorter operand: below 2⁶³ for this many groups.
const MAX_GROUPS: usize = 80;

/// Proof that the processor has IFMA and byte permutes, besides all of [`Avx512`].
#[derive(Clone, Copy, Debug)]
pub struct Ifma(());

impl Ifma {
    /// The longest operand.
    pub(crate) const MAX_LIMBS: usize = MAX_GROUPS * GROUP_BYTES / 8;

    pub(crate) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512bw");
        Avx512::detect().filter(|_| found).map(|_| Self(()))
    }

    /// Limbs of a·b from `from` on, less a deficit below 2³² units of `out[1]`, and exact if `from` is 0.
    /// Operands that are the same slice are squared.
    pub(crate) fn mul_from(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { product(out, a, b, from) }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma,bmi2")]
fn product(out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    // A product of two groups is two groups wide. So those left out, below `first`, come to less than 2⁷ units
    // of group `first + 1`, which starts no higher than `out[1]`.
    let first = (8 * (from + 1) / GROUP_BYTES).saturating_sub(1);
    let groups = first..(8 * (from + out.len())).div_ceil(GROUP_BYTES);
    let skip = (8 * from - GROUP_BYTES * first) as isize;
    let (mut a_space, mut b_space) =
        ([MaybeUninit::uninit(); MAX_GROUPS], [MaybeUninit::uninit(); MAX_GROUPS]);
    let a_digits = unpack(&mut a_space, a);
    if std::ptr::eq(a, b) {
        columns::<true>(out, skip, groups, a_digits, a_digits);
    } else {
        columns::<false>(out, skip, groups, a_digits, unpack(&mut b_space, b));
    }
}

/// Sums the `groups` of the product, and writes all but their first `skip` bytes to `out`.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma,bmi2")]
#[inline]
fn columns<const SQUARE: bool>(
    out: &mut [Limb],
    skip: isize,
    groups: Range<usize>,
    a: &[__m512i],
    b: &[__m512i],
) {
    let zero = _mm512_setzero_si512();
    let mut spill = zero;
    let mut carries = zero;
    let mut offset = -skip;
    for k in groups {
        let (mut low, mut high) = ([zero; 8], [zero; 8]);
        let start = (k + 1).saturating_sub(b.len());
        let end = if SQUARE { k.div_ceil(2) } else { a.len().min(k + 1) };
        if start < end {
            for (x, y) in a[start..end].iter().zip(b[k + 1 - end..=k - start].iter().rev()) {
                multiply_add(&mut low, &mut high, *x, y);
            }
        }
        if SQUARE {
            // Each pair of different groups occurs twice in a square.
            for s in 0..8 {
                (low[s], high[s]) = (_mm512_add_epi64(low[s], low[s]), _mm512_add_epi64(high[s], high[s]));
            }
            if k % 2 == 0 && k / 2 < a.len() {
                multiply_add(&mut low, &mut high, a[k / 2], &a[k / 2]);
            }
        }
        let (mut sum, mut next) = (_mm512_add_epi64(low[0], spill), high[7]);
        macro_rules! shift_into_place {
            ($($s:literal)*) => {$(
                let part = _mm512_add_epi64(low[$s], high[$s - 1]);
                sum = _mm512_add_epi64(sum, _mm512_alignr_epi64::<{ 8 - $s }>(part, zero));
                next = _mm512_add_epi64(next, _mm512_alignr_epi64::<{ 8 - $s }>(zero, part));
            )*};
        }
        shift_into_place!(1 2 3 4 5 6 7);
        spill = next;
        pack(out, offset, propagate(sum, &mut carries));
        offset += GROUP_BYTES as isize;
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
#[inline]
fn multiply_add(low: &mut [__m512i; 8], high: &mut [__m512i; 8], x: __m512i, y: &__m512i) {
    for s in 0..8 {
        // SAFETY: a vector is eight aligned 64-bit integers, and s < 8.
        let digit = _mm512_set1_epi64(unsafe { *std::ptr::from_ref(y).cast::<i64>().add(s) });
        low[s] = _mm512_madd52lo_epu64(low[s], x, digit);
        high[s] = _mm512_madd52hi_epu64(high[s], x, digit);
    }
}

/// Turns columns into digits. The top lane of `carries` comes from the group below and goes to the next.
#[target_feature(enable = "avx512f")]
#[inline]
fn propagate(columns: __m512i, carries: &mut __m512i) -> __m512i {
    let mask = _mm512_set1_epi64(DIGIT);
    let excess = _mm512_srli_epi64::<52>(columns);
    let mut digits =
        _mm512_add_epi64(_mm512_and_si512(columns, mask), _mm512_alignr_epi64::<7>(excess, *carries));
    *carries = excess;
    // This takes a digit within 2¹² of its limit, which hardly happens but in runs of ones.
    while _mm512_cmpgt_epu64_mask(digits, mask) != 0 {
        let excess = _mm512_srli_epi64::<52>(digits);
        let moved = _mm512_alignr_epi64::<7>(excess, _mm512_setzero_si512());
        digits = _mm512_add_epi64(_mm512_and_si512(digits, mask), moved);
        *carries = _mm512_add_epi64(*carries, excess);
    }
    digits
}

/// For byte i of a vector of digits, the byte of the packed group that it comes from.
const UNPACK: [u8; 64] = {
    let (mut table, mut i) = ([0; 64], 0);
    while i < 64 {
        table[i] = (i / 8 * 13 / 2 + i % 8) as u8;
        i += 1;
    }
    table
};

/// For byte i of a packed group, the byte of an even digit and of an odd one that go there. The odd digits
/// are first shifted up four bits. Byte 7 is always zero.
const PACK: [[u8; 64]; 2] = {
    let (mut table, mut i) = ([[7; 64]; 2], 0);
    while i < GROUP_BYTES {
        let (pair, byte) = (i / 13, i % 13);
        if byte <= 6 {
            table[0][i] = (16 * pair + byte) as u8;
        }
        if byte >= 6 {
            table[1][i] = (16 * pair + 2 + byte) as u8;
        }
        i += 1;
    }
    table
};

#[target_feature(enable = "avx512f,avx512vbmi")]
#[inline]
fn permute(order: &[u8; 64], bytes: __m512i) -> __m512i {
    // SAFETY: the array is one vector long.
    _mm512_permutexvar_epi8(unsafe { _mm512_loadu_si512(order.as_ptr().cast()) }, bytes)
}

/// Splits limbs into groups. Bits above a digit's 52 are left in, since the multiplier ignores them.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
#[inline]
fn unpack<'a>(space: &'a mut [MaybeUninit<__m512i>; MAX_GROUPS], limbs: &[Limb]) -> &'a [__m512i] {
    let bytes = 8 * limbs.len();
    let groups = &mut space[..bytes.div_ceil(GROUP_BYTES)];
    for (k, group) in groups.iter_mut().enumerate() {
        let present = _bzhi_u64(!0, (bytes - GROUP_BYTES * k).min(GROUP_BYTES) as u32);
        // SAFETY: the group starts inside `limbs`, and the mask keeps the load to the bytes that remain.
        let packed =
            unsafe { _mm512_maskz_loadu_epi8(present, limbs.as_ptr().cast::<i8>().add(GROUP_BYTES * k)) };
        group.write(_mm512_srlv_epi64(permute(&UNPACK, packed), _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4)));
    }
    // SAFETY: the loop wrote every element.
    unsafe { groups.assume_init_ref() }
}

/// Writes the bytes of a group that fall inside `out`, when its first byte is at `offset`.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
#[inline]
fn pack(out: &mut [Limb], offset: isize, digits: __m512i) {
    let shifted = _mm512_sllv_epi64(digits, _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4));
    let packed = _mm512_or_si512(permute(&PACK[0], shifted), permute(&PACK[1], shifted));
    let below = |end: isize| _bzhi_u64(!0, end.clamp(0, GROUP_BYTES as isize) as u32);
    let inside = below(8 * out.len() as isize - offset) & !below(-offset);
    // SAFETY: a masked store touches only the bytes in its mask, and those lie within `out`.
    unsafe { _mm512_mask_storeu_epi8(out.as_mut_ptr().cast::<i8>().wrapping_offset(offset), inside, packed) }
}
