//! One step of the schoolbook product, on a few limbs in registers, and the portable form of it.

use super::Limb;
use super::simd::Portable;

/// The most limbs that stay in registers.
pub(super) const WINDOW: usize = 8;

/// One way to run the carries. A value of the type proves that the processor has it.
pub trait Rows: Copy {
    /// Splits `window` + `addend` + `factor`·`b` into its lowest limb, which is returned, and the rest, which is left in
    /// `window`. That has from one to [`WINDOW`] limbs, as many as `b`, and the compiler must know how many.
    fn step(self, window: &mut [Limb], addend: Option<Limb>, factor: Limb, b: &[Limb]) -> Limb;

    /// `a ± (b·factor + carry)`, over as many limbs as both have. Returns what is left for the limb above.
    #[inline(always)]
    fn row<const SUBTRACT: bool>(self, a: &mut [Limb], b: &[Limb], factor: Limb, mut carry: Limb) -> Limb {
        // Subtracting from x is adding to its complement.
        let flip = if SUBTRACT { Limb::MAX } else { 0 };
        for (x, &y) in a.iter_mut().zip(b) {
            let low;
            (low, carry) = y.carrying_mul_add(factor, *x ^ flip, carry);
            *x = low ^ flip;
        }
        carry
    }

    /// A step for a window of zeros and no addend.
    #[inline(always)]
    fn start(self, window: &mut [Limb], factor: Limb, b: &[Limb]) -> Limb {
        Portable.step(window, None, factor, b)
    }
}

impl Rows for Portable {
    #[inline(always)]
    fn step(self, window: &mut [Limb], addend: Option<Limb>, factor: Limb, b: &[Limb]) -> Limb {
        let (lowest, mut carry) = factor.carrying_mul_add(b[0], window[0], addend.unwrap_or(0));
        for place in 1..window.len() {
            (window[place - 1], carry) = factor.carrying_mul_add(b[place], window[place], carry);
        }
        window[window.len() - 1] = carry;
        lowest
    }
}
