//! The shape in which exact values are written.

use std::collections::BTreeMap;

use super::{Number, Rational};

/// An atom's place in its [`super::Algebra`]. An atom is made of earlier ones only.
pub(super) type AtomId = usize;

/// A product of atoms, in order, each to a rational power that is not zero.
pub(super) type Monomial = Vec<(AtomId, Rational)>;

/// A sum of monomials, each times a complex rational that is not zero.
///
/// Equal forms are equal numbers. Different forms may be equal numbers too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Form(pub(super) BTreeMap<Monomial, Number>);

impl<T: Into<Number>> From<T> for Form {
    fn from(number: T) -> Self {
        Self::term(Monomial::new(), number.into())
    }
}

impl Form {
    pub(super) fn term(monomial: Monomial, coefficient: Number) -> Self {
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub(super) fn atom(atom: AtomId) -> Self {
        Self::term(vec![(atom, 1.into())], 1.into())
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The only term, if there is just one.
    pub(super) fn single(&self) -> Option<(&Monomial, &Number)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    /// Every atom that stands in it, with its power there.
    pub(super) fn powers(&self) -> impl Iterator<Item = &(AtomId, Rational)> {
        self.0.keys().flatten()
    }

    /// The value, if no atom stands in it.
    pub fn as_number(&self) -> Option<Number> {
        match self.single() {
            Some((monomial, coefficient)) => monomial.is_empty().then(|| coefficient.clone()),
            None => self.0.is_empty().then(|| 0.into()),
        }
    }

    /// The coefficient of its only term, or 0 if it has none.
    pub fn coefficient(&self) -> Option<Number> {
        self.single().map(|term| term.1.clone()).or_else(|| self.as_number())
    }

    /// Its term with no atom.
    pub fn constant(&self) -> Number {
        self.0.get(&Monomial::new()).cloned().unwrap_or(0.into())
    }

    /// True for just one of a form that is not zero and its negative.
    pub fn starts_with_minus(&self) -> bool {
        self.0.values().next().is_some_and(|first| *first < Number::from(0))
    }

    /// −self.
    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient.negated())).collect())
    }
}

/// a·b, with the powers just added.
pub(super) fn merged(a: &Monomial, b: &Monomial) -> Monomial {
    let mut product = a.clone();
    for (atom, power) in b {
        match product.binary_search_by_key(atom, |factor| factor.0) {
            Ok(place) => product[place].1 = &product[place].1 + power,
            Err(place) => product.insert(place, (*atom, power.clone())),
        }
    }
    product.retain(|factor| !factor.1.is_zero());
    product
}

/// The monomial with each power times `factor`, which is not zero.
pub(super) fn raised(monomial: &Monomial, factor: &Rational) -> Monomial {
    monomial.iter().map(|(atom, power)| (*atom, power * factor)).collect()
}
