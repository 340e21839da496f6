//! Germs, with their sums and products.

use num_traits::ToPrimitive;

use super::row::{Row, or_unbounded};
use super::scales::Growth;
use super::{Asymptotics, Monomial, NO_GERM};
use crate::ball::{Bits, Mag, Part};
use crate::exact::Number;
use crate::runtime::Work;
use crate::series::{Expansion, Poly, Series};

/// The most rests that cannot be made one.
const MAX_RESTS: usize = 32;
/// No radius is sought below 2 to minus this.
const MAX_DEPTH: i64 = 8192;

/// A function that has a value for every t above 0 and up to `radius`, and is the sum of its rows and rests there.
#[derive(Clone, Debug)]
pub struct Germ {
    /// No two have the same scale, and none is zero.
    pub(super) rows: Vec<Row>,
    pub(super) rests: Vec<Rest>,
    /// If this is zero, all holds for some radius and some bounds that are not known. That is enough for a limit.
    pub(super) radius: Mag,
    /// Whether the function is known to be real.
    pub is_real: bool,
}

/// A function whose size is at most `most` times that of `scale`.
#[derive(Clone, Debug)]
pub(super) struct Rest {
    pub(super) scale: Monomial,
    pub(super) most: Mag,
}

impl Rest {
    /// A bound on all of a row, for every t up to `radius`.
    pub(super) fn of_row(row: &Row, radius: Mag) -> Self {
        Self { scale: row.monomial(0), most: row.most(radius) }
    }
}

impl Germ {
    /// Exactly zero.
    pub(super) fn zero() -> Self {
        Self { rows: Vec::new(), rests: Vec::new(), radius: Asymptotics::largest_radius(), is_real: true }
    }

    /// Any function of at most this size.
    pub fn bounded(most: Mag) -> Self {
        Self { rests: vec![Rest { scale: Monomial::one(), most }], is_real: false, ..Self::zero() }
    }

    /// How far it holds. Zero stands for some distance that is not known.
    pub fn radius(&self) -> Mag {
        self.radius
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.rows.is_empty() && self.rests.is_empty()
    }

    /// Whether more terms cost little, since it has at most two rows.
    pub fn is_simple(&self) -> bool {
        self.rows.len() <= 2
    }

    /// Its value, if that does not depend on t.
    pub fn as_constant(&self) -> Option<Poly> {
        match &self.rows[..] {
            _ if !self.rests.is_empty() => None,
            [] => Some(Poly::default()),
            [row] if row.tail.is_zero() && row.sizes.len() == 1 && row.monomial(0).is_one() => {
                Some(row.coefficient(0))
            }
            _ => None,
        }
    }

    /// Whether it is a polynomial in 1/t with integer coefficients.
    pub fn is_whole_at_integers(&self) -> bool {
        let is_whole = |row: &Row| {
            let is_integer = |place| {
                let exact = row.series.poly().coefficient(place, Bits::ROUGH).exact();
                exact.is_some_and(|number| number.as_integer().is_some())
            };
            let is_polynomial = row.scale.is_one() && row.tail.is_zero();
            is_polynomial
                && row.series.start() + row.sizes.len() as i64 <= 1
                && (0..row.sizes.len()).all(is_integer)
        };
        self.rests.is_empty() && self.rows.iter().all(is_whole)
    }

    /// The same, no further out than `radius`.
    pub fn within(mut self, radius: Mag) -> Self {
        if radius < self.radius {
            self.rows.iter_mut().for_each(|row| row.shrink(self.radius, radius));
            self.radius = radius;
        }
        self
    }

    /// Known to be real, or not.
    pub fn real_if(self, is_real: bool) -> Self {
        Self { is_real, ..self }
    }

    /// −self.
    pub fn negated(&self) -> Self {
        let negated = |row: &Row| Row { series: row.series.negated(), ..row.clone() };
        Self { rows: self.rows.iter().map(negated).collect(), ..self.clone() }
    }

    /// A bound on each row and each rest.
    pub(super) fn bounds(&self) -> impl Iterator<Item = Rest> {
        self.rows.iter().map(|row| Rest::of_row(row, self.radius)).chain(self.rests.iter().cloned())
    }

    /// Any function that is no larger.
    pub fn majorant(&self) -> Self {
        Self { rows: Vec::new(), rests: self.bounds().collect(), ..*self }
    }
}

