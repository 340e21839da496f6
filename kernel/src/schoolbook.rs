//! The schoolbook product on the scalar multiplier, a band of up to eight rows at a time.

use super::rows::{Rows, WINDOW};
use super::simd::each;
use super::{Limb, limbs, with_zeros};

/// What a band is added to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Below {
    /// It overwrites what is there.
    Nothing,
    Limbs,
}

/// Adds a·b/B^`skipped` to `out`, less the products of limbs that lie below its first, and as far as it has limbs. Returns
/// the `K` limbs that go above those of `a`.
#[inline(always)]
pub(super) fn add_band<R: Rows, const K: usize>(
    rows: R,
    out: &mut [Limb],
    a: &[Limb],
    b: &[Limb; K],
    skipped: usize,
    below: Below,
) -> [Limb; K] {
    let mut window = [0; K];
    // Each of these limbs of `a` meets one more of `b`, so the window grows downward.
    macro_rules! corner {
        ($($count:literal)*) => {$(
            if $count < K && let Some(&factor) = a.get((skipped + $count).wrapping_sub(K)) {
                let low = K.saturating_sub($count);
                window[low.saturating_sub(1)] = rows.step(&mut window[low..], None, factor, &b[low..]);
            } else if $count < K && skipped + $count > K {
                window = each!(place in K => window.get(place + 1).map_or(0, |&limb| limb));
            }
        )*};
    }
    if skipped > 0 {
        corner!(1 2 3 4 5 6 7);
    }
    let mut steps = out.iter_mut().zip(a.get(skipped..).unwrap_or_default());
    if below == Below::Nothing
        && skipped == 0
        && let Some((to, &factor)) = steps.next()
    {
        *to = rows.start(&mut window, factor, b);
    }
    for (to, &factor) in steps {
        *to = rows.step(&mut window, (below == Below::Limbs).then_some(*to), factor, b);
    }
    window
}

/// [`add_band`] for the band of `b` that starts at `row`, where `out` starts at limb `from`.
#[cfg_attr(not(debug_assertions), inline(always))] // Its copies are slow to build, and tests need none.
pub(super) fn place_band<R: Rows, const K: usize>(
    rows: R,
    out: &mut [Limb],
    a: &[Limb],
    b: &[Limb],
    row: usize,
    from: usize,
) {
    let (b, skipped) = (b.first_chunk::<K>().expect("a whole band"), from.saturating_sub(row));
    let Some(out) = out.get_mut(row.saturating_sub(from)..).filter(|_| skipped < a.len() + K) else {
        return;
    };
    let window = add_band(rows, out, a, b, skipped, if row == 0 { Below::Nothing } else { Below::Limbs });
    let above = out.get_mut(a.len().saturating_sub(skipped)..).unwrap_or_default();
    match above.first_chunk_mut() {
        Some(above) => *above = window,
        None => (0..K).zip(above).for_each(|(place, to)| *to = window[place]),
    }
}

/// Limbs of a·b from `from` on, less a deficit below 2³² units of `out[1]`, and exact if `from` is 0.
/// Limbs of `out` past the end of the product may be left as they are.
///
/// Just the products below column `from` are left out, and those of one row come to less than a unit of `out[1]`.
#[cfg_attr(not(debug_assertions), inline(always))] // Its copies are slow to build, and tests need none.
pub(super) fn mul_from<R: Rows>(rows: R, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    // The last limb of the product has no column of its own.
    if from + 1 >= a.len() + b.len() {
        return out.fill(0);
    }
    let first = (b.len() - 1) % WINDOW + 1;
    match first {
        1 => place_band::<R, 1>(rows, out, a, b, 0, from),
        2 => place_band::<R, 2>(rows, out, a, b, 0, from),
        3 => place_band::<R, 3>(rows, out, a, b, 0, from),
        4 => place_band::<R, 4>(rows, out, a, b, 0, from),
        5 => place_band::<R, 5>(rows, out, a, b, 0, from),
        6 => place_band::<R, 6>(rows, out, a, b, 0, from),
        7 => place_band::<R, 7>(rows, out, a, b, 0, from),
        _ => place_band::<R, WINDOW>(rows, out, a, b, 0, from),
    }
    for band in 0..(b.len() - 1) / WINDOW {
        let row = first + WINDOW * band;
        place_band::<R, WINDOW>(rows, out, a, &b[row..], row, from);
    }
}

/// [`mul_from`] with no copy of its own at each use.
pub(super) fn mul<R: Rows>(rows: R, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    mul_from(rows, out, a, b, from);
}

/// The same for a²: the products of different bands once, doubled, and each band's own square.
pub(super) fn square<R: Rows>(rows: R, out: &mut [Limb], a: &[Limb], from: usize) {
    with_zeros(out.len(), |cross| {
        for (band, own) in a.chunks(WINDOW).enumerate() {
            let (column, later) = (2 * WINDOW * band, a.get(WINDOW * (band + 1)..).unwrap_or_default());
            if let Some(out) = out.get_mut(column.saturating_sub(from)..)
                && from < column + 2 * WINDOW
            {
                mul(rows, out, own, own, from.saturating_sub(column));
            }
            if !later.is_empty() {
                place_band::<R, WINDOW>(rows, cross, later, own, column + WINDOW, from);
            }
        }
        limbs::add(out, cross);
        limbs::add(out, cross);
    });
}
