//! A program as an equation to solve.

use super::touching::{StandIn, Touch};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::binders::body::Body;
use crate::binders::expander::Expander;
use crate::exact::{Closed, Enclosed, Form, Number, Rational};
use crate::plan;
use crate::report::PlanStep;
use crate::runtime::{Context, Outcome, Stop, Work};
use crate::series::{ExactLayer, Poly};
use crate::zeros::{self, Equation, ProvedZero};

/// The most bits that are added for a derivative that cancels.
const SEARCH: Bits = Bits(4096);
/// The counted work of a thorough search, and of one that another search repeats at each of its points.
const BUDGETS: [u64; 2] = [500_000_000, 3_000_000];

/// A function whose zero is sought, with a record of its evaluations.
pub(in crate::binders) struct Problem<'a> {
    body: Body<'a>,
    steps: &'a mut Vec<PlanStep>,
    stage: &'static str,
    /// The bits that series of it have been seen to lose.
    lost: u64,
    /// The work that is left, once it is counted.
    budget: Option<u64>,
    /// What sums and integrals had counted by the last evaluation.
    counted: Work,
    /// Whether to leave out the thorough search.
    pub(super) is_hasty: bool,
    /// Those whose zeros a search has been given, by their numbers.
    pub(super) stand_ins: Vec<StandIn>,
    /// The first point where it came very near zero, and nothing showed whether it gets there.
    pub(super) doubt: Option<Complex>,
}

impl<'a> Problem<'a> {
    pub(in crate::binders) fn new(body: Body<'a>, steps: &'a mut Vec<PlanStep>) -> Self {
        Self {
            counted: body.task.settings.context.spent(),
            body,
            steps,
            stage: "",
            lost: 0,
            budget: None,
            is_hasty: false,
            stand_ins: Vec::new(),
            doubt: None,
        }
    }

    fn spend(&mut self, bits: Bits) {
        let now = self.body.task.settings.context.spent();
        let counted = now - std::mem::replace(&mut self.counted, now);
        let work = plan::sample_work(&self.body.task.binding.body, bits).saturating_add(counted.0);
        self.budget = self.budget.map(|left| left.saturating_sub(work));
    }

    fn record(&mut self, bits: Bits) {
        self.spend(bits);
        match self.steps.last_mut() {
            _ if !self.body.task.settings.record => {}
            Some(last)
                if last.method == self.stage
                    && (last.bits.abs_diff(bits.0) < 64 || self.stage == "search") =>
            {
                (last.bits, last.evaluations) = (last.bits.max(bits.0), last.evaluations + 1);
            }
            _ => self.steps.push(PlanStep { method: self.stage, bits: bits.0, evaluations: 1, pieces: 0 }),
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
        if self.is_spent() {
            return Ok(Complex::UNKNOWN);
        }
        let (value, bits) = self.body.value(x, tolerance)?;
        self.record(bits);
        Ok(value)
    }

    fn taylor(&mut self, x: &Complex, count: usize, p: Bits, accuracy: i64) -> Outcome<Option<Vec<Complex>>> {
        let (mut best, mut extra) = (None::<Vec<Complex>>, 0);
        while !self.is_spent() {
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
                break;
            }
            (best, extra) = (terms, (4 * extra).max(512));
        }
        Ok(best)
    }

    fn range(&mut self, x: &Real, p: Bits) -> Outcome<Option<Real>> {
        self.spend(p + self.lost);
        if self.is_spent() { Ok(None) } else { self.body.range(x, p + self.lost) }
    }

    fn enclosure(&mut self, x: &Real, p: Bits) -> Outcome<Complex> {
        self.spend(p);
        if self.is_spent() {
            return Ok(Complex::UNKNOWN);
        }
        let point = Poly::of_balls(vec![x.clone().into()]);
        let terms =
            self.body.series(&mut self.expander(p, 1, ExactLayer::Off), |calculus| calculus.fixed(point))?;
        Ok(terms.map_or(Complex::UNKNOWN, |(poly, _)| poly.coefficient(0, p).ball))
    }

    fn start_budget(&mut self) {
        self.budget = Some(if self.is_hasty { 0 } else { BUDGETS[usize::from(self.body.is_repeated)] });
    }

    fn is_spent(&self) -> bool {
        self.budget == Some(0)
    }

    fn context(&self) -> &Context<'_> {
        self.body.task.settings.context
    }

    fn zero_of_stand_in(&mut self, near: &Complex) -> Outcome<Option<ProvedZero>> {
        match self.body.touch(near)? {
            Touch::Zero(stand_in, zero) => {
                self.stand_ins.push(stand_in);
                return Ok(Some(ProvedZero::OfStandIn(self.stand_ins.len() - 1, zero)));
            }
            Touch::Miss(turn) => return zeros::beside(self, &turn),
            Touch::Unknown => {}
        }
        // A point with no value that a fraction names has been tried exactly, as 0 has for x²/x.
        let (value, _) = self.body.value(near, None)?;
        let is_tried = near.may_be_zero() || Rational::guess(&near.re, Bits(512)).is_some();
        if value.may_be_zero() && (value.is_finite() || !is_tried) {
            self.doubt.get_or_insert_with(|| near.clone());
        }
        Ok(None)
    }

    fn vanishes_at(&mut self, x: &Closed) -> Outcome<bool> {
        let mut expander = self.expander(Bits(256) + x.size(), 1, ExactLayer::On);
        let point = match x.rational_parts() {
            [Some(re), Some(im)] => Number { re, im }.into(),
            _ => {
                let form = expander.calculus.attempt(|algebra| x.form(algebra));
                expander.calculus.constant(x.ball(expander.calculus.p, self.context())?, form)
            }
        };
        let terms = self.body.series(&mut expander, |calculus| calculus.fixed(point))?;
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
