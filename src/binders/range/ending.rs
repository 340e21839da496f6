//! The part of a range next to a singular point, or out to infinity.

use super::{Approach, Attempt, Line, Point, Trouble};
use crate::asymptotic::{Asymptotics, Convergence, Measure, NO_GERM, Tail};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::Stop;
use crate::series::{Expansion, NoSeries};

/// The terms of a first germ, which tells what kind of end it is.
const FIRST_TERMS: usize = 4;
/// The most terms of a germ that is one or two series, of one with a slow function, and of any other.
const MAX_TERMS: [usize; 3] = [3000, 160, 20];
/// No cut is sought that is nearer to the point than 2 to minus this, for each bit of the result.
const MAX_DEPTH_PER_BIT: i64 = 16;

/// A tail, with all that it takes to sharpen it.
pub(in crate::binders) struct Ending<'a> {
    approach: Approach,
    measure: Measure,
    asymptotics: Asymptotics<'a>,
    tail: Tail,
    is_simple: bool,
    /// Whether the variable of its germ is √t.
    is_in_root: bool,
    /// Where it is, for a message.
    place: String,
}

/// What a look at an end shows.
pub(in crate::binders) enum Opened<'a> {
    Converges(Ending<'a>),
    /// If only waves are to blame, the difference of two values of the ending is still what lies between.
    Diverges(Option<Ending<'a>>),
}

impl<'a> Ending<'a> {
    /// The end that is at `place` in the user's words.
    pub(in crate::binders) fn open(
        line: &Line<'a>,
        approach: Approach,
        measure: Measure,
        place: String,
    ) -> Attempt<Opened<'a>> {
        Self::with_terms(line, approach, measure, place, FIRST_TERMS)
    }

    fn with_terms(
        line: &Line<'a>,
        approach: Approach,
        measure: Measure,
        place: String,
        terms: usize,
    ) -> Attempt<Opened<'a>> {
        let is_finite = !matches!(approach.point, Point::Infinity);
        let in_power = |power: i64| {
            line.with_germs(terms, line.task.p + 32, |asymptotics| {
                let mut germ = line.germ_in_power(&approach, power, asymptotics)?;
                if is_finite {
                    // With x = 1/t, the step of tⁿ is n·tⁿ⁺¹·dx.
                    germ = asymptotics.product(&germ, &asymptotics.power_of_t(power, power + 1)?)?;
                }
                Ok((asymptotics.tail(&germ, measure)?, germ.is_simple(), power == 2))
            })
        };
        // An inner binder takes several arguments only as power series, which a square root is in √t.
        let expansion = match in_power(1) {
            Err(NoSeries::Stopped(NO_GERM)) if is_finite && line.task.binding.depth > 1 => in_power(2),
            expansion => expansion,
        };
        let ((convergence, is_simple, is_in_root), asymptotics) = explained(expansion, &place)?;
        let ending = |tail| Self { approach, measure, asymptotics, tail, is_simple, is_in_root, place };
        Ok(match convergence {
            Convergence::Converges(tail) => Opened::Converges(ending(tail)),
            Convergence::Diverges(tail) => Opened::Diverges(tail.map(ending)),
        })
    }

    fn most_terms(&self, line: &Line) -> usize {
        MAX_TERMS[if self.is_simple { usize::from(line.task.binding.is_slow()) } else { 2 }]
    }

    /// Takes a germ of about this many terms, if that can be had.
    pub(in crate::binders) fn sharpen(&mut self, line: &Line<'a>, terms: usize) -> Attempt<()> {
        let terms = terms.min(self.most_terms(line));
        match Self::with_terms(line, self.approach.clone(), self.measure, self.place.clone(), terms) {
            Ok(Opened::Converges(sharper) | Opened::Diverges(Some(sharper))) => *self = sharper,
            Err(trouble) if !trouble.is_doubt() => return Err(trouble),
            _ => {}
        }
        Ok(())
    }

    /// Whether the function may oscillate there.
    pub(in crate::binders) fn has_waves(&self) -> bool {
        self.asymptotics.has_waves()
    }

    /// How far its germ holds.
    pub(in crate::binders) fn radius(&self) -> Mag {
        self.outer(self.tail.radius())
    }

    /// At most the t for a value of the variable of its germ.
    fn outer(&self, radius: Mag) -> Mag {
        if self.is_in_root { radius.mul_down(radius).scaled(-1) } else { radius }
    }

    /// The largest t at which it can start.
    pub(in crate::binders) fn first_radius(&self) -> Mag {
        self.outer(self.tail.first_radius(self.asymptotics.calculus.p))
    }

    /// About its size from where t is `radius` on, if its first terms tell that.
    pub(in crate::binders) fn size(&mut self, radius: Mag) -> Attempt<Mag> {
        Ok(self.value(&Real::from(Mag::ONE / radius), Mag::INFINITY)?.lower())
    }

    /// At least what is not known of it from where t is `radius` on.
    pub(in crate::binders) fn error(&mut self, radius: Mag) -> Attempt<Mag> {
        self.asymptotics.resume();
        let radius = if self.is_in_root { radius.sqrt() } else { radius };
        explained(self.tail.error(radius, &mut self.asymptotics), &self.place)
    }

    /// The error that it may have from `radius` on, for `p` bits of a result of about this `scale`. If that is zero, its own
    /// first bound stands in.
    pub(in crate::binders) fn tolerance(&mut self, mut radius: Mag, mut scale: Mag, p: Bits) -> Attempt<Mag> {
        while scale.is_zero() && radius.top() > -MAX_DEPTH_PER_BIT * p.signed() {
            scale = Some(self.error(radius)?.scaled(-p.signed()))
                .filter(|error| error.is_finite())
                .unwrap_or(Mag::ZERO);
            radius = radius.scaled(radius.top().min(-1));
        }
        Ok(scale.scaled(-p.signed()))
    }

    /// The largest t up to `radius` from which the error is at most `tolerance`. It takes more terms to keep that above
    /// `preferred`.
    pub(in crate::binders) fn cut(
        &mut self,
        line: &Line<'a>,
        radius: Mag,
        preferred: Mag,
        tolerance: Mag,
    ) -> Attempt<Mag> {
        let most = self.most_terms(line);
        let (error, terms) = (self.error(preferred)?, self.asymptotics.calculus.terms);
        if error > tolerance && self.tail.gains_from_terms() && terms < most {
            // Each term gains the bits by which the cut is within the radius of the germ.
            let gain =
                ((self.radius() / preferred).log2() / if self.is_in_root { 2.0 } else { 1.0 }).max(1.0);
            let lacking = (error / tolerance).log2().min(line.task.p.0 as f64 + 64.0);
            self.sharpen(line, terms + (lacking / gain) as usize + 2)?;
        }
        // Steps that double find a radius that will do, and halving them finds about the largest.
        let (mut failing, mut step) = (radius.min(self.first_radius()), 1);
        if self.error(failing)? <= tolerance {
            return Ok(failing);
        }
        while self.error(failing.scaled(-step))? > tolerance {
            (failing, step) = (failing.scaled(-step), 2 * step);
            if step > MAX_DEPTH_PER_BIT * line.task.p.signed() {
                return Err(Trouble::unproved(format!(
                    "cannot bound the function closely enough {}",
                    self.place
                )));
            }
        }
        while step > 1 {
            step /= 2;
            if self.error(failing.scaled(-step))? > tolerance {
                failing = failing.scaled(-step);
            }
        }
        for eighths in [7, 6, 5] {
            let radius = failing.mul_down(Mag::from(eighths)).scaled(-3);
            if self.error(radius)? <= tolerance {
                return Ok(radius);
            }
        }
        Ok(failing.scaled(-1))
    }

    /// Its value from where 1/t is `start` on.
    pub(in crate::binders) fn value(&mut self, start: &Real, tolerance: Mag) -> Attempt<Complex> {
        self.asymptotics.resume();
        let start = &if self.is_in_root { start.sqrt(self.asymptotics.calculus.p) } else { start.clone() };
        explained(self.tail.value(start, tolerance, &mut self.asymptotics), &self.place)
    }

    /// The bits and the terms of its germ.
    pub(in crate::binders) fn effort(&self) -> (Bits, usize) {
        (self.asymptotics.calculus.p, self.asymptotics.calculus.terms)
    }
}

/// A result, or the message for a germ that is lacking at `place`.
pub(in crate::binders) fn explained<T>(expansion: Expansion<T>, place: &str) -> Attempt<T> {
    expansion.map_err(|reason| match reason {
        NoSeries::TooWide => Trouble::too_wide(format!(
            "cannot decide whether a term of the function's expansion is zero {place}"
        )),
        NoSeries::Stopped(stop) if stop != NO_GERM && !matches!(stop, Stop::NoValue(_)) => stop.into(),
        _ => Trouble::unproved(format!("cannot prove how the function behaves {place}")).map(|error| {
            error.with_help(
                "it has no expansion there in powers, logarithms and exponentials that mpexpr can bound",
            )
        }),
    })
}
