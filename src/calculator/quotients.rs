//! The goal of a continued fraction: its first terms must be the same for every point of the ball.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use smallvec::smallvec;

use super::decide::Printer;
use crate::ball::{Bits, Field, Mag};
use crate::digits::{Exactness, Format, Style};
use crate::error::{Error, ErrorKind};
use crate::eval::{Evaluation, Goal, Obstacle, Shortfall, Verdict, WhenToProve};
use crate::exact::continued::Quotients;
use crate::exact::{Number, Rational};
use crate::graph::Program;
use crate::runtime::Stop;

/// The work is quadratic in the terms.
const MAX_TERMS: u64 = 1_000_000;

/// The list of terms, as text.
pub(super) struct ToQuotients {
    pub(super) printer: Printer,
}

impl ToQuotients {
    /// The bits that almost every number needs for the terms, where their count is plain. By Lochs's theorem each takes 3.42.
    pub(super) fn target(program: &Program) -> Bits {
        let count =
            program.nodes[program.root()].arguments.get(1).and_then(|&id| program.nodes[id].op.as_number());
        Bits(
            64 + count
                .and_then(count_of)
                .filter(|&count| count <= MAX_TERMS)
                .map_or(0, |count| count * 7 / 2),
        )
    }

    fn text(&self, terms: Vec<BigInt>) -> Verdict<(String, Exactness)> {
        let usual = self.printer.style;
        let style = if usual.format == Format::Hex { Style { base: 16, ..usual } } else { usual };
        let texts: Vec<String> = terms.into_iter().map(|term| style.fraction(&term.into())).collect();
        Verdict::Reached((format!("[{}]", texts.join(", ")), Exactness::Exact))
    }
}

fn count_of(n: &Number) -> Option<u64> {
    n.as_integer().map(|n| n.to_u64().unwrap_or(u64::MAX))
}

impl Goal for ToQuotients {
    type Output = (String, Exactness);

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<Self::Output>, Error> {
        let (program, x) = (evaluation.program(), &evaluation.root().re);
        let (root, radius) = (&program.nodes[program.root()], evaluation.root().error());
        let stopped = |stop: Stop| Error::from(stop).at(root.span.clone());
        let lacks = |enough: Option<Mag>| {
            Ok(Verdict::Lacks(smallvec![Shortfall { radius, enough }], WhenToProve::Early))
        };
        let count = evaluation.exact(root.arguments[1]).and_then(count_of).filter(|_| radius.is_finite());
        let Some(count) = count else {
            return if evaluation.prove()? { self.judge(evaluation) } else { lacks(None) };
        };
        let exact = evaluation.exact(program.root()).or(evaluation.exact(root.arguments[0]));
        let ends = match exact {
            Some(number) => [number.re.clone(), number.re.clone()],
            None if count > MAX_TERMS => {
                return Err(stopped(Stop::TooLong("contfrac is limited to a million terms")));
            }
            None if x.upper().top().unsigned_abs() > 1 << 26 => {
                return Err(stopped(Stop::TooLong("a term is too long to write out")));
            }
            None => x.ends(x.mid().size() + 64).map(|end| Rational::from_float(end.mid())),
        };
        // The numbers whose fractions start alike form an interval.
        let ([mut low, mut high], mut terms) = (ends.each_ref().map(Quotients::of), Vec::new());
        while (terms.len() as u64) < count {
            evaluation.context().check().map_err(stopped)?;
            match (low.next(), high.next()) {
                (None, None) => break,
                (Some(term), Some(other)) if term == other => terms.push(term),
                _ => return lacks(Some(radius.scaled(-4 * (count - terms.len() as u64) as i64 - 32))),
            }
        }
        Ok(self.text(terms))
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<Self::Output, Error> {
        if !evaluation.root().is_finite() {
            return Err(evaluation.undecided(Obstacle::TooWide));
        }
        let message = format!("cannot decide the next term with {} extra bits", evaluation.searched().0);
        let program = evaluation.program();
        let error = Error::new(ErrorKind::Undecided, message).at(program.nodes[program.root()].span.clone());
        Err(error.with_help("the number may be a fraction, whose terms end there"))
    }
}
