//! The sizes of monomials: which of two is larger in the end, and how large one gets on an interval.

use std::cmp::Ordering;

use super::{Asymptotics, Monomial, NO_GERM};
use crate::ball::{Bits, Field, Mag, Part, Real};
use crate::exact::Rational;
use crate::functions::{exp, log, rounding};
use crate::runtime::Work;
use crate::series::{Expansion, NoSeries, Poly};

/// The places of L and of √L among the bases.
pub(super) const LOG: usize = 0;
const ROOT_OF_LOG: usize = 1;
/// The most generators.
const MAX_GENERATORS: usize = 40;
/// The precision of bounds.
const BITS: Bits = Bits(64);

/// exp(`rate`·base) for the real `part`, and exp(i·`rate`·base) for the imaginary one. The rate is real.
#[derive(Clone, Debug)]
pub(super) struct Generator {
    pub(super) base: usize,
    pub(super) part: Part,
    pub(super) rate: Poly,
    ball: Real,
}

/// What the size of a monomial does as t falls to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Growth {
    Vanishes,
    /// It is 1 throughout.
    Steady,
    Grows,
}

/// The place of a base, and what it is multiplied by in an exponent.
pub(super) type Rate = (usize, Real);

pub(super) fn first_bases() -> [Monomial; 2] {
    [Monomial::power_of_log(1), Monomial::power_of_log(Rational::new(1, 2))]
}

impl Growth {
    /// That of a monomial whose logarithm has this sign in the end.
    fn of(sign: Ordering) -> Self {
        match sign {
            Ordering::Less => Self::Vanishes,
            Ordering::Equal => Self::Steady,
            Ordering::Greater => Self::Grows,
        }
    }
}

