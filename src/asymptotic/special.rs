//! The special functions of a germ that grows. The others are written in these.

use super::leading::Factored;
use super::scales::Growth;
use super::{Asymptotics, Germ, NO_GERM};
use crate::ball::{Bits, Field, Mag, Part};
use crate::builtins::{self, LOG, PI};
use crate::exact::Rational;
use crate::series::{Expansion, Poly};

/// The most terms of an asymptotic series.
const MAX_TERMS: usize = 400;

impl Asymptotics<'_> {
    /// The same germ, as far out as it is real and above `least`. It must grow.
    fn above(&mut self, x: &Germ, least: i64) -> Expansion<Germ> {
        let excess = self.plus(x, -least)?;
        let (sign, radius) = self.sign(&excess)?;
        if sign.is_gt() && self.may_grow(x)? { Ok(x.clone().within(radius)) } else { Err(NO_GERM.into()) }
    }

    /// Σ cₖwᵏ, where the last term is only a bound on all that is left out.
    fn enveloping(&mut self, coefficients: &[Poly], w: &Germ) -> Expansion<Germ> {
        let (last, known) = coefficients.split_last().ok_or(NO_GERM)?;
        let most = last.coefficient(0, Bits::ROUGH).ball.upper();
        let rest = if most.is_zero() { Germ::zero() } else { Germ::bounded(most) };
        Ok(self.horner(known, rest, w)?.real_if(w.is_real))
    }

    /// B₂ₖ/`divisor`(2k), for k from 1 on.
    fn bernoulli_terms(&mut self, divisor: fn(i64) -> i64) -> Expansion<Vec<Poly>> {
        let row = builtins::named("bernoulli").next().ok_or(NO_GERM)?;
        let count = (self.calculus.terms / 2 + 2).min(MAX_TERMS) as i64;
        let term = |k: i64| {
            let number = row.at(&mut self.calculus, &[&(2 * k).into()])?;
            Ok(self.calculus.weighted(&number, |_| Rational::new(1, divisor(2 * k))))
        };
        (1..=count).map(term).collect()
    }

    /// Stirling's series. For x > 0 its remainder is at most the first term left out (DLMF 5.11.1 and §5.11(ii)).
    pub fn large_lgamma(&mut self, x: &Germ) -> Expansion<Germ> {
        let x = self.above(x, 0)?;
        let (log, inverse) = (self.log(&x)?, self.recip(&x)?);
        let (terms, square) = (self.bernoulli_terms(|n| n * (n - 1))?, self.product(&inverse, &inverse)?);
        let series = self.enveloping(&terms, &square)?;
        let (series, factor) = (self.product(&series, &inverse)?, self.plus(&x, Rational::new(-1, 2))?);
        let main = self.product(&factor, &log)?;
        let main = self.difference(&main, &x)?;
        let pi = PI.at(&mut self.calculus, &[])?;
        let turn = self.calculus.weighted(&pi, |_| 2.into());
        let log_of_turn = LOG.at(&mut self.calculus, &[&turn])?;
        let constant = self.calculus.weighted(&log_of_turn, |_| Rational::new(1, 2));
        let main = self.plus(&main, constant)?;
        self.sum(&main, &series)
    }

    /// log x − 1/2x − Σ B₂ₖ/(2k·x²ᵏ), with the same bound (DLMF 5.11.2).
    pub fn large_digamma(&mut self, x: &Germ) -> Expansion<Germ> {
        let x = self.above(x, 0)?;
        let (log, inverse) = (self.log(&x)?, self.recip(&x)?);
        let (terms, square) = (self.bernoulli_terms(|n| n)?, self.product(&inverse, &inverse)?);
        let series = self.enveloping(&terms, &square)?;
        let (series, half) = (self.product(&series, &square)?, self.times(&inverse, Rational::new(1, 2))?);
        let excess = self.sum(&series, &half)?;
        self.difference(&log, &excess)
    }

    /// 1 + 2⁻ˢ, and for s ≥ 2 at most 3⁻ˢ(1 + 3/(s − 1)) ≤ 4·3⁻ˢ more.
    pub fn large_zeta(&mut self, s: &Germ) -> Expansion<Germ> {
        let minus = self.above(s, 2)?.negated();
        let (second, third) =
            (self.power(&self.constant(2), &minus)?, self.power(&self.constant(3), &minus)?);
        let rest = self.times(&third.majorant(), 4)?;
        let sum = self.sum(&second, &rest)?;
        self.plus(&sum, 1)
    }

    /// U(a, b, z) = z⁻ᵃ Σ (a)ₖ(a − b + 1)ₖ/(k!(−z)ᵏ), for real a and b and Re z ≥ 0.
    ///
    /// zᵃU is the integral of e⁻ˢ·sᵃ⁻¹·(1 + s/z)ᵇ⁻ᵃ⁻¹/Γ(a) over s > 0 (DLMF 13.4.4). There |1 + s/z| ≥ 1, so from
    /// n ≥ b − a − 1 on, Taylor's remainder of the last factor is at most its n-th term. If also a + n > 0, the remainder of
    /// the series is then at most the first term left out.
    pub fn large_hyperu(&mut self, a: &Poly, b: &Poly, z: &Germ) -> Expansion<Germ> {
        let z = self.in_right_half_plane(z)?;
        let gap = self.calculus.sub(a, b);
        let largest = [a, &gap].map(|c| c.coefficient(0, Bits::ROUGH).ball.upper()).into_iter().sum::<Mag>();
        let count = self.calculus.terms + 1 + largest.in_units(0).ceil().min(1e6) as usize;
        if !a.is_real() || !b.is_real() || count > MAX_TERMS {
            return Err(NO_GERM.into());
        }
        let mut terms = vec![Poly::from(1)];
        for k in 0..count {
            let factors = [self.calculus.add(a, &k.into()), self.calculus.add(&gap, &(k + 1).into())];
            let term = factors
                .iter()
                .try_fold(terms[k].clone(), |term, factor| self.calculus.mul(&term, factor, 1))?;
            terms.push(self.calculus.weighted(&term, |_| Rational::new(-1, k + 1)));
        }
        let (inverse, power) = (self.recip(&z)?, self.constant_power(&z, &a.negated())?);
        let series = self.enveloping(&terms, &inverse)?;
        self.product(&series, &power)
    }

    /// The same germ, as far out as its real part is surely not negative.
    fn in_right_half_plane(&mut self, z: &Germ) -> Expansion<Germ> {
        let (Factored { monomial, .. }, re) = (self.factored(z)?, self.part(z, Part::Real)?);
        let (sign, radius) = self.sign(&re)?;
        let is_fit = sign.is_ge() && self.growth(&monomial)? == Growth::Grows;
        if is_fit { Ok(z.clone().within(radius)) } else { Err(NO_GERM.into()) }
    }
}
