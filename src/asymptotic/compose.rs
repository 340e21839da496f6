//! A function, at a point where it is analytic, with a small germ added to an argument.

use super::germ::{Rest, smaller};
use super::row::Row;
use super::scales::Growth;
use super::{Analytic, Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::Work;
use crate::series::{Expansion, Poly, Series};

/// The powers that are taken of a germ that falls faster than any power of t.
const FEW_POWERS: usize = 6;
/// The radii that are tried for a function of several germs.
const TRIES: usize = 12;
/// No disc is sought below 2 to minus this.
const SMALLEST_DISC: i64 = 400;

/// A function of one of its arguments, near a point.
pub(super) struct Near<'f> {
    pub(super) function: &'f dyn Analytic,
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
    /// A function of germs that stay bounded. If several move, each must be one series.
    pub fn apply(&mut self, function: &dyn Analytic, arguments: &[Germ]) -> Expansion<Germ> {
        let radius = arguments.iter().map(Germ::radius).fold(Self::largest_radius(), Mag::min);
        let splits = arguments.iter().map(|germ| self.split(germ)).collect::<Expansion<Vec<_>>>()?;
        if splits.iter().any(|split| !split.large.is_empty()) {
            return Err(NO_GERM.into());
        }
        let (point, changes): (Vec<Poly>, Vec<Germ>) =
            splits.into_iter().map(|split| (split.constant, split.bounded.within(radius))).unzip();
        match Vec::from_iter((0..changes.len()).filter(|&place| !changes[place].is_zero()))[..] {
            [] => function.value(&mut self.calculus, &point).map(|value| self.constant(value).within(radius)),
            [moving] => {
                self.composed(&Near { function, point: &point, moving, reach: Mag::ONE }, &changes[moving])
            }
            _ => self.of_several(function, &point, &changes),
        }
    }

    /// The series of an argument, whose change is one series or none.
    fn argument(&mut self, constant: &Poly, change: &Germ) -> Expansion<Series> {
        match &change.rows[..] {
            _ if !change.rests.is_empty() => Err(NO_GERM.into()),
            [] => Ok(self.calculus.fixed(constant.clone())),
            [row] if row.scale.is_one() => {
                Ok(self.calculus.plus(&row.series, constant.clone()).real_if(change.is_real))
            }
            _ => Err(NO_GERM.into()),
        }
    }

    fn of_several(&mut self, function: &dyn Analytic, point: &[Poly], changes: &[Germ]) -> Expansion<Germ> {
        let given = point.iter().zip(changes).map(|(constant, change)| self.argument(constant, change));
        let (given, mut radius) = (given.collect::<Expansion<Vec<_>>>()?, changes[0].radius);
        let mut row = Row::new(Monomial::one(), self.series_at(function, &given)?, Mag::INFINITY);
        for _ in 0..if radius.is_zero() || row.series.start() < 0 { 0 } else { TRIES } {
            let sizes = changes.iter().map(|change| self.size(&change.clone().within(radius)));
            let sizes = sizes.collect::<Expansion<Vec<Mag>>>()?;
            let value = self.range(function, point, |place, centre| centre.widened(sizes[place]))?;
            if value.is_finite() {
                row.tail = value.upper() + row.known_from(0, radius) + Mag::pow2(-Mag::RANGE);
                let along_reals =
                    |place: usize, centre: Complex| centre.re.widened(sizes[place].scaled(-8)).into();
                let is_real = given.iter().all(Series::is_real)
                    && self.range(function, point, along_reals)?.im.is_zero();
                return Ok(Germ { rows: vec![row], rests: Vec::new(), radius, is_real });
            }
            radius = radius.scaled(-2);
        }
        Ok(Germ { rows: vec![row], rests: Vec::new(), radius: Mag::ZERO, is_real: false })
    }

    /// A function on the balls that `widen` makes of its point. It is unknown unless the function is analytic there.
    fn range(
        &mut self,
        function: &dyn Analytic,
        point: &[Poly],
        widen: impl Fn(usize, Complex) -> Complex,
    ) -> Expansion<Complex> {
        self.spend(Work::micros(2))?;
        let (mut balls, mut numbers) = (Vec::new(), Vec::new());
        for (place, value) in point.iter().map(|c| c.coefficient(0, self.calculus.p)).enumerate() {
            let ball = widen(place, value.ball.clone());
            numbers.push(value.exact().filter(|_| ball.error() == value.ball.error()));
            balls.push(ball);
        }
        if !balls.iter().all(Complex::is_finite) {
            return Ok(Complex::UNKNOWN);
        }
        let (balls, exact): (Vec<_>, Vec<_>) = balls.iter().zip(numbers.iter().map(Option::as_ref)).unzip();
        Ok(function.range(&self.calculus, &balls, &exact)?)
    }

    fn series_at(&mut self, function: &dyn Analytic, arguments: &[Series]) -> Expansion<Series> {
        self.spend(self.work_of_product(self.calculus.terms, self.calculus.terms) * 8)?;
        function.series(&mut self.calculus, arguments)
    }

    /// The function at its point plus `change`, which stays bounded.
    pub(super) fn composed(&mut self, f: &Near, change: &Germ) -> Expansion<Germ> {
        if change.is_zero() {
            let value = f.function.value(&mut self.calculus, f.point)?;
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
            [row] if row.scale.is_one() => self.of_series(f, row, change.is_real, change.radius, disc)?,
            _ => self.by_powers(f, &Germ { rests: Vec::new(), ..change.clone() }, disc)?,
        };
        if !change.rests.is_empty() {
            if !disc.spread.is_finite() {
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

    /// The range of the function where only the argument that moves is widened.
    fn on_ball(&mut self, f: &Near, widen: impl Fn(Complex) -> Complex) -> Expansion<Complex> {
        self.range(
            f.function,
            f.point,
            |place, centre| if place == f.moving { widen(centre) } else { centre },
        )
    }

    fn disc(&mut self, f: &Near) -> Expansion<Option<Disc>> {
        let mut radius = f.reach;
        if self.on_ball(f, |centre| centre.widened(Mag::pow2(-SMALLEST_DISC)))?.is_finite() {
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
        let mut arguments: Vec<Series> = f.point.iter().map(|c| self.calculus.fixed(c.clone())).collect();
        arguments[f.moving] = argument;
        self.series_at(f.function, &arguments)
    }

    /// For a change that is one series, and stays within the disc. The terms that are left out are the function less
    /// its value at the point and less the other known terms.
    fn of_series(
        &mut self,
        f: &Near,
        change: &Row,
        is_real: bool,
        radius: Mag,
        disc: Disc,
    ) -> Expansion<Germ> {
        let argument = self.calculus.plus(&change.series, f.point[f.moving].clone()).real_if(is_real);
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
        let variable = self.calculus.variable(&f.point[f.moving]).real_if(change.is_real);
        let series = self.series_of(f, variable)?;
        let (terms, known) = self.calculus.regular(&series, NO_GERM)?;
        let count = count.min(known);
        let rest =
            Germ::bounded(disc.spread.scaled(1) * disc.radius.pow(-(count as i64))).within(change.radius);
        let coefficients: Vec<Poly> = (0..count).map(|k| terms.term(k)).collect();
        self.horner(&coefficients, rest, change)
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
