//! What a germ tends to, and its series in t.

use super::scales::Growth;
use super::{Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::{Field, Part};
use crate::series::{Expansion, NoSeries, Poly, Series};

/// What is proved of a function as t falls to 0.
#[derive(Clone, Debug)]
pub enum Limit {
    /// It tends to this.
    Finite(Poly),
    /// Its size grows without bound.
    Infinite,
    /// It keeps swinging.
    Oscillates,
}

impl Asymptotics<'_> {
    /// The limit of a germ.
    pub fn limit(&mut self, germ: &Germ) -> Expansion<Limit> {
        let settled = match self.split(germ) {
            Ok(split) if split.large.is_empty() && self.growth_of(&split.bounded)? == Growth::Vanishes => {
                let real = germ.is_real.then(|| self.calculus.part(&split.constant, Part::Real));
                return Ok(Limit::Finite(real.unwrap_or(split.constant)));
            }
            Ok(split) if split.large.is_empty() => split.bounded,
            _ => germ.clone(),
        };
        let top = self.top_terms(&settled)?;
        let is_large = self.growth(&top[0])? == Growth::Grows;
        let turns = |this: &mut Self, m: &Monomial| {
            this.rates(m, Part::Imaginary).iter().any(|rate| !rate.1.may_be_zero())
        };
        match &top[..] {
            [_] if is_large => Ok(Limit::Infinite),
            [only] if turns(self, only) => Ok(Limit::Oscillates),
            // The size of the sum of two swings as their phases part.
            [first, second] if turns(self, &first.over(second)) => Ok(Limit::Oscillates),
            _ if is_large && self.factored(germ).is_ok() => Ok(Limit::Infinite),
            _ => Err(NO_GERM.into()),
        }
    }

    /// The monomials of the terms that are the largest in the end, if all those are known and are not zero.
    pub(super) fn top_terms(&mut self, germ: &Germ) -> Expansion<Vec<Monomial>> {
        let (first, mut top) = (germ.rows[self.leading_row(germ)?].monomial(0), Vec::new());
        for (place, part) in germ.bounds().enumerate() {
            match (self.growth(&part.scale.over(&first))?, germ.rows.get(place)) {
                (Growth::Vanishes, _) => {}
                (_, Some(row)) if self.is_nonzero(&row.coefficient(0)) => top.push(part.scale),
                (_, Some(row)) if !row.sizes.is_empty() => return Err(NoSeries::TooWide),
                _ => return Err(NoSeries::TooFewTerms),
            }
        }
        Ok(top)
    }

    /// Whether a constant is surely not zero.
    fn is_nonzero(&self, c: &Poly) -> bool {
        !c.coefficient(0, self.calculus.p).ball.may_be_zero()
    }

    /// The series of a germ up to O(tⁿ), or `None` if it surely has a larger term that is no whole power of t.
    pub fn power_series(&mut self, germ: &Germ, n: i64) -> Expansion<Option<Series>> {
        let mut others = germ.clone();
        let plain =
            germ.rows.iter().position(|row| row.scale.is_one()).map(|place| others.rows.remove(place));
        let scaled = self.product(&others, &self.power_of_t(1, -n)?)?;
        if self.may_grow(&scaled)? {
            let top = self.top_terms(&scaled)?;
            return if self.is_no_power(&top) { Ok(None) } else { Err(NO_GERM.into()) };
        }
        let series = match plain {
            Some(row) if row.tail.is_zero() => {
                Series::new(row.series.start(), row.series.poly(), (n - row.series.start()).max(0) as usize)
            }
            Some(row) if row.series.order() < n => return Err(NoSeries::TooFewTerms),
            Some(row) => row.series,
            None => Series::new(n, &Poly::default(), 0),
        };
        let real = (germ.is_real).then(|| series.with(&self.calculus.part(series.poly(), Part::Real)));
        Ok(Some(real.unwrap_or(series).cut(n).real_if(germ.is_real)))
    }

    /// Whether the top terms of the other rows are surely no multiple of a whole power of t.
    fn is_no_power(&mut self, top: &[Monomial]) -> bool {
        let mut is_exponential = |m: &Monomial| {
            let rates = Part::BOTH.map(|part| self.rates(m, part)).concat();
            rates.iter().any(|(base, rate)| *base != super::scales::LOG && !rate.may_be_zero())
        };
        match top {
            [only] => only.factors.is_empty() || is_exponential(only),
            [first, second] => is_exponential(&first.over(second)),
            _ => false,
        }
    }
}
