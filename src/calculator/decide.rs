//! Refines an evaluation until each part of its root rounds, or the search gives up.

use crate::ball::{Bits, Field, Part, Real};
use crate::digits::{Closeness, Digits, Exactness, Format, Grid, Rounded, Style, round};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Limits, Obstacle, Shortfall};
use crate::exact::Rational;
use crate::runtime::Interrupts;

/// A pass is long from this target on.
const LONG: Bits = Bits(100_000);

/// One part of a result.
#[derive(Clone, Debug)]
pub(super) struct RoundedPart {
    pub(super) digits: Digits,
    pub(super) exactness: Exactness,
}

/// Writes parts, unless they would be too long.
#[derive(Clone, Copy)]
pub(super) struct Printer {
    pub(super) style: Style,
    pub(super) limits: Limits,
}

impl Printer {
    /// The text of a part, unless it is exactly zero.
    pub(super) fn part(
        self,
        RoundedPart { digits, exactness }: &RoundedPart,
    ) -> Result<Option<String>, Error> {
        if self.style.format == Format::Fixed {
            self.limits.admit_target(Bits(0) + digits.last.unsigned_abs().saturating_mul(3))?;
        }
        Ok((!(*exactness == Exactness::Exact && digits.digits.is_empty()))
            .then(|| self.style.real(digits, *exactness)))
    }
}

/// Rounds `x`, unless that takes too many digits.
pub(super) fn round_within(
    x: &Real,
    grid: Grid,
    evaluation: &Evaluation,
    limits: Limits,
    interrupts: &Interrupts,
) -> Result<Rounded, Error> {
    if let Some(enough) = grid.tolerance(x).filter(|_| !x.is_zero()) {
        limits.admit_target(Bits(0).adjusted(x.lower().top() - enough.top()))?;
    }
    Ok(round(x, grid, evaluation.searched() + 64, interrupts)?)
}

/// What becomes of a result.
pub(super) struct Goal<'a> {
    /// The grid for a part, which may depend on what is known of it so far.
    pub(super) grid: &'a dyn Fn(&Evaluation, Part) -> Grid,
    /// Whether it matters if the digits are exact.
    pub(super) exactness: bool,
    pub(super) limits: Limits,
    pub(super) interrupts: &'a Interrupts,
}

/// What a look at a part gives.
enum Verdict {
    Done(RoundedPart),
    Needs(Shortfall, Obstacle),
}

impl Goal<'_> {
    /// The real and the imaginary part.
    pub(super) fn reach(&self, evaluation: &mut Evaluation) -> Result<[RoundedPart; 2], Error> {
        // A result that looks rational is worth a proof: before a long pass, or else at the end.
        let prove_if_rational = |evaluation: &mut Evaluation| {
            let looks_rational = |x: &Real| !x.is_zero() && Rational::guess(x, Bits(128)).is_some();
            let is_worth = self.exactness
                && (looks_rational(&evaluation.root().re) || looks_rational(&evaluation.root().im));
            if is_worth
                && evaluation.exact_part(Part::Real).and(evaluation.exact_part(Part::Imaginary)).is_none()
            {
                evaluation.prove()
            } else {
                Ok(false)
            }
        };
        if (self.grid)(evaluation, Part::Real).bits() >= LONG {
            prove_if_rational(evaluation)?;
        }
        let mut parts = [None, None];
        loop {
            let (mut shortfalls, mut obstacle) = (Vec::new(), Obstacle::OnBoundary);
            for (part, rounded) in
                Part::BOTH.into_iter().zip(&mut parts).filter(|(_, rounded)| rounded.is_none())
            {
                match self.judge(evaluation, part)? {
                    Verdict::Done(done) => *rounded = Some(done),
                    Verdict::Needs(shortfall, met) => {
                        shortfalls.push(shortfall);
                        if met == Obstacle::TooWide {
                            obstacle = met;
                        }
                    }
                }
            }
            if let [Some(re), Some(im)] = parts {
                prove_if_rational(evaluation)?;
                return Ok([re, im]);
            }
            if (evaluation.has_waited() && evaluation.is_stuck(&shortfalls))
                || shortfalls.iter().any(Shortfall::has_underflowed)
            {
                if evaluation.prove()? {
                    continue;
                }
                evaluation.check_underflow(&shortfalls)?;
            }
            match evaluation.refine(&shortfalls) {
                Ok(true) => {}
                Ok(false) => return Err(evaluation.undecided(obstacle)),
                // A proof may make the work that is past a limit needless.
                Err(error) if error.kind() == ErrorKind::Limit && evaluation.prove()? => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn judge(&self, evaluation: &mut Evaluation, part: Part) -> Result<Verdict, Error> {
        let (grid, x) = ((self.grid)(evaluation, part), evaluation.root().part(part));
        let shortfall = Shortfall { radius: x.radius(), enough: grid.tolerance(x) };
        Ok(match round_within(x, grid, evaluation, self.limits, self.interrupts)? {
            Rounded::Sure(digits, _) if x.is_zero() => {
                Verdict::Done(RoundedPart { digits, exactness: Exactness::Exact })
            }
            Rounded::Sure(digits, Closeness::MayBeExact) if self.exactness => {
                evaluation.prove()?;
                let short = digits.clone().trimmed();
                let side = evaluation.compare(part, short.mantissa(grid.base), grid.base, short.last)?;
                Verdict::Done(RoundedPart {
                    digits,
                    exactness: Exactness::exact_if(side.is_some_and(|side| side.is_eq())),
                })
            }
            Rounded::Sure(digits, _) => Verdict::Done(RoundedPart { digits, exactness: Exactness::Inexact }),
            Rounded::Across(boundary) => {
                evaluation.prove()?;
                let (mantissa, exponent) = boundary.point();
                match evaluation
                    .compare(part, mantissa, grid.base, exponent)?
                    .map(|side| boundary.decide(side))
                {
                    Some((digits, exactness)) => Verdict::Done(RoundedPart { digits, exactness }),
                    None => Verdict::Needs(Shortfall { enough: None, ..shortfall }, Obstacle::OnBoundary),
                }
            }
            Rounded::Wide => Verdict::Needs(shortfall, Obstacle::TooWide),
        })
    }
}
