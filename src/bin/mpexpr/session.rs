//! Runs statements and prints what they give, for one-liners, scripts and the REPL alike.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Instant;

use annotate_snippets::Level;
use mpexpr::{Answer, ErrorKind, Evaluator, Plan, Precision, Status, Warning};
use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, Exit, Place, printable};
use crate::journal::{Effect, Journal};
use crate::output;
use crate::plan;
use crate::plots::{self, SvgFile};
use crate::progress::{Bar, Shown};
use crate::settings::{self, PlanView, Settings};

/// The REPL shows this much of each end of a result that is three times as long.
const SHOWN: usize = 500;

/// How the command is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    OneLiner,
    /// A script, or the lines of `--each`.
    Script,
    Repl,
}

pub struct Session {
    pub evaluator: Evaluator,
    /// Stands in for the evaluator while statements have borrowed that.
    spare: Option<Evaluator>,
    pub precision: Precision,
    pub view: PlanView,
    /// Whether each result's time is shown.
    pub timed: bool,
    /// Where plots go, if not to the terminal.
    pub svg: Option<SvgFile>,
    pub mode: Mode,
    pub journal: Journal,
    /// The last result in the REPL, whole, and its statement.
    pub last: Option<(Answer, String)>,
    /// Whether to read no more lines.
    pub done: bool,
    has_lost_output: bool,
    pub json: bool,
    /// The warnings for the next JSON object.
    json_warnings: Vec<Value>,
    bar: Option<Bar>,
    /// The files that `:write` has made.
    pub written: Vec<PathBuf>,
    /// The folder of the script in hand.
    pub folder: Option<PathBuf>,
    /// The scripts that are running.
    pub loads: usize,
    /// Whether the last line was interrupted.
    pub interrupted: bool,
    first_failure: Exit,
}

impl Session {
    pub fn new(mode: Mode, json: bool) -> Self {
        let mut evaluator = Evaluator::new();
        let bar = io::stderr().is_terminal().then(|| Bar::watching(&mut evaluator));
        Self {
            evaluator,
            spare: None,
            precision: Precision::Auto,
            view: PlanView::Off,
            timed: false,
            svg: None,
            mode,
            journal: Journal::default(),
            last: None,
            done: false,
            has_lost_output: false,
            json,
            json_warnings: Vec::new(),
            bar,
            written: Vec::new(),
            folder: None,
            loads: 0,
            interrupted: false,
            first_failure: Exit::Proved,
        }
    }

    /// Makes the changes in `settings`.
    pub fn apply(&mut self, settings: &Settings) {
        settings.apply(self.evaluator.options_mut(), &mut self.precision, &mut self.view);
    }

    /// A setting's value now, as its command would take it.
    pub fn setting(&self, name: &str) -> Option<String> {
        match name {
            "time" => Some(settings::switch(self.timed)),
            _ => settings::current(name, self.evaluator.options(), self.precision, self.view),
        }
    }

    /// The code to exit with.
    pub fn exit(&self) -> Exit {
        if self.interrupted && self.mode != Mode::Repl { Exit::Interrupted } else { self.first_failure }
    }

    /// Forgets the failures so far.
    pub fn forgive(&mut self) {
        (self.first_failure, self.interrupted) = (Exit::Proved, false);
    }

    /// Whether the line in hand was typed at the prompt.
    pub fn is_typed(&self) -> bool {
        self.mode == Mode::Repl && self.loads == 0
    }

