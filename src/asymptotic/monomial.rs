//! Products of powers of t, of L and of exponentials.

use crate::exact::Rational;

/// t^`power`·L^`log`·(log L)^`log_log`, times a power of each of some generators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    pub(super) power: Rational,
    pub(super) log: Rational,
    pub(super) log_log: Rational,
    /// The places of the generators, rising, each with an exponent that is not zero.
    pub(super) factors: Vec<(usize, Rational)>,
}

impl Monomial {
    /// 1.
    pub(super) fn one() -> Self {
        Self::power_of_t(0)
    }

    pub(super) fn power_of_t(power: impl Into<Rational>) -> Self {
        Self { power: power.into(), log: 0.into(), log_log: 0.into(), factors: Vec::new() }
    }

    pub(super) fn power_of_log(log: impl Into<Rational>) -> Self {
        Self { log: log.into(), ..Self::one() }
    }

    /// log L.
    pub(super) fn log_of_log() -> Self {
        Self { log_log: 1.into(), ..Self::one() }
    }

    pub(super) fn is_one(&self) -> bool {
        self.power.is_zero() && self.is_power_of_t()
    }

    pub(super) fn is_power_of_t(&self) -> bool {
        self.log.is_zero() && self.log_log.is_zero() && self.factors.is_empty()
    }

    /// self·tᵏ.
    pub(super) fn shifted(&self, k: i64) -> Self {
        Self { power: &self.power + &k.into(), ..self.clone() }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for (generator, exponent) in &other.factors {
            match factors.binary_search_by_key(generator, |factor| factor.0) {
                Ok(place) => factors[place].1 = &factors[place].1 + exponent,
                Err(place) => factors.insert(place, (*generator, exponent.clone())),
            }
        }
        factors.retain(|factor| !factor.1.is_zero());
        Self {
            power: &self.power + &other.power,
            log: &self.log + &other.log,
            log_log: &self.log_log + &other.log_log,
            factors,
        }
    }

    pub(super) fn over(&self, other: &Self) -> Self {
        self.times(&other.raised(&(-1).into()))
    }

    /// Each exponent times `n`.
    pub(super) fn raised(&self, n: &Rational) -> Self {
        let factors = self.factors.iter().map(|(generator, exponent)| (*generator, exponent * n));
        Self {
            power: &self.power * n,
            log: &self.log * n,
            log_log: &self.log_log * n,
            factors: factors.filter(|factor| !factor.1.is_zero()).collect(),
        }
    }
}
