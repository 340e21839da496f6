//! Numbers past the range of exponents, each held as a ball times e to the power of another ball.
//!
//! exp(10³⁰) is 1·e^(10³⁰), so a product adds the logarithms and a sum scales its smaller term to the larger. Where even
//! the logarithm is past the range, only a bound on one side of it is kept.

use std::cmp::Ordering;

use super::rounding::{self, Step};
use super::{complex, exp, inverse, power, trig};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::{Context, Outcome, Stop};

/// A factor's binary exponent stays within this, and the rest moves into the logarithm.
const MODERATE: i64 = 1 << 40;
/// A number whose logarithm is past 2 to this power, on either side of zero, is *huge* or *tiny*.
const FAR: i64 = 59;

/// At least the size of a tiny number, or of the reciprocal of a huge one.
fn negligible() -> Mag {
    Mag::pow2(-(1 << FAR))
}

/// `factor`·eᴸ, for some L that `log` and `side` allow.
#[derive(Clone, Debug)]
pub struct Extended {
    factor: Complex,
    log: Real,
    side: Side,
}

/// Where the logarithm lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    /// In its ball.
    Within,
    /// In its ball or anywhere above.
    Above,
    /// In its ball or anywhere below.
    Below,
}

impl Side {
    fn opposite(self) -> Self {
        match self {
            Self::Within => Self::Within,
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }
}

impl From<Complex> for Extended {
    fn from(factor: Complex) -> Self {
        Self { factor, log: Real::ZERO, side: Side::Within }
    }
}

impl From<Real> for Extended {
    fn from(factor: Real) -> Self {
        Complex::from(factor).into()
    }
}

impl Extended {
    /// Any number, or none.
    pub const UNKNOWN: Self = Self { factor: Complex::UNKNOWN, log: Real::ZERO, side: Side::Within };

    /// A ball with the same direction from zero. The number is this times a positive one.
    pub fn factor(&self) -> &Complex {
        &self.factor
    }

    /// The same positive number times another factor.
    pub fn with_factor(&self, factor: Complex) -> Self {
        Self { factor, log: self.log.clone(), side: self.side }
    }

    /// Whether it surely has a value.
    pub fn is_known(&self) -> bool {
        self.factor.is_finite() && self.log.is_finite()
    }

    /// The sign of a real number, if that is sure.
    pub fn sign(&self) -> Option<Ordering> {
        self.factor.as_real().filter(|_| self.is_known()).and_then(rounding::sign)
    }

    /// Whether it is surely near the top of the range of exponents, or past it.
    pub fn is_huge(&self) -> bool {
        let is_far = self.log.is_positive() && self.log.lower().top() > FAR;
        is_far && self.side != Side::Below && self.is_known() && !self.factor.may_be_zero()
    }

    /// Whether it is surely near the bottom of the range of exponents, or past it.
    pub fn is_tiny(&self) -> bool {
        let is_far = self.log.is_negative() && self.log.lower().top() > FAR;
        is_far && self.side != Side::Above && self.is_known()
    }

    /// The same number with a factor of moderate size, as the operations below need it.
    pub fn balanced(self, p: Bits, context: &Context) -> Outcome<Self> {
        let top = self.factor.upper().top();
        if !self.is_known() {
            return Ok(Self::UNKNOWN);
        } else if self.factor.is_zero() {
            return Ok(Real::ZERO.into());
        } else if top.abs() <= MODERATE {
            return Ok(self);
        }
        let moved = context.log2(p + 64)?.mul(&top.into(), p + 64);
        Ok(Self { factor: self.factor.scaled(-top), log: self.log.add(&moved, p + 64), side: self.side })
    }

