//! The `mpexpr` command. All of the package's input and output is here.

mod arguments;
mod command_names;
mod commands;
mod diagnostic;
mod each;
mod help;
mod journal;
mod lines;
mod output;
mod plan;
mod progress;
mod repl;
mod script;
mod session;
mod settings;

use std::io::IsTerminal;
use std::process::ExitCode;
use std::time::Duration;

use arguments::Arguments;
use diagnostic::{Diagnostic, Exit, Place};
use session::{Mode, Session};

/// How long an interrupted computation gets to report itself before the process ends anyway.
const GRACE: Duration = Duration::from_millis(100);

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let mode = match (&arguments.file, arguments.expression.is_empty()) {
        _ if arguments.each.is_some() => Mode::Script,
        (None, false) => Mode::OneLiner,
        (None, true) if std::io::stdin().is_terminal() => Mode::Repl,
        _ => Mode::Script,
    };
    let mut session = Session::new(mode, arguments.json);
    if let Err(diagnostic) = arguments::check_kernel().and_then(|()| run(&arguments, &mut session)) {
        session.report(&diagnostic, Place::NOWHERE);
    }
    session.finish();
    ExitCode::from(session.exit() as u8)
}

fn run(arguments: &Arguments, session: &mut Session) -> Result<(), Diagnostic> {
    if let Some(text) = arguments.document() {
        session.print(format_args!("{}", text.trim_end()));
        return Ok(());
    }
    let (canceller, is_repl) = (session.evaluator.canceller(), session.mode == Mode::Repl);
    // Without a handler Ctrl-C still ends the process, so failing to set one loses little.
    let _ = ctrlc::set_handler(move || {
        canceller.cancel();
        if !is_repl {
            std::thread::sleep(GRACE);
            std::process::exit(Exit::Interrupted as i32);
        }
    });
    if is_repl {
        return repl::run(session, arguments);
    }
    session.apply(&arguments.settings);
    if !session.define_all(&arguments.variables) {
        return Ok(());
    } else if let Some(names) = &arguments.each {
        return session.each(names, &arguments.expression.join(" "), std::io::stdin().lock());
    }
    match &arguments.file {
        None if session.mode == Mode::OneLiner => {
            session.line(&arguments.expression.join(" "), Place::NOWHERE)
        }
        Some(path) if path.as_os_str() != "-" => session.file(path)?,
        _ => session.script(std::io::stdin().lock(), "<stdin>")?,
    }
    Ok(())
}
