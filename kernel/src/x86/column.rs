//! Two steps on single limbs, for which the compiler takes twice the instructions or a call.

use std::arch::asm;

use crate::Limb;

/// `sum` + a·b, modulo B³.
#[inline(always)]
pub fn add_product([mut low, mut middle, mut high]: [Limb; 3], a: Limb, b: Limb) -> [Limb; 3] {
    // SAFETY: every x86-64 has these instructions, and they touch only the registers named and the flags.
    unsafe {
        asm!(
            "mul {b}",
            "add {low}, rax",
            "adc {middle}, rdx",
            "adc {high}, 0",
            b = in(reg) b,
            low = inout(reg) low,
            middle = inout(reg) middle,
            high = inout(reg) high,
            inout("rax") a => _,
            out("rdx") _,
            options(pure, nomem, nostack),
        );
    }
    [low, middle, high]
}

/// ⌊(high·B + low)/divisor⌋, for `high` below the divisor.
#[inline(always)]
pub fn divide_wide(high: Limb, mut low: Limb, divisor: Limb) -> Limb {
    assert!(high < divisor);
    // SAFETY: every x86-64 has this instruction, and it does not trap since the quotient fits a limb.
    unsafe {
        asm!("div {}", in(reg) divisor, inout("rax") low, inout("rdx") high => _, options(pure, nomem, nostack));
    }
    low
}
