//! Certified zeros (Brent 1975, §3 to §6). Nothing here knows of expressions.
//!
//! A search at low precision, the same for every solver, finds a zero and proves that it is there. A solver then
//! only suggests digits, and a step of interval Newton proves them.

mod bracket;
mod certify;
mod guess;
mod refine;
mod solvers;

pub use bracket::between;
pub use guess::near;
pub use refine::refine;
pub use solvers::Solver;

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

/// A zero that is proved to exist.
#[derive(Clone, Debug)]
pub enum ProvedZero {
    /// It is this number.
    Exact(Number),
    /// It is simple.
    Simple(Box<certify::Isolated>),
    /// f is continuous between these points, and has opposite signs at them.
    Crossing(bracket::Bracket),
}
