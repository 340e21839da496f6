//! From residues to limbs, by Garner's form of the Chinese remainder theorem.
//!
//! A coefficient is v₀ + p₀(v₁ + p₁(v₂ + …)) with 0 ≤ vₙ < pₙ. The digits vₙ are found in vectors, and then
//! summed into limbs.

use std::ops::Range;

use super::primes::PRIMES;
use crate::isa::with_simd;
use crate::simd::{Simd, each};
use crate::{Kernel, Limb, limbs, threads};

/// The coefficients whose digits are found at a time.
const BATCH: usize = 256;

/// `out` = the sum of the coefficients from `from` on, in units of that one's, modulo B^`out.len()`.
pub(super) fn recombine<const N: usize>(
    kernel: Kernel,
    residues: [&[f64]; N],
    from: usize,
    out: &mut [Limb],
) {
    let (within, beyond) = out.split_at_mut(out.len().min(residues[0].len() - from));
    let carry = if threads::shares(within.len()) {
        let (size, half) = (within.len(), within.len() / 2);
        let (low, high) = within.split_at_mut(half);
        let (middle, top) = threads::join(
            size,
            || run(kernel, residues, from, low),
            || run(kernel, residues, from + half, high),
        );
        top + u128::from(limbs::add(high, &[middle as Limb, (middle >> 64) as Limb]))
    } else {
        run(kernel, residues, from, within)
    };
    limbs::shift_into(beyond, &[carry as Limb, (carry >> 64) as Limb], 0);
}

/// Writes one limb for each coefficient, and returns the carry, which is below 2⁹⁶.
fn run<const N: usize>(kernel: Kernel, residues: [&[f64]; N], from: usize, mut out: &mut [Limb]) -> u128 {
    let length = residues[0].len();
    let (mut digits, mut carry) = ([[0; BATCH]; N], 0);
    // Coefficient i is at index −i, so the batches are read from the top down, after index 0.
    let mut top = if from == 0 { 1 } else { length + 1 - from };
    while !out.is_empty() {
        let end = top.next_multiple_of(32);
        let start = end.saturating_sub(BATCH).max(top.saturating_sub(out.len()) / 32 * 32);
        let (now, later) = out.split_at_mut(out.len().min(top - start));
        with_simd!(kernel, |simd| simd.enter(
            #[inline(always)]
            || find_digits(simd, &mut digits, residues, start..end)
        ));
        carry =
            sum_digits(kernel, now, each!(n in N => &digits[n][top - start - now.len()..top - start]), carry);
        (out, top) = (later, if start == 0 { length } else { start });
    }
    carry
}

/// Adds up the coefficients that have these `digits`, last first, and returns the carry.
fn sum_digits<const N: usize>(kernel: Kernel, out: &mut [Limb], digits: [&[Limb]; N], carry: u128) -> u128 {
    #[cfg(x86)]
    if let (Kernel::Avx512(_, Some(ifma)), [v0, v1, v2]) = (kernel, &digits[..])
        && out.len() >= 8
    {
        let (vectors, rest) = out.as_chunks_mut();
        let digits = [v0, v1, v2].map(|digits| digits.as_rchunks());
        let carry = ifma.sum_digits(vectors, digits.map(|parts| parts.1), [PRIMES[0].p, PRIMES[1].p], carry);
        return sum_digits(kernel, rest, digits.map(|parts| parts.0), carry);
    }
    with_simd!(kernel, |simd| simd.enter(
        #[inline(always)]
        || {
            let (mut carry, digits) = (carry, each!(n in N => &digits[n][..out.len()]));
            for (index, limb) in out.iter_mut().rev().enumerate().rev() {
                // The coefficient is below 2¹⁶⁰, so this is below 2¹¹¹.
                let mut upper = u128::from(digits[N - 1][index]);
                for n in (1..N - 1).rev() {
                    upper = upper * u128::from(PRIMES[n].p) + u128::from(digits[n][index]);
                }
                let p = u128::from(PRIMES[0].p);
                let low = u128::from(upper as Limb) * p + u128::from(digits[0][index]) + carry;
                (*limb, carry) = (low as Limb, (upper >> 64) * p + (low >> 64));
            }
            carry
        }
    ))
}

/// vₙ = (rₙ/length − Σ vᵢPᵢ)/Pₙ modulo pₙ, where Pᵢ is the product of the first i primes.
#[inline(always)]
fn find_digits<S: Simd, const N: usize>(
    s: S,
    digits: &mut [[Limb; BATCH]; N],
    residues: [&[f64]; N],
    batch: Range<usize>,
) {
    let length = residues[0].len();
    let (threes, twos) = (usize::from(!length.is_power_of_two()), length.trailing_zeros() as usize);
    let scales = each!(n in N => [s.splat(PRIMES[n].scales[threes][twos]); 4]);
    // The batches go down through memory, and a processor fetches ahead only if each of them does too.
    for at in (0..batch.len().min(BATCH) / (4 * S::LANES)).rev().map(|k| k * 4 * S::LANES) {
        let residues = each!(n in N => &residues[n][batch.start + at..][..4 * S::LANES]);
        let mut found = [[s.splat(0.0); 4]; N];
        macro_rules! digit {
            ($($n:literal)*) => {$(if $n < N {
                let (prime, m) = (&PRIMES[$n], s.modulus(PRIMES[$n].p));
                let mut v = s.mul_mod(each!(k in 4 => s.load(&residues[$n][k * S::LANES..])), scales[$n], m);
                for (&earlier, &factor) in found[..$n].iter().zip(&prime.garner) {
                    let term = s.mul_mod(earlier, [s.splat(factor); 4], m);
                    v = each!(k in 4 => s.sub(v[k], term[k]));
                }
                // A single product is within ±0.8p already.
                let v = if $n == 0 { v } else { s.reduce(v, m) };
                found[$n] = each!(k in 4 => s.non_negative(v[k], m));
                for k in 0..4 {
                    s.store_limbs(&mut digits[$n][at + k * S::LANES..], found[$n][k]);
                }
            })*};
        }
        digit!(0 1 2 3);
    }
}
