//! Integer arithmetic that leaves num-bigint for the kernel where that is faster.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::ball::{Bits, Field, Float, Real};
use crate::functions::power;
use crate::kernel::{Natural, limbs, radix};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Outcome};
use crate::tuning::NEWTON_DIVISION_BITS;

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
    let (size, rest) = divide_naturals(&a.magnitude().into(), &b.magnitude().into());
    let quotient = BigInt::from_biguint(a.sign() * b.sign(), size.to_biguint());
    let rest = BigInt::from_biguint(a.sign(), rest.to_biguint());
    if rest.is_zero() || a.sign() == b.sign() { (quotient, rest) } else { (quotient - 1u8, rest + b) }
}

/// ⌊a/b⌋ and the remainder. `b` is not zero.
pub(super) fn divide_naturals(a: &Natural, b: &Natural) -> (Natural, Natural) {
    let whole_bits = a.bits().saturating_sub(b.bits());
    let mut quotient = if whole_bits.min(b.bits()) < NEWTON_DIVISION_BITS {
        match Natural::quotient(a, b) {
            (quotient, true) => return (quotient, Natural::from(0)),
            (quotient, false) => quotient,
        }
    } else {
        let ball = Real::from(a.clone()).div(&b.clone().into(), Bits(whole_bits + 32));
        ball.ends(Bits(whole_bits + 32))[0].mid().fixed(0)
    };
    let mut rest = Natural::difference(a, &Natural::product(&quotient, b));
    // The lower end of a ball may fall one short.
    while limbs::compare(&rest, b).is_ge() {
        rest = Natural::difference(&rest, b);
        quotient.mul_add_limb(1, 1);
    }
    (quotient, rest)
}

/// baseⁿ modulo a positive number.
pub fn modular_power(
    base: &BigInt,
    n: &BigInt,
    modulus: &BigInt,
    interrupts: &Interrupts,
) -> Outcome<BigInt> {
    let reduced = |x: &BigInt| divide(x, modulus).1;
    let (base, mut power) = (reduced(base), reduced(&BigInt::one()));
    for bit in (0..n.bits()).rev() {
        interrupts.check()?;
        power = reduced(&product(&power, &power));
        if n.bit(bit) {
            power = reduced(&product(&power, &base));
        }
    }
    Ok(power)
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

/// The greatest common divisor, where one number is short enough that nobody waits for it.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    long_gcd(a, b, &Interrupts::default()).expect("nothing can stop it")
}

/// The greatest common divisor of any two.
pub fn long_gcd(a: &BigInt, b: &BigInt, interrupts: &Interrupts) -> Outcome<BigInt> {
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return Ok(a.gcd(&b).into());
    }
    // Many denominators are powers of two.
    let twos = a.trailing_zeros().into_iter().chain(b.trailing_zeros()).min().unwrap_or(0);
    let [a, b] = [a, b].map(|x| Natural::from(&(x.magnitude() >> x.trailing_zeros().unwrap_or(0))));
    Ok(from_natural(&super::gcd::gcd(a, b, interrupts)?) << twos)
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
