//! Recognises a term as a rational function of k, times zᵏ, times gamma functions of multiples of k.

use num_integer::Integer;

use crate::ball::Bits;
use crate::binders::expander::Expander;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio, whole};
use crate::binders::range::Role;
use crate::builtins::{EXP, POWER};
use crate::exact::Rational;
use crate::graph::{Op, Program};
use crate::series::{Calculus, Poly, Series};

/// The most linear factors in the ratio of two terms.
const MAX_FACTORS: i64 = 256;

/// Γ(`slope`·k + `offset`) to a `power`.
#[derive(Clone, Debug)]
pub(super) struct Gamma {
    pub(super) slope: i64,
    pub(super) offset: Rational,
    power: i64,
    /// Whether it stands for the falling factorial of a constant, as in a binomial coefficient. That has no pole.
    is_falling: bool,
}

impl Gamma {
    /// Whether the term has a value at its poles too.
    pub(super) fn is_harmless(&self) -> bool {
        self.is_falling && self.power < 0 && self.slope < 0
    }
}

/// `rational`·`z`ᵏ times its gammas, up to a constant factor unless it `is_rational`.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) rational: Ratio,
    pub(super) z: Poly,
    pub(super) gammas: Vec<Gamma>,
    pub(super) is_rational: bool,
}

/// slope·k + offset, with a positive slope and no common factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Linear {
    pub(super) slope: i64,
    pub(super) offset: i64,
}

/// The ratio of the gammas at k + 1 to those at k.
pub(super) struct Factors {
    pub(super) constant: Rational,
    pub(super) above: Vec<Linear>,
    pub(super) below: Vec<Linear>,
}

impl From<Ratio> for Term {
    fn from(rational: Ratio) -> Self {
        Self { rational, z: 1.into(), gammas: Vec::new(), is_rational: true }
    }
}

impl Term {
    /// That of `program` in its first argument, if it has this form.
    pub(super) fn of(expander: &mut Expander, program: &Program, arguments: &[Series]) -> Option<Self> {
        if program.has_conditions {
            return None;
        }
        let (mut terms, varies) = (Vec::<Self>::new(), program.dependence(|place| place == 0));
        let constant = |poly: &Poly| Self::from(Ratio::polynomial(poly.clone(), PROVABLE_DEGREE));
        for (id, node) in program.nodes.iter().enumerate() {
            let operands: Vec<&Self> = node.arguments.iter().map(|&argument| &terms[argument]).collect();
            let term = match &node.op {
                Op::Argument(0) => Ratio::variable(PROVABLE_DEGREE).into(),
                op if varies[id] => Self::of_node(&mut expander.calculus, op, &operands)?,
                op => {
                    let given: Vec<Series> =
                        operands.iter().map(|x| expander.calculus.fixed(x.rational.above.clone())).collect();
                    constant(expander.apply(op, &given, arguments).ok()?.poly())
                }
            };
            terms.push(term);
        }
        terms.pop()
    }

    fn of_node(calculus: &mut Calculus, op: &Op, x: &[&Self]) -> Option<Self> {
        let (a, b) = (*x.first()?, *x.last()?);
        let one = || Self { is_rational: false, ..Ratio::polynomial(1.into(), PROVABLE_DEGREE).into() };
        let gammas = |gammas: Vec<Option<Gamma>>| {
            Some(Self { gammas: gammas.into_iter().collect::<Option<_>>()?, ..one() })
        };
        match (Role::of(op), op.name(), x.len()) {
            (Role::Power, ..) if a.constant().is_some() && b.constant().is_none() => {
                Some(Self { z: POWER.at(calculus, &[a.constant()?, &b.linear()?[1]]).ok()?, ..one() })
            }
            (Role::Exp, ..) => Some(Self { z: EXP.at(calculus, &[&a.linear()?[1]]).ok()?, ..one() }),
            (_, "factorial", _) => gammas(vec![gamma(&a.linear()?, 1, 1)]),
            (_, "gamma", 1) => gammas(vec![gamma(&a.linear()?, 0, 1)]),
            (_, "binomial" | "rising", _) => {
                let (first, second) = (a.linear()?, b.linear()?);
                if op.name() == "rising" {
                    let sum = [0, 1].map(|k| calculus.add(&first[k], &second[k]));
                    return gammas(vec![gamma(&sum, 0, 1), gamma(&first, 0, -1)]);
                }
                let gap = [0, 1].map(|k| calculus.sub(&first[k], &second[k]));
                let last = gamma(&gap, 1, -1).map(|gamma| Gamma { is_falling: first[1].len() == 0, ..gamma });
                gammas(vec![gamma(&first, 1, 1), gamma(&second, 1, -1), last])
            }
            _ if x.iter().all(|term| term.is_rational) => {
                let ratios: Vec<Ratio> = x.iter().map(|term| term.rational.clone()).collect();
                Ratio::of_node(calculus, op, &ratios).map(Self::from)
            }
            (Role::Negate, ..) => Some(a.clone()),
            (Role::Multiply, ..) => a.times(calculus, b),
            (Role::Divide, ..) => b.raised(calculus, -1).and_then(|inverse| a.times(calculus, &inverse)),
            (Role::Power, ..) => a.raised(calculus, whole(b.constant()?)?),
            _ => None,
        }
    }

