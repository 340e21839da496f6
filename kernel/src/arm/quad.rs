//! Four doubles in two registers of NEON.

use std::arch::aarch64::*;

use super::Neon;
use crate::Limb;
use crate::quad::{Fused, Picks, Quads, intrinsics};
use crate::simd::each;

type Quad = [float64x2_t; 2];

/// An intrinsic for integers, on the bits of both halves of a quad and on those of `$other`.
macro_rules! on_bits {
    ($intrinsic:ident($a:ident, |$half:ident| $other:expr)) => {
        each!($half in 2 => vreinterpretq_f64_u64($intrinsic(vreinterpretq_u64_f64($a[$half]), $other)))
    };
}

impl Quads for Neon {
    type Quad = Quad;

    intrinsics! {
        fn load(lanes: &[f64; 4]) -> Quad { each!(h in 2 => vld1q_f64(lanes[2 * h..].as_ptr())) }
        fn lanes(a: Quad) -> [f64; 4] { std::mem::transmute::<Quad, [f64; 4]>(a) }
        fn splat(x: f64) -> Quad { [vdupq_n_f64(x); 2] }

        fn add(a: Quad, b: Quad) -> Quad { each!(h in 2 => vaddq_f64(a[h], b[h])) }
        fn sub(a: Quad, b: Quad) -> Quad { each!(h in 2 => vsubq_f64(a[h], b[h])) }
        fn mul(a: Quad, b: Quad) -> Quad { each!(h in 2 => vmulq_f64(a[h], b[h])) }
        fn add_product(sum: Quad, a: Quad, b: Quad) -> Quad { each!(h in 2 => vfmaq_f64(sum[h], a[h], b[h])) }
        fn sub_product(sum: Quad, a: Quad, b: Quad) -> Quad { each!(h in 2 => vfmsq_f64(sum[h], a[h], b[h])) }

        fn and_bits(a: Quad, b: Quad) -> Quad { on_bits!(vandq_u64(a, |h| vreinterpretq_u64_f64(b[h]))) }
        fn xor_bits(a: Quad, b: Quad) -> Quad { on_bits!(veorq_u64(a, |h| vreinterpretq_u64_f64(b[h]))) }
        fn add_bits(a: Quad, b: Quad) -> Quad { on_bits!(vaddq_u64(a, |h| vreinterpretq_u64_f64(b[h]))) }
        fn shift_bits_up(a: Quad, count: u32) -> Quad { on_bits!(vshlq_u64(a, |h| vdupq_n_s64(count.into()))) }
        fn shift_bits_down(a: Quad, count: u32) -> Quad { on_bits!(vshlq_u64(a, |h| vdupq_n_s64(-i64::from(count)))) }

        fn slide(lower: Quad, upper: Quad) -> [Quad; 3] {
            let across = vextq_f64::<1>(lower[1], upper[0]);
            [
                [across, vextq_f64::<1>(upper[0], upper[1])],
                [lower[1], upper[0]],
                [vextq_f64::<1>(lower[0], lower[1]), across],
            ]
        }
        fn transpose(rows: [Quad; 4]) -> [Quad; 4] {
            each!(j in 4 => each!(h in 2 => {
                let (a, b) = (rows[2 * h][j / 2], rows[2 * h + 1][j / 2]);
                if j.is_multiple_of(2) { vzip1q_f64(a, b) } else { vzip2q_f64(a, b) }
            }))
        }
        fn pick(bytes: &[u8; 16], picks: &Picks) -> Quad {
            let (table, places) = (vld1q_u8(bytes.as_ptr()), picks.as_flattened());
            each!(h in 2 => vreinterpretq_f64_u8(vqtbl1q_u8(table, vld1q_u8(places[16 * h..].as_ptr()))))
        }
    }
}

impl Fused for Neon {
    intrinsics! {
        fn digits(limbs: &[Limb; 4]) -> Quad {
            // A place past the table gives a zero.
            let places = vld1q_u8([0, 1, 2, 3, 4, 5, 16, 16, 6, 7, 8, 9, 10, 11, 16, 16].as_ptr());
            let bytes = limbs.as_ptr().cast::<u8>();
            each!(h in 2 => vcvtq_f64_u64(vreinterpretq_u64_u8(vqtbl1q_u8(vld1q_u8(bytes.add(12 * h)), places))))
        }
    }
}
