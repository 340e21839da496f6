//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::{self, divide, gcd, product};
use crate::ball::{Bits, Field, Float, Real};
use crate::kernel::wide;

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

fn over(x: &BigInt, factor: &BigInt) -> BigInt {
    if factor.is_one() { x.clone() } else { divide(x, factor).0 }
}

impl Rational {
    /// numerator/denominator, where the denominator is not zero.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        let common = gcd(&numerator, &denominator) * denominator.signum();
        Self { numerator: over(&numerator, &common), denominator: over(&denominator, &common) }
    }

    /// The exact value of a binary number. The caller answers for the size of its exponent.
    pub fn from_float(x: &Float) -> Self {
        let shift = (-x.bottom()).max(0);
        let size = integer::from_natural(&x.fixed(shift));
        Self { numerator: if x.is_negative() { -size } else { size }, denominator: BigInt::one() << shift }
    }

    /// The number above the line, with the sign.
    pub fn numerator(&self) -> &BigInt {
        &self.numerator
    }

    /// The number below the line.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// How this compares with zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.sign().cmp(&Sign::NoSign)
    }

    /// The value, if it is whole.
    pub fn as_integer(&self) -> Option<&BigInt> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    /// The numerator and the denominator, if both are short.
    pub fn to_words(&self) -> Option<(i64, i64)> {
        (self.numerator.bits().max(self.denominator.bits()) < 63)
            .then(|| self.numerator.to_i64().zip(self.denominator.to_i64()))?
    }

    /// The bits of both integers together.
    pub fn size(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The greatest integer that is no greater.
    pub fn floor(&self) -> BigInt {
        divide(&self.numerator, &self.denominator).0
    }

    /// 1/self, which is not zero.
    pub fn recip(&self) -> Self {
        Self { numerator: &self.denominator * self.numerator.signum(), denominator: self.numerator.abs() }
    }

    /// selfⁿ.
    pub fn pow(&self, n: u64) -> Self {
        Self {
            numerator: integer::power(&self.numerator, n),
            denominator: integer::power(&self.denominator, n),
        }
    }

    /// The n-th root, if this is not negative and the root is rational.
    pub fn root(&self, n: u64) -> Option<Self> {
        (!self.numerator.is_negative()).then_some(())?;
        let denominator = integer::exact_root(&self.denominator, n)?;
        Some(Self { numerator: integer::exact_root(&self.numerator, n)?, denominator })
    }

    /// A ball of `p` bits. It is exact for a binary number that fits them.
    pub fn ball(&self, p: Bits) -> Real {
        let numerator = Real::from(Float::from(&self.numerator));
        match self.denominator.trailing_zeros() {
            Some(0) if self.denominator.bits() == 1 && self.numerator.bits() <= 256 => numerator,
            Some(twos) if twos + 1 == self.denominator.bits() => {
                let zeros = self.numerator.trailing_zeros().unwrap_or(0);
                let fits = self.numerator.bits() - zeros <= p.0 + 256;
                if fits { numerator } else { numerator.rounded(p) }.scaled(-(twos as i64))
            }
            _ => numerator.div(&Float::from(&self.denominator).into(), p),
        }
    }

    /// The fraction in a ball, if there is one far simpler than the ball's radius would lead one to expect.
    /// It is a guess, from the continued fraction of at most `most` bits of the midpoint.
    pub fn guess(x: &Real, most: Bits) -> Option<Self> {
        const SURPRISE: i64 = 16;
        let top = x.mid().top().max(0);
        let places = (-x.radius().top()).min(most.signed() - top);
        if places < SURPRISE {
            return None;
        }
        if places <= 128 && !may_have_a_simple_fraction(x, places as u32, (places - SURPRISE + 4) as u32) {
            return None;
        }
        let scaled = integer::from_natural(&x.mid().fixed(places));
        let (mut a, mut b) =
            (BigUint::one() << places, scaled.magnitude() & ((BigUint::one() << places) - 1u8));
        let (mut last_q, mut q) = (BigUint::zero(), BigUint::one());
        // The remainder b is |qx − p|·2^places, give or take 2q.
        while 2 * (q.bits() as i64) < places - SURPRISE + 4 {
            if b.bits() <= q.bits() + 1 && b <= &q * 2u8 {
                let (q, half) = (BigInt::from(q), BigInt::one() << (places - 1));
                let p: BigInt = (scaled * &q + half) >> places;
                let guess = Self::new(if x.mid().is_negative() { -p } else { p }, q);
                return guess.may_be(x).then_some(guess);
            } else if a.bits() > b.bits() + 3 {
                let (whole, rest) = a.div_rem(&b);
                (a, last_q) = (rest, whole * &q + last_q);
            }
            // Most quotients are small, and these steps allocate nothing.
            while a >= b {
                a -= &b;
                last_q += &q;
            }
            (a, b, last_q, q) = (b, a, q, last_q);
        }
        None
    }

    /// False only if this is surely outside the ball.
    pub fn may_be(&self, x: &Real) -> bool {
        self.ball(x.mid().size() + 64).sub(x, Bits::ROUGH).may_be_zero()
    }
}

/// The steps of [`Rational::guess`] in machine words, for at most 128 `places` and a denominator of under half of `most_bits`.
/// Nearly every number fails here, at little cost.
fn may_have_a_simple_fraction(x: &Real, places: u32, most_bits: u32) -> bool {
    let (mut limbs, mask) = ([0; 2], u128::MAX >> (128 - places));
    x.mid().fixed_into(&mut limbs, places.into());
    let (mut b, mut last_q, mut q) = (wide(limbs[1], limbs[0]) & mask, 0u128, 1u128);
    // The first dividend is 2^places, which may not fit. So it is b less, and its quotient is 1 more.
    let (mut a, mut extra) = (b.wrapping_neg() & mask, 1);
    while 2 * (128 - q.leading_zeros()) < most_bits {
        if b <= 2 * q {
            return true;
        }
        let whole = a / b;
        (a, b, last_q, q) = (b, a - whole * b, q, (whole + extra) * q + last_q);
        extra = 0;
    }
    false
}

impl<T: Into<BigInt>> From<T> for Rational {
    fn from(integer: T) -> Self {
        Self { numerator: integer.into(), denominator: BigInt::one() }
    }
}

impl Add for &Rational {
    type Output = Rational;

    /// A factor common to the sum's two integers divides the gcd of the denominators (Knuth, 4.5.1).
    fn add(self, other: Self) -> Rational {
        if let Some((a, b)) = self.as_integer().zip(other.as_integer()) {
            return (a + b).into();
        }
        let shared = gcd(&self.denominator, &other.denominator);
        let (mine, theirs) = (over(&self.denominator, &shared), over(&other.denominator, &shared));
        let sum = product(&self.numerator, &theirs) + product(&other.numerator, &mine);
        let common = gcd(&sum, &shared);
        Rational {
            numerator: over(&sum, &common),
            denominator: product(&mine, &over(&other.denominator, &common)),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if let Some((a, b)) = self.as_integer().zip(other.as_integer()) {
            return product(a, b).into();
        }
        let (g, h) = (gcd(&self.numerator, &other.denominator), gcd(&other.numerator, &self.denominator));
        Rational {
            numerator: product(&over(&self.numerator, &g), &over(&other.numerator, &h)),
            denominator: product(&over(&self.denominator, &h), &over(&other.denominator, &g)),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        product(&self.numerator, &other.denominator).cmp(&product(&other.numerator, &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.as_integer() {
            Some(integer) => write!(f, "{integer}"),
            None => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}
