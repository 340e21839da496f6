//! What a search may ask of a function.

use crate::ball::{Bits, Complex, Mag, Part, Real};
use crate::exact::{Number, Rational};
use crate::runtime::Outcome;

/// A function whose zero is sought. Where it has no value, its balls are unknown.
pub trait Equation {
    /// f(x), aiming at an error of `tolerance`, or with none at a few leading bits.
    fn value(&mut self, x: &Complex, tolerance: Option<Mag>) -> Outcome<Complex>;
    /// The first `count` Taylor coefficients about every point of `x`, if f is analytic there. It starts at `p` bits,
    /// and aims at `accuracy` bits in the derivative.
    fn taylor(&mut self, x: &Complex, count: usize, p: Bits, accuracy: i64) -> Outcome<Option<Vec<Complex>>>;
    /// A ball that holds f on all of `x`, if f is proved real and continuous there.
    fn range(&mut self, x: &Real, p: Bits) -> Outcome<Option<Real>>;
    /// True only if f(x) is zero.
    fn vanishes_at(&mut self, x: &Number) -> Outcome<bool>;
    /// True only if f is real, or imaginary, at each point of `region` whose `part` is `value`.
    fn is_mirrored(&mut self, region: &Complex, part: Part, value: &Rational) -> Outcome<bool>;
    /// Names the stage that the next evaluations belong to.
    fn stage(&mut self, name: &'static str);
}
