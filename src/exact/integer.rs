//! Integer arithmetic that leaves num-bigint for the kernel where that is faster.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::ball::{Bits, Field, Float, Real};
use crate::functions::power;
use crate::kernel::{Natural, radix};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts};

/// From this many bits in each operand, the kernel repays the copies.
const KERNEL_BITS: u64 = 2000;

/// a·b.
pub fn product(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < KERNEL_BITS {
        return a * b;
    }
    let size = Natural::product(&Natural::from(a.magnitude()), &Natural::from(b.magnitude()));
    BigInt::from_biguint(a.sign() * b.sign(), size.to_biguint())
}

/// ⌊a/b⌋ and the remainder, which has the sign of b. `b` is not zero.
pub fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if b.bits().min(a.bits().saturating_sub(b.bits())) < KERNEL_BITS {
        return a.div_mod_floor(b);
    }
    let (size, exact) = Natural::quotient(&Natural::from(a.magnitude()), &Natural::from(b.magnitude()));
    let quotient = BigInt::from_biguint(a.sign() * b.sign(), size.to_biguint());
    if exact {
        return (quotient, BigInt::ZERO);
    }
    let quotient = quotient - u8::from(a.sign() != b.sign());
    let rest = a - product(&quotient, b);
    (quotient, rest)
}

/// baseⁿ.
pub fn power(base: &BigInt, n: u64) -> BigInt {
    (0..u64::BITS - n.leading_zeros()).rev().fold(BigInt::one(), |power, bit| {
        let square = product(&power, &power);
        if n >> bit & 1 == 1 { product(&square, base) } else { square }
    })
}

/// The n-th root of a natural number, if that is whole.
pub fn exact_root(x: &BigInt, n: u64) -> Option<BigInt> {
    if x.bits() <= 1 || n == 1 {
        return Some(x.clone());
    } else if n >= x.bits() || !x.trailing_zeros()?.is_multiple_of(n) {
        return None;
    }
    let root = if x.bits() < KERNEL_BITS {
        x.nth_root(n as u32)
    } else {
        let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
        let (context, p) = (Context::new(Algorithms::Auto, &constants, &interrupts), Bits(x.bits() / n + 64));
        let ball = Real::from(Float::from(x)).rounded(p + 64).into();
        power::root(&ball, &Field::int(n as i64), p, &context).ok()?.re.mid().nearest_integer().to_bigint()
    };
    (power(&root, n) == *x).then_some(root)
}

/// The greatest common divisor, by Lehmer's method: Euclid's steps run on the leading words for as long as
/// those settle the quotients, and then apply to the whole numbers at once.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return a.gcd(&b).into();
    }
    let (mut a, mut b) = if a.magnitude() < b.magnitude() { (b.abs(), a.abs()) } else { (a.abs(), b.abs()) };
    while !b.is_zero() {
        (a, b) = match leading_steps(a.magnitude(), b.magnitude()) {
            [_, 0, _, _] => {
                let rest = divide(&a, &b).1;
                (b, rest)
            }
            [p, q, r, s] => (&a * p + &b * q, a * r + b * s),
        };
    }
    a
}

/// The matrix of the steps that the top 62 bits of a ≥ b settle (Knuth, 4.5.2, Algorithm L).
fn leading_steps(a: &BigUint, b: &BigUint) -> [i64; 4] {
    let top = |x: &BigUint| (x >> a.bits().saturating_sub(62)).to_i64().unwrap_or(0);
    let (mut x, mut y, [mut p, mut q, mut r, mut s]) = (top(a), top(b), [1, 0, 0, 1]);
    while y + r != 0 && y + s != 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        (p, q, r, s, x, y) = (r, s, p - quotient * r, q - quotient * s, y, x - quotient * y);
    }
    [p, q, r, s]
}

/// Takes every factor `divisor` > 1 out of `x` ≠ 0, and counts them. Squaring the divisor keeps that fast.
pub fn remove(x: &mut BigInt, divisor: &BigInt) -> u64 {
    let take = |x: &mut BigInt| {
        let (quotient, rest) = divide(x, divisor);
        rest.is_zero().then(|| *x = quotient).is_some()
    };
    if divisor.bits() > x.bits() || !take(x) {
        return 0;
    }
    1 + 2 * remove(x, &product(divisor, divisor)) + u64::from(take(x))
}

/// The kernel's natural number as an integer.
pub fn from_natural(x: &Natural) -> BigInt {
    BigInt::from_biguint(Sign::Plus, x.to_biguint())
}

/// The integer that `digits` spell, most significant first.
pub fn from_digits(digits: &[u8], base: u8) -> BigInt {
    match u64::MAX.ilog(base.into()) as usize {
        word if digits.len() <= word => {
            digits.iter().fold(0, |value, &digit| value * u64::from(base) + u64::from(digit)).into()
        }
        _ => from_natural(&radix::parse(digits, base)),
    }
}
