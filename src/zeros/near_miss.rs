//! Points where a function comes very near zero, and neither a change of sign nor a slope proves a zero.

use super::certify::{Domain, closed_zero};
use super::guess::{Descent, descend_briefly};
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Mag};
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
    let reach = if near.may_be_zero() { Mag::ONE } else { near.upper() }.scaled(-32);
    let start = near.rounded(Bits(64)).midpoint();
    let found = match descend_briefly(f, start, reach, Domain::real_if(near.im.is_zero()))? {
        Descent::Zero(found) => Some(found),
        Descent::Near(near) => closed_zero(f, &near)?,
        Descent::Lost => None,
    };
    Ok(found.filter(|found| found.ball(Bits(128)).sub(near, Bits::ROUGH).lower() <= reach))
}
