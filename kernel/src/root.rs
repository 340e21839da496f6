//! The schoolbook square root, a limb at a time, for the first step of Newton's method.

use super::divide::{near_quotient, next_digit};
use super::divisor::{Divisor, divide_wide, wide};
use super::{Kernel, Limb, limbs, with_zeros};
use crate::tuning;

/// Sets `root` to an integer less than 1 from √(a·2^shift), and returns whether its square is surely x = ⌊a·2^shift⌋. The
/// shift must make x fill twice as many limbs as `root` has, up to one of their top two bits.
#[inline]
pub fn shifted_root(root: &mut [Limb], a: &[Limb], shift: i64) -> bool {
    with_zeros(2 * root.len(), |x| {
        limbs::shift_into(x, a, shift);
        near_root(root, x)
    })
}

/// The same for an x of twice as many limbs as `root`. It is less than 1 from the root of any number from x to below x + 1.
fn near_root(root: &mut [Limb], x: &[Limb]) -> bool {
    macro_rules! by_length {
        ($($n:literal)*) => {
            match root.len() {
                $($n => whole_root::<$n>(root, x),)*
                _ => root_by_halves(root, x),
            }
        };
    }
    by_length!(1 2 3 4 5 6 7 8 9)
}

/// ⌊√x⌋.
fn whole_root<const N: usize>(root: &mut [Limb], x: &[Limb]) -> bool {
    let (mut rest, mut twice) = ([[0; N]; 2], [[0; N]; 2]);
    let (rest, twice) = (rest.as_flattened_mut(), &mut twice.as_flattened_mut()[..=N]);
    rest.copy_from_slice(x);
    take_root(twice, rest);
    limbs::shift_into(&mut root[..N], twice, -1);
    rest.iter().all(|&limb| limb == 0)
}

/// The upper limbs are a root of their own, s, and the `low` others a quotient.
///
/// With S = sBˡ and R = x − S², √x is S + R/2S less at most B²ˡ/Bⁿ ≤ 1/B. The limbs of R that are dropped, and what x
/// may gain, add under 1/s to that quotient, which leaves it below the next integer. On the other side, the quotient that is found
/// is above its true value by less than 2n/B.
fn root_by_halves(root: &mut [Limb], x: &[Limb]) -> bool {
    let (n, low) = (root.len(), (root.len() - 1) / 2);
    let (lower, s) = root.split_at_mut(low);
    with_zeros(3 * n + 2, |space| {
        let (rest, space) = space.split_at_mut(2 * n);
        rest.copy_from_slice(x);
        root_and_remainder(s, &mut rest[2 * low..], space);
        let is_square = rest[..=n + low].iter().all(|&limb| limb == 0);
        let halved = &mut space[..=n];
        limbs::shift_into(halved, &rest[low..=n + low], -1);
        let quotient = &mut rest[..low + 2];
        near_quotient(quotient, halved, 0, s);
        lower.copy_from_slice(&quotient[..low]);
        // The root is below Bⁿ, so if this reaches that, the integer before it is near enough.
        if limbs::add(s, &quotient[low..=low]) {
            lower.fill(Limb::MAX);
            s.fill(Limb::MAX);
        }
        is_square
    })
}

/// Sets `s` to ⌊√`rest`⌋, and leaves the remainder in as many limbs of `rest` and one more. `zeros` has at least so many.
fn root_and_remainder(s: &mut [Limb], rest: &mut [Limb], zeros: &mut [Limb]) {
    let space = &mut zeros[..=s.len()];
    if (s.len() as u64) < Kernel::current().tuned(&tuning::HALVED_ROOT_LIMBS) {
        take_root(space, rest);
        return limbs::shift_into(s, space, -1);
    }
    near_root(s, rest);
    // The remainder is less than 2s + 1 from zero, so the lower limbs of s² tell it, and its sign.
    Kernel::current().mul_window(space, s, s, 0);
    let rest = &mut rest[..=s.len()];
    limbs::sub(rest, space);
    if rest[s.len()] >> 63 == 1 {
        limbs::add(rest, s);
        limbs::sub(s, &[1]);
        limbs::add(rest, s);
    }
}

/// Finds the root of `rest`, and leaves the remainder there. Twice that root goes into `twice`,
/// which starts as zeros and has one limb more than half of `rest`. One of the top two bits of `rest` is set.
#[inline(always)]
pub fn take_root(twice: &mut [Limb], rest: &mut [Limb]) {
    let n = twice.len() - 1;
    debug_assert!(rest[2 * n - 1] >> 62 != 0);
    let leading = wide(rest[2 * n - 1], rest[2 * n - 2]);
    let first = root_of_two_limbs(leading);
    let remainder = leading - u128::from(first) * u128::from(first);
    (rest[2 * n - 1], rest[2 * n - 2]) = ((remainder >> 64) as Limb, remainder as Limb);

    // With s the root so far, `twice[i + 1..]` is 2s, and the next limb q takes q·(2sB + q) from the rest.
    (twice[n], twice[n - 1]) = (1, first << 1);
    let top = Divisor::new(first);
    for i in (0..n - 1).rev() {
        let (twice, rest) = (&mut twice[i..], &mut rest[2 * i..=n + i + 1]);
        let (len, half) = (twice.len(), |x: &[Limb], k: usize| x[k] << 63 | x[k - 1] >> 1);
        // q ≤ rest/2sB, and cutting s to two limbs only raises that.
        let q = next_digit(
            top,
            half(twice, len - 2),
            [half(rest, len), half(rest, len - 1), half(rest, len - 2)],
        );
        twice[0] = q;
        let borrow = limbs::sub_mul_limb(rest, twice, q);
        let mut negative = limbs::sub(&mut rest[len..], &[borrow]);
        limbs::add(twice, &[q]);
        while negative {
            limbs::sub(twice, &[1]);
            negative = !limbs::add(rest, twice);
            limbs::sub(twice, &[1]);
        }
    }
}

/// ⌊√x⌋ for x ≥ 2¹²⁶. A double gives 50 bits, and one step of Heron's method from there is at most 1 too high.
#[inline]
fn root_of_two_limbs(x: u128) -> Limb {
    let guess = (((x >> 64) as Limb as f64).sqrt() * 4_294_967_296.0) as Limb;
    // Half of x is divided, so that the quotient fits a limb. The other half of the mean is rounded up, so that the sum is not too low.
    let half = divide_wide((x >> 65) as Limb, (x >> 1) as Limb, guess);
    let root = (u128::from(guess.div_ceil(2)) + u128::from(half)).min(u128::from(Limb::MAX));
    (root - u128::from(root * root > x)) as Limb
}
