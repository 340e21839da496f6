//! The roots of unity, in an order that serves every length.
//!
//! Block j of any level holds a polynomial modulo x²ʰ − wⱼ². It splits into block 2j, modulo xʰ − wⱼ, and
//! block 2j + 1, modulo xʰ + wⱼ. That holds with w₀ = 1 and w[2ᵏ + j] = wⱼ·ρ for j < 2ᵏ, where ρ has order 2ᵏ⁺².

use std::sync::{Arc, Mutex, PoisonError};

use super::primes::PRIMES;
use crate::kernel::aligned::Aligned;
use crate::kernel::simd::{Portable, Simd};

/// The longest table yet for each prime. Any kernel's table serves any other.
static TABLES: [Mutex<Option<Arc<Aligned>>>; 4] = [const { Mutex::new(None) }; 4];

/// At least `count` roots, a power of two, modulo the prime with this `index`.
pub(super) fn table<S: Simd>(simd: S, index: usize, count: usize) -> Arc<Aligned> {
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
        let (p, factor) = (PRIMES[index].p, PRIMES[index].roots[k + 2]);
        if known.len() < S::LANES {
            scale(Portable, p, new, known, factor)
        } else {
            scale(simd, p, new, known, factor)
        }
    }
    Arc::clone(slot.insert(Arc::new(table)))
}

fn scale<S: Simd>(simd: S, p: u64, out: &mut [f64], values: &[f64], factor: f64) {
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

pub fn forget() {
    for slot in &TABLES {
        *slot.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}
