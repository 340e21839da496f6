//! Refines a run until each part of its root rounds, or the search gives up.

use crate::ball::{Bits, Field, Real};
use crate::digits::{Digits, Format, Grid, Rounded, Style, round};
use crate::error::{Error, ErrorKind};
use crate::eval::{Limits, Need, Run};
use crate::exact::Rational;
use crate::runtime::Interrupts;

/// A pass is long from this target on.
const LONG: Bits = Bits(100_000);

/// One part of a result.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) digits: Digits,
    pub(super) exact: bool,
}

/// Writes parts, unless they would be too long.
#[derive(Clone, Copy)]
pub(super) struct Printer {
    pub(super) style: Style,
    pub(super) limits: Limits,
}

impl Printer {
    /// The text of a part, unless it is exactly zero.
    pub(super) fn part(self, Part { digits, exact }: &Part) -> Result<Option<String>, Error> {
        if self.style.format == Format::Fixed {
            self.limits.admit_target(Bits(0) + digits.last.unsigned_abs().saturating_mul(3))?;
        }
        Ok((!(*exact && digits.digits.is_empty())).then(|| self.style.real(digits, *exact)))
    }
}

/// Rounds `x`, unless that takes too many digits.
pub(super) fn round_within(
    x: &Real,
    grid: Grid,
    run: &Run,
    limits: Limits,
    interrupts: &Interrupts,
) -> Result<Rounded, Error> {
    if let Some(enough) = grid.tolerance(x).filter(|_| !x.is_zero()) {
        limits.admit_target(Bits(0).adjusted(x.lower().top() - enough.top()))?;
    }
    Ok(round(x, grid, run.searched() + 64, interrupts)?)
}

/// What becomes of a result.
pub(super) struct Goal<'a> {
    /// The grid for a part, which may depend on what is known of it so far.
    pub(super) grid: &'a dyn Fn(&Run, usize) -> Grid,
    /// Whether it matters if the digits are exact.
    pub(super) exactness: bool,
    pub(super) limits: Limits,
    pub(super) interrupts: &'a Interrupts,
}

/// The ball of the root's real part, for 0, or imaginary part.
pub(super) fn ball<'a>(run: &'a Run, part: usize) -> &'a Real {
    [&run.root().re, &run.root().im][part]
}

/// What a look at a part gives.
enum Verdict {
    Done(Part),
    /// It is too wide, or else lies across a boundary.
    Needs(Need, bool),
}

impl Goal<'_> {
    /// The real and the imaginary part.
    pub(super) fn reach(&self, run: &mut Run) -> Result<[Part; 2], Error> {
        // A result that looks rational is worth a proof: before a long pass, or else at the end.
        let prove_if_rational = |run: &mut Run| {
            let looks_rational = |x: &Real| !x.is_zero() && Rational::guess(x, Bits(128)).is_some();
            let is_worth =
                self.exactness && (looks_rational(&run.root().re) || looks_rational(&run.root().im));
            if is_worth && run.exact_part(0).and(run.exact_part(1)).is_none() {
                run.prove()
            } else {
                Ok(false)
            }
        };
        if (self.grid)(run, 0).bits() >= LONG {
            prove_if_rational(run)?;
        }
        let mut parts = [None, None];
        loop {
            let (mut needs, mut on_boundary) = (Vec::new(), true);
            for (place, part) in parts.iter_mut().enumerate().filter(|(_, part)| part.is_none()) {
                match self.judge(run, place)? {
                    Verdict::Done(done) => *part = Some(done),
                    Verdict::Needs(need, across) => {
                        needs.push(need);
                        on_boundary &= across;
                    }
                }
            }
            if let [Some(re), Some(im)] = parts {
                prove_if_rational(run)?;
                return Ok([re, im]);
            }
            if (run.has_waited() && run.is_stuck(&needs)) || needs.iter().any(Need::has_underflowed) {
                if run.prove()? {
                    continue;
                }
                run.check_underflow(&needs)?;
            }
            match run.refine(&needs) {
                Ok(true) => {}
                Ok(false) => return Err(run.undecided(on_boundary)),
                // A proof may make the work that is past a limit needless.
                Err(error) if error.kind() == ErrorKind::Limit && run.prove()? => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn judge(&self, run: &mut Run, place: usize) -> Result<Verdict, Error> {
        let (grid, x) = ((self.grid)(run, place), ball(run, place));
        let need = Need { radius: x.radius(), enough: grid.tolerance(x) };
        Ok(match round_within(x, grid, run, self.limits, self.interrupts)? {
            Rounded::Sure(digits, _) if x.is_zero() => Verdict::Done(Part { digits, exact: true }),
            Rounded::Sure(digits, true) if self.exactness => {
                run.prove()?;
                let short = digits.clone().trimmed();
                let side = run.compare(place, short.mantissa(grid.base), grid.base, short.last)?;
                Verdict::Done(Part { digits, exact: side.is_some_and(|side| side.is_eq()) })
            }
            Rounded::Sure(digits, _) => Verdict::Done(Part { digits, exact: false }),
            Rounded::Across(boundary) => {
                run.prove()?;
                let (mantissa, exponent) = boundary.point();
                match run.compare(place, mantissa, grid.base, exponent)?.map(|side| boundary.decide(side)) {
                    Some((digits, exact)) => Verdict::Done(Part { digits, exact }),
                    None => Verdict::Needs(Need { enough: None, ..need }, true),
                }
            }
            Rounded::Wide => Verdict::Needs(need, false),
        })
    }
}
