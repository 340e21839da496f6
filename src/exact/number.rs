//! Complex rationals, whose arithmetic gives up before it grows too large.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Rational, integer};
use crate::ball::{Bits, Complex, Part};

/// The most bits that an exact result may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SizeLimit(pub u64);

impl SizeLimit {
    /// What every expression gets. It is also the most for arithmetic that takes a gcd, which costs dozens of products.
    pub const USUAL: Self = Self(1 << 17);

    /// `Some` if a result of this size fits.
    pub fn holds(self, bits: u64) -> Option<()> {
        (bits <= self.0).then_some(())
    }

    /// `Some` if an operation on the two, whose result has `bits`, fits and needs no long gcd.
    fn serves(self, a: &Number, b: &Number, bits: u64) -> Option<()> {
        let whole = |z: &Number| z.re.as_integer().and(z.im.as_integer()).is_some();
        let quick = (whole(a) && whole(b)) || a.size().min(b.size()) <= Self::USUAL.0;
        self.holds(bits).filter(|()| quick)
    }
}

/// re + i·im.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Number {
    /// The real part.
    pub re: Rational,
    /// The imaginary part.
    pub im: Rational,
}

/// A ball, and the parts of its true value that are known to be rational.
#[derive(Clone, Debug)]
pub struct Enclosed {
    /// The value lies in this.
    pub ball: Complex,
    /// The real and the imaginary part.
    pub parts: [Option<Rational>; 2],
}

impl Enclosed {
    /// The value, if both parts are rational.
    pub fn exact(&self) -> Option<Number> {
        Some(Number { re: self.parts[Part::Real].clone()?, im: self.parts[Part::Imaginary].clone()? })
    }
}

impl From<Complex> for Enclosed {
    fn from(ball: Complex) -> Self {
        Self { ball, parts: [None, None] }
    }
}

impl<T: Into<Rational>> From<T> for Number {
    fn from(re: T) -> Self {
        Self { re: re.into(), im: 0.into() }
    }
}

impl Number {
    /// Itself, with a ball of `p` bits.
    pub fn enclosed(self, p: Bits) -> Enclosed {
        Enclosed { ball: self.ball(p), parts: [Some(self.re), Some(self.im)] }
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Self { re: 0.into(), im: 1.into() }
    }

    /// The real or the imaginary part.
    #[inline]
    pub fn part(&self, part: Part) -> &Rational {
        match part {
            Part::Real => &self.re,
            Part::Imaginary => &self.im,
        }
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The value, if it is real.
    pub fn as_real(&self) -> Option<&Rational> {
        self.im.is_zero().then_some(&self.re)
    }

    /// The value, if it is an integer.
    pub fn as_integer(&self) -> Option<&BigInt> {
        self.as_real()?.as_integer()
    }

    /// The value, if it is a fraction of two short integers.
    pub fn to_words(&self) -> Option<(i64, i64)> {
        self.as_real()?.to_words()
    }

    /// The bits of all its integers together.
    pub fn size(&self) -> u64 {
        self.re.size() + self.im.size()
    }

    /// −self.
    pub fn negated(&self) -> Self {
        Self { re: -&self.re, im: -&self.im }
    }

    /// The conjugate.
    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    /// self + other.
    pub fn add(&self, other: &Self, limit: SizeLimit) -> Option<Self> {
        limit.serves(self, other, self.size().max(other.size()))?;
        Some(Self { re: &self.re + &other.re, im: &self.im + &other.im })
    }

    /// self·other.
    pub fn mul(&self, other: &Self, limit: SizeLimit) -> Option<Self> {
        limit.serves(self, other, self.size() + other.size())?;
        Some(match self.as_real().zip(other.as_real()) {
            Some((a, b)) => (a * b).into(),
            None => Self {
                re: &(&self.re * &other.re) - &(&self.im * &other.im),
                im: &(&self.re * &other.im) + &(&self.im * &other.re),
            },
        })
    }

    /// 1/self, unless this is zero.
    pub fn recip(&self, limit: SizeLimit) -> Option<Self> {
        match self.as_real() {
            Some(x) => (!x.is_zero()).then(|| x.recip().into()),
            None => self.conj().mul(&self.mul(&self.conj(), limit)?.re.recip().into(), limit),
        }
    }

    /// self/other, unless `other` is zero.
    pub fn div(&self, other: &Self, limit: SizeLimit) -> Option<Self> {
        self.mul(&other.recip(limit)?, limit).or_else(|| {
            limit.holds(self.size())?;
            let (quotient, rest) = integer::divide(self.as_integer()?, other.as_integer()?);
            rest.is_zero().then(|| quotient.into())
        })
    }

    /// selfⁿ, unless that divides by zero.
    pub fn pow(&self, n: &BigInt, limit: SizeLimit) -> Option<Self> {
        let base = if n.is_negative() { self.recip(limit)? } else { self.clone() };
        // The powers of 0, ±1 and ±i repeat.
        let count =
            if base.size() <= 3 && !n.is_zero() { (n.abs() % 4u8) + 4u8 } else { n.abs() }.to_u64()?;
        if let Some(x) = base.as_real() {
            limit.holds((x.size().max(3) - 2).checked_mul(count)?.max(x.size()))?;
            return Some(x.pow(count).into());
        }
        limit.holds((base.size() / 4).checked_mul(count)?)?;
        (0..u64::BITS - count.leading_zeros()).rev().try_fold(Self::from(1), |power, bit| {
            let square = power.mul(&power, limit)?;
            if count >> bit & 1 == 1 { square.mul(&base, limit) } else { Some(square) }
        })
    }

    /// The principal value of self^exponent, if that is plainly a complex rational.
    pub fn power(&self, exponent: &Rational, limit: SizeLimit) -> Option<Self> {
        let root = match exponent.denominator().to_u64()? {
            1 => return self.pow(exponent.numerator(), limit),
            _ if self.size() > limit.0 => return None,
            2 => self.sqrt(limit)?,
            n => self.as_real()?.root(n)?.into(),
        };
        root.pow(exponent.numerator(), limit)
    }

    /// The parts of the root are √((|z| ± x)/2).
    fn sqrt(&self, limit: SizeLimit) -> Option<Self> {
        let size = match self.as_real() {
            Some(x) if x.sign().is_ge() => return Some(x.root(2)?.into()),
            Some(x) => return Some(Self { re: 0.into(), im: x.abs().root(2)? }),
            None => self.mul(&self.conj(), limit)?.re.root(2)?,
        };
        let half = Rational::new(1, 2);
        let (re, im) = ((&(&size + &self.re) * &half).root(2)?, (&(&size - &self.re) * &half).root(2)?);
        Some(Self { re, im: if self.im.sign().is_lt() { -&im } else { im } })
    }

    /// A ball with `p` bits in each part.
    pub fn ball(&self, p: Bits) -> Complex {
        match self.as_real() {
            Some(x) => x.ball(p).into(),
            None => Complex::new(self.re.ball(p), self.im.ball(p)),
        }
    }
}

impl fmt::Display for Number {
    /// In a form that reads back.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.re.is_zero(), self.im.sign()) {
            (_, std::cmp::Ordering::Equal) => return self.re.fmt(f),
            (true, sign) => f.write_str(if sign.is_lt() { "-" } else { "" })?,
            (false, sign) => write!(f, "{} {} ", self.re, if sign.is_lt() { '-' } else { '+' })?,
        }
        match self.im.abs() {
            size if size == 1.into() => f.write_str("i"),
            size if size.as_integer().is_some() => write!(f, "{size}i"),
            size => write!(f, "{size}*i"),
        }
    }
}
