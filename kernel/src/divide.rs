//! Schoolbook division, for short divisors and for the first step of Newton's method.

use super::divisor::{Divisor, WideDivisor, wide};
use super::isa::with_rows;
use super::rows::Rows;
use super::{Kernel, Limb, Natural, limbs, scaled, with_copy, with_zeros};
use crate::tuning;

impl Natural {
    /// ⌊a/b⌋, and whether that is exact. `b` is not zero and has no leading zero.
    pub fn quotient(a: &[Limb], b: &[Limb]) -> (Self, bool) {
        let mut is_exact = false;
        let quotient = Self::build((a.len() + 1).saturating_sub(b.len()), |quotient| {
            is_exact = normalised(quotient, a, 0, b, whole_division);
        });
        (quotient, is_exact)
    }
}

/// Sets `quotient` to an integer less than 1 from a·B^extra / b, and returns whether it is surely equal to that. It is above
/// it by less than 2n/B, for a divisor of n limbs. It has `a.len() + extra + 1 − n` limbs, or none if that is negative.
pub fn near_quotient(quotient: &mut [Limb], a: &[Limb], extra: usize, b: &[Limb]) -> bool {
    let is_long =
        quotient.len().min(b.len()) as u64 >= Kernel::current().tuned(&tuning::SCALED_DIVISION_LIMBS);
    if is_long && scaled::inexact_quotient(quotient, a, extra, b) {
        return false;
    }
    macro_rules! by_length {
        ($($n:literal)*) => {
            match b.len() {
                $($n => normalised(quotient, a, extra, &b[..$n], #[inline(always)] |quotient, rest, b| whole_division(quotient, rest, b)),)*
                _ => normalised(quotient, a, extra, b, short_division),
            }
        };
    }
    by_length!(1 2 3 4 5)
}

#[inline(always)]
fn whole_division(quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) -> bool {
    long_division(quotient, rest, b);
    rest[..b.len()].iter().all(|&limb| limb == 0)
}

/// Shifts both numbers as a `division` wants them.
#[inline(always)]
fn normalised(
    quotient: &mut [Limb],
    a: &[Limb],
    extra: usize,
    b: &[Limb],
    division: impl FnOnce(&mut [Limb], &mut [Limb], &[Limb]) -> bool,
) -> bool {
    let (n, shift) = (b.len(), b[b.len() - 1].leading_zeros());
    with_zeros(
        quotient.len() + 2 * n,
        #[inline(always)]
        |space| {
            let (divisor, rest) = space.split_at_mut(n);
            limbs::shift_up(divisor, b, shift);
            let top = limbs::shift_up(&mut rest[extra..], a, shift);
            if let Some(above) = rest.get_mut(extra + a.len()) {
                *above = top;
            }
            // A first digit of 0 is common, and needs no step.
            let starts_with_zero = matches!(*rest, [.., below, 0] if below < divisor[n - 1]);
            let (digits, skipped) =
                quotient.split_at_mut(quotient.len().saturating_sub(starts_with_zero.into()));
            skipped.fill(0);
            division(digits, &mut rest[..digits.len() + n], divisor)
        },
    )
}

/// Divides `rest` by `b`, and leaves the remainder in its lowest limbs. `b` has its top bit set and is above the top
/// limbs of `rest`, which is as long as `quotient` and `b` together.
#[inline(always)]
pub fn long_division(quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) {
    let n = b.len();
    if n == 1 {
        let (top, mut remainder) = (Divisor::new(b[0]), rest[quotient.len()]);
        for (digit, &limb) in quotient.iter_mut().zip(&*rest).rev() {
            (*digit, remainder) = top.divide(remainder, limb);
        }
        rest[0] = remainder;
        return;
    }
    let top = WideDivisor::new(b[n - 1], b[n - 2]);
    let mut upper = wide(rest[quotient.len() + n - 1], rest[quotient.len() + n - 2]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = take_multiple(&mut upper, &mut rest[i..i + n - 1], b, top, limbs::sub_mul_limb);
    }
    (rest[n - 1], rest[n - 2]) = ((upper >> 64) as Limb, upper as Limb);
}

/// The same with half of the products, for a quotient less than 1 from the truth. Returns whether it is surely exact.
///
/// Each step cuts `b` so as to leave the lowest n − 2 limbs of `rest` alone. It then takes off too little, by less than
/// Bⁿ⁻¹ ≤ 2b/B, and what is left at the end is from 0 to below b. A cut divisor may go B times into what is left. The
/// rest of the quotient is then within 2/B of the next power of B, and all ones will do for it. These errors add up to
/// less than 2n/B.
pub fn short_division(quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) -> bool {
    if b.len() < 3 {
        return whole_division(quotient, rest, b);
    }
    with_rows!(Kernel::current(), |rows| cut_division(rows, quotient, rest, b))
}

/// The same for a divisor of at least three limbs.
#[inline(always)]
pub(super) fn cut_division<R: Rows>(rows: R, quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) -> bool {
    let n = b.len();
    let top = WideDivisor::new(b[n - 1], b[n - 2]);
    let mut upper = wide(rest[quotient.len() + n - 1], rest[quotient.len() + n - 2]);
    // A row adds faster than it subtracts. With c the complement of m limbs of b, −qb is qc + q − qBᵐ.
    with_copy(
        &b[..n - 2],
        #[inline(always)]
        |complement| {
            complement.iter_mut().for_each(|limb| *limb = !*limb);
            for (i, digit) in quotient.iter_mut().enumerate().rev() {
                let cut = (n - 2).saturating_sub(i);
                let (lower, b) = (&mut rest[i + cut..i + n - 1], &b[cut..]);
                if upper >= top.both && limbs::compare(&lower[1..], &b[..b.len() - 2]).is_ge() {
                    quotient[..=i].fill(Limb::MAX);
                    return false;
                }
                let sub_row =
                    |a: &mut [Limb], _: &[Limb], q: Limb| q - rows.row::<false>(a, &complement[cut..], q, q);
                *digit = take_multiple(&mut upper, lower, b, top, sub_row);
            }
            upper == 0 && quotient.iter().take(n - 2).chain(&rest[..n - 2]).all(|&limb| limb == 0)
        },
    )
}

/// Takes the largest multiple of `b` off the number whose top two limbs are `upper` and whose others are `lower`. That has
/// one more limb than `b`, and is below B·b. Returns the factor, and leaves the rest in `upper` and all but the top of `lower`.
#[inline(always)]
fn take_multiple(
    upper: &mut u128,
    lower: &mut [Limb],
    b: &[Limb],
    top: WideDivisor,
    sub_row: impl Fn(&mut [Limb], &[Limb], Limb) -> Limb,
) -> Limb {
    let (&mut third, lower) = lower.split_last_mut().expect("a divisor of two limbs");
    let b = &b[..lower.len()];
    // The top limbs alone give a factor that is at most 1 too high. If that is B, then B − 1 is right.
    let is_largest = *upper == top.both;
    let (digit, left) = match is_largest {
        true => (Limb::MAX, top.both.wrapping_add(third.into())),
        false => top.divide(*upper, third),
    };
    let is_negative;
    (*upper, is_negative) = left.overflowing_sub(sub_row(lower, b, digit).into());
    if is_negative && !is_largest {
        crate::mark_rare();
        let carry = limbs::plain_chain::<false>(lower, b, false);
        *upper = upper.wrapping_add(top.both).wrapping_add(carry.into());
        return digit - 1;
    }
    digit
}

/// A quotient digit from three limbs of the remainder and two of the divisor. It is never too low, and
/// hardly ever too high (Knuth, TAOCP vol. 2, 4.3.1).
#[inline]
pub(super) fn next_digit(top: Divisor, second: Limb, [high, middle, low]: [Limb; 3]) -> Limb {
    if high >= top.limb {
        return Limb::MAX;
    }
    let (digit, remainder) = top.divide(high, middle);
    let (excess, over) = (u128::from(digit) * u128::from(second)).overflowing_sub(wide(remainder, low));
    digit - Limb::from(!over && excess > 0) - Limb::from(!over && excess > wide(top.limb, second))
}
