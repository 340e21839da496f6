//! Newton's method with a trust region, which leads from a point to a zero or shows where it has stalled.

use super::bracket::{Bracket, Sample};
use super::certify::{Domain, around, isolate, resolving};
use super::recognise::{rational_zero, zero_at};
use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::runtime::Outcome;

const MAX_STEPS: u32 = 300;
/// A step is halved, or doubled, this many times at most in search of a smaller value.
const MAX_RESCALINGS: u32 = 40;
/// The search gives up on steps this many bits below the point.
const FINEST: Bits = Bits(4000);
/// A brief descent ends once more steps than this have been no shorter than the one before.
const MAX_SETBACKS: u32 = 5;
/// Steps this many bits below the first reach, and below 1 or the point, show that the function comes very near zero.
const NEAR_BITS: i64 = 96;

/// Whether a value of this `size` is too small to have a sign, though it need not be near a zero.
pub(super) fn is_below_range(size: Mag) -> bool {
    !size.is_zero() && size.top() < -Mag::RANGE / 2
}

/// Where Newton's method ends.
pub(super) enum Descent {
    Zero(ProvedZero),
    /// Its steps have shrunk to nothing in this ball, and no zero is proved.
    Near(Complex),
    Lost,
}

/// How long Newton's method goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    /// Up to where it is plain that the function comes very near zero, or does not.
    Brief,
    Full,
}

/// Newton's method from `x`, with steps that start no longer than `reach` and never raise |f|.
pub(super) fn descend(
    f: &mut dyn Equation,
    mut x: Complex,
    mut reach: Mag,
    patience: Patience,
    domain: Domain,
) -> Outcome<Descent> {
    let (mut value, mut last_size) = (f.value(&x, None)?, Mag::INFINITY);
    let (mut setbacks, is_brief) = (0, patience == Patience::Brief);
    let (first_reach, mut near) = (reach, None);
    for _ in 0..MAX_STEPS {
        if !value.is_finite() {
            break;
        } else if value.may_be_zero()
            && let Some(zero) = zero_at(f, &x)?
        {
            return Ok(Descent::Zero(ProvedZero::Exact(zero)));
        }
        let p = resolving(&x, last_size.min(reach));
        let slope = f
            .taylor(&x, 2, p, 16)?
            .map(|mut terms| terms.swap_remove(1))
            .filter(|slope| !slope.may_be_zero());
        // With no slope to follow, any step gets off the spot.
        let step =
            slope.map_or(Complex::int(-1).scaled(reach.top() - 4), |slope| value.div(&slope, Bits(64)));
        let (size, radius) = (step.upper(), (step.upper().scaled(1)).max(x.upper().scaled(-FINEST.signed())));
        let tiny = first_reach.min(x.upper().max(Mag::ONE)).scaled(-NEAR_BITS);
        let least = if is_brief { tiny.scaled(-NEAR_BITS) } else { Mag::ZERO };
        if size < tiny && !is_below_range(value.upper()) {
            near = Some(around(&x, radius.scaled(8), domain));
        }
        if size.is_zero() || (domain == Domain::Real && !step.im.is_zero()) {
            break;
        } else if let Some(isolated) = isolate(f, &x, radius, domain)? {
            return Ok(Descent::Zero(ProvedZero::Simple(isolated.into())));
        } else if size < reach.scaled(-24)
            && let Some(zero) = rational_zero(f, &around(&x, size.scaled(8), domain))?
        {
            return Ok(Descent::Zero(ProvedZero::Exact(zero)));
        } else if size < radius.scaled(-2) || value.may_be_zero() || size < least {
            break;
        }
        if size + size.scaled(-4) > last_size {
            (setbacks, near) = (setbacks + 1, None);
        }
        if is_brief && setbacks > MAX_SETBACKS {
            break;
        }
        let is_long = size > reach;
        let (step, is_slow) = (
            step.midpoint().scaled(if is_long { reach.top() - size.top() } else { 0 }),
            size > last_size.scaled(-2),
        );
        match line_search(f, (&x, &value), step, is_slow && !is_long, domain)? {
            Move::Zero(found) => return Ok(Descent::Zero(found)),
            Move::To(next, next_value) => (x, value, last_size) = (next, next_value, size),
            Move::Stuck => return Ok(Descent::Lost),
        }
        reach = if is_long { reach.scaled(1) } else { reach };
    }
    Ok(near.map_or(Descent::Lost, Descent::Near))
}

enum Move {
    Zero(ProvedZero),
    To(Complex, Complex),
    Stuck,
}

/// Goes back from x by a multiple of `step` that does not raise |f|. If it `may_grow`, that is doubled while |f|
/// falls. A change of sign on the way is followed up.
fn line_search(
    f: &mut dyn Equation,
    (x, value): (&Complex, &Complex),
    mut step: Complex,
    mut may_grow: bool,
    domain: Domain,
) -> Outcome<Move> {
    let (mut best, mut least, mut may_cross) =
        (Move::Stuck, value.upper() + value.upper().scaled(-24), domain == Domain::Real);
    for _ in 0..MAX_RESCALINGS {
        let next = x.sub(&step, resolving(x, step.upper())).midpoint();
        let next_value = f.value(&next, None)?;
        let sample = |x: &Complex, value: &Complex| Sample::new(x.re.clone(), value);
        let mut bracket = Bracket::of(sample(x, value), sample(&next, &next_value));
        if may_cross && !next_value.may_be_zero() && bracket.changes_sign() {
            match bracket.resolve(f)? {
                Some(found) => return Ok(Move::Zero(found)),
                None => may_cross = false,
            }
        }
        let is_better = next_value.upper() <= least && (domain == Domain::Complex || next_value.im.is_zero());
        if is_better {
            (least, best) = (next_value.upper(), Move::To(next, next_value));
        }
        may_grow &= is_better;
        if !may_grow && !matches!(best, Move::Stuck) {
            break;
        }
        step = step.scaled(if is_better { 1 } else { -1 });
    }
    Ok(best)
}
