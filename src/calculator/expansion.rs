//! Refines an evaluation whose root is a series until every coefficient rounds.

use super::decide::{Printer, RoundedPart, round_within};
use crate::ball::{Field, Mag, Part};
use crate::digits::{Exactness, Grid, Rounded, series_text};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Expanded, Obstacle, Shortfall};
use crate::graph::{Op, Program};
use crate::runtime::Interrupts;

/// A series as text, and whether all its coefficients are exact.
pub(super) fn reach(
    evaluation: &mut Evaluation,
    program: &Program,
    grid: Grid,
    printer: Printer,
    interrupts: &Interrupts,
) -> Result<(String, bool), Error> {
    loop {
        let (radius, mut doubt) = (evaluation.root().error(), None);
        if let Some(expanded) = evaluation.expanded() {
            match terms(expanded, evaluation, grid, printer, interrupts)? {
                Ok(terms) => {
                    let is_exact =
                        expanded.coefficients.iter().all(|coefficient| coefficient.exact().is_some());
                    return Ok((series_text(&terms, &variable(program), expanded.series.order()), is_exact));
                }
                Err(power) => doubt = Some(power),
            }
        }
        let shortfalls = [Shortfall { radius, enough: doubt.map(|_| Mag::pow2(-grid.target().signed())) }];
        let has_proved = evaluation.is_stuck(&shortfalls) && doubt.is_none() && evaluation.prove()?;
        if !has_proved && !evaluation.refine(&shortfalls)? {
            let Some(power) = doubt else { return Err(evaluation.undecided(Obstacle::TooWide)) };
            let message = format!(
                "cannot decide the coefficient of the term of degree {power} with {} extra bits",
                evaluation.searched().0
            );
            let error =
                Error::new(ErrorKind::Undecided, message).at(program.nodes[program.root()].span.clone());
            return Err(
                error.with_help("it may be zero: -p N rounds to N places, which works for a zero too")
            );
        }
    }
}

/// The terms that are not zero, or the power of the first that does not round.
fn terms(
    expanded: &Expanded,
    evaluation: &Evaluation,
    grid: Grid,
    printer: Printer,
    interrupts: &Interrupts,
) -> Result<Result<Vec<(i64, String)>, i64>, Error> {
    let mut terms = Vec::new();
    for (coefficient, power) in expanded.coefficients.iter().zip(expanded.series.start()..) {
        let mut texts = [None, None];
        for part in Part::BOTH {
            let x = coefficient.ball.part(part);
            interrupts.check()?;
            texts[part] = match &coefficient.parts[part] {
                Some(exact) => (!exact.is_zero()).then(|| printer.style.fraction(&exact.clone().into())),
                None => {
                    let Rounded::Sure(digits, _) =
                        round_within(x, grid, evaluation, printer.limits, interrupts)?
                    else {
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

/// The variable, less the point of the expansion.
fn variable(program: &Program) -> String {
    let root = &program.nodes[program.root()];
    let Op::Bound(binding) = &root.op else { return String::new() };
    let (name, point) = (
        &binding.body.names[0],
        binding.point_place().map(|place| program.describe(root.arguments[place], 200)),
    );
    match point.as_deref() {
        None | Some("0") => name.clone(),
        Some(sum) if sum.contains(" + ") || sum.contains(" - ") => format!("({name} - ({sum}))"),
        Some(point) => {
            point.strip_prefix('-').map_or(format!("({name} - {point})"), |size| format!("({name} + {size})"))
        }
    }
}
