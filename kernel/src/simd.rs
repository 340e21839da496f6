//! Vectors of integers modulo a prime p < 2⁵⁰, held in doubles, and the portable form of them.

use super::Limb;

/// Adding and subtracting 1.5·2⁵² rounds a double of magnitude up to 2⁵¹ to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// A prime and its rounded reciprocal, in every lane.
#[derive(Clone, Copy)]
pub struct Modulus<V> {
    pub(super) p: V,
    pub(super) inverse: V,
}

/// `[value; count]` with `index` bound to each position in turn. A closure would lose the instruction set.
macro_rules! each {
    ($index:ident in $count:expr => $value:expr) => {{
        let $index = 0usize;
        let mut values = [$value; $count];
        for $index in 1..$count {
            values[$index] = $value;
        }
        values
    }};
}
pub(super) use each;

/// One instruction set. A value of the type proves that the processor has it.
pub trait Simd: Copy + Send + Sync {
    /// `LANES` doubles.
    type V: Copy;
    /// A power of two.
    const LANES: usize;

    /// Runs `work` with the instructions switched on. It must be `#[inline(always)]` to get them.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, x: f64) -> Self::V;
    /// The first `LANES` values.
    fn load(self, from: &[f64]) -> Self::V;
    fn store(self, to: &mut [f64], v: Self::V);
    /// The first `LANES` limbs modulo p, each within ±0.51p.
    fn load_limbs(self, from: &[Limb], m: Modulus<Self::V>) -> Self::V;
    /// Stores values in [0, 2⁵²) as integers.
    fn store_limbs(self, to: &mut [Limb], v: Self::V);

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    /// a·w modulo p. For |a| ≤ αp with α ≤ 4, and w reduced, the result is within ±(1/2 + α/8)p.
    ///
    /// It takes several at once, because a processor overlaps their long chains only if they are interleaved.
    fn mul_mod<const N: usize>(self, a: [Self::V; N], w: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N];
    /// a modulo p, within ±(p/2 + 2), for |a| ≤ 8p. Such a value is called reduced.
    fn reduce<const N: usize>(self, a: [Self::V; N], m: Modulus<Self::V>) -> [Self::V; N];
    /// Adds p to the negative lanes.
    fn non_negative(self, a: Self::V, m: Modulus<Self::V>) -> Self::V;

    /// Regroups two vectors that hold 2^(stage+1) blocks between them, those of even number in `x`,
    /// into the blocks' lower and upper halves. The order of the lanes is the implementation's own.
    fn halves(self, stage: u32, x: Self::V, y: Self::V) -> (Self::V, Self::V);
    /// Undoes [`Self::halves`].
    fn blocks(self, stage: u32, lower: Self::V, upper: Self::V) -> (Self::V, Self::V);
    /// Spreads one value for each of those blocks over the lanes where [`Self::halves`] puts the block.
    fn per_block(self, stage: u32, values: &[f64]) -> Self::V;

    #[inline(always)]
    fn modulus(self, p: u64) -> Modulus<Self::V> {
        Modulus { p: self.splat(p as f64), inverse: self.splat(1.0 / p as f64) }
    }
}

/// One lane, and no need for a fused multiply-add: remainders are taken in wrapping integers.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[inline(always)]
fn nearest(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

impl Simd for Portable {
    type V = f64;
    const LANES: usize = 1;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, x: f64) -> f64 {
        x
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> f64 {
        from[0]
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], v: f64) {
        to[0] = v;
    }

    #[inline(always)]
    fn load_limbs(self, from: &[Limb], m: Modulus<f64>) -> f64 {
        // The quotient is below 2¹⁵, so it is off by less than 1/2 + 2⁻³⁵.
        let quotient = nearest((from[0] >> 1) as i64 as f64 * (2.0 * m.inverse));
        (from[0] as i64).wrapping_sub(quotient.wrapping_mul(nearest(m.p))) as f64
    }

    #[inline(always)]
    fn store_limbs(self, to: &mut [Limb], v: f64) {
        to[0] = v as i64 as Limb;
    }

    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: f64, b: f64) -> f64 {
        a - b
    }

    #[inline(always)]
    fn mul_mod<const N: usize>(self, a: [f64; N], w: [f64; N], m: Modulus<f64>) -> [f64; N] {
        // Three roundings leave the quotient within 2 of the truth, so the remainder is below 2p and
        // the wrapping arithmetic finds it exactly.
        let remainder = |a: f64, w: f64| {
            debug_assert!(a.abs() <= 4.0 * m.p && w.abs() <= m.p / 2.0 + 2.0);
            let quotient = nearest(a * (w * m.inverse));
            (a as i64).wrapping_mul(nearest(w)).wrapping_sub(quotient.wrapping_mul(nearest(m.p))) as f64
        };
        self.reduce(each!(i in N => remainder(a[i], w[i])), m)
    }

    #[inline(always)]
    fn reduce<const N: usize>(self, a: [f64; N], m: Modulus<f64>) -> [f64; N] {
        // The quotient is at most 8, so its product with p is exact.
        each!(i in N => a[i] - (a[i] * m.inverse + ROUNDER - ROUNDER) * m.p)
    }

    #[inline(always)]
    fn non_negative(self, a: f64, m: Modulus<f64>) -> f64 {
        a + f64::from_bits(m.p.to_bits() * u64::from(a < 0.0))
    }

    // A single lane has no stages within a vector, so the transform never calls these three.
    fn halves(self, _: u32, x: f64, y: f64) -> (f64, f64) {
        (x, y)
    }

    fn blocks(self, _: u32, lower: f64, upper: f64) -> (f64, f64) {
        (lower, upper)
    }

    fn per_block(self, _: u32, values: &[f64]) -> f64 {
        values[0]
    }
}
