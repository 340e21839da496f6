//! Products of consecutive integers, in a balanced tree. They are exact when the precision holds them.

use crate::ball::{Bits, Complex, Field, Real};
use crate::kernel::{Natural, threads};
use crate::runtime::{Context, Interrupts, Outcome, Stop};

/// More factors than this would take minutes.
const MAX_FACTORS: u64 = 2_000_000_000;

/// n!.
pub fn factorial(n: u64, p: Bits, context: &Context) -> Outcome<Complex> {
    falling(&Real::from(Natural::from(n)).into(), n, p, context)
}

/// x(x − 1)…(x − count + 1).
pub fn falling(x: &Complex, count: u64, p: Bits, context: &Context) -> Outcome<Complex> {
    if count > MAX_FACTORS || (count > MAX_FACTORS / 100 && small_natural(x).is_none()) {
        return Err(Stop::TooLong("this product has too many factors"));
    }
    context.note("product tree");
    product(x, 0, count, p + 2 * Bits(count).log2() + 4, context.interrupts)
}

/// The product of x − k, for k from `start` up to `end`.
fn product(x: &Complex, start: u64, end: u64, p: Bits, interrupts: &Interrupts) -> Outcome<Complex> {
    match (end - start, small_natural(x)) {
        (0, _) => return Ok(Complex::int(1)),
        (_, Some(n)) if (start..end).contains(&n) => return Ok(Complex::int(0)),
        (..=16, Some(n)) if n >= end => {
            let (mut product, mut twos) = (Natural::from(1), 0);
            for factor in (start..end).map(|k| n - k) {
                product.mul_add_limb(factor >> factor.trailing_zeros(), 0);
                twos += i64::from(factor.trailing_zeros());
            }
            return Ok(Real::from(product).scaled(twos).into());
        }
        (1, _) => return Ok(x.add_int(-(start as i64), p)),
        (256.., _) => interrupts.check()?,
        _ => {}
    }
    let (middle, limbs) = (start.midpoint(end), (end - start).min(p.0) as usize / 2);
    let (low, high) = threads::join(
        limbs,
        || product(x, start, middle, p, interrupts),
        || product(x, middle, end, p, interrupts),
    );
    Ok(low?.mul(&high?, p))
}

fn small_natural(x: &Complex) -> Option<u64> {
    x.as_real()?.to_i64()?.try_into().ok()
}
