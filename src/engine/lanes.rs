//! The steps of a tape on balls of doubles, for one point or for several side by side.
//!
//! Every function here is inlined into its caller, which switches on the vector instructions. The compiler then turns each
//! loop over the lanes into those.

use std::marker::PhantomData;

use crate::doubles::DoubleBall;
use crate::doubles::elementary::{Atan, Cos, Elementary, Exp, Expm1, Log, Log1p, Sin};
use crate::tape::Arithmetic;

/// `LANES` balls of `DOUBLES` doubles each: all their first doubles, then all their second ones, and so on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lanes<const DOUBLES: usize, const LANES: usize>([[f64; LANES]; DOUBLES]);

/// One ball of two doubles.
pub(super) type OnePoint = Lanes<3, 1>;

impl<const DOUBLES: usize, const LANES: usize> Lanes<DOUBLES, LANES> {
    pub(super) const ZERO: Self = Self([[0.0; LANES]; DOUBLES]);

    /// The ball that `ball` gives for each lane.
    #[inline(always)]
    pub(super) fn from_fn<B: DoubleBall<DOUBLES>>(ball: impl Fn(usize) -> B) -> Self {
        let mut lanes = Self::ZERO;
        for lane in 0..LANES {
            lanes.set(lane, ball(lane));
        }
        lanes
    }

    #[inline(always)]
    pub(super) fn get<B: DoubleBall<DOUBLES>>(&self, lane: usize) -> B {
        B::from_array(self.doubles(lane))
    }

    #[inline(always)]
    fn set<B: DoubleBall<DOUBLES>>(&mut self, lane: usize, ball: B) {
        self.set_doubles(lane, ball.to_array());
    }

    #[inline(always)]
    fn doubles(&self, lane: usize) -> [f64; DOUBLES] {
        let mut doubles = [0.0; DOUBLES];
        for (double, row) in doubles.iter_mut().zip(&self.0) {
            *double = row[lane];
        }
        doubles
    }

    #[inline(always)]
    fn set_doubles(&mut self, lane: usize, doubles: [f64; DOUBLES]) {
        for (row, double) in self.0.iter_mut().zip(doubles) {
            row[lane] = double;
        }
    }

    /// What the function `F` reads from its table for each lane.
    #[inline(always)]
    fn entries<B: DoubleBall<DOUBLES>, F: Elementary>(&self) -> Lanes<4, LANES> {
        let mut entries = Lanes::ZERO;
        for lane in 0..LANES {
            entries.set_doubles(lane, F::entries(self.get::<B>(lane).to_pair()));
        }
        entries
    }
}

/// The arithmetic of `LANES` balls of the kind `B`.
pub(super) struct SideBySide<B, const DOUBLES: usize, const LANES: usize>(pub(super) PhantomData<B>);

/// Writes the steps that apply a method of the balls to each lane.
macro_rules! each_lane {
    ($($step:ident($first:ident $(, $other:ident)*) = $method:ident;)*) => {$(
        #[inline(always)]
        fn $step(&self, $first: &Self::Ball $(, $other: &Self::Ball)*) -> Self::Ball {
            Lanes::from_fn(#[inline(always)] |lane| B::$method($first.get(lane) $(, $other.get(lane))*))
        }
    )*};
}

/// Writes the steps that apply an elementary function to each lane.
macro_rules! by_table {
    ($($step:ident = $function:ident;)*) => {$(
        #[inline(always)]
        fn $step(&self, a: &Self::Ball) -> Self::Ball {
            let entries = a.entries::<B, $function>();
            Lanes::from_fn(#[inline(always)] |lane| {
                B::from_pair($function::value(a.get::<B>(lane).to_pair(), entries.doubles(lane)))
            })
        }
    )*};
}

impl<B: DoubleBall<DOUBLES>, const DOUBLES: usize, const LANES: usize> Arithmetic
    for SideBySide<B, DOUBLES, LANES>
{
    type Ball = Lanes<DOUBLES, LANES>;

    each_lane! {
        add(a, b) = add;
        subtract(a, b) = sub;
        multiply(a, b) = mul;
        divide(a, b) = div;
        negate(a) = neg;
        abs(a) = abs;
        sqrt(a) = sqrt;
        floor(a) = floor;
        is_negative(a) = is_negative;
        is_zero(a) = is_zero;
        select(truth, yes, no) = select;
    }

    #[inline(always)]
    fn integer(&self, n: i32) -> Self::Ball {
        Lanes::from_fn(
            #[inline(always)]
            |_| B::exact(n.into()),
        )
    }

    #[inline(always)]
    fn scale(&self, a: &Self::Ball, exponent: i32) -> Self::Ball {
        Lanes::from_fn(
            #[inline(always)]
            |lane| a.get::<B>(lane).scaled(exponent),
        )
    }

    by_table! {
        exp = Exp;
        expm1 = Expm1;
        log = Log;
        log1p = Log1p;
        sin = Sin;
        cos = Cos;
        atan = Atan;
    }

    #[inline(always)]
    fn sin_cos(&self, a: &Self::Ball) -> (Self::Ball, Self::Ball) {
        let (mut sines, mut cosines, entries) = (Lanes::ZERO, Lanes::ZERO, a.entries::<B, Sin>());
        for lane in 0..LANES {
            let (x, entries) = (a.get::<B>(lane).to_pair(), entries.doubles(lane));
            sines.set(lane, B::from_pair(Sin::value(x, entries)));
            cosines.set(lane, B::from_pair(Cos::value(x, entries)));
        }
        (sines, cosines)
    }

    /// ±exp(log |a|/3). The logarithm is known only where all of a has the sign of its midpoint.
    #[inline(always)]
    fn cbrt(&self, a: &Self::Ball) -> Self::Ball {
        let size = self.exp(&self.divide(&self.log(&self.abs(a)), &self.integer(3)));
        Lanes::from_fn(
            #[inline(always)]
            |lane| size.get::<B>(lane).times_sign_of(a.get(lane)),
        )
    }

    /// A tape with calls is not run on doubles.
    #[inline(always)]
    fn call(&self, _: u32, _: [&Self::Ball; 3]) -> Self::Ball {
        Lanes::from_fn(
            #[inline(always)]
            |_| B::exact(f64::NAN),
        )
    }
}
