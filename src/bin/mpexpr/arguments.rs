//! The command line.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches, Parser};
use mpexpr::internals::Kernel;
use mpexpr::{ErrorKind, Evaluator};

use crate::diagnostic::Diagnostic;
use crate::help;
use crate::settings::Settings;

const EXAMPLES: &str = "\
Examples:
  mpexpr -b 50000 'atan(1)*4'             15,051 digits of pi
  mpexpr -d 30 'exp(sin(1/3)) - log(2)'   30 digits, correctly rounded
  mpexpr 'x = 1/3; sin(x)^2'              names and functions of your own
  mpexpr 'solve(cos(x) = x, x)'           a certified zero
  mpexpr 'plot(tan(x), x, -5, 5)'         a picture; --svg FILE saves it
  seq 9 | mpexpr --each n 'zeta(n + 1)'   one result for each line
  mpexpr --plan 'exp(1e-40) - 1'          the precision of each step
  mpexpr help atan2                       what a built-in takes and gives
  mpexpr                                  the REPL; try :help

Exit codes:
  0 proved, 1 no value, 2 not understood, 3 undecided, 4 past a limit,
  5 --verify failed, 130 interrupted

Environment:
  MPEXPR_KERNEL=portable|avx2|avx512|neon caps the instruction set.
  NO_COLOR turns colour off.";

/// Evaluates an expression to any precision, with every printed digit proved
#[derive(Debug, Parser)]
#[command(name = "mpexpr", args_override_self = true, max_term_width = 110)]
pub struct Arguments {
    /// The words are joined by spaces. With none, reads standard input or starts the REPL
    #[arg(value_name = "EXPR", conflicts_with = "file")]
    pub expression: Vec<String>,
    /// Run a script; `-` is standard input
    #[arg(short, long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Define a name from one expression, as in --var x=1/3; may be repeated
    #[arg(long = "var", value_name = "NAME=VALUE")]
    pub variables: Vec<String>,
    /// Evaluate EXPR for each line of standard input, which holds the values of these names, as in --each x,y
    #[arg(long, value_name = "NAMES", requires = "expression", conflicts_with = "file")]
    pub each: Vec<String>,
    /// Print one JSON object for each result or error
    #[arg(long)]
    pub json: bool,
    /// Draw the plot into this file as SVG; `-` is standard output
    #[arg(long, value_name = "FILE", conflicts_with = "each")]
    pub svg: Option<PathBuf>,
    /// Print a completion script
    #[arg(long, value_name = "SHELL")]
    completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long)]
    man: bool,
    #[command(flatten)]
    pub settings: Settings,
}

fn command() -> clap::Command {
    let version = format!("{} ({} kernel)", env!("CARGO_PKG_VERSION"), Kernel::current().name());
    Arguments::command().version(&*version.leak())
}

/// With the text that only `--help` and `--man` need.
fn documented(command: clap::Command) -> clap::Command {
    command.after_help(format!("Built-ins:\n{}\n\n{EXAMPLES}", help::built_ins_by_topic()))
}

/// Whether a word names a script. A script's `#!` line passes its path as the first word.
fn is_script(word: &str, variables: &[String]) -> bool {
    let has_shebang = || {
        let mut start = [0; 2];
        File::open(word).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"#!"
    };
    let is_no_expression = || {
        let names: Vec<&str> =
            variables.iter().filter_map(|text| Some(text.split_once('=')?.0.trim())).collect();
        let error = Evaluator::new().compile(word, &names).err();
        error.is_some_and(|error| {
            matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownName | ErrorKind::Usage)
        })
    };
    // No expression looks like these, but for its comment.
    let is_path = word.ends_with(".mpx") || ["/", "./", "../"].iter().any(|start| word.starts_with(start));
    match Path::new(word).is_file() {
        true => is_path || (has_shebang() && is_no_expression()),
        false => is_path && !word.contains('#') && word.contains(char::is_alphabetic),
    }
}

