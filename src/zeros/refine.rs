//! From a zero that is proved to exist, to its digits.

use super::certify::{Domain, Isolated, around, holds, image, resolving};
use super::recognise::{closed_zero, rational_zero, suggestion};
use super::solvers::Scales;
use super::{Equation, ProvedZero, Solver};
use crate::ball::{Bits, Complex, Field, Mag, Part};
use crate::exact::{Closed, Enclosed, Number, Rational};
use crate::runtime::{Context, Outcome, Stop};

/// Interval Newton alone takes a zero this far, where a rational one shows and the solvers take over.
const SEED: i64 = 160;
/// Halving gains a bit with each step, and is not asked for more than these.
const MAX_HALVED: Bits = Bits(40_000);

/// The zero to about `p` bits. `found` keeps what is gained.
pub fn refine(f: &mut dyn Equation, found: &mut ProvedZero, p: Bits, solver: Solver) -> Outcome<Enclosed> {
    if let ProvedZero::Crossing(bracket) = found {
        if p > MAX_HALVED {
            return Err(Stop::TooLong("a zero that is not simple is limited to 40,000 bits"));
        }
        f.stage("bisection");
        if let Some(better) = bracket.narrow(f, p)? {
            *found = better;
        }
    }
    let mut parts = [None, None];
    if let ProvedZero::Simple(isolated) = found {
        let (scales, size) = (isolated.scales(), isolated.region.upper());
        isolated.contract(f, |zero| scales.error(SEED).min(tolerance(zero, size, Bits(SEED as u64))))?;
        match rational_zero(f, &isolated.zero)? {
            Some(number) if isolated.has(&number.clone().into(), f.context())? => {
                *found = ProvedZero::Exact(number)
            }
            _ => {
                isolated.leap(f, &scales, tolerance(&isolated.zero, size, p), solver)?;
                isolated.contract(f, |zero| tolerance(zero, size, p))?;
                parts = [isolated.mirrored(f, Part::Real)?, isolated.mirrored(f, Part::Imaginary)?];
                if let Some(closed) = isolated.closed(f, &parts)? {
                    *found = closed;
                }
            }
        }
    }
    if let ProvedZero::Exact(Number { re, im }) = found {
        parts = [Some(re.clone()), Some(im.clone())];
    } else if let ProvedZero::Closed(known) = found {
        (parts, known.1) = (known.0.rational_parts(), known.0.ball(p, f.context())?);
    }
    Ok(Enclosed { ball: found.ball(p), parts })
}

/// The error that leaves `p` bits of a zero, or of `size` while it may be 0.
fn tolerance(zero: &Complex, size: Mag, p: Bits) -> Mag {
    if zero.may_be_zero() { size } else { zero.lower() }.scaled(-p.signed())
}

impl Isolated {
    fn scales(&self) -> Scales {
        let distance = self.region.error().top() + self.slope.accuracy().min(1 << 30);
        Scales { distance: distance.min(self.region.upper().top() + 16), slope: self.slope.lower() }
    }

    /// Whether a number is surely in the region.
    pub(super) fn has(&self, x: &Closed, context: &Context) -> Outcome<bool> {
        Ok(holds(&self.region, &x.ball(resolving(&self.region, self.region.error()) + 512, context)?))
    }

    /// The closed form of a complex zero with a part that may be zero, where no mirror has shown that.
    fn closed(&self, f: &mut dyn Equation, known: &[Option<Rational>; 2]) -> Outcome<Option<ProvedZero>> {
        let is_open = |part: Part| known[part].is_none() && self.zero.part(part).may_be_zero();
        if self.zero.im.is_zero() || !Part::BOTH.into_iter().any(is_open) {
            return Ok(None);
        }
        Ok(match closed_zero(f, &self.zero)? {
            Some(ProvedZero::Closed(known)) if self.has(&known.0, f.context())? => {
                Some(ProvedZero::Closed(known))
            }
            _ => None,
        })
    }

    /// N for a ball X about an exact centre, aiming at `tolerance`.
    fn step(&self, f: &mut dyn Equation, x: &Complex, tolerance: Mag) -> Outcome<Complex> {
        let (centre, scales) = (x.midpoint(), self.scales());
        // The step can at most square the error.
        let accuracy = scales.distance - x.error().top();
        let tolerance = tolerance.max(scales.error(2 * accuracy + 16)).scaled(-4);
        let gain = accuracy.min(x.error().top() - tolerance.top());
        let value = f.value(&centre, Some(tolerance * scales.slope))?;
        let terms = (gain > self.slope.accuracy())
            .then(|| f.taylor(x, 2, resolving(x, scales.error(gain)), gain - 8));
        let sharper = terms.transpose()?.flatten().map(|mut terms| terms.swap_remove(1));
        let slope = sharper
            .filter(|slope| slope.error() < self.slope.error() && (slope.im.is_zero() || !x.im.is_zero()));
        Ok(match (&slope, holds(&self.region, &centre)) {
            (Some(slope), _) => image(&centre, &value, slope, tolerance),
            (None, true) => image(&centre, &value, &self.slope, tolerance),
            (None, false) => Complex::UNKNOWN,
        })
    }

    /// Steps of interval Newton, for as long as they gain.
    fn contract(&mut self, f: &mut dyn Equation, tolerance: impl Fn(&Complex) -> Mag) -> Outcome<()> {
        f.stage("interval Newton");
        while self.zero.error() > tolerance(&self.zero) {
            let next = self.step(f, &self.zero, tolerance(&self.zero))?;
            if next.error() > self.zero.error().scaled(-1) || !next.sub(&self.zero, Bits::ROUGH).may_be_zero()
            {
                break;
            }
            self.zero = next;
        }
        Ok(())
    }

    /// Has the solver suggest a point, and keeps the step from there if that proves it.
    fn leap(&mut self, f: &mut dyn Equation, scales: &Scales, tolerance: Mag, solver: Solver) -> Outcome<()> {
        let (now, target) = (scales.distance - self.zero.error().top(), scales.distance - tolerance.top());
        let goal = if solver == Solver::Auto { target / 2 + 32 } else { target + 16 };
        if now < SEED - 32 || goal <= now {
            return Ok(());
        }
        let point = solver.improve(f, scales, self.zero.midpoint(), now, goal)?;
        f.stage("interval Newton");
        let x = around(&point, scales.error(goal - 8), Domain::real_if(self.zero.im.is_zero()));
        let next = if holds(&self.region, &x) { self.step(f, &x, tolerance)? } else { Complex::UNKNOWN };
        if holds(&x, &next) {
            self.zero = next;
        }
        Ok(())
    }

    /// A part of the zero, if it lies on a line where f is real or imaginary. Then its mirror image in that line is
    /// a zero too (Schwarz), and they are the same if both are in the region.
    fn mirrored(&self, f: &mut dyn Equation, part: Part) -> Outcome<Option<Rational>> {
        let x = self.zero.part(part);
        let Some(value) = suggestion(x).filter(|_| !self.zero.im.is_zero()) else { return Ok(None) };
        let near = self.zero.midpoint().widened(self.zero.error().scaled(3));
        let is_near = value.ball(resolving(&near, near.error())).sub(x, Bits::ROUGH).upper()
            <= self.zero.error().scaled(1) + self.zero.error();
        Ok((is_near && holds(&self.region, &near) && f.is_mirrored(&near, part, &value)?).then_some(value))
    }
}
