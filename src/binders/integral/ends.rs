//! The singular and the infinite ends of an integral.
//!
//! An end is cut off where its germ first holds, so that the rest of the range can show the size of the result. Then it is
//! cut again where the germ is good enough, and what lies between goes back to the pieces.

use super::Bound;
use super::pieces::{Edge, Integration, SPARE_BITS};
use crate::asymptotic::Measure;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::range::{Approach, Attempt, Ending, Opened, Point, Trouble, evaluation_work};
use crate::eval::{Evaluation, Narrow};
use crate::graph::{End, Side};
use crate::runtime::Work;

/// About the work for one term of a germ.
const TERM: Work = Work::micros(25);

/// An end whose last cut is still to be made.
pub(super) struct OpenEnd<'a> {
    ending: Ending<'a>,
    approach: Approach,
    /// The point, unless it is infinite.
    x: Option<Real>,
    /// The t of the first cut, and that cut.
    radius: Mag,
    cut: Real,
}

/// The largest power of two that is at most `radius`.
fn rounded_down(radius: Mag) -> Mag {
    Mag::pow2(radius.top() - 1)
}

/// The exact number at about this t on one `side` of a point or of infinity. Its true t is no larger.
fn cut_at(x: Option<&Real>, side: Side, radius: Mag) -> Real {
    match x {
        None => Real::from(Mag::ONE / radius).negated_if(side == Side::Left),
        Some(x) => {
            let step = Real::from(radius.mul_down(Mag::from(7)).scaled(-3)).negated_if(side == Side::Left);
            x.nearest_multiple(radius.top() - 8).add(&step, Bits::EXACT)
        }
    }
}

/// 1/t at a cut.
fn start_at(x: Option<&Real>, cut: &Real, p: Bits) -> Real {
    x.map_or(cut.abs(), |x| cut.sub(x, p + 32).abs().recip(p + 32))
}

impl OpenEnd<'_> {
    /// All of it from its first cut, however wide that is.
    pub(super) fn enclosure(&mut self, p: Bits) -> Complex {
        let start = start_at(self.x.as_ref(), &self.cut, p);
        self.ending
            .error(self.radius)
            .and_then(|error| self.ending.value(&start, error))
            .unwrap_or(Complex::UNKNOWN)
    }
}

impl<'a> Integration<'_, '_, 'a> {
    /// The edges that are left of a range, the lower first, once its infinite ends are cut off.
    pub(super) fn finite_part(&mut self, bounds: [Bound; 2]) -> Attempt<[Edge; 2]> {
        let size = |bound: &Bound| if let Bound::Finite(edge) = bound { edge.x.upper() } else { Mag::ZERO };
        let most = (size(&bounds[0]) + size(&bounds[1]) + Mag::ONE).scaled(1).recip_down();
        let [low, high] = bounds.map(|bound| match bound {
            Bound::Finite(edge) => Ok(*edge),
            Bound::Infinite(side) => self.open(Point::Infinity, side, &Real::ZERO, most).map(Edge::plain),
        });
        match (low, high) {
            // A proof that one end diverges settles it.
            (Err(low), Err(high)) => Err(if low.is_doubt() { high } else { low }),
            (low, high) => Ok([low?, high?]),
        }
    }

    /// Cuts off the end on one `side` of a point in `x`, at a t of at most `most`. Returns the cut.
    pub(super) fn open(&mut self, point: Point, side: Side, x: &Real, most: Mag) -> Attempt<Real> {
        let x = Some(x.clone()).filter(|_| !matches!(point, Point::Infinity));
        let place = match &x {
            Some(x) => format!("at {}", self.line.place(x)),
            None => self.line.infinite_place(side),
        };
        let approach = Approach { point, side };
        let mut ending = match Ending::open(self.line, approach.clone(), Measure::Integral, place.clone())? {
            Opened::Converges(ending) => ending,
            Opened::Diverges(_) => return Err(Trouble::no_value(format!("the integral diverges {place}"))),
        };
        let mut radius = rounded_down(ending.first_radius().min(most));
        // Where its first terms cancel, a germ needs more of them to reach as far as the pieces can.
        if radius < most.scaled(-4).min(Mag::pow2(-5)) && !self.is_tame(x.as_ref(), side, radius)? {
            ending.sharpen(self.line, 24)?;
            radius = rounded_down(ending.first_radius().min(most));
        }
        let x = x.map(|x| self.sharpened(&approach.point, x, radius)).transpose()?;
        self.scale = self.scale.max(ending.size(radius)?);
        let cut = cut_at(x.as_ref(), side, radius);
        self.open_ends.push(OpenEnd { ending, approach, x, radius, cut: cut.clone() });
        Ok(cut)
    }

