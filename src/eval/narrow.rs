//! The goal of a ball that is narrow enough, for work that needs no rounding.

use smallvec::smallvec;

use super::refine::{Goal, Verdict, WhenToProve};
use super::{Evaluation, Shortfall};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::error::Error;

/// The search for the leading bits goes this far.
const SEARCH: Bits = Bits(4096);

/// It settles for a wider ball where more work gains nothing, so a caller must look at the radius.
#[derive(Debug)]
pub struct Narrow {
    width: Width,
    /// The radius before the last pass.
    last_radius: Mag,
    proving: WhenToProve,
}

#[derive(Clone, Copy, Debug)]
enum Width {
    Absolute(Mag),
    Relative(Bits),
}

impl Narrow {
    /// A radius of at most `tolerance`.
    pub fn absolute(tolerance: Mag) -> Self {
        Self { width: Width::Absolute(tolerance), last_radius: Mag::INFINITY, proving: WhenToProve::Never }
    }

    /// This many leading bits.
    pub fn relative(bits: Bits) -> Self {
        Self { width: Width::Relative(bits), last_radius: Mag::INFINITY, proving: WhenToProve::Never }
    }

    /// The same with the help of the exact layer, for a value that may lie on a step or a pole.
    pub fn with_proofs(self) -> Self {
        Self { proving: WhenToProve::Early, ..self }
    }

    /// The radius that will do for a ball, if its size is known.
    fn enough(&self, z: &impl Field) -> Option<Mag> {
        match self.width {
            _ if !z.is_finite() => None,
            Width::Absolute(tolerance) => Some(tolerance),
            Width::Relative(bits) => Some(z.lower().scaled(-bits.signed())).filter(|size| !size.is_zero()),
        }
    }

    /// Whether a ball will do.
    pub fn is_met_by(&self, z: &impl Field) -> bool {
        z.error().is_zero() || self.enough(z).is_some_and(|enough| z.error() <= enough)
    }
}

impl Goal for Narrow {
    type Output = Complex;

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Complex>, Error> {
        if self.proving == WhenToProve::Early && !self.is_met_by(evaluation.root()) && evaluation.prove()? {
            self.last_radius = Mag::INFINITY;
        }
        let (root, radius) = (evaluation.root(), evaluation.root().error());
        // A pass that gains nothing shows that the arguments are to blame.
        let has_stalled = self.last_radius.is_finite() && radius > self.last_radius.scaled(-1);
        if self.is_met_by(root) || has_stalled || evaluation.searched() >= SEARCH {
            return Ok(Verdict::Reached(root.clone()));
        }
        self.last_radius = radius;
        Ok(Verdict::Lacks(smallvec![Shortfall { radius, enough: self.enough(root) }], WhenToProve::Never))
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Complex, Error> {
        Ok(evaluation.root().clone())
    }
}