    fn constant(&self) -> Option<&Poly> {
        self.rational.as_polynomial().filter(|poly| self.is_rational && poly.len() <= 1)
    }

    /// Its constant and its slope, if it has no other terms.
    fn linear(&self) -> Option<[Poly; 2]> {
        let poly = self.rational.as_polynomial().filter(|poly| self.is_rational && poly.len() <= 2)?;
        Some([0, 1].map(|k| poly.term(k)))
    }

    fn times(&self, calculus: &mut Calculus, other: &Self) -> Option<Self> {
        let (rational, z) =
            (self.rational.mul(calculus, &other.rational)?, calculus.mul(&self.z, &other.z, 1).ok()?);
        let gammas = [&self.gammas[..], &other.gammas].concat();
        (gammas.len() as i64 <= MAX_FACTORS).then_some(Self { rational, z, gammas, is_rational: false })
    }

    fn raised(&self, calculus: &mut Calculus, n: i64) -> Option<Self> {
        let (rational, z) =
            (self.rational.pow(calculus, n)?, POWER.at(calculus, &[&self.z, &n.into()]).ok()?);
        let raised = |gamma: &Gamma| Some(Gamma { power: gamma.power.checked_mul(n)?, ..gamma.clone() });
        Some(Self {
            rational,
            z,
            gammas: self.gammas.iter().map(raised).collect::<Option<_>>()?,
            is_rational: false,
        })
    }

    /// Γ(y + a)/Γ(y) is y(y + 1)…(y + a − 1), and for a < 0 it is 1/(y − 1)…(y + a).
    pub(super) fn factors(&self) -> Option<Factors> {
        let count =
            |gamma: &Gamma| gamma.slope.checked_mul(gamma.power)?.checked_abs().filter(|&n| n <= MAX_FACTORS);
        (self.gammas.iter().map(count).sum::<Option<i64>>()? <= MAX_FACTORS).then_some(())?;
        let mut factors = Factors { constant: 1.into(), above: Vec::new(), below: Vec::new() };
        for Gamma { slope, offset, power, .. } in &self.gammas {
            for step in (*slope).min(0)..(*slope).max(0) {
                let (above, below) = (offset + &step.into()).to_words()?;
                let scaled = slope.checked_mul(below)?;
                let common = scaled.gcd(&above) * slope.signum();
                let (linear, constant) =
                    (Linear { slope: scaled / common, offset: above / common }, Rational::new(common, below));
                for _ in 0..power.abs() {
                    factors.take(linear, &constant, power.signum() == slope.signum());
                }
            }
        }
        Some(factors)
    }
}

/// The gamma function of a line plus `shift`, to a `power`. That of a constant is only a factor.
fn gamma([constant, slope]: &[Poly; 2], shift: i64, power: i64) -> Option<Gamma> {
    match whole(slope)? {
        0 => Some(Gamma { slope: 0, offset: 1.into(), power, is_falling: false }),
        slope => {
            let offset = constant.coefficient(0, Bits::ROUGH).exact()?;
            Some(Gamma { slope, offset: offset.as_real()? + &shift.into(), power, is_falling: false })
        }
    }
}

impl Factors {
    fn take(&mut self, linear: Linear, constant: &Rational, is_above: bool) {
        let (own, other) =
            if is_above { (&mut self.above, &mut self.below) } else { (&mut self.below, &mut self.above) };
        match other.iter().position(|known| *known == linear) {
            Some(place) => _ = other.swap_remove(place),
            None => own.push(linear),
        }
        self.constant = &self.constant * &if is_above { constant.clone() } else { constant.recip() };
    }
}
