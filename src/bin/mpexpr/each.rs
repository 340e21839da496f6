//! Values from outside the expression: `--var` and `--each`.

use std::io::Read;

use mpexpr::{Answer, Argument, Error, ErrorKind, Function, Status};

use crate::diagnostic::{Diagnostic, Place};
use crate::journal::Effect;
use crate::lines::Lines;
use crate::session::Session;

const INPUT: &str = "<stdin>";
/// The longest part of a formula that a message quotes, in bytes.
const LONGEST_PART: usize = 60;

/// An expression that is evaluated for each line.
struct Formula<'a> {
    text: &'a str,
    names: Vec<&'a str>,
    /// Several statements, a comparison and a series have none, and are read anew for each line.
    compiled: Option<Function>,
    /// Whether the warnings about a text that is read anew have been given.
    has_warned: bool,
}

/// Why a line has no answer.
enum NoAnswer {
    /// Other lines may have one.
    InLine(Diagnostic),
    /// None has.
    InFormula(Diagnostic),
}

impl Session {
    /// Defines a name from each `NAME=VALUE`, or tells why it cannot. Returns whether it defined all.
    pub fn define_all(&mut self, assignments: &[String]) -> bool {
        for assignment in assignments {
            let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
            let result = match value.trim() {
                "" => Err(Diagnostic::usage("--var needs a name and a value").with_help("write --var x=1/3")),
                _ => self.evaluator.define(name.trim(), value).map_err(Diagnostic::from),
            };
            let place = Place { text: value, origin: None };
            match result {
                Ok(warnings) => self.warn(&warnings, place),
                Err(diagnostic) => {
                    self.report(&diagnostic, place);
                    return false;
                }
            }
            self.journal.record(assignment, Effect::ChangesNames, self.evaluator.options());
        }
        true
    }

    /// Prints one line for each line of `input`, which holds a value for each of the `names`.
    pub fn each(&mut self, names: &str, text: &str, input: impl Read) -> Result<(), Diagnostic> {
        let names: Vec<&str> = names.split([',', ';']).map(str::trim).collect();
        // This shows that they are names, and that no two are alike.
        self.evaluator.compile("0", &names)?;
        let compiled = match self.evaluator.compile(text, &names) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName) => {
                self.report(&error.into(), Place { text, origin: None });
                return Ok(());
            }
            compiled => compiled.ok(),
        };
        self.warn(compiled.as_ref().map_or(&[], Function::warnings), Place { text, origin: None });
        let (mut formula, mut lines) =
            (Formula { text, names, compiled, has_warned: false }, Lines::new(input, INPUT));
        while !self.done
            && !self.interrupted
            && let Some((line, number)) = lines.next_alone()?
        {
            self.point(&mut formula, Place { text: &line, origin: Some((INPUT, number)) });
        }
        Ok(())
    }

    fn point(&mut self, formula: &mut Formula, line: Place) {
        if line.text.trim().is_empty() {
            return self.print(format_args!(""));
        }
        let values = split(line.text, formula.names.len(), self.evaluator.options().decimal_comma);
        let shown = self.watch();
        let answer = match &formula.compiled {
            _ if values.len() != formula.names.len() => Err(NoAnswer::InLine(wrong_count(formula, &values))),
            Some(function) => {
                let arguments: Vec<Argument> = values.into_iter().map(Argument::from).collect();
                let answer = function.eval(&arguments, self.precision).map_err(|error| formula.fails(error));
                answer.inspect(|answer| self.warn(answer.warnings(), line))
            }
            None => self.read_anew(formula, &values, line),
        };
        drop(shown);
        match answer {
            Ok(answer) => self.show(&answer, line.text),
            Err(NoAnswer::InLine(diagnostic)) => self.report_in_step(diagnostic, line),
            Err(NoAnswer::InFormula(diagnostic)) => {
                self.report(&diagnostic, Place { text: formula.text, origin: None });
                self.done = true;
            }
        }
    }

    /// The answer to the last statement.
    fn read_anew(&mut self, formula: &mut Formula, values: &[&str], line: Place) -> Result<Answer, NoAnswer> {
        for (name, &value) in formula.names.iter().zip(values) {
            let in_line = |error| NoAnswer::InLine(Diagnostic::from(error).without_span());
            let warnings = self.evaluator.define(name, value).map_err(in_line)?;
            self.warn(&warnings, Place { text: value, ..line });
        }
        match self.evaluator.eval(formula.text, self.precision) {
            Ok(answer) if answer.status() == Status::Defined => Err(NoAnswer::InFormula(Diagnostic::usage(
                "with --each, the last statement must have a value",
            ))),
            Ok(answer) => {
                if !std::mem::replace(&mut formula.has_warned, true) {
                    self.warn(answer.warnings(), Place { text: formula.text, origin: None });
                }
                Ok(answer)
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName | ErrorKind::Usage) =>
            {
                Err(NoAnswer::InFormula(error.into()))
            }
            Err(error) => Err(formula.fails(error)),
        }
    }
}

impl Formula<'_> {
    /// The error is shown with the line of input, so its place in the formula goes into its message.
    fn fails(&self, error: Error) -> NoAnswer {
        let part = error.span().and_then(|span| self.text.get(span));
        let diagnostic = Diagnostic::from(error).without_span();
        NoAnswer::InLine(match part.filter(|part| (1..=LONGEST_PART).contains(&part.len())) {
            Some(part) => diagnostic.followed_by(&format!(", in `{part}`")),
            None => diagnostic,
        })
    }
}

fn wrong_count(formula: &Formula, values: &[&str]) -> Diagnostic {
    let message = format!("this line must have {} values, not {}", formula.names.len(), values.len());
    Diagnostic::usage(message).with_help("put a tab between them")
}

/// The values in a line. Tabs divide it if it has any, and otherwise the separators of arguments outside brackets.
fn split(line: &str, wanted: usize, decimal_comma: bool) -> Vec<&str> {
    if wanted == 1 {
        return vec![line];
    } else if line.contains('\t') {
        return line.split('\t').collect();
    }
    let (separator, mut depth) = (if decimal_comma { ';' } else { ',' }, 0i64);
    let is_divider = |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == separator && depth == 0
    };
    line.split(is_divider).collect()
}
