//! Positive forms as products of atoms, which is what their roots and logarithms need.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::algebra::raised_or_one;
use super::atom::AtomKind;
use super::form::{Monomial, merged, raised};
use super::{Algebra, Form, NoProof, Proof, Rational, SizeLimit, integer};

const SMALL_PRIMES: [u8; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
/// A new integer is compared with this many of the latest bases.
const BASES_COMPARED: usize = 32;

impl Algebra<'_> {
    /// A positive fraction, over small primes and the bases met so far.
    pub(super) fn factors(&mut self, x: &Rational) -> Proof<Monomial> {
        let below = self.integer_factors(x.denominator().clone())?;
        Ok(merged(&self.integer_factors(x.numerator().clone())?, &raised(&below, &(-1).into())))
    }

    fn integer_factors(&mut self, mut n: BigInt) -> Proof<Monomial> {
        self.size_limit.holds(n.bits()).ok_or(NoProof::Unproved)?;
        self.spend(1 + n.bits() / 256 * (n.bits() / 256).min(32) / 8)?;
        let mut bases: Vec<BigInt> = SMALL_PRIMES.map(BigInt::from).into();
        if n.bits() > 11 {
            let known =
                self.atoms.iter().rev().take(8 * BASES_COMPARED).filter_map(|atom| match &atom.kind {
                    AtomKind::Base(base) if base.bits() > 5 => Some(base.clone()),
                    _ => None,
                });
            bases.extend(known.take(BASES_COMPARED));
        }
        let mut product = Monomial::new();
        for base in bases {
            if n.is_one() {
                break;
            }
            self.context.check()?;
            let count = integer::remove(&mut n, &base);
            product = merged(&product, &self.base_power(base, count)?);
        }
        SizeLimit::USUAL.holds(n.bits()).ok_or(NoProof::Unproved)?;
        let mut count = u64::from(!n.is_one());
        for degree in [2, 3, 5, 7] {
            while let Some(root) = integer::exact_root(&n, degree).filter(|_| count > 0) {
                (n, count) = (root, count * degree);
            }
        }
        Ok(merged(&product, &self.base_power(n, count)?))
    }

    fn base_power(&mut self, base: BigInt, count: u64) -> Proof<Monomial> {
        if count == 0 {
            return Ok(Monomial::new());
        }
        Ok(vec![(self.intern(AtomKind::Base(base.clone()), Some(base.into()))?, count.into())])
    }

    /// A positive form as a product of positive atoms. A sum sheds its rational factor first.
    pub(super) fn positive_factors(&mut self, a: &Form) -> Proof<Monomial> {
        if let Some((monomial, coefficient)) = a.single()
            && let Some(size) = coefficient.as_real().filter(|x| x.sign().is_gt())
            && monomial.iter().all(|factor| self.is_positive(factor.0))
        {
            return Ok(merged(monomial, &self.factors(size)?));
        }
        let content = content(a).ok_or(NoProof::Unproved)?;
        let primitive = self.termwise(a.clone(), &content.recip().into())?;
        let atom = self.intern(AtomKind::Positive(primitive.clone()), Some(primitive))?;
        Ok(merged(&vec![(atom, 1.into())], &self.factors(&content)?))
    }

    /// a^q for a positive form.
    pub(super) fn positive_power(&mut self, a: &Form, q: &Rational) -> Proof<Form> {
        match a.as_number().and_then(|a| a.power(q, self.size_limit)) {
            Some(power) => Ok(power.into()),
            None => {
                let factors = self.positive_factors(a)?;
                self.term(raised_or_one(&factors, q), 1.into())
            }
        }
    }
}

/// The positive fraction that leaves the coefficients whole and without a common factor, if they are short.
pub(super) fn content(a: &Form) -> Option<Rational> {
    let (mut above, mut below) = (BigInt::ZERO, BigInt::one());
    for part in a.0.values().flat_map(|coefficient| [&coefficient.re, &coefficient.im]) {
        SizeLimit::USUAL.holds(part.size() + below.bits())?;
        above = integer::gcd(&above, part.numerator());
        below = &below / integer::gcd(&below, part.denominator()) * part.denominator();
    }
    above.is_positive().then(|| Rational::new(above, below))
}
