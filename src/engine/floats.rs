//! A formula's value as an `f32` or an `f64`, at one point.

use std::marker::PhantomData;

use smallvec::SmallVec;

use super::binary::LEAST_BITS;
use super::formula::{Climb, Formula, constants};
use super::input::Input;
use super::lanes::{Lanes, OnePoint, SideBySide};
use super::long::Long;
use crate::ball::{BinaryFormat, BinaryRounded, Bits, Direction, Float, RealRef, Rounding};
use crate::doubles::{DoubleBall, PairBall};
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::kernel::Kernel;
use crate::tape::Tape;

/// Doubles of far-apart sizes often add up to a tie and a tiny rest, which about this many bits show.
const NEAR_TIE_BITS: Bits = Bits(1000);

/// `f32` or `f64`. No other type can implement it.
pub trait MachineFloat: Copy + Send + Sync + Into<f64> + Sealed {}

impl MachineFloat for f32 {}
impl MachineFloat for f64 {}

/// What the engine needs of a machine's float. No other crate can name this trait, and so none can implement it.
pub trait Sealed {
    #[doc(hidden)]
    const FORMAT: BinaryFormat;
    /// The greatest that is finite.
    #[doc(hidden)]
    const LARGEST: f64;
    /// A double that has the same value in this type.
    #[doc(hidden)]
    fn from_exact(x: f64) -> Self;
    /// The number that all of a ball rounds to, or NaN.
    #[doc(hidden)]
    fn from_ball(ball: PairBall, rounding: Rounding) -> Self;
}

impl Sealed for f32 {
    const FORMAT: BinaryFormat = BinaryFormat::FLOAT32;
    const LARGEST: f64 = Self::MAX as f64;

    fn from_exact(x: f64) -> Self {
        x as Self
    }

    #[inline(always)]
    fn from_ball(ball: PairBall, rounding: Rounding) -> Self {
        ball.to_f32(rounding)
    }
}

impl Sealed for f64 {
    const FORMAT: BinaryFormat = BinaryFormat::FLOAT64;
    const LARGEST: f64 = Self::MAX;

    fn from_exact(x: f64) -> Self {
        x
    }

    #[inline(always)]
    fn from_ball(ball: PairBall, rounding: Rounding) -> Self {
        ball.to_f64(rounding)
    }
}

/// A number that has been rounded to the bits of `T`. Past the range it is an infinity, or the largest finite number if
/// the rounding is toward that.
pub fn from_rounded<T: MachineFloat>(x: &Float, rounding: Rounding) -> T {
    if x.top() <= T::FORMAT.highest {
        return T::from_exact(x.to_f64());
    }
    let size =
        if rounding.direction(x.is_negative()) == Direction::Inward { T::LARGEST } else { f64::INFINITY };
    T::from_exact(if x.is_negative() { -size } else { size })
}

/// The error for an argument that is infinite or NaN.
pub fn not_finite(x: f64) -> Error {
    Error::new(ErrorKind::NoValue, format!("an argument must be finite, not {x}"))
}

impl Formula {
    /// The tape and its constants, if it can run on doubles.
    pub(super) fn for_doubles(&self, settings: &Settings) -> Option<(&Tape, &[OnePoint])> {
        let tape = self.allowed_tape(settings)?;
        if self.constants.pairs.get().is_none() && !tape.has_calls() {
            let values = constants(tape, Long { program: &self.program, p: Bits(256), settings })?;
            self.constants
                .pairs
                .get_or_init(|| values.iter().map(|x| Lanes::from_fn(|_| PairBall::from(x))).collect());
        }
        Some((tape, self.constants.pairs.get()?))
    }

    /// The value, if two doubles prove it and an earlier call has made their constants. It needs no surroundings.
    #[inline]
    pub fn float_at_once<T: MachineFloat>(&self, arguments: &[T], rounding: Rounding) -> Option<T> {
        let (tape, constants) = (self.tape.as_ref()?, self.constants.pairs.get()?);
        let result: T = Kernel::current().enter(
            #[inline(always)]
            || {
                tape.with_registers(
                    OnePoint::ZERO,
                    #[inline(always)]
                    |registers| {
                        for (register, &x) in registers.iter_mut().zip(arguments) {
                            *register = Lanes::from_fn(|_| PairBall::exact(x.into()));
                        }
                        let ball = tape.run(&SideBySide::<PairBall, 3, 1>(PhantomData), constants, registers);
                        T::from_ball(ball.get(0), rounding)
                    },
                )
            },
        );
        // An argument that the formula does not use must be a number too.
        (!result.into().is_nan() && arguments.iter().all(|&x| x.into().is_finite())).then_some(result)
    }

    /// The value, which must be real.
    pub fn float<T: MachineFloat>(
        &self,
        arguments: &[T],
        rounding: Rounding,
        settings: &Settings,
    ) -> Result<T, Error> {
        settings.context.check()?;
        let is_first = self.constants.pairs.get().is_none() && self.for_doubles(settings).is_some();
        match is_first.then(|| self.float_at_once(arguments, rounding)).flatten() {
            Some(result) => Ok(result),
            None => self.float_from_limbs(arguments, rounding, settings),
        }
    }

    /// The same, by the stages that follow the doubles.
    pub(super) fn float_from_limbs<T: MachineFloat>(
        &self,
        arguments: &[T],
        rounding: Rounding,
        settings: &Settings,
    ) -> Result<T, Error> {
        let input = |x: f64| if x.is_finite() { Ok(Input::Double(x)) } else { Err(not_finite(x)) };
        let inputs: SmallVec<[Input; 8]> =
            arguments.iter().map(|&x| input(x.into())).collect::<Result<_, _>>()?;
        let accept = |x: RealRef, _| match T::FORMAT.round_ball(&x.to_real(), rounding) {
            BinaryRounded::Sure(number) => Some(number),
            _ => None,
        };
        let climb = Climb { wanted: T::FORMAT.bits, first: LEAST_BITS, patience: NEAR_TIE_BITS };
        let rounded = match self.climb(&inputs, climb, settings, accept) {
            Some(number) => number,
            None => {
                let [re, _] = self.planned(&inputs, T::FORMAT, rounding, settings)?;
                re
            }
        };
        Ok(from_rounded(&rounded, rounding))
    }
}
