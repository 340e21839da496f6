//! What the balls of one and of two doubles share.

use super::pair::{INFLATION, pick};
use super::pair_ball::PairBall;

/// A ball of `DOUBLES` doubles in all, of which the last is the radius.
///
/// True and false are the exact balls 1 and 0.
pub trait DoubleBall<const DOUBLES: usize>: Copy {
    /// Its doubles.
    fn to_array(self) -> [f64; DOUBLES];
    /// The ball of those doubles.
    fn from_array(doubles: [f64; DOUBLES]) -> Self;
    /// The same ball in two doubles.
    fn to_pair(self) -> PairBall;
    /// A ball that holds one of two doubles.
    fn from_pair(ball: PairBall) -> Self;

    /// self + other.
    fn add(self, other: Self) -> Self;
    /// self·other.
    fn mul(self, other: Self) -> Self;
    /// self/other.
    fn div(self, other: Self) -> Self;
    /// √self.
    fn sqrt(self) -> Self;

    /// Exactly x, which is unknown if that is infinite or NaN.
    #[inline(always)]
    fn exact(x: f64) -> Self {
        Self::from_pair(PairBall::double(x))
    }

    /// −self.
    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_pair(self.to_pair().negated_if(true))
    }

    /// self − other.
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }

    /// |self|, which moves no point further from the centre.
    #[inline(always)]
    fn abs(self) -> Self {
        self.times_sign_of(self)
    }

    /// self·2^exponent, for |exponent| ≤ 1000.
    #[inline(always)]
    fn scaled(self, exponent: i32) -> Self {
        Self::from_pair(self.to_pair().times_power_of_two(exponent))
    }

    /// self, negated if the midpoint of `other` is below zero.
    #[inline(always)]
    fn times_sign_of(self, other: Self) -> Self {
        Self::from_pair(self.to_pair().negated_if(other.to_pair().high < 0.0))
    }

    /// ⌊self⌋. A candidate is checked by the signs of what is left, and of that less 1.
    #[inline(always)]
    fn floor(self) -> Self {
        let x = self.to_pair();
        let whole = x.high.floor();
        let below = pick(whole == x.high, x.low.floor(), 0.0);
        let candidate = PairBall::double(whole).sum(PairBall::double(below));
        let rest = x.sum(candidate.negated_if(true));
        let excess = rest.sum(PairBall::double(-1.0));
        let is_right = has_sign(rest) & (rest.high >= 0.0) & has_sign(excess) & (excess.high < 0.0);
        Self::from_pair(PairBall::new(candidate.mid(), candidate.radius, is_right))
    }

    /// Whether self < 0.
    #[inline(always)]
    fn is_negative(self) -> Self {
        let x = self.to_pair();
        Self::from_pair(truth(x.high < 0.0, has_sign(x)))
    }

    /// Whether self = 0.
    #[inline(always)]
    fn is_zero(self) -> Self {
        let x = self.to_pair();
        Self::from_pair(truth(x.high == 0.0, has_sign(x)))
    }

    /// `yes` if self is true, and `no` if it is false. The other one may be unknown.
    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        let condition = self.to_pair();
        let chosen = PairBall::either(condition.high != 0.0, yes.to_pair(), no.to_pair());
        let is_decided = condition.is_known() & (condition.radius == 0.0);
        Self::from_pair(PairBall::new(chosen.mid(), chosen.radius, is_decided))
    }
}

/// Whether every point has the sign of the high part, which may be that of zero.
#[inline(always)]
fn has_sign(x: PairBall) -> bool {
    x.is_known() & ((x.radius == 0.0) | (x.radius * INFLATION < x.high.abs()))
}

#[inline(always)]
fn truth(holds: bool, is_proved: bool) -> PairBall {
    PairBall::new(PairBall::double(pick(holds, 1.0, 0.0)).mid(), 0.0, is_proved)
}
