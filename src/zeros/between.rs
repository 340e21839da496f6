//! The search between two real points.

use std::collections::VecDeque;

use super::bisect::{Look, look};
use super::bracket::Bracket;
use super::certify::{Domain, holds, resolving};
use super::descent::{Descent, Patience, descend};
use super::sweep::Sweep;
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Field, Real};
use crate::runtime::Outcome;

/// The pieces that an interval is cut into, at most, in search of a change of sign.
const MAX_PIECES: usize = 600;
/// The changes of sign that may turn out to be no zero.
const MAX_FALSE_LEADS: usize = 12;
/// The costly looks of the thorough search that comes last.
const MAX_LOOKS: usize = 24;
/// Its pieces in each round. A costly function has the budget only for the first.
const SWEPT_PIECES: [usize; 2] = [16, MAX_PIECES / 2];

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
    // What is left may be a rational zero that only touches the axis.
    for (piece, _) in pieces.iter().step_by(pieces.len() / 3 + 1) {
        let start = piece.ball().midpoint().into();
        if let Descent::Zero(found) = descend(f, start, piece.width(), Patience::Full, Domain::Real)?
            && holds(&whole.ball().into(), &found.ball(Bits(200)))
        {
            return Ok(Ok(found));
        }
    }
    let [low, high] = &whole.0;
    for pieces in SWEPT_PIECES {
        if let Some(found) = Sweep::new(f, MAX_LOOKS).run(low, high, pieces)? {
            return Ok(Ok(found));
        }
    }
    Ok(Err(match false_leads.is_empty() {
        true => {
            "the sign changes nowhere among 600 points between these, and Newton's method finds none there"
        }
        false => "the sign changes between these points, but perhaps only at a pole or a jump",
    }))
}
