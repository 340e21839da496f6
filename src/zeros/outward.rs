//! The search outward from a point, through ever longer stretches on both sides.

use super::bisect::{Look, look};
use super::bracket::Sample;
use super::guess::to_both_sides;
use super::sweep::Sweep;
use super::{Equation, ProvedZero, Solver, refine};
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::runtime::Outcome;

/// The costly looks in all stretches together.
const LOOKS: usize = 48;

/// A real zero, with those near 0 first, or why none was found.
pub fn anywhere(f: &mut dyn Equation) -> Outcome<Result<ProvedZero, &'static str>> {
    f.stage("search");
    if let Some(found) = outward(f, &Real::ZERO, Mag::ONE)? {
        return Ok(Ok(found));
    }
    // A costly function may have spent the budget on the first stretches.
    f.start_budget();
    let found = match look(f, Real::ZERO)? {
        Look::Zero(found) => Some(found),
        Look::Other(first) => to_both_sides(f, first, Mag::from(64))?,
    };
    Ok(found.ok_or("a search outward from 0 finds no real one"))
}

/// Each stretch ends at a power of two times the first, and keeps a number of pieces. They grow faster and are searched less
/// finely further out.
fn stretches() -> impl Iterator<Item = (i64, usize)> {
    let near = (0..8).map(|power| (power, 32));
    let middle = (8..72).step_by(4).map(|power| (power, 8));
    near.chain(middle).chain([128, 256, 512, 1024].map(|power| (power, 4)))
}

/// A real zero on either side of `centre`, which is exact. Of two that are as near, it is the higher.
pub(super) fn outward(f: &mut dyn Equation, centre: &Real, first: Mag) -> Outcome<Option<ProvedZero>> {
    let mut ends = match look(f, centre.clone())? {
        Look::Zero(found) => return Ok(Some(found)),
        Look::Other(sample) => [sample.clone(), sample],
    };
    let mut sweep = Sweep::new(f, LOOKS);
    for (power, pieces) in stretches() {
        let mut zeros = Vec::new();
        for (end, is_below) in ends.iter_mut().zip([false, true]) {
            let x = centre
                .add(&Real::from(Float::from(first)).scaled(power).negated_if(is_below), Bits(128))
                .midpoint();
            let (next, at_end) = match look(sweep.f, x.clone())? {
                Look::Zero(found) => (Sample::without_sign(x), Some(found)),
                Look::Other(sample) => (sample, None),
            };
            zeros.extend(sweep.run(end, &next, pieces)?.or(at_end));
            *end = next;
        }
        if let [above, below] = &mut zeros[..] {
            let excess = place(sweep.f, above)?
                .add(&place(sweep.f, below)?, Bits(128))
                .sub(&centre.clone().scaled(1), Bits(128));
            return Ok(Some(zeros.swap_remove(usize::from(excess.is_positive()))));
        } else if !zeros.is_empty() {
            return Ok(zeros.pop());
        }
    }
    Ok(None)
}

/// Where a zero lies, well enough to compare it with another.
fn place(f: &mut dyn Equation, zero: &mut ProvedZero) -> Outcome<Real> {
    Ok(refine(f, zero, Bits(128), Solver::Auto)?.ball.re)
}
