//! A series whose terms have rational ratios, by rectangular splitting: one long product for every m terms.

use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::{Context, Outcome};

/// 1 + r₁x + r₁r₂x² + … to within about 2⁻ᵖ, its number of terms, and a bound on the next.
///
/// `ratio` gives rₖ as a numerator and a denominator. Terms are taken until one is below 2⁻ᵖ and under half of the
/// last, or until `most` of them.
pub(super) fn sum(
    x: &Complex,
    ratio: impl Fn(u64) -> (u64, u64),
    most: u64,
    p: Bits,
    context: &Context,
) -> Outcome<(Complex, u64, Mag)> {
    match x.as_real() {
        Some(x) => sum_in(x, ratio, most, p, context).map(|(sum, count, next)| (sum.into(), count, next)),
        None => sum_in(x, ratio, most, p, context),
    }
}

fn sum_in<F: Field>(
    x: &F,
    ratio: impl Fn(u64) -> (u64, u64),
    most: u64,
    p: Bits,
    context: &Context,
) -> Outcome<(F, u64, Mag)> {
    let (mut sizes, size) = (vec![Mag::ONE], x.upper());
    loop {
        let (count, (above, below)) = (sizes.len(), ratio(sizes.len() as u64));
        let step = size * Mag::from(above) / Real::from(below as i64).lower();
        sizes.push(sizes[count - 1] * step);
        if count as u64 >= most || (sizes[count].top() < -p.signed() && step.top() < 0) {
            break;
        }
    }
    let count = sizes.len() - 1;
    let (run, peak) = ((count / 2).isqrt().clamp(1, 64), sizes.iter().max().map_or(0, |size| size.top()));
    let guard = 2 * Bits(count as u64).log2() + if F::IS_REAL { 0 } else { (count / run + run) as u64 };
    context.admit_numbers(run as u64 * F::PARTS, p.adjusted(peak) + guard)?;
    let mut powers = vec![F::int(1), x.clone()];
    for k in 2..=run {
        powers.push(powers[k / 2].mul(&powers[k.div_ceil(2)], p.adjusted(peak) + guard));
    }
    // The sum so far is `sum`/`owed`, so that there is one division for each limb of denominators.
    let (mut sum, mut owed, mut later) = (F::int(0), 1i64, Mag::ZERO);
    for first in (0..count).step_by(run).rev() {
        context.check()?;
        let block = first..count.min(first + run);
        later = sizes[block.clone()].iter().copied().fold(later, Mag::max);
        let bits = p.adjusted(later.top()) + guard;
        sum = sum.mul(&powers[run], bits);
        for k in block.rev() {
            let (above, below) = ratio(k as u64 + 1);
            if owed.checked_mul(below as i64).is_none() {
                sum = sum.div_real(&std::mem::replace(&mut owed, 1).into(), bits);
            }
            owed *= below as i64;
            if above != 1 {
                sum = sum.mul_real(&(above as i64).into(), bits);
            }
            sum = sum.add(&powers[k - first].mul_real(&owed.into(), bits), bits);
        }
    }
    Ok((sum.div_real(&owed.into(), p.adjusted(peak) + guard), count as u64, sizes[count]))
}
