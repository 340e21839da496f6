//! Quotients that come out even, such as (3 log 2 + 3 log 5)/log 10, and remainders of powers too large to write out.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::atom::AtomKind;
use super::form::{AtomId, Monomial, merged, raised};
use super::{Algebra, Form, NoProof, Number, Proof, Rational, integer};

/// A quotient with more terms than this is not looked for.
const MAX_TERMS: usize = 16;

/// An order that products keep: by the power of the latest atom in which two monomials differ.
fn order(a: &Monomial, b: &Monomial) -> Ordering {
    merged(a, &raised(b, &(-1).into())).last().map_or(Ordering::Equal, |factor| factor.1.sign())
}

fn leading(a: &Form) -> Option<(&Monomial, &Number)> {
    a.0.iter().max_by(|x, y| order(x.0, y.0))
}

impl Algebra<'_> {
    /// A form whose product with b is a, by long division. Nothing being left over proves it.
    fn even_quotient(&mut self, a: &Form, b: &Form) -> Proof<Option<Form>> {
        let (mut rest, mut quotient) = (a.clone(), Form::default());
        let Some((divisor, factor)) = leading(b) else { return Ok(None) };
        for _ in 0..MAX_TERMS.min(a.len() + 2) {
            self.spend(rest.len() as u64)?;
            let Some((monomial, coefficient)) = leading(&rest) else { return Ok(Some(quotient)) };
            let monomial = merged(monomial, &raised(divisor, &(-1).into()));
            if monomial.iter().any(|(atom, power)| power.sign().is_lt() && !self.is_invertible(*atom)) {
                break;
            }
            let term =
                self.term(monomial, coefficient.div(factor, self.size_limit).ok_or(NoProof::Unproved)?)?;
            let taken = self.mul(&term, b)?;
            rest = self.sum(rest, taken.negated())?;
            self.accumulate(&mut quotient, term)?;
        }
        Ok(None)
    }

    /// The same number, without the divisors that go evenly into the terms that have them.
    pub(super) fn cancelled(&mut self, a: &Form) -> Proof<Form> {
        let is_divisor = |(atom, power): &&(AtomId, Rational)| {
            *power == Rational::from(-1) && matches!(self.kind(*atom), AtomKind::Positive(_))
        };
        let mut divisors: Vec<(AtomId, Rational)> = a.powers().filter(is_divisor).cloned().collect();
        divisors.sort();
        divisors.dedup();
        let mut a = a.clone();
        for divisor in divisors.iter().rev() {
            let (mut above, mut others) = (Form::default(), Form::default());
            for (monomial, coefficient) in &a.0 {
                let side = if monomial.contains(divisor) { &mut above } else { &mut others };
                side.0.insert(
                    monomial.iter().filter(|&factor| factor != divisor).cloned().collect(),
                    coefficient.clone(),
                );
            }
            let below = self.atoms[divisor.0].expansion.clone().unwrap_or_default();
            if let Some(quotient) = self.even_quotient(&above, &below)? {
                a = self.sum(others, quotient)?;
            }
        }
        Ok(a)
    }

    /// a mod m, with the sign of m, for a rational combination of whole powers of integers. If d·a and d·m are whole,
    /// it is (d·a mod d·m)/d.
    pub fn remainder(&mut self, a: &Form, m: &Rational) -> Proof<Rational> {
        let denominators = a.0.values().map(|coefficient| coefficient.re.denominator());
        let scale = Rational::from(denominators.fold(m.denominator().clone(), |all, one| all.lcm(one)));
        let (whole, modulus) = (self.termwise(a.clone(), &scale.clone().into())?, (m * &scale).floor());
        let residue = self.residue(&whole, &modulus.abs())?;
        Ok(&Rational::from(integer::divide(&residue, &modulus).1) * &scale.recip())
    }

    /// An integer that differs from a by a multiple of `modulus`, which is positive.
    fn residue(&mut self, a: &Form, modulus: &BigInt) -> Proof<BigInt> {
        let mut sum = BigInt::ZERO;
        for (monomial, coefficient) in &a.0 {
            let mut product = coefficient.as_integer().ok_or(NoProof::Unproved)?.clone();
            for (atom, power) in monomial {
                let n = power.as_integer().filter(|n| n.is_positive()).ok_or(NoProof::Unproved)?;
                let base = self.atoms[*atom].expansion.clone().filter(|_| !self.is_turn(*atom));
                let base = self.residue(&base.ok_or(NoProof::Unproved)?, modulus)?;
                self.spend(1 + n.bits() * modulus.bits().div_ceil(1024) / 8)?;
                let power = integer::modular_power(&base, n, modulus, self.context.interrupts)?;
                product = integer::divide(&integer::product(&product, &power), modulus).1;
            }
            sum += product;
        }
        Ok(sum)
    }
}
