//! Four doubles in one register of AVX2.

use std::arch::x86_64::*;

use super::{Avx2, TWO_52};
use crate::Limb;
use crate::quad::{Fused, Picks, Quads, intrinsics};
use crate::simd::{self, each};

impl Quads for Avx2 {
    type Quad = __m256d;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        simd::Simd::enter(self, work)
    }

    intrinsics! {
        fn load(lanes: &[f64; 4]) -> __m256d { _mm256_loadu_pd(lanes.as_ptr()) }
        fn lanes(a: __m256d) -> [f64; 4] { std::mem::transmute::<__m256d, [f64; 4]>(a) }
        fn splat(x: f64) -> __m256d { _mm256_set1_pd(x) }

        fn add(a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn sub(a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn mul(a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn add_product(sum: __m256d, a: __m256d, b: __m256d) -> __m256d { _mm256_fmadd_pd(a, b, sum) }
        fn sub_product(sum: __m256d, a: __m256d, b: __m256d) -> __m256d { _mm256_fnmadd_pd(a, b, sum) }

        fn and_bits(a: __m256d, b: __m256d) -> __m256d { _mm256_and_pd(a, b) }
        fn xor_bits(a: __m256d, b: __m256d) -> __m256d { _mm256_xor_pd(a, b) }
        fn add_bits(a: __m256d, b: __m256d) -> __m256d {
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)))
        }
        fn shift_bits_up(a: __m256d, count: u32) -> __m256d {
            _mm256_castsi256_pd(_mm256_sllv_epi64(_mm256_castpd_si256(a), _mm256_set1_epi64x(count.into())))
        }
        fn shift_bits_down(a: __m256d, count: u32) -> __m256d {
            _mm256_castsi256_pd(_mm256_srlv_epi64(_mm256_castpd_si256(a), _mm256_set1_epi64x(count.into())))
        }

        fn slide(lower: __m256d, upper: __m256d) -> [__m256d; 3] {
            let middle = _mm256_permute2f128_pd::<0x21>(lower, upper);
            [_mm256_shuffle_pd::<0b0101>(middle, upper), middle, _mm256_shuffle_pd::<0b0101>(lower, middle)]
        }
        fn transpose(rows: [__m256d; 4]) -> [__m256d; 4] {
            let lower = each!(k in 2 => _mm256_permute2f128_pd::<0x20>(rows[k], rows[k + 2]));
            let upper = each!(k in 2 => _mm256_permute2f128_pd::<0x31>(rows[k], rows[k + 2]));
            [
                _mm256_unpacklo_pd(lower[0], lower[1]),
                _mm256_unpackhi_pd(lower[0], lower[1]),
                _mm256_unpacklo_pd(upper[0], upper[1]),
                _mm256_unpackhi_pd(upper[0], upper[1]),
            ]
        }
        fn pick(bytes: &[u8; 16], picks: &Picks) -> __m256d {
            let twice = _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast()));
            _mm256_castsi256_pd(_mm256_shuffle_epi8(twice, _mm256_loadu_si256(picks.as_ptr().cast())))
        }
    }
}

impl Fused for Avx2 {
    intrinsics! {
        fn digits(limbs: &[Limb; 4]) -> __m256d {
            let x = _mm256_loadu_si256(limbs.as_ptr().cast());
            let low = _mm256_srlv_epi64(_mm256_permute4x64_epi64::<0b10_01_00_00>(x), _mm256_setr_epi64x(0, 48, 32, 16));
            let digits = _mm256_or_si256(low, _mm256_sllv_epi64(x, _mm256_setr_epi64x(64, 16, 32, 64)));
            let digits = _mm256_castsi256_pd(_mm256_and_si256(digits, _mm256_set1_epi64x((1 << 48) - 1)));
            _mm256_sub_pd(_mm256_or_pd(digits, _mm256_set1_pd(TWO_52)), _mm256_set1_pd(TWO_52))
        }
    }
}
