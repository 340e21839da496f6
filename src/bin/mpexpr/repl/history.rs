//! The history file: one JSON string on each line, oldest first.
//!
//! It is only ever appended to, a line with one write, so two REPLs at once lose nothing.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::printable;
use crate::session::note;

/// How many of the latest entries the arrow keys reach.
pub const RECALLED: usize = 10_000;

/// The file, for as long as it can be written.
pub struct History {
    path: Option<PathBuf>,
    /// Whether its last line was cut short.
    is_torn: bool,
}

impl History {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self { path, is_torn: false }
    }

    /// The entries. A line that is no JSON string stands for itself.
    pub fn read(&mut self) -> Vec<String> {
        let bytes = self.path.as_ref().and_then(|path| fs::read(path).ok()).unwrap_or_default();
        self.is_torn = bytes.last().is_some_and(|&last| last != b'\n');
        let entry = |line: &str| serde_json::from_str(line).unwrap_or_else(|_| printable(line));
        String::from_utf8_lossy(&bytes).lines().filter(|line| !line.is_empty()).map(entry).collect()
    }

    /// Adds an entry. If that fails it says so, once, and the REPL goes on without the file.
    pub fn append(&mut self, entry: &str) {
        let line = format!(
            "{}{}\n",
            if std::mem::take(&mut self.is_torn) { "\n" } else { "" },
            serde_json::json!(entry)
        );
        if let Some((path, Err(error))) = self.path.as_ref().map(|path| (path, append(path, &line))) {
            note(format_args!(
                "note: the history will not be kept: {}: {error}",
                printable(&path.display().to_string())
            ));
            self.path = None;
        }
    }
}

fn append(path: &Path, line: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)?.write_all(line.as_bytes())
}