impl Asymptotics<'_> {
    /// The multiple of one base in a `part` of the logarithm of `m`.
    pub(super) fn rate(&mut self, m: &Monomial, base: usize, part: Part) -> Poly {
        let mut sum = if (base, part) == (LOG, Part::Real) { Poly::from(-&m.power) } else { Poly::default() };
        for (place, exponent) in &m.factors {
            let generator = &self.generators[*place];
            if (generator.base, generator.part) == (base, part) {
                let term = self.calculus.weighted(&generator.rate, |_| exponent.clone());
                sum = self.calculus.add(&sum, &term);
            }
        }
        sum
    }

    /// Those of all bases that are not known to be zero, from the fastest growing down. The multiple of log L is left out.
    pub(super) fn rates(&mut self, m: &Monomial, part: Part) -> Vec<Rate> {
        let (p, mut rates) = (self.calculus.p, Vec::new());
        for base in self.ranking.clone() {
            let mut sum = if (base, part) == (LOG, Part::Real) { -m.power.ball(p) } else { Real::ZERO };
            for (place, exponent) in &m.factors {
                let generator = &self.generators[*place];
                if (generator.base, generator.part) == (base, part) {
                    sum = sum.add(&generator.ball.mul(&exponent.ball(p), p), p);
                }
            }
            if sum.may_be_zero() && !sum.is_zero() {
                sum = self.rate(m, base, part).coefficient(0, p).ball.re;
            }
            rates.extend((!sum.is_zero()).then_some((base, sum)));
        }
        rates
    }

    /// `m` with none of the generators of one base and part.
    pub(super) fn without(&self, m: &Monomial, base: usize, part: Part) -> Monomial {
        let mut m = m.clone();
        m.factors.retain(|factor| {
            (self.generators[factor.0].base, self.generators[factor.0].part) != (base, part)
        });
        m
    }

    /// `m` without the generators that are proved to cancel, as those of 6ˣ/(2ˣ·3ˣ) do.
    pub(super) fn simplified(&mut self, mut m: Monomial) -> Monomial {
        if m.factors.len() <= 1 {
            return m;
        }
        for part in Part::BOTH {
            let rates = self.rates(&m, part);
            for base in
                (0..self.bases.len()).filter(|&base| base != LOG && rates.iter().all(|rate| rate.0 != base))
            {
                m = self.without(&m, base, part);
            }
        }
        m
    }

    /// Whether `m` is surely real, and so positive.
    pub(super) fn is_positive(&self, m: &Monomial) -> bool {
        m.factors.iter().all(|factor| self.generators[factor.0].part == Part::Real)
    }

    /// Every base grows faster than log L, so the first rate decides.
    pub(super) fn growth(&mut self, m: &Monomial) -> Expansion<Growth> {
        let sign = match m.factors.is_empty() {
            true => m.power.sign().reverse(),
            false => match self.rates(m, Part::Real).first() {
                Some((_, rate)) => rounding::sign(rate).ok_or(NoSeries::TooWide)?,
                None => Ordering::Equal,
            },
        };
        Ok(Growth::of(sign.then(m.log.sign()).then(m.log_log.sign())))
    }

    /// exp(c·`base`), for a positive monomial that grows.
    pub(super) fn exponential(&mut self, c: &Poly, base: &Monomial) -> Expansion<Monomial> {
        if *base == Monomial::log_of_log() {
            let exact = c.coefficient(0, BITS).exact().filter(|c| c.im.is_zero()).ok_or(NO_GERM)?;
            return Ok(Monomial::power_of_log(exact.re));
        }
        let (base, mut product) = (self.place_of_base(base)?, Monomial::one());
        for part in Part::BOTH {
            let rate = self.calculus.part(c, part);
            let factor = match rate.coefficient(0, self.calculus.p).exact() {
                Some(exact) if exact.is_zero() => continue,
                Some(exact) if (base, part) == (LOG, Part::Real) => Monomial::power_of_t(-&exact.re),
                Some(exact) => self.generator(base, part, 1.into())?.raised(&exact.re),
                None => self.generator(base, part, rate)?,
            };
            product = product.times(&factor);
        }
        Ok(product)
    }

    fn place_of_base(&mut self, base: &Monomial) -> Expansion<usize> {
        // Every base must grow faster than any power of log L.
        if self.growth(&Monomial { log_log: 0.into(), ..base.clone() })? != Growth::Grows {
            return Err(NO_GERM.into());
        }
        let mut rank = 0;
        while let Some(&known) = self.ranking.get(rank) {
            match self.growth(&base.over(&self.bases[known]))? {
                Growth::Steady => return Ok(known),
                Growth::Grows => break,
                Growth::Vanishes => rank += 1,
            }
        }
        self.ranking.insert(rank, self.bases.len());
        self.bases.push(base.clone());
        Ok(self.bases.len() - 1)
    }

    /// A power of a known generator, if the two rates are proved to have a rational ratio, and otherwise a new one.
    fn generator(&mut self, base: usize, part: Part, rate: Poly) -> Expansion<Monomial> {
        let p = self.calculus.p;
        let ball = rate.coefficient(0, p).ball.re;
        let power = |place: usize, exponent| Monomial { factors: vec![(place, exponent)], ..Monomial::one() };
        for (place, known) in self.generators.iter().enumerate() {
            let is_alike = (known.base, known.part) == (base, part) && !known.ball.may_be_zero();
            if let Some(ratio) = is_alike.then(|| Rational::guess(&ball.div(&known.ball, p), BITS)).flatten()
            {
                let multiple = self.calculus.weighted(&known.rate, |_| ratio.clone());
                if !ratio.is_zero() && self.calculus.sub(&rate, &multiple).len() == 0 {
                    return Ok(power(place, ratio));
                }
            }
        }
        if self.generators.len() >= MAX_GENERATORS {
            return Err(NO_GERM.into());
        }
        self.generators.push(Generator { base, part, rate, ball });
        Ok(power(self.generators.len() - 1, 1.into()))
    }

    /// L where t is `radius`.
    pub(super) fn log_at(&self, radius: Mag) -> Expansion<Real> {
        Ok(-log::log(&radius.into(), BITS, self.calculus.context)?)
    }

    /// At least eˣ.
    pub(super) fn exp_bound(&self, x: &Real) -> Mag {
        let top = if x.is_finite() { x.ends(BITS)[1].clone() } else { Real::UNKNOWN };
        exp::exp(&top, BITS, self.calculus.context).map_or(Mag::INFINITY, |power| power.upper())
    }

    /// At least |m| for every t up to `radius`.
    ///
    /// With B the first base, log |m| is B times its rate and times the share of each other base, which falls in turn.
    /// A positive multiple of log L counts as one of √L, which is larger.
    pub(super) fn supremum(&mut self, m: &Monomial, radius: Mag) -> Expansion<Mag> {
        if let Some((power @ 0.., 1)) = m.power.to_words().filter(|_| m.is_power_of_t()) {
            return Ok(radius.pow(power));
        } else if radius.is_zero() {
            return Ok(Mag::INFINITY);
        }
        self.spend(Work::micros(3))?;
        if !m.log_log.is_zero() {
            let (factor, simpler) = self.without_log_log(m, radius)?;
            return Ok(factor * self.supremum(&simpler, radius)?);
        }
        let mut rates = self.rates(m, Part::Real);
        if rates.iter().all(|rate| rate.0 == LOG) {
            return self.supremum_of_powers(&rates.pop().map_or(Real::ZERO, |rate| -rate.1), &m.log, radius);
        }
        let (first, mut bracket) = rates.remove(0);
        let first = self.bases[first].clone();
        rates.push((ROOT_OF_LOG, m.log.ball(BITS)));
        for (base, rate) in rates.iter().filter(|rate| !rate.1.is_negative() && !rate.1.is_zero()) {
            let share = self.supremum(&self.bases[*base].over(&first), radius)?;
            bracket = bracket.add(&(rate.upper() * share).into(), BITS);
        }
        if !bracket.is_negative() {
            return Ok(Mag::INFINITY);
        }
        let inverse = self.supremum(&Monomial::one().over(&first), radius)?;
        let fall = bracket.lower().mul_down(inverse.recip_down()).min(Mag::pow2(58));
        Ok(self.exp_bound(&-Real::from(fall)))
    }

    /// A factor and a monomial with no log L, whose product is at least |m| for every t up to `radius`. A negative power of
    /// log L is largest at the radius, and for a positive one log L ≤ Lᵉ/ε.
    pub(super) fn without_log_log(&self, m: &Monomial, radius: Mag) -> Expansion<(Mag, Monomial)> {
        let share = Rational::new(1, 16);
        let (base, log) = match m.log_log.sign() {
            Ordering::Greater => (share.recip().ball(BITS), &m.log + &(&m.log_log * &share)),
            _ => (log::log(&self.log_at(radius)?, BITS, self.calculus.context)?, m.log.clone()),
        };
        let exponent = log::log(&base, BITS, self.calculus.context)?.mul(&m.log_log.ball(BITS), BITS);
        Ok((self.exp_bound(&exponent), Monomial { log, log_log: 0.into(), ..m.clone() }))
    }

    /// At least tᵃ·Lᵇ, which rises with t until L falls to b/a.
    fn supremum_of_powers(&self, a: &Real, b: &Rational, radius: Mag) -> Expansion<Mag> {
        if !(a.is_positive() || (a.is_zero() && b.sign().is_le())) {
            return Ok(Mag::INFINITY);
        }
        let (a, mut peak) = (Real::from(a.lower()), self.log_at(radius)?);
        if b.sign().is_gt() {
            peak = rounding::max(&peak, &b.ball(BITS).div(&a, BITS), BITS);
        }
        let of_log = log::log(&peak, BITS, self.calculus.context)?.mul(&b.ball(BITS), BITS);
        Ok(self.exp_bound(&of_log.sub(&a.mul(&peak, BITS), BITS)))
    }
}
