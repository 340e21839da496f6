//! The tail of g(x)·exp(iωx), for g = x⁻ˢ·Lᵝ, from the derivatives of g at its start X.
//!
//! Integrating by parts M times leaves at most |ω|⁻ᴹ∫|g⁽ᴹ⁾|. By Poisson's formula a sum is such an integral for each
//! frequency ω + 2πn, and half its first term. So it is exp(iωX)·Σ aₘg⁽ᵐ⁾(X) over m < M, where the aₘ are the Taylor
//! coefficients of 1/(1 − exp(iω + w)). With d the least size of a frequency and M ≥ 2, at most 4d⁻ᴹ∫|g⁽ᴹ⁾| is left. With
//! no wave, the frequency 0 gives the integral of g instead, and this is the formula of Euler and Maclaurin.

use super::Measure;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::builtins::{self, Call};
use crate::exact::{Number, Rational};
use crate::functions::special::bernoulli;
use crate::functions::{complex, log, power, rounding, trig};
use crate::runtime::{Context, Outcome, Stop, Work};

const BITS: Bits = Bits(64);

/// Σ cₙ·x⁻ˢ⁻ⁿ·L^`log`, perhaps times a wave.
#[derive(Debug)]
pub(super) struct Family {
    pub(super) coefficients: Vec<Complex>,
    pub(super) s: Complex,
    pub(super) log: Rational,
    pub(super) wave: Option<Wave>,
}

/// exp(i·`frequency`·x^`degree`).
#[derive(Debug)]
pub(super) struct Wave {
    pub(super) frequency: Real,
    pub(super) degree: Rational,
    /// In a sum, its value at 1.
    pub(super) step: Option<Complex>,
}

/// At least the integral of x⁻ˢ·Lᵝ from X on, over X times its value at X, where L is `at_start`. It rests on
/// L ≤ L(X)·(x/X)^(1/L(X)).
pub(super) fn mass_factor(s: &Real, beta: &Real, at_start: &Real) -> Mag {
    let excess = s.add_int(-1, s.length() + 64);
    let margin = excess.sub(&rounding::max(beta, &Real::ZERO, BITS).div(at_start, BITS), BITS);
    let log_margin = -beta.add_int(1, BITS);
    match () {
        () if margin.is_positive() => Mag::ONE / margin.lower(),
        () if excess.is_zero() && log_margin.is_positive() => at_start.upper() / log_margin.lower(),
        () => Mag::INFINITY,
    }
}

impl Wave {
    /// At most the size of each frequency that matters. A chord is no longer than its arc.
    fn least_frequency(&self) -> Mag {
        match &self.step {
            Some(step) if step.add_int(1, BITS).is_zero() => Mag::from(3),
            Some(step) => step.add_int(-1, BITS).lower(),
            None => self.frequency.lower(),
        }
    }
}

impl Family {
    /// Whether its first term has a tail, if that is decided.
    pub(super) fn converges(&self) -> Option<bool> {
        let (least_power, least_log) = match &self.wave {
            Some(wave) if wave.least_frequency().is_zero() => return None,
            Some(wave) => (&Rational::from(1) - &wave.degree, 0),
            None if self.s.im.is_zero() => (1.into(), -1),
            // x⁻¹⁻ⁱ·Lᵝ has a tail for β < 0, but no closed form here.
            None => {
                return rounding::sign(&self.s.re.add_int(-1, BITS))
                    .filter(|sign| sign.is_ne())
                    .map(|sign| sign.is_gt());
            }
        };
        let p = self.s.length() + 64;
        let excess = rounding::sign(&self.s.re.sub(&least_power.ball(p), p))?;
        Some(excess.then(Rational::from(least_log).cmp(&self.log)).is_gt())
    }

