//! Sums, products, quotients and conjugates of forms.
//!
//! Every form stands for a finite number: a divisor is proved not to be zero before it is inverted.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::atom::{Atom, AtomKind};
use super::form::{AtomId, Monomial, merged, raised};
use super::{Form, Number, Rational, SizeLimit};
use crate::ball::{Bits, Complex, Float};
use crate::runtime::{Context, Stop};

/// A form with more terms than this is not multiplied out.
const MAX_TERMS: usize = 256;
/// Atoms nest no deeper, which bounds every recursion here.
const MAX_DEPTH: u32 = 24;

/// Why a proof gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoProof {
    /// No rule applies, or the budget is spent.
    Unproved,
    /// There is surely no value, or the work was stopped.
    Stopped(Stop),
}

/// A proved result, or the lack of one.
pub type Proof<T> = Result<T, NoProof>;

impl From<Stop> for NoProof {
    /// A limit that a proof runs into only ends the proof.
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::NoValue(_) | Stop::Cancelled | Stop::TimedOut => Self::Stopped(stop),
            _ => Self::Unproved,
        }
    }
}

impl NoProof {
    /// A ball that could not be computed is unknown, unless the work was stopped from outside.
    pub(super) fn or_unknown(stop: Stop) -> Proof<Complex> {
        if matches!(stop, Stop::Cancelled | Stop::TimedOut) { Err(stop.into()) } else { Ok(Complex::UNKNOWN) }
    }
}

/// The atoms of some forms, and the budget for work on them.
#[derive(Debug)]
pub struct Algebra<'a> {
    pub(super) atoms: Vec<Atom>,
    places: HashMap<AtomKind, AtomId>,
    /// An argument for each function and value that it is known to have.
    pub(super) sources: HashMap<(&'static str, Form), Form>,
    /// The exponentials of those atoms that have a known one.
    pub(super) exponentials: HashMap<AtomId, Form>,
    /// The surroundings of the functions that it evaluates.
    pub context: &'a Context<'a>,
    /// The size of a coefficient.
    pub size_limit: SizeLimit,
    /// The highest precision for a test of zero.
    pub(super) max_bits: Bits,
    /// The steps left, each about a product of two terms.
    fuel: u64,
}

impl<'a> Algebra<'a> {
    /// An algebra with no atoms yet.
    pub fn new(context: &'a Context<'a>, size_limit: SizeLimit, max_bits: Bits) -> Self {
        Self {
            atoms: Vec::new(),
            places: HashMap::new(),
            sources: HashMap::new(),
            exponentials: HashMap::new(),
            context,
            size_limit,
            max_bits,
            fuel: 0,
        }
    }

    /// Allows `steps` more steps.
    pub fn refuel(&mut self, steps: u64) {
        self.fuel = self.fuel.saturating_add(steps);
    }

    /// Takes `steps` from the budget.
    pub fn spend(&mut self, steps: u64) -> Proof<()> {
        self.context.check()?;
        self.fuel = self.fuel.checked_sub(steps).ok_or(NoProof::Unproved)?;
        Ok(())
    }

