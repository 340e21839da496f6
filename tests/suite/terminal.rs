//! A pseudo-terminal, and what it shows.

use std::io::{Read, Write};
use std::num::NonZero;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

use crate::run::BINARY;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
const ROWS: NonZero<u16> = NonZero::new(200).unwrap();
const COLUMNS: NonZero<u16> = NonZero::new(120).unwrap();

pub struct Terminal {
    pty: Arc<Pty>,
    pub child: std::process::Child,
    output: mpsc::Receiver<Vec<u8>>,
    pub screen: vt100::Parser,
}

impl Terminal {
    /// The REPL, at its first prompt.
    pub fn open(home: &Path) -> Self {
        let mut terminal = Self::start(home, BINARY, &[]);
        terminal.wait(|screen| screen.ends_with('>'));
        terminal
    }

    /// A shell that runs `line`, with the command in `$0`.
    pub fn shell(home: &Path, line: &str) -> Self {
        Self::start(home, "/bin/sh", &["-c", line, BINARY])
    }

    pub fn start(home: &Path, program: &str, words: &[&str]) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(ROWS.get(), COLUMNS.get())).unwrap();
        let child = Command::new(program)
            .args(words)
            .env_clear()
            .env("HOME", home)
            .env("TERM", "xterm")
            .current_dir(home)
            .spawn(pts)
            .unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let reader = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while (&*reader)
                .read(&mut buffer)
                .is_ok_and(|n| n > 0 && sender.send(buffer[..n].to_vec()).is_ok())
            {}
        });
        Self { pty, child, output, screen: vt100::Parser::new(ROWS, COLUMNS, 0) }
    }

    pub fn wait(&mut self, done: impl Fn(&str) -> bool) {
        while !done(self.screen.screen().contents().trim_end()) {
            let bytes = self.output.recv_timeout(PATIENCE);
            self.screen.process(&bytes.unwrap_or_else(|_| panic!("{}", self.screen.screen().contents())));
        }
    }

    /// Types `keys`, and waits for the screen to end with `end`.
    pub fn press(&mut self, keys: &str, end: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self.wait(|screen| screen.ends_with(end));
    }

    /// Types a line, and waits for its reply and the next prompt.
    pub fn ask(&mut self, line: &str, reply: &str) {
        self.press(&format!("{line}\r"), &format!("{reply}\n>"));
    }

    pub fn leave(mut self) {
        (&*self.pty).write_all(b"\x04").unwrap();
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}