    /// An ordinary ball that holds it, which is unknown if it may be too large for one.
    pub fn ball(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        if self.side == Side::Within && self.log.is_zero() {
            return Ok(self.factor.clone());
        } else if self.side == Side::Above {
            return Ok(Complex::UNKNOWN);
        }
        let size = exp_or_unknown(&self.log, p, context)?;
        let size =
            if self.side == Side::Below && size.is_finite() { Real::up_to(size.upper()) } else { size };
        Ok(self.factor.mul_real(&size, p))
    }

    /// −self.
    pub fn neg(&self) -> Self {
        self.with_factor(-self.factor.clone())
    }

    /// a·eᴬ + b·eᴮ = (a + b·e^(B − A))·eᴬ, where the first is the larger term.
    pub fn add(&self, other: &Self, p: Bits, context: &Context) -> Outcome<Self> {
        if self.factor.is_zero() || other.factor.is_zero() {
            return Ok(if self.factor.is_zero() { other } else { self }.clone());
        }
        let rank = |x: &Self| (x.side == Side::Above, x.side != Side::Below, x.log.mid().clone());
        let (large, small) = if rank(self) >= rank(other) { (self, other) } else { (other, self) };
        let gap = small.log.sub(&large.log, p + 64);
        let ratio = exp_or_unknown(&gap, p, context)?;
        let bounded = || if ratio.is_finite() { Real::up_to(ratio.upper()) } else { Real::UNKNOWN };
        let factor = match (large.side, small.side) {
            (Side::Within, Side::Within) => large.factor.add(&small.factor.mul_real(&ratio, p), p),
            (Side::Above, Side::Above) | (Side::Below, Side::Below) => return large.mixture(small, p),
            // B − A is at most the gap.
            _ => large.factor.add(&small.factor.mul_real(&bounded(), p), p),
        };
        Ok(large.with_factor(factor))
    }

    /// The sum of two numbers that are bounded on the same side: e to the larger logarithm, times one factor plus at
    /// most the other. If they may cancel, nothing bounds it from below.
    fn mixture(&self, other: &Self, p: Bits) -> Outcome<Self> {
        let (a, b) = (&self.factor, &other.factor);
        let factor = match self.sign().filter(|&sign| Some(sign) == other.sign()) {
            Some(_) => a.re.hull(&b.re, p).hull(&a.re.add(&b.re, p), p).into(),
            None if self.side == Side::Above => return Err(Stop::Overflow),
            None if a.im.is_zero() && b.im.is_zero() => Real::around_zero(a.upper() + b.upper()).into(),
            None => Complex::int(0).widened(a.upper() + b.upper()),
        };
        Ok(Self { factor, log: rounding::max(&self.log, &other.log, p + 64), side: self.side })
    }

    /// self·other.
    pub fn mul(&self, other: &Self, p: Bits) -> Outcome<Self> {
        let side = match (self.side, other.side) {
            (Side::Within, side) | (side, Side::Within) => side,
            (first, second) if first == second => first,
            _ => return Err(Stop::Overflow),
        };
        Ok(Self { factor: self.factor.mul(&other.factor, p), log: self.log.add(&other.log, p + 64), side })
    }

    /// self/other.
    pub fn div(&self, other: &Self, p: Bits) -> Outcome<Self> {
        if other.factor.is_zero() {
            return Err(Stop::DIVISION_BY_ZERO);
        }
        let quotient = self.with_factor(self.factor.div(&other.factor, p));
        let inverse = Self { factor: Complex::int(1), log: -other.log.clone(), side: other.side.opposite() };
        quotient.mul(&inverse, p)
    }

    /// The root of this `degree`, which is real for a real number and an odd degree.
    pub fn root(&self, degree: i64, p: Bits, context: &Context) -> Outcome<Self> {
        let factor = power::root(&self.factor, &Complex::int(degree), p, context)?;
        Ok(Self { factor, log: self.log.div(&degree.into(), p + 64), side: self.side })
    }

