//! The last step of a transform on the 52-bit multiplier: from Garner's digits to limbs, eight at a time.

use std::arch::x86_64::*;

use super::Ifma;
use super::ifma::DIGIT;
use crate::Limb;

impl Ifma {
    /// `out` = `carry` + Σ (v₀ + p₀v₁ + p₀p₁v₂)·Bⁱ, where i counts the digits from their end. All of them and
    /// both primes are below 2⁵⁰, and the carry is below 2⁹⁶. Returns what does not fit.
    pub(crate) fn sum_digits(
        self,
        out: &mut [[Limb; 8]],
        digits: [&[[Limb; 8]]; 3],
        p: [Limb; 2],
        carry: u128,
    ) -> u128 {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { sum(out, digits, p, carry) }
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
fn sum(out: &mut [[Limb; 8]], [v0, v1, v2]: [&[[Limb; 8]]; 3], p: [Limb; 2], carry: u128) -> u128 {
    let splat = |x: u128| _mm512_set1_epi64(x as i64);
    // SAFETY: the array is one vector long.
    let load = |x: &[Limb; 8]| unsafe { _mm512_loadu_si512(x.as_ptr().cast()) };
    let reversed =
        |x: &[Limb; 8]| _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), load(x));
    let (zero, ones, mask) = (splat(0), splat(!0), _mm512_set1_epi64(DIGIT));
    let both = u128::from(p[0]) * u128::from(p[1]);
    let (p0, both_low, both_high) = (splat(p[0].into()), splat(both), splat(both >> 52));

    // The top lanes of these pass from one vector to the next: the second and third limbs of a coefficient,
    // and the third limb of the one before it with a carry.
    let (mut second, mut third, mut late, mut ripple) = (splat(carry), splat(carry >> 64), zero, 0);
    for (out, ((v0, v1), v2)) in out.iter_mut().zip(v0.iter().rev().zip(v1.iter().rev()).zip(v2.iter().rev()))
    {
        let (v0, v1, v2) = (reversed(v0), reversed(v1), reversed(v2));
        let d0 = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(v0, v1, p0), v2, both_low);
        let d1 = _mm512_madd52hi_epu64(
            _mm512_madd52hi_epu64(_mm512_madd52lo_epu64(zero, v2, both_high), v1, p0),
            v2,
            both_low,
        );
        let d1 = _mm512_add_epi64(d1, _mm512_srli_epi64::<52>(d0));
        let d2 = _mm512_add_epi64(_mm512_madd52hi_epu64(zero, v2, both_high), _mm512_srli_epi64::<52>(d1));

        let w0 = _mm512_or_si512(_mm512_and_si512(d0, mask), _mm512_slli_epi64::<52>(d1));
        let w1 =
            _mm512_or_si512(_mm512_srli_epi64::<12>(_mm512_and_si512(d1, mask)), _mm512_slli_epi64::<40>(d2));
        let w2 = _mm512_srli_epi64::<24>(d2);
        let partial = _mm512_add_epi64(w0, _mm512_alignr_epi64::<7>(w1, second));
        let small = _mm512_alignr_epi64::<7>(w2, third);
        let small = _mm512_mask_sub_epi64(small, _mm512_cmplt_epu64_mask(partial, w0), small, ones);
        let total = _mm512_add_epi64(partial, _mm512_alignr_epi64::<7>(small, late));
        (second, third, late) = (w1, w2, small);

        // The last carries ripple as in `carry`.
        let passes = _mm512_cmpeq_epi64_mask(total, ones);
        let rippled = 2 * u32::from(_mm512_cmplt_epu64_mask(total, partial)) + u32::from(passes) + ripple;
        ripple = rippled >> 8;
        let limbs = _mm512_mask_sub_epi64(total, rippled as u8 ^ passes, total, ones);
        // SAFETY: the array is one vector long.
        unsafe { _mm512_storeu_si512(out.as_mut_ptr().cast(), limbs) };
    }
    let top = |v: __m512i| u128::from(_mm_extract_epi64::<1>(_mm512_extracti64x2_epi64::<3>(v)) as Limb);
    (top(third) << 64) + top(second) + top(late) + u128::from(ripple)
}
