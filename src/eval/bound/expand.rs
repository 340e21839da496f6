//! Runs a program on series.

use super::{BinderState, Task};
use crate::ball::{Complex, Field, Mag, Part, Real};
use crate::builtins::{Binder, Builtin, FACTORIAL};
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::exact::{Enclosed, Number, Rational};
use crate::graph::{Binding, Folding, Op, Program};
use crate::runtime::Stop;
use crate::series::{Calculus, ExactLayer, Expansion, NoSeries, Poly, Series};

const POLE: Stop = Stop::NoValue("an argument has a pole");

/// A run on series.
pub(super) struct Expander<'a> {
    pub(super) calculus: Calculus<'a>,
    pub(super) settings: Settings<'a>,
    /// Whether a node that is merely continuous will do. Then only constant terms mean anything.
    pub(super) lenient: bool,
    /// Whether the series is to certify a zero, so that it must hold on all of a ball.
    pub(super) certifies: bool,
}

impl Expander<'_> {
    /// A value as a polynomial.
    pub(super) fn poly(&mut self, value: &Enclosed) -> Poly {
        let [re, im] = value.parts.clone().map(|part| part.unwrap_or(0.into()));
        let rest = |part: Part| {
            if value.parts[part].is_some() {
                Real::ZERO
            } else {
                value.ball.part(part).rounded(self.calculus.p)
            }
        };
        let rest = Poly::of_balls(vec![Complex::new(rest(Part::Real), rest(Part::Imaginary))]);
        self.calculus.add(&Number { re, im }.into(), &rest)
    }

    /// `variable`, and then `captured` as constants.
    pub(super) fn arguments(&mut self, variable: Series, captured: &[Enclosed]) -> Vec<Series> {
        let constants: Vec<Poly> = captured.iter().map(|value| self.poly(value)).collect();
        std::iter::once(variable).chain(constants.into_iter().map(|poly| self.calculus.fixed(poly))).collect()
    }

    /// The series of a program.
    pub(super) fn run(&mut self, program: &Program, arguments: &[Series]) -> Result<Series, NoSeries<Error>> {
        let (nodes, zero) = (&program.nodes, self.calculus.fixed(0));
        let mut values = vec![zero.clone(); nodes.len()];
        for (id, node) in nodes.iter().enumerate() {
            let taken: Vec<Series> =
                node.arguments.iter().map(|&argument| values[argument].clone()).collect();
            for &argument in node.arguments.iter().filter(|&&argument| nodes[argument].last_use == id) {
                values[argument] = zero.clone();
            }
            let value = match &node.op {
                Op::Number(number) => Ok(self.calculus.fixed((**number).clone())),
                Op::Argument(place) => Ok(arguments[*place].clone()),
                Op::Builtin(row) => self.builtin(row, &taken).map_err(NoSeries::from),
                Op::Bound(binding) => self.bound(binding, &taken),
            };
            values[id] = value.map_err(|reason| match reason {
                NoSeries::Stopped(error) if error.span().is_none() && error.kind() == ErrorKind::NoValue => {
                    let message = format!("`{}` has no series here: {error}", program.describe(id, 40));
                    Error::new(ErrorKind::NoValue, message).at(node.span.clone()).into()
                }
                reason => reason,
            })?;
        }
        Ok(values.swap_remove(program.root()))
    }

    fn builtin(&mut self, row: &Builtin, arguments: &[Series]) -> Expansion<Series> {
        self.calculus.context.check()?;
        let value = if arguments.iter().all(Series::is_constant) {
            let constant =
                row.at(&mut self.calculus, &arguments.iter().map(Series::poly).collect::<Vec<_>>())?;
            self.calculus.fixed(constant)
        } else {
            match (row.series)(&mut self.calculus, arguments) {
                Err(_) if self.lenient && row.continuous => {
                    let constants =
                        arguments.iter().map(|g| self.constant(g)).collect::<Expansion<Vec<_>>>()?;
                    let value = row.at(&mut self.calculus, &constants.iter().collect::<Vec<_>>())?;
                    let is_real = constants.iter().chain([&value]).all(Poly::is_real);
                    is_real.then(|| Series::new(0, &value, 1)).ok_or(NoSeries::TooWide)?
                }
                series => series?,
            }
        };
        match self.calculus.leading(&value) {
            leading if !leading.is_finite() => Err(NoSeries::TooWide),
            leading if leading.lower().top() > Mag::RANGE => Err(Stop::Overflow.into()),
            _ if self.settings.real && !value.poly().is_real() => Err(Folding::NOT_REAL.into()),
            _ => Ok(value),
        }
    }

    /// The constant term of a series with no pole.
    pub(super) fn constant(&self, g: &Series) -> Expansion<Poly> {
        Ok(self.calculus.regular(g, POLE)?.0.truncated(1))
    }

    /// A node with a variable of its own, whose other arguments may move with ours.
    fn bound(&mut self, binding: &Binding, arguments: &[Series]) -> Result<Series, NoSeries<Error>> {
        let p = self.calculus.p;
        let values = arguments
            .iter()
            .map(|g| Ok(self.constant(g)?.coefficient(0, p)))
            .collect::<Expansion<Vec<_>>>()?;
        let ((own, captured), settings) =
            (values.split_at(binding.own), Settings { record: false, ..self.settings });
        let task = Task { binding, own, captured, p, settings, along_reals: true };
        // The argument that is the point of an expansion.
        let point = match binding.binder() {
            Binder::Derivative => Some(0),
            Binder::Series | Binder::Revert => Some(binding.own - 1),
            Binder::Solve | Binder::Coefficient => None,
        };
        let mut moving = (0..arguments.len()).filter(|&place| !arguments[place].is_constant());
        if binding.binder() == Binder::Solve
            && self.certifies
            && moving.clone().any(|place| place < binding.own)
        {
            // The choice of a zero may jump with the guess.
            return Err(NoSeries::TooWide);
        } else if binding.binder() != Binder::Solve && moving.any(|place| Some(place) != point) {
            return Err(Error::from(Stop::NoValue("it depends on two variables")).into());
        } else if let Some(point) =
            point.filter(|&point| !arguments[point].is_constant() || binding.binder() != Binder::Derivative)
        {
            return self.composed(task, &arguments[point]);
        }
        let value = super::evaluate(binding, &values, p, settings, &mut BinderState::default())?;
        let constant = value.ball.is_finite().then(|| self.poly(&value)).ok_or(NoSeries::<Error>::TooWide)?;
        match &arguments[binding.own..] {
            captured if captured.iter().all(Series::is_constant) => Ok(self.calculus.fixed(constant)),
            captured => self.implicit(&binding.body, &constant, captured),
        }
    }

    /// A derivative, or a series, at a point that moves.
    fn composed(&mut self, task: Task, point: &Series) -> Result<Series, NoSeries<Error>> {
        let (poly, count) = self.calculus.regular(point, POLE)?;
        let outer = match task.binding.binder() {
            Binder::Derivative => {
                let k = task.count(1, 1)?.ok_or(NoSeries::<Error>::TooWide)?;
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

    /// The zero y of `body` that moves with its `captured` values, from where it is at first. Each step of
    /// y − F(y)/F′(y₀) makes another term right.
    fn implicit(
        &mut self,
        body: &Program,
        first: &Poly,
        captured: &[Series],
    ) -> Result<Series, NoSeries<Error>> {
        let constants = captured
            .iter()
            .map(|g| Ok(self.calculus.fixed(self.constant(g)?)))
            .collect::<Expansion<Vec<_>>>()?;
        let count = captured.iter().map(Series::order).fold(self.calculus.terms as i64, i64::min) as usize;
        let (terms, lenient) = (self.calculus.terms, std::mem::take(&mut self.lenient));
        let (along_reals, is_real) =
            (self.calculus.along_reals, first.is_real() && captured.iter().all(Series::is_real));
        (self.calculus.terms, self.calculus.along_reals) = (terms.max(2), is_real);
        let arguments = [vec![self.calculus.variable(first)], constants].concat();
        let slope = self
            .run(body, &arguments)
            .and_then(|series| Ok(self.calculus.regular(&series, POLE)?.0.moved(1..2, 0)));
        let result = slope.and_then(|slope| {
            let (inverse, mut y, mut residual_is_real) =
                (self.calculus.recip(&slope, 1)?, first.clone(), is_real);
            for k in 1..count.max(2) {
                let residual =
                    self.run(body, &[&[Series::new(0, &y, k + 1).real_if(is_real)], captured].concat())?;
                residual_is_real &= residual.is_real();
                let (residual, known) = self.calculus.regular(&residual, POLE)?;
                if known <= k {
                    return Ok(Series::new(0, &y, k).real_if(residual_is_real));
                }
                let step = self.calculus.scale(&residual.moved(k..k + 1, k), inverse.clone())?;
                y = self.calculus.sub(&y, &step);
            }
            Ok(Series::new(0, &y, count).real_if(residual_is_real))
        });
        (self.calculus.terms, self.calculus.along_reals, self.lenient) = (terms, along_reals, lenient);
        result
    }
}
