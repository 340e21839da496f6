//! `solve`.

mod equation;
mod implicit;

use equation::Problem;

use super::body::Body;
use super::expander::{Expander, SeriesOrWhyNot};
use super::series::Surface;
use super::task::{Rules, Task};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::engine::Stages;
use crate::error::{Error, ErrorKind};
use crate::eval::{BinderState, Settings};
use crate::exact::Enclosed;
use crate::runtime::{Algorithms, Stop};
use crate::series::{NoSeries, Series};
use crate::zeros::{self, ProvedZero};

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.solve(state),
    series: moving_zero,
    algorithm: |settings| settings.solver.name(),
};

/// A guess or an end is cut to this many bits, so that every precision starts the same search.
const START_BITS: i64 = 40;

/// A zero that this precision cannot tell from an end counts as inside.
const AT_THE_END: Bits = Bits(4096);

/// `x` cut to a multiple of 2^`unit`, and moved by `outward` units unless it is one already.
fn cut(x: &Real, unit: i64, outward: i64) -> Real {
    let units = Real::from(x.midpoint().scaled(-unit).mid().nearest_integer());
    let is_whole = x.is_exact() && x.mid().bottom() >= unit;
    if is_whole || x.is_zero() { x.clone() } else { units.add_int(outward, Bits::EXACT).scaled(unit) }
}

/// The zero as a series in an outer variable. It follows the zero that is found here, though a search at a point nearby
/// may choose another.
fn moving_zero(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let (starts, captured) = arguments.split_at(task.binding.own);
    // The choice of a zero may jump with the guess, so a proof for a whole ball needs one search for all of it.
    let may_jump = |(start, value): (&Series, &Enclosed)| !start.is_constant() && !is_steady(&value.ball);
    if outer.certifies && starts.iter().zip(task.own).any(may_jump) {
        return Err(NoSeries::TooWide);
    }
    let first = outer.known(task.solve(&mut BinderState::default())?)?;
    if captured.iter().all(Series::is_constant) {
        return Ok(outer.calculus.fixed(first));
    }
    let series = outer.implicit(&task.binding.body, &first, captured)?;
    let start = outer.calculus.fixed(first);
    Surface::new(task, outer, Some(&start), captured)?.check_analytic()?;
    Ok(series)
}

/// Whether every point of a guess is cut to the same number. One below a power of two is cut a bit finer.
fn is_steady(guess: &Complex) -> bool {
    let units = [guess.upper(), guess.lower()].map(|size| size.top() - START_BITS);
    let is_part_steady = |x: &Real| {
        let ends = x.ends(Bits(128));
        let cuts: Vec<Real> =
            units.iter().flat_map(|&unit| ends.iter().map(move |end| cut(end, unit, 0))).collect();
        cuts.iter().all(|other| other.mid() == cuts[0].mid())
    };
    !guess.may_be_zero() && is_part_steady(&guess.re) && is_part_steady(&guess.im)
}

impl Task<'_> {
    /// The zero, or `None` while an argument is too wide to look for one. Each pass refines the same one.
    fn solve(&self, state: &mut BinderState) -> Result<Option<Enclosed>, Error> {
        let found = match state.take() {
            Some(found) => Some(found),
            None => {
                // The search depends on neither the algorithms nor the stages, and so nor does the choice of a zero.
                let context = self.settings.context.with_algorithms(Algorithms::Auto);
                let task =
                    Task { settings: Settings { context: &context, ..self.settings }, p: Bits(256), ..*self };
                task.search(&mut Problem::new(Body::new(task, Stages::Planner), &mut state.steps))?
            }
        };
        let Some(mut found): Option<ProvedZero> = found else { return Ok(None) };
        let mut problem = Problem::new(Body::new(*self, Stages::All), &mut state.steps);
        let zero = zeros::refine(&mut problem, &mut found, self.p, self.settings.solver);
        let zero = zero.and_then(|zero| problem.check_inner_zeros(&zero.ball).map(|()| zero));
        state.keep(found);
        let zero = zero?;
        // The ends were moved outward a little.
        if let [a, b] = self.own {
            let [to_a, to_b] = [a, b].map(|end| match (&zero.parts[Part::Real], &end.parts[Part::Real]) {
                (Some(x), Some(end)) => (x - end).ball(Bits::ROUGH),
                _ => zero.ball.re.sub(&end.ball.re, Bits::ROUGH),
            });
            match to_a.mul(&to_b, Bits::ROUGH) {
                sides if sides.is_positive() => {
                    return Err(none_found("the nearest one lies just outside these points"));
                }
                sides if sides.may_be_zero() && !sides.is_zero() && self.p < AT_THE_END => return Ok(None),
                _ => {}
            }
        }
        Ok(Some(zero))
    }

    fn search(&self, problem: &mut Problem) -> Result<Option<ProvedZero>, Error> {
        let found = match self.own {
            [a, b] if !(a.ball.im.may_be_zero() && b.ball.im.may_be_zero()) => {
                return Err(Stop::NoValue("the ends of a bracket must be real").into());
            }
            [a, b] => {
                let width = b.ball.re.sub(&a.ball.re, Bits::ROUGH);
                if width.is_zero() || (a.exact().is_some() && a.parts == b.parts) {
                    return Err(Stop::NoValue("the ends of a bracket must differ").into());
                }
                let unit = |x: &Real| {
                    if x.may_be_zero() { width.lower() } else { x.lower().min(width.lower()) }.top()
                        - START_BITS
                };
                let is_sharp = |z: &Complex| z.im.is_zero() && z.error() < Mag::pow2(unit(&z.re) - 2);
                if width.may_be_zero() || !is_sharp(&a.ball) || !is_sharp(&b.ball) {
                    return Ok(None);
                }
                let [low, high] = if width.is_negative() { [b, a] } else { [a, b] }.map(|end| &end.ball.re);
                zeros::between(problem, cut(low, unit(low), -1), cut(high, unit(high), 1))?
            }
            own => {
                let guess = &own[0].ball;
                if guess.accuracy() < START_BITS + 8 {
                    return Ok(None);
                }
                let unit = guess.upper().top() - START_BITS;
                zeros::near(problem, Complex::new(cut(&guess.re, unit, 0), cut(&guess.im, unit, 0)))?
            }
        };
        match found {
            Ok(found) => Ok(Some(found)),
            Err(_) if self.captured.iter().any(|value| value.ball.accuracy() < START_BITS) => Ok(None),
            Err(tried) => Err(none_found(tried).with_help(match self.own {
                [_, _] => "try other ends, or solve(f, x, guess)",
                _ => {
                    "try another guess, a complex one such as 1 + i, or solve(f, x, a, b) between two points; \
                     where f only touches zero, solve for its derivative"
                }
            })),
        }
    }
}

fn none_found(tried: &str) -> Error {
    Error::new(ErrorKind::NoValue, format!("no zero found: {tried}"))
}
