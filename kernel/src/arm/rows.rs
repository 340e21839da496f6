//! A step of the schoolbook product in four instructions for each limb, where the compiler takes six or seven.
//!
//! The lower halves of the products are added on one carry chain, and then the upper halves on another.

use std::arch::asm;

use super::Neon;
use crate::Limb;
use crate::rows::Rows;
use crate::simd::{Portable, each};

/// Adds the lower halves, and moves each sum one limb down.
macro_rules! lower_halves {
    ($add:literal, $below:ident, $own:ident $b:ident $($rest:ident)*) => {
        concat!(
            concat!("mul {half}, {factor}, {", stringify!($b), "}\n"),
            concat!($add, " {", stringify!($below), "}, {", stringify!($own), "}, {half}\n"),
            lower_halves!("adcs", $own, $($rest)*),
        )
    };
    ($add:literal, $last:ident,) => {
        concat!("adc {", stringify!($last), "}, xzr, xzr")
    };
}

impl Rows for Neon {
    #[inline(always)]
    fn step(self, window: &mut [Limb], addend: Option<Limb>, factor: Limb, b: &[Limb]) -> Limb {
        let b = &b[..window.len()];
        let lowest;
        macro_rules! step {
            ($($own:ident $b:ident)*) => {
                // SAFETY: the instructions touch only the registers named and the flags.
                unsafe {
                    asm!(
                        lower_halves!("adds", lowest, $($own $b)*),
                        "adds {lowest}, {lowest}, {addend}",
                        $(
                            concat!("umulh {half}, {factor}, {", stringify!($b), "}"),
                            concat!("adcs {", stringify!($own), "}, {", stringify!($own), "}, {half}"),
                        )*
                        lowest = out(reg) lowest,
                        half = out(reg) _,
                        addend = in(reg) addend.unwrap_or(0),
                        factor = in(reg) factor,
                        $($own = inout(reg) *$own, $b = in(reg) *$b,)*
                        options(pure, nomem, nostack),
                    )
                }
            };
        }
        macro_rules! by_length {
            ($([$($own:ident $b:ident)*])*) => {
                match (window, b) {
                    $(([$($own),*], [$($b),*]) => step!($($own $b)*),)*
                    _ => unreachable!("a window has from one to eight limbs"),
                }
            };
        }
        by_length!(
            [w0 b0]
            [w0 b0 w1 b1]
            [w0 b0 w1 b1 w2 b2]
            [w0 b0 w1 b1 w2 b2 w3 b3]
            [w0 b0 w1 b1 w2 b2 w3 b3 w4 b4]
            [w0 b0 w1 b1 w2 b2 w3 b3 w4 b4 w5 b5]
            [w0 b0 w1 b1 w2 b2 w3 b3 w4 b4 w5 b5 w6 b6]
            [w0 b0 w1 b1 w2 b2 w3 b3 w4 b4 w5 b5 w6 b6 w7 b7]
        );
        lowest
    }

    /// Four limbs of `a` at a time are the window, and the carry is the addend.
    #[inline(always)]
    fn row<const SUBTRACT: bool>(self, a: &mut [Limb], b: &[Limb], factor: Limb, carry: Limb) -> Limb {
        let (len, flip) = (a.len().min(b.len()), if SUBTRACT { Limb::MAX } else { 0 });
        let ((a_first, a_fours), (b_first, b_fours)) =
            (a[..len].as_rchunks_mut::<4>(), b[..len].as_rchunks::<4>());
        let mut carry = Portable.row::<SUBTRACT>(a_first, b_first, factor, carry);
        for (a, b) in a_fours.iter_mut().zip(b_fours) {
            let mut window = each!(k in 4 => a[k] ^ flip);
            let lowest = self.step(&mut window, Some(carry), factor, b);
            *a = [lowest, window[0], window[1], window[2]].map(|limb| limb ^ flip);
            carry = window[3];
        }
        carry
    }
}
