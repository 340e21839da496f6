//! Runs scripts, and tells commands from statements in each line.

use std::io::Read;
use std::path::Path;

use mpexpr::ErrorKind;

use crate::commands::{self, Next, current_settings};
use crate::diagnostic::{Diagnostic, Place};
use crate::lines::Lines;
use crate::output;
use crate::session::{Mode, Session, note};

/// Scripts may load each other this deep.
const MAX_LOADS: usize = 16;

impl Session {
    /// Runs the script at `path`.
    pub fn file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let file =
            std::fs::File::open(path).map_err(|error| Diagnostic::file("read", path.display(), &error))?;
        let real = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
        let outer = self.folder.replace(real.as_deref().unwrap_or(path).parent().unwrap_or(path).to_owned());
        let result = self.script(Lines::new(file, &path.display().to_string()));
        self.folder = outer;
        result
    }

    /// Runs each line as soon as it has been read, and goes on after one that fails.
    pub fn script(&mut self, mut lines: Lines<impl Read>) -> Result<(), Diagnostic> {
        if self.loads == MAX_LOADS {
            self.done = self.mode != Mode::Repl;
            self.interrupted = self.mode == Mode::Repl;
            return Err(Diagnostic::new(
                ErrorKind::Limit,
                format!("scripts load each other more than {MAX_LOADS} deep"),
            ));
        }
        self.loads += 1;
        let name = lines.name;
        let ended = loop {
            match if self.done || self.interrupted { Ok(None) } else { lines.next() } {
                Ok(Some((line, number))) => {
                    self.line(&line, Place { text: &line, origin: Some((name, number)) })
                }
                Ok(None) => break Ok(()),
                Err(diagnostic) => break Err(diagnostic),
            }
        };
        self.loads -= 1;
        ended
    }

    /// Runs a command or the statements of a line.
    pub fn line(&mut self, text: &str, place: Place) {
        let word = text.trim();
        // These need no colon, unless they are names.
        let first = if word.starts_with("help ") && !word.contains('=') { "help" } else { word };
        let is_bare =
            matches!(first, "help" | "quit" | "exit") && self.evaluator.names().all(|name| name != first);
        let command = word.strip_prefix(':').or(is_bare.then_some(word));
        let result =
            match command.filter(|command| self.mode != Mode::OneLiner || command.starts_with("help")) {
                Some(command) => {
                    // A command may write to a file that is standard output.
                    output::release();
                    commands::run(command, self).and_then(|next| match next {
                        Next::Continue => Ok(()),
                        Next::Load(path) => load(&path, self),
                    })
                }
                None => self.statements(Place { text, ..place }),
            };
        if let Err(diagnostic) = result {
            self.report(&diagnostic, Place { text, ..place });
        }
    }
}

/// A file that is not in the working folder is looked for beside the script that loads it. At the prompt, it tells which
/// settings the script changed.
fn load(path: &Path, session: &mut Session) -> Result<(), Diagnostic> {
    let before = current_settings(session);
    let beside = session.folder.as_ref().map(|folder| folder.join(path));
    let beside = beside.filter(|beside| !path.exists() && beside.exists());
    let result = session.file(beside.as_deref().unwrap_or(path));
    for setting in current_settings(session).iter().filter(|now| session.is_typed() && !before.contains(now))
    {
        note(format_args!("(the script set {setting})"));
    }
    result
}
