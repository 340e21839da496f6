//! Expands a function in its own variable.

use num_traits::ToPrimitive;

use super::roughness::Lack;
use crate::ball::{Bits, Field, Mag, Real};
use crate::binders::expander::{Expander, SeriesOrWhyNot};
use crate::binders::task::Task;
use crate::builtins::{Binder, FACTORIAL};
use crate::error::{Error, ErrorKind};
use crate::exact::Enclosed;
use crate::functions::complex::POLE;
use crate::graph::End;
use crate::runtime::Stop;
use crate::series::{ExactLayer, Expansion, NoSeries, Poly, Series};

/// The highest order.
const MAX_ORDER: i64 = 1_000_000;
/// The terms that may cancel, beyond as many as are asked for. There are fewer where a special function makes each slow.
const MAX_CANCELLED: [i64; 2] = [500, 60];
/// The bytes that a term takes while a series is worked out: at least, and for each bit of precision.
const TERM_BYTES: [u64; 2] = [2000, 8];

/// A series, to the order that was asked for.
#[derive(Clone, Debug)]
pub struct Expanded {
    /// The series.
    pub series: Series,
    /// Its coefficients, from the first.
    pub coefficients: Vec<Enclosed>,
}

impl Task<'_> {
    /// The argument at `place` as an order, or `default` if there is none. `None` until it is known.
    fn count(&self, place: usize, default: i64) -> Result<Option<i64>, Error> {
        let Some(value) = self.own.get(place) else { return Ok(Some(default)) };
        let whole = value.exact().and_then(|number| number.as_integer().and_then(ToPrimitive::to_i64));
        if value.ball.lower() > Mag::from(MAX_ORDER as u64) {
            return Err(Stop::TooLong("the order of a series is limited to a million").into());
        } else if !value.ball.may_be_whole() || (value.exact().is_some() && whole.is_none()) {
            return Err(Stop::NoValue("the order must be a whole number").into());
        }
        match whole.or(value.ball.as_real().and_then(Real::to_i64)) {
            Some(..0) if self.binding.binder() == Binder::Derivative => {
                Err(Stop::NoValue("the order cannot be negative").into())
            }
            count => Ok(count),
        }
    }

    /// The order of a derivative, or the power of a coefficient. `None` until it is known.
    pub(super) fn order(&self) -> Result<Option<i64>, Error> {
        self.count(usize::from(self.binding.binder() == Binder::Derivative), 1)
    }

    /// A run on `terms` terms, if there is the memory for it.
    fn admitted(&self, terms: i64) -> Result<Expander<'_>, Error> {
        let bytes = terms as u64 * (TERM_BYTES[0] + TERM_BYTES[1] * self.p.0);
        self.settings.context.admit_with_products(bytes, Bits(terms as u64 * self.p.0))?;
        Ok(self.expander(self.p, terms as usize, ExactLayer::On))
    }

    /// The function's series up to O(xⁿ), with more terms on the way for as long as some cancel. It falls short only
    /// where the function itself holds a shorter series. `None` if a ball is too wide.
    pub(super) fn expansion(&self, n: i64) -> Result<Option<Series>, Error> {
        let lack =
            if self.binding.binder() == Binder::Derivative { Lack::Derivative(n - 1) } else { Lack::Series };
        self.expansion_by(n, |expander| {
            let variable = self.variable(expander)?;
            // At a point that may be real after all, the variable may have been meant to move along the reals.
            let height = variable.poly().coefficient(0, Bits::ROUGH).ball.im;
            let may_be_real = self.along_reals && height.may_be_zero() && !height.is_zero();
            let arguments = expander.arguments(variable, self.captured);
            match expander.run(&self.binding.body, &arguments) {
                Err(NoSeries::Stopped(error))
                    if error.kind() == ErrorKind::NoValue
                        && (may_be_real || !expander.surely_lacks(lack, &self.binding.body, &arguments)) =>
                {
                    self.settings.context.check().map_err(Error::from)?;
                    let message = format!("{error}; it is undecided whether the rest makes up for that");
                    let doubt = Error::new(ErrorKind::Undecided, message);
                    Err(error.span().into_iter().fold(doubt, Error::at).into())
                }
                series => series,
            }
        })
    }

    /// The same for a result, which may also be taken at infinity, or through a branch point whose effect cancels.
    fn last_expansion(&self, n: i64) -> Result<Option<Series>, Error> {
        if let Some(side) = self.binding.ends.first().and_then(End::infinite_side) {
            return self.attempt(|| self.expansion_at_infinity(n, side));
        }
        match self.expansion(n) {
            Err(error) if error.kind() == ErrorKind::Undecided => {
                self.expansion_from_both_sides(n).map(Some).ok_or(error)
            }
            series => series,
        }
    }

    /// What [`Self::expansion`] gives, for whatever series `run` makes.
    pub(super) fn expansion_by(
        &self,
        n: i64,
        mut run: impl FnMut(&mut Expander) -> SeriesOrWhyNot,
    ) -> Result<Option<Series>, Error> {
        let (mut terms, mut reached) = (n.max(2), None);
        let most_cancelled = MAX_CANCELLED[usize::from(self.binding.is_slow())];
        loop {
            terms += match run(&mut self.admitted(terms)?) {
                Ok(series) if series.order() >= n || reached == Some(series.order()) => {
                    return Ok(Some(series.cut(n).without_forms()));
                }
                Ok(series) => n - *reached.insert(series.order()),
                Err(NoSeries::Stopped(error)) => return Err(error),
                Err(NoSeries::TooWide) => return Ok(None),
                Err(NoSeries::TooFewTerms) if terms > n.max(0) + most_cancelled => {
                    let message = format!("the first {terms} terms of a divisor or an argument all cancel");
                    return Err(Error::new(ErrorKind::Limit, message));
                }
                Err(NoSeries::TooFewTerms) => terms.clamp(4, most_cancelled),
            };
            if terms > 2 * MAX_ORDER {
                return Err(Stop::TooLong("this series has a pole of too high an order").into());
            }
        }
    }

    /// The variable, from the point of the expansion on.
    pub(super) fn variable(&self, expander: &mut Expander) -> SeriesOrWhyNot {
        let point = self.point(expander)?;
        expander.calculus.along_reals = self.along_reals && point.is_real();
        Ok(expander.calculus.variable(&point))
    }

    /// The point of the expansion, from its own expression where that is at hand, so that π is known as π.
    fn point(&self, expander: &mut Expander) -> Result<Poly, NoSeries<Error>> {
        match (self.binding.ends.first().and_then(End::program), self.binding.point_place()) {
            (Some(program), _) => Ok(expander.run(program, &[])?.poly().clone()),
            (None, Some(place)) => Ok(expander.poly(&self.own[place])),
            (None, None) => Ok(Poly::default()),
        }
    }

    /// The value of `series` or `revert`.
    pub(super) fn series(&self) -> Result<Option<Expanded>, Error> {
        let Some(n) = self.count(0, 0)? else { return Ok(None) };
        let is_reverted = self.binding.binder() == Binder::Revert;
        let Some(mut series) = self.last_expansion(if is_reverted { n.max(2) } else { n })? else {
            return Ok(None);
        };
        if is_reverted {
            let (mut calculus, count) = (self.admitted(n.max(2))?.calculus, series.order().max(0) as usize);
            match series.start() {
                1 if series.count() > 0 => {}
                ..1 if calculus.leading(&series).may_be_zero() => return Ok(None),
                _ => return Err(Stop::NoValue("to be reverted, a series must start with a term in x").into()),
            }
            let Some(inverse) = known(calculus.revert(&series.poly().shifted(1), count))? else {
                return Ok(None);
            };
            series = Series::new(0, &inverse, count).real_if(series.is_real()).cut(n);
        }
        let coefficient =
            |k: usize| self.settings.context.check().map(|()| series.poly().coefficient(k, self.p));
        let coefficients = (0..series.poly().len()).map(coefficient).collect::<Result<_, _>>()?;
        Ok(Some(Expanded { series, coefficients }))
    }

    /// The value of `coeff` or `diff`.
    pub(super) fn coefficient(&self) -> Result<Option<Enclosed>, Error> {
        let is_derivative = self.binding.binder() == Binder::Derivative;
        let Some(k) = self.order()? else { return Ok(None) };
        let Some(series) = self.last_expansion(k + 1)? else { return Ok(None) };
        let mut calculus = self.admitted(1)?.calculus;
        if series.order() <= k {
            return Err(Stop::NoValue("the series inside is too short for this term").into());
        } else if is_derivative && series.start() < 0 {
            return if calculus.leading(&series).may_be_zero() { Ok(None) } else { Err(POLE.into()) };
        }
        let place = usize::try_from(k - series.start()).ok();
        let term = place.map_or(Poly::default(), |place| series.poly().term(place));
        let factor = if is_derivative { FACTORIAL.at(&mut calculus, &[&k.into()]) } else { Ok(1.into()) };
        Ok(known(factor.and_then(|factor| calculus.scale(&term, factor)))?
            .map(|term| term.coefficient(0, self.p)))
    }
}

/// A result, with a ball that is too wide as `None`.
fn known<T>(expansion: Expansion<T>) -> Result<Option<T>, Error> {
    match expansion {
        Err(NoSeries::Stopped(stop)) => Err(stop.into()),
        other => Ok(other.ok()),
    }
}
