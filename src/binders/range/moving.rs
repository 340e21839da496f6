//! A binder inside another, whose arguments move with the outer variable.

use crate::asymptotic::{Analytic, NO_GERM};
use crate::ball::{Bits, Complex, Field};
use crate::binders::body::tolerated;
use crate::binders::expander::{Expander, POLE, SeriesOrWhyNot};
use crate::binders::rules;
use crate::binders::task::Task;
use crate::error::{Error, ErrorKind};
use crate::eval::{BinderState, Settings};
use crate::exact::{Enclosed, Number};
use crate::graph::Binding;
use crate::runtime::{Outcome, Work};
use crate::series::{Calculus, ExactLayer, Expansion, NoSeries, Poly, Series};

/// An argument with fewer bits than this makes a task rough, and then this is its precision.
const ROUGH: Bits = Bits(24);

/// Whether a ball is wide beside its size, or beside 1 if it is around zero.
fn is_wide(ball: &Complex) -> bool {
    let known = if ball.may_be_zero() { -ball.error().top() } else { ball.accuracy() };
    known < ROUGH.signed()
}

impl Task<'_> {
    /// The same task, as a rough one if an argument is wide.
    pub(in crate::binders) fn rough_if_wide(self) -> Self {
        let is_rough = self.own.iter().chain(self.captured).any(|value| is_wide(&value.ball));
        if is_rough { Self { is_rough, p: self.p.min(ROUGH), ..self } } else { self }
    }

    /// What `work` makes of a run on series that has borrowed `calculus`.
    pub(super) fn expanding<'c, T>(
        &self,
        calculus: &mut Calculus<'c>,
        work: impl FnOnce(&mut Expander<'c>) -> Result<T, NoSeries<Error>>,
    ) -> Expansion<T> {
        let settings = self.settings.in_context(calculus.context);
        let mut expander = Expander::new(settings, self.nested, calculus.p, 1, ExactLayer::Off);
        std::mem::swap(&mut expander.calculus, calculus);
        let result = work(&mut expander);
        std::mem::swap(&mut expander.calculus, calculus);
        result.map_err(|reason| match reason {
            NoSeries::Stopped(error) => {
                error.stop().unwrap_or(if error.kind() == ErrorKind::NoValue { POLE } else { NO_GERM }).into()
            }
            NoSeries::TooWide => NoSeries::TooWide,
            NoSeries::TooFewTerms => NoSeries::TooFewTerms,
        })
    }

    /// A ball that holds a binder on all of `balls`. It is unknown unless that is analytic in those that are `moving`.
    pub(super) fn inner_ball(
        &self,
        binding: &Binding,
        balls: &[&Complex],
        exact: &[Option<&Number>],
        moving: &[bool],
        p: Bits,
    ) -> Outcome<Complex> {
        if !balls.iter().all(|ball| ball.is_finite()) {
            return Ok(Complex::UNKNOWN);
        }
        let enclosed = |(&ball, exact): (&&Complex, &Option<&Number>)| Enclosed {
            ball: ball.clone(),
            parts: [exact.map(|z| z.re.clone()), exact.map(|z| z.im.clone())],
        };
        let arguments: Vec<Enclosed> = balls.iter().zip(exact).map(enclosed).collect();
        let settings = Settings { record: false, progress: None, is_repeated: true, ..self.settings };
        let moving = if moving.contains(&true) { moving } else { &[] };
        let task = Task { moving, ..Task::new(binding, &arguments, p, settings, self.nested) };
        let value = match binding.binder().covers_a_range() {
            true => tolerated((rules(binding.binder()).value)(
                &task.rough_if_wide(),
                &mut BinderState::default(),
            ))?,
            false => task.first_term()?,
        };
        Ok(value.flatten().map_or(Complex::UNKNOWN, |value| value.ball))
    }

    /// The first term of its series about its arguments, which proves it analytic there.
    fn first_term(&self) -> Outcome<Option<Option<Enclosed>>> {
        let mut expander = Expander { certifies: true, ..self.expander(self.p, 2, ExactLayer::Off) };
        expander.calculus.along_reals = self.moving.is_empty();
        let mut series = Vec::new();
        for (place, value) in self.own.iter().chain(self.captured).enumerate() {
            let point: Poly = expander.poly(value);
            let is_fixed = if self.moving.is_empty() { value.exact().is_some() } else { !self.moves(place) };
            series.push(if is_fixed {
                expander.calculus.fixed(point)
            } else {
                expander.calculus.variable(&point)
            });
        }
        self.settings.context.spend(Work::micros(50));
        match (self.nested)(&mut expander, self.binding, &series)
            .and_then(|image| Ok(expander.constant(&image)?))
        {
            Ok(constant) => Ok(Some(Some(constant.coefficient(0, self.p)))),
            Err(NoSeries::Stopped(error)) => tolerated(Err(error)),
            Err(_) => Ok(None),
        }
    }
}

/// An inner binder as a function of its arguments.
pub(super) struct Inner<'i> {
    /// That of the outer one.
    pub(super) task: &'i Task<'i>,
    pub(super) binding: &'i Binding,
}

impl Analytic for Inner<'_> {
    fn value(&self, calculus: &mut Calculus, arguments: &[Poly]) -> Expansion<Poly> {
        let arguments: Vec<Series> =
            arguments.iter().map(|constant| calculus.fixed(constant.clone())).collect();
        Ok(self.series(calculus, &arguments)?.poly().truncated(1))
    }

    /// It may hold along the reals alone. The range proves that it is analytic.
    fn series(&self, calculus: &mut Calculus, arguments: &[Series]) -> Expansion<Series> {
        calculus.along_reals = arguments.iter().all(Series::is_real);
        let series =
            self.task.expanding(calculus, |expander| (expander.nested)(expander, self.binding, arguments));
        calculus.along_reals = false;
        series
    }

    fn range(&self, _: &Calculus, balls: &[&Complex], exact: &[Option<&Number>]) -> Outcome<Complex> {
        let moving: Vec<bool> = balls.iter().map(|ball| !ball.im.is_exact()).collect();
        self.task.inner_ball(self.binding, balls, exact, &moving, Bits(64))
    }
}

/// The series of a binder that covers a range, from its values on a circle.
pub(in crate::binders) fn series_by_values(
    task: &Task,
    outer: &mut Expander,
    arguments: &[Series],
) -> SeriesOrWhyNot {
    let value = (rules(task.binding.binder()).value)(&task.rough_if_wide(), &mut BinderState::default());
    let value = match value {
        // What is proved of the centre of a wide ball need not hold on all of it.
        Err(error) if task.rough_if_wide().is_rough && error.stop().is_none() => None,
        value => value?,
    };
    let constant = outer.known(value)?;
    let moving: Vec<bool> = arguments.iter().map(|argument| !argument.is_constant()).collect();
    if !moving.contains(&true) {
        return Ok(outer.calculus.fixed(constant));
    }
    let of_balls = |balls: &[&Complex], exact: &[Option<&Number>], p| {
        task.inner_ball(task.binding, balls, exact, &moving, p)
    };
    Ok(outer.calculus.by_values(&constant, arguments, POLE, of_balls)?)
}
