//! A sum or a difference on one unbroken carry chain, which the compiler does not keep through a loop.

use std::arch::asm;

use crate::Limb;

/// Sets `a` to a + b, to a − b, or if `REVERSED` to b − a, over the limbs that both have. Returns the carry or the borrow.
#[inline]
pub fn accumulate<const SUBTRACT: bool, const REVERSED: bool>(a: &mut [Limb], b: &[Limb]) -> bool {
    let len = a.len().min(b.len());
    let carry: Limb;
    macro_rules! step {
        ([$first:literal $operation:literal $second:literal], $k:literal) => {
            concat!($operation, " {x", $k, "}, {", $first, $k, "}, {", $second, $k, "}\n")
        };
    }
    macro_rules! pair {
        ($operation:tt) => {
            concat!(
                "ldp {x0}, {x1}, [{a}]\n",
                "ldp {y0}, {y1}, [{b}], #16\n",
                step!($operation, 0),
                step!($operation, 1),
                "stp {x0}, {x1}, [{a}], #16",
            )
        };
    }
    macro_rules! chain {
        ($opening:literal, $operation:tt, $condition:literal) => {
            asm!(
                $opening,
                "tbz {len}, #0, 2f",
                "ldr {x0}, [{a}]",
                "ldr {y0}, [{b}], #8",
                step!($operation, 0),
                "str {x0}, [{a}], #8",
                "2:",
                "tbz {len}, #1, 3f",
                pair!($operation),
                "3:",
                "lsr {len}, {len}, #2",
                "cbz {len}, 5f",
                "4:",
                pair!($operation),
                pair!($operation),
                "sub {len}, {len}, #1",
                "cbnz {len}, 4b",
                "5:",
                concat!("cset {x0}, ", $condition),
                a = inout(reg) a.as_mut_ptr() => _,
                b = inout(reg) b.as_ptr() => _,
                len = inout(reg) len => _,
                x0 = out(reg) carry,
                x1 = out(reg) _,
                y0 = out(reg) _,
                y1 = out(reg) _,
                options(nostack),
            )
        };
    }
    // SAFETY: the instructions read `len` limbs of `b`, and read and write as many of `a`. The first sets the flag for no carry,
    // or for no borrow, and only the steps change it.
    unsafe {
        match (SUBTRACT, REVERSED) {
            (false, _) => chain!("cmn xzr, xzr", ["x" "adcs" "y"], "cs"),
            (true, false) => chain!("cmp xzr, xzr", ["x" "sbcs" "y"], "cc"),
            (true, true) => chain!("cmp xzr, xzr", ["y" "sbcs" "x"], "cc"),
        }
    }
    carry != 0
}
