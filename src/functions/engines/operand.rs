//! The argument of a special function.

use std::borrow::Cow;

use super::ShortFraction;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::runtime::{Context, Outcome, Stop};

/// A ball, or a number that is known to be a short fraction. A fraction has as many bits as are asked of it, tells an
/// integer from what is merely near one, and lets a series be summed by binary splitting.
#[derive(Clone, Debug)]
pub enum Operand {
    /// Exactly this.
    Short(ShortFraction),
    /// Any number in this ball.
    Ball(Complex),
}

/// The complaint where a function may grow without bound, or only swing ever faster.
pub const NO_LIMIT: Stop = Stop::NoValue("the function has no finite limit here");

/// The precision of a look at an operand.
const LOOK: Bits = Bits(64);

impl From<Complex> for Operand {
    #[inline]
    fn from(ball: Complex) -> Self {
        ShortFraction::of_ball(&ball).map_or(Self::Ball(ball), Self::Short)
    }
}

impl From<Real> for Operand {
    #[inline]
    fn from(ball: Real) -> Self {
        Complex::from(ball).into()
    }
}

impl Operand {
    /// An integer.
    #[inline]
    pub fn int(n: i64) -> Self {
        ShortFraction::new(n.into(), 0, 1).map_or_else(|| Self::Ball(Complex::int(n)), Self::Short)
    }

    /// A small fraction in lowest terms, with a positive denominator.
    pub const fn fraction(above: i32, below: i32) -> Self {
        Self::Short(ShortFraction { re: above as i64, im: 0, below: below as i64 })
    }

