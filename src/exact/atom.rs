//! The numbers that forms are made of, and their balls.
//!
//! Every atom is real, except that a turn has size 1. So conjugating a form is a matter of signs.

use num_bigint::BigInt;

use super::form::{AtomId, Monomial};
use super::{Algebra, Form, NoProof, Proof, Rational};
use crate::ball::{Bits, Complex, Field, Float, Part, Real};
use crate::functions::{atan, complex, exp, power, trig};

/// What an atom is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum AtomKind {
    /// An integer above 1.
    Base(BigInt),
    /// A positive form, taken as a whole.
    Positive(Form),
    /// A real form of any sign, too long to multiply out. Its powers are natural numbers.
    Sum(Form),
    Pi,
    /// The logarithm of a positive atom.
    Log(AtomId),
    /// The angle of a form in the upper half-plane.
    Angle(Form),
    /// eᵐ for a real monomial. Its power q is e^(qm).
    Exp(Monomial),
    /// e^(im) for a real monomial. Its power q is e^(iqm), whatever the principal value would be.
    Turn(Monomial),
    /// The real or the imaginary part of a function's value. Its powers are natural numbers.
    Opaque(&'static str, Vec<Form>, Part),
    /// A function's value that is known to be positive, however small.
    Tail(&'static str, Form),
}

/// An atom, and what is known of it.
#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub(super) kind: AtomKind,
    /// Its first power, in earlier atoms.
    pub(super) expansion: Option<Form>,
    /// Whether it is made of rationals and roots alone.
    pub(super) algebraic: bool,
    /// How deeply atoms are nested in it.
    pub(super) depth: u32,
    /// The best ball yet, of the exponent for `Exp` and `Turn`, and its precision.
    pub(super) ball: Option<(Bits, Real)>,
}

impl Algebra<'_> {
    pub(super) fn kind(&self, atom: AtomId) -> &AtomKind {
        &self.atoms[atom].kind
    }

    pub(super) fn is_turn(&self, atom: AtomId) -> bool {
        matches!(self.kind(atom), AtomKind::Turn(_))
    }

    /// Whether the atom is above zero by its nature.
    pub(super) fn is_positive(&self, atom: AtomId) -> bool {
        match self.kind(atom) {
            AtomKind::Base(_)
            | AtomKind::Positive(_)
            | AtomKind::Pi
            | AtomKind::Exp(_)
            | AtomKind::Angle(_)
            | AtomKind::Tail(..) => true,
            AtomKind::Log(of) => matches!(self.kind(*of), AtomKind::Base(_) | AtomKind::Pi),
            AtomKind::Sum(_) | AtomKind::Turn(_) | AtomKind::Opaque(..) => false,
        }
    }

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
            AtomKind::Opaque(..) | AtomKind::Tail(..) => Real::UNKNOWN,
        };
        self.atoms[atom].ball = Some((p, ball.clone()));
        Ok(ball)
    }
}