    /// eˣ. A huge x is over 2⁶² in size.
    pub fn exp(&self, p: Bits, context: &Context) -> Outcome<Self> {
        if self.is_huge() {
            let is_negative = self.sign().ok_or(Stop::Overflow)?.is_lt();
            let side = if is_negative { Side::Below } else { Side::Above };
            return Ok(Self {
                factor: Complex::int(1),
                log: Real::one().scaled(62).negated_if(is_negative),
                side,
            });
        }
        let z = self.ball(p + 64, context)?;
        let factor = if z.im.is_zero() { Complex::int(1) } else { trig::rotation(&z.im, p, context)? };
        Ok(Self { factor, log: z.re, side: Side::Within })
    }

    /// eˣ − 1.
    pub fn expm1(&self, p: Bits, context: &Context) -> Outcome<Self> {
        if self.ball(Bits::ROUGH, context)?.upper() <= Mag::ONE {
            return self.through_zero(complex::expm1, p, context);
        }
        self.exp(p, context)?.add(&Complex::int(-1).into(), p, context)
    }

    /// log x.
    pub fn log(&self, p: Bits, context: &Context) -> Outcome<Self> {
        if self.side != Side::Within {
            return Err(Stop::Overflow);
        }
        Ok(complex::log(&self.factor, p, context)?.add_real(&self.log, p).into())
    }

    /// log(1 + x).
    pub fn log1p(&self, p: Bits, context: &Context) -> Outcome<Self> {
        if self.ball(Bits::ROUGH, context)?.upper() <= Mag::ONE {
            return self.through_zero(complex::log1p, p, context);
        }
        self.add(&Complex::int(1).into(), p, context)?.log(p, context)
    }

    /// sin x.
    pub fn sin(&self, p: Bits, context: &Context) -> Outcome<Self> {
        self.through_zero(complex::sin, p, context)
    }

    /// cos x.
    pub fn cos(&self, p: Bits, context: &Context) -> Outcome<Self> {
        self.ordinary(complex::cos, p, context)
    }

    /// atan x, which is within 1/|x| of ±π/2 for a real x.
    pub fn atan(&self, p: Bits, context: &Context) -> Outcome<Self> {
        match self.sign().filter(|_| self.is_huge()) {
            Some(sign) => Ok(context.pi(p)?.scaled(-1).widened(negligible()).negated_if(sign.is_lt()).into()),
            None => self.through_zero(inverse::atan, p, context),
        }
    }

    /// ⌊x⌋, for a real x. That of a huge number is within 1 of it.
    pub fn floor(&self, p: Bits, context: &Context) -> Outcome<Self> {
        match self.sign() {
            Some(_) if self.is_huge() => Ok(self.nudged()),
            Some(sign) if self.is_tiny() => Ok(Real::from(-i64::from(sign.is_lt())).into()),
            _ => {
                let z = self.ball(p, context)?;
                Ok(z.as_real().map_or(Real::UNKNOWN, |x| Step::Floor.of(x, p)).into())
            }
        }
    }

    /// A function that needs all of its argument, and so fails on a huge one.
    fn ordinary(&self, f: complex::Function, p: Bits, context: &Context) -> Outcome<Self> {
        match self.ball(p, context)? {
            ball if ball.is_finite() => Ok(f(&ball, p, context)?.into()),
            _ if self.is_huge() => Err(Stop::Overflow),
            _ => Ok(Self::UNKNOWN),
        }
    }

    /// The same for a function that is within |x|² of x near zero, and real there for a real x.
    fn through_zero(&self, f: complex::Function, p: Bits, context: &Context) -> Outcome<Self> {
        if self.is_tiny() { Ok(self.nudged()) } else { self.ordinary(f, p, context) }
    }

    /// With every number that differs from it by a negligible part of it.
    fn nudged(&self) -> Self {
        self.with_factor(self.factor.clone().widened_like(self.factor.upper() * negligible(), &self.factor))
    }
}

fn exp_or_unknown(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    match exp::exp(x, p, context) {
        Err(Stop::Overflow) => Ok(Real::UNKNOWN),
        other => other,
    }
}
