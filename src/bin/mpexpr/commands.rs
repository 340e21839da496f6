//! The commands that start with `:`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Parser;
use mpexpr::{Answer, Options, Precision};

use crate::command_names::names;
use crate::diagnostic::Diagnostic;
use crate::journal::HEADER;
use crate::session::Session;
use crate::settings::{PlanView, Settings};
use crate::{files, help, plots};

/// What a command leaves to its caller.
pub enum Next {
    /// Nothing.
    Continue,
    /// Running this script.
    Load(PathBuf),
}

/// Runs a line, less its colon.
pub fn run(line: &str, session: &mut Session) -> Result<Next, Diagnostic> {
    let (name, rest) =
        line.split_once(char::is_whitespace).map_or((line, ""), |(name, rest)| (name, rest.trim()));
    let value = rest.split('#').next().unwrap_or(rest).trim();
    let text = match name {
        "quit" | "q" | "exit" => {
            session.done = true;
            return Ok(Next::Continue);
        }
        "load" => return Ok(Next::Load(files::named(name, rest)?)),
        "unset" if value != "ans" && session.evaluator.forget(value) => {
            session.journal.record_unset(value, session.evaluator.options());
            if !session.is_typed() {
                return Ok(Next::Continue);
            }
            format!("forgot {value}")
        }
        "unset" => return Err(Diagnostic::usage(format!("`{value}` is none of your names"))),
        "help" | "h" | "?" => help::text(value)?,
        "settings" => current_settings(session).join("\n"),
        // A script that came from elsewhere cannot write files.
        "vars" | "show" | "write" | "write!" | "save" if !session.is_typed() => {
            return Err(Diagnostic::usage(format!(":{name} works only at the prompt")));
        }
        "vars" => session.journal.listing(),
        "show" => last(session)?.0.digits().to_owned(),
        "write" => write_unless_taken(&files::named(name, rest)?, session)?,
        "write!" => write(&files::named(name, rest)?, session)?,
        "save" => save(&files::named(name, rest)?, session)?,
        _ => {
            set(name, value, session)?;
            match session.setting(name).filter(|_| session.is_typed()) {
                Some(value) => format!("{name}: {value}"),
                None => return Ok(Next::Continue),
            }
        }
    };
    session.tell(&text);
    Ok(Next::Continue)
}

/// Each setting, as the command that would make it so.
pub fn current_settings(session: &Session) -> Vec<String> {
    let show = |name: &String| Some(format!(":{name} {}", session.setting(name)?));
    names().iter().filter_map(show).collect()
}

/// Writes the last result, and replaces any file that is there. A plot goes as SVG if the name says so.
fn write(path: &Path, session: &mut Session) -> Result<String, Diagnostic> {
    let (answer, input) = last(session)?;
    let text = match answer.plot() {
        Some(plot) if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg")) => {
            plots::svg(plot, input)
        }
        _ => answer.digits().to_owned(),
    };
    let reply = files::write(path, &format!("{text}\n"))?;
    session.written.extend(path.canonicalize());
    Ok(reply)
}

/// The same, but it replaces only an empty file or one that `:write` made since the REPL started.
fn write_unless_taken(path: &Path, session: &mut Session) -> Result<String, Diagnostic> {
    let holds_something = path.metadata().is_ok_and(|old| old.is_file() && old.len() > 0);
    if holds_something && !path.canonicalize().is_ok_and(|real| session.written.contains(&real)) {
        let message = format!("{} is there already", path.display());
        return Err(
            Diagnostic::usage(message).with_help("choose another name, or replace it with :write! FILE")
        );
    }
    write(path, session)
}

/// It replaces only a file that it wrote itself.
fn save(path: &Path, session: &Session) -> Result<String, Diagnostic> {
    let mut start = Vec::new();
    if path.is_file() {
        let read =
            std::fs::File::open(path).and_then(|old| old.take(HEADER.len() as u64).read_to_end(&mut start));
        read.map_err(|error| Diagnostic::file("read", path.display(), &error))?;
    }
    if !start.is_empty() && start != HEADER.as_bytes() {
        let message = format!("{} is there already, and :save did not write it", path.display());
        return Err(
            Diagnostic::usage(message).with_help("choose another name, or remove the file first".to_owned())
        );
    }
    files::write(path, &session.journal.script(session.evaluator.options()))
}

/// A switch with no value is toggled, and any other setting with none is left as it is.
fn set(name: &str, value: &str, session: &mut Session) -> Result<(), Diagnostic> {
    let options = session.evaluator.options_mut();
    let switch = match (name, value) {
        ("group", _) => &mut options.group,
        ("real", _) => &mut options.real,
        ("degrees", _) => &mut options.degrees,
        ("decimal-comma", _) => &mut options.decimal_comma,
        ("strict", _) => &mut options.strict,
        ("verify", _) => &mut options.verify,
        ("time", _) => &mut session.timed,
        (
            "digits" | "bits" | "places" | "base" | "round" | "threads" | "timeout" | "max-bits"
            | "max-memory",
            "auto" | "default" | "off",
        ) => {
            match name {
                "base" => options.base = Options::default().base,
                "round" => options.rounding = Options::default().rounding,
                "threads" => options.threads = None,
                "timeout" => options.timeout = None,
                "max-bits" => options.max_bits = None,
                "max-memory" => options.max_memory = None,
                _ => session.precision = Precision::Auto,
            }
            return Ok(());
        }
        ("plan", "") if session.view != PlanView::Off => return set(name, "off", session),
        ("plan", "" | "on") => return set(name, "table", session),
        _ if !names().iter().any(|known| known == name) => {
            return Err(Diagnostic::usage(format!("there is no command :{name}"))
                .with_help(help::nearest_command(name)));
        }
        (_, "") => return Ok(()),
        _ => {
            let change =
                Settings::try_parse_from([String::new(), format!("--{name}={value}")]).map_err(|error| {
                    let why = std::error::Error::source(&error)
                        .map_or_else(|| help::values(name), ToString::to_string);
                    Diagnostic::usage(format!("`{value}` is no value for :{name}")).with_help(why)
                })?;
            session.apply(&change);
            return Ok(());
        }
    };
    *switch = match value {
        "" => !*switch,
        "on" | "off" => value == "on",
        _ => return Err(Diagnostic::usage(format!(":{name} takes `on` or `off`"))),
    };
    Ok(())
}

fn last(session: &Session) -> Result<&(Answer, String), Diagnostic> {
    session.last.as_ref().ok_or_else(|| Diagnostic::usage("there is no result yet"))
}
