//! Starts the search for a zero, and says why there is none.

use super::cut::{START_BITS, can_be_cut, cut, widened};
use super::equation::Problem;
use super::touching::StandIn;
use crate::ball::{Bits, Complex, Field, Real};
use crate::binders::body::{Body, tolerated};
use crate::binders::task::Task;
use crate::digits::scientific;
use crate::engine::Stages;
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::exact::Enclosed;
use crate::report::PlanStep;
use crate::runtime::{Algorithms, Stop};
use crate::zeros::{self, ProvedZero};

/// The values that the function takes from outside have these bits in a first search, and in a second if that fails.
const CAPTURED_BITS: [i64; 2] = [56, 512];

/// A zero, and what it is the zero of if not of the function itself.
#[derive(Debug)]
pub(super) struct Found {
    pub(super) zero: ProvedZero,
    pub(super) stand_in: Option<StandIn>,
}

/// Whether the values that the function takes from outside get narrower with more precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Captured {
    Points,
    /// They stand for all of a region.
    Regions,
}

/// Where a search starts.
enum Start {
    Anywhere,
    Guess(Complex),
    Ends(Real, Real),
}

impl Task<'_> {
    /// `None` while an argument is too wide. The choice of a zero depends on nothing but the true values of the arguments.
    pub(super) fn search(&self, kind: Captured, steps: &mut Vec<PlanStep>) -> Result<Option<Found>, Error> {
        let Some(start) = self.start()? else { return Ok(None) };
        let context = self.settings.context.with_algorithms(Algorithms::Auto);
        let task = Task { settings: Settings { context: &context, ..self.settings }, p: Bits(256), ..*self };
        let is_exact = |value: &Enclosed| value.exact().is_some() || value.ball.error().is_zero();
        let mut failure = None;
        for bits in CAPTURED_BITS {
            let Some(captured) =
                self.captured.iter().map(|value| widened(value, bits)).collect::<Option<Vec<_>>>()
            else {
                return if kind == Captured::Regions { task.search_region(&start, steps) } else { Ok(None) };
            };
            match (Task { captured: &captured, ..task }).search_from(&start, Captured::Points, steps)? {
                Ok(found) => return Ok(Some(found)),
                Err(error) if self.captured.iter().all(is_exact) => return Err(error),
                Err(error) => failure = Some(error),
            }
        }
        failure.map_or(Ok(None), Err)
    }

    /// A zero that follows the values from outside over all of their balls. A search on wide balls may miss the zero that one
    /// at a point chooses. So a zero counts only if searches at the centres, and at the ends of real balls, choose it too.
    fn search_region(&self, start: &Start, steps: &mut Vec<PlanStep>) -> Result<Option<Found>, Error> {
        let Ok(found) = self.search_from(start, Captured::Regions, steps)? else { return Ok(None) };
        let sides: &[i64] = match () {
            // On a narrow ball only the search outward from 0 differs, where the ball hides the sign at a point on its way.
            () if !self.rough_if_wide().is_rough && !matches!(start, Start::Anywhere) => &[],
            () if self.captured.iter().all(|value| value.ball.im.is_zero()) => &[0, -1, 1],
            () => &[0],
        };
        for &side in sides {
            let captured: Vec<Enclosed> = self.captured.iter().map(|value| point_of(value, side)).collect();
            let chosen = (Task { captured: &captured, ..*self }).search(Captured::Points, steps);
            let is_same = |chosen: &Found| {
                chosen.zero.ball(self.p).sub(&found.zero.ball(self.p), Bits::ROUGH).may_be_zero()
            };
            if !tolerated(chosen)?.flatten().as_ref().is_some_and(is_same) {
                return Ok(None);
            }
        }
        Ok(Some(found))
    }

    fn start(&self) -> Result<Option<Start>, Error> {
        match self.own {
            [] => Ok(Some(Start::Anywhere)),
            [a, b] => ends(a, b),
            own => {
                let (guess, unit) = (&own[0].ball, own[0].ball.upper().top() - START_BITS);
                let is_ready =
                    guess.is_zero() || (can_be_cut(&guess.re, unit) && can_be_cut(&guess.im, unit));
                Ok(is_ready
                    .then(|| Start::Guess(Complex::new(cut(&guess.re, unit, 0), cut(&guess.im, unit, 0)))))
            }
        }
    }

    /// The inner error says why none was found. A region that fails is narrowed and tried again, so it is not worth a
    /// thorough search, unless there is no other.
    fn search_from(
        &self,
        start: &Start,
        kind: Captured,
        steps: &mut Vec<PlanStep>,
    ) -> Result<Result<Found, Error>, Error> {
        let mut problem = Problem::new(Body::new(*self, Stages::Planner), steps);
        problem.is_hasty = kind == Captured::Regions && !matches!(start, Start::Anywhere);
        let (found, advice) = match start {
            Start::Anywhere => (
                zeros::anywhere(&mut problem)?,
                "try solve(f, x, guess); a guess such as 1 + i finds complex zeros",
            ),
            Start::Guess(guess) => (
                zeros::near(&mut problem, guess.clone())?,
                "try another guess, a complex one such as 1 + i, or solve(f, x, a, b) between two points",
            ),
            Start::Ends(low, high) => (
                zeros::between(&mut problem, low.clone(), high.clone())?,
                "try other ends, or solve(f, x, guess)",
            ),
        };
        Ok(match (found, problem.doubt) {
            (Ok(ProvedZero::OfStandIn(number, zero)), _) => {
                Ok(Found { zero: *zero, stand_in: Some(problem.stand_ins[number]) })
            }
            (Ok(zero), _) => Ok(Found { zero, stand_in: None }),
            (Err(_), Some(near)) => Err(unproved(&near)),
            (Err(tried), None) => Err(none_found(tried).with_help(advice)),
        })
    }
}

