//! A program as an equation to solve.

use super::Task;
use super::expand::Expander;
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, PlanStep, Settings, Shortfall};
use crate::exact::{Enclosed, Form, Number, Rational};
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, ExactLayer, NoSeries, Poly, Series};
use crate::zeros::Equation;

/// One evaluation searches this far for its leading bits.
const SEARCH: Bits = Bits(4096);

/// The function of a task.
pub(super) struct Body<'a> {
    pub(super) task: Task<'a>,
    pub(super) steps: &'a mut Vec<PlanStep>,
    pub(super) stage: &'static str,
    /// The bits that series of it have been seen to lose.
    pub(super) lost: u64,
}

/// A failure at a trial point only means that there is no value there, unless the work was stopped.
fn tolerated<T>(result: Result<T, Error>) -> Outcome<Option<T>> {
    match result.as_ref().map_err(Error::kind) {
        Err(ErrorKind::Cancelled) => Err(Stop::Cancelled),
        Err(ErrorKind::Timeout) => Err(Stop::TimedOut),
        _ => Ok(result.ok()),
    }
}

impl Body<'_> {
    fn record(&mut self, bits: Bits) {
        match self.steps.last_mut() {
            _ if !self.task.settings.record => {}
            Some(last)
                if last.method == self.stage
                    && (last.bits.abs_diff(bits.0) < 64 || self.stage == "search") =>
            {
                (last.bits, last.evaluations) = (last.bits.max(bits.0), last.evaluations + 1);
            }
            _ => self.steps.push(PlanStep { method: self.stage, bits: bits.0, evaluations: 1 }),
        }
    }

    /// The function's value, planned like any expression, and the precision of its root.
    fn planned(&self, x: &Complex, tolerance: Option<Mag>) -> Result<(Complex, Bits), Error> {
        let arguments = [&[x.clone().into()], self.task.captured].concat();
        let settings = Settings { record: false, prove: false, progress: None, ..self.task.settings };
        let target = tolerance.map_or(Bits(64), |tolerance| {
            Bits(64).adjusted(x.upper().top().max(0) - tolerance.top()).clamp(Bits(64), self.task.p + 64)
        });
        let mut evaluation = Evaluation::start(&self.task.binding.body, &arguments, target, settings)?;
        loop {
            let (radius, size) = (evaluation.root().error(), evaluation.root().lower());
            let enough = tolerance
                .or(Some(size.scaled(-40)).filter(|size| !size.is_zero()))
                .filter(|_| radius.is_finite());
            let is_done = radius.is_zero() || enough.is_some_and(|enough| radius <= enough);
            // A pass that gains nothing shows that the values from outside are to blame.
            let is_last = is_done
                || evaluation.searched() >= SEARCH
                || !evaluation.refine(&[Shortfall { radius, enough }])?;
            if is_last || (radius.is_finite() && evaluation.root().error() > radius.scaled(-1)) {
                return Ok((evaluation.root().clone(), evaluation.highest_bits()));
            }
        }
    }

    /// The terms of the function's series, from x⁰, for the variable that `variable` makes.
    fn expanded<'a>(
        &self,
        expander: &mut Expander<'a>,
        variable: impl FnOnce(&mut Calculus<'a>) -> Series,
    ) -> Outcome<Option<(Poly, usize)>> {
        let variable = variable(&mut expander.calculus);
        let arguments = expander.arguments(variable, self.task.captured);
        let terms = expander
            .run(&self.task.binding.body, &arguments)
            .and_then(|series| Ok(expander.calculus.regular(&series, Stop::Overflow)?));
        match terms {
            Err(NoSeries::Stopped(error)) => tolerated(Err(error)),
            terms => Ok(terms.ok()),
        }
    }
}

impl<'a> Body<'a> {
    fn expander(&self, p: Bits, terms: usize, exact_layer: ExactLayer) -> Expander<'a> {
        let settings = Settings {
            record: false,
            prove: exact_layer == ExactLayer::On && self.task.settings.prove,
            progress: None,
            ..self.task.settings
        };
        Expander {
            calculus: Calculus::new(
                settings.context,
                p + self.lost,
                terms,
                ExactLayer::on_if(settings.prove),
            ),
            settings,
            lenient: false,
            certifies: true,
        }
    }
}

