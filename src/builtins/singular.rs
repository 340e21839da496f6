//! Why a row has no series. Each complaint is a claim, so it is made only where the known terms prove it.

use std::cmp::Ordering;

use super::cuts::clear_of_negatives;
use crate::ball::{Complex, Field};
use crate::functions::rounding;
use crate::runtime::Stop;
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

pub(super) const BRANCH_POINT: Stop = Stop::NoValue("it has a branch point");
pub(super) const KINK: Stop = Stop::NoValue("it has a kink");
pub(super) const JUMP: Stop = Stop::NoValue("it has a jump");
pub(super) const SINGULARITY: Stop = Stop::NoValue("it has an essential singularity");
pub(super) const NOT_ANALYTIC: Stop = Stop::NoValue("it is not analytic");
const ON_CUT: Stop = Stop::NoValue("it is on a branch cut");

pub(super) const MAY_BE_SINGULAR: Stop =
    Stop::Unproved("cannot expand about what may be a branch point or a jump");
const MAY_CROSS_CUT: Stop = Stop::Unproved("cannot prove that this stays on one side of its branch cut");
const MAY_BE_COMPLEX: Stop = Stop::Unproved("cannot prove that an argument stays real");

/// Whether a complaint says that the function is not even continuous.
pub fn is_jump(complaint: Stop) -> bool {
    complaint == JUMP || complaint == ON_CUT
}

/// The terms of a series after its constant, which has no pole.
pub(super) fn change(g: &Series) -> Series {
    if g.start() != 0 {
        return g.clone();
    }
    Series::new(1, &g.poly().moved(1..g.count(), 0), g.count().saturating_sub(1)).real_if(g.is_real())
}

/// Fails unless the first term is surely not zero, so that the series starts where it seems to.
pub(super) fn check_start(calculus: &Calculus, g: &Series) -> Expansion<()> {
    match g.count() {
        0 => Err(NoSeries::TooFewTerms),
        _ if calculus.leading(g).may_be_zero() => Err(NoSeries::TooWide),
        _ => Ok(()),
    }
}

/// The power of x in the first term that is not zero of the imaginary part of g, and its sign, if those are proved.
fn imaginary_start(calculus: &Calculus, g: &Series) -> Option<(i64, Ordering)> {
    let terms = (0..g.poly().len()).map(|k| g.poly().coefficient(k, calculus.p).ball);
    let (place, first) = terms.enumerate().find(|(_, term)| !term.im.is_zero())?;
    Some((g.start() + place as i64, rounding::sign(&first.im)?))
}

/// A few more terms may settle a `doubt`.
fn unless_short(calculus: &Calculus, doubt: Stop) -> NoSeries {
    const TERMS_LOOKED_AT: usize = 16;
    if calculus.terms < TERMS_LOOKED_AT { NoSeries::TooFewTerms } else { doubt.into() }
}

/// Whether a complex variable surely moves g, which then goes in every direction.
fn fills_a_disc(calculus: &Calculus, g: &Series) -> bool {
    !calculus.along_reals && !g.is_constant() && check_start(calculus, &change(g)).is_ok()
}

/// Fails unless g is known to be real, with `complaint` if it surely is not.
pub(super) fn check_real(calculus: &Calculus, g: &Series, complaint: Stop) -> Expansion<()> {
    match g.is_real() {
        true => Ok(()),
        false if fills_a_disc(calculus, g) || imaginary_start(calculus, g).is_some() => Err(complaint.into()),
        false => Err(unless_short(calculus, MAY_BE_COMPLEX)),
    }
}

/// For a g that starts on a cut along the real axis, and is not known to be real. The function is continuous from above.
pub(super) fn on_cut(calculus: &Calculus, g: &Series) -> NoSeries {
    match imaginary_start(calculus, g) {
        _ if fills_a_disc(calculus, g) => ON_CUT.into(),
        Some((start, sign)) if start % 2 != 0 || sign.is_lt() => ON_CUT.into(),
        Some(_) => MAY_CROSS_CUT.into(),
        None => unless_short(calculus, MAY_CROSS_CUT),
    }
}

/// Whether a ball is clear of the cut along the negative reals, or lies on the real axis and so on one side of it.
pub(super) fn is_off_cut(z: &Complex) -> bool {
    z.im.is_zero() || clear_of_negatives(z)
}

/// The first term of a series that neither vanishes nor has a pole, and is off the cut. An even power may undo a
/// branch point, as in acos(1 − x⁴) and atan(1/x²).
pub(super) fn unit(calculus: &Calculus, g: &Series) -> Expansion<Poly> {
    let leading = calculus.leading(g);
    if g.is_zero() {
        return Err(MAY_BE_SINGULAR.into());
    }
    check_start(calculus, g)?;
    match g.start() {
        0 if !is_off_cut(&leading) => Err(NoSeries::TooWide),
        0 if leading.im.is_zero() && leading.re.is_negative() && !g.is_real() => Err(on_cut(calculus, g)),
        0 => Ok(g.poly().truncated(1)),
        start if start % 4 == 0 || (start < 0 && start % 2 == 0) => Err(MAY_BE_SINGULAR.into()),
        _ => Err(BRANCH_POINT.into()),
    }
}

/// The sign that a real series keeps on both sides of the point.
pub(super) fn side(calculus: &Calculus, g: &Series, complaint: Stop) -> Expansion<Ordering> {
    check_real(calculus, g, NOT_ANALYTIC)?;
    if g.is_zero() {
        return Ok(Ordering::Equal);
    }
    check_start(calculus, g)?;
    let sign = rounding::sign(&calculus.leading(g).re).ok_or(NoSeries::TooWide)?;
    if g.start() % 2 == 0 { Ok(sign) } else { Err(complaint.into()) }
}