/// The centre of a value's ball for a `side` of 0, and a point just inside its left or right end for −1 or 1.
fn point_of(value: &Enclosed, side: i64) -> Enclosed {
    if value.exact().is_some() {
        return value.clone();
    }
    let reach = Real::from(value.ball.re.radius()).mul(&Real::from(255 * side).scaled(-8), Bits(64));
    value.ball.midpoint().add_real(&reach, value.ball.length() + 64).midpoint().into()
}

/// The ends, cut and moved outward a little.
fn ends(a: &Enclosed, b: &Enclosed) -> Result<Option<Start>, Error> {
    let width = b.ball.re.sub(&a.ball.re, Bits::ROUGH);
    if !a.ball.im.may_be_zero() || !b.ball.im.may_be_zero() {
        return Err(Stop::NoValue("the ends of a bracket must be real").into());
    } else if width.is_zero() || (a.exact().is_some() && a.parts == b.parts) {
        return Err(Stop::NoValue("the ends of a bracket must differ").into());
    }
    let unit = |x: &Real| {
        if x.may_be_zero() { width.lower() } else { x.lower().min(width.lower()) }.top() - START_BITS
    };
    let is_sharp = |z: &Complex| z.im.is_zero() && can_be_cut(&z.re, unit(&z.re));
    let [low, high] = if width.is_negative() { [b, a] } else { [a, b] }.map(|end| &end.ball.re);
    let is_ready = !width.may_be_zero() && is_sharp(&a.ball) && is_sharp(&b.ball);
    Ok(is_ready.then(|| Start::Ends(cut(low, unit(low), -1), cut(high, unit(high), 1))))
}

pub(super) fn none_found(tried: &str) -> Error {
    Error::new(ErrorKind::NoValue, format!("no zero found: {tried}"))
}

fn unproved(near: &Complex) -> Error {
    let place =
        if near.im.is_zero() { format!(" at about {}", scientific(&near.re, 10)) } else { String::new() };
    Error::new(
        ErrorKind::Undecided,
        format!("the function comes very near zero{place}, but no zero can be proved there"),
    )
    .with_help("if it only touches zero, solve for the zero of its derivative or of a factor")
}
