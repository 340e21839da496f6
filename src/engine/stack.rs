//! The steps of a tape on balls of a few limbs, with no heap. What the tables of the short functions do not serve goes
//! by way of the long balls.

use super::input::fraction_on_stack;
use super::long::Long;
use crate::ball::{Bits, Real, StackBall};
use crate::functions::on_stack;
use crate::graph::NodeId;
use crate::tape::Arithmetic;

/// The surroundings of one run on `N` limbs.
pub(super) struct OnStack<'a, const N: usize>(pub(super) Long<'a>);

impl<'a, const N: usize> OnStack<'a, N> {
    #[inline(never)]
    fn of(&self, f: fn(&Long<'a>, &Real) -> Real, a: &StackBall<N>) -> StackBall<N> {
        StackBall::from_real(&f(&self.0, &a.to_real()))
    }

    /// What `short` writes, or else what `long` gives.
    #[inline(always)]
    fn either(
        &self,
        short: impl FnOnce(&StackBall<N>, Bits, &mut StackBall<N>) -> Option<()>,
        long: fn(&Long<'a>, &Real) -> Real,
        a: &StackBall<N>,
    ) -> StackBall<N> {
        let mut result = StackBall::UNKNOWN;
        if short(a, self.0.p, &mut result).is_some() { result } else { self.of(long, a) }
    }

    #[inline(always)]
    fn truth(&self, holds: Option<bool>) -> StackBall<N> {
        holds.map_or(StackBall::UNKNOWN, |holds| self.integer(holds.into()))
    }
}

/// Whether adding 1 to it may lose more than a few bits.
#[inline(always)]
fn is_small<const N: usize>(x: &StackBall<N>) -> bool {
    x.narrow_mid().is_none_or(|mid| mid.top() < -3)
}

impl<const N: usize> Arithmetic for OnStack<'_, N> {
    type Ball = StackBall<N>;

    #[inline(always)]
    fn integer(&self, n: i32) -> Self::Ball {
        StackBall::from_limb(n < 0, n.unsigned_abs().into(), 0)
    }

    #[inline(always)]
    fn add(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball {
        a.add(b)
    }

    #[inline(always)]
    fn subtract(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball {
        a.sub(b)
    }

    #[inline(always)]
    fn multiply(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball {
        a.mul(b)
    }

    #[inline(always)]
    fn divide(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball {
        a.div(b)
    }

    #[inline(always)]
    fn scale(&self, a: &Self::Ball, exponent: i32) -> Self::Ball {
        a.scaled(exponent)
    }

    #[inline(always)]
    fn negate(&self, a: &Self::Ball) -> Self::Ball {
        a.neg()
    }

    #[inline(always)]
    fn abs(&self, a: &Self::Ball) -> Self::Ball {
        a.abs()
    }

    #[inline(always)]
    fn sqrt(&self, a: &Self::Ball) -> Self::Ball {
        a.sqrt()
    }

    fn cbrt(&self, a: &Self::Ball) -> Self::Ball {
        self.of(Long::cbrt, a)
    }

    fn exp(&self, a: &Self::Ball) -> Self::Ball {
        self.either(on_stack::exp, Long::exp, a)
    }

    fn expm1(&self, a: &Self::Ball) -> Self::Ball {
        if is_small(a) { self.of(Long::expm1, a) } else { self.exp(a).sub(&self.integer(1)) }
    }

    fn log(&self, a: &Self::Ball) -> Self::Ball {
        self.either(on_stack::log, Long::log, a)
    }

    fn log1p(&self, a: &Self::Ball) -> Self::Ball {
        if is_small(a) { self.of(Long::log1p, a) } else { self.log(&a.add(&self.integer(1))) }
    }

    fn sin(&self, a: &Self::Ball) -> Self::Ball {
        self.either(|x, p, result| on_stack::sine(x, 0, p, result), Long::sin, a)
    }

    fn cos(&self, a: &Self::Ball) -> Self::Ball {
        self.either(|x, p, result| on_stack::sine(x, 1, p, result), Long::cos, a)
    }

    fn sin_cos(&self, a: &Self::Ball) -> (Self::Ball, Self::Ball) {
        let mut both = (StackBall::UNKNOWN, StackBall::UNKNOWN);
        if on_stack::sin_cos(a, self.0.p, &mut both).is_some() {
            return both;
        }
        let (sin, cos) = self.0.sin_cos(&a.to_real());
        (StackBall::from_real(&sin), StackBall::from_real(&cos))
    }

    fn atan(&self, a: &Self::Ball) -> Self::Ball {
        self.either(on_stack::atan, Long::atan, a)
    }

    fn floor(&self, a: &Self::Ball) -> Self::Ball {
        self.of(Long::floor, a)
    }

    fn is_negative(&self, a: &Self::Ball) -> Self::Ball {
        self.truth(a.is_negative())
    }

    fn is_zero(&self, a: &Self::Ball) -> Self::Ball {
        self.truth(a.is_zero())
    }

    fn select(&self, truth: &Self::Ball, yes: &Self::Ball, no: &Self::Ball) -> Self::Ball {
        truth.is_zero().map_or(StackBall::UNKNOWN, |is_false| if is_false { *no } else { *yes })
    }

    fn call(&self, number: u32, operands: [&Self::Ball; 3]) -> Self::Ball {
        match self.0.program.nodes[number as NodeId].op.as_number() {
            Some(number) => fraction_on_stack(&number.re),
            None => StackBall::from_real(&self.0.call(number, operands.map(|x| x.to_real()).each_ref())),
        }
    }
}
