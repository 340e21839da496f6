//! The x86-64 kernels.
#![allow(unsafe_code)]

mod adx;
mod avx2;
mod avx512;
mod carry;
pub mod chain;
pub mod column;
mod garner;
mod ifma;
mod quad;

pub use adx::Adx;
pub use avx2::Avx2;
pub use avx512::Avx512;
pub use ifma::Ifma;

/// The modular arithmetic of [`Simd`](super::simd::Simd) in terms of fused multiply-adds.
///
/// In `mul_mod`, h = a·w rounded and l = a·w − h are both doubles. The quotient q rounds h·(1/p), which
/// is within |a·w/p|·2⁻⁵² < α/8 of a·w/p and, for α ≤ 4, below 2⁵¹ as the rounding trick needs. Then
/// h − q·p and its sum with l are integers below 2⁵³, so both are exact.
macro_rules! fused_arithmetic {
    ($add:ident, $sub:ident, $mul:ident, $mul_add:ident, $mul_sub:ident, $neg_mul_add:ident) => {
        #[inline(always)]
        fn add(self, a: Self::V, b: Self::V) -> Self::V {
            // SAFETY: `self` proves that the processor has the instruction.
            unsafe { $add(a, b) }
        }

        #[inline(always)]
        fn sub(self, a: Self::V, b: Self::V) -> Self::V {
            // SAFETY: `self` proves that the processor has the instruction.
            unsafe { $sub(a, b) }
        }

        #[inline(always)]
        fn mul_mod<const N: usize>(self, a: [Self::V; N], w: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N] {
            // SAFETY: `self` proves that the processor has the instructions.
            unsafe {
                let high = each!(i in N => $mul(a[i], w[i]));
                let low = each!(i in N => $mul_sub(a[i], w[i], high[i]));
                let rest = self.reduce(high, m);
                each!(i in N => $add(rest[i], low[i]))
            }
        }

        #[inline(always)]
        fn reduce<const N: usize>(self, a: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N] {
            let rounder = self.splat($crate::simd::ROUNDER);
            // SAFETY: `self` proves that the processor has the instructions.
            unsafe {
                let shifted = each!(i in N => $mul_add(a[i], m.inverse, rounder));
                let quotient = each!(i in N => $sub(shifted[i], rounder));
                each!(i in N => $neg_mul_add(quotient[i], m.p, a[i]))
            }
        }
    };
}
use fused_arithmetic;

/// 2⁵² and 2⁸⁴: an integer or-ed into the fraction of one of these is added in units of 1 or of 2³².
const TWO_52: f64 = (1u128 << 52) as f64;
const TWO_84: f64 = (1u128 << 84) as f64;