impl Asymptotics<'_> {
    /// A constant.
    pub fn constant(&self, c: impl Into<Poly>) -> Germ {
        let c: Poly = c.into();
        let row = Row::new(Monomial::one(), Series::new(0, &c, self.calculus.terms), Mag::ZERO);
        Germ { rows: Vec::from_iter((!row.is_zero()).then_some(row)), is_real: c.is_real(), ..Germ::zero() }
    }

    /// c·tᵏ.
    pub fn power_of_t(&self, c: impl Into<Poly>, k: i64) -> Expansion<Germ> {
        self.term(&c.into(), &Monomial::power_of_t(k))
    }

    /// c·m.
    pub(super) fn term(&self, c: &Poly, m: &Monomial) -> Expansion<Germ> {
        let row =
            Row::balanced(m, &Series::new(0, c, self.calculus.terms), Mag::ZERO, Self::largest_radius())?;
        let is_real = c.is_real() && self.is_positive(m);
        Ok(Germ { rows: Vec::from_iter((!row.is_zero()).then_some(row)), is_real, ..Germ::zero() })
    }

    /// a + b.
    pub fn sum(&mut self, a: &Germ, b: &Germ) -> Expansion<Germ> {
        let (mut sum, b) = (a.clone().within(b.radius), b.clone().within(a.radius));
        for row in b.rows {
            self.add_row(&mut sum, row)?;
        }
        sum.rests.extend(b.rests);
        self.tidied(sum.real_if(a.is_real && b.is_real))
    }

    /// a − b.
    pub fn difference(&mut self, a: &Germ, b: &Germ) -> Expansion<Germ> {
        self.sum(a, &b.negated())
    }

    /// a + c.
    pub fn plus(&mut self, a: &Germ, c: impl Into<Poly>) -> Expansion<Germ> {
        self.sum(a, &self.constant(c))
    }

    /// a·b.
    pub fn product(&mut self, a: &Germ, b: &Germ) -> Expansion<Germ> {
        let (a, b) = (a.clone().within(b.radius), b.clone().within(a.radius));
        let mut product = Germ { radius: a.radius, is_real: a.is_real && b.is_real, ..Germ::zero() };
        for (x, y) in a.rows.iter().flat_map(|x| b.rows.iter().map(move |y| (x, y))) {
            self.spend(self.work_of_product(x.sizes.len(), y.sizes.len()))?;
            let mut row = x.times(y, a.radius, &mut self.calculus)?;
            row.scale = self.simplified(row.scale);
            self.add_row(&mut product, row)?;
        }
        let times = |x: &Rest, y: &Rest| Rest { scale: x.scale.times(&y.scale), most: x.most * y.most };
        for x in &a.rests {
            product.rests.extend(b.bounds().map(|y| times(x, &y)));
        }
        for y in &b.rests {
            product.rests.extend(a.bounds().take(a.rows.len()).map(|x| times(&x, y)));
        }
        self.tidied(product)
    }

    /// a·c.
    pub fn times(&mut self, a: &Germ, c: impl Into<Poly>) -> Expansion<Germ> {
        self.product(a, &self.constant(c))
    }

    /// Σ cₖwᵏ over the n `coefficients`, and `last`·wⁿ, by Horner's rule.
    pub(super) fn horner(&mut self, coefficients: &[Poly], last: Germ, w: &Germ) -> Expansion<Germ> {
        coefficients.iter().rev().try_fold(last, |sum, coefficient| {
            let product = self.product(&sum, w)?;
            self.plus(&product, coefficient.clone())
        })
    }

    /// The complex conjugate.
    pub fn conjugate(&mut self, a: &Germ) -> Expansion<Germ> {
        let mut conjugate = a.clone();
        for row in conjugate.rows.iter_mut().filter(|_| !a.is_real) {
            let [re, im] = Part::BOTH.map(|part| self.calculus.part(row.series.poly(), part));
            let turned = self.calculus.scale(&im, Number::i())?;
            row.series = row.series.with(&self.calculus.sub(&re, &turned));
            for (generator, exponent) in &mut row.scale.factors {
                if self.generators[*generator].part == Part::Imaginary {
                    *exponent = -&*exponent;
                }
            }
        }
        Ok(conjugate)
    }

    pub(super) fn work_of_product(&self, first: usize, second: usize) -> Work {
        Work::micros(6) + Work(20 + self.calculus.p.0 / 8) * (first * second.min(64)) as u64
    }

    pub(super) fn add_row(&mut self, germ: &mut Germ, row: Row) -> Expansion<()> {
        self.spend(Work::micros(2) + Work(300) * row.sizes.len() as u64)?;
        match germ.rows.iter_mut().find(|known| known.scale == row.scale) {
            Some(known) => *known = known.plus(&row, germ.radius, &mut self.calculus),
            None => germ.rows.push(row),
        }
        germ.rows.retain(|row| !row.is_zero());
        Ok(())
    }

    /// With its rests merged, and with no terms that a rest makes useless.
    fn tidied(&mut self, mut germ: Germ) -> Expansion<Germ> {
        let radius = germ.radius;
        let mut kept: Vec<Rest> = Vec::new();
        for rest in std::mem::take(&mut germ.rests) {
            self.merge(&mut kept, rest, radius)?;
        }
        for mut row in std::mem::take(&mut germ.rows) {
            // The first power of t from which the terms are below some rest.
            let alike = kept.iter().filter(|rest| rest.scale.factors == row.scale.factors);
            let order =
                alike.filter_map(|rest| (&rest.scale.power - &row.scale.power).floor().to_i32()).min();
            match order.map(|order| i64::from(order) + 1) {
                Some(order) if order <= row.series.start() => {
                    self.merge(&mut kept, Rest::of_row(&row, radius), radius)?;
                    continue;
                }
                Some(order) if order < row.series.start() + row.sizes.len() as i64 => {
                    row = row.cut(order, radius)
                }
                _ => {}
            }
            germ.rows.push(row);
        }
        while germ.rows.len() > 2 * self.calculus.terms + 8 {
            let row = self.take_smallest(&mut germ.rows);
            self.merge(&mut kept, Rest::of_row(&row, radius), radius)?;
        }
        if kept.len() > MAX_RESTS { Err(NO_GERM.into()) } else { Ok(Germ { rests: kept, ..germ }) }
    }

    fn take_smallest(&mut self, rows: &mut Vec<Row>) -> Row {
        let mut smallest = 0;
        for place in 1..rows.len() {
            if self.growth(&rows[place].monomial(0).over(&rows[smallest].monomial(0))) == Ok(Growth::Vanishes)
            {
                smallest = place;
            }
        }
        rows.swap_remove(smallest)
    }

    /// Adds `rest` to one of those `kept`, if that spoils the bound of neither.
    fn merge(&mut self, kept: &mut Vec<Rest>, mut rest: Rest, radius: Mag) -> Expansion<()> {
        for place in (0..kept.len()).rev() {
            let ratio = rest.scale.over(&kept[place].scale);
            let (large, small, ratio) = match self.growth(&ratio) {
                Ok(Growth::Grows) => (&rest, &kept[place], Monomial::one().over(&ratio)),
                Ok(_) => (&kept[place], &rest, ratio),
                Err(_) => continue,
            };
            let added = or_unbounded(small.most * self.supremum(&ratio, radius)?, radius);
            if ratio.factors.is_empty() || added <= large.most.scaled(8) || radius.is_zero() {
                rest = Rest { scale: large.scale.clone(), most: large.most + added };
                kept.swap_remove(place);
            }
        }
        kept.push(rest);
        Ok(())
    }

    /// At least the size of a germ wherever it holds.
    pub(super) fn size(&mut self, germ: &Germ) -> Expansion<Mag> {
        let mut size = Mag::ZERO;
        for Rest { scale, most } in germ.bounds() {
            size = size + or_unbounded(most * self.supremum(&scale, germ.radius)?, germ.radius);
        }
        Ok(size)
    }

    /// The germ as far out as its size is at most `limit`, or with no radius if that is not found.
    pub(super) fn as_far_as_below(&mut self, mut germ: Germ, limit: Mag) -> Expansion<Germ> {
        while !germ.radius.is_zero() && self.size(&germ)? > limit {
            let radius = smaller(germ.radius);
            germ = germ.within(radius);
        }
        Ok(germ)
    }
}

/// The next radius to try, which in the end is zero.
pub(super) fn smaller(radius: Mag) -> Mag {
    let depth = -radius.top();
    if depth > MAX_DEPTH { Mag::ZERO } else { radius.scaled(-1 - depth / 24) }
}
