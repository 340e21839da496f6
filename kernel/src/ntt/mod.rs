//! Products by a number-theoretic transform modulo three or four 50-bit primes.
//!
//! Each limb is one coefficient, and the length is 2ᵏ or 3·2ᵏ. For each prime, `rows` splits the operands
//! into two or three rows, `convolve` multiplies the rows, and `rows` joins them. `recombine` then finds the
//! limbs by the Chinese remainder theorem.
//!
//! The way back is the *transpose* of the way forward and not its inverse, so both use one table of roots.
//! The price is nothing: coefficient i arrives at index −i, times the length, and `recombine` reads it there.

mod butterflies;
mod convolve;
mod primes;
mod recombine;
mod roots;
mod rows;

use super::isa::with_simd;
use super::simd::Simd;
use super::{Kernel, Limb, scratch};
use primes::PRIMES;

/// The shortest transform: two rows of sixteen vectors of eight lanes.
pub(super) const MIN_POINTS: usize = 256;

/// The shortest transform with at least `points` points.
pub(super) fn length_at_least(points: usize) -> usize {
    let power = points.next_power_of_two().max(MIN_POINTS);
    if power > MIN_POINTS && power / 4 * 3 >= points { power / 4 * 3 } else { power }
}

/// The next shorter transform, or the same one if there is none.
pub(super) fn length_below(length: usize) -> usize {
    if length.is_power_of_two() { length / 4 * 3 } else { length / 3 * 2 }.max(MIN_POINTS)
}

/// The cyclic convolution of `a` and `b`, with carries, where neither is longer than `length`.
///
/// Each `(from, out)` gets the sum of the coefficients from `from` on, in units of that one's. What is left
/// out below comes to less than 2³² units of `out[1]`.
pub(super) fn cyclic_product(
    kernel: Kernel,
    a: &[Limb],
    b: &[Limb],
    length: usize,
    windows: &mut [(usize, &mut [Limb])],
) {
    if a.len().min(b.len()) <= primes::THREE_PRIME_TERMS {
        with_simd!(kernel, |simd| product::<_, 3>(kernel, simd, a, b, length, windows));
    } else {
        with_simd!(kernel, |simd| product::<_, 4>(kernel, simd, a, b, length, windows));
    }
}

fn product<S: Simd, const N: usize>(
    kernel: Kernel,
    simd: S,
    a: &[Limb],
    b: &[Limb],
    length: usize,
    windows: &mut [(usize, &mut [Limb])],
) {
    let square = std::ptr::eq(a, b);
    let rows = if length.is_power_of_two() { 2 } else { 3 };
    let row = length / rows;
    // The padding keeps equal indices of different residues in different cache sets.
    let stride = length + 72;
    let convolve = |index: usize, x: &mut [f64], other: &mut [f64]| {
        let (prime, x) = (&PRIMES[index], &mut x[..length]);
        // Two rows are the two halves of one tree of blocks; three rows are each the top of one.
        let table = roots::table(simd, index, if rows == 2 { row } else { row / 2 });
        let ring = butterflies::Ring { simd, prime, roots: table.as_slice() };
        let mut y = if square { None } else { Some(&mut other[..length]) };
        rows::split(simd, prime, x, a);
        if let Some(y) = &mut y {
            rows::split(simd, prime, y, b);
        }
        convolve::each(ring, x, y, row, &|k| if rows == 2 { k } else { 0 });
        rows::join(simd, prime, x);
    };
    scratch::with((N + usize::from(!square)) * stride, |space| {
        space.kept = None;
        let (residues, other) = space.doubles.as_mut_slice().split_at_mut(N * stride);
        residues.chunks_mut(stride).enumerate().for_each(|(index, x)| convolve(index, x, other));
        let residues: [&[f64]; N] = std::array::from_fn(|index| &residues[index * stride..][..length]);
        for (from, out) in windows {
            recombine::recombine(kernel, residues, *from, out);
        }
    });
}

#[cfg(test)]
pub(super) fn four_prime_product(kernel: Kernel, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    with_simd!(kernel, |simd| product::<_, 4>(
        kernel,
        simd,
        a,
        b,
        length_at_least(out.len()),
        &mut [(0, out)]
    ));
}
