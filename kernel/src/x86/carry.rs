//! Addition and subtraction of eight limbs at a time.
//!
//! A lane either makes a carry, passes one on, or stops it. With a bit for each lane, adding the mask of
//! those that pass to the shifted mask of those that make ripples all eight carries in one scalar sum.

use std::arch::x86_64::*;

use super::Avx512;
use crate::Limb;
use crate::simd::Simd;

impl Avx512 {
    /// `a += b`, or `a -= b`, over the vectors that both have. Returns the carry or the borrow.
    pub(crate) fn accumulate<const SUBTRACT: bool>(self, a: &mut [[Limb; 8]], b: &[[Limb; 8]]) -> bool {
        self.enter(
            #[inline(always)]
            || {
                let mut carry = 0;
                for (a, b) in a.iter_mut().zip(b) {
                    // SAFETY: `self` proves AVX-512, and both arrays are one vector long.
                    unsafe {
                        let (x, y) =
                            (_mm512_loadu_si512(a.as_ptr().cast()), _mm512_loadu_si512(b.as_ptr().cast()));
                        let ones = _mm512_set1_epi64(-1);
                        let sum = if SUBTRACT { _mm512_sub_epi64(x, y) } else { _mm512_add_epi64(x, y) };
                        let (makes, passes) = match SUBTRACT {
                            true => (_mm512_cmplt_epu64_mask(x, y), _mm512_cmpeq_epi64_mask(x, y)),
                            false => (_mm512_cmplt_epu64_mask(sum, x), _mm512_cmpeq_epi64_mask(sum, ones)),
                        };
                        let rippled = 2 * u32::from(makes) + u32::from(passes) + carry;
                        let takes = rippled as u8 ^ passes;
                        carry = rippled >> 8;
                        let result = match SUBTRACT {
                            true => _mm512_mask_add_epi64(sum, takes, sum, ones),
                            false => _mm512_mask_sub_epi64(sum, takes, sum, ones),
                        };
                        _mm512_storeu_si512(a.as_mut_ptr().cast(), result);
                    }
                }
                carry != 0
            },
        )
    }
}
