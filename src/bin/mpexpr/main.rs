//! The `mpexpr` command. All of the package's input and output is here.

mod arguments;
mod brackets;
mod command_names;
mod commands;
mod diagnostic;
mod each;
mod files;
mod help;
mod journal;
mod lines;
mod output;
mod plan;
mod plots;
mod progress;
mod repl;
mod script;
mod session;
mod settings;
mod signals;

use std::process::ExitCode;

use arguments::Arguments;
use diagnostic::{Diagnostic, Place};
use lines::Lines;
use plots::SvgFile;
use session::{Mode, Session};
use signals::Reach;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let mode = match (&arguments.file, arguments.expression.is_empty()) {
        _ if !arguments.each.is_empty() => Mode::Script,
        (None, false) => Mode::OneLiner,
        (None, true) if repl::has_a_terminal() => Mode::Repl,
        _ => Mode::Script,
    };
    let mut session = Session::new(mode, arguments.json);
    session.svg = arguments.svg.clone().map(SvgFile::new);
    if let Err(diagnostic) = arguments::check_kernel().and_then(|()| run(&arguments, &mut session)) {
        session.report(&diagnostic, Place::NOWHERE);
    }
    session.check_svg();
    session.finish();
    signals::give_way();
    ExitCode::from(session.exit() as u8)
}

fn run(arguments: &Arguments, session: &mut Session) -> Result<(), Diagnostic> {
    if let Some(text) = arguments.document() {
        session.print(format_args!("{}", text.trim_end()));
        return Ok(());
    }
    let is_repl = session.mode == Mode::Repl;
    signals::watch(session.evaluator.canceller(), if is_repl { Reach::Computation } else { Reach::Process });
    if is_repl {
        return repl::run(session, arguments);
    }
    session.apply(&arguments.settings);
    if !session.define_all(&arguments.variables) {
        return Ok(());
    } else if !arguments.each.is_empty() {
        return session.each(
            &arguments.each.join(","),
            &arguments.expression.join(" "),
            std::io::stdin().lock(),
        );
    }
    match &arguments.file {
        Some(_) if !arguments.expression.is_empty() => {
            return Err(Diagnostic::usage("a script takes no words after its name")
                .with_help("--var x=1/3 gives it a value"));
        }
        None if session.mode == Mode::OneLiner => {
            session.line(&arguments.expression.join(" "), Place::NOWHERE)
        }
        Some(path) if path.as_os_str() != "-" => session.file(path)?,
        _ => session.script(Lines::of_standard_input())?,
    }
    Ok(())
}
