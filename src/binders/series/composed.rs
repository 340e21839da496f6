//! A derivative, or a series, at a point that moves with an outer variable.

use crate::binders::expander::{Expander, POLE, SeriesOrWhyNot};
use crate::binders::task::Task;
use crate::builtins::{Binder, FACTORIAL};
use crate::error::Error;
use crate::exact::Rational;
use crate::runtime::Stop;
use crate::series::{Calculus, ExactLayer, NoSeries, Series};

impl Expander<'_> {
    /// The series of `task` about the first value of `point`, with the rest of `point` put into it.
    pub(super) fn composed(&mut self, task: Task, point: &Series) -> SeriesOrWhyNot {
        let (poly, count) = self.calculus.regular(point, POLE)?;
        let outer = match task.binding.binder() {
            Binder::Derivative => {
                let k = task.order()?.ok_or(NoSeries::<Error>::TooWide)?;
                let series = Task { along_reals: point.is_real(), ..task }
                    .expansion(k + count as i64)?
                    .ok_or(NoSeries::<Error>::TooWide)?;
                let (k, calculus) = (
                    k as usize,
                    Calculus::new(task.settings.context, task.p, k as usize + count, ExactLayer::Off),
                );
                let (poly, known) = calculus.regular(&series, POLE)?;
                // Term j of the derivative is (k + j)!/j! times term k + j.
                let (mut weight, mut terms) = (FACTORIAL.at(&mut self.calculus, &[&k.into()])?, Vec::new());
                for j in 0..count {
                    terms.push(self.calculus.mul(&poly.moved(k + j..k + j + 1, 0), &weight, 1)?);
                    weight = self.calculus.scale(&weight, Rational::new(k + j + 1, j + 1))?;
                }
                Series::new(0, &self.calculus.joined(&terms), count.min(known.saturating_sub(k)))
                    .real_if(series.is_real())
            }
            _ if !poly.is_zero_at(0) => {
                return Err(Error::from(Stop::NoValue("it is a series about 0")).into());
            }
            _ => {
                Task { along_reals: point.is_real(), ..task }
                    .series()?
                    .ok_or(NoSeries::<Error>::TooWide)?
                    .series
            }
        };
        let (inner, count) = (poly.moved(1..count, 1), count.min(outer.count()));
        let rest = Series::new(0, &self.calculus.compose(outer.poly(), &inner, count)?, count);
        let factor = self
            .calculus
            .integer_power(&Series::new(0, &inner, self.calculus.regular(point, POLE)?.1), outer.start())?;
        Ok(self.calculus.product(&factor, &rest)?.real_if(point.is_real() && outer.is_real()))
    }
}
