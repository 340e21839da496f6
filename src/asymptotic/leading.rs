//! The two ways to take a germ apart: by its first term, and into what grows and what does not.

use std::cmp::Ordering;

use super::scales::Growth;
use super::{Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::Mag;
use crate::functions::rounding;
use crate::series::{Expansion, NoSeries, Poly};

/// `coefficient`·`monomial`·(1 + `change`), where the size of the change is below 1.
pub(super) struct Factored {
    pub(super) coefficient: Poly,
    pub(super) monomial: Monomial,
    pub(super) change: Germ,
}

/// A sum of terms that grow, a constant, and a germ that stays bounded.
pub(super) struct Split {
    pub(super) large: Vec<(Poly, Monomial)>,
    pub(super) constant: Poly,
    pub(super) bounded: Germ,
}

impl Asymptotics<'_> {
    /// The growth of the largest part of a germ.
    pub(super) fn growth_of(&mut self, germ: &Germ) -> Expansion<Growth> {
        germ.bounds().try_fold(Growth::Vanishes, |most, part| Ok(most.max(self.growth(&part.scale)?)))
    }

    /// Whether a germ has a part that grows.
    pub fn may_grow(&mut self, germ: &Germ) -> Expansion<bool> {
        Ok(self.growth_of(germ)? == Growth::Grows)
    }

    /// The place of the row whose first term is the largest in the end.
    pub(super) fn leading_row(&mut self, germ: &Germ) -> Expansion<usize> {
        let mut best = 0;
        for (place, row) in germ.rows.iter().enumerate().skip(1) {
            match self.growth(&row.monomial(0).over(&germ.rows[best].monomial(0)))? {
                Growth::Grows => best = place,
                Growth::Steady if row.sizes.first() > germ.rows[best].sizes.first() => best = place,
                _ => {}
            }
        }
        match germ.rows.get(best) {
            None if germ.is_zero() => Err(NO_GERM.into()),
            Some(row) if !row.sizes.is_empty() => Ok(best),
            _ => Err(NoSeries::TooFewTerms),
        }
    }

    /// It succeeds only if the germ has no zero as far as the change holds.
    pub(super) fn factored(&mut self, germ: &Germ) -> Expansion<Factored> {
        let place = self.leading_row(germ)?;
        let (coefficient, monomial) = (germ.rows[place].coefficient(0), germ.rows[place].monomial(0));
        let mut others = germ.clone();
        others.rows[place] = germ.rows[place].starting_at(1).refreshed(self.calculus.terms);
        others.rows.retain(|row| !row.is_zero());
        let inverse = self.calculus.recip(&coefficient, 1)?;
        let factor = self.term(&inverse, &Monomial::one().over(&monomial))?;
        let change = self.product(&others, &factor)?;
        let change = match self.growth_of(&change)? {
            Growth::Grows => return Err(NoSeries::TooFewTerms),
            Growth::Vanishes => self.as_far_as_below(change, Mag::pow2(-1))?,
            Growth::Steady => self.below_one(change)?,
        };
        Ok(Factored { coefficient, monomial, change })
    }

    /// A germ that does not vanish must be shown to stay below 1.
    fn below_one(&mut self, change: Germ) -> Expansion<Germ> {
        let (limit, far_in) = (Mag::from(63).scaled(-6), change.radius.scaled(-200));
        if self.size(&change.clone().within(far_in))? >= limit {
            return Err(NO_GERM.into());
        }
        Some(self.as_far_as_below(change, limit)?)
            .filter(|change| !change.radius.is_zero())
            .ok_or(NO_GERM.into())
    }

    /// How far a germ is proved to have no zero. Zero stands for some distance that is not known.
    pub fn zero_free_radius(&mut self, germ: &Germ) -> Expansion<Mag> {
        Ok(self.factored(germ)?.change.radius)
    }

    /// The sign that a real germ keeps, and how far it does.
    pub fn sign(&mut self, germ: &Germ) -> Expansion<(Ordering, Mag)> {
        if germ.is_zero() {
            return Ok((Ordering::Equal, germ.radius));
        }
        let Factored { coefficient, change, .. } = self.factored(germ)?;
        // The change is real only if the germ, the coefficient and the monomial all are.
        if !change.is_real {
            return Err(NO_GERM.into());
        }
        let sign = rounding::sign(&coefficient.coefficient(0, self.calculus.p).ball.re);
        Ok((sign.ok_or(NoSeries::TooWide)?, change.radius))
    }

    /// It fails unless all that grows is known exactly.
    pub(super) fn split(&mut self, germ: &Germ) -> Expansion<Split> {
        let (mut large, mut constant) = (Vec::new(), Poly::default());
        let mut bounded = Germ { rows: Vec::new(), ..germ.clone() };
        if self.may_grow(&bounded)? {
            return Err(NoSeries::TooFewTerms);
        }
        for row in &germ.rows {
            let mut place = 0;
            while place < row.sizes.len() || !row.tail.is_zero() {
                let monomial = row.monomial(place);
                if !monomial.is_one() && self.growth(&monomial)? != Growth::Grows {
                    bounded.rows.push(row.starting_at(place).refreshed(self.calculus.terms));
                    break;
                } else if place >= row.series.count() {
                    return Err(NoSeries::TooFewTerms);
                } else if monomial.is_one() {
                    constant = row.coefficient(place);
                } else if !row.series.poly().is_zero_at(place) {
                    large.push((row.coefficient(place), monomial));
                }
                place += 1;
            }
        }
        let is_real_term = |(c, m): &(Poly, Monomial)| c.is_real() && self.is_positive(m);
        bounded.is_real &= constant.is_real() && large.iter().all(is_real_term);
        Ok(Split { large, constant, bounded })
    }

    /// The same germ, given that it tends to 0.
    pub fn known_to_vanish(&mut self, germ: &Germ) -> Expansion<Germ> {
        let split = self.split(germ)?;
        if split.large.is_empty() { Ok(split.bounded) } else { Err(NO_GERM.into()) }
    }
}
