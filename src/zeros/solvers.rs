//! The paper's five methods. They work on points, and prove nothing.
//!
//! An *accuracy* a means an error of 2⁻ᵃ times the distance over which f′ changes much. A method of order ρ takes
//! a to ρa, so each step runs at just the precision that the later ones will use.

use super::Equation;
use super::certify::resolving;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::Outcome;

/// Each step is given this many bits for the constants in its error.
const SLACK: i64 = 12;
/// The order k + 1 of the Taylor method.
const TAYLOR_ORDER: i64 = 4;

/// How the digits of a zero are found. The zero, and its digits, are the same with each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Solver {
    /// The fastest: the Taylor method for half of the digits, and the certificate for the rest.
    #[default]
    Auto,
    /// Newton's method with a difference for the derivative (§3).
    Newton,
    /// The secant method (§4).
    Secant,
    /// Inverse quadratic interpolation (§5).
    InverseQuadratic,
    /// Inverse cubic interpolation (§5).
    InverseCubic,
    /// The zero of a Taylor polynomial (§6).
    Taylor,
}

/// The scales of a simple zero.
pub(super) struct Scales {
    /// log₂ of the distance over which f′ changes much.
    pub(super) distance: i64,
    /// At most |f′|.
    pub(super) slope: Mag,
}

impl Scales {
    /// The error at an accuracy.
    pub(super) fn error(&self, accuracy: i64) -> Mag {
        Mag::pow2(self.distance - accuracy)
    }

    /// f(x), well enough to place the zero to an accuracy.
    fn value(&self, f: &mut dyn Equation, x: &Complex, accuracy: i64) -> Outcome<Complex> {
        Ok(f.value(x, Some(self.error(accuracy + 4) * self.slope))?.midpoint())
    }

    /// x − step, with no more bits than an accuracy needs.
    fn moved(&self, x: &Complex, step: &Complex, accuracy: i64) -> Complex {
        x.sub(&step.midpoint(), resolving(x, self.error(accuracy - 56))).midpoint()
    }
}

/// The accuracies, up to `goal`, that a method of this order goes through. The first `held` of them are at most `now`.
fn schedule(now: i64, goal: i64, order: f64, held: usize) -> Vec<i64> {
    let back = |a: &i64| Some(((a - SLACK) as f64 / order).ceil() as i64 + SLACK);
    let steps = std::iter::successors(Some(goal), back).take_while(|&a| a > now).count();
    let mut accuracies: Vec<i64> = std::iter::successors(Some(goal), back).take(steps + held).collect();
    accuracies.reverse();
    accuracies
}

impl Solver {
    /// Its name in a plan.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Newton => "discrete Newton (§3)",
            Self::Secant => "secant (§4)",
            Self::InverseQuadratic => "inverse quadratic (§5)",
            Self::InverseCubic => "inverse cubic (§5)",
            Self::Auto | Self::Taylor => "Taylor, order 4 (§6)",
        }
    }

    /// From a point `x` whose accuracy is `now`, at least 100, one whose accuracy should be `goal`.
    pub(super) fn improve(
        self,
        f: &mut dyn Equation,
        scales: &Scales,
        x: Complex,
        now: i64,
        goal: i64,
    ) -> Outcome<Complex> {
        f.stage(self.name());
        // The order of inverse interpolation in m points solves ρᵐ = 1 + ρ + … + ρᵐ⁻¹.
        match self {
            Self::Newton => newton(f, scales, x, &schedule(now, goal, 2.0, 1)),
            Self::Secant => interpolate(f, scales, &x, 2, &schedule(now, goal, 1.618_033_988, 2)),
            Self::InverseQuadratic => interpolate(f, scales, &x, 3, &schedule(now, goal, 1.839_286_755, 3)),
            Self::InverseCubic => interpolate(f, scales, &x, 4, &schedule(now, goal, 1.927_561_975, 4)),
            Self::Auto | Self::Taylor => taylor(f, scales, x, &schedule(now, goal, TAYLOR_ORDER as f64, 1)),
        }
    }
}