impl Arguments {
    /// Exits after `--help`, `--version` or a bad option.
    pub fn from_command_line() -> Self {
        let command = command();
        let words = options_first(std::env::args_os(), &command);
        let command = if words.iter().any(|word| word == "--help" || word == "-h") {
            documented(command)
        } else {
            command
        };
        let mut arguments =
            Self::from_arg_matches(&command.get_matches_from(words)).unwrap_or_else(|error| error.exit());
        let first = arguments.expression.first().filter(|_| arguments.each.is_empty());
        if first.is_some_and(|word| is_script(word, &arguments.variables)) {
            arguments.file = Some(arguments.expression.remove(0).into());
        }
        arguments
    }

    /// The completion script or the man page, if one is asked for.
    pub fn document(&self) -> Option<String> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut command(), "mpexpr", &mut text),
            None if self.man => clap_mangen::Man::new(documented(command())).render(&mut text).ok()?,
            None => return None,
        }
        String::from_utf8(text).ok()
    }
}

/// The words with those of the expression after a `--`, so that `-2^2` and `-pi` are not taken for options.
fn options_first(words: impl Iterator<Item = OsString>, command: &clap::Command) -> Vec<OsString> {
    let mut words = with_view_joined(words.collect()).into_iter();
    let (mut options, mut expression): (Vec<_>, Vec<_>) = (words.next().into_iter().collect(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        let is_count =
            |rest: &[u8]| rest[0].is_ascii_digit() && rest.iter().all(|c| b"0123456789_e".contains(c));
        let is_option = match text.as_bytes() {
            b"--" => break,
            [b'-', b'-', first, ..] => first.is_ascii_alphabetic(),
            [b'-', b'b' | b'd' | b'p' | b'f' | b'h' | b'V'] | [b'-', b'b' | b'd' | b'p' | b'f', b'=', ..] => {
                true
            }
            [b'-', b'b' | b'd' | b'p', rest @ ..] => is_count(rest),
            _ => false,
        };
        let takes_next = command.get_arguments().any(|option| {
            let is_named = option.get_long().is_some_and(|long| text.strip_prefix("--") == Some(long))
                || option.get_short().is_some_and(|short| text == format!("-{short}"));
            is_named && option.get_action().takes_values() && !option.is_require_equals_set()
        });
        if is_option { &mut options } else { &mut expression }.push(word);
        options.extend(takes_next.then(|| words.next()).flatten());
    }
    options.into_iter().chain(["--".into()]).chain(expression).chain(words).collect()
}

/// With `--plan dot` as `--plan=dot`, unless the expression goes on to define that word or `--var` has.
fn with_view_joined(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_view = |pair: &[OsString]| pair[0] == "--plan" && (pair[1] == "dot" || pair[1] == "table");
    let Some(place) = words.windows(2).position(is_view) else { return words };
    let view = words[place + 1].to_string_lossy().into_owned();
    let line: String = words.iter().map(|word| word.to_string_lossy().replace(' ', "")).collect();
    let defines = |(start, _): (usize, &str)| {
        let rest = &line[start + view.len()..];
        rest.starts_with('=') || (rest.starts_with('(') && rest.contains(")="))
    };
    if !line.match_indices(&view).any(defines) {
        words.splice(place..place + 2, [format!("--plan={view}").into()]);
    }
    words
}

/// The library ignores a cap that it does not know, but a user who set one should hear of it.
pub fn check_kernel() -> Result<(), Diagnostic> {
    match std::env::var_os(Kernel::VARIABLE) {
        Some(cap) if !cap.is_empty() && !Kernel::CAPS.iter().any(|known| cap == *known) => {
            Err(Diagnostic::usage(format!("{} must be one of {}", Kernel::VARIABLE, Kernel::CAPS.join(", "))))
        }
        _ => Ok(()),
    }
}
