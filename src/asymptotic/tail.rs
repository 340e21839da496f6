//! The integral of a germ over x = 1/t from some X to infinity, or its sum over the integers from X on.
//!
//! The terms c·x⁻ˢ·Lᵝ·exp(iωxᵃ) have closed forms, up to [corrections](super::corrections). All else is bounded.

use super::corrections::{Family, Wave};
use super::germ::Rest;
use super::row::Row;
use super::scales::{Growth, LOG};
use super::{Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::builtins::EXP;
use crate::exact::{Number, Rational};
use crate::functions::log;
use crate::series::{Expansion, NoSeries};

const BITS: Bits = Bits(64);
/// The highest power of L, and the highest degree of a wave, in a closed form.
const MAX_EXPONENT: i64 = 200;
/// The most waves of a sum that each later one is compared with.
const MAX_WAVES: usize = 8;

/// What is taken of a germ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Its integral.
    Integral,
    /// Its sum.
    Sum,
}

/// What is proved of a tail.
#[derive(Debug)]
pub enum Convergence {
    /// It has a value.
    Converges(Tail),
    /// It has none. If only waves are to blame, the difference of two of these tails is still the part between them.
    Diverges(Option<Tail>),
}

/// A tail, for any start that is far enough out.
#[derive(Debug)]
pub struct Tail {
    measure: Measure,
    families: Vec<Family>,
    rests: Vec<Rest>,
    radius: Mag,
    is_real: bool,
}