    /// In the REPL a line that fails changes nothing. Elsewhere its statements before the failure stand.
    pub fn statements(&mut self, place: Place) -> Result<(), Diagnostic> {
        let text = place.text;
        let mut evaluator = std::mem::replace(&mut self.evaluator, self.spare.take().unwrap_or_default());
        let (is_typed, mark) = (self.is_typed(), self.journal.mark());
        let options = evaluator.options().clone();
        let (mut statements, mut count, mut last) = (evaluator.run(text, self.precision), 0, None);
        let mut is_silent = true;
        let result = loop {
            let (started, shown) = (self.timed.then(Instant::now), self.watch());
            let next = statements.next();
            drop(shown);
            let Some(Ok(answer)) = next else { break next.and_then(Result::err).map_or(Ok(()), Err) };
            let input = text.get(answer.span()).unwrap_or(text);
            is_silent &= answer.status() == Status::Defined && answer.warnings().is_empty();
            self.warn(answer.warnings(), place);
            self.show(&answer, input);
            if let Some(started) = started.filter(|_| answer.status() != Status::Defined) {
                note(format_args!("({})", mpexpr::internals::time_text(started.elapsed())));
            }
            if self.mode == Mode::Repl {
                let effect = if answer.status() == Status::Defined {
                    Effect::ChangesNames
                } else {
                    Effect::GivesResult
                };
                self.journal.record(input, effect, &options);
                if answer.status() != Status::Defined {
                    last = Some((answer, input.to_owned()));
                }
            }
            count += 1;
            if self.done {
                break Ok(());
            }
        };
        if result.is_err() && is_typed {
            statements.undo();
            self.journal.rewind(mark);
        } else {
            drop(statements);
            self.last = last.or(self.last.take());
        }
        self.spare = Some(std::mem::replace(&mut self.evaluator, evaluator));
        match result {
            Ok(()) if count == 0 && self.mode == Mode::OneLiner => {
                Err(Diagnostic::new(ErrorKind::Syntax, "an expression is missing"))
            }
            Ok(()) if is_silent && self.mode == Mode::OneLiner && !self.json => {
                note(format_args!(
                    "note: this only defines a name; solve(a = b, x) solves an equation, and `==` compares"
                ));
                Ok(())
            }
            result => Ok(result?),
        }
    }

    /// Shows a progress bar if it is a while until the result is dropped.
    pub fn watch(&self) -> Option<Shown> {
        self.bar.as_ref().map(Bar::start)
    }

    /// Prints the answer to `input`.
    pub fn show(&mut self, answer: &Answer, input: &str) {
        let (digits, plan) = (answer.digits(), answer.plan());
        let (status, sign) =
            if answer.status() == Status::Exact { ("exact", '=') } else { ("rounded", '≈') };
        let is_saved = answer.plot().is_some_and(|plot| self.save_svg(plot, input));
        match (answer.status(), plan.filter(|_| self.view == PlanView::Dot)) {
            (Status::Defined, _) if self.is_typed() && !self.json => {
                self.print(format_args!("{}", defined(input)))
            }
            (Status::Defined, _) => {}
            _ if self.json => {
                self.print_json(json!({ "input": input, "status": status, "value": digits }), plan)
            }
            (_, Some(plan)) => self.print(format_args!("{}", plan::dot(plan))),
            _ if is_saved && self.mode != Mode::Repl => {}
            _ if let Some(plot) = answer.plot() => self.print(format_args!("{}", plots::text(plot))),
            _ if self.mode != Mode::Repl => self.print(format_args!("{digits}")),
            _ if digits.len() <= 3 * SHOWN => self.print(format_args!("{sign} {digits}")),
            _ => {
                let (head, tail) = (
                    &digits[..digits.floor_char_boundary(SHOWN)],
                    &digits[digits.floor_char_boundary(digits.len() - SHOWN)..],
                );
                self.print(format_args!("{sign} {head} … {tail}"));
                note(format_args!(
                    "({} characters in all: :show prints them, and :write FILE saves them)",
                    digits.len()
                ));
            }
        }
        self.show_table(plan);
    }

    fn show_table(&self, plan: Option<&Plan>) {
        if let Some(plan) = plan.filter(|_| self.view == PlanView::Table && !self.json) {
            note(format_args!("{plan}"));
        }
    }

