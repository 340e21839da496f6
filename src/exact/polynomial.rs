//! Polynomials with complex rational coefficients: division, gcds, and the square-free factors.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Number, Rational};
use crate::runtime::{Context, Outcome, Stop, Work};

/// The prime 119·2²³ + 1, and a square root of −1 modulo that.
const PRIME: u64 = 998_244_353;
const UNIT: u64 = 911_660_635;
/// The most work for one gcd.
const MOST_WORK: Work = Work::millis(10_000);

/// Its coefficients, the constant first. The last is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial(Vec<Number>);

fn sum(a: &Number, b: &Number) -> Number {
    Number { re: &a.re + &b.re, im: &a.im + &b.im }
}

fn product(a: &Number, b: &Number) -> Number {
    match b.as_real() {
        Some(x) => Number { re: &a.re * x, im: &a.im * x },
        None => Number { re: &(&a.re * &b.re) - &(&a.im * &b.im), im: &(&a.re * &b.im) + &(&a.im * &b.re) },
    }
}

/// 1/z, for one that is not zero.
fn inverse(z: &Number) -> Number {
    z.as_real()
        .map_or_else(|| product(&z.conj(), &product(z, &z.conj()).re.recip().into()), |x| x.recip().into())
}

fn modular_inverse(x: u64) -> u64 {
    let step = |power: u64, bit: u32| {
        power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { x } else { 1 } % PRIME
    };
    (0..30).rev().fold(1, step)
}

impl Polynomial {
    /// With these coefficients, the constant first.
    pub fn new(mut coefficients: Vec<Number>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// Its coefficients, the constant first.
    pub fn coefficients(&self) -> &[Number] {
        &self.0
    }

    /// Its degree, which for zero is 0.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Its value at `z`.
    pub fn at(&self, z: &Number) -> Number {
        self.0.iter().rev().fold(0.into(), |value, coefficient| sum(&product(&value, z), coefficient))
    }

    /// Its derivative.
    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(k, c)| product(c, &k.into())).collect())
    }

    /// The one whose roots are the conjugates of its own.
    pub fn conj(&self) -> Self {
        Self(self.0.iter().map(Number::conj).collect())
    }

    /// self(`offset` − x).
    pub fn reflected(&self, offset: &Number) -> Self {
        let mut c = self.0.clone();
        for first in (0..self.degree()).filter(|_| !offset.is_zero()) {
            for k in (first..self.degree()).rev() {
                c[k] = sum(&c[k], &product(&c[k + 1], offset));
            }
        }
        Self(c.into_iter().enumerate().map(|(k, c)| if k % 2 == 0 { c } else { c.negated() }).collect())
    }

    /// self(x + `offset`).
    pub fn shifted(&self, offset: &Number) -> Self {
        self.reflected(offset).reflected(&0.into())
    }

    fn monic(&self) -> Self {
        let factor = self.0.last().map_or(1.into(), inverse);
        Self(self.0.iter().map(|c| product(c, &factor)).collect())
    }

    fn minus(&self, other: &Self) -> Self {
        let (zero, count) = (Number::from(0), self.0.len().max(other.0.len()));
        Self::new(
            (0..count)
                .map(|k| sum(self.0.get(k).unwrap_or(&zero), &other.0.get(k).unwrap_or(&zero).negated()))
                .collect(),
        )
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    pub fn divided_by(&self, divisor: &Self, context: &Context) -> Outcome<(Self, Self)> {
        let (mut rest, mut quotient, degree) = (self.0.clone(), Vec::new(), divisor.degree());
        let factor = inverse(divisor.0.last().ok_or(Stop::DIVISION_BY_ZERO)?);
        while let Some(top) = (rest.len() > degree).then(|| rest.pop()).flatten() {
            context.check()?;
            let (multiple, first) = (product(&top, &factor), rest.len() - degree);
            for (own, c) in
                rest[first..].iter_mut().zip(&divisor.0).filter(|(_, c)| !c.is_zero() && !top.is_zero())
            {
                *own = sum(own, &product(c, &multiple).negated());
                context.spend(Work(1000 + (own.size() / 16).pow(2) / 4));
            }
            quotient.push(multiple);
        }
        quotient.reverse();
        Ok((Self::new(quotient), Self::new(rest)))
    }

    /// Its image modulo the prime, if that has the same degree.
    fn residues(&self) -> Option<Vec<u64>> {
        let whole = |n: &BigInt| n.mod_floor(&PRIME.into()).to_u64();
        let part = |x: &Rational| {
            let below = whole(x.denominator()).filter(|&below| below != 0)?;
            Some(whole(x.numerator())? * if below == 1 { 1 } else { modular_inverse(below) } % PRIME)
        };
        let residues: Vec<u64> = self
            .0
            .iter()
            .map(|z| Some((part(&z.re)? + part(&z.im)? * UNIT) % PRIME))
            .collect::<Option<_>>()?;
        residues.last().is_some_and(|&last| last != 0).then_some(residues)
    }

    /// True only if the two have no common factor, since they have none modulo the prime.
    fn is_coprime_to(&self, other: &Self) -> bool {
        let Some((mut a, mut b)) = self.residues().zip(other.residues()) else { return false };
        while let Some(&leading) = b.last() {
            let inverse = modular_inverse(leading);
            while a.len() >= b.len() {
                let (multiple, first) = (PRIME - a[a.len() - 1] * inverse % PRIME, a.len() - b.len());
                a[first..].iter_mut().zip(&b).for_each(|(own, c)| *own = (*own + multiple * c) % PRIME);
                while a.pop_if(|last| *last == 0).is_some() {}
            }
            std::mem::swap(&mut a, &mut b);
        }
        a.len() == 1
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self, context: &Context) -> Outcome<Self> {
        if self.is_coprime_to(other) {
            return Ok(Self(vec![1.into()]));
        }
        let (mut a, mut b, limit) = (self.monic(), other.monic(), context.spent() + MOST_WORK);
        while !b.0.is_empty() {
            if context.spent() > limit {
                return Err(Stop::TooLong(
                    "the repeated factors of this polynomial would take too long to find",
                ));
            }
            let rest = a.divided_by(&b, context)?.1.monic();
            a = std::mem::replace(&mut b, rest);
        }
        Ok(a)
    }

    /// Factors with simple roots and none in common, each with how often it divides this one. By Yun's method.
    pub fn square_free(&self, context: &Context) -> Outcome<Vec<(Self, usize)>> {
        let (slope, mut factors) = (self.derivative(), Vec::new());
        let common = self.gcd(&slope, context)?;
        if common.degree() == 0 {
            return Ok(Vec::from_iter((self.degree() > 0).then(|| (self.clone(), 1))));
        }
        let (mut rest, mut slope) =
            (self.divided_by(&common, context)?.0, slope.divided_by(&common, context)?.0);
        for count in 1.. {
            if rest.degree() == 0 {
                break;
            }
            let excess = slope.minus(&rest.derivative());
            let factor = rest.gcd(&excess, context)?;
            (rest, slope) = (rest.divided_by(&factor, context)?.0, excess.divided_by(&factor, context)?.0);
            factors.extend((factor.degree() > 0).then_some((factor, count)));
        }
        Ok(factors)
    }
}
