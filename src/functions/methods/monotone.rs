//! From a function of a point to a function of a ball.

use crate::ball::{Bits, Field, Mag, Real};
use crate::runtime::{Outcome, Stop};

/// f on a ball where it is monotonic.
///
/// If the radius is small beside `scale`, the distance over which f's slope changes little, this is f at the
/// centre, widened by the radius times `slope`. That gets f at the centre, and bounds |f′| on the whole ball.
/// Otherwise it is the hull of f at the ends.
pub(crate) fn monotone(
    x: &Real,
    p: Bits,
    scale: Mag,
    slope: impl FnOnce(&Real) -> Mag,
    f: impl Fn(&Real, Bits) -> Outcome<Real>,
) -> Outcome<Real> {
    if !x.is_finite() {
        Ok(Real::UNKNOWN)
    } else if x.is_exact() {
        f(x, p)
    } else if x.radius() <= scale.scaled(-NARROW) {
        let centre = f(&x.midpoint(), p)?;
        let spread = x.radius() * slope(&centre);
        Ok(centre.widened(spread))
    } else {
        let [low, high] = x.ends(p);
        // An end that is past the range says nothing of the rest of the ball.
        let end = |x: &Real| {
            f(x, p).or_else(|stop| if stop == Stop::Overflow { Ok(Real::UNKNOWN) } else { Err(stop) })
        };
        Ok(end(&low)?.hull(&end(&high)?, p))
    }
}

/// A radius of at most 2 to minus this of the scale is small.
const NARROW: i64 = 10;

/// At least e^(2r), for r ≤ 2⁻¹⁰: how much a slope can grow across a small radius, when its logarithm has a
/// slope of at most 2.
pub(crate) fn growth(r: Mag) -> Mag {
    Mag::ONE + r.scaled(2)
}
