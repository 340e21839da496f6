//! Zeros that show only once a form is raised to a power or put into an exponential.

use num_traits::ToPrimitive;

use super::atom::AtomKind;
use super::decide::LOOK;
use super::factor::content;
use super::form::{AtomId, Monomial, merged, raised};
use super::{Algebra, Form, Number, Proof, Rational};
use crate::ball::{Field, Mag};

/// Roots up to this degree are undone. Two such roots of unity are more than 1/2 apart.
const MAX_DEGREE: u8 = 12;

impl Algebra<'_> {
    /// True only if a is zero. Each test ends in another, of which `rounds` may follow.
    pub(super) fn is_identity(&mut self, a: &Form, rounds: u32) -> Proof<bool> {
        let Some(rounds) = rounds.checked_sub(1) else { return Ok(false) };
        Ok(self.logarithms_cancel(a, rounds)?
            || self.inverses_cancel(a, rounds)?
            || self.root_cancels(a, rounds)?)
    }

    /// A number below 1 in size is zero if its exponential is 1.
    fn has_exponential_one(&mut self, a: &Form, rounds: u32) -> Proof<bool> {
        let ball = self.ball(a, LOOK)?;
        if !ball.may_be_zero() || ball.upper() >= Mag::ONE {
            return Ok(false);
        }
        let excess = self.exp(a).and_then(|power| self.sub(&power, &1.into()))?;
        self.cleared(&excess).and_then(|excess| self.vanishes(&excess, rounds))
    }

    /// For a rational combination of logarithms, angles and π, whose exponential is a product of powers. Angles need a
    /// factor i first.
    fn logarithms_cancel(&mut self, a: &Form, rounds: u32) -> Proof<bool> {
        let Some((first, _)) = a.0.first_key_value() else { return Ok(false) };
        let shared: Monomial =
            first.iter().filter(|f| self.is_turn(f.0) || !self.is_logarithmic(f.0)).cloned().collect();
        let mut sums = [Form::default(), Form::default()];
        for (monomial, coefficient) in &a.0 {
            let lone = merged(monomial, &raised(&shared, &(-1).into()));
            let Some(atom) = lone_atom(&lone).filter(|&atom| self.is_logarithmic(atom)) else {
                return Ok(false);
            };
            let unit =
                if matches!(self.kind(atom), AtomKind::Log(_)) { Number::from(1) } else { Number::i() };
            for (sum, part) in sums.iter_mut().zip([&coefficient.re, &coefficient.im]) {
                let term = self.termwise(Form::term(lone.clone(), part.clone().into()), &unit)?;
                self.accumulate(sum, term)?;
            }
        }
        for sum in sums.into_iter().filter(|sum| !sum.0.is_empty()) {
            let Some(content) = content(&sum) else { return Ok(false) };
            let whole = self.termwise(sum, &content.recip().into())?;
            if !self.has_exponential_one(&whole, rounds)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For logarithms, or angles, beside other terms, as in atan(sin 1/cos 1) − 1. Twice an angle turns by z/z̄, which needs
    /// no root.
    fn inverses_cancel(&mut self, a: &Form, rounds: u32) -> Proof<bool> {
        for part in self.parts(a)?.into_iter().filter(|part| !part.0.is_empty()) {
            let terms = |is_wanted: fn(&AtomKind) -> bool| {
                let is_kept =
                    |monomial: &Monomial| lone_atom(monomial).is_some_and(|atom| is_wanted(self.kind(atom)));
                content(&Form(part.0.clone().into_iter().filter(|term| is_kept(&term.0)).collect()))
            };
            let factor = match terms(|kind| matches!(kind, AtomKind::Angle(_))) {
                Some(size) => Number { re: 0.into(), im: &size.recip() * &2.into() },
                None => match terms(|kind| matches!(kind, AtomKind::Log(_))) {
                    Some(size) => size.recip().into(),
                    None => return Ok(false),
                },
            };
            let scaled = self.termwise(part, &factor)?;
            if !self.has_exponential_one(&scaled, rounds)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Let a = u − v, where v has the terms with an n-th root of one transcendental number. If uⁿ = vⁿ then v/u is an n-th
    /// root of unity, and the only one within 1/2 of 1 is 1.
    fn root_cancels(&mut self, a: &Form, rounds: u32) -> Proof<bool> {
        let is_root = |(atom, power): &&(AtomId, Rational)| {
            power.as_integer().is_none()
                && matches!(self.kind(*atom), AtomKind::Positive(_))
                && !self.atoms[*atom].algebraic
        };
        let Some((atom, power)) = a.powers().filter(is_root).max().cloned() else { return Ok(false) };
        let Some(n @ ..=MAX_DEGREE) = power.denominator().to_u8() else { return Ok(false) };
        let has_root = |monomial: &Monomial| monomial.iter().filter(is_root).any(|factor| factor.0 == atom);
        let (rooted, plain) = a.0.clone().into_iter().partition(|term| has_root(&term.0));
        let (u, v) = (Form(plain), Form(rooted).negated());
        if self.ball(a, LOOK)?.upper() >= self.ball(&u, LOOK)?.lower().scaled(-2) {
            return Ok(false);
        }
        let (u, v) = (self.pow(&u, &n.into())?, self.pow(&v, &n.into())?);
        let excess = self.sub(&u, &v)?;
        self.cleared(&excess).and_then(|excess| self.vanishes(&excess, rounds))
    }
}

/// The atom of a monomial that is one atom to the first power.
pub(super) fn lone_atom(monomial: &Monomial) -> Option<AtomId> {
    match &monomial[..] {
        [(atom, power)] if *power == Rational::from(1) => Some(*atom),
        _ => None,
    }
}
