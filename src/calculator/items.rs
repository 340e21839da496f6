//! The goal of a list of zeros: every number in it must round.

use smallvec::smallvec;

use super::decide::{Printer, RoundedPart, round_within};
use crate::ball::{Field, Mag, Part, Real};
use crate::binders::Listed;
use crate::digits::{Closeness, Exactness, Format, Grid, Rounded};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Goal, Obstacle, Shortfall, Verdict, WhenToProve};
use crate::exact::{Enclosed, Rational};

/// The list as text, and whether all its numbers are exact.
pub(super) struct ToItems {
    grid: Grid,
    printer: Printer,
    /// The place of the number that did not round, if there is a list at all.
    doubt: Option<usize>,
}

impl ToItems {
    pub(super) fn new(grid: Grid, printer: Printer) -> Self {
        Self { grid, printer, doubt: None }
    }

    /// The text of a number, if it rounds.
    fn text(&self, item: &Enclosed, evaluation: &Evaluation) -> Result<Option<(String, Exactness)>, Error> {
        let style = self.printer.style;
        if let Some(number) = item.exact().filter(|_| style.format == Format::Fraction) {
            return Ok(Some((style.fraction(&number), Exactness::Exact)));
        }
        let [re, im] =
            Part::BOTH.map(|part| self.rounded(item.ball.part(part), item.parts[part].as_ref(), evaluation));
        let Some((re, im)) = re?.zip(im?) else { return Ok(None) };
        let is_exact = re.exactness == Exactness::Exact && im.exactness == Exactness::Exact;
        Ok(Some((
            style.complex(self.printer.part(&re)?, self.printer.part(&im)?),
            Exactness::exact_if(is_exact),
        )))
    }

    fn rounded(
        &self,
        x: &Real,
        exact: Option<&Rational>,
        evaluation: &Evaluation,
    ) -> Result<Option<RoundedPart>, Error> {
        let base = Rational::from(self.grid.base);
        // How the part compares with mantissa·base^exponent.
        let side = |mantissa: Rational, exponent: i64| {
            let power = base.pow(exponent.unsigned_abs());
            exact.map(|exact| exact.cmp(&(&mantissa * &if exponent < 0 { power.recip() } else { power })))
        };
        Ok(match round_within(x, self.grid, evaluation)? {
            Rounded::Sure(digits, _) if x.is_zero() => {
                Some(RoundedPart { digits, exactness: Exactness::Exact })
            }
            Rounded::Sure(digits, Closeness::MayBeExact) if exact.is_some() => {
                let short = digits.clone().trimmed();
                let is_exact =
                    side(short.mantissa(self.grid.base), short.last).is_some_and(|side| side.is_eq());
                Some(RoundedPart { digits, exactness: Exactness::exact_if(is_exact) })
            }
            Rounded::Sure(digits, _) => Some(RoundedPart { digits, exactness: Exactness::Inexact }),
            Rounded::Across(boundary) if exact.is_some() => {
                let (mantissa, exponent) = boundary.point();
                let decided = side(mantissa, exponent).map(|side| boundary.decide(side));
                decided.map(|(digits, exactness)| RoundedPart { digits, exactness })
            }
            Rounded::Across(_) | Rounded::Wide => None,
        })
    }
}

impl Goal for ToItems {
    type Output = (String, Exactness);

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Self::Output>, Error> {
        let radius = evaluation.root().error();
        self.doubt = None;
        let Some(listed) = evaluation.kept_at_root::<Listed>() else {
            return Ok(Verdict::Lacks(smallvec![Shortfall { radius, enough: None }], WhenToProve::Early));
        };
        let (mut texts, mut is_exact) = (Vec::new(), true);
        for (place, item) in listed.items.iter().enumerate() {
            evaluation.context().check()?;
            let Some((text, exactness)) = self.text(item, evaluation)? else {
                self.doubt = Some(place);
                let enough = Some(Mag::pow2(-self.grid.target().signed()));
                return Ok(Verdict::Lacks(smallvec![Shortfall { radius, enough }], WhenToProve::Never));
            };
            texts.push(text);
            is_exact &= exactness == Exactness::Exact;
        }
        Ok(Verdict::Reached((
            format!("[{}]", texts.join(if self.printer.style.decimal_comma { "; " } else { ", " })),
            Exactness::exact_if(is_exact),
        )))
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Self::Output, Error> {
        let Some(place) = self.doubt else { return Err(evaluation.undecided(Obstacle::TooWide)) };
        let message = format!(
            "cannot decide number {} of the list with {} extra bits",
            place + 1,
            evaluation.searched().0
        );
        let program = evaluation.program();
        let error = Error::new(ErrorKind::Undecided, message).at(program.nodes[program.root()].span.clone());
        Err(error.with_help("a part of it may be zero: -p N rounds to N places, which works for a zero too"))
    }
}
