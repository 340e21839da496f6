//! Polynomials whose coefficients are each an exact part plus a ball.

use std::ops::Range;

use super::fractions::{Fractions, moved_terms};
use crate::ball::{Bits, Complex, Field, Real};
use crate::exact::{Enclosed, Form, Number, Rational};

/// Forms are kept for this many terms.
pub(super) const FORMS: usize = 24;

/// A polynomial. Keeping the exact part apart lets π + exp x stay rational after its first term.
#[derive(Clone, Debug, Default)]
pub struct Poly {
    pub(super) exact: Fractions,
    /// With no exact zero at the end.
    pub(super) balls: Vec<Complex>,
    /// The true values of the first balls, where they are known.
    pub(super) forms: Vec<Option<Form>>,
}

impl<T: Into<Number>> From<T> for Poly {
    fn from(constant: T) -> Self {
        Self::of_numbers(&[constant.into()])
    }
}

impl Poly {
    /// With these exact coefficients, the constant first.
    pub fn of_numbers(numbers: &[Number]) -> Self {
        Self { exact: Fractions::of(numbers), ..Self::default() }
    }

    /// With these balls, the constant first.
    pub fn of_balls(balls: Vec<Complex>) -> Self {
        Self::new(Fractions::default(), balls, Vec::new())
    }

    pub(super) fn new(exact: Fractions, mut balls: Vec<Complex>, mut forms: Vec<Option<Form>>) -> Self {
        balls.truncate(balls.iter().rposition(|ball| !ball.is_zero()).map_or(0, |last| last + 1));
        forms.truncate(balls.len().min(FORMS));
        Self { exact, balls, forms }
    }

    /// The number of terms, past which all are zero.
    pub(crate) fn len(&self) -> usize {
        self.exact.len().max(self.balls.len())
    }

    /// Whether every coefficient is surely real.
    pub fn is_real(&self) -> bool {
        self.exact.is_real() && self.balls.iter().all(|ball| ball.im.is_zero())
    }

    /// Whether the coefficient of xᵏ is surely zero.
    pub fn is_zero_at(&self, k: usize) -> bool {
        self.exact.is_zero_at(k) && self.balls.get(k).is_none_or(Complex::is_zero)
    }

    /// Its value at x, if all its coefficients are exact.
    pub fn exact_at(&self, x: &Rational) -> Option<Number> {
        self.balls.is_empty().then(|| self.exact.at(x))
    }

    /// The coefficient of xᵏ.
    pub fn coefficient(&self, k: usize, p: Bits) -> Enclosed {
        let (exact, rest) = (self.exact.get(k), self.balls.get(k).cloned().unwrap_or(Complex::int(0)));
        let part = |exact: &Rational, rest: &Real| {
            let is_plain = rest.is_exact() && (rest.is_zero() || rest.mid().bottom().abs() < 1 << 16);
            is_plain.then(|| exact + &Rational::from_float(rest.mid()))
        };
        let parts = [part(&exact.re, &rest.re), part(&exact.im, &rest.im)];
        Enclosed { ball: if exact.is_zero() { rest } else { exact.ball(p).add(&rest, p) }, parts }
    }

    /// The first `count` coefficients that it has, as balls.
    pub fn to_balls(&self, count: usize, p: Bits) -> Vec<Complex> {
        let mut balls = self.exact.balls(count, p);
        let shared = balls.len().min(self.balls.len());
        balls.iter_mut().zip(&self.balls).for_each(|(sum, ball)| *sum = sum.add(ball, p));
        balls.extend(self.balls.iter().take(count).skip(shared).cloned());
        balls
    }

    /// The form of the ball of xᵏ.
    pub(super) fn inexact_form(&self, k: usize) -> Option<Form> {
        if self.balls.get(k).is_none_or(Complex::is_zero) {
            Some(Form::default())
        } else {
            self.forms.get(k)?.clone()
        }
    }

    /// The terms in `range`, moved to start at `to`.
    pub fn moved(&self, range: Range<usize>, to: usize) -> Self {
        let balls = moved_terms(&self.balls, &range, to, Complex::int(0));
        let forms = moved_terms(&self.forms, &range, to.min(FORMS), None);
        Self::new(self.exact.moved(range, to), balls, forms)
    }

    /// The coefficient of xᵏ, as a constant.
    pub fn term(&self, k: usize) -> Self {
        self.moved(k..k + 1, 0)
    }

    /// Its first `count` terms.
    pub fn truncated(&self, count: usize) -> Self {
        self.moved(0..count, 0)
    }

    /// self·xᵏ.
    pub fn shifted(&self, k: usize) -> Self {
        self.moved(0..usize::MAX, k)
    }

    /// −self.
    pub fn negated(&self) -> Self {
        let forms = self.forms.iter().map(|form| form.as_ref().map(Form::negated)).collect();
        Self {
            exact: self.exact.clone().negated(),
            balls: self.balls.iter().map(|z| -z.clone()).collect(),
            forms,
        }
    }
}
