//! A row of the table of built-ins, at a point where it is analytic, with a small germ added to an argument.

use super::germ::{Rest, smaller};
use super::row::Row;
use super::scales::Growth;
use super::{Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::builtins::{Builtin, Call};
use crate::exact::{Enclosed, Number};
use crate::runtime::{Stop, Work};
use crate::series::{Expansion, Poly, Series};

/// The powers that are taken of a germ that falls faster than any power of t.
const FEW_POWERS: usize = 6;
/// No disc is sought below 2 to minus this.
const SMALLEST_DISC: i64 = 400;

/// A function of one of a row's arguments, near a point.
pub(super) struct Near<'f> {
    pub(super) row: &'static Builtin,
    /// The arguments at the point.
    pub(super) point: &'f [Poly],
    /// Which of them moves.
    pub(super) moving: usize,
    /// It is not worth bounding further than this from the point.
    pub(super) reach: Mag,
}

/// The function is analytic within `radius` of the point, and differs from its value there by at most `spread`.
#[derive(Clone, Copy)]
struct Disc {
    radius: Mag,
    spread: Mag,
}

impl Asymptotics<'_> {
    /// `row` of germs of which one moves, and tends to a point or stays bounded.
    pub fn apply(&mut self, row: &'static Builtin, arguments: &[Germ]) -> Expansion<Germ> {
        let constants: Vec<Option<Poly>> = arguments.iter().map(Germ::as_constant).collect();
        let moving = constants.iter().position(Option::is_none).unwrap_or(0);
        let split = self.split(&arguments[moving])?;
        let value_of = |(place, constant): (usize, Option<Poly>)| {
            if place == moving { Some(split.constant.clone()) } else { constant }
        };
        let point: Option<Vec<Poly>> = constants.into_iter().enumerate().map(value_of).collect();
        let point = point.filter(|_| split.large.is_empty()).ok_or(NO_GERM)?;
        let radius = arguments.iter().map(Germ::radius).min().unwrap_or(Mag::ZERO);
        self.composed(&Near { row, point: &point, moving, reach: Mag::ONE }, &split.bounded.within(radius))
    }

    /// An analytic function of several series. `series` gives its own, and `range` a ball for it on balls, which is
    /// unknown unless it is analytic there.
    pub fn of_several(
        &mut self,
        arguments: &[Germ],
        series: impl FnOnce(&mut Self, &[Series]) -> Expansion<Series>,
        mut range: impl FnMut(&[Complex]) -> Expansion<Complex>,
    ) -> Expansion<Germ> {
        let mut radius = arguments.iter().map(Germ::radius).min().unwrap_or(Mag::ZERO);
        let as_series = |germ: &Germ| match (germ.as_constant(), &germ.rows[..]) {
            (Some(constant), _) => Some(self.calculus.fixed(constant)),
            (_, [row]) if germ.rests.is_empty() && row.scale.is_one() && row.series.start() >= 0 => {
                Some(row.series.clone())
            }
            _ => None,
        };
        let given: Vec<Series> = arguments.iter().map(as_series).collect::<Option<_>>().ok_or(NO_GERM)?;
        let mut row = Row::new(Monomial::one(), series(self, &given)?, Mag::INFINITY);
        for _ in 0..if radius.is_zero() || row.series.start() < 0 { 0 } else { 12 } {
            let on_disc = |germ: &Germ| {
                let split = self.split(&germ.clone().within(radius))?;
                Ok(split.constant.coefficient(0, Bits(64)).ball.widened(self.size(&split.bounded)?))
            };
            let value = range(&arguments.iter().map(on_disc).collect::<Expansion<Vec<_>>>()?)?;
            if value.is_finite() {
                row.tail = value.upper() + row.known_from(0, radius) + Mag::pow2(-Mag::RANGE);
                let starts = given.iter().zip(arguments).map(|(g, germ)| {
                    let start = if g.start() == 0 { self.calculus.leading(g).re } else { Real::ZERO };
                    start
                        .widened(if germ.as_constant().is_some() { Mag::ZERO } else { radius.scaled(-40) })
                        .into()
                });
                let is_real = arguments.iter().all(|germ| germ.is_real)
                    && range(&starts.collect::<Vec<_>>())?.im.is_zero();
                return Ok(Germ { rows: vec![row], rests: Vec::new(), radius, is_real });
            }
            radius = radius.scaled(-2);
        }
        Ok(Germ { rows: vec![row], rests: Vec::new(), radius: Mag::ZERO, is_real: false })
    }

    /// The function at its point plus `change`, which stays bounded.
    pub(super) fn composed(&mut self, f: &Near, change: &Germ) -> Expansion<Germ> {
        if change.is_zero() {
            let value = f.row.at(&mut self.calculus, &f.point.iter().collect::<Vec<_>>())?;
            return Ok(self.constant(value).within(change.radius));
        } else if self.growth_of(change)? != Growth::Vanishes {
            return self.on_range(f, change);
        }
        let disc = self.disc(f)?;
        let is_plain = change.rests.is_empty() && matches!(&change.rows[..], [row] if row.scale.is_one());
        let change = match disc {
            Some(disc) => {
                self.as_far_as_below(change.clone(), disc.radius.scaled(i64::from(is_plain) - 1))?
            }
            None => change.clone().within(Mag::ZERO),
        };
        let is_real = change.is_real && self.is_real_near(f, disc)?;
        let disc = disc.unwrap_or(Disc { radius: Mag::ONE, spread: Mag::INFINITY });
        let mut image = match &change.rows[..] {
            [row] if row.scale.is_one() => self.of_series(f, row, change.radius, disc)?,
            _ => self.by_powers(f, &Germ { rests: Vec::new(), ..change.clone() }, disc)?,
        };
        if !change.rests.is_empty() {
            if !disc.spread.is_finite() && self.may_grow(&image)? {
                return Err(NO_GERM.into());
            }
            // On half the disc, the slope is at most the spread over half the radius.
            let slope = (disc.spread / disc.radius).scaled(1);
            let moved = |rest: &Rest| Rest { most: rest.most * slope, ..rest.clone() };
            image =
                self.sum(&image, &Germ { rests: change.rests.iter().map(moved).collect(), ..Germ::zero() })?;
        }
        Ok(image.real_if(is_real))
    }

    /// The function on the balls of its point, with the one that moves widened by `widen`. It is unknown unless the
    /// function is analytic there.
    fn on_ball(&mut self, f: &Near, widen: impl Fn(Complex) -> Complex) -> Expansion<Complex> {
        self.spend(Work::micros(if f.row.cost > Builtin::ELEMENTARY_COST { 50 } else { 3 }))?;
        let mut point: Vec<Enclosed> = f.point.iter().map(|c| c.coefficient(0, self.calculus.p)).collect();
        point[f.moving] = widen(point[f.moving].ball.clone()).into();
        let numbers: Vec<Option<Number>> = point.iter().map(Enclosed::exact).collect();
        let exact: Vec<Option<&Number>> = numbers.iter().map(Option::as_ref).collect();
        let balls: Vec<&Complex> = point.iter().map(|value| &value.ball).collect();
        if !balls.iter().all(|ball| ball.is_finite()) || !(f.row.is_analytic_on)(&balls) {
            return Ok(Complex::UNKNOWN);
        }
        match (f.row.ball)(&Call {
            balls: &balls,
            exact: &exact,
            p: Bits(64),
            context: self.calculus.context,
        }) {
            Err(stop @ (Stop::Cancelled | Stop::TimedOut)) => Err(stop.into()),
            value => Ok(value.unwrap_or(Complex::UNKNOWN)),
        }
    }

    fn disc(&mut self, f: &Near) -> Expansion<Option<Disc>> {
        let mut radius = f.reach;
        if self.on_ball(f, |centre| centre)?.is_finite() {
            while radius.top() > -SMALLEST_DISC {
                let value = self.on_ball(f, |centre| centre.widened(radius))?;
                if value.is_finite() {
                    return Ok(Some(Disc {
                        radius,
                        spread: value.error().scaled(1) + Mag::pow2(-Mag::RANGE),
                    }));
                }
                radius = smaller(radius);
            }
        }
        Ok(None)
    }

    /// An analytic function that is real on a short stretch is real on all of a diameter.
    fn is_real_near(&mut self, f: &Near, disc: Option<Disc>) -> Expansion<bool> {
        let Some(disc) = disc.filter(|_| f.point.iter().all(Poly::is_real)) else { return Ok(false) };
        Ok(self.on_ball(f, |centre| centre.re.widened(disc.radius.scaled(-8)).into())?.im.is_zero())
    }

    /// The series of the function where its moving argument has this one.
    fn series_of(&mut self, f: &Near, argument: Series) -> Expansion<Series> {
        let terms = self.calculus.terms;
        let is_special = f.row.cost > Builtin::ELEMENTARY_COST;
        self.spend(self.work_of_product(terms, terms) * if is_special { 40 } else { 6 })?;
        let mut arguments: Vec<Series> = f.point.iter().map(|c| self.calculus.fixed(c.clone())).collect();
        arguments[f.moving] = argument;
        (f.row.series)(&mut self.calculus, &arguments)
    }

    /// For a change that is one series, and stays within the disc. The terms that are left out are the function less
    /// its value at the point and less the other known terms.
    fn of_series(&mut self, f: &Near, change: &Row, radius: Mag, disc: Disc) -> Expansion<Germ> {
        let argument = self.calculus.plus(&change.series, f.point[f.moving].clone());
        let mut row = Row::new(Monomial::one(), self.series_of(f, argument)?, Mag::INFINITY);
        if !radius.is_zero() && row.series.start() >= 0 && row.series.order() > 0 {
            row.tail = disc.spread + row.known_from(usize::from(row.series.start() == 0), radius);
        }
        let radius = if row.tail.is_finite() { radius } else { Mag::ZERO };
        Ok(Germ { rows: vec![row], radius, ..Germ::zero() })
    }

    /// By Horner's rule, for a change within half the disc. By Cauchy's bound the terms from hⁿ on add up to at most
    /// twice the spread times |h/radius|ⁿ.
    fn by_powers(&mut self, f: &Near, change: &Germ, disc: Disc) -> Expansion<Germ> {
        let is_tiny = change.rows.iter().all(|row| !row.scale.factors.is_empty() && row.series.start() <= 0);
        let count = if is_tiny { self.calculus.terms.min(FEW_POWERS) } else { self.calculus.terms };
        let variable = self.calculus.variable(&f.point[f.moving]);
        let series = self.series_of(f, variable)?;
        let (terms, known) = self.calculus.regular(&series, NO_GERM)?;
        let count = count.min(known);
        let mut sum =
            Germ::bounded(disc.spread.scaled(1) * disc.radius.pow(-(count as i64))).within(change.radius);
        for k in (0..count).rev() {
            let product = self.product(&sum, change)?;
            sum = self.plus(&product, terms.moved(k..k + 1, 0))?;
        }
        Ok(sum)
    }

    /// For a change that is bounded but has no limit, all that is known is the range.
    fn on_range(&mut self, f: &Near, change: &Germ) -> Expansion<Germ> {
        let mut change = change.clone();
        for _ in 0..40 {
            let (size, is_real) = (self.size(&change)?, change.is_real);
            let range = self.on_ball(f, |centre| match is_real {
                true => centre.add_real(&Real::around_zero(size), Bits(64)),
                false => centre.widened(size),
            })?;
            if range.is_finite() {
                let image =
                    self.plus(&Germ::bounded(range.error()), Poly::of_balls(vec![range.midpoint()]))?;
                return Ok(image.within(change.radius).real_if(range.im.is_zero()));
            }
            let radius = smaller(change.radius);
            change = change.within(radius);
        }
        Err(NO_GERM.into())
    }
}
