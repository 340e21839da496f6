//! A program as an equation to solve.

use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::binders::body::Body;
use crate::binders::expander::Expander;
use crate::exact::{Enclosed, Form, Number, Rational};
use crate::report::PlanStep;
use crate::runtime::{Outcome, Stop};
use crate::series::{ExactLayer, Poly};
use crate::zeros::Equation;

/// The most bits that are added for a derivative that cancels.
const SEARCH: Bits = Bits(4096);

/// A function whose zero is sought, with a record of its evaluations.
pub(super) struct Problem<'a> {
    body: Body<'a>,
    steps: &'a mut Vec<PlanStep>,
    stage: &'static str,
    /// The bits that series of it have been seen to lose.
    lost: u64,
}

impl<'a> Problem<'a> {
    pub(super) fn new(body: Body<'a>, steps: &'a mut Vec<PlanStep>) -> Self {
        Self { body, steps, stage: "", lost: 0 }
    }

    fn record(&mut self, bits: Bits) {
        match self.steps.last_mut() {
            _ if !self.body.task.settings.record => {}
            Some(last)
                if last.method == self.stage
                    && (last.bits.abs_diff(bits.0) < 64 || self.stage == "search") =>
            {
                (last.bits, last.evaluations) = (last.bits.max(bits.0), last.evaluations + 1);
            }
            _ => self.steps.push(PlanStep { method: self.stage, bits: bits.0, evaluations: 1 }),
        }
    }

    fn expander(&self, p: Bits, terms: usize, exact_layer: ExactLayer) -> Expander<'a> {
        self.body.expander(p + self.lost, terms, exact_layer)
    }

    /// An inner `solve` may choose other zeros at other points, so a change of sign may be a jump. Then the function
    /// that follows its choice at `zero` does not vanish there.
    pub(super) fn check_inner_zeros(&mut self, zero: &Complex) -> Outcome<()> {
        if self.body.task.binding.depth == 1 {
            return Ok(());
        }
        let mut expander = self.expander(self.body.task.p, 1, ExactLayer::Off);
        expander.calculus.along_reals = zero.im.is_zero();
        let point = Poly::of_balls(vec![zero.clone()]);
        match self.body.series(&mut expander, |calculus| calculus.fixed(point))? {
            Some((value, _)) if !value.coefficient(0, Bits::ROUGH).ball.may_be_zero() => {
                Err(Stop::Unproved("an inner solve jumps from one zero to another here"))
            }
            _ => Ok(()),
        }
    }
}

impl Equation for Problem<'_> {
    fn value(&mut self, x: &Complex, tolerance: Option<Mag>) -> Outcome<Complex> {
        let (value, bits) = self.body.value(x, tolerance)?;
        self.record(bits);
        Ok(value)
    }

    fn taylor(&mut self, x: &Complex, count: usize, p: Bits, accuracy: i64) -> Outcome<Option<Vec<Complex>>> {
        let (mut best, mut extra) = (None::<Vec<Complex>>, 0);
        loop {
            let mut expander = self.expander(p + extra, count, ExactLayer::Off);
            expander.calculus.along_reals = x.im.is_zero();
            self.record(expander.calculus.p);
            let terms = self
                .body
                .series(&mut expander, |calculus| calculus.variable(&Poly::of_balls(vec![x.clone()])))?;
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
        self.body.range(x, p + self.lost)
    }

    fn vanishes_at(&mut self, x: &Number) -> Outcome<bool> {
        let mut expander = self.expander(Bits(256) + x.size(), 1, ExactLayer::On);
        let terms = self.body.series(&mut expander, |calculus| calculus.fixed(x.clone()))?;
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
        let terms = self.body.series(&mut expander, |calculus| {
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
