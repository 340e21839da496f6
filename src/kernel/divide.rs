//! Schoolbook division, for short divisors and for the first step of Newton's method.

use super::divisor::{Divisor, wide};
use super::{Limb, Natural, buffer, limbs};

impl Natural {
    /// ⌊a/b⌋, and whether that is exact. `b` is not zero and has no leading zero.
    pub fn quotient(a: &[Limb], b: &[Limb]) -> (Self, bool) {
        divided(a, 0, b, |quotient, rest, b| {
            long_division(quotient, rest, b);
            limbs::trimmed(&rest[..b.len()]).is_empty()
        })
    }

    /// An integer less than 1 from a·B^extra / b, and whether it is surely equal to that.
    pub fn near_quotient(a: &[Limb], extra: usize, b: &[Limb]) -> (Self, bool) {
        divided(a, extra, b, short_division)
    }
}

/// Shifts both numbers as a `division` wants them.
#[inline(always)]
fn divided(
    a: &[Limb],
    extra: usize,
    b: &[Limb],
    division: impl FnOnce(&mut [Limb], &mut [Limb], &[Limb]) -> bool,
) -> (Natural, bool) {
    let (n, shift) = (b.len(), i64::from(b[b.len() - 1].leading_zeros()));
    let len = (a.len() + extra + 1).max(n);
    let (mut space, mut exact) = (buffer(len + n), false);
    let (rest, divisor) = space.split_at_mut(len);
    limbs::shift_into(&mut rest[extra..], a, shift);
    limbs::shift_into(divisor, b, shift);
    (Natural::build(len - n, |quotient| exact = division(quotient, rest, divisor)), exact)
}

/// Divides `rest` by `b`, and leaves the remainder in its lowest limbs. `b` has its top bit set and is above the top
/// limbs of `rest`, which is as long as `quotient` and `b` together.
#[inline(always)]
pub fn long_division(quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) {
    let n = b.len();
    let top = Divisor::new(b[n - 1]);
    if n == 1 {
        let mut remainder = rest[quotient.len()];
        for (digit, &limb) in quotient.iter_mut().zip(&*rest).rev() {
            (*digit, remainder) = top.divide(remainder, limb);
        }
        rest[0] = remainder;
        return;
    }
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = take_multiple(&mut rest[i..=i + n], b, top);
    }
}

/// The same with half of the products, for a quotient less than 1 from the truth. Returns whether it is surely exact.
///
/// Each step cuts `b` so as to leave the lowest n − 2 limbs of `rest` alone. It then takes off too little, by less than
/// Bⁿ⁻¹ ≤ 2b/B, and what is left at the end is from 0 to below b. A cut divisor may go B times into what is left. The
/// rest of the quotient is then within 2/B of the next power of B, and all ones will do for it. These errors add up to
/// less than 2n/B.
pub fn short_division(quotient: &mut [Limb], rest: &mut [Limb], b: &[Limb]) -> bool {
    let n = b.len();
    let cut_steps = n.saturating_sub(2).min(quotient.len());
    let (cut, whole) = quotient.split_at_mut(cut_steps);
    long_division(whole, &mut rest[cut_steps..], b);
    let top = Divisor::new(b[n - 1]);
    for i in (0..cut_steps).rev() {
        let (window, b) = (&mut rest[n - 2..=i + n], &b[n - 2 - i..]);
        if window[i + 2] == top.limb && limbs::compare(&window[1..], b).is_ge() {
            cut[..=i].fill(Limb::MAX);
            return false;
        }
        cut[i] = take_multiple(window, b, top);
    }
    cut.iter().chain(&rest[..n]).all(|&limb| limb == 0)
}

/// Takes the largest multiple of `b` off `rest`, which has one more limb and is below B·b. Returns the factor.
#[inline(always)]
fn take_multiple(rest: &mut [Limb], b: &[Limb], top: Divisor) -> Limb {
    let n = b.len();
    let mut digit = next_digit(top, b[n - 2], [rest[n], rest[n - 1], rest[n - 2]]);
    if digit == 0 {
        return 0;
    }
    let borrow = limbs::sub_mul_limb(rest, b, digit);
    let mut negative = rest[n] < borrow;
    rest[n] = rest[n].wrapping_sub(borrow);
    while negative {
        digit -= 1;
        negative = !limbs::add(rest, b);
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
