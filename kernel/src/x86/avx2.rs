//! Four lanes of doubles.

use std::arch::x86_64::*;

use super::{Adx, TWO_52, TWO_84, fused_arithmetic};
use crate::Limb;
use crate::simd::{Modulus, Simd, each};

/// Proof that the processor has AVX2, FMA and BMI2, with that of ADX if it has that too.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(pub(crate) Option<Adx>);

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi2");
        found.then_some(Self(Adx::detect()))
    }
}

impl Simd for Avx2 {
    type V = __m256d;
    const LANES: usize = 4;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { enabled(work) }
    }

    fused_arithmetic!(
        _mm256_add_pd,
        _mm256_sub_pd,
        _mm256_mul_pd,
        _mm256_fmadd_pd,
        _mm256_fmsub_pd,
        _mm256_fnmadd_pd
    );

    #[inline(always)]
    fn splat(self, x: f64) -> __m256d {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_pd(x) }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m256d {
        // SAFETY: `self` proves AVX2, and slicing checks the length.
        unsafe { _mm256_loadu_pd(from[..4].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], v: __m256d) {
        // SAFETY: `self` proves AVX2, and slicing checks the length.
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr(), v) }
    }

    #[inline(always)]
    fn load_limbs(self, from: &[Limb], m: Modulus<__m256d>) -> __m256d {
        let (two_52, two_84) = (self.splat(TWO_52), self.splat(TWO_84));
        // SAFETY: `self` proves AVX2, and slicing checks the length.
        let (low, high) = unsafe {
            let limbs = _mm256_loadu_si256(from[..4].as_ptr().cast());
            let low = _mm256_blend_epi32::<0b1010_1010>(limbs, _mm256_castpd_si256(two_52));
            let high = _mm256_castsi256_pd(_mm256_srli_epi64::<32>(limbs));
            (_mm256_castsi256_pd(low), _mm256_or_pd(high, two_84))
        };
        self.add(self.reduce([self.sub(high, two_84)], m)[0], self.sub(low, two_52))
    }

    #[inline(always)]
    fn store_limbs(self, to: &mut [Limb], v: __m256d) {
        let two_52 = self.splat(TWO_52);
        // SAFETY: `self` proves AVX2, and slicing checks the length.
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr().cast(), _mm256_xor_pd(self.add(v, two_52), two_52)) }
    }

    #[inline(always)]
    fn non_negative(self, a: __m256d, m: Modulus<__m256d>) -> __m256d {
        // SAFETY: `self` proves AVX2.
        unsafe { self.add(a, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd()), m.p)) }
    }

    #[inline(always)]
    fn halves(self, stage: u32, x: __m256d, y: __m256d) -> (__m256d, __m256d) {
        // SAFETY: `self` proves AVX2.
        unsafe {
            match stage {
                0 => (_mm256_permute2f128_pd::<0x20>(x, y), _mm256_permute2f128_pd::<0x31>(x, y)),
                _ => (_mm256_unpacklo_pd(x, y), _mm256_unpackhi_pd(x, y)),
            }
        }
    }

    #[inline(always)]
    fn blocks(self, stage: u32, lower: __m256d, upper: __m256d) -> (__m256d, __m256d) {
        self.halves(stage, lower, upper)
    }

    #[inline(always)]
    fn per_block(self, stage: u32, values: &[f64]) -> __m256d {
        match stage {
            // SAFETY: `self` proves AVX2.
            0 => unsafe { _mm256_setr_pd(values[0], values[0], values[1], values[1]) },
            _ => self.load(values),
        }
    }
}