    /// The atom of this kind, which is new unless there is one.
    pub(super) fn intern(&mut self, kind: AtomKind, expansion: Option<Form>) -> Proof<AtomId> {
        if let Some(&atom) = self.places.get(&kind) {
            return Ok(atom);
        }
        let inner = match &kind {
            AtomKind::Positive(form) | AtomKind::Sum(form) | AtomKind::Angle(form) => {
                form.powers().map(|f| f.0).collect()
            }
            AtomKind::Exp(monomial) | AtomKind::Turn(monomial) => {
                monomial.iter().map(|factor| factor.0).collect()
            }
            AtomKind::Log(of) => vec![*of],
            AtomKind::Zero { coefficients, .. } => {
                coefficients.iter().flat_map(Form::powers).map(|f| f.0).collect()
            }
            AtomKind::Base(_) | AtomKind::Pi | AtomKind::Opaque(..) | AtomKind::Tail(..) => Vec::new(),
        };
        let expanded = || expansion.iter().flat_map(Form::powers).map(|factor| factor.0);
        let depth =
            inner.into_iter().chain(expanded()).map(|atom| self.atoms[atom].depth + 1).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(NoProof::Unproved);
        }
        let algebraic = matches!(kind, AtomKind::Zero { .. })
            || (expansion.is_some() && expanded().all(|atom| self.atoms[atom].algebraic));
        self.places.insert(kind.clone(), self.atoms.len());
        self.atoms.push(Atom { kind, expansion, algebraic, depth, ball: None });
        Ok(self.atoms.len() - 1)
    }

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
            AtomKind::Sum(_) | AtomKind::Turn(_) | AtomKind::Opaque(..) | AtomKind::Zero { .. } => false,
        }
    }

    /// Whether the atom may have a negative power.
    pub(super) fn is_invertible(&self, atom: AtomId) -> bool {
        self.is_positive(atom) || self.is_turn(atom)
    }

    /// π.
    pub fn pi(&mut self) -> Proof<Form> {
        self.intern(AtomKind::Pi, None).map(Form::atom)
    }

    /// mantissa·base^exponent, for an exponent of any size.
    pub fn scientific(&mut self, mantissa: Rational, base: u8, exponent: i64) -> Proof<Form> {
        let power = self.factors(&base.into())?;
        self.term(raised_or_one(&power, &exponent.into()), mantissa.into())
    }

    /// A binary number.
    pub fn binary(&mut self, x: &Float) -> Proof<Form> {
        self.size_limit.holds(x.size().0).ok_or(NoProof::Unproved)?;
        self.scientific(x.odd_part().into(), 2, x.bottom())
    }

    /// a + b.
    pub fn add(&mut self, a: &Form, b: &Form) -> Proof<Form> {
        self.spend((a.len() + b.len()) as u64 / 4)?;
        self.sum(a.clone(), b.clone())
    }

    /// a + b, at the cost of the shorter.
    pub fn sum(&mut self, a: Form, b: Form) -> Proof<Form> {
        let (mut long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        self.accumulate(&mut long, short)?;
        Ok(long)
    }

    /// a − b.
    pub fn sub(&mut self, a: &Form, b: &Form) -> Proof<Form> {
        self.add(a, &b.negated())
    }

    pub(super) fn accumulate(&mut self, sum: &mut Form, more: Form) -> Proof<()> {
        for (monomial, mut coefficient) in more.0 {
            if let Some(old) = sum.0.remove(&monomial) {
                self.spend(cost(&old, &coefficient))?;
                coefficient = coefficient.add(&old, self.size_limit).ok_or(NoProof::Unproved)?;
            }
            if !coefficient.is_zero() {
                sum.0.insert(monomial, coefficient);
            }
        }
        Ok(())
    }

    /// a·b.
    pub fn mul(&mut self, a: &Form, b: &Form) -> Proof<Form> {
        if a.0.len().min(b.0.len()) > 2 && a.0.len() * b.0.len() > 4 * MAX_TERMS {
            let (a, b) = (self.wrapped(a)?, self.wrapped(b)?);
            return self.mul(&a, &b);
        }
        let mut product = Form::default();
        for ((m, x), (n, y)) in a.0.iter().flat_map(|left| b.0.iter().map(move |right| (left, right))) {
            self.spend(cost(x, y) + (m.len() + n.len()) as u64 / 4)?;
            let term = self.term(merged(m, n), x.mul(y, self.size_limit).ok_or(NoProof::Unproved)?)?;
            self.accumulate(&mut product, term)?;
        }
        if product.0.len() > 2 * MAX_TERMS { self.wrapped(&product) } else { Ok(product) }
    }

    /// a·factor.
    pub fn scale(&mut self, a: &Form, factor: impl Into<Number>) -> Proof<Form> {
        self.mul(a, &factor.into().into())
    }

    /// The same number in at most two terms.
    fn wrapped(&mut self, a: &Form) -> Proof<Form> {
        let mut short = Form::default();
        for (part, unit) in self.parts(a)?.into_iter().zip([Number::from(1), Number::i()]) {
            if !part.0.is_empty() {
                let atom = self.intern(AtomKind::Sum(part.clone()), Some(part))?;
                self.accumulate(&mut short, Form::term(vec![(atom, 1.into())], unit))?;
            }
        }
        Ok(short)
    }

    /// coefficient·monomial, with the whole part of each power multiplied out where that is simpler.
    pub(super) fn term(&mut self, mut monomial: Monomial, mut coefficient: Number) -> Proof<Form> {
        let mut factors = Vec::new();
        for (atom, power) in &mut monomial {
            let Some(expansion) = self.atoms[*atom].expansion.as_ref() else { continue };
            let whole = power.floor();
            if self.is_turn(*atom) && expansion.as_number() == Some((-1).into()) {
                factors.extend(Some(self.half_turns(power)?).filter(|factor| *factor != Form::from(1)));
            } else if whole.is_zero() {
                continue;
            } else if let Some(base) = expansion.as_number() {
                // A long denominator would make every later step slow.
                let size_limit = if whole.is_negative() { SizeLimit::USUAL } else { self.size_limit };
                let Some(product) =
                    base.pow(&whole, size_limit).and_then(|power| power.mul(&coefficient, self.size_limit))
                else {
                    continue;
                };
                self.spend(cost(&product, &product))?;
                (coefficient, *power) = (product, &*power - &whole.into());
            } else if let Some(factor) = self.expanded(*atom, &whole)? {
                factors.push(factor);
                *power = &*power - &whole.into();
            }
        }
        monomial.retain(|factor| !factor.1.is_zero());
        factors
            .iter()
            .try_fold(Form::term(monomial, coefficient), |product, factor| self.mul(&product, factor))
    }

    /// A whole power of an atom's expansion, if it is short and needs no quotient.
    fn expanded(&mut self, atom: AtomId, n: &BigInt) -> Proof<Option<Form>> {
        let (Some(expansion), Some(count @ ..=64)) = (self.atoms[atom].expansion.clone(), n.abs().to_u64())
        else {
            return Ok(None);
        };
        let base = match self.kind(atom) {
            AtomKind::Turn(_) if n.is_negative() => self.conj(&expansion)?,
            AtomKind::Turn(_) => expansion,
            AtomKind::Positive(_) if n.is_positive() && expansion.0.len() <= 16 => expansion,
            _ => return Ok(None),
        };
        self.pow(&base, &count.into()).map(Some)
    }

    /// aⁿ.
    pub fn pow(&mut self, a: &Form, n: &BigInt) -> Proof<Form> {
        if n.is_zero() {
            return Ok(1.into());
        } else if n.is_negative() {
            let inverse = self.recip(a)?;
            return self.pow(&inverse, &-n);
        } else if let Some((monomial, coefficient)) = a.single() {
            let power = match coefficient.pow(n, self.size_limit) {
                Some(power) => power.into(),
                None => {
                    let (log, n) = (self.log(&coefficient.clone().into())?, n.clone());
                    self.scale(&log, n).and_then(|exponent| self.exp(&exponent))?
                }
            };
            let atoms = self.term(raised(monomial, &n.clone().into()), 1.into())?;
            return self.mul(&power, &atoms);
        } else if n.bits() > 12 && !a.0.is_empty() {
            let short = self.wrapped(a)?;
            return if short.single().is_some() { self.pow(&short, n) } else { Err(NoProof::Unproved) };
        }
        (0..n.bits().min(64)).rev().try_fold(Form::from(1), |power, bit| {
            let square = self.mul(&power, &power)?;
            if n.bit(bit) || a.0.is_empty() { self.mul(&square, a) } else { Ok(square) }
        })
    }

    /// 1/a.
    pub fn recip(&mut self, a: &Form) -> Proof<Form> {
        if let Some((monomial, coefficient)) =
            a.single().filter(|_| a.powers().all(|f| self.is_invertible(f.0)))
        {
            return self.term(
                raised(monomial, &(-1).into()),
                coefficient.recip(self.size_limit).ok_or(NoProof::Unproved)?,
            );
        } else if self.is_zero(a)? {
            return Err(Stop::DIVISION_BY_ZERO.into());
        }
        let conjugate = self.conj(a)?;
        let cofactor = if conjugate == *a { Form::from(self.sign(a)? as i64) } else { conjugate };
        let positive = self.mul(a, &cofactor)?;
        let inverse = self.positive_power(&positive, &(-1).into())?;
        self.mul(&inverse, &cofactor)
    }

    /// a/b.
    pub fn div(&mut self, a: &Form, b: &Form) -> Proof<Form> {
        if let Some(quotient) = a.as_number().zip(b.as_number()).and_then(|(a, b)| a.div(&b, self.size_limit))
        {
            return Ok(quotient.into());
        }
        let inverse = self.recip(b)?;
        if a == b { Ok(1.into()) } else { self.mul(a, &inverse) }
    }

    /// The conjugate.
    pub fn conj(&mut self, a: &Form) -> Proof<Form> {
        let mut conjugate = Form::default();
        self.spend(a.len() as u64 / 2)?;
        for (monomial, coefficient) in &a.0 {
            let flip = |(atom, power): &(AtomId, Rational)| {
                (*atom, if self.is_turn(*atom) { -power } else { power.clone() })
            };
            let term = self.term(monomial.iter().map(flip).collect(), coefficient.conj())?;
            self.accumulate(&mut conjugate, term)?;
        }
        Ok(conjugate)
    }

    /// The real and the imaginary part.
    pub fn parts(&mut self, a: &Form) -> Proof<[Form; 2]> {
        let conjugate = self.conj(a)?;
        if conjugate == *a {
            return Ok([conjugate, Form::default()]);
        }
        let (mut sum, mut difference) = (a.clone(), a.clone());
        self.accumulate(&mut difference, conjugate.negated())?;
        self.accumulate(&mut sum, conjugate)?;
        let half = Rational::new(1, 2);
        Ok([
            self.termwise(sum, &half.clone().into())?,
            self.termwise(difference, &Number { re: 0.into(), im: -&half })?,
        ])
    }

    /// a·factor, for a factor that is not zero, with the terms left as they are.
    pub(super) fn termwise(&mut self, mut a: Form, factor: &Number) -> Proof<Form> {
        for coefficient in a.0.values_mut() {
            self.spend(cost(coefficient, factor))?;
            *coefficient = coefficient.mul(factor, self.size_limit).ok_or(NoProof::Unproved)?;
        }
        Ok(a)
    }
}

/// The steps that an operation on two coefficients counts for.
fn cost(a: &Number, b: &Number) -> u64 {
    let (small, large) = (a.size().min(b.size()) / 1024, a.size().max(b.size()) / 1024);
    1 + large / 4 + (small.min(128) * large.min(128)) / 2
}

pub(super) fn raised_or_one(monomial: &Monomial, factor: &Rational) -> Monomial {
    if factor.is_zero() { Monomial::new() } else { raised(monomial, factor) }
}
