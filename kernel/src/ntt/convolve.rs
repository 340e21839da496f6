//! The product of two blocks, depth first, so that each part is finished while it is in cache.

use super::butterflies::Ring;
use super::roots;
use crate::simd::Simd;
use crate::threads;
use crate::tuning;

/// Multiplies each part of `x`, of `size` points, by that of `y` or else by itself. Part k is block `block(k)`.
pub(super) fn each<S: Simd>(
    ring: Ring<S>,
    x: &mut [f64],
    y: Option<&mut [f64]>,
    size: usize,
    block: &(impl Fn(usize) -> usize + Sync),
) {
    parts(ring, x, y, size, 0, block);
}

fn parts<S: Simd>(
    ring: Ring<S>,
    x: &mut [f64],
    y: Option<&mut [f64]>,
    size: usize,
    first: usize,
    block: &(dyn Fn(usize) -> usize + Sync),
) {
    if x.len() == size {
        return one(ring, x, y, block(first));
    }
    let (points, half) = (x.len(), x.len() / size / 2);
    let (x0, x1) = x.split_at_mut(half * size);
    let (y0, y1) = y.map(|y| y.split_at_mut(half * size)).unzip();
    threads::join(
        points,
        || parts(ring, x0, y0, size, first, block),
        || parts(ring, x1, y1, size, first + half, block),
    );
}

fn one<S: Simd>(ring: Ring<S>, x: &mut [f64], mut y: Option<&mut [f64]>, block: usize) {
    if x.len() <= tuning::LEAF_POINTS {
        let is_in_table = (block + 1) * x.len() / 2 <= ring.roots.len();
        return if is_in_table { leaf(ring, x, y, block) } else { leaf_past_the_table(ring, x, y, block) };
    }
    let (points, ways) = (x.len(), ways::<S>(x.len()));
    threads::join(
        points,
        || ring.pass::<true>(x, points, block, ways),
        || y.as_deref_mut().map(|y| ring.pass::<true>(y, points, block, ways)),
    );
    parts(ring, x, y, points / ways, 0, &|k| ways * block + k);
    ring.pass::<false>(x, points, block, ways);
}

/// Into how many a block splits, so that all later steps split into four and end at single vectors.
fn ways<S: Simd>(points: usize) -> usize {
    if (points / S::LANES).ilog2() % 2 == 1 { 2 } else { 4 }
}

/// The leaf gets a table of its own, in which it is block 1.
#[inline(never)]
fn leaf_past_the_table<S: Simd>(ring: Ring<S>, x: &mut [f64], y: Option<&mut [f64]>, block: usize) {
    let own = &mut [0.0; tuning::LEAF_POINTS][..x.len()];
    roots::below(ring, block, own);
    leaf(Ring { roots: own, ..ring }, x, y, 1);
}

fn leaf<S: Simd>(ring: Ring<S>, x: &mut [f64], mut y: Option<&mut [f64]>, block: usize) {
    let (points, last) = (x.len(), 4 * S::LANES);
    for values in [y.as_deref_mut(), Some(&mut *x)].into_iter().flatten() {
        let mut size = points;
        while size > last {
            ring.pass::<true>(values, size, block * (points >> size.ilog2()), ways::<S>(size));
            size /= ways::<S>(size);
        }
        ring.forward_to_points(values, block * (points / last));
    }
    ring.multiply_points(x, y.as_deref(), block * (points / last));
    let mut size = last;
    while size < points {
        size = points.min(4 * size);
        ring.pass::<false>(x, size, block * (points >> size.ilog2()), ways::<S>(size));
    }
}
