//! The goal of digits: each part of the root must round.

use super::part_grid::PartGrid;
use crate::ball::{Bits, Field, Part, Real};
use crate::digits::{Closeness, Digits, Exactness, Format, Grid, Rounded, Style, round};
use crate::error::Error;
use crate::eval::{Evaluation, Goal, Limits, Obstacle, Shortfall, Shortfalls, Verdict, WhenToProve};
use crate::exact::Rational;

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
pub(super) fn round_within(x: &Real, grid: Grid, evaluation: &Evaluation) -> Result<Rounded, Error> {
    if let Some(enough) = grid.tolerance(x).filter(|_| !x.is_zero()) {
        evaluation.limits().admit_target(Bits(0).adjusted(x.lower().top() - enough.top()))?;
    }
    Ok(round(x, grid, evaluation.searched() + 64, evaluation.context().interrupts)?)
}

/// The digits of both parts.
pub(super) struct ToDigits {
    grid: PartGrid,
    parts: [Option<RoundedPart>; 2],
    obstacle: Obstacle,
}

/// What a look at a part gives.
enum Look {
    Done(RoundedPart),
    Needs(Shortfall, Obstacle),
}

/// A result that looks rational is worth a proof.
fn prove_if_rational(evaluation: &mut Evaluation) -> Result<(), Error> {
    let looks_rational = |x: &Real| !x.is_zero() && Rational::guess(x, Bits(128)).is_some();
    let is_known = Part::BOTH.into_iter().all(|part| evaluation.exact_part(part).is_some());
    if !is_known && (looks_rational(&evaluation.root().re) || looks_rational(&evaluation.root().im)) {
        evaluation.prove()?;
    }
    Ok(())
}

impl Goal for ToDigits {
    type Output = [RoundedPart; 2];

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Self::Output>, Error> {
        let mut shortfalls = Shortfalls::new();
        self.obstacle = Obstacle::OnBoundary;
        for part in Part::BOTH {
            if self.parts[part].is_some() {
                continue;
            }
            match self.look(evaluation, part)? {
                Look::Done(done) => self.parts[part] = Some(done),
                Look::Needs(shortfall, obstacle) => {
                    shortfalls.push(shortfall);
                    if obstacle == Obstacle::TooWide {
                        self.obstacle = obstacle;
                    }
                }
            }
        }
        Ok(match std::mem::take(&mut self.parts) {
            [Some(re), Some(im)] => Verdict::Reached([re, im]),
            parts => {
                self.parts = parts;
                Verdict::Lacks(shortfalls, WhenToProve::Late)
            }
        })
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Self::Output, Error> {
        Err(evaluation.undecided(self.obstacle))
    }
}

impl ToDigits {
    /// The real and the imaginary part. A rational result is proved before a long pass, or else at the end.
    pub(super) fn reach(grid: PartGrid, evaluation: &mut Evaluation) -> Result<[RoundedPart; 2], Error> {
        if grid.of(evaluation, Part::Real).bits() >= LONG {
            prove_if_rational(evaluation)?;
        }
        let parts =
            evaluation.refine(&mut ToDigits { grid, parts: [None, None], obstacle: Obstacle::TooWide })?;
        prove_if_rational(evaluation)?;
        Ok(parts)
    }

    fn look(&self, evaluation: &mut Evaluation, part: Part) -> Result<Look, Error> {
        let (grid, x) = (self.grid.of(evaluation, part), evaluation.root().part(part));
        let shortfall = Shortfall { radius: x.radius(), enough: grid.tolerance(x) };
        Ok(match round_within(x, grid, evaluation)? {
            Rounded::Sure(digits, _) if x.is_zero() => {
                Look::Done(RoundedPart { digits, exactness: Exactness::Exact })
            }
            Rounded::Sure(digits, Closeness::MayBeExact) => {
                evaluation.prove()?;
                let short = digits.clone().trimmed();
                let side = evaluation.compare(part, short.mantissa(grid.base), grid.base, short.last)?;
                Look::Done(RoundedPart {
                    digits,
                    exactness: Exactness::exact_if(side.is_some_and(|side| side.is_eq())),
                })
            }
            Rounded::Sure(digits, _) => Look::Done(RoundedPart { digits, exactness: Exactness::Inexact }),
            Rounded::Across(boundary) => {
                evaluation.prove()?;
                let (mantissa, exponent) = boundary.point();
                match evaluation
                    .compare(part, mantissa, grid.base, exponent)?
                    .map(|side| boundary.decide(side))
                {
                    Some((digits, exactness)) => Look::Done(RoundedPart { digits, exactness }),
                    None => Look::Needs(Shortfall { enough: None, ..shortfall }, Obstacle::OnBoundary),
                }
            }
            Rounded::Wide => Look::Needs(shortfall, Obstacle::TooWide),
        })
    }
}