impl Asymptotics<'_> {
    /// The tail of a germ.
    pub fn tail(&mut self, germ: &Germ, measure: Measure) -> Expansion<Convergence> {
        let germ = &if measure == Measure::Sum { self.at_integers(germ)? } else { germ.clone() };
        let mut tail = Tail {
            measure,
            families: Vec::new(),
            rests: germ.rests.clone(),
            radius: germ.radius,
            is_real: germ.is_real,
        };
        for row in &germ.rows {
            match self.family(row, measure)? {
                Some(family) => {
                    let most = row.tail * germ.radius.pow(-row.series.order());
                    tail.rests.extend(
                        (!row.tail.is_zero()).then(|| Rest { scale: row.monomial(row.series.count()), most }),
                    );
                    tail.families.extend((!row.sizes.is_empty()).then_some(family));
                }
                None => tail.rests.push(Rest::of_row(row, germ.radius)),
            }
        }
        let mut is_summable = true;
        for rest in &tail.rests {
            is_summable &= self.is_summable(&rest.scale)?;
        }
        if !is_summable {
            return if self.plainly_diverges(germ, measure)? {
                Ok(Convergence::Diverges(None))
            } else {
                Err(lack(germ))
            };
        }
        let mut divergent: Vec<&Family> = Vec::new();
        for family in &tail.families {
            divergent.extend((!family.converges().ok_or(NoSeries::TooWide)?).then_some(family));
        }
        // Terms that differ in their waves or in their powers cannot cancel.
        let is_alone = |(place, family): (usize, &&Family)| {
            !family.coefficients[0].may_be_zero()
                && divergent[..place].iter().all(|other| family.differs_from(other))
        };
        match () {
            () if !divergent.iter().enumerate().all(is_alone) => Err(NoSeries::TooWide),
            () if divergent.iter().any(|family| family.wave.is_none()) => Ok(Convergence::Diverges(None)),
            () if !divergent.is_empty() => {
                Ok(Convergence::Diverges((!germ.radius.is_zero()).then_some(tail)))
            }
            () if germ.radius.is_zero() => Err(NO_GERM.into()),
            () => Ok(Convergence::Converges(tail)),
        }
    }

    /// The same at the integers. Waves that are equal at each of them are made one, and the first of those is 1.
    fn at_integers(&mut self, germ: &Germ) -> Expansion<Germ> {
        let Some(base) = self.bases.iter().position(|base| *base == Monomial::power_of_t(-1)) else {
            return Ok(germ.clone());
        };
        let mut plain = Germ { rows: Vec::new(), ..germ.clone() };
        let mut waves = vec![Monomial::one()];
        for mut row in germ.rows.iter().cloned() {
            let still = self.without(&row.scale, base, Part::Imaginary);
            let wave = row.scale.over(&still);
            match self.same_wave(&wave, &waves, base)? {
                Some(same) => row.scale = still.times(same),
                None if waves.len() < MAX_WAVES => waves.push(wave),
                None => {}
            }
            self.add_row(&mut plain, row)?;
        }
        Ok(plain)
    }

    /// The one among `waves` that is proved equal to `wave` at the integers.
    fn same_wave<'w>(
        &mut self,
        wave: &Monomial,
        waves: &'w [Monomial],
        base: usize,
    ) -> Expansion<Option<&'w Monomial>> {
        for other in waves {
            let beat = wave.over(other);
            let is_same = match self.rates(&beat, Part::Imaginary).pop() {
                Some((_, frequency)) => self.wave_at_integers(&beat, base, &frequency)?.is_none(),
                None => true,
            };
            if is_same {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// Among our monomials, those below 1/(x·L·log L) are the ones with a finite integral.
    fn is_summable(&mut self, m: &Monomial) -> Expansion<bool> {
        Ok(self.growth(&m.shifted(-1).times(&Monomial::power_of_log(1)).times(&Monomial::log_of_log()))?
            == Growth::Vanishes)
    }

    /// Whether one term is the largest and either keeps its direction and is too large, or is that of a sum and does not
    /// vanish.
    fn plainly_diverges(&mut self, germ: &Germ, measure: Measure) -> Expansion<bool> {
        let Ok(factored) = self.factored(germ) else { return Ok(false) };
        let m = factored.monomial;
        let stays = measure == Measure::Sum && self.growth(&m)? != Growth::Vanishes;
        Ok(stays || (self.is_positive(&m) && !self.is_summable(&m)?))
    }

    /// The known terms of a row, if they have closed forms.
    fn family(&mut self, row: &Row, measure: Measure) -> Expansion<Option<Family>> {
        let (m, p) = (row.monomial(0), self.calculus.p);
        let [mut sizes, mut phases] = Part::BOTH.map(|part| self.rates(&m, part));
        let of_log = |rates: &mut Vec<(usize, Real)>| {
            rates.iter().position(|rate| rate.0 == LOG).map_or(Real::ZERO, |place| -rates.remove(place).1)
        };
        let s = Complex::new(of_log(&mut sizes), of_log(&mut phases));
        let wave = match &phases[..] {
            _ if !sizes.is_empty() || !m.log_log.is_zero() || m.log.abs() > MAX_EXPONENT.into() => {
                return Ok(None);
            }
            [(base, _)] if self.bases[*base].power.abs() > MAX_EXPONENT.into() => return Ok(None),
            [] => None,
            [(base, _)] if !self.bases[*base].is_power_of_t() => return Ok(None),
            [(base, frequency)] => {
                let degree = -&self.bases[*base].power;
                match measure {
                    Measure::Integral => Some(Wave { frequency: frequency.clone(), degree, step: None }),
                    Measure::Sum if degree != Rational::from(1) => return Ok(None),
                    Measure::Sum => self.wave_at_integers(&m, *base, frequency)?,
                }
            }
            _ => return Ok(None),
        };
        let mut coefficients = row.series.poly().to_balls(usize::MAX, p);
        coefficients.resize(coefficients.len().max(1), Complex::int(0));
        let is_harmonic = self.growth(&Monomial { log: 0.into(), ..m.shifted(-1) }) == Ok(Growth::Steady);
        let s = if is_harmonic { Complex::new(Real::one(), s.im) } else { s };
        Ok(Some(Family { coefficients, s, log: m.log, wave }))
    }

    /// exp(iωk) at the integers k, unless that is 1.
    fn wave_at_integers(&mut self, m: &Monomial, base: usize, frequency: &Real) -> Expansion<Option<Wave>> {
        let rate = self.rate(m, base, Part::Imaginary);
        let turned = self.calculus.scale(&rate, Number::i())?;
        let step = EXP.at(&mut self.calculus, &[&turned])?.coefficient(0, self.calculus.p);
        if step.exact() == Some(1.into()) {
            return Ok(None);
        }
        Ok(Some(Wave { frequency: frequency.clone(), degree: 1.into(), step: Some(step.ball) }))
    }

    /// At least the integral or the sum of |m| from where t is `radius` on.
    fn mass(&mut self, m: &Monomial, radius: Mag, measure: Measure) -> Expansion<Mag> {
        if !m.log_log.is_zero() {
            let (factor, simpler) = self.without_log_log(m, radius)?;
            return Ok(factor * self.mass(&simpler, radius, measure)?);
        }
        let mut rates = self.rates(m, Part::Real);
        if rates.iter().any(|rate| rate.0 != LOG) {
            // The sum of 1/k² from X on is below 2/X.
            return Ok(self.supremum(&m.shifted(-2), radius)? * radius.scaled(1));
        }
        let (s, beta) = (rates.pop().map_or(Real::ZERO, |rate| -rate.1), m.log.ball(BITS));
        let at_start = self.log_at(radius)?;
        let of_log = log::log(&at_start, BITS, self.calculus.context)?.mul(&beta, BITS);
        let first = self.exp_bound(&of_log.sub(&s.mul(&at_start, BITS), BITS));
        let integral = first / radius * super::corrections::mass_factor(&s, &beta, &at_start);
        // The terms fall wherever that bound is finite.
        Ok(if measure == Measure::Sum { integral + first } else { integral })
    }
}

/// What is lacking where a germ's rests are too large. More terms only mend what is left out of a series.
fn lack(germ: &Germ) -> NoSeries {
    let is_cut =
        germ.rows.iter().any(|row| !row.tail.is_zero()) || germ.rests.iter().any(|rest| !rest.scale.is_one());
    if is_cut { NoSeries::TooFewTerms } else { NO_GERM.into() }
}

impl Tail {
    /// That of its germ.
    pub fn radius(&self) -> Mag {
        self.radius
    }

    /// The largest 1/X from which its closed forms are good to `p` bits.
    pub fn first_radius(&self, p: Bits) -> Mag {
        self.families.iter().map(|family| family.first_radius(self.measure, p)).fold(self.radius, Mag::min)
    }

    /// Whether more terms would bring the start nearer, since a power of t is the bound that falls the most slowly.
    pub fn gains_from_terms(&self) -> bool {
        self.rests.iter().any(|rest| rest.scale.power.sign().is_gt()) && !self.families.is_empty()
    }

    /// At least the part of the tail that has no closed form, from where t is `radius` on.
    pub fn error(&self, radius: Mag, asymptotics: &mut Asymptotics) -> Expansion<Mag> {
        let mut error = if radius > self.radius { Mag::INFINITY } else { Mag::ZERO };
        for rest in &self.rests {
            error = error + rest.most * asymptotics.mass(&rest.scale, radius, self.measure)?;
        }
        Ok(error)
    }

    /// The closed forms from `start` on, aiming at an error of `tolerance`.
    fn closed_part(&self, start: &Real, tolerance: Mag, asymptotics: &Asymptotics) -> Expansion<Complex> {
        let (p, mut sum) = (asymptotics.calculus.p, Complex::int(0));
        for family in &self.families {
            sum = sum.add(&family.tail(self.measure, start, tolerance, p, asymptotics.calculus.context)?, p);
        }
        Ok(sum)
    }

    /// The tail from `start` on, aiming at an error of `tolerance` in its closed forms.
    pub fn value(&self, start: &Real, tolerance: Mag, asymptotics: &mut Asymptotics) -> Expansion<Complex> {
        let error = self.error(Mag::ONE / start.lower(), asymptotics)?;
        let value = self.closed_part(start, tolerance, asymptotics)?.widened(error);
        Ok(if self.is_real { value.re.into() } else { value })
    }
}
