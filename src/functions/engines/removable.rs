//! A formula at a point where it is 0/0 or ∞ − ∞ in a parameter, although the function is analytic there.
//!
//! The function is evaluated a tiny step h to the side. To bound what that changes, the formula runs roughly on the four
//! sides of a square of half-width R about the parameter, with every inexact parameter widened by R/16. By the maximum
//! principle the largest size M found there holds inside as well. Along the line from the point taken to the true one,
//! that region reaches S = min(R/2h, R/16δ) times as far, for radii of δ. So by Schwarz's lemma the values differ by at
//! most 2M/S.

use smallvec::SmallVec;

use super::Operand;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::Outcome;

/// R is 2 to this power, unless the radii call for more.
const USUAL_REACH: i64 = -12;

/// Whether `x` may be an integer, or is so near one that dividing by the distance would cost most of `p` bits.
pub fn is_near_integer(x: &Operand, p: Bits) -> bool {
    let Operand::Ball(rest) = x.split(Bits::ROUGH).1 else { return x.is_integer() };
    rest.accuracy() < 4 && rest.upper().top() < -1 || rest.upper().top() < -p.signed()
}

/// The function at `parameters`, where `formula` fails for the first of them and holds a little way off. It must be
/// analytic in all of them wherever the formula is finite on the square, and whatever else it takes must be exact.
pub fn at_limit(
    parameters: &[&Operand],
    p: Bits,
    formula: impl Fn(&[Operand], Bits) -> Outcome<Complex>,
) -> Outcome<Complex> {
    let (radius, log_reach, rough) = geometry(parameters);
    let (most, margin) = (bound_near(parameters, &formula)?, Mag::pow2(log_reach - 4));
    if !most.is_finite() {
        return Ok(Complex::UNKNOWN);
    }
    // The step leads away from the integer, and is clear of the radii.
    let log_step = (log_reach - p.signed()).max(radius.top() + 3).min(log_reach - 3);
    let bits = rough.adjusted(-2 * log_step) + (p.0 / 8).min(64);
    let mut moved: SmallVec<[Operand; 3]> = parameters.iter().map(|x| x.centre()).collect();
    let step = Real::one().scaled(log_step).negated_if(moved[0].split(rough).1.leans_left());
    moved[0] = moved[0].add(&step.into(), bits);
    let share = Mag::pow2(log_step + 1 - log_reach).max(radius / margin);
    Ok(formula(&moved, bits)?.widened((most * share).scaled(1)))
}

/// δ, log₂ R, and the precision on the square.
fn geometry(parameters: &[&Operand]) -> (Mag, i64, Bits) {
    let radius = parameters.iter().map(|x| x.error()).fold(Mag::ZERO, Mag::max);
    let rough = Bits(64) + parameters.iter().map(|x| x.whole_bits()).fold(0, u64::max);
    (radius, (radius.top() + 6).max(USUAL_REACH), rough)
}

/// M. For that alone, whatever else the formula takes may be a ball.
pub fn bound_near(
    parameters: &[&Operand],
    formula: impl Fn(&[Operand], Bits) -> Outcome<Complex>,
) -> Outcome<Mag> {
    let (_, log_reach, rough) = geometry(parameters);
    if log_reach > -2 {
        return Ok(Mag::INFINITY);
    }
    let (reach, margin) = (Real::one().scaled(log_reach), Mag::pow2(log_reach - 4));
    let widened = |x: &&Operand| match x.is_exact() {
        true => (*x).clone(),
        false => Operand::Ball(x.rough().midpoint().rounded(rough).widened(margin)),
    };
    let mut moved: SmallVec<[Operand; 3]> = parameters.iter().map(widened).collect();
    let (first, mut most) = (moved[0].clone(), Mag::ZERO);
    let mut side = Complex::new(reach.clone(), Real::around_zero(reach.upper()));
    for _ in 0..4 {
        moved[0] = first.add(&Operand::Ball(side.clone()), rough);
        most = most.max(formula(&moved, rough)?.upper());
        side = side.times_i();
    }
    Ok(most)
}
