//! The schoolbook product on the scalar multiplier, a band of up to four rows at a time.

use super::{Limb, buffer, limbs};

const BAND: usize = 4;

/// `out[..a.len()] += a·b`. The `K` limbs that do not fit overwrite the ones above.
#[inline(always)]
fn add_band<const K: usize>(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let b: [Limb; K] = std::array::from_fn(|j| b[j]);
    let (below, above) = out.split_at_mut(a.len());
    let mut pending = [0; K];
    for (to, &x) in below.iter_mut().zip(a) {
        let mut carry;
        (*to, carry) = x.carrying_mul_add(b[0], pending[0], *to);
        for j in 1..K {
            (pending[j - 1], carry) = x.carrying_mul_add(b[j], pending[j], carry);
        }
        pending[K - 1] = carry;
    }
    above[..K].copy_from_slice(&pending);
}

#[inline(always)]
fn add_rows(out: &mut [Limb], a: &[Limb], rows: &[Limb]) {
    match rows.len() {
        1 => add_band::<1>(out, a, rows),
        2 => add_band::<2>(out, a, rows),
        3 => add_band::<3>(out, a, rows),
        _ => add_band::<BAND>(out, a, rows),
    }
}

/// `out = a·b`.
#[inline(always)]
pub(super) fn mul(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    out[..a.len()].fill(0);
    for (band, rows) in b.chunks(BAND).enumerate() {
        add_rows(&mut out[BAND * band..], a, rows);
    }
}

/// `out = a²`: the products of different bands once, doubled, and then each band's own square.
#[inline(always)]
pub(super) fn square(out: &mut [Limb], a: &[Limb]) {
    let mut cross = buffer(out.len());
    for (band, rows) in a.chunks(BAND).enumerate() {
        let start = BAND * band;
        mul(&mut out[2 * start..2 * (start + rows.len())], rows, rows);
        if start + BAND < a.len() {
            add_band::<BAND>(&mut cross[2 * start + BAND..], &a[start + BAND..], rows);
        }
    }
    limbs::add(out, &cross);
    limbs::add(out, &cross);
}

/// Limbs of a·b from `from` on, less a deficit below 2³² units of `out[1]`, and exact if `from` is 0.
///
/// Only products below column `from` are left out, and those of one row come to less than a unit of `out[1]`.
#[inline(always)]
pub(super) fn mul_from(out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
    let (base, end) = (from.saturating_sub(BAND), from + out.len());
    let mut sum = buffer(end - base + BAND);
    for (band, rows) in b.chunks(BAND).enumerate() {
        let row = BAND * band;
        let columns = (from + 1).saturating_sub(row + rows.len())..end.saturating_sub(row).min(a.len());
        if !columns.is_empty() {
            add_rows(&mut sum[row + columns.start - base..], &a[columns], rows);
        }
    }
    out.copy_from_slice(&sum[from - base..end - base]);
}
