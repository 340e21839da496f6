//! The goal of a plot. It is reached as soon as the ends and the values from outside are narrow enough for one.

use smallvec::smallvec;

use crate::ball::Mag;
use crate::error::Error;
use crate::eval::{Evaluation, Goal, Obstacle, Shortfall, Verdict, WhenToProve};
use crate::plot::Plot;

pub(super) struct ToPlot {
    pub(super) decimal_comma: bool,
}

impl Goal for ToPlot {
    type Output = Plot;

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Plot>, Error> {
        Ok(match evaluation.kept_at_root::<Plot>() {
            Some(plot) => Verdict::Reached(Plot { decimal_comma: self.decimal_comma, ..plot.clone() }),
            None => Verdict::Lacks(
                smallvec![Shortfall { radius: Mag::INFINITY, enough: None }],
                WhenToProve::Early,
            ),
        })
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Plot, Error> {
        Err(evaluation.undecided(Obstacle::TooWide))
    }
}
