//! The goal of a series: every coefficient must round.

use smallvec::smallvec;

use super::decide::{Printer, RoundedPart, round_within};
use crate::ball::{Field, Mag, Part};
use crate::binders::Expanded;
use crate::digits::{Exactness, Grid, Rounded, series_text};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Goal, Obstacle, Shortfall, Verdict, WhenToProve};
use crate::graph::{Op, Program};

/// A series as text, and whether all its coefficients are exact.
pub(super) struct ToTerms {
    grid: Grid,
    printer: Printer,
    /// The power whose coefficient did not round, if there is a series at all.
    doubt: Option<i64>,
}

impl ToTerms {
    pub(super) fn new(grid: Grid, printer: Printer) -> Self {
        Self { grid, printer, doubt: None }
    }
}

impl Goal for ToTerms {
    type Output = (String, Exactness);

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Self::Output>, Error> {
        let radius = evaluation.root().error();
        self.doubt = None;
        let Some(expanded) = evaluation.kept_at_root::<Expanded>() else {
            return Ok(Verdict::Lacks(smallvec![Shortfall { radius, enough: None }], WhenToProve::Early));
        };
        Ok(match terms(expanded, evaluation, self.grid, self.printer)? {
            Ok(terms) => {
                let is_exact = expanded.coefficients.iter().all(|coefficient| coefficient.exact().is_some());
                let (name, sign) = variable(evaluation.program());
                let terms: Vec<_> = terms.into_iter().map(|(power, text)| (sign * power, text)).collect();
                let text = series_text(&terms, &name, sign * expanded.series.order());
                Verdict::Reached((text, Exactness::exact_if(is_exact)))
            }
            Err(power) => {
                self.doubt = Some(power);
                let enough = Some(Mag::pow2(-self.grid.target().signed()));
                Verdict::Lacks(smallvec![Shortfall { radius, enough }], WhenToProve::Never)
            }
        })
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Self::Output, Error> {
        let Some(power) = self.doubt else { return Err(evaluation.undecided(Obstacle::TooWide)) };
        let message = format!(
            "cannot decide the coefficient of the term of degree {power} with {} extra bits",
            evaluation.searched().0
        );
        let program = evaluation.program();
        let error = Error::new(ErrorKind::Undecided, message).at(program.nodes[program.root()].span.clone());
        Err(error.with_help("it may be zero: -p N rounds to N places, which works for a zero too"))
    }
}

/// The terms that are not zero, or the power of the first that does not round.
fn terms(
    expanded: &Expanded,
    evaluation: &Evaluation,
    grid: Grid,
    printer: Printer,
) -> Result<Result<Vec<(i64, String)>, i64>, Error> {
    let mut terms = Vec::new();
    for (coefficient, power) in expanded.coefficients.iter().zip(expanded.series.start()..) {
        let mut texts = [None, None];
        for part in Part::BOTH {
            let x = coefficient.ball.part(part);
            evaluation.context().check()?;
            texts[part] = match &coefficient.parts[part] {
                Some(exact) => (!exact.is_zero()).then(|| printer.style.fraction(&exact.clone().into())),
                None => {
                    let Rounded::Sure(digits, _) = round_within(x, grid, evaluation)? else {
                        return Ok(Err(power));
                    };
                    printer.part(&RoundedPart { digits, exactness: Exactness::Inexact })?
                }
            };
        }
        let [re, im] = texts;
        terms.extend((re.is_some() || im.is_some()).then(|| (power, printer.style.complex(re, im))));
    }
    Ok(Ok(terms))
}

/// The variable, less the point of the expansion, and the sign of its powers, which at infinity is −1.
fn variable(program: &Program) -> (String, i64) {
    let root = &program.nodes[program.root()];
    let Op::Bound(binding) = &root.op else { return (String::new(), 1) };
    let name = &binding.body.names[0];
    if binding.ends.iter().any(|end| end.infinite_side().is_some()) {
        return (name.clone(), -1);
    }
    let text =
        match binding.point_place().map(|place| program.describe(root.arguments[place], 200)).as_deref() {
            None | Some("0") => name.clone(),
            Some(sum) if sum.contains(" + ") || sum.contains(" - ") => format!("({name} - ({sum}))"),
            Some(point) => point
                .strip_prefix('-')
                .map_or(format!("({name} - {point})"), |size| format!("({name} + {size})")),
        };
    (text, 1)
}
