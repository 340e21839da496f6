//! A row of the schoolbook product on two carry chains at once, which the compiler does not generate.

use std::arch::asm;

use crate::Limb;
use crate::rows::Rows;

/// Proof that the processor has BMI2 and ADX.
#[derive(Clone, Copy, Debug)]
pub struct Adx(());

impl Adx {
    pub(crate) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")).then_some(Self(()))
    }

    /// `a ± (b·factor + carry)`, over as many limbs as both have. Returns what is left for the limb above.
    /// Subtracting from a is adding to its complement.
    #[inline(always)]
    fn long_row<const SUBTRACT: bool>(
        self,
        a: &mut [Limb],
        b: &[Limb],
        factor: Limb,
        mut carry: Limb,
    ) -> Limb {
        let len = a.len().min(b.len());
        let skipped = len.wrapping_neg() % 4;
        macro_rules! step {
            (add, $at:literal) => {
                concat!("adox {low}, [{a} + ", $at, "]\n")
            };
            (subtract, $at:literal) => {
                concat!("mov {old}, [{a} + ", $at, "]\nnot {old}\nadox {low}, {old}\nnot {low}\n")
            };
            ($way:ident, $at:literal, $last:literal, $next:literal) => {
                concat!(
                    concat!("mulx {", $next, "}, {low}, [{b} + ", $at, "]\n"),
                    concat!("adcx {low}, {", $last, "}\n"),
                    step!($way, $at),
                    concat!("mov [{a} + ", $at, "], {low}"),
                )
            };
        }
        // The first round of four enters at a later step, if the length asks for that.
        macro_rules! row {
            ($way:ident) => {
                asm!(
                    "mov {high}, {carry}",
                    "test {low:e}, 1",
                    "jnz 6f",
                    "test {low:e}, 2",
                    "jnz 4f",
                    "jmp 2f",
                    "6:",
                    "test {low:e}, 2",
                    "jnz 5f",
                    "jmp 3f",
                    "2:",
                    step!($way, 0, "carry", "high"),
                    "3:",
                    step!($way, 8, "high", "carry"),
                    "4:",
                    step!($way, 16, "carry", "high"),
                    "5:",
                    step!($way, 24, "high", "carry"),
                    "lea rcx, [rcx - 1]",
                    "jrcxz 7f",
                    "lea {a}, [{a} + 32]",
                    "lea {b}, [{b} + 32]",
                    "jmp 2b",
                    "7:",
                    "adcx {carry}, rcx",
                    "adox {carry}, rcx /* {old} */",
                    a = inout(reg) a.as_mut_ptr().wrapping_sub(skipped) => _,
                    b = inout(reg) b.as_ptr().wrapping_sub(skipped) => _,
                    carry = inout(reg) carry,
                    low = inout(reg) skipped => _,
                    high = out(reg) _,
                    old = out(reg) _,
                    inout("rcx") len.div_ceil(4) => _,
                    in("rdx") factor,
                    options(nostack),
                )
            };
        }
        if len == 0 {
            return carry;
        }
        // SAFETY: `self` proves that the processor has the instructions. The steps that run read `len` limbs of `b`, and read
        // and write as many of `a`. `test` clears both carries, and `lea`, `not` and `jrcxz` leave them alone.
        unsafe { if SUBTRACT { row!(subtract) } else { row!(add) } }
        carry
    }
}

/// Matches a window against its lengths, and gives `$step!` a name for each of its limbs.
macro_rules! by_window {
    ($window:expr, $step:ident) => {
        match $window {
            [w0] => $step!(w0),
            [w0, w1] => $step!(w0 w1),
            [w0, w1, w2] => $step!(w0 w1 w2),
            [w0, w1, w2, w3] => $step!(w0 w1 w2 w3),
            [w0, w1, w2, w3, w4] => $step!(w0 w1 w2 w3 w4),
            [w0, w1, w2, w3, w4, w5] => $step!(w0 w1 w2 w3 w4 w5),
            [w0, w1, w2, w3, w4, w5, w6] => $step!(w0 w1 w2 w3 w4 w5 w6),
            [w0, w1, w2, w3, w4, w5, w6, w7] => $step!(w0 w1 w2 w3 w4 w5 w6 w7),
            _ => unreachable!("a window has from one to eight limbs"),
        }
    };
}