    /// A ball that holds it, with `p` bits if it is a fraction.
    #[inline]
    pub fn ball(&self, p: Bits) -> Cow<'_, Complex> {
        match self {
            Self::Short(z) => Cow::Owned(z.ball(p)),
            Self::Ball(z) => Cow::Borrowed(z),
        }
    }

    /// The same with `p` bits after the point.
    pub fn ball_to_places(&self, p: Bits) -> Cow<'_, Complex> {
        self.ball(p + self.whole_bits())
    }

    /// The same with enough bits that `p` are left once a nearby integer is taken off.
    pub fn fine(&self, p: Bits) -> Cow<'_, Complex> {
        let length = self.short().map_or(0, |z| (z.re.abs() | z.im.abs() | 1).ilog2());
        self.ball(p + u64::from(length) + 8)
    }

    /// A ball that shows its size and its signs.
    #[inline]
    pub fn rough(&self) -> Cow<'_, Complex> {
        self.ball(LOOK)
    }

    /// Doubles near its parts, for estimates.
    #[inline]
    pub fn estimate(&self) -> (f64, f64) {
        let limited = |x: &Real| x.mid().to_f64().clamp(-1e150, 1e150);
        match self {
            Self::Short(z) => (z.re as f64 / z.below as f64, z.im as f64 / z.below as f64),
            Self::Ball(z) => (limited(&z.re), limited(&z.im)),
        }
    }

    /// About its absolute value, for estimates.
    #[inline]
    pub fn size(&self) -> f64 {
        let (x, y) = self.estimate();
        if y == 0.0 { x.abs() } else { (x * x + y * y).sqrt() }
    }

    /// About the bits that it has before the point.
    #[inline]
    pub fn whole_bits(&self) -> u64 {
        match self {
            Self::Short(z) => {
                let zeros = (z.re.unsigned_abs() | z.im.unsigned_abs()).leading_zeros();
                (z.below.leading_zeros() + 1).saturating_sub(zeros).into()
            }
            Self::Ball(z) => z.re.mid().top().max(z.im.mid().top()).max(0) as u64,
        }
    }

    /// The fraction, if it is one.
    #[inline]
    pub fn short(&self) -> Option<ShortFraction> {
        if let Self::Short(z) = self { Some(*z) } else { None }
    }

    /// The numerator and the denominator, if it is a real fraction.
    #[inline]
    pub fn words(&self) -> Option<(i64, i64)> {
        self.short().filter(|z| z.im == 0).map(|z| (z.re, z.below))
    }

    /// The integer that it is, if that is short.
    #[inline]
    pub fn integer(&self) -> Option<i64> {
        self.words().filter(|words| words.1 == 1).map(|words| words.0)
    }

    /// Whether it is surely an integer, of any length.
    pub fn is_integer(&self) -> bool {
        match self {
            Self::Short(_) => self.integer().is_some(),
            Self::Ball(z) => z.as_real().is_some_and(|x| x.is_exact() && x.mid().is_integer()),
        }
    }

    /// Whether it is surely one of 0, −1, −2 and so on.
    pub fn is_pole_of_gamma(&self) -> bool {
        self.is_integer() && self.estimate().0 <= 0.0
    }

    /// False only if it surely is none of them.
    pub fn may_be_pole_of_gamma(&self) -> bool {
        let Self::Ball(z) = self else { return self.is_pole_of_gamma() };
        z.may_be_zero() || (self.leans_left() && self.split(Bits::ROUGH).1.may_be_zero())
    }

    /// The result of a function that has a value only where the real part of this is positive, when that is not proved.
    /// It is an error if that part surely is not positive, and otherwise unknown.
    pub fn pole_unless_right(&self) -> Outcome<Complex> {
        if (-self.rough().re.clone()).is_non_negative() { Err(NO_LIMIT) } else { Ok(Complex::UNKNOWN) }
    }

    /// The integer nearest its real part, and its distance from that with `p` bits.
    pub fn split(&self, p: Bits) -> (Float, Self) {
        match self {
            Self::Short(z) => {
                let whole = (z.re + z.below / 2).div_euclid(z.below);
                (whole.into(), Self::Short(ShortFraction { re: z.re - whole * z.below, ..*z }))
            }
            Self::Ball(z) => {
                let whole = z.re.mid().nearest_integer();
                let rest = Complex::new(z.re.sub(&whole.clone().into(), p), z.im.clone());
                (whole, rest.into())
            }
        }
    }

    /// Whether it is exactly zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.integer() == Some(0)
    }

    /// False only if zero is surely outside.
    #[inline]
    pub fn may_be_zero(&self) -> bool {
        match self {
            Self::Short(_) => self.is_zero(),
            Self::Ball(z) => z.may_be_zero(),
        }
    }

    /// Whether its imaginary part is exactly zero.
    #[inline]
    pub fn is_real(&self) -> bool {
        match self {
            Self::Short(z) => z.im == 0,
            Self::Ball(z) => z.im.is_zero(),
        }
    }

    /// Whether its real part is exactly zero, and its imaginary part is not.
    #[inline]
    pub fn is_imaginary(&self) -> bool {
        match self {
            Self::Short(z) => z.re == 0 && z.im != 0,
            Self::Ball(z) => z.re.is_zero() && !z.im.is_zero(),
        }
    }

    /// Whether it is surely real and above zero.
    #[inline]
    pub fn is_positive(&self) -> bool {
        match self {
            Self::Short(z) => z.im == 0 && z.re > 0,
            Self::Ball(z) => z.as_real().is_some_and(Real::is_positive),
        }
    }

    /// Whether its centre lies left of the imaginary axis.
    #[inline]
    pub fn leans_left(&self) -> bool {
        match self {
            Self::Short(z) => z.re < 0,
            Self::Ball(z) => z.re.mid().is_negative(),
        }
    }

    /// Whether its centre lies below the real axis.
    #[inline]
    pub fn leans_down(&self) -> bool {
        match self {
            Self::Short(z) => z.im < 0,
            Self::Ball(z) => z.im.mid().is_negative(),
        }
    }

    /// Whether it may hold points on both sides of the negative reals.
    #[inline]
    pub fn may_cross_cut(&self) -> bool {
        let Self::Ball(z) = self else { return false };
        !z.im.is_zero() && z.im.may_be_zero() && !z.re.is_positive()
    }

    /// At least the distance of any point from its centre.
    #[inline]
    pub fn error(&self) -> Mag {
        if let Self::Ball(z) = self { z.error() } else { Mag::ZERO }
    }

    /// Whether it is a single number.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.error().is_zero()
    }

    /// The bits that are known of it, from its first or from the point, whichever are more.
    #[inline]
    pub fn known_bits(&self) -> Bits {
        match self {
            Self::Ball(z) if !z.error().is_zero() => {
                Bits(0).adjusted(z.upper().top().max(0) - z.error().top())
            }
            _ => Bits::EXACT,
        }
    }

    /// Its centre alone.
    pub fn centre(&self) -> Self {
        if let Self::Ball(z) = self { z.midpoint().into() } else { self.clone() }
    }

    /// `exact` of two fractions if that is short, and otherwise `rounded` of the balls.
    #[inline]
    fn combined(
        &self,
        other: &Self,
        p: Bits,
        exact: impl FnOnce(ShortFraction, ShortFraction) -> Option<ShortFraction>,
        rounded: impl FnOnce(&Complex, &Complex, Bits) -> Complex,
    ) -> Self {
        match self.short().zip(other.short()).and_then(|(a, b)| exact(a, b)) {
            Some(z) => Self::Short(z),
            None => rounded(&self.ball(p), &other.ball(p), p).into(),
        }
    }

    /// self + other.
    pub fn add(&self, other: &Self, p: Bits) -> Self {
        self.combined(other, p, ShortFraction::add, Complex::add)
    }

    /// self − other.
    pub fn sub(&self, other: &Self, p: Bits) -> Self {
        let difference =
            |a: ShortFraction, b: ShortFraction| a.add(ShortFraction { re: -b.re, im: -b.im, ..b });
        self.combined(other, p, difference, Complex::sub)
    }

    /// self + n.
    pub fn add_int(&self, n: i64, p: Bits) -> Self {
        self.add(&Self::int(n), p)
    }

    /// self + 1, for a parameter. It keeps every bit of a ball that is not tiny.
    pub fn next(&self, p: Bits) -> Self {
        self.add_int(1, p + self.whole_bits().min(1 << 20) + 8)
    }

    /// self + other, with `p` bits after the point where they have as many.
    pub fn sum_to_places(&self, other: &Self, p: Bits, context: &Context) -> Outcome<Self> {
        let known = self.known_bits().min(other.known_bits());
        let whole_bits = self.whole_bits().max(other.whole_bits()).min(known.0 + 64);
        context.allow(whole_bits as i64)?;
        Ok(self.add(other, p + whole_bits + 64))
    }

    /// n − self.
    pub fn taken_from(&self, n: i64, p: Bits) -> Self {
        Self::int(n).sub(self, p)
    }

    /// self·other.
    pub fn mul(&self, other: &Self, p: Bits) -> Self {
        self.combined(other, p, ShortFraction::mul, Complex::mul)
    }

    /// self².
    pub fn square(&self, p: Bits) -> Self {
        self.combined(self, p, ShortFraction::mul, |z, _, p| z.square(p))
    }

    /// self/other.
    pub fn div(&self, other: &Self, p: Bits) -> Self {
        self.combined(other, p, |a, b| a.mul(b.recip()?), Complex::div)
    }

    /// 1/self.
    pub fn recip(&self, p: Bits) -> Self {
        Self::int(1).div(self, p)
    }

    /// self·2^exponent, for an exponent of a few units.
    pub fn scaled(&self, exponent: i32, p: Bits) -> Self {
        let factor = Self::fraction(1 << exponent.max(0), 1 << (-exponent).max(0));
        let short = self.short().zip(factor.short()).and_then(|(a, b)| a.mul(b));
        short.map_or_else(|| self.ball(p).into_owned().scaled(exponent.into()).into(), Self::Short)
    }

    /// −self.
    pub fn negated(&self) -> Self {
        match self {
            Self::Short(z) => Self::Short(ShortFraction { re: -z.re, im: -z.im, ..*z }),
            Self::Ball(z) => Self::Ball(-z.clone()),
        }
    }

    /// The conjugate.
    pub fn conj(&self) -> Self {
        match self {
            Self::Short(z) => Self::Short(ShortFraction { im: -z.im, ..*z }),
            Self::Ball(z) => Self::Ball(z.clone().conj()),
        }
    }

    /// i·self.
    pub fn times_i(&self) -> Self {
        match self {
            Self::Short(z) => Self::Short(ShortFraction { re: -z.im, im: z.re, ..*z }),
            Self::Ball(z) => Self::Ball(z.clone().times_i()),
        }
    }

    /// self/i.
    pub fn over_i(&self) -> Self {
        self.times_i().negated()
    }

    /// factor·self, which for a fraction takes no long product.
    pub fn times(&self, factor: &Complex, p: Bits) -> Complex {
        match self {
            Self::Short(z) if z.below == 1 => factor.mul(&z.numerator(), p),
            Self::Short(z) => factor.mul(&z.numerator(), p).div_real(&z.below.into(), p),
            Self::Ball(z) => factor.mul(z, p),
        }
    }

    /// dividend/self, likewise.
    pub fn under(&self, dividend: &Complex, p: Bits) -> Complex {
        match self.short().and_then(ShortFraction::recip) {
            Some(inverse) => Self::Short(inverse).times(dividend, p),
            None => dividend.div(&self.ball(p), p),
        }
    }
}