    /// Whether its first term is surely another function than that of `other`.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let differ = |a: &Complex, b: &Complex| !a.sub(b, BITS).may_be_zero();
        let waves_differ = match (&self.wave, &other.wave) {
            (Some(Wave { step: Some(a), .. }), Some(Wave { step: Some(b), .. })) => differ(a, b),
            (Some(a), Some(b)) => a.degree != b.degree || !a.frequency.sub(&b.frequency, BITS).may_be_zero(),
            (a, b) => a.is_some() != b.is_some(),
        };
        waves_differ || self.log != other.log || differ(&self.s, &other.s)
    }

    /// At most the size of each frequency, if there are corrections at all.
    fn least_frequency(&self, measure: Measure) -> Option<Mag> {
        self.wave.as_ref().map(Wave::least_frequency).or((measure == Measure::Sum).then(|| Mag::from(6)))
    }

    /// The largest 1/X at which the corrections fall fast enough for `p` bits. The terms of a sum cost less than they do.
    pub(super) fn first_radius(&self, measure: Measure, p: Bits) -> Mag {
        let Some(frequency) = self.least_frequency(measure) else { return Mag::ONE };
        let turns =
            (Mag::from(p.0) + self.s.upper()) * Mag::from(if measure == Measure::Sum { 4 } else { 1 });
        let degree = self.wave.as_ref().map_or(1.0, |wave| wave.degree.ball(BITS).mid().to_f64());
        let depth = ((turns / frequency).log2() / degree).clamp(0.0, 1e6);
        Mag::of_units((depth.ceil() - depth).exp2(), -depth.ceil() as i64)
    }

    /// Its tail from `start` on.
    pub(super) fn tail(
        &self,
        measure: Measure,
        start: &Real,
        tolerance: Mag,
        p: Bits,
        context: &Context,
    ) -> Outcome<Complex> {
        let tolerance = tolerance / Mag::from(self.coefficients.len() as u64);
        let degree = self.wave.as_ref().map_or(1.into(), |wave| wave.degree.clone());
        // The start of a long sum may have more bits than its result.
        let fine =
            p + (start.upper().top().max(0) as f64 * degree.ball(BITS).mid().to_f64().max(1.0)) as u64 + 16;
        let x = Complex::from(start.clone());
        let mut place =
            Place { x: start.clone(), log: log::log(start, fine, context)?, beta: self.log.clone(), p };
        let mut value = power::power(&x, &-self.s.clone(), fine, context)?;
        if !self.log.is_zero() {
            value = value.mul(
                &power::power(&place.log.clone().into(), &self.log.ball(fine).into(), fine, context)?,
                p,
            );
        }
        // In the variable y = xᵃ, a term has the same form. It gains the factor dx/dy, and s becomes (s − 1)/a + 1.
        let a = degree.ball(fine);
        if degree != Rational::from(1) {
            place.x = power::power(&x, &a.clone().into(), fine, context)?.re;
            place.log = place.log.mul(&a, p);
            value = value.mul_real(&start.div(&place.x.mul(&a, p), p), p);
        }
        let mut weights = self.least_frequency(measure).map(|least| Weights::new(self.wave.as_ref(), least));
        let mut sum = Complex::int(0);
        for (n, coefficient) in (0..).zip(&self.coefficients) {
            context.check()?;
            if !coefficient.is_zero() {
                let s = self.s.add_int(n - 1, p).div_real(&a, p).add_int(1, p);
                let term = value.mul(coefficient, p);
                if self.wave.is_none() {
                    sum = sum.add(&place.integral(&s, context)?.mul(&term, p), p);
                }
                if let Some(weights) = &mut weights {
                    sum = sum.add(&place.corrections(term, &s, weights, tolerance, context)?, p);
                }
            }
            value = value.div_real(start, p);
        }
        let Some(wave) = &self.wave else { return Ok(sum) };
        let phase = match &wave.step {
            Some(step) if step.error().is_zero() && step.im.is_zero() => {
                Complex::int(if start.mid().bottom() == 0 { -1 } else { 1 })
            }
            _ => trig::rotation(&wave.frequency.mul(&place.x, fine), p, context)?,
        };
        Ok(sum.mul(&phase, p))
    }
}

/// The start of a tail, and the power of L in its terms.
struct Place {
    x: Real,
    log: Real,
    beta: Rational,
    p: Bits,
}

impl Place {
    /// The integral of x⁻ˢ·Lᵝ, over its value at the start. It is Γ(β + 1, (s − 1)L)/(s − 1)ᵝ⁺¹, a finite sum for a whole β.
    fn integral(&self, s: &Complex, context: &Context) -> Outcome<Complex> {
        let (p, next) = (self.p, &self.beta + &1.into());
        let z = s.add_int(-1, p).mul_real(&self.log, p);
        let ratio = match self.beta.to_words() {
            _ if z.is_zero() => (-&next).ball(p).recip(p).into(),
            Some((beta @ 0..=1000, 1)) => {
                (1..=beta).fold(z.recip(p), |sum, k| sum.mul_real(&k.into(), p).add_int(1, p).div(&z, p))
            }
            _ => {
                let row = builtins::named("gamma")
                    .find(|row| row.takes_count(2))
                    .ok_or(Stop::Unproved("no gamma"))?;
                let (a, exact) = (Complex::from(next.ball(p)), Number::from(next));
                let gamma = (row.ball)(&Call { balls: &[&a, &z], exact: &[Some(&exact), None], p, context })?;
                context.spend(Work::micros(p.0));
                gamma.mul(&complex::exp(&z, p, context)?, p).div(&power::power(&z, &a, p, context)?, p)
            }
        };
        Ok(ratio.mul_real(&self.x.mul(&self.log, p), p))
    }

