//! Horner's rule on fractions, with the coefficients worked out at compile time.

use super::fraction::{Fraction, WIDTH};
use crate::functions::methods::signs::Signs;
use crate::kernel::Limb;

/// How many coefficients Horner's rule may use.
const COEFFICIENTS: usize = 56;
/// How many an entry of a table may use.
const MANY: usize = 168;

/// 1/k and 1/k! from k = 2 on, too low by less than 2 units of their own last limb.
pub(super) static INVERSES: [Fraction; MANY] = inverses(Denominators::Integers);
pub(super) static INVERSE_FACTORIALS: [Fraction; COEFFICIENTS] = inverses(Denominators::Factorials);
/// (1·3·…·(2k − 1))/(2·4·…·2k) from k = 1 on, off by less than k units.
pub(super) static ODD_BY_EVEN: [Fraction; MANY / 2] = odd_by_even();

enum Denominators {
    Integers,
    Factorials,
}

const fn inverses<const N: usize>(denominators: Denominators) -> [Fraction; N] {
    let (mut table, mut k) = ([Fraction::ZERO; N], 2);
    while k < N {
        let is_chained = matches!(denominators, Denominators::Factorials) && k > 2;
        let (mut rest, mut place) = (if is_chained { 0 } else { 1u128 }, WIDTH);
        while place > 0 {
            place -= 1;
            rest = rest << 64 | if is_chained { table[k - 1].0[place] as u128 } else { 0 };
            table[k].0[place] = (rest / k as u128) as Limb;
            rest %= k as u128;
        }
        k += 1;
    }
    table
}

/// Each is the last less a 2k-th of that.
const fn odd_by_even() -> [Fraction; MANY / 2] {
    let (mut table, mut k) = ([Fraction::ZERO; MANY / 2], 2);
    table[1].0[WIDTH - 1] = 1 << 63;
    while k < MANY / 2 {
        let (mut rest, mut place) = (0u128, WIDTH);
        while place > 0 {
            place -= 1;
            rest = rest << 64 | table[k - 1].0[place] as u128;
            table[k].0[place] = (rest / (2 * k) as u128) as Limb;
            rest %= (2 * k) as u128;
        }
        let mut borrow = 0;
        while place < WIDTH {
            let difference = table[k - 1].0[place] as i128 - table[k].0[place] as i128 - borrow;
            (table[k].0[place], borrow) = (difference as Limb, (difference < 0) as i128);
            place += 1;
        }
        k += 1;
    }
    table
}

/// xᶠ(c(f) ± x·c(f + 1) + x²·c(f + 2) ± …) for f = `first`, to about `bits` after the point, and its error in units, if
/// x < 2⁻¹². The coefficients are at most 1/2, and never grow.
///
/// Term k is below 2⁻ᵇᵏ, so its step leaves out up to ⌊bk/64⌋ limbs, and its own error counts for no more units than it
/// has there: under n for the product, 1 for cutting x, and 2 for the coefficient. The terms left out come to under
/// twice their first. An alternating sum is at most its coefficient, so the next step cannot wrap around.
// Its many copies would be slow to build for the tests, and to download in WebAssembly.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
pub(super) fn horner<const W: usize>(
    x: &Fraction<W>,
    (n, bits): (usize, usize),
    first: usize,
    coefficient: impl Fn(usize) -> &'static Fraction,
    signs: Signs,
) -> Option<(Fraction<W>, u64)> {
    let b = match x.top() {
        0 => 64 + x.0[W - 2].leading_zeros(),
        top => top.leading_zeros(),
    } as usize;
    let (bits, most) =
        (bits.clamp(64 * n - 48, 64 * n), COEFFICIENTS / (1 + usize::from(signs.alternate())) - 1);
    let is_below = |k: usize| b * k + coefficient(k).top().leading_zeros() as usize > bits;
    let end = (first + 1..most).find(|&k| is_below(k)).filter(|_| b >= 12)?;
    let (mut sum, mut next, mut k) = (Fraction::ZERO, Fraction::ZERO, end - 1);
    if Fraction::<W>::IS_FIXED {
        // Two lengths alone, both known at compile time.
        sum = Fraction::copy(coefficient(k), n);
        while k > first && b * (k - 1) >= 64 * (n / 2) {
            k -= 1;
            sum = x.mul(&sum, n - n / 2);
            add_to(&mut sum, coefficient(k), signs, n - n / 2);
        }
        for k in (first..k).rev() {
            sum = x.mul(&sum, n);
            add_to(&mut sum, coefficient(k), signs, n);
        }
        for _ in 0..first {
            sum = x.mul(&sum, n);
        }
    } else {
        // The two take turns, and the last step writes `sum`.
        for k in (0..end).rev() {
            let ((to, from), len) =
                (if k % 2 == 0 { (&mut sum, &next) } else { (&mut next, &sum) }, n - (b * k / 64).min(n - 1));
            if k + 1 < end {
                to.set_product(x, from, len);
            }
            if k >= first {
                add_to(to, coefficient(k), signs, len);
            }
        }
    }
    Some((sum, (end * (n + 3) + 1) as u64 + (1 << (64 * n - bits))))
}

/// `sum` = `coefficient` ± `sum`, on `len` limbs.
#[inline(always)]
fn add_to<const W: usize>(sum: &mut Fraction<W>, coefficient: &Fraction, signs: Signs, len: usize) {
    match signs {
        Signs::Same => _ = sum.add(coefficient, len),
        Signs::Alternating => sum.take_from(coefficient, len),
    }
}