impl Equation for Body<'_> {
    fn value(&mut self, x: &Complex, tolerance: Option<Mag>) -> Outcome<Complex> {
        let (value, bits) = tolerated(self.planned(x, tolerance))?.unwrap_or((Complex::UNKNOWN, Bits(0)));
        self.record(bits);
        Ok(value)
    }

    fn taylor(&mut self, x: &Complex, count: usize, p: Bits, accuracy: i64) -> Outcome<Option<Vec<Complex>>> {
        let (mut best, mut extra) = (None::<Vec<Complex>>, 0);
        loop {
            let mut expander = self.expander(p + extra, count, ExactLayer::Off);
            expander.calculus.along_reals = x.im.is_zero();
            self.record(expander.calculus.p);
            let terms =
                self.expanded(&mut expander, |calculus| calculus.variable(&Poly::of_balls(vec![x.clone()])))?;
            let terms = terms.filter(|terms| terms.1 >= count).map(|(poly, _)| {
                let mut balls = poly.to_balls(count, expander.calculus.p);
                balls.resize(count, Complex::int(0));
                balls
            });
            let error =
                |terms: &Option<Vec<Complex>>| terms.as_ref().map_or(Mag::INFINITY, |terms| terms[1].error());
            let has_gained = extra == 0 || error(&terms) < error(&best).scaled(-4);
            if has_gained && terms.as_ref().is_some_and(|terms| terms[1].accuracy() >= accuracy) {
                self.lost += extra;
                return Ok(terms);
            } else if !has_gained || extra >= SEARCH.0 {
                return Ok(best);
            }
            (best, extra) = (terms, (4 * extra).max(512));
        }
    }

    fn range(&mut self, x: &Real, p: Bits) -> Outcome<Option<Real>> {
        let mut expander = Expander { lenient: true, ..self.expander(p, 1, ExactLayer::Off) };
        let terms = self
            .expanded(&mut expander, |calculus| calculus.variable(&Poly::of_balls(vec![x.clone().into()])))?;
        Ok(terms.and_then(|(poly, _)| {
            poly.coefficient(0, p).ball.as_real().filter(|range| range.is_finite()).cloned()
        }))
    }

    fn vanishes_at(&mut self, x: &Number) -> Outcome<bool> {
        let mut expander = self.expander(Bits(256) + x.size(), 1, ExactLayer::On);
        let terms = self.expanded(&mut expander, |calculus| calculus.fixed(x.clone()))?;
        Ok(terms.is_some_and(|(poly, _)| {
            poly.coefficient(0, Bits::ROUGH).exact().is_some_and(|value| value.is_zero())
        }))
    }

    /// The free part of the point is an atom of which only its ball is known, so what is proved holds for all of it.
    fn is_mirrored(&mut self, region: &Complex, part: Part, value: &Rational) -> Outcome<bool> {
        let (p, zero) = (Bits(256), Rational::from(0));
        let mut expander = self.expander(p, 1, ExactLayer::On);
        let (fixed, free) = match part {
            Part::Real => (Number { re: value.clone(), im: zero }, Complex::imaginary(region.im.clone())),
            Part::Imaginary => (Number { re: zero, im: value.clone() }, region.re.clone().into()),
        };
        let terms = self.expanded(&mut expander, |calculus| {
            let form: Option<Form> = calculus.attempt(|algebra| Ok(algebra.opaque("", Vec::new(), &free)));
            let free = calculus.constant(free.rounded(p), form);
            let point = calculus.add(&fixed.into(), &free);
            calculus.fixed(point)
        })?;
        let Some(Enclosed { parts, .. }) = terms.map(|(poly, _)| poly.coefficient(0, p)) else {
            return Ok(false);
        };
        Ok(parts.iter().flatten().any(Rational::is_zero))
    }

    fn stage(&mut self, name: &'static str) {
        self.stage = name;
    }
}
