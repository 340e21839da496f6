//! A quotient in which no digit is guessed or corrected (Svoboda, 1963).
//!
//! Both numbers are first multiplied by a short reciprocal m, which makes the divisor 1 − D for a tiny D ≥ 0. The quotient
//! is then Q = A + Q·D. So the top limbs of A are already those of Q, and adding their product with D makes the next ones so.

use super::divide::cut_division;
use super::isa::with_rows;
use super::rows::Rows;
use super::schoolbook::{Below, add_band, place_band};
use super::simd::Portable;
use super::{Kernel, Limb, limbs, with_zeros};

/// The limbs of the quotient that are taken at a time.
const K: usize = 4;
/// Those of the reciprocal. Then D is below B^−(K + 1), and its product with a band leaves a limb free for carries.
const M: usize = K + 2;
/// The limbs that are worked out below the quotient.
const GUARD: usize = 2;

/// Sets `quotient`, which has `a.len() + extra + 1 − b.len()` limbs, to ⌊a·B^extra / b⌋. Returns false if that is too near
/// an integer to tell, as an exact quotient always is. `b` has no leading zero.
#[inline]
pub(super) fn inexact_quotient(quotient: &mut [Limb], a: &[Limb], extra: usize, b: &[Limb]) -> bool {
    with_rows!(Kernel::current(), |rows| by_bands(rows, quotient, a, extra, b))
}

fn by_bands<R: Rows>(rows: R, quotient: &mut [Limb], a: &[Limb], extra: usize, b: &[Limb]) -> bool {
    let (m, len) = (reciprocal(b), quotient.len() + GUARD);
    // D is d/B^depth.
    let depth = b.len() + K + 1;
    with_zeros(len + b.len(), |space| {
        let (sum, d) = space.split_at_mut(len);
        let above = add_band(rows, d, b, &m, 0, Below::Nothing);
        if above[..=K] != [Limb::MAX; M][..=K] || above[K + 1] != 0 || limbs::trimmed(d).is_empty() {
            return false;
        }
        limbs::negate(d);
        let point = extra + GUARD;
        place_band::<R, M>(
            rows,
            &mut sum[point.saturating_sub(depth)..],
            a,
            &m,
            0,
            depth.saturating_sub(point),
        );

        let mut rest = &mut *sum;
        while rest.len() >= K + 2 {
            let (lower, band) = rest.split_last_chunk_mut::<K>().expect("more than a band");
            let (start, skipped) = (lower.len().saturating_sub(depth), depth.saturating_sub(lower.len()));
            let above = add_band(rows, &mut lower[start..], d, &{ *band }, skipped, Below::Limbs);
            let has_overflowed = match lower.split_last_mut() {
                Some((free, later)) if later.len() >= K => {
                    let carry = limbs::plain_chain::<false>(
                        later.last_chunk_mut::<K>().expect("a band"),
                        &above,
                        false,
                    );
                    limbs::plain_chain::<false>(std::slice::from_mut(free), &[0], carry)
                }
                _ => limbs::plain_chain::<false>(lower, &above, false),
            };
            if has_overflowed {
                return false;
            }
            rest = lower;
        }
        // Each row of a band leaves out less than a unit of `sum[1]`, and so do the limbs that were not multiplied.
        let deficit = (len + M + 2) as Limb;
        quotient.copy_from_slice(&sum[GUARD..]);
        sum[1] < Limb::MAX - deficit && sum[..GUARD] != [0; GUARD]
    })
}

/// About B^(`b.len()` + `M` − 1)/b, and nearly always that rounded down.
#[inline(always)]
fn reciprocal(b: &[Limb]) -> [Limb; M] {
    let zeros = b[b.len() - 1].leading_zeros();
    let (mut divisor, mut rest, mut m) = ([0; M + 1], [Limb::MAX; 2 * M + 1], [0; M]);
    limbs::shift_into(&mut divisor, b, 64 * (M as i64 + 1 - b.len() as i64) + i64::from(zeros));
    rest[2 * M] = (1 << zeros) - 1;
    cut_division(Portable, &mut m, &mut rest, &divisor);
    m
}