/// x − f(x)h/(f(x + h) − f(x)), with h about the error of x.
fn newton(f: &mut dyn Equation, scales: &Scales, mut x: Complex, accuracies: &[i64]) -> Outcome<Complex> {
    for step in accuracies.windows(2) {
        let (h, p) = (scales.distance - step[0], Bits(0).adjusted(step[1] - step[0] + 16));
        let beside = x.add(&Complex::int(1).scaled(h), resolving(&x, scales.error(step[1]))).midpoint();
        let (here, there) = (scales.value(f, &x, step[1])?, scales.value(f, &beside, step[1])?);
        x = scales.moved(&x, &here.div(&there.sub(&here, p), p).scaled(h), step[1]);
    }
    Ok(x)
}

/// The value at y = 0 of the polynomial x(y) through the last `held` points, by Neville's rule.
///
/// The error of f at point j moves that value by its product with εₗ/εⱼ over the later points l, so f is evaluated
/// once at each point, to what its most demanding use needs.
fn interpolate(
    f: &mut dyn Equation,
    scales: &Scales,
    x: &Complex,
    held: usize,
    accuracies: &[i64],
) -> Outcome<Complex> {
    let (mut points, mut best) = (Vec::<(Complex, Complex)>::new(), x.clone());
    for (j, &accuracy) in accuracies[..accuracies.len() - 1].iter().enumerate() {
        let need = |last: usize| {
            accuracies[last + 1] - accuracies[j + 1..=last].iter().map(|a| a - accuracy).sum::<i64>()
        };
        let needed =
            (j.max(held - 1)..(j + held).min(accuracies.len() - 1)).map(need).max().unwrap_or(accuracy);
        // A point that is better than planned would spoil that count, so it is moved to where it should be.
        let point = scales.moved(&best, &Real::one().scaled(scales.distance - accuracy + 2).into(), accuracy);
        points.push((scales.value(f, &point, needed + SLACK)?, point));
        if let Some(latest) = points.len().checked_sub(held).map(|first| &points[first..]) {
            let p = resolving(x, scales.error(accuracies[j + 1]));
            let mut column: Vec<Complex> = latest.iter().map(|point| point.1.clone()).collect();
            for gap in 1..held {
                for k in 0..held - gap {
                    let (early, late) = (&latest[k].0, &latest[k + gap].0);
                    let difference = column[k + 1].sub(&column[k], p).midpoint();
                    let bits = p.adjusted(
                        (difference.upper() * late.upper() / early.lower()).top().min(x.upper().top())
                            - x.upper().top(),
                    );
                    let step = difference.mul(&late.div(&late.sub(early, bits), bits), bits);
                    column[k] = column[k + 1].sub(&step.midpoint(), p).midpoint();
                }
            }
            best = column.swap_remove(0);
        }
    }
    Ok(best)
}

/// The zero of the Taylor polynomial c₀ + c₁δ + … + cₖδᵏ, by Newton's method on it.
fn taylor(f: &mut dyn Equation, scales: &Scales, mut x: Complex, accuracies: &[i64]) -> Outcome<Complex> {
    for step in accuracies.windows(2) {
        let (now, next) = (step[0], step[1]);
        let value = scales.value(f, &x, next)?;
        let Some(mut terms) =
            f.taylor(&x, TAYLOR_ORDER as usize, resolving(&x, scales.error(next - now)), next - now)?
        else {
            break;
        };
        terms[0] = value;
        let mut delta = Complex::int(0);
        for goal in schedule(now, next, 2.0, 0) {
            // Term k is about 2^(−k·now), so it needs that many bits fewer.
            let bits = |k: usize| Bits(0).adjusted(goal + 32 - now * k.max(1) as i64);
            let (mut sum, mut slope) = (Complex::int(0), Complex::int(0));
            for (k, term) in terms.iter().enumerate().rev() {
                slope = slope.mul(&delta, bits(k + 2)).add(&sum, bits(k + 1));
                sum = sum.mul(&delta, bits(k + 1)).add(term, bits(k));
            }
            delta =
                delta.sub(&sum.div(&slope, Bits(0).adjusted(goal / 2 + 32)).midpoint(), bits(0)).midpoint();
        }
        x = scales.moved(&x, &-delta, next);
    }
    Ok(x)
}
