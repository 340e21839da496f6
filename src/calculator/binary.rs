//! A plain binary number: a result that has been rounded once, and remembers nothing else.

use std::fmt;

use num_bigint::BigInt;

use crate::ball::{BinaryFormat, Float, Mag, Rounding};
use crate::engine::from_rounded;
use crate::error::Error;
use crate::graph::Folding;

/// The number mantissa·2^exponent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Dyadic {
    /// It is odd or zero.
    pub mantissa: BigInt,
    /// It is 0 for zero.
    pub exponent: i64,
}

impl Dyadic {
    /// mantissa·2^exponent, with the factors of two moved to the exponent as far as that has room.
    pub fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        let mantissa = mantissa.into();
        match mantissa.trailing_zeros().map(|twos| exponent.saturating_add_unsigned(twos)) {
            None => Self { mantissa, exponent: 0 },
            Some(raised) if raised == exponent => Self { mantissa, exponent },
            Some(raised) => Self { mantissa: mantissa >> raised.abs_diff(exponent), exponent: raised },
        }
    }

    /// The same number, unless it is near the end of the range of exponents or past it.
    pub(super) fn to_float(&self) -> Option<Float> {
        (self.exponent.unsigned_abs() < Mag::RANGE.unsigned_abs() / 2).then(|| {
            let mut float = Float::from(&self.mantissa);
            float.scale(self.exponent);
            float
        })
    }

    pub(super) fn of(x: &Float) -> Self {
        Self { mantissa: x.odd_part(), exponent: x.bottom() }
    }
}

/// A real or complex binary number of any length, from [`Function::eval_binary`](super::Function::eval_binary).
///
/// As an [`Argument`](super::Argument) it stands for itself, so each step of an iteration costs the same. It displays
/// exactly, in hexadecimal, as text that reads back as the same number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binary {
    pub(super) re: Float,
    /// It is not zero.
    im: Option<Box<Float>>,
}

impl Binary {
    #[inline]
    pub(super) fn real(re: Float) -> Self {
        Self { re, im: None }
    }

    pub(super) fn new([re, im]: [Float; 2]) -> Self {
        Self { re, im: (!im.is_zero()).then(|| Box::new(im)) }
    }

    /// Whether its imaginary part is zero.
    pub fn is_real(&self) -> bool {
        self.im.is_none()
    }

    /// Its real part.
    pub fn re(&self) -> Dyadic {
        Dyadic::of(&self.re)
    }

    /// Its imaginary part.
    pub fn im(&self) -> Dyadic {
        Dyadic::of(self.im.as_deref().unwrap_or(&Float::ZERO))
    }

    /// The double nearest it, or an infinity if it is too large.
    ///
    /// # Errors
    /// If it is not real.
    pub fn to_f64(&self) -> Result<f64, Error> {
        let nearest =
            from_rounded(&BinaryFormat::FLOAT64.round(&self.re, Rounding::Nearest), Rounding::Nearest);
        if self.is_real() { Ok(nearest) } else { Err(Folding::NOT_REAL.into()) }
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let size = |x: &Float| format!("{:#x}p{:+}", x.odd_part().magnitude(), x.bottom());
        write!(f, "{}{}", if self.re.is_negative() { "-" } else { "" }, size(&self.re))?;
        match &self.im {
            Some(im) => write!(f, " {} {}*i", if im.is_negative() { '-' } else { '+' }, size(im)),
            None => Ok(()),
        }
    }
}
