//! Interval Newton.
//!
//! Let f be analytic on a rectangle X with its derivative in a rectangle D that does not hold 0, and let c be in X.
//! Both are convex, so f(z) − f(c) is z − c times a number in D. So f has at most one zero in X, and that lies in
//! N = c − f(c)/D. If N lies within X there is one, since z − f(z)/(that number) maps X into itself (Brouwer).

use super::{Equation, ProvedZero};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::runtime::Outcome;

/// A derivative that is right to this many bits makes the steps contract.
const CONTRACTING: i64 = 3;

/// Where a zero is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    /// On the real line.
    Real,
    /// In the plane.
    Complex,
}

impl Domain {
    pub(super) fn real_if(real: bool) -> Self {
        if real { Self::Real } else { Self::Complex }
    }
}

/// A simple zero.
#[derive(Clone, Debug)]
pub struct Isolated {
    /// It is the only zero here.
    pub(super) region: Complex,
    /// The derivative on the region.
    pub(super) slope: Complex,
    /// It lies here. The imaginary part is exactly zero for a real problem.
    pub(super) zero: Complex,
}

/// The precision that resolves `size` beside `x`.
pub(super) fn resolving(x: &Complex, size: Mag) -> Bits {
    Bits(64).adjusted((x.upper().top() - size.top()).clamp(0, 1 << 40))
}

/// `centre` with every number within `radius` of it, or with every real one.
pub(super) fn around(centre: &Complex, radius: Mag, domain: Domain) -> Complex {
    match domain {
        Domain::Real => centre.re.clone().widened(radius).into(),
        Domain::Complex => centre.clone().widened(radius),
    }
}

/// Whether `outer` surely holds all of `inner`.
pub(super) fn holds(outer: &Complex, inner: &Complex) -> bool {
    let part = |outer: &Real, inner: &Real| {
        let (p, radius) =
            (inner.mid().size().max(outer.mid().size()) + 64, |x: &Real| Real::from(Float::from(x.radius())));
        let reach = inner.midpoint().sub(&outer.midpoint(), p).abs().add(&radius(inner), p);
        radius(outer).sub(&reach, p).is_non_negative()
    };
    inner.is_finite() && part(&outer.re, &inner.re) && part(&outer.im, &inner.im)
}

/// The derivative on `region`, if f may vanish there and the derivative is known well enough for the steps to contract.
fn slope_on(f: &mut dyn Equation, region: &Complex) -> Outcome<Option<Complex>> {
    let terms = f.taylor(region, 2, resolving(region, region.error()), CONTRACTING)?;
    let is_fit = |terms: &Vec<Complex>| !region.im.is_zero() || terms.iter().all(|term| term.im.is_zero());
    Ok(terms
        .filter(|terms| is_fit(terms) && terms[0].may_be_zero())
        .map(|mut terms| terms.swap_remove(1))
        .filter(|slope| !slope.may_be_zero() && slope.accuracy() >= CONTRACTING))
}

/// The zero in a real `region` across which f changes sign, if the slope there proves it simple.
pub(super) fn simple_zero_in(f: &mut dyn Equation, region: &Complex) -> Outcome<Option<ProvedZero>> {
    let Some(slope) = slope_on(f, region)? else { return Ok(None) };
    Ok(Some(ProvedZero::Simple(Isolated { zero: region.clone(), region: region.clone(), slope }.into())))
}

/// N, given f(c) and D, with no more rounding than `tolerance`.
pub(super) fn image(centre: &Complex, value: &Complex, slope: &Complex, tolerance: Mag) -> Complex {
    let bits = Bits(0)
        .adjusted((value.upper() / slope.lower()).top().min(Mag::RANGE) - tolerance.top())
        .min(resolving(centre, tolerance))
        + 8;
    let step = value.div(slope, bits);
    centre.sub(&step, resolving(centre, tolerance).max(bits))
}

/// The zero within `radius` of an exact `centre`, if that can be proved.
pub(super) fn isolate(
    f: &mut dyn Equation,
    centre: &Complex,
    radius: Mag,
    domain: Domain,
) -> Outcome<Option<Isolated>> {
    let region = around(centre, radius, domain);
    let Some(slope) = slope_on(f, &region)? else { return Ok(None) };
    let tolerance = radius.scaled(-16);
    let zero = image(centre, &f.value(centre, Some(tolerance * slope.lower()))?, &slope, tolerance);
    Ok(holds(&region, &zero).then_some(Isolated { region, slope, zero }))
}

/// The same on the real line.
pub fn isolate_real(f: &mut dyn Equation, centre: &Real, radius: Mag) -> Outcome<Option<ProvedZero>> {
    let isolated = isolate(f, &centre.clone().into(), radius, Domain::Real)?;
    Ok(isolated.map(|isolated| ProvedZero::Simple(isolated.into())))
}
