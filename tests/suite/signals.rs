//! Ctrl-C at a terminal, and the same signal from a program.

use std::os::unix::process::ExitStatusExt;

use crate::run::BINARY;
use crate::terminal::Terminal;

const LONG_WORK: [&str; 3] = ["-d", "5e7", "0; pi"];

fn interrupt(terminal: &Terminal) {
    let id = terminal.child.id().to_string();
    assert!(std::process::Command::new("kill").args(["-INT", &id]).status().unwrap().success());
}

/// A shell leaves its loop only if it sees that.
#[test]
fn ctrl_c_at_a_terminal_kills_the_command_by_the_signal() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), BINARY, &LONG_WORK);
    terminal.wait(|screen| screen.starts_with('0'));
    terminal.press("\x03", "");
    assert_eq!(terminal.child.wait().unwrap().signal(), Some(2));
}

#[test]
fn a_program_that_sends_the_signal_sees_exit_130() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), BINARY, &LONG_WORK);
    terminal.wait(|screen| screen.starts_with('0'));
    interrupt(&terminal);
    assert_eq!(terminal.child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::shell(home.path(), r#"trap "" INT; exec "$0" -f -"#);
    terminal.press("2*3\r", "6");
    interrupt(&terminal);
    terminal.press("\x03floor(sqrt(1e40000)/1e19999)*7\r", "70");
    terminal.leave();
}
