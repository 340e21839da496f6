//! The rising factorial z(z + 1)…(z + 2n − 1), by rectangular splitting (Smith, 2001).
//!
//! With y = z(z + 2n − 1), the factors k from each end multiply to y + k(2n − 1 − k). Each run of m such pairs is a
//! polynomial in y with short integer coefficients, so with the powers of y at hand it costs one long product.

use crate::ball::{Bits, Field, Real};
use crate::functions::methods::short;
use crate::kernel::Natural;
use crate::runtime::{Context, Outcome};

/// Below this precision, a product costs less than the bookkeeping of a run.
const RUNS: Bits = Bits(3000);

/// The product of 2·`pairs` factors, for Re z > 0.
pub(super) fn rising<F: Field>(z: &F, pairs: u64, p: Bits, context: &Context) -> Outcome<F> {
    let run = if p < RUNS { 1 } else { ((p.0 as f64).cbrt() as u64 / 2).min(pairs.isqrt().max(1)) };
    // A complex product may widen its rectangle by half a bit.
    let p = p + 2 * Bits(pairs).log2() + if F::IS_REAL { 4 } else { pairs / run + 2 * run };
    let (y, shift) = (z.mul(&z.add_int(2 * pairs as i64 - 1, p), p), |k: u64| k * (2 * pairs - 1 - k));
    if let Some(product) = y.real().and_then(|y| short::gamma::shifted_product(y, (0..pairs).map(shift), p)) {
        return Ok(product.into());
    } else if run == 1 {
        return Ok((0..pairs).fold(F::int(1), |product, k| product.mul(&y.add_int(shift(k) as i64, p), p)));
    }
    context.admit_numbers(run * F::PARTS, p)?;
    let (mut powers, mut product) = (vec![F::int(1), y], F::int(1));
    for k in 2..=run as usize {
        powers.push(powers[k / 2].mul(&powers[k.div_ceil(2)], p));
    }
    for start in (0..pairs).step_by(run as usize) {
        context.check()?;
        let mut coefficients = vec![Natural::from(1)];
        for shift in (start..pairs.min(start + run)).map(shift) {
            // Times y + shift, from the highest power down.
            coefficients.push(Natural::ZERO);
            for k in (1..coefficients.len()).rev() {
                let (higher, own) = coefficients.split_at_mut(k);
                own[0].add_product(&higher[k - 1], &[shift]);
            }
        }
        let terms =
            coefficients.into_iter().rev().zip(&powers).map(|(c, power)| power.mul_real(&Real::from(c), p));
        product = product.mul(&terms.fold(F::int(0), |sum, term| sum.add(&term, p)), p);
    }
    Ok(product)
}
