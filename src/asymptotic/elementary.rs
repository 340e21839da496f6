//! Quotients, powers, exponentials, logarithms and waves of germs.

use super::compose::Near;
use super::leading::{Factored, Split};
use super::{Asymptotics, Germ, Monomial, NO_GERM};
use crate::ball::{Bits, Field, Mag, Part};
use crate::builtins::{Builtin, EXP, LOG, POWER, clear_of_negatives};
use crate::exact::{Number, Rational};
use crate::series::{Expansion, Poly};

/// Up to this exponent, a power of any germ is taken by repeated squaring.
const SQUARING: i64 = 64;

impl Asymptotics<'_> {
    /// 1/a.
    pub(super) fn recip(&mut self, a: &Germ) -> Expansion<Germ> {
        self.constant_power(a, &(-1).into())
    }

    /// a/b.
    pub fn quotient(&mut self, a: &Germ, b: &Germ) -> Expansion<Germ> {
        let inverse = self.recip(b)?;
        self.product(a, &inverse)
    }

    /// The principal value of aᵇ.
    pub fn power(&mut self, a: &Germ, b: &Germ) -> Expansion<Germ> {
        if let Some(exponent) = b.as_constant() {
            return Ok(self.constant_power(a, &exponent)?.within(b.radius));
        }
        let log = self.log(a)?;
        let exponent = self.product(&log, b)?;
        self.exp(&exponent)
    }

    /// The same for a constant exponent.
    pub fn constant_power(&mut self, a: &Germ, exponent: &Poly) -> Expansion<Germ> {
        let value = exponent.coefficient(0, self.calculus.p);
        let fraction = value.exact().and_then(|number| number.as_real().cloned());
        let is_whole = fraction.as_ref().is_some_and(|n| n.as_integer().is_some());
        match fraction.as_ref().and_then(Rational::to_words) {
            Some((n @ 0..=SQUARING, 1)) => return self.by_squaring(a, n as u64),
            _ if a.is_zero() && value.ball.re.is_positive() => return Ok(a.clone()),
            _ => {}
        }
        let Factored { coefficient, monomial, change } =
            if is_whole { self.factored(a)? } else { self.off_the_cut(a)? };
        let first = POWER.at(&mut self.calculus, &[&coefficient, exponent])?;
        let first = match fraction {
            Some(n) => self.term(&first, &monomial.raised(&n))?,
            None => {
                let log = self.log_of_monomial(&monomial)?;
                let scaled = self.times(&log, exponent.clone())?;
                let power = self.exp(&scaled)?;
                self.times(&power, first)?
            }
        };
        // A large exponent makes much of a small change.
        let reach = Mag::pow2(-1 - (value.ball.upper().top() - 2).clamp(0, 1 << 20));
        let near = Near { function: &POWER, point: &[1.into(), exponent.clone()], moving: 0, reach };
        let rest = self.composed(&near, &change)?;
        let power = self.product(&first, &rest)?;
        let is_real = power.is_real || (is_whole && a.is_real);
        Ok(power.real_if(is_real))
    }

    fn by_squaring(&mut self, a: &Germ, n: u64) -> Expansion<Germ> {
        let Some(top) = n.checked_ilog2() else { return Ok(self.constant(1).within(a.radius)) };
        let mut power = a.clone();
        for bit in (0..top).rev() {
            power = self.product(&power, &power)?;
            if n >> bit & 1 == 1 {
                power = self.product(&power, a)?;
            }
        }
        Ok(power)
    }

    /// Factors whose principal logarithms add up to that of the germ. They do if 1 + change is positive, or if its
    /// product with the coefficient cannot reach the cut.
    fn off_the_cut(&mut self, a: &Germ) -> Expansion<Factored> {
        let Factored { coefficient, monomial, mut change } = self.factored(a)?;
        let ball = coefficient.coefficient(0, Bits(64)).ball;
        if !self.is_positive(&monomial) {
            return Err(NO_GERM.into());
        } else if !change.is_real && !change.is_zero() {
            let room = if ball.re.is_positive() { ball.lower() } else { ball.im.lower() };
            if !clear_of_negatives(&ball) || self.growth_of(&change)? != super::scales::Growth::Vanishes {
                return Err(NO_GERM.into());
            }
            change = self.as_far_as_below(change, room.mul_down(ball.upper().recip_down()).scaled(-1))?;
        } else if !clear_of_negatives(&ball) && !ball.im.is_zero() {
            return Err(NO_GERM.into());
        }
        Ok(Factored { coefficient, monomial, change })
    }

    /// The principal logarithm.
    pub fn log(&mut self, a: &Germ) -> Expansion<Germ> {
        let Factored { coefficient, monomial, change } = self.off_the_cut(a)?;
        let (first, large) = (LOG.at(&mut self.calculus, &[&coefficient])?, self.log_of_monomial(&monomial)?);
        let rest = self.composed(
            &Near { function: &LOG, point: &[1.into()], moving: 0, reach: Mag::pow2(-1) },
            &change,
        )?;
        let sum = self.plus(&large, first)?;
        self.sum(&sum, &rest)
    }

    /// For a positive monomial. No germ stands for log log L.
    fn log_of_monomial(&mut self, m: &Monomial) -> Expansion<Germ> {
        if !m.log_log.is_zero() {
            return Err(NO_GERM.into());
        }
        let mut sum = self.term(&m.log.clone().into(), &Monomial::log_of_log())?;
        for (base, _) in self.rates(m, Part::Real) {
            let rate = self.rate(m, base, Part::Real);
            sum = self.sum(&sum, &self.term(&rate, &self.bases[base])?)?;
        }
        Ok(sum)
    }

    /// eᵃ.
    pub fn exp(&mut self, a: &Germ) -> Expansion<Germ> {
        let Split { large, constant, bounded } = match self.split(a) {
            Err(reason) => return self.plunging(a).ok_or(reason),
            split => split?,
        };
        let mut monomial = Monomial::one();
        for (coefficient, base) in &large {
            if !self.is_positive(base) {
                return Err(NO_GERM.into());
            }
            monomial = monomial.times(&self.exponential(coefficient, base)?);
        }
        let first = EXP.at(&mut self.calculus, &[&constant])?;
        let rest = self.composed(
            &Near { function: &EXP, point: &[Poly::default()], moving: 0, reach: Mag::ONE },
            &bounded,
        )?;
        Ok(self.product(&self.term(&first, &monomial)?, &rest)?.real_if(a.is_real))
    }

    /// A bound on eᵃ, where a falls faster than any power of 1/t, as −k! does. It is then below −1/t² in the end.
    fn plunging(&mut self, a: &Germ) -> Option<Germ> {
        let first = &a.rows[self.leading_row(a).ok()?].scale;
        let fall = self.power_of_t(-1, -2).ok().filter(|_| !first.factors.is_empty())?;
        let (sign, radius) = self.difference(a, &fall).and_then(|gap| self.sign(&gap)).ok()?;
        sign.is_lt().then(|| self.exp(&fall).ok())?.map(|bound| bound.majorant().within(radius))
    }

    /// sin, cos, sinh or cosh. Where the argument grows, they are made of exp(±ia) or exp(±a).
    pub fn wave(&mut self, row: &'static Builtin, a: &Germ) -> Expansion<Germ> {
        if !self.may_grow(a)? {
            return self.apply(row, std::slice::from_ref(a));
        }
        let (is_circular, is_odd) = (!row.name().ends_with('h'), row.name().starts_with("sin"));
        let turned = if is_circular { self.times(a, Number::i())? } else { a.clone() };
        let (up, down) = match self.exp(&turned) {
            Err(_) if is_circular && a.is_real => {
                return Ok(self.swinging(Mag::ONE).within(a.radius));
            }
            up => (up?, self.exp(&turned.negated())?),
        };
        let sum = if is_odd { self.difference(&up, &down)? } else { self.sum(&up, &down)? };
        let half = Rational::new(1, 2);
        let factor = if is_odd && is_circular { Number { re: 0.into(), im: -&half } } else { half.into() };
        Ok(self.times(&sum, factor)?.real_if(a.is_real))
    }
}
