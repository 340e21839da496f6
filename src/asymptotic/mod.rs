//! How a function behaves as t falls to 0, with bounds that hold on a whole interval. Nothing here knows of expressions.
//!
//! t is the distance to an end, or 1/x at infinity, and L is −log t. A [`Germ`] is a sum of *rows*, each a [`Monomial`]
//! times a power series in t, and of *rests*, of which only a bound is known. One germ serves a limit, the singular end of
//! an integral, an infinite range and the tail of a sum.

mod analytic;
mod compose;
mod corrections;
mod elementary;
mod germ;
mod leading;
mod limit;
mod monomial;
mod row;
mod scales;
mod special;
mod steps;
mod tail;
mod values;

pub use analytic::Analytic;
pub use corrections::euler_maclaurin_weights;
pub use germ::Germ;
pub use limit::Limit;
use monomial::Monomial;
pub use tail::{Convergence, Measure, Tail};
pub use values::RealValues;

use crate::ball::{Mag, Part};
use crate::runtime::{Stop, Work};
use crate::series::{Calculus, Expansion};

/// What is said of a function that has no germ of this kind.
pub const NO_GERM: Stop = Stop::Unproved("it has no expansion that can be bounded");

/// The most work for one expansion.
const MOST_WORK: Work = Work::millis(600);

/// The surroundings of work on germs.
#[derive(Debug)]
pub struct Asymptotics<'a> {
    /// Those of the series in the rows.
    pub calculus: Calculus<'a>,
    /// The monomials that stand in exponents, each real and without bound.
    bases: Vec<Monomial>,
    /// Their places, from the fastest growing down.
    ranking: Vec<usize>,
    generators: Vec<scales::Generator>,
    /// Whether a function has been bounded that may keep swinging or stepping.
    has_swings: bool,
    /// The count of work at which it gives up.
    limit: Work,
}

impl<'a> Asymptotics<'a> {
    /// For germs whose rows have the terms and the bits of `calculus`.
    pub fn new(mut calculus: Calculus<'a>) -> Self {
        // A row must be analytic on a disc.
        calculus.along_reals = false;
        let bases = Vec::from(scales::first_bases());
        let limit = Self::limit_of(&calculus);
        Self {
            calculus,
            ranking: (0..bases.len()).collect(),
            bases,
            generators: Vec::new(),
            has_swings: false,
            limit,
        }
    }

    /// A long result may take as long as its digits call for.
    fn limit_of(calculus: &Calculus) -> Work {
        calculus.context.spent() + MOST_WORK * (1 + calculus.p.0 / 512).pow(2)
    }

    /// Starts its count of work anew, after other work has been done.
    pub fn resume(&mut self) {
        self.limit = Self::limit_of(&self.calculus);
    }

    /// Whether any monomial has had a wave in it that is faster than a power of t.
    pub fn has_waves(&self) -> bool {
        self.generators
            .iter()
            .any(|generator| generator.part == Part::Imaginary && generator.base != scales::LOG)
    }

    /// No germ holds further out than this, so that L > 1.
    pub fn largest_radius() -> Mag {
        Mag::pow2(-2)
    }

    /// Whether every germ so far is made of powers and logarithms, so that its derivatives are those of its terms.
    pub fn is_smooth(&self) -> bool {
        self.generators.is_empty() && !self.has_swings
    }

    /// Any real function of at most this size.
    fn swinging(&mut self, most: Mag) -> Germ {
        self.has_swings = true;
        Germ::bounded(most).real_if(true)
    }

    /// Counts some work, and fails once there has been too much.
    fn spend(&mut self, work: Work) -> Expansion<()> {
        self.calculus.context.check()?;
        self.calculus.context.spend(work);

        if self.calculus.context.spent() > self.limit { Err(NO_GERM.into()) } else { Ok(()) }
    }
}
