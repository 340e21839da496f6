//! The REPL, in a pseudo-terminal.

use std::io::{Read, Write};
use std::num::NonZero;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

use crate::run::{BINARY, command, feed};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
const ROWS: NonZero<u16> = NonZero::new(200).unwrap();
const COLUMNS: NonZero<u16> = NonZero::new(120).unwrap();

struct Terminal {
    pty: Arc<Pty>,
    child: std::process::Child,
    output: mpsc::Receiver<Vec<u8>>,
    screen: vt100::Parser,
}

impl Terminal {
    fn open(home: &Path) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(ROWS.get(), COLUMNS.get())).unwrap();
        let child = Command::new(BINARY)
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
        let mut terminal = Self { pty, child, output, screen: vt100::Parser::new(ROWS, COLUMNS, 0) };
        terminal.wait(|screen| screen.ends_with('>'));
        terminal
    }

    fn wait(&mut self, done: impl Fn(&str) -> bool) {
        while !done(self.screen.screen().contents().trim_end()) {
            let bytes = self.output.recv_timeout(PATIENCE);
            self.screen.process(&bytes.unwrap_or_else(|_| panic!("{}", self.screen.screen().contents())));
        }
    }

    /// Types `keys`, and waits for the screen to end with `end`.
    fn press(&mut self, keys: &str, end: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self.wait(|screen| screen.ends_with(end));
    }

    /// Types a line, and waits for its reply and the next prompt.
    fn ask(&mut self, line: &str, reply: &str) {
        self.press(&format!("{line}\r"), &format!("{reply}\n>"));
    }

    fn leave(mut self) {
        (&*self.pty).write_all(b"\x04").unwrap();
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}

#[test]
fn editing_completion_and_hints() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("2*3\x01(1+\x1b[C)", "> (1+2)*3\n= 9");
    terminal.press("hyp\t", "hypot(   hypot(x, y, …): the root of |x|^2 + |y|^2");
    terminal.press("3,\r", "hypot(3,\n…");
    terminal.ask("4)", "= 5");
    terminal.ask("radius = 1/3", "defined radius");
    terminal.ask(":dig\t 5", "digits: 5");
    terminal.ask("rad\t", "≈ 0.33333");
    terminal.ask(":digits 12", "digits: 12");
    terminal.ask("ans", "≈ 0.333333333333");
    terminal.ask("radius = 7; 1/0", "^^^");
    terminal.ask("3radius", "= 1");
    terminal.leave();
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_the_names() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("x = 6", "defined x");
    terminal.ask(":digits 3e7", "digits: 30000000");
    terminal.press("exp(sqrt(x))\r", "pass 2: exp");
    terminal.press("\x03", "\n>");
    assert!(terminal.screen.screen().contents().contains("error: interrupted"));
    terminal.ask(":digits 2000", "digits: 2000");
    terminal.ask("1/x", "(2002 characters in all: :show prints them, and :write FILE saves them)");
    terminal.ask(":write sixth", "wrote sixth");
    assert_eq!(
        std::fs::read_to_string(home.path().join("sixth")).unwrap(),
        format!("0.1{}7\n", "6".repeat(1998))
    );
    terminal.leave();
}

#[test]
fn history_lasts_and_two_repls_share_it() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (Terminal::open(home.path()), Terminal::open(home.path()));
    first.ask("1 + 1", "= 2");
    second.ask("2 + 2", "= 4");
    first.ask("3 + 3", "= 6");
    second.leave();
    drop(first);
    let mut third = Terminal::open(home.path());
    for line in ["3 + 3", "2 + 2", "1 + 1"] {
        third.press("\x1b[A", line);
    }
}

#[test]
fn a_saved_script_brings_the_names_back() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("a = 2; a^2", "= 4");
    terminal.ask(":degrees", "degrees: on");
    terminal.ask("f(x) = a*ans*sin(x); a = 5", "defined a");
    terminal.ask(":degrees off", "degrees: off");
    terminal.ask(":vars", "a = 5\nf(x) = a*ans*sin(x)");
    terminal.ask(":save names.mpx", "wrote names.mpx");
    let mut later = Terminal::open(home.path());
    later.ask(":load names.mpx", "= 4");
    later.ask("f(30) + a", "= 9");
}

#[test]
fn saving_spares_other_files_and_keeps_what_was_forgotten() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("notes.txt"), "mine").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("i = 5", "defined i, which hides the built-in until :unset i");
    terminal.ask("a = 2i", "defined a");
    terminal.ask(":unset i", "forgot i");
    terminal.ask(":vars", "a = 2i");
    terminal.ask(":save notes.txt", "choose another name, or remove the file first");
    terminal.ask(":save a.mpx", "wrote a.mpx");
    terminal.ask(":save ./a.mpx", "wrote ./a.mpx");
    assert_eq!(std::fs::read_to_string(home.path().join("notes.txt")).unwrap(), "mine");
    let mut later = Terminal::open(home.path());
    later.ask(":degrees", "degrees: on");
    later.ask(":load a.mpx", "(the script set :degrees off)");
    later.ask("a + i^2", "= 9");
}

#[test]
#[cfg(target_os = "linux")]
fn the_start_up_file_is_for_the_repl_and_an_unwritable_home_stops_nothing() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join(".config/mpexpr")).unwrap();
    std::fs::write(home.path().join(".config/mpexpr/init.mpx"), ":digits 3\ng = 9.81\n").unwrap();
    std::fs::write(home.path().join(".local"), "no folder can be made here").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("g/7", "≈ 1.40");
    terminal.press("\x1b[A", "> g/7");
    assert!(terminal.screen.screen().contents().contains("the history will not be kept"));
    let mut one_liner = command(&["g"]);
    one_liner.env("HOME", home.path());
    assert_eq!(feed(one_liner, b"").code, 2);
}

/// The files are as that release wrote them, with names that are built in now.
#[test]
#[cfg(target_os = "linux")]
fn the_script_and_the_history_of_b610474_open_whole() {
    let (script, history) =
        (include_str!("../data/b610474/names.mpx"), include_str!("../data/b610474/history"));
    let home = tempfile::tempdir().unwrap();
    let files = [
        ("names.mpx", script),
        (".config/mpexpr/init.mpx", script),
        (".local/share/mpexpr/history", history),
    ];
    for (name, text) in files {
        let path = home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let question = "f(30) + and(2, 5)*1000 + float32*k*i^2 + g(3, 4)*half";
    let mut terminal = Terminal::open(home.path());
    for entry in history.lines().rev() {
        let entry: String = serde_json::from_str(entry).unwrap();
        terminal.press("\x10", entry.lines().last().unwrap());
    }
    terminal.press("\x15", ">");
    terminal.ask(question, "= 15936.5");
    terminal.ask(":save names.mpx", "wrote names.mpx");
    let ran = feed(command(&[]), format!("{script}{question}").as_bytes());
    assert_eq!((ran.out.lines().last(), ran.code), (Some("15936.5"), 0));
}
