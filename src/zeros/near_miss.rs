//! Points where a function comes very near zero, and neither a change of sign nor a slope proves a zero.

use super::bisect::{Look, look};
use super::bracket::Bracket;
use super::certify::Domain;
use super::descent::{Descent, Patience, descend};
use super::recognise::closed_zero;
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::runtime::Outcome;

/// A zero in or next to the narrow ball `near`, by a closed form or else by what the function knows of itself.
pub(super) fn explain(f: &mut dyn Equation, near: &Complex) -> Outcome<Option<ProvedZero>> {
    match closed_zero(f, near)? {
        None => f.zero_of_stand_in(near),
        found => Ok(found),
    }
}

/// A zero that is next to the narrow ball `near`.
pub fn close_to(f: &mut dyn Equation, near: &Complex) -> Outcome<Option<ProvedZero>> {
    let reach = surroundings(near);
    let start = near.rounded(Bits(64)).midpoint();
    let found = match descend(f, start, reach, Patience::Brief, Domain::real_if(near.im.is_zero()))? {
        Descent::Zero(found) => Some(found),
        Descent::Near(near) => closed_zero(f, &near)?,
        Descent::Lost => None,
    };
    Ok(found.filter(|found| found.ball(Bits(128)).sub(near, Bits::ROUGH).lower() <= reach))
}

/// A zero beside the point where a function turns, if it dips past zero there. It is the one on the side of 0.
pub fn beside(f: &mut dyn Equation, turn: &Complex) -> Outcome<Option<ProvedZero>> {
    if !turn.im.is_zero() {
        return Ok(None);
    }
    let offset = Real::from(Float::from(surroundings(turn))).negated_if(turn.re.is_positive());
    let outside = turn.re.add(&offset, Bits(128)).midpoint();
    let mut bracket = match (look(f, turn.re.clone().midpoint())?, look(f, outside)?) {
        (Look::Zero(found), _) | (_, Look::Zero(found)) => return Ok(Some(found)),
        (Look::Other(inside), Look::Other(outside)) => Bracket::of(inside, outside),
    };
    if bracket.changes_sign() { bracket.resolve(f) } else { Ok(None) }
}

/// How far from a narrow ball a point is still next to it.
fn surroundings(near: &Complex) -> Mag {
    if near.may_be_zero() { Mag::ONE } else { near.upper() }.scaled(-32)
}
