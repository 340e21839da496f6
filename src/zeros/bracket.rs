//! The search between two real points.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::certify::{Domain, Isolated, holds, rational_zero, resolving, slope_on, zero_at};
use super::{Equation, ProvedZero, guess};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::rounding;
use crate::runtime::Outcome;

/// A change of sign is narrowed to this many bits before it is taken for a multiple zero, a pole or a jump.
const NARROW: Bits = Bits(200);
/// The pieces that an interval is cut into, at most, in search of a change of sign.
const MAX_PIECES: usize = 600;
/// The changes of sign that may turn out to be no zero.
const MAX_FALSE_LEADS: usize = 12;

/// An exact point, and the sign of f there if that is real and known.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) x: Real,
    pub(super) sign: Option<Ordering>,
}

/// Two points, the lower first.
#[derive(Clone, Debug)]
pub struct Bracket(pub(super) [Sample; 2]);

/// What a look at a point gives.
pub(super) enum Look {
    Zero(ProvedZero),
    Other(Sample),
}

pub(super) fn look(f: &mut dyn Equation, x: Real) -> Outcome<Look> {
    let point = Complex::from(x.clone());
    let value = f.value(&point, None)?;
    if value.is_finite()
        && value.may_be_zero()
        && let Some(zero) = zero_at(f, &point)?
    {
        return Ok(Look::Zero(ProvedZero::Exact(zero)));
    }
    Ok(Look::Other(Sample { x, sign: value.as_real().and_then(rounding::sign).filter(|sign| sign.is_ne()) }))
}

impl Bracket {
    pub(super) fn of(a: Sample, b: Sample) -> Self {
        Self(if a.x.mid() < b.x.mid() { [a, b] } else { [b, a] })
    }

    pub(super) fn changes_sign(&self) -> bool {
        self.0[0].sign.zip(self.0[1].sign).is_some_and(|(low, high)| low != high)
    }

    fn width(&self) -> Mag {
        self.0[1].x.sub(&self.0[0].x, Bits::ROUGH).upper()
    }

    /// A ball that holds it.
    pub(super) fn ball(&self) -> Real {
        let [low, high] = self.0.each_ref().map(|end| &end.x);
        low.hull(high, resolving(&low.clone().into(), self.width()))
    }

    /// A point inside, `eighths` of the way along. In the middle, it is zero or a power of two if that tells more.
    fn inner(&self, eighths: i64, depth: u32) -> Real {
        let [low, high] = self.0.each_ref().map(|end| &end.x);
        let (near, far) = if low.upper() < high.upper() { (low, high) } else { (high, low) };
        let power = |top: i64| Real::one().scaled(top).negated_if(far.is_negative());
        match (near.mid().top(), far.mid().top()) {
            _ if eighths != 4 => {}
            _ if low.is_negative() && high.is_positive() => return Real::ZERO,
            (_, top) if near.is_zero() && depth > 4 => return power(top - (1 << (depth - 4).min(10))),
            (least, most) if !near.is_zero() && most - least > 4 => return power(least.midpoint(most)),
            _ => {}
        }
        let p = resolving(&far.clone().into(), self.width());
        low.add(&high.sub(low, p).mul(&eighths.into(), p).scaled(-3), p).midpoint()
    }

    /// Halves a change of sign until it is a simple zero or `bits` wide. It ends as it is if no sign can be told.
    pub(super) fn narrow(&mut self, f: &mut dyn Equation, bits: Bits) -> Outcome<Option<ProvedZero>> {
        for depth in 0..bits.0 + NARROW.0 {
            let region = Complex::from(self.ball());
            if (depth < NARROW.0 || depth % 64 == 0)
                && let Some(slope) = slope_on(f, &region)?
            {
                return Ok(Some(ProvedZero::Simple(Isolated { zero: region.clone(), region, slope }.into())));
            } else if region.accuracy() >= bits.signed() {
                break;
            }
            let mut signed = None;
            for eighths in [4, 3, 5] {
                match look(f, self.inner(eighths, depth as u32))? {
                    Look::Zero(found) => return Ok(Some(found)),
                    Look::Other(sample) => signed = Some(sample).filter(|sample| sample.sign.is_some()),
                }
                if signed.is_some() {
                    break;
                }
            }
            let Some(sample) = signed else { break };
            let side = usize::from(sample.sign == self.0[1].sign);
            self.0[side] = sample;
        }
        Ok(None)
    }

    /// The zero at a change of sign, unless that is a pole or a jump.
    pub(super) fn resolve(&mut self, f: &mut dyn Equation) -> Outcome<Option<ProvedZero>> {
        if let Some(found) = self.narrow(f, NARROW)? {
            return Ok(Some(found));
        }
        let region = self.ball();
        let (p, whole) = (resolving(&region.clone().into(), region.radius()), region.clone().into());
        if let Some(zero) = rational_zero(f, &whole)? {
            return Ok(Some(ProvedZero::Exact(zero)));
        }
        Ok(f.range(&region, p)?.filter(Field::may_be_zero).map(|_| ProvedZero::Crossing(self.clone())))
    }
}

/// A zero from `a` to `b`, which are exact, or why none was found.
pub fn between(f: &mut dyn Equation, a: Real, b: Real) -> Outcome<Result<ProvedZero, &'static str>> {
    f.stage("search");
    let whole = match (look(f, a)?, look(f, b)?) {
        (Look::Zero(found), _) | (_, Look::Zero(found)) => return Ok(Ok(found)),
        (Look::Other(a), Look::Other(b)) => Bracket::of(a, b),
    };
    let (mut pieces, mut false_leads) = (VecDeque::from([(whole.clone(), 0)]), Vec::<Real>::new());
    for _ in 0..MAX_PIECES {
        let Some((piece, depth)) = pieces.pop_front() else {
            return Ok(Err("the function is proved to have none between these points"));
        };
        let ball = piece.ball();
        let p = resolving(&ball.clone().into(), ball.radius());
        let is_new = false_leads.iter().all(|lead| !lead.sub(&ball, p).may_be_zero());
        if piece.changes_sign() && is_new && false_leads.len() < MAX_FALSE_LEADS {
            let mut lead = piece.clone();
            match lead.resolve(f)? {
                Some(found) => return Ok(Ok(found)),
                None => false_leads.push(lead.ball()),
            }
        } else if f.range(&ball, p)?.is_some_and(|range| !range.may_be_zero()) {
            continue;
        }
        match look(f, piece.inner(4, depth))? {
            Look::Zero(found) => return Ok(Ok(found)),
            Look::Other(middle) => {
                pieces.extend(piece.0.map(|end| (Bracket::of(end, middle.clone()), depth + 1)))
            }
        }
    }
    // What is left may be a zero that only touches the axis.
    for (piece, _) in pieces.iter().step_by(pieces.len() / 3 + 1) {
        let found = guess::descend(f, piece.ball().midpoint().into(), piece.width(), Domain::Real)?;
        if let Some(found) = found.filter(|found| holds(&whole.ball().into(), &found.ball(Bits(200)))) {
            return Ok(Ok(found));
        }
    }
    Ok(Err(match false_leads.is_empty() {
        true => {
            "the sign changes nowhere among 600 points between these, and Newton's method finds none there"
        }
        false => "where the sign changes between these points, the function has a pole or a jump",
    }))
}
