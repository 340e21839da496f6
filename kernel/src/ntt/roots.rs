//! The roots of unity, in an order that serves every length.
//!
//! Block j of any level holds a polynomial modulo x²ʰ − wⱼ². It splits into block 2j, modulo xʰ − wⱼ, and
//! block 2j + 1, modulo xʰ + wⱼ. That holds with w₀ = 1 and w[2ᵏ + j] = wⱼ·ρ for j < 2ᵏ, where ρ has order 2ᵏ⁺².
//! So w[i + j] = wᵢ·wⱼ if i and j share no bit, and a long transform needs a table only for its upper levels.

use std::sync::{Arc, Mutex, PoisonError};

use super::butterflies::Ring;
use super::primes::PRIMES;
use crate::aligned::Aligned;
use crate::simd::{Portable, Simd};
use crate::tuning::LEAF_POINTS;

/// The longest table yet for each prime. Any kernel's table serves any other.
static TABLES: [Mutex<Option<Arc<Aligned>>>; 4] = [const { Mutex::new(None) }; 4];

/// A table of up to this many roots is whole.
const WHOLE_TABLE: usize = 1 << 15;

/// The table for a transform that uses `count` roots, a power of two, modulo the prime with this `index`. It has at least
/// those of the blocks above the leaves, and a leaf has more than a quarter of [`LEAF_POINTS`].
pub(super) fn table<S: Simd>(simd: S, index: usize, count: usize) -> Arc<Aligned> {
    let count = count.min(WHOLE_TABLE.max(count / (LEAF_POINTS / 8)));
    let mut slot = TABLES[index].lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(table) = slot.as_ref().filter(|table| table.as_slice().len() >= count) {
        return Arc::clone(table);
    }
    *slot = None;
    let mut table = Aligned::zeroed(count);
    let roots = table.as_mut_slice();
    roots[0] = 1.0;
    for k in 0..count.ilog2() as usize {
        let (known, new) = roots[..2 << k].split_at_mut(1 << k);
        scale(simd, PRIMES[index].p, new, known, PRIMES[index].roots[k + 2]);
    }
    Arc::clone(slot.insert(Arc::new(table)))
}

/// Gives entry 2ˡ + j of `own` the root of the j-th block that is l levels below `block`. Its length is a power of two.
pub(super) fn below<S: Simd>(Ring { simd, prime, roots }: Ring<S>, block: usize, own: &mut [f64]) {
    let (levels, m) = (own.len().ilog2() as usize, Portable.modulus(prime.p));
    let times = |a: f64, b: f64| Portable.mul_mod([a], [b], m)[0];
    let bits = (0..usize::BITS as usize).filter(|&bit| block >> bit & 1 == 1);
    // The root of the first block of each level, from the last, whose square is that of the level above.
    let mut first = bits.map(|bit| prime.roots[bit + levels + 1]).fold(1.0, times);
    for level in (0..levels).rev() {
        scale(simd, prime.p, &mut own[1 << level..2 << level], roots, first);
        first = times(first, first);
    }
}

/// Fills `out`, whose length is a power of two, with the first `values` times `factor`.
fn scale<S: Simd>(simd: S, p: u64, out: &mut [f64], values: &[f64], factor: f64) {
    if out.len() < S::LANES {
        return scale(Portable, p, out, values, factor);
    }
    simd.enter(
        #[inline(always)]
        || {
            let (m, factor) = (simd.modulus(p), simd.splat(factor));
            for (to, from) in out.chunks_exact_mut(S::LANES).zip(values.chunks_exact(S::LANES)) {
                simd.store(to, simd.reduce(simd.mul_mod([simd.load(from)], [factor], m), m)[0]);
            }
        },
    );
}