    /// Whether the function is shown to be analytic on one piece, from a t of `radius` to twice that.
    fn is_tame(&mut self, x: Option<&Real>, side: Side, radius: Mag) -> Attempt<bool> {
        let [near, far] = [radius, radius.scaled(1)].map(|radius| cut_at(x, side, radius));
        let mut branches = self.survey.open_branches();
        Ok(self.survey.on_interval(&near.hull(&far, Bits::EXACT), &mut branches)?.fault.is_none())
    }

    /// A ball for a point whose distance from a cut at `radius` is known to the full precision, if it can be had.
    fn sharpened(&self, point: &Point, x: Real, radius: Mag) -> Attempt<Real> {
        let (task, p) = (&self.line.task, self.p.adjusted((x.upper().top() - radius.top()).max(0)));
        let x = match point {
            _ if x.radius() < radius.scaled(-self.p.signed()) => x,
            Point::Closed(closed) => closed.ball(p, task.settings.context)?.re,
            Point::End(place) => match (task.own[*place].exact(), &task.binding.ends[*place]) {
                (Some(number), _) => number.re.ball(p),
                (_, End::Closed(program)) => {
                    Evaluation::start(program, &[], p, task.settings)?.refine(&mut Narrow::relative(p))?.re
                }
                _ => x,
            },
            _ => x,
        };
        if x.radius() > radius.scaled(-6) {
            return Err(Trouble::too_wide(format!(
                "cannot place the singular point at {}",
                self.line.place(&x)
            )));
        }
        Ok(x)
    }

    /// Makes the last cut of an end, and adds its tail.
    pub(super) fn close(&mut self, end: OpenEnd<'a>) -> Attempt<()> {
        let OpenEnd { mut ending, approach, x, radius, mut cut } = end;
        let (side, tolerance) =
            (approach.side, ending.tolerance(radius, self.scale.scaled(SPARE_BITS), self.p)?);
        // Pieces are cheaper than terms, unless the function is slow, oscillates, or cancels so that it has no bound on them.
        let each = evaluation_work(&self.line.program, self.p).0.max(1);
        let mut preferred =
            radius.scaled(-((TERM.0 * (4 + self.p.0 / 64) / each).isqrt() as i64).clamp(3, 22));
        let is_wide = x.as_ref().is_some_and(|x| x.radius() > preferred.scaled(-8));
        if ending.has_waves() || is_wide || !self.is_tame(x.as_ref(), side, preferred)? {
            preferred = radius.min(ending.radius().scaled(-2));
        }
        let last = match ending.cut(self.line, radius, preferred, tolerance) {
            Err(trouble) if trouble.is_doubt() => {
                self.open_ends.push(OpenEnd { ending, approach, x, radius, cut });
                self.is_whole = true;
                return Err(trouble);
            }
            last => last?,
        };
        // A cut is rounded, so one that is barely nearer to the point might fall on the wrong side of the last.
        let last = if last < radius { last.min(radius.mul_down(Mag::from(7)).scaled(-3)) } else { radius };
        self.has_ends = true;
        let x = x.map(|x| self.sharpened(&approach.point, x, last)).transpose()?;
        let mut t = radius;
        while t > last {
            t = if t.scaled(-2) < last.scaled(1) && t > last.scaled(2) {
                t.scaled(-1)
            } else {
                t.scaled(-2).max(last)
            };
            let next = cut_at(x.as_ref(), side, t);
            let mut edges = [Edge::plain(std::mem::replace(&mut cut, next.clone())), Edge::plain(next)];
            if edges[0].x.mid() > edges[1].x.mid() {
                edges.reverse();
            }
            self.push(edges, self.survey.open_branches(), 0)?;
        }
        let tail = ending.value(&start_at(x.as_ref(), &cut, self.p), tolerance)?;
        let (bits, terms) = ending.effort();
        self.meter.record("terms of an expansion at an end", bits, terms as u64, 1);
        self.add(&tail);
        Ok(())
    }
}
