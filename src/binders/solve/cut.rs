//! What a search starts from is cut to a fixed length, so that every precision chooses the same zero.

use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::exact::Enclosed;

/// A guess or an end is cut to this many bits.
pub(super) const START_BITS: i64 = 40;
/// A ball that is this many bits finer than a cut and still lies across one is taken by its centre.
const PATIENCE: i64 = 256;

/// `x` cut to a multiple of 2^`unit`, and moved by `outward` units unless it is one already.
pub(super) fn cut(x: &Real, unit: i64, outward: i64) -> Real {
    let is_whole = x.is_exact() && x.mid().bottom() >= unit;
    if is_whole || x.is_zero() {
        return x.clone();
    }
    x.nearest_multiple(unit).add(&Real::from(outward).scaled(unit), Bits::EXACT)
}

/// Whether every point of `x` is cut to the same number.
fn is_steady_at(x: &Real, unit: i64) -> bool {
    let [low, high] = x.ends(Bits(64).adjusted(x.upper().top() - unit));
    x.is_exact() || low.nearest_multiple(unit).mid() == high.nearest_multiple(unit).mid()
}

/// The same, or else whether it is so narrow that more bits are unlikely to tell.
pub(super) fn can_be_cut(x: &Real, unit: i64) -> bool {
    x.radius() < Mag::pow2(unit - PATIENCE) || (x.radius() < Mag::pow2(unit - 2) && is_steady_at(x, unit))
}

/// Whether every point of a guess is cut to the same number. One below a power of two is cut a bit finer.
pub(super) fn is_steady(guess: &Complex) -> bool {
    let units = [guess.upper(), guess.lower()].map(|size| size.top() - START_BITS);
    let is_part_steady = |x: &Real| {
        units.iter().all(|&unit| is_steady_at(x, unit))
            && x.nearest_multiple(units[0]).mid() == x.nearest_multiple(units[1]).mid()
    };
    !guess.may_be_zero() && is_part_steady(&guess.re) && is_part_steady(&guess.im)
}

/// A ball of about `bits` that holds `value`, and is the same for every narrow enough ball around the same number.
pub(super) fn widened(value: &Enclosed, bits: i64) -> Option<Enclosed> {
    let mut ball = value.ball.clone();
    for part in Part::BOTH.into_iter().filter(|&part| value.parts[part].is_none()) {
        let x = ball.part_mut(part);
        let unit = if x.may_be_zero() { 0 } else { x.upper().top() } - bits;
        if !x.is_exact() {
            *x = can_be_cut(x, unit).then(|| x.nearest_multiple(unit).widened(Mag::pow2(unit)))?;
        }
    }
    Some(Enclosed { ball, parts: value.parts.clone() })
}