    /// Σ aₘg⁽ᵐ⁾(X) with its remainder, where g(X) is `term`.
    fn corrections(
        &self,
        term: Complex,
        s: &Complex,
        weights: &mut Weights,
        tolerance: Mag,
        context: &Context,
    ) -> Outcome<Complex> {
        // g⁽ᵐ⁾(X) is the sum of these parts, and part i is a multiple of x⁻ˢ⁻ᵐ·Lᵝ⁻ⁱ.
        let (mut parts, mut sum, beta) = (vec![term], Complex::int(0), self.beta.ball(self.p));
        let (mut scale, mut last) = (Mag::from(4), Mag::INFINITY);
        for m in 0..=4 * self.p.signed() {
            let (s_now, size) = (s.add_int(m, self.p), parts.iter().map(Field::upper).sum::<Mag>() * scale);
            let may_end = m >= 2 && (size * self.x.upper() <= tolerance * s_now.upper() || size >= last);
            let remainder = if may_end {
                size * self.x.upper() * mass_factor(&s_now.re, &beta, &self.log)
            } else {
                Mag::INFINITY
            };
            if remainder.is_finite() || size.is_zero() {
                context.spend(Work(200 + self.p.0 / 4) * (m as u64 * parts.len() as u64));
                return Ok(if size.is_zero() { sum } else { sum.widened(remainder) });
            }
            let p = Bits(0).adjusted((size / tolerance).top().min(Mag::RANGE) + 16).min(self.p);
            let weight = weights.get(m as usize, self.p, context)?;
            if !weight.is_zero() {
                let derivative = parts.iter().skip(1).fold(parts[0].clone(), |sum, part| sum.add(part, p));
                sum = sum.add(&derivative.mul(weight, p), self.p);
            }
            self.differentiate(&mut parts, &s_now, &beta, p);
            (last, scale) = (size, scale / weights.least_frequency);
        }
        Ok(Complex::UNKNOWN)
    }

    /// The slope of x⁻ˢ·Lᵞ is that times (γ/L − s)/x.
    fn differentiate(&self, parts: &mut Vec<Complex>, s: &Complex, beta: &Real, p: Bits) {
        let mut carried = Complex::int(0);
        for (i, part) in (0..).zip(parts.iter_mut()) {
            let (scaled, gamma) = (part.div_real(&self.x, p), beta.add_int(-i, p));
            *part = carried.sub(&scaled.mul(s, p), p);
            carried = if gamma.is_zero() {
                Complex::int(0)
            } else {
                scaled.mul_real(&gamma, p).div_real(&self.log, p)
            };
        }
        parts.extend((!carried.is_zero()).then_some(carried));
    }
}

/// The aₘ, as far as they have been wanted.
struct Weights<'w> {
    wave: Option<&'w Wave>,
    least_frequency: Mag,
    known: Vec<Complex>,
}

impl<'w> Weights<'w> {
    fn new(wave: Option<&'w Wave>, least_frequency: Mag) -> Self {
        Self { wave, least_frequency, known: Vec::new() }
    }

    fn get(&mut self, m: usize, p: Bits, context: &Context) -> Outcome<&Complex> {
        while self.known.len() <= m {
            match self.wave {
                Some(Wave { step: None, frequency, .. }) => {
                    // Each is i/ω times the last.
                    let last = self.known.last().cloned().unwrap_or(Complex::int(1));
                    self.known.push(last.div_real(frequency, p).times_i());
                }
                Some(Wave { step: Some(z), .. }) if !z.add_int(1, p).is_zero() => {
                    self.extend_by_recurrence(z, p, context)
                }
                wave => {
                    self.known =
                        euler_maclaurin_weights(2 * m + p.0 as usize / 5, wave.is_some(), p, context)?
                }
            }
        }
        Ok(&self.known[m])
    }

    /// (1 − z)·aₘ is z·Σ aₘ₋ⱼ/j! over j ≥ 1.
    fn extend_by_recurrence(&mut self, z: &Complex, p: Bits, context: &Context) {
        let (m, gap) = (self.known.len() as i64, (-z.clone()).add_int(1, p));
        let step =
            |sum: Complex, (k, weight): (i64, &Complex)| sum.add(weight, p).div_real(&(m - k).into(), p);
        let above = if m == 0 {
            Complex::int(1)
        } else {
            (0..).zip(&self.known).fold(Complex::int(0), step).mul(z, p)
        };
        context.spend(Work(200 + p.0 / 8) * m as u64);
        self.known.push(above.div(&gap, p));
    }
}

/// More than `count` weights. Those of Euler and Maclaurin are 1/2, and −B₂ₖ/(2k)! = (−1)ᵏ·2ζ(2k)/(2π)²ᵏ at m = 2k − 1.
/// Those of an alternating sum are 2ᵐ⁺¹ − 1 times as large.
pub fn euler_maclaurin_weights(
    count: usize,
    alternates: bool,
    p: Bits,
    context: &Context,
) -> Outcome<Vec<Complex>> {
    let zetas = context.table("even zetas", count / 2 + 1, p, bernoulli::even_zetas)?;
    let ratio = -context.pi(p)?.scaled(1).square(p).recip(p);
    let (mut weights, mut scale) = (vec![Complex::int(1).scaled(-1)], Real::from(2));
    for (k, zeta) in (1..).zip(&zetas[..=count / 2]) {
        scale = scale.mul(&ratio, p);
        let weight = scale.mul(zeta, p);
        let weight = if alternates { weight.clone().scaled(2 * k).sub(&weight, p) } else { weight };
        weights.extend([weight.into(), Complex::int(0)]);
    }
    Ok(weights)
}
