//! The steps of a tape on balls of doubles, for one point or for several side by side.
//!
//! Every function here is inlined into its caller, which switches on the vector instructions. The compiler then turns each
//! loop over the lanes into those.

use std::marker::PhantomData;

use crate::doubles::DoubleBall;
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
        let mut doubles = [0.0; DOUBLES];
        for (double, row) in doubles.iter_mut().zip(&self.0) {
            *double = row[lane];
        }
        B::from_array(doubles)
    }

    #[inline(always)]
    fn set<B: DoubleBall<DOUBLES>>(&mut self, lane: usize, ball: B) {
        for (row, double) in self.0.iter_mut().zip(ball.to_array()) {
            row[lane] = double;
        }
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
        cbrt(a) = cbrt;
        exp(a) = exp;
        expm1(a) = expm1;
        log(a) = log;
        log1p(a) = log1p;
        atan(a) = atan;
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

    #[inline(always)]
    fn sin(&self, a: &Self::Ball) -> Self::Ball {
        Lanes::from_fn(
            #[inline(always)]
            |lane| a.get::<B>(lane).sin_cos().0,
        )
    }

    #[inline(always)]
    fn cos(&self, a: &Self::Ball) -> Self::Ball {
        Lanes::from_fn(
            #[inline(always)]
            |lane| a.get::<B>(lane).sin_cos().1,
        )
    }

    #[inline(always)]
    fn sin_cos(&self, a: &Self::Ball) -> (Self::Ball, Self::Ball) {
        let (mut sines, mut cosines) = (*a, *a);
        for lane in 0..LANES {
            let (sin, cos) = a.get::<B>(lane).sin_cos();
            sines.set(lane, sin);
            cosines.set(lane, cos);
        }
        (sines, cosines)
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
