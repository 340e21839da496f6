//! Balls that hold the values of atoms and forms.

use super::atom::AtomKind;
use super::form::{AtomId, Monomial};
use super::{Algebra, Form, NoProof, Proof, Rational};
use crate::ball::{Bits, Complex, Field, Float, Real};
use crate::functions::{atan, complex, exp, power, trig};

impl Algebra<'_> {
    /// A ball that holds the form's value.
    pub(super) fn ball(&mut self, form: &Form, p: Bits) -> Proof<Complex> {
        let mut sum = Complex::int(0);
        for (monomial, coefficient) in &form.0 {
            self.spend(1 + monomial.len() as u64 * (p.0 / 512))?;
            sum = sum.add(&self.monomial_ball(monomial, p)?.mul(&coefficient.ball(p), p), p);
        }
        Ok(sum)
    }

    fn monomial_ball(&mut self, monomial: &Monomial, p: Bits) -> Proof<Complex> {
        let mut product = Complex::int(1);
        for (atom, exponent) in monomial {
            let value = self.atom_ball(*atom, p)?;
            let scaled = || value.mul(&exponent.ball(p), p);
            let factor = match self.kind(*atom) {
                AtomKind::Exp(_) => exp::exp(&scaled(), p, self.context).map(Complex::from),
                AtomKind::Turn(_) if scaled().upper().top() > p.signed() => Ok(Complex::UNKNOWN),
                AtomKind::Turn(_) => trig::rotation(&scaled(), p, self.context),
                _ if *exponent == Rational::from(1) => Ok(value.into()),
                _ => {
                    let base = value.into();
                    (exponent
                        .to_words()
                        .and_then(|words| power::fractional_power(&base, words, p, self.context)))
                    .unwrap_or_else(|| power::power(&base, &exponent.ball(p).into(), p, self.context))
                }
            };
            product = product.mul(&factor.or_else(NoProof::or_unknown)?, p);
        }
        Ok(product)
    }

    fn atom_ball(&mut self, atom: AtomId, p: Bits) -> Proof<Real> {
        if let Some((_, ball)) = self.atoms[atom].ball.as_ref().filter(|(bits, _)| *bits >= p) {
            return Ok(ball.rounded(p));
        }
        let ball = match self.kind(atom).clone() {
            AtomKind::Base(n) => Real::from(Float::from(&n)),
            AtomKind::Positive(form) | AtomKind::Sum(form) => self.ball(&form, p)?.re,
            AtomKind::Pi => self.context.pi(p)?,
            AtomKind::Log(of) => complex::log(&self.atom_ball(of, p)?.into(), p, self.context)?.re,
            AtomKind::Angle(form) => atan::arg(&self.ball(&form, p)?, p, self.context)?,
            AtomKind::Exp(exponent) | AtomKind::Turn(exponent) => self.monomial_ball(&exponent, p)?.re,
            AtomKind::Opaque(..) | AtomKind::Tail(..) | AtomKind::Zero { .. } => Real::UNKNOWN,
        };
        self.atoms[atom].ball = Some((p, ball.clone()));
        Ok(ball)
    }
}
