//! Eight lanes of doubles.

use std::arch::x86_64::*;

use super::{Avx2, TWO_52, fused_arithmetic};
use crate::Limb;
use crate::simd::{Modulus, Simd, each};

/// Proof that the processor has AVX-512 F and DQ, besides all of [`Avx2`].
#[derive(Clone, Copy, Debug)]
pub struct Avx512(pub(crate) Avx2);

impl Avx512 {
    pub(crate) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq");
        Avx2::detect().filter(|_| found).map(Self)
    }

    #[inline(always)]
    fn pick(self, x: __m512d, y: __m512d, lanes: [i64; 8]) -> __m512d {
        // SAFETY: `self` proves AVX-512, and the array is one vector long.
        unsafe { _mm512_permutex2var_pd(x, _mm512_loadu_epi64(lanes.as_ptr()), y) }
    }
}

impl Simd for Avx512 {
    type V = __m512d;
    const LANES: usize = 8;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512dq,bmi2")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { enabled(work) }
    }

    fused_arithmetic!(
        _mm512_add_pd,
        _mm512_sub_pd,
        _mm512_mul_pd,
        _mm512_fmadd_pd,
        _mm512_fmsub_pd,
        _mm512_fnmadd_pd
    );

    #[inline(always)]
    fn splat(self, x: f64) -> __m512d {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_pd(x) }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m512d {
        // SAFETY: `self` proves AVX-512, and slicing checks the length.
        unsafe { _mm512_loadu_pd(from[..8].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], v: __m512d) {
        // SAFETY: `self` proves AVX-512, and slicing checks the length.
        unsafe { _mm512_storeu_pd(to[..8].as_mut_ptr(), v) }
    }

    #[inline(always)]
    fn load_limbs(self, from: &[Limb], m: Modulus<__m512d>) -> __m512d {
        // SAFETY: `self` proves AVX-512, and slicing checks the length.
        let (low, high) = unsafe {
            let (limbs, mask) =
                (_mm512_loadu_si512(from[..8].as_ptr().cast()), _mm512_set1_epi64(0xffff_ffff));
            (
                _mm512_cvtepu64_pd(_mm512_and_si512(mask, limbs)),
                _mm512_cvtepu64_pd(_mm512_andnot_si512(mask, limbs)),
            )
        };
        self.add(self.reduce([high], m)[0], low)
    }

    #[inline(always)]
    fn store_limbs(self, to: &mut [Limb], v: __m512d) {
        let two_52 = self.splat(TWO_52);
        // SAFETY: `self` proves AVX-512, and slicing checks the length.
        unsafe { _mm512_storeu_pd(to[..8].as_mut_ptr().cast(), _mm512_xor_pd(self.add(v, two_52), two_52)) }
    }

    #[inline(always)]
    fn non_negative(self, a: __m512d, m: Modulus<__m512d>) -> __m512d {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_add_pd(a, _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, _mm512_setzero_pd()), a, m.p) }
    }

    /// A perfect shuffle at every stage, which leaves block k in the lanes that are k modulo the count.
    #[inline(always)]
    fn halves(self, _: u32, x: __m512d, y: __m512d) -> (__m512d, __m512d) {
        (self.pick(x, y, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(x, y, [4, 12, 5, 13, 6, 14, 7, 15]))
    }

    #[inline(always)]
    fn blocks(self, _: u32, lower: __m512d, upper: __m512d) -> (__m512d, __m512d) {
        (
            self.pick(lower, upper, [0, 2, 4, 6, 8, 10, 12, 14]),
            self.pick(lower, upper, [1, 3, 5, 7, 9, 11, 13, 15]),
        )
    }

    #[inline(always)]
    fn per_block(self, stage: u32, values: &[f64]) -> __m512d {
        match stage {
            // SAFETY: `self` proves AVX-512, and slicing checks the length.
            0 => unsafe { _mm512_broadcast_f64x2(_mm_loadu_pd(values[..2].as_ptr())) },
            // SAFETY: as above.
            1 => unsafe { _mm512_broadcast_f64x4(_mm256_loadu_pd(values[..4].as_ptr())) },
            _ => self.load(values),
        }
    }
}
