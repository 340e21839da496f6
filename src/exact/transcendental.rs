//! exp, log and powers of forms. Every other elementary function is a formula in these.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::algebra::raised_or_one;
use super::atom::AtomKind;
use super::form::{AtomId, Monomial};
use super::identities::lone_atom;
use super::{Algebra, Form, NoProof, Number, Proof, Rational};
use crate::ball::{Bits, Field, Part};
use crate::functions::{atan, complex, power};
use crate::runtime::Stop;

/// The precision at which an angle is looked at for a rational multiple of π.
const GUESS: Bits = Bits(128);

impl Algebra<'_> {
    /// eᵃ.
    pub fn exp(&mut self, a: &Form) -> Proof<Form> {
        let a = self.cancelled(a)?;
        let (mut product, parts) = (Form::from(1), self.parts(&a)?);
        for (form, part) in parts.into_iter().zip(Part::BOTH) {
            for (monomial, coefficient) in &self.without_turns(form)?.0 {
                let factor = self.exp_of_term(monomial, &coefficient.re, part)?;
                product = self.mul(&product, &factor)?;
            }
        }
        Ok(product)
    }

    /// A real form in real atoms, and so with real coefficients.
    fn without_turns(&mut self, a: Form) -> Proof<Form> {
        let (turning, plain) = a.0.into_iter().partition(|term| term.0.iter().any(|f| self.is_turn(f.0)));
        let (turning, mut plain) = (Form(turning), Form(plain));
        let [re, _] = self.parts(&turning)?;
        if !re.0.is_empty() {
            // Both signs of a sum must be the same atom, so that eᵃ and e⁻ᵃ cancel.
            let flip = re.starts_with_minus();
            let sum = if flip { re.negated() } else { re };
            let atom = Form::atom(self.intern(AtomKind::Sum(sum.clone()), Some(sum))?);
            self.accumulate(&mut plain, if flip { atom.negated() } else { atom })?;
        }
        Ok(plain)
    }

    /// e^(q·m) for the real part of an exponent, or e^(i·q·m) for the imaginary, where m is a real monomial.
    fn exp_of_term(&mut self, m: &Monomial, q: &Rational, part: Part) -> Proof<Form> {
        let known = lone_atom(m).and_then(|atom| self.exponentials.get(&atom)).filter(|_| part == Part::Real);
        if let Some(power) = known.cloned() {
            return self.power(&power, &q.clone().into());
        }
        let lone = lone_atom(m).map(|atom| self.kind(atom).clone());
        let atom = match (lone, part) {
            (Some(AtomKind::Log(of)), Part::Real) => of,
            (_, Part::Real) => self.intern(AtomKind::Exp(m.clone()), None)?,
            (Some(AtomKind::Pi), Part::Imaginary) => {
                self.intern(AtomKind::Turn(m.clone()), Some((-1).into()))?
            }
            (Some(AtomKind::Angle(of)), Part::Imaginary) => {
                let norm = self.norm(&of)?;
                let shrink = self.positive_power(&norm, &Rational::new(-1, 2))?;
                let unit = self.mul(&of, &shrink)?;
                self.intern(AtomKind::Turn(m.clone()), Some(unit))?
            }
            (_, Part::Imaginary) => self.intern(AtomKind::Turn(m.clone()), None)?,
        };
        self.term(raised_or_one(&vec![(atom, 1.into())], q), 1.into())
    }

    /// Takes from q what e^(iπq) can shed as radicals, and returns that factor: all of it for a multiple of 15°,
    /// and otherwise the quarter turns.
    pub(super) fn half_turns(&mut self, q: &mut Rational) -> Proof<Form> {
        let quarters = (&*q * &2.into()).floor();
        *q = &*q - &Rational::new(quarters.clone(), 2);
        let unit = Number::i().pow(&quarters, self.size_limit).ok_or(NoProof::Unproved)?;
        // Four times the sine of k·15°, over 1, √2, √3 and √6.
        const SINES: [[i64; 4]; 5] = [[0, -1, 0, 1], [2, 0, 0, 0], [0, 2, 0, 0], [0, 0, 2, 0], [0, 1, 0, 1]];
        let Some(k @ 1..=5) = (&*q * &12.into()).as_integer().and_then(BigInt::to_usize) else {
            return Ok(unit.into());
        };
        *q = 0.into();
        let mut value = Form::default();
        for (place, radicand) in [1, 2, 3, 6].into_iter().enumerate() {
            let [re, im] = [5 - k, k - 1].map(|row| Rational::new(SINES[row][place], 4));
            let root = self.positive_power(&radicand.into(), &Rational::new(1, 2))?;
            let term = self.scale(&root, Number { re, im })?;
            self.accumulate(&mut value, term)?;
        }
        self.scale(&value, unit)
    }

    /// The sum of the exponents of the real exponentials that are factors of the first term, if there are any.
    pub fn exponent_in(&mut self, a: &Form) -> Option<Form> {
        let exponent = |(atom, power): &(AtomId, Rational)| match self.kind(*atom) {
            AtomKind::Exp(monomial) => Some((monomial.clone(), Number::from(power.clone()))),
            _ => None,
        };
        Some(Form(a.0.keys().next()?.iter().filter_map(exponent).collect())).filter(|sum| !sum.0.is_empty())
    }

    /// |a|².
    pub fn norm(&mut self, a: &Form) -> Proof<Form> {
        let conjugate = self.conj(a)?;
        self.mul(a, &conjugate)
    }

    /// |a|.
    pub fn abs(&mut self, a: &Form) -> Proof<Form> {
        let [re, im] = self.parts(a)?;
        if re.0.is_empty() || im.0.is_empty() {
            let part = if re.0.is_empty() { im } else { re };
            let sign = self.sign(&part)?;
            return self.scale(&part, sign as i64);
        } else if self.is_zero(a)? {
            return Ok(0.into());
        }
        let norm = self.norm(a)?;
        self.positive_power(&norm, &Rational::new(1, 2))
    }

    /// The principal logarithm.
    pub fn log(&mut self, a: &Form) -> Proof<Form> {
        if self.is_zero(a)? {
            return Err(complex::LOG_OF_ZERO.into());
        }
        let (angle, size) = (self.angle(a)?, self.abs(a)?);
        let mut sum = self.scale(&angle, Number::i())?;
        for (atom, power) in self.positive_factors(&size)? {
            let log = match self.kind(atom) {
                AtomKind::Exp(exponent) => Form::term(exponent.clone(), 1.into()),
                _ => Form::atom(self.intern(AtomKind::Log(atom), None)?),
            };
            let term = self.scale(&log, power)?;
            self.accumulate(&mut sum, term)?;
        }
        Ok(sum)
    }

    /// The angle, above −π and at most π. That of 0 is 0.
    pub fn angle(&mut self, a: &Form) -> Proof<Form> {
        let ([re, im], pi) = (self.parts(a)?, self.pi()?);
        let side = self.sign(&im)?;
        if side.is_eq() {
            return Ok(if self.sign(&re)?.is_lt() { pi } else { 0.into() });
        } else if let Some((monomial, coefficient)) =
            a.single().filter(|_| a.powers().any(|f| self.is_turn(f.0)))
        {
            return self.angle_of_term(monomial, coefficient);
        }
        let upper = if side.is_lt() { self.conj(a)? } else { a.clone() };
        let angle = match self.rational_angle(&upper)? {
            Some(q) => self.scale(&pi, q)?,
            None => {
                let content = super::factor::content(&upper).ok_or(NoProof::Unproved)?;
                let primitive = self.termwise(upper, &content.recip().into())?;
                Form::atom(self.intern(AtomKind::Angle(primitive), None)?)
            }
        };
        self.scale(&angle, side as i64)
    }

    /// The angles of the factors add up to that of the product, but for whole turns.
    fn angle_of_term(&mut self, monomial: &Monomial, coefficient: &Number) -> Proof<Form> {
        let (turns, rest): (Monomial, Monomial) = monomial.iter().cloned().partition(|f| self.is_turn(f.0));
        let mut sum = self.angle(&Form::term(rest, coefficient.clone()))?;
        for (atom, power) in turns {
            let AtomKind::Turn(exponent) = self.kind(atom) else { return Err(NoProof::Unproved) };
            let term = Form::term(exponent.clone(), power.into());
            self.accumulate(&mut sum, term)?;
        }
        let pi = self.pi()?;
        let (excess, tau) = (self.sub(&pi, &sum)?, self.scale(&pi, 2)?);
        let share = self.div(&excess, &tau)?;
        let whole = self.floor(&share)?;
        let correction = self.scale(&tau, whole)?;
        self.add(&sum, &correction)
    }

    /// The q with an angle of qπ, if a look at the ball suggests one and turning back by it leaves a real number.
    /// Within the upper half-plane no other angle does that.
    fn rational_angle(&mut self, a: &Form) -> Proof<Option<Rational>> {
        let share =
            atan::arg(&self.ball(a, GUESS)?, GUESS, self.context)?.div(&self.context.pi(GUESS)?, GUESS);
        let Some(q) = Rational::guess(&share, Bits(96)).filter(|q| q.sign().is_gt() && *q < 1.into()) else {
            return Ok(None);
        };
        let pi = self.pi()?;
        let back = self.scale(&pi, Number { re: 0.into(), im: -&q }).and_then(|angle| self.exp(&angle))?;
        let [_, im] = self.mul(a, &back).and_then(|turned| self.parts(&turned))?;
        Ok(self.proves_zero(&im)?.then_some(q))
    }

    /// The principal value of aᵇ.
    pub fn power(&mut self, a: &Form, b: &Form) -> Proof<Form> {
        let exponent = b.as_number();
        if let Some(n) = exponent.as_ref().and_then(Number::as_integer) {
            return self.pow(a, n);
        } else if self.is_zero(a)? {
            let [re, _] = self.parts(b)?;
            return match self.sign(&re)? {
                std::cmp::Ordering::Greater => Ok(0.into()),
                std::cmp::Ordering::Less => Err(Stop::DIVISION_BY_ZERO.into()),
                std::cmp::Ordering::Equal if self.is_zero(b)? => Ok(1.into()),
                std::cmp::Ordering::Equal => Err(power::IMAGINARY_POWER_OF_ZERO.into()),
            };
        } else if let Some(power) =
            a.as_number().zip(exponent).and_then(|(a, b)| a.power(b.as_real()?, self.size_limit))
        {
            return Ok(power.into());
        }
        let log = self.log(a)?;
        self.mul(&log, b).and_then(|product| self.exp(&product))
    }

    /// The principal square root.
    pub fn sqrt(&mut self, a: &Form) -> Proof<Form> {
        self.power(a, &Rational::new(1, 2).into())
    }

    /// Whether the atom is a logarithm, an angle or π, so that exp undoes it.
    pub(super) fn is_logarithmic(&self, atom: AtomId) -> bool {
        matches!(self.kind(atom), AtomKind::Log(_) | AtomKind::Angle(_) | AtomKind::Pi)
    }
}
