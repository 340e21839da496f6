//! The series that only a germ gives: at infinity, and through a branch point whose effect cancels.

use crate::ball::Bits;
use crate::binders::range::{Approach, Attempt, Line, Point, Trouble, explained};
use crate::binders::task::Task;
use crate::exact::Rational;
use crate::graph::Side;
use crate::series::{Calculus, NoSeries, Series};

/// The terms beyond those that are asked for, since some often cancel.
const SPARE_TERMS: i64 = 3;

/// The series in t as one in −t.
fn mirrored(series: &Series, calculus: &mut Calculus) -> Series {
    let sign = |k: i64| Rational::from(if (k + series.start()) % 2 == 0 { 1 } else { -1 });
    series.with(&calculus.weighted(series.poly(), sign))
}

impl Task<'_> {
    /// The series in 1/x up to O(x⁻ⁿ), on one side.
    pub(super) fn expansion_at_infinity(&self, n: i64, side: Side) -> Attempt<Option<Series>> {
        let (line, approach) = (Line::new(self), Approach { point: Point::Infinity, side });
        let found = line.with_germs((n.max(1) + SPARE_TERMS) as usize, self.p, |asymptotics| {
            let germ = line.germ(&approach, asymptotics)?;
            let series = asymptotics.power_series(&germ, n)?;
            Ok(series.map(|series| {
                if side == Side::Left { mirrored(&series, &mut asymptotics.calculus) } else { series }
            }))
        });
        let place = line.infinite_place(side);
        match explained(found, &place)?.0 {
            Some(series) => Ok(Some(series.without_forms())),
            None => Err(Trouble::no_value(format!("this has no series in whole powers {place}"))),
        }
    }

    /// The series up to O(xⁿ) about a real point, if the germs on its two sides are proved to agree that far. If they
    /// are smooth, their derivatives do too.
    pub(super) fn expansion_from_both_sides(&self, n: i64) -> Option<Series> {
        let is_real = self.binding.point_place().is_none_or(|place| self.own[place].ball.im.is_zero());
        (is_real && self.along_reals && self.binding.depth == 1).then_some(())?;
        let point = if self.binding.ends.is_empty() { Point::Ball(0.into(), None) } else { Point::End(0) };
        let line = Line::new(self);
        let found =
            line.with_germs((2 * n.max(1) + SPARE_TERMS) as usize, self.p.max(Bits(64)), |asymptotics| {
                let mut on = |side: Side| {
                    let germ = line.germ(&Approach { point: point.clone(), side }, asymptotics)?;
                    asymptotics.power_series(&germ, n)?.ok_or(NoSeries::TooWide)
                };
                let (right, left) = (on(Side::Right)?, on(Side::Left)?);
                let left = mirrored(&left, &mut asymptotics.calculus);
                let agree = asymptotics.calculus.difference(&right, &left).poly().len() == 0;
                if agree && asymptotics.is_smooth() { Ok(right) } else { Err(NoSeries::TooWide) }
            });
        let (series, mut asymptotics) = found.ok()?;
        line.is_continued_by(&point, &series, &mut asymptotics).then(|| series.without_forms())
    }
}
