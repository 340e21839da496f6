//! A sum or a difference on one unbroken carry chain, which the compiler does not keep through a loop.

use std::arch::asm;

use crate::Limb;

/// Sets `a` to a + b, to a − b, or if `REVERSED` to b − a, over the limbs that both have. Returns the carry or the borrow.
#[inline]
pub fn accumulate<const SUBTRACT: bool, const REVERSED: bool>(a: &mut [Limb], b: &[Limb]) -> bool {
    let len = a.len().min(b.len());
    let carry: u8;
    macro_rules! step {
        ([$first:literal $operation:literal $second:literal], $at:literal) => {
            concat!(
                concat!("mov {limb}, [{", $first, "} + ", $at, "]\n"),
                concat!($operation, " {limb}, [{", $second, "} + ", $at, "]\n"),
                concat!("mov [{a} + ", $at, "], {limb}"),
            )
        };
    }
    macro_rules! chain {
        ($operation:tt) => {
            asm!(
                "test {singles}, {singles}",
                "jz 3f",
                "2:",
                step!($operation, 0),
                "lea {a}, [{a} + 8]",
                "lea {b}, [{b} + 8]",
                "dec {singles}",
                "jnz 2b",
                "3:",
                "jrcxz 5f",
                "4:",
                step!($operation, 0),
                step!($operation, 8),
                step!($operation, 16),
                step!($operation, 24),
                "lea {a}, [{a} + 32]",
                "lea {b}, [{b} + 32]",
                "dec rcx",
                "jnz 4b",
                "5:",
                "setc {carry}",
                a = inout(reg) a.as_mut_ptr() => _,
                b = inout(reg) b.as_ptr() => _,
                singles = inout(reg) len % 4 => _,
                limb = out(reg) _,
                carry = lateout(reg_byte) carry,
                inout("rcx") len / 4 => _,
                options(nostack),
            )
        };
    }
    // SAFETY: every x86-64 has these instructions. They read `len` limbs of `b`, and read and write as many of `a`. `test`
    // clears the carry, and `lea`, `dec` and `jrcxz` leave it alone.
    unsafe {
        match (SUBTRACT, REVERSED) {
            (false, _) => chain!(["a" "adc" "b"]),
            (true, false) => chain!(["a" "sbb" "b"]),
            (true, true) => chain!(["b" "sbb" "a"]),
        }
    }
    carry != 0
}
