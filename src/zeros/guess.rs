//! The search from one point: Newton's method with a trust region, then a look to both sides, and last a
//! thorough search outward.

use super::bisect::{Look, look};
use super::bracket::{Bracket, Sample};
use super::certify::Domain;
use super::descent::{Descent, Patience, descend};
use super::near_miss::explain;
use super::outward::outward;
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::runtime::Outcome;

/// A zero near an exact `start`, or why none was found. It is real if `start` and the value there are.
pub fn near(f: &mut dyn Equation, start: Complex) -> Outcome<Result<ProvedZero, &'static str>> {
    f.stage("search");
    let value = f.value(&start, None)?;
    let domain = Domain::real_if(start.im.is_zero() && (value.im.is_zero() || !value.is_finite()));
    let reach = if start.is_zero() { Mag::ONE } else { start.upper() }.scaled(-1);
    let near = match descend(f, start.clone(), reach, Patience::Full, domain)? {
        Descent::Zero(found) => return Ok(Ok(found)),
        Descent::Near(near) => Some(near),
        Descent::Lost => None,
    };
    if domain == Domain::Real
        && let Some(found) = to_both_sides(f, Sample::new(start.re.clone(), &value), reach)?
    {
        return Ok(Ok(found));
    } else if let Some(near) = near
        && let Some(found) = explain(f, &near)?
    {
        return Ok(Ok(found));
    } else if !start.im.is_zero() {
        return Ok(Err("Newton's method does not converge from this guess"));
    }
    let found = outward(f, &start.re, reach)?;
    Ok(found.ok_or(
        "Newton's method finds none from this guess, and a search to both sides of it finds no real one",
    ))
}

/// A change of sign between points that lie ever further from the `first`.
pub(super) fn to_both_sides(f: &mut dyn Equation, first: Sample, reach: Mag) -> Outcome<Option<ProvedZero>> {
    let (start, mut last, mut false_leads) = (first.x.clone(), [first.clone(), first], 0);
    for (power, side) in (-6..70).flat_map(|power| [(power, 0), (power, 1)]) {
        let offset = Real::from(Float::from(reach)).scaled(power).negated_if(side == 1);
        let sample = match look(f, start.add(&offset, Bits(128)).midpoint())? {
            Look::Zero(found) => return Ok(Some(found)),
            // A point where f cannot be told from zero is passed over, so that the next may show a change of sign.
            Look::Other(sample)
                if sample.sign.is_none()
                    && sample.size < last[side].size.scaled(-40)
                    && last[side].sign.is_some() =>
            {
                continue;
            }
            Look::Other(sample) => sample,
        };
        let mut bracket = Bracket::of(std::mem::replace(&mut last[side], sample.clone()), sample);
        if bracket.changes_sign() && false_leads < 4 {
            match bracket.resolve(f)? {
                None => false_leads += 1,
                found => return Ok(found),
            }
        }
    }
    Ok(None)
}
