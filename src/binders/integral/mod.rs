//! `integrate`.

mod ends;
mod exact;
mod gauss;
mod pieces;

pub(super) use pieces::{Edge, Integration};

use super::expander::{Expander, POLE, SeriesOrWhyNot};
use super::range::{Attempt, Line, Meter, Path, Point, Sampler, Substituted, series_by_values};
use super::task::{Rules, Task};
use crate::ball::{Bits, Complex, Field, Real};
use crate::error::{Error, ErrorKind};
use crate::eval::BinderState;
use crate::exact::{Enclosed, Number};
use crate::graph::Side;
use crate::series::{NoSeries, Series};

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state).map(Some)),
    series,
    form: |task, proving, _, _| exact::form(task, proving),
    algorithm: |_| "Gauss–Legendre on proved ellipses",
};

/// An end of the range of a real variable.
#[derive(Clone)]
enum Bound {
    Finite(Box<Edge>),
    Infinite(Side),
}

fn value(task: &Task, state: &mut BinderState) -> Attempt<Enclosed> {
    let sides = [0, 1].map(|place| task.binding.ends[place].infinite_side());
    let [a, b] = [&task.own[0], &task.own[1]];
    let step = b.ball.sub(&a.ball, task.p + 64);
    if sides[0] == sides[1]
        && (sides[0].is_some() || step.is_zero() || (a.exact().is_some() && a.parts == b.parts))
    {
        return Ok(Number::from(0).enclosed(task.p));
    } else if let Some(number) = exact::of_short_polynomial(task) {
        return Ok(number.enclosed(task.p));
    }
    // An end must be a narrow real ball to be an edge of a piece.
    let width = if sides == [None, None] { step.lower() } else { a.ball.upper() + b.ball.upper() };
    let is_plain = |place: usize| {
        let ball = &task.own[place].ball;
        ball.im.is_zero() && ball.error() < width.scaled(-30) && !task.moves(place)
    };
    let exactly = |x: i64| Bound::Finite(Edge::exact(x.into()).into());
    let given = |place: usize| match sides[place] {
        Some(side) => Bound::Infinite(side),
        None => {
            Bound::Finite(Edge { x: task.own[place].ball.re.clone(), point: Some(Point::End(place)) }.into())
        }
    };
    let (substituted, path, bounds) = match sides {
        _ if is_plain(0) && is_plain(1) => {
            return Ok(between(task, None, [given(0), given(1)], state)?.into());
        }
        [None, None] => {
            (Substituted::between_ends(task), Path { start: a.ball.clone(), step }, [exactly(0), exactly(1)])
        }
        [None, _] => (Substituted::from_end(task, 0), Path::from(a.ball.clone()), [exactly(0), given(1)]),
        _ => (Substituted::from_end(task, 1), Path::from(b.ball.clone()), [given(0), exactly(0)]),
    };
    Ok(between(&substituted.task(task), Some(path), bounds, state)?.into())
}

fn between(task: &Task, path: Option<Path>, [a, b]: [Bound; 2], state: &mut BinderState) -> Attempt<Complex> {
    let is_reversed = match (&a, &b) {
        (Bound::Infinite(side), _) => *side == Side::Right,
        (_, Bound::Infinite(side)) => *side == Side::Left,
        (Bound::Finite(a), Bound::Finite(b)) => b.x.sub(&a.x, Bits::ROUGH).is_negative(),
    };
    let (line, sampler) = (Line { path, ..Line::new(task) }, Sampler::new(task));
    let mut meter = Meter::new(task, state)?;
    let mut integration = Integration::new(&line, &sampler, &mut meter);
    let edges = integration.finite_part(if is_reversed { [b, a] } else { [a, b] })?;
    integration.is_reversed = is_reversed;
    integration.over(edges)
}

/// An integral is smoother than its function, so it may have the terms that its function lacks.
fn in_doubt(reason: NoSeries<Error>) -> NoSeries<Error> {
    match reason {
        NoSeries::Stopped(error) if error.kind() == ErrorKind::NoValue => error.into_doubt().into(),
        reason => reason,
    }
}

/// Where only the ends move, and along the reals, each adds the integral of the function's own series there.
fn series(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let (ends, captured) = arguments.split_at(2);
    let is_real = ends.iter().all(Series::is_real) && outer.calculus.along_reals;
    if !is_real || !captured.iter().all(Series::is_constant) || ends.iter().all(Series::is_constant) {
        return series_by_values(task, outer, arguments);
    }
    let constant = outer.known((RULES.value)(&task.rough_if_wide(), &mut BinderState::default())?)?;
    let (mut sum, mut is_real) = (Series::new(0, &constant, outer.calculus.terms), constant.is_real());
    // A range needs no slope.
    for (end, is_lower) in ends
        .iter()
        .zip([true, false])
        .filter(|(end, _)| !end.is_constant() && !outer.lenient)
        .collect::<Vec<_>>()
    {
        let image = outer
            .run(&task.binding.body, &[std::slice::from_ref(end), captured].concat())
            .map_err(in_doubt)?;
        let calculus = &mut outer.calculus;
        let ((values, known), (point, count)) = (
            calculus.regular(&image, POLE).map_err(|reason| in_doubt(reason.into()))?,
            calculus.regular(end, POLE)?,
        );
        let (speed, count) = (calculus.derivative(&point), count.min(known + 1));
        let slope = calculus.mul(&values, &speed, count - 1)?;
        let change = Series::new(0, &calculus.integral(&slope), count);
        sum = calculus.sum(&sum, &if is_lower { change.negated() } else { change });
        is_real &= image.is_real();
    }
    Ok(sum.real_if(is_real))
}

impl From<Complex> for Path {
    /// The line to the right from `start`.
    fn from(start: Complex) -> Self {
        Self { start, step: Real::one().into() }
    }
}
