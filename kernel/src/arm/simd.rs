//! Two residues in one register of NEON.

use std::arch::aarch64::*;

use super::Neon;
use crate::Limb;
use crate::quad::intrinsics;
use crate::simd::{Modulus, ROUNDER, Simd, each};

impl Simd for Neon {
    type V = float64x2_t;
    const LANES: usize = 2;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    intrinsics! {
        fn splat(x: f64) -> float64x2_t { vdupq_n_f64(x) }
        fn load(from: &[f64]) -> float64x2_t { vld1q_f64(from[..2].as_ptr()) }
        fn store(to: &mut [f64], v: float64x2_t) { vst1q_f64(to[..2].as_mut_ptr(), v) }
        fn store_limbs(to: &mut [Limb], v: float64x2_t) { vst1q_u64(to[..2].as_mut_ptr(), vcvtq_u64_f64(v)) }
        fn add(a: float64x2_t, b: float64x2_t) -> float64x2_t { vaddq_f64(a, b) }
        fn sub(a: float64x2_t, b: float64x2_t) -> float64x2_t { vsubq_f64(a, b) }
        fn non_negative(a: float64x2_t, m: Modulus<float64x2_t>) -> float64x2_t {
            vbslq_f64(vcltzq_f64(a), vaddq_f64(a, m.p), a)
        }
        fn halves(_stage: u32, x: float64x2_t, y: float64x2_t) -> (float64x2_t, float64x2_t) {
            (vzip1q_f64(x, y), vzip2q_f64(x, y))
        }
    }

    #[inline(always)]
    fn load_limbs(self, from: &[Limb], m: Modulus<float64x2_t>) -> float64x2_t {
        // SAFETY: the target has NEON, and slicing checks the length.
        let (low, high) = unsafe {
            let (limbs, mask) = (vld1q_u64(from[..2].as_ptr()), vdupq_n_u64(0xffff_ffff));
            (vcvtq_f64_u64(vandq_u64(limbs, mask)), vcvtq_f64_u64(vbicq_u64(limbs, mask)))
        };
        self.add(self.reduce([high], m)[0], low)
    }

    /// As on x86-64, but the low part of the product comes negated.
    #[inline(always)]
    fn mul_mod<const N: usize>(self, a: [Self::V; N], w: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N] {
        // SAFETY: the target has NEON.
        unsafe {
            let high = each!(i in N => vmulq_f64(a[i], w[i]));
            let rest = self.reduce(high, m);
            each!(i in N => vsubq_f64(rest[i], vfmsq_f64(high[i], a[i], w[i])))
        }
    }

    #[inline(always)]
    fn reduce<const N: usize>(self, a: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N] {
        let rounder = self.splat(ROUNDER);
        // SAFETY: the target has NEON.
        unsafe {
            let quotient = each!(i in N => vsubq_f64(vfmaq_f64(rounder, a[i], m.inverse), rounder));
            each!(i in N => vfmsq_f64(a[i], quotient[i], m.p))
        }
    }

    #[inline(always)]
    fn blocks(self, stage: u32, lower: float64x2_t, upper: float64x2_t) -> (float64x2_t, float64x2_t) {
        self.halves(stage, lower, upper)
    }

    #[inline(always)]
    fn per_block(self, _: u32, values: &[f64]) -> float64x2_t {
        self.load(values)
    }
}
