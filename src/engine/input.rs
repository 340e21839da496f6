//! The arguments of a formula.

use crate::ball::{Bits, Complex, Field, Float, Part, Real, StackBall};
use crate::exact::{Enclosed, Number, Rational};

/// A real argument, as its owner holds it.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// A finite double.
    Double(f64),
    /// A binary number of any length.
    Binary(&'a Float),
    /// A fraction.
    Fraction(&'a Rational),
    /// Any number in a ball.
    Ball(&'a Real),
}

impl<'a> Input<'a> {
    /// The same value, if it is surely real.
    pub fn of_enclosed(value: &'a Enclosed) -> Option<Self> {
        let ball = value.ball.as_real()?;
        Some(value.parts[Part::Real].as_ref().map_or(Self::Ball(ball), Self::Fraction))
    }

    /// A ball of at least `p` bits.
    #[inline]
    pub(super) fn to_real(self, p: Bits) -> Real {
        match self {
            Self::Double(x) => Float::from(x).into(),
            Self::Binary(x) if x.size() <= p + 64 => x.clone().into(),
            Self::Binary(x) => Real::from(x.clone()).rounded(p),
            Self::Fraction(x) => x.ball(p),
            Self::Ball(x) => x.rounded(p),
        }
    }

    /// Each arm stores its own ball, which spares a copy.
    #[inline(always)]
    pub(super) fn load<const N: usize>(self, register: &mut StackBall<N>) {
        match self {
            Self::Double(x) => {
                let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
                *register = StackBall::from_limb(sign < 0, mantissa, exponent.into());
            }
            Self::Binary(x) => *register = StackBall::from_float(x),
            Self::Fraction(x) => *register = fraction_on_stack(x),
            Self::Ball(x) => *register = StackBall::from_real(x),
        }
    }

    /// As the planner takes it.
    pub(super) fn to_enclosed(self) -> Enclosed {
        match self {
            Self::Fraction(x) => {
                let Number { re, im } = x.clone().into();
                Enclosed { ball: x.ball(Bits::ROUGH).into(), parts: [Some(re), Some(im)] }
            }
            _ => Complex::from(self.to_real(Bits::EXACT)).into(),
        }
    }
}

/// A short fraction needs no long ball on its way.
#[inline]
pub(super) fn fraction_on_stack<const N: usize>(x: &Rational) -> StackBall<N> {
    let whole = |n: i64| StackBall::from_limb(n < 0, n.unsigned_abs(), 0);
    match x.to_words() {
        Some((above, 1)) => whole(above),
        Some((above, below)) => whole(above).div(&whole(below)),
        None => StackBall::from_real(&x.ball(Bits(64 * N as u64))),
    }
}
