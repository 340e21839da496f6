//! Quotients, roots, log and exp of series, by Newton's method (Brent 1975, §13).
//!
//! Each step appends new terms and leaves the old ones as they are, so their balls do not widen.

use super::poly::FORMS;
use super::{Calculus, Expansion, Poly};
use crate::exact::Rational;
use crate::runtime::Algorithms;

/// Over a common denominator, more terms of exp x than this would pass the size limit for exact coefficients.
const EXACT_FACTORIALS: usize = 6000;

/// The numbers of terms after each step that multiplies them by `order`, ending at `count`.
fn lengths(from: usize, count: usize, order: usize) -> impl Iterator<Item = usize> {
    let steps = std::iter::successors(Some(count), |n| Some(n.div_ceil(order))).take_while(|&n| n > from);
    steps.collect::<Vec<_>>().into_iter().rev()
}

impl Calculus<'_> {
    /// 1/f, to `count` terms.
    pub fn recip(&mut self, f: &Poly, count: usize) -> Expansion<Poly> {
        let first = self.inverse_of_constant(f)?;
        if f.len() == 1 { Ok(first) } else { self.extend_recip(f, first, 1, count) }
    }

    /// From g, which is 1/f to `known` terms: g − g(fg − 1) has twice as many.
    fn extend_recip(&mut self, f: &Poly, mut g: Poly, mut known: usize, count: usize) -> Expansion<Poly> {
        for n in lengths(known, count, 2) {
            let excess = self.middle(f, &g, known..n)?;
            let step = self.mul(&g, &excess, n - known)?;
            (g, known) = (self.sub(&g, &step.shifted(known)), n);
        }
        Ok(g)
    }

    /// a/f, to `count` terms. The last step corrects the quotient itself, so 1/f needs only half of them.
    pub fn div(&mut self, a: &Poly, f: &Poly, count: usize) -> Expansion<Poly> {
        let half = if f.len() == 1 { count } else { count.div_ceil(2) };
        let inverse = self.recip(f, half)?;
        let low = self.mul(a, &inverse, half)?;
        let product = self.middle(f, &low, half..count)?;
        let rest = self.sub(&a.moved(half..count, 0), &product);
        let high = self.mul(&inverse, &rest, count - half)?;
        Ok(self.add(&low, &high.shifted(half)))
    }

    /// f/f₀, whose constant is then exactly 1.
    pub fn monic(&mut self, f: &Poly) -> Expansion<Poly> {
        let inverse = self.inverse_of_constant(f)?;
        let rest = self.scale(&f.moved(1..usize::MAX, 1), inverse)?;
        Ok(self.add(&1.into(), &rest))
    }

    /// √f for f₀ = 1, to `count` terms: s + (f − s²)/2s has twice as many as s.
    pub fn sqrt(&mut self, f: &Poly, count: usize) -> Expansion<Poly> {
        let (mut s, mut inverse, mut known, mut inverted) = (Poly::from(1), Poly::from(1), 1, 1);
        for n in lengths(1, count, 2) {
            inverse = self.extend_recip(&s, inverse, inverted, known)?;
            let square = self.middle(&s, &s, known..n)?;
            let rest = self.sub(&f.moved(known..n, 0), &square);
            let step = self.mul(&inverse, &rest, n - known)?;
            let step = self.scale(&step, Rational::new(1, 2))?;
            (s, inverted, known) = (self.add(&s, &step.shifted(known)), known, n);
        }
        Ok(s)
    }

    /// The integral of a from zero.
    pub fn integral(&mut self, a: &Poly) -> Poly {
        self.integral_over(a, 0).shifted(1)
    }

    /// log(f/f₀) = ∫ f′/f (13.1), to `count` terms.
    pub fn log(&mut self, f: &Poly, count: usize) -> Expansion<Poly> {
        let slope = self.derivative(&f.truncated(count));
        let quotient = self.div(&slope, f, count.saturating_sub(1))?;
        Ok(self.integral(&quotient))
    }

    /// exp h for h₀ = 0, to `count` terms.
    ///
    /// If r has m terms right, δ = h − log r is O(xᵐ), and exp h = r·exp δ. One term of exp δ − 1 doubles the terms
    /// (13.3), and three quadruple them. Since δ′ = (rh′ − r′)/r, only the new terms of rh′ count.
    pub fn exp(&mut self, h: &Poly, count: usize) -> Expansion<Poly> {
        if h.len() <= 2 {
            return self.exp_of_linear(h, count);
        }
        let order = if self.context.algorithms == Algorithms::Brent { 4 } else { 2 };
        let (slope, mut r, mut inverse) = (self.derivative(h), Poly::from(1), Poly::from(1));
        let (mut known, mut inverted) = (1, 1);
        for n in lengths(1, count, order) {
            let new = n - known;
            inverse = self.extend_recip(&r, inverse, inverted, new)?;
            let excess = self.middle(&r, &slope, known - 1..n - 1)?;
            let quotient = self.mul(&inverse, &excess, new)?;
            // Both δ and exp δ − 1 are held over xᵐ.
            let delta = self.integral_over(&quotient, known - 1);
            let mut change = Poly::default();
            for k in (1..n.div_ceil(known)).rev() {
                let inner = self.add(&1.into(), &change.shifted(known));
                let product = self.mul(&delta, &inner, n - k * known)?;
                change = if k == 1 { product } else { self.scale(&product, Rational::new(1, k))? };
            }
            let step = self.mul(&r, &change, new)?;
            // The terms of 1/r from xᵐ on are about to change.
            inverted = inverted.max(new).min(known);
            (inverse, r, known) = (inverse.truncated(inverted), self.add(&r, &step.shifted(known)), n);
        }
        Ok(r)
    }

    /// exp(cx) = Σ cᵏxᵏ/k!, in which nothing cancels.
    fn exp_of_linear(&mut self, h: &Poly, count: usize) -> Expansion<Poly> {
        let (c, mut terms) = (h.term(1), vec![Poly::from(1)]);
        for k in 1..if h.len() < 2 { 0 } else { count } {
            let next = self.mul(&terms[k - 1], &c, 1)?;
            let next = self.scale(&next, Rational::new(1, k))?;
            terms.push(if k < FORMS || count <= EXACT_FACTORIALS {
                next
            } else {
                Poly::of_balls(next.to_balls(1, self.p))
            });
        }
        Ok(self.joined(&terms))
    }

    /// The polynomial with these constants for its coefficients.
    pub fn joined(&mut self, constants: &[Poly]) -> Poly {
        match constants {
            [] => Poly::default(),
            [only] => only.clone(),
            _ => {
                let (low, high) = constants.split_at(constants.len() / 2);
                let (first, second) = (self.joined(low), self.joined(high));
                self.add(&first, &second.shifted(low.len()))
            }
        }
    }
}
