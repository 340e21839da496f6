//! Four doubles side by side, and the portable form of them.

use super::simd::{Portable, each};

/// For each lane, the places of eight bytes in a row among sixteen. Those past the sixteenth are of no account.
pub(super) type Picks = [[u8; 8]; 4];

/// One instruction set. A value of the type proves that the processor has it.
pub trait Quads: Copy + Send + Sync {
    /// Four doubles. The methods that name bits take each as an integer of 64 bits.
    type Quad: Copy;

    /// Runs `work` with the instructions switched on. It must be `#[inline(always)]` to get them.
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn load(self, lanes: &[f64; 4]) -> Self::Quad;
    fn lanes(self, a: Self::Quad) -> [f64; 4];
    fn splat(self, x: f64) -> Self::Quad;

    fn add(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;
    fn sub(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;
    fn mul(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;

    /// sum + a·b. The product may be rounded first.
    #[inline(always)]
    fn add_product(self, sum: Self::Quad, a: Self::Quad, b: Self::Quad) -> Self::Quad {
        self.add(sum, self.mul(a, b))
    }

    /// sum − a·b. The product may be rounded first.
    #[inline(always)]
    fn sub_product(self, sum: Self::Quad, a: Self::Quad, b: Self::Quad) -> Self::Quad {
        self.sub(sum, self.mul(a, b))
    }

    fn and_bits(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;
    fn xor_bits(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;
    /// The sums modulo 2⁶⁴.
    fn add_bits(self, a: Self::Quad, b: Self::Quad) -> Self::Quad;
    /// For a count below 64.
    fn shift_bits_up(self, a: Self::Quad, count: u32) -> Self::Quad;
    /// For a count below 64. Zeros come in.
    fn shift_bits_down(self, a: Self::Quad, count: u32) -> Self::Quad;

    /// Entry k is `upper` moved up by k + 1 lanes, with the last lanes of `lower` coming in.
    fn slide(self, lower: Self::Quad, upper: Self::Quad) -> [Self::Quad; 3];
    /// Lane j of row k becomes lane k of row j.
    fn transpose(self, rows: [Self::Quad; 4]) -> [Self::Quad; 4];
    /// Each lane gets the bytes that it picks, the first as its lowest. Only its lower 32 bits are sure.
    fn pick(self, bytes: &[u8; 16], picks: &Picks) -> Self::Quad;

    /// The same integer in every lane.
    #[inline(always)]
    fn splat_bits(self, bits: u64) -> Self::Quad {
        self.splat(f64::from_bits(bits))
    }

    /// The lanes as integers.
    #[inline(always)]
    fn bits(self, a: Self::Quad) -> [u64; 4] {
        let lanes = self.lanes(a);
        each!(k in 4 => lanes[k].to_bits())
    }
}

/// An instruction set whose products are not rounded before they are added.
#[cfg(any(x86, neon))]
pub trait Fused: Quads {
    /// The first three limbs as four digits of 48 bits.
    fn digits(self, limbs: &[super::Limb; 4]) -> Self::Quad;
}

/// Methods that are a few intrinsics, and take `self` besides the arguments named.
#[cfg(any(x86, neon, simd128))]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) $(-> $result)? {
            // SAFETY: `self` proves that the processor has the instructions. Each array or slice is as long as what is
            // loaded from it or stored to it, and a transmuted value is plain doubles.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(x86, neon, simd128))]
pub(super) use intrinsics;

/// `operation` on the bits of each lane.
#[inline(always)]
fn on_bits(a: [f64; 4], b: [f64; 4], operation: impl Fn(u64, u64) -> u64) -> [f64; 4] {
    each!(k in 4 => f64::from_bits(operation(a[k].to_bits(), b[k].to_bits())))
}

impl Quads for Portable {
    type Quad = [f64; 4];

    #[inline(always)]
    fn load(self, lanes: &[f64; 4]) -> [f64; 4] {
        *lanes
    }

    #[inline(always)]
    fn lanes(self, a: [f64; 4]) -> [f64; 4] {
        a
    }

    #[inline(always)]
    fn splat(self, x: f64) -> [f64; 4] {
        [x; 4]
    }

    #[inline(always)]
    fn add(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        each!(k in 4 => a[k] + b[k])
    }

    #[inline(always)]
    fn sub(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        each!(k in 4 => a[k] - b[k])
    }

    #[inline(always)]
    fn mul(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        each!(k in 4 => a[k] * b[k])
    }

    #[inline(always)]
    fn and_bits(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        on_bits(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn xor_bits(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        on_bits(a, b, |a, b| a ^ b)
    }

    #[inline(always)]
    fn add_bits(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        on_bits(a, b, u64::wrapping_add)
    }

    #[inline(always)]
    fn shift_bits_up(self, a: [f64; 4], count: u32) -> [f64; 4] {
        on_bits(a, a, |a, _| a << count)
    }

    #[inline(always)]
    fn shift_bits_down(self, a: [f64; 4], count: u32) -> [f64; 4] {
        on_bits(a, a, |a, _| a >> count)
    }

    #[inline(always)]
    fn slide(self, [_, a, b, c]: [f64; 4], [d, e, f, _]: [f64; 4]) -> [[f64; 4]; 3] {
        [[c, d, e, f], [b, c, d, e], [a, b, c, d]]
    }

    #[inline(always)]
    fn transpose(self, rows: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
        each!(j in 4 => each!(k in 4 => rows[k][j]))
    }

    #[inline(always)]
    fn pick(self, bytes: &[u8; 16], picks: &Picks) -> [f64; 4] {
        each!(k in 4 => {
            let first = usize::from(picks[k][0]).min(12);
            f64::from_bits(u32::from_le_bytes(each!(j in 4 => bytes[first + j])).into())
        })
    }
}
