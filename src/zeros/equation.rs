//! What a search may ask of a function.

use super::ProvedZero;
use crate::ball::{Bits, Complex, Mag, Part, Real};
use crate::exact::{Closed, Rational};
use crate::runtime::{Context, Outcome};

/// A function whose zero is sought. Where it has no value, its balls are unknown.
pub trait Equation {
    /// f(x), aiming at an error of `tolerance`, or with none at a few leading bits.
    fn value(&mut self, x: &Complex, tolerance: Option<Mag>) -> Outcome<Complex>;
    /// The first `count` Taylor coefficients about every point of `x`, if f is analytic there. It starts at `p` bits,
    /// and aims at `accuracy` bits in the derivative.
    fn taylor(&mut self, x: &Complex, count: usize, p: Bits, accuracy: i64) -> Outcome<Option<Vec<Complex>>>;
    /// A ball that holds f on all of `x`, if f is proved real and continuous there.
    fn range(&mut self, x: &Real, p: Bits) -> Outcome<Option<Real>>;
    /// A ball that holds f on all of `x`, real or not.
    fn enclosure(&mut self, x: &Real, p: Bits) -> Outcome<Complex>;
    /// True only if f(x) is zero.
    fn vanishes_at(&mut self, x: &Closed) -> Outcome<bool>;
    /// True only if f is real, or imaginary, at each point of `region` whose `part` is `value`.
    fn is_mirrored(&mut self, region: &Complex, part: Part, value: &Rational) -> Outcome<bool>;
    /// A zero next to the narrow ball `near`, where f is very small, as the zero of some other function.
    fn zero_of_stand_in(&mut self, near: &Complex) -> Outcome<Option<ProvedZero>>;
    /// From now on the work is counted, and once it has been too much every ball is unknown.
    fn start_budget(&mut self);

    /// Whether that budget is spent.
    fn is_spent(&self) -> bool;
    /// The surroundings of the work.
    fn context(&self) -> &Context<'_>;
    /// Names the stage that the next evaluations belong to.
    fn stage(&mut self, name: &'static str);
}