    fn print_json(&mut self, mut object: Value, plan: Option<&Plan>) {
        if !self.json_warnings.is_empty() {
            object["warnings"] = std::mem::take(&mut self.json_warnings).into();
        }
        if let Some(plan) = plan {
            object["plan"] = plan::json(plan);
        }
        self.print(format_args!("{object}"));
    }

    /// Tells of doubts about the text at `place`.
    pub fn warn(&mut self, warnings: &[Warning], place: Place) {
        for warning in warnings.iter().map(Diagnostic::from) {
            self.json_warnings.extend(self.json.then(|| warning.json_warning(place)));
            self.complain(&warning, Level::WARNING, place);
        }
    }

    fn complain(&self, diagnostic: &Diagnostic, level: Level, place: Place) {
        let diagnostic =
            if self.mode == Mode::Repl { diagnostic.clone().for_the_repl() } else { diagnostic.clone() };
        output::release();
        let _ = writeln!(anstream::stderr(), "{}", diagnostic.render(level, place));
    }

    /// Tells of a failure, and keeps its code if it is the first.
    pub fn report(&mut self, diagnostic: &Diagnostic, place: Place) {
        if self.first_failure == Exit::Proved {
            self.first_failure = diagnostic.exit();
        }
        self.interrupted |= diagnostic.kind == ErrorKind::Cancelled;
        self.warn(&diagnostic.warnings, place);
        let plan = diagnostic.plan.as_deref();
        if self.json {
            return self.print_json(diagnostic.json(place), plan);
        }
        let graph = plan.filter(|_| self.view == PlanView::Dot).map(plan::dot);
        if let Some(text) = graph.as_ref().or(diagnostic.proved.as_ref()) {
            self.print(format_args!("{text}"));
        }
        self.complain(diagnostic, Level::ERROR, place);
        self.show_table(plan);
    }

    /// The same with just one line on standard output, which is empty unless it is JSON. An enclosure goes into the message.
    pub fn report_in_step(&mut self, mut diagnostic: Diagnostic, place: Place) {
        if !self.json
            && let Some(proved) = diagnostic.proved.replace(String::new())
        {
            diagnostic = diagnostic.followed_by(&format!("; the value is {proved}"));
        }
        self.report(&diagnostic, place);
    }

    /// Gives the reply to a command. With `--json`, standard output holds nothing but JSON.
    pub fn tell(&mut self, text: &str) {
        if self.json { note(format_args!("{text}")) } else { self.print(format_args!("{text}")) }
    }

    /// Writes a line to standard output. Once that fails there is no point in going on.
    pub fn print(&mut self, line: fmt::Arguments) {
        if !self.has_lost_output {
            self.check_output(if self.mode == Mode::Script {
                output::gather(line)
            } else {
                output::print(line)
            });
        }
    }

    /// Sends the results that are still held back.
    pub fn finish(&mut self) {
        if !self.has_lost_output {
            self.check_output(output::flush());
        }
    }

    fn check_output(&mut self, result: io::Result<()>) {
        if let Err(error) = result {
            (self.done, self.has_lost_output, self.json) = (true, true, false);
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.report(&Diagnostic::file("write to", "standard output", &error), Place::NOWHERE);
            }
        }
    }
}

/// The REPL's reply to a definition.
fn defined(input: &str) -> String {
    let target = printable(input.split(['=', '＝']).next().unwrap_or(input).trim());
    let name = target.split(['(', '[', '{']).next().unwrap_or(&target).trim_end();
    let is_function = name.len() < target.len();
    let hides =
        |row: mpexpr::BuiltIn| row.names.contains(&name) && (is_function || !row.signature.contains('('));
    match mpexpr::built_ins().any(hides) {
        true => format!("defined {target}, which hides the built-in until :unset {name}"),
        false => format!("defined {target}"),
    }
}

/// Writes a line to standard error, if that can be done.
pub fn note(line: fmt::Arguments) {
    output::release();
    let _ = writeln!(io::stderr(), "{line}");
}
