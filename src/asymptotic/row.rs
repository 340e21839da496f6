//! A monomial times a power series, with a bound on the terms that are left out.

use num_traits::ToPrimitive;

use super::{Monomial, NO_GERM};
use crate::ball::{Bits, Field, Mag};
use crate::series::{Calculus, Expansion, Poly, Series};

/// `scale`·g(t), where g is analytic on a disc about 0 but for a pole there. The disc is that of the germ.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Its power of t is from 0 up to 1, so that rows which can be added have the same.
    pub(super) scale: Monomial,
    /// The first terms of g.
    pub(super) series: Series,
    /// At least the size of each of their coefficients.
    pub(super) sizes: Vec<Mag>,
    /// At least the size of all later terms together, on the rim of the disc. It is zero only if there are none. By
    /// Schwarz's lemma it falls with the radius at least as the first of those terms does.
    pub(super) tail: Mag,
}

impl Row {
    pub(super) fn new(scale: Monomial, series: Series, tail: Mag) -> Self {
        let sizes = series.poly().to_balls(usize::MAX, Bits::ROUGH).iter().map(Field::upper).collect();
        Self { scale, series, sizes, tail }
    }

    /// `m`·`series`, with the whole part of the power of t moved into the series.
    pub(super) fn balanced(m: &Monomial, series: &Series, tail: Mag, radius: Mag) -> Expansion<Self> {
        let whole = m.power.floor().to_i32().map(i64::from).ok_or(NO_GERM)?;
        let series = Series::checked(series.start() + whole, series.poly(), series.count())?;
        Ok(Self::new(m.shifted(-whole), series, rescaled(tail, radius, radius.pow(whole))))
    }

    /// Whether it is exactly zero.
    pub(super) fn is_zero(&self) -> bool {
        self.sizes.is_empty() && self.tail.is_zero()
    }

    /// The monomial of its term at `place`.
    pub(super) fn monomial(&self, place: usize) -> Monomial {
        self.scale.shifted(self.series.start() + place as i64)
    }

    /// The coefficient of that term.
    pub(super) fn coefficient(&self, place: usize) -> Poly {
        self.series.poly().term(place)
    }

    /// At least the size of each known term on the rim.
    fn terms_at(&self, radius: Mag) -> impl Iterator<Item = Mag> {
        let powers =
            std::iter::successors(Some(radius.pow(self.series.start())), move |&power| Some(power * radius));
        self.sizes.iter().zip(powers).map(|(&size, power)| size * power)
    }

    /// At least the size of its known terms from `place` on, on the rim.
    pub(super) fn known_from(&self, place: usize, radius: Mag) -> Mag {
        self.terms_at(radius).skip(place).sum()
    }

    /// At least |g| over its first power of t, on the disc.
    pub(super) fn most(&self, radius: Mag) -> Mag {
        let known = self.sizes.iter().rev().fold(Mag::ZERO, |sum, &size| sum * radius + size);
        known + rescaled(self.tail, radius, radius.pow(-self.series.start()))
    }

    /// The same on a smaller disc.
    pub(super) fn shrink(&mut self, from: Mag, to: Mag) {
        let order = self.series.order();
        self.tail = rescaled(self.tail, to, to.pow(order) * from.pow(-order));
    }

    /// Its terms from `place` on.
    pub(super) fn starting_at(&self, place: usize) -> Self {
        let (start, count) = (self.series.start() + place as i64, self.series.count());
        let series = Series::new(start, &self.series.poly().moved(place..count, 0), count - place);
        Self::new(self.scale.clone(), series, self.tail)
    }

    /// With its terms from t^`order` on counted in the tail.
    pub(super) fn cut(&self, order: i64, radius: Mag) -> Self {
        Self::new(self.scale.clone(), self.series.cut(order), self.tail_from(order, radius))
    }

    /// At least the size of all terms from t^`order` on, where that is no later than the first unknown one.
    fn tail_from(&self, order: i64, radius: Mag) -> Mag {
        let place = (order - self.series.start()).max(0) as usize;
        let dropped = if place < self.sizes.len() {
            or_unbounded(self.known_from(place, radius), radius)
        } else {
            Mag::ZERO
        };
        self.tail + dropped
    }

    /// A polynomial is known to as many terms as are wanted.
    pub(super) fn refreshed(mut self, terms: usize) -> Self {
        if self.tail.is_zero() && self.series.count() < terms && !self.sizes.is_empty() {
            self.series = Series::new(self.series.start(), self.series.poly(), terms);
        }
        self
    }

    /// self + other, for the same scale.
    pub(super) fn plus(&self, other: &Self, radius: Mag, calculus: &mut Calculus) -> Self {
        let order = self.series.order().min(other.series.order());
        let tail = self.tail_from(order, radius) + other.tail_from(order, radius);
        Self::new(self.scale.clone(), calculus.sum(&self.series, &other.series), tail)
            .refreshed(calculus.terms)
    }

    /// self·other.
    pub(super) fn times(&self, other: &Self, radius: Mag, calculus: &mut Calculus) -> Expansion<Self> {
        let count = self.series.count().min(other.series.count());
        // The sizes of the other's known terms from each place on.
        let mut later: Vec<Mag> = other.terms_at(radius).chain([Mag::ZERO]).collect();
        for place in (0..other.sizes.len()).rev() {
            later[place] = later[place] + later[place + 1];
        }
        let beyond = |place: usize| later[count.saturating_sub(place).min(other.sizes.len())];
        let dropped: Mag = self.terms_at(radius).enumerate().map(|(place, size)| size * beyond(place)).sum();
        let tail = dropped + self.tail * (later[0] + other.tail) + self.known_from(0, radius) * other.tail;
        let is_whole =
            self.tail.is_zero() && other.tail.is_zero() && self.sizes.len() + other.sizes.len() <= count + 1;
        let tail = if is_whole { Mag::ZERO } else { or_unbounded(tail, radius) };
        Self::balanced(
            &self.scale.times(&other.scale),
            &calculus.product(&self.series, &other.series)?,
            tail,
            radius,
        )
    }
}

/// A germ with no radius has no bounds.
pub(super) fn or_unbounded(bound: Mag, radius: Mag) -> Mag {
    if radius.is_zero() { Mag::INFINITY } else { bound }
}

/// tail·factor, which is zero only if the tail is.
fn rescaled(tail: Mag, radius: Mag, factor: Mag) -> Mag {
    if tail.is_zero() { tail } else { or_unbounded(tail * factor, radius) }
}
