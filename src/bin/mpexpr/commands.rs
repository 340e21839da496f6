//! The commands that start with `:`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Parser;
use mpexpr::Precision;

use crate::command_names::names;
use crate::diagnostic::{Diagnostic, printable};
use crate::help;
use crate::journal::HEADER;
use crate::session::Session;
use crate::settings::{PlanView, Settings};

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
        "load" => return Ok(Next::Load(path(name, rest)?)),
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
        "vars" | "show" | "write" | "save" if !session.is_typed() => {
            return Err(Diagnostic::usage(format!(":{name} works only at the prompt")));
        }
        "vars" => session.journal.listing(),
        "show" => last(session)?.to_owned(),
        "write" => write(&path(name, rest)?, &format!("{}\n", last(session)?))?,
        "save" => save(&path(name, rest)?, session)?,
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
    write(path, &session.journal.script(session.evaluator.options()))
}

/// A switch with no value is turned over, and any other setting with none is left as it is.
fn set(name: &str, value: &str, session: &mut Session) -> Result<(), Diagnostic> {
    let options = session.evaluator.options_mut();
    let switch = match (name, value) {
        ("group", _) => &mut options.group,
        ("real", _) => &mut options.real,
        ("degrees", _) => &mut options.degrees,
        ("decimal-comma", _) => &mut options.decimal_comma,
        ("verify", _) => &mut options.verify,
        ("time", _) => &mut session.timed,
        (
            "digits" | "bits" | "places" | "threads" | "timeout" | "max-bits" | "max-memory",
            "auto" | "default" | "off",
        ) => {
            match name {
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

fn last(session: &Session) -> Result<&str, Diagnostic> {
    session
        .last
        .as_ref()
        .map(mpexpr::Answer::digits)
        .ok_or_else(|| Diagnostic::usage("there is no result yet"))
}

/// The file that a command names, perhaps in quotes or from the home folder.
fn path(command: &str, text: &str) -> Result<PathBuf, Diagnostic> {
    let text =
        ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
    match text.strip_prefix("~/").zip(std::env::home_dir()) {
        _ if text.is_empty() => Err(Diagnostic::usage(format!(":{command} needs the name of a file"))),
        Some((rest, home)) => Ok(home.join(rest)),
        None => Ok(text.into()),
    }
}

/// An old file is replaced only once the new one is whole.
fn write(path: &Path, text: &str) -> Result<String, Diagnostic> {
    let attempt = || match std::fs::canonicalize(path).and_then(|real| Ok((real.metadata()?, real))) {
        Ok((old, real)) if old.is_file() && !old.permissions().readonly() => {
            let draft = real.with_added_extension(format!("{}.new", std::process::id()));
            let written = std::fs::write(&draft, text)
                .and_then(|()| std::fs::set_permissions(&draft, old.permissions()));
            written
                .and_then(|()| std::fs::rename(&draft, real))
                .inspect_err(|_| drop(std::fs::remove_file(&draft)))
        }
        _ => std::fs::write(path, text),
    };
    attempt().map_err(|error| Diagnostic::file("write", path.display(), &error))?;
    Ok(format!("wrote {}", printable(&path.display().to_string())))
}
