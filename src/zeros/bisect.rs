//! Halving a change of sign, until it shows a zero, a pole or a jump.

use super::bracket::{Bracket, Sample};
use super::certify::{resolving, simple_zero_in};
use super::recognise::{rational_zero, zero_at};
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Real};
use crate::runtime::Outcome;

/// A change of sign is narrowed to this many bits before it is taken for a multiple zero, a pole or a jump.
const NARROW: Bits = Bits(200);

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
    let sample = Sample::new(x, &value);
    Ok(Look::Other(Sample { sign: sample.sign.filter(|sign| sign.is_ne()), ..sample }))
}

impl Bracket {
    /// Halves a change of sign until it is a simple zero or `bits` wide. It ends as it is if no sign can be told.
    pub(super) fn narrow(&mut self, f: &mut dyn Equation, bits: Bits) -> Outcome<Option<ProvedZero>> {
        for depth in 0..bits.0 + NARROW.0 {
            let region = Complex::from(self.ball());
            if (depth < NARROW.0 || depth % 64 == 0)
                && let Some(found) = simple_zero_in(f, &region)?
            {
                return Ok(Some(found));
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
