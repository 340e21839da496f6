//! The kernel for WebAssembly: four doubles in two of its 128-bit vectors.
//!
//! They have no fused multiply-add, so only the complex transform runs on them.
#![allow(unsafe_code)]

use std::arch::wasm32::*;

use super::quad::{Picks, Quads, intrinsics};
use super::simd::each;

/// Stands for the vectors, which this was compiled for.
#[derive(Clone, Copy, Debug)]
pub struct Simd128;

type Quad = [v128; 2];

/// Methods that are one safe intrinsic on each half of two quads.
macro_rules! by_halves {
    ($($name:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Quad, b: Quad) -> Quad {
            each!(h in 2 => $intrinsic(a[h], b[h]))
        }
    )*};
}

impl Quads for Simd128 {
    type Quad = Quad;

    by_halves! {
        add = f64x2_add;
        sub = f64x2_sub;
        mul = f64x2_mul;
        and_bits = v128_and;
        xor_bits = v128_xor;
        add_bits = u64x2_add;
    }

    intrinsics! {
        fn load(lanes: &[f64; 4]) -> Quad { each!(h in 2 => v128_load(lanes[2 * h..].as_ptr().cast())) }
        fn lanes(a: Quad) -> [f64; 4] { std::mem::transmute::<Quad, [f64; 4]>(a) }
        fn pick(bytes: &[u8; 16], picks: &Picks) -> Quad {
            let (table, places) = (v128_load(bytes.as_ptr().cast()), picks.as_flattened());
            each!(h in 2 => u8x16_swizzle(table, v128_load(places[16 * h..].as_ptr().cast())))
        }
    }

    #[inline(always)]
    fn splat(self, x: f64) -> Quad {
        [f64x2_splat(x); 2]
    }

    #[inline(always)]
    fn shift_bits_up(self, a: Quad, count: u32) -> Quad {
        each!(h in 2 => u64x2_shl(a[h], count))
    }

    #[inline(always)]
    fn shift_bits_down(self, a: Quad, count: u32) -> Quad {
        each!(h in 2 => u64x2_shr(a[h], count))
    }

    #[inline(always)]
    fn slide(self, lower: Quad, upper: Quad) -> [Quad; 3] {
        let across = u64x2_shuffle::<1, 2>(lower[1], upper[0]);
        [
            [across, u64x2_shuffle::<1, 2>(upper[0], upper[1])],
            [lower[1], upper[0]],
            [u64x2_shuffle::<1, 2>(lower[0], lower[1]), across],
        ]
    }

    #[inline(always)]
    fn transpose(self, rows: [Quad; 4]) -> [Quad; 4] {
        each!(j in 4 => each!(h in 2 => {
            let (a, b) = (rows[2 * h][j / 2], rows[2 * h + 1][j / 2]);
            if j.is_multiple_of(2) { u64x2_shuffle::<0, 2>(a, b) } else { u64x2_shuffle::<1, 3>(a, b) }
        }))
    }
}
