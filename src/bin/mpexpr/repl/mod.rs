//! The REPL.

mod assistant;
mod history;

use std::io::IsTerminal;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};

use self::assistant::Assistant;
use self::history::History;
use crate::arguments::Arguments;
use crate::diagnostic::{Diagnostic, Exit, Place};
use crate::session::{Session, note};

/// Whether there is a terminal to edit lines on. If standard output goes elsewhere, that is the process's own.
pub fn has_a_terminal() -> bool {
    let has_its_own = || cfg!(not(unix)) || std::fs::File::open("/dev/tty").is_ok();
    std::io::stdin().is_terminal() && (std::io::stdout().is_terminal() || has_its_own())
}

/// Runs the start-up file, applies the command line over it, and reads lines until the user leaves.
pub fn run(session: &mut Session, arguments: &Arguments) -> Result<(), Diagnostic> {
    let broken = |error: ReadlineError| Diagnostic::usage(format!("cannot use the terminal: {error}"));
    let is_plain = anstream::AutoStream::choice(&std::io::stderr()) == anstream::ColorChoice::Never;
    let config = Config::builder()
        .behavior(if std::io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
        .max_history_size(history::RECALLED)
        .map_err(broken)?
        .completion_type(CompletionType::List);
    let config = config.color_mode(if is_plain { ColorMode::Disabled } else { ColorMode::Enabled }).build();
    let mut editor =
        Editor::with_history(config.clone(), MemHistory::with_config(&config)).map_err(broken)?;

    note(format_args!("mpexpr {}. :help lists what there is, and Ctrl-D leaves.", env!("CARGO_PKG_VERSION")));
    let folders = etcetera::base_strategy::choose_native_strategy().ok();
    let start_up = folders.as_ref().map(|folders| folders.config_dir().join("mpexpr/init.mpx"));
    if let Some(Err(diagnostic)) = start_up.filter(|path| path.exists()).map(|path| session.file(&path)) {
        session.report(&diagnostic, Place::NOWHERE);
    }
    session.apply(&arguments.settings);
    if !session.define_all(&arguments.variables) {
        return Ok(());
    }
    let mut history = History::new(folders.map(|folders| folders.data_dir().join("mpexpr/history")));
    for line in history.read() {
        editor.add_history_entry(line).map_err(broken)?;
    }

    session.forgive();
    let mut command = None;
    while !session.done {
        editor.set_helper(Some(Assistant::new(session.evaluator.names())));
        let line = match read(&mut editor, &mut command) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                session.report(&Diagnostic::usage("that line is not UTF-8"), Place::NOWHERE);
                session.forgive();
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        if !line.trim().is_empty() && editor.add_history_entry(&line).map_err(broken)? {
            history.append(&line);
        }
        session.evaluator.canceller().reset();
        run_entries(session, &line);
        session.forgive();
    }
    Ok(())
}

/// Runs pasted lines up to the first that fails.
fn run_entries(session: &mut Session, text: &str) {
    let mut entries = assistant::entries(text).into_iter();
    for entry in entries.by_ref() {
        session.line(entry, Place::NOWHERE);
        if session.exit() != Exit::Proved {
            break;
        }
    }
    if entries.any(|entry| !entry.trim().is_empty()) {
        note(format_args!("(the lines after it were not run; the up arrow brings them back)"));
    }
}

/// A line, with those that continue it. An empty line or a `command` gives up, so that the open bracket gets its message.
/// That command is kept for the next call.
fn read(
    editor: &mut Editor<Assistant, MemHistory>,
    command: &mut Option<String>,
) -> Result<String, ReadlineError> {
    let mut text = command.take().map_or_else(|| editor.readline("> "), Ok)?;
    while command.is_none() && assistant::is_unfinished(&text) {
        match editor.readline("… ")? {
            more if more.is_empty() => break,
            more if more.trim_start().starts_with(':') => *command = Some(more),
            more => text = format!("{text}\n{more}"),
        }
    }
    Ok(text)
}