/// The instructions for one limb of a window and those after it. The lower half of a product joins the limb `$below` on one
/// chain, and the next limb of the window joins the upper half on the other.
macro_rules! products {
    ($offset:expr, $below:ident $own:ident $($rest:ident)*) => {
        concat!(
            "mulx {", stringify!($own), "}, {low}, [{b} + ", $offset, "]\n",
            "adcx {", stringify!($below), "}, {low}\n",
            products!(@ $offset, $own $($rest)*),
        )
    };
    (@ $offset:expr, $own:ident $next:ident $($rest:ident)*) => {
        concat!(
            "adox {", stringify!($own), "}, {", stringify!($next), "}\n",
            products!(concat!($offset, " + 8"), $own $next $($rest)*),
        )
    };
    (@ $offset:expr, $own:ident) => {
        concat!("mov {low:e}, 0\nadox {", stringify!($own), "}, {low}\nadcx {", stringify!($own), "}, {low}")
    };
}

/// The same for a window of zeros, which needs one chain.
macro_rules! first_products {
    ($offset:expr, $below:ident $own:ident $($rest:ident)*) => {
        concat!(
            "mulx {", stringify!($own), "}, {low}, [{b} + ", $offset, "]\n",
            "adc {", stringify!($below), "}, {low}\n",
            first_products!(concat!($offset, " + 8"), $own $($rest)*),
        )
    };
    ($offset:expr, $last:ident) => {
        concat!("adc {", stringify!($last), "}, 0")
    };
}

impl Rows for Adx {
    #[inline(always)]
    fn row<const SUBTRACT: bool>(self, a: &mut [Limb], b: &[Limb], factor: Limb, carry: Limb) -> Limb {
        self.long_row::<SUBTRACT>(a, b, factor, carry)
    }

    #[inline(always)]
    fn step(self, window: &mut [Limb], addend: Option<Limb>, factor: Limb, b: &[Limb]) -> Limb {
        let (b, mut lowest) = (&b[..window.len()], window[0]);
        macro_rules! step {
            ($first:ident $($rest:ident)*) => {
                match addend {
                    Some(addend) => step!(
                        ["test {low:e}, {low:e}\nadox {lowest}, {low}"] [inout(reg) addend => _] $first $($rest)*
                    ),
                    None => step!(["xor {low:e}, {low:e}"] [out(reg) _] $first $($rest)*),
                }
            };
            ([$opening:literal] [$($low:tt)*] $first:ident $($rest:ident)*) => {
                // SAFETY: `self` proves that the processor has the instructions. They read as many limbs of `b` as the
                // window has. `test` and `xor` clear both carries, and `mov` leaves them alone.
                unsafe {
                    asm!(
                        $opening,
                        products!("0", lowest $first $($rest)*),
                        lowest = inout(reg) lowest,
                        low = $($low)*,
                        b = in(reg) b.as_ptr(),
                        $first = out(reg) *$first,
                        $($rest = inout(reg) *$rest,)*
                        in("rdx") factor,
                        options(pure, readonly, nostack),
                    )
                }
            };
        }
        by_window!(window, step);
        lowest
    }

    #[inline(always)]
    fn start(self, window: &mut [Limb], factor: Limb, b: &[Limb]) -> Limb {
        let b = &b[..window.len()];
        let lowest;
        macro_rules! start {
            ($first:ident $($rest:ident)*) => {
                // SAFETY: as above.
                unsafe {
                    asm!(
                        "xor {low:e}, {low:e}",
                        concat!("mulx {", stringify!($first), "}, {lowest}, [{b}]"),
                        first_products!("8", $first $($rest)*),
                        lowest = out(reg) lowest,
                        low = out(reg) _,
                        b = in(reg) b.as_ptr(),
                        $first = out(reg) *$first,
                        $($rest = out(reg) *$rest,)*
                        in("rdx") factor,
                        options(pure, readonly, nostack),
                    )
                }
            };
        }
        by_window!(window, start);
        lowest
    }
}
