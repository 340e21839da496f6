//! The one loop that refines a result: look at the root, try a proof if that is due, and run another pass.
//!
//! What the root is wanted for is a [`Goal`]: digits, a binary number, the terms of a series, or a ball that is narrow
//! enough for a solver.

use smallvec::SmallVec;

use super::{Evaluation, Shortfall};
use crate::error::{Error, ErrorKind};

/// What each part of the root that is not yet good enough lacks.
pub type Shortfalls = SmallVec<[Shortfall; 2]>;

/// What a look at the root gives.
#[derive(Debug)]
pub enum Verdict<T> {
    /// This is the result.
    Reached(T),
    /// It needs more work.
    Lacks(Shortfalls, WhenToProve),
}

/// When the exact layer is asked, once passes stop making headway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenToProve {
    /// At once.
    Early,
    /// When the search has cost about as much as a proof would.
    Late,
    /// Not at all.
    Never,
}

/// What an evaluation is for.
pub trait Goal {
    /// What it gives.
    type Output;

    /// Looks at the root after a pass or a proof.
    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Self::Output>, Error>;

    /// What comes of a search that has reached its limit.
    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Self::Output, Error>;
}

impl Evaluation<'_> {
    /// Works until `goal` is reached, or the search gives up.
    pub fn refine<G: Goal>(&mut self, goal: &mut G) -> Result<G::Output, Error> {
        loop {
            let (shortfalls, proving) = match goal.judge(self)? {
                Verdict::Reached(output) => return Ok(output),
                Verdict::Lacks(shortfalls, proving) => (shortfalls, proving),
            };
            self.check_overflow()?;
            if self.is_proof_due(&shortfalls, proving) {
                if self.prove()? {
                    continue;
                }
                self.check_underflow(&shortfalls)?;
            }
            match self.next_pass(&shortfalls) {
                Ok(true) => {}
                Ok(false) => return goal.give_up(self),
                // A proof may make the work that is past a limit needless.
                Err(error) if error.kind() == ErrorKind::Limit && self.prove()? => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn is_proof_due(&self, shortfalls: &[Shortfall], proving: WhenToProve) -> bool {
        let has_underflowed = shortfalls.iter().any(Shortfall::has_underflowed);
        match proving {
            WhenToProve::Early => has_underflowed || self.is_stuck(shortfalls),
            WhenToProve::Late => has_underflowed || (self.is_stuck(shortfalls) && self.has_waited()),
            WhenToProve::Never => false,
        }
    }
}
