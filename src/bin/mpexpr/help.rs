//! The text of `:help`.

use clap::CommandFactory;
use mpexpr::{BuiltIn, built_ins};

use crate::command_names::{self, OWN};
use crate::diagnostic::Diagnostic;
use crate::settings::Settings;

const INTRODUCTION: &str = "\
Type an expression, such as exp(sin(1/3)) - log(2) or solve(cos(x) = x, x, 1).
`=` marks an exact result and `≈` a correctly rounded one.
x = 1/3 and f(x, y) = x^2 + y define names. `ans` is the last result.
Operators: + - * / // % ^ ! ° < <= > >= == !=. Ctrl-C stops a computation.";

/// The columns that help keeps within.
const WIDTH: usize = 79;

/// Help on what is neither a built-in nor a command.
const OTHERS: &[(&[&str], &str)] = &[
    (&["ans", "_"], "the last result, at any later precision"),
    (&["%"], "the remainder, with the sign of the divisor"),
    (&["//"], "floor(a/b)"),
    (&["^", "**"], "a power; 2^3^2 is 2^(3^2)"),
    (&["!"], "the factorial, gamma(x + 1)"),
    (&["°"], "an angle in degrees"),
];

/// `head`, and then the words of `text` in lines that start at the column `indent`.
fn wrapped(head: &str, indent: usize, text: &str) -> String {
    let mut lines = vec![format!("  {head:<width$}", width = indent - 3)];
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{:indent$}{word}", "")),
        }
    }
    lines.join("\n")
}

/// Each command, with its argument, and its help.
fn command_lines() -> Vec<(String, String)> {
    let settings = Settings::command();
    let shared = settings.get_arguments().map(|option| {
        let value =
            option.get_value_names().and_then(<[_]>::first).filter(|_| option.get_action().takes_values());
        let usage =
            format!(":{} {}", option.get_long().unwrap_or_default(), value.map_or("", |name| name.as_str()));
        (usage, option.get_help().map(ToString::to_string).unwrap_or_default())
    });
    shared
        .chain(OWN.iter().map(|(name, value, help)| (format!(":{name} {value}"), (*help).to_owned())))
        .collect()
}

/// The named values that a setting takes.
pub fn choices(name: &str) -> Vec<String> {
    let settings = Settings::command();
    let values = settings
        .get_arguments()
        .filter(|option| option.get_long() == Some(name) && option.get_action().takes_values());
    values.flat_map(clap::Arg::get_possible_values).map(|value| value.get_name().to_owned()).collect()
}

/// Those, as advice.
pub fn values(name: &str) -> String {
    format!("it takes one of {}", choices(name).join(", "))
}

/// Advice for a command that does not exist.
pub fn nearest_command(name: &str) -> String {
    let is_near = |known: &String| {
        known.starts_with(name) || (name.len() < 40 && strsim::osa_distance(known, name) <= 2)
    };
    let near = command_names::names().into_iter().find(is_near).filter(|_| !name.is_empty());
    near.map_or(":help lists the commands".to_owned(), |known| format!("did you mean :{known}?"))
}

/// The names of the built-ins, a line or more for each topic.
pub fn built_ins_by_topic() -> String {
    let line = |group: &[BuiltIn]| {
        let mut names: Vec<&str> = group.iter().map(|built_in| built_in.names[0]).collect();
        names.dedup();
        wrapped(group[0].topic, 14, &names.join(" "))
    };
    built_ins()
        .collect::<Vec<_>>()
        .chunk_by(|a, b| a.topic == b.topic)
        .map(line)
        .collect::<Vec<_>>()
        .join("\n")
}

/// Help on a built-in, a topic or a command, or on everything.
pub fn text(subject: &str) -> Result<String, Diagnostic> {
    let row = |(usage, help): (String, String)| wrapped(&usage, 25, &help);
    if subject.is_empty() {
        let commands = wrapped("commands", 14, &format!(":{}", command_names::names().join(" :")));
        return Ok(format!(
            "{INTRODUCTION}\n\n{}\n{commands}\n:help NAME explains any of these, or a group.",
            built_ins_by_topic()
        ));
    } else if subject == "commands" {
        let commands: Vec<String> = command_lines().into_iter().map(row).collect();
        return Ok(format!(
            "{}\nA switch also takes on or off, and a count takes auto.",
            commands.join("\n")
        ));
    }
    let name = subject.trim_start_matches(':').trim_end_matches('!');
    let is_named = |known: &&str| known.eq_ignore_ascii_case(subject);
    let functions = built_ins().filter(|row| row.names.iter().chain([&row.topic]).any(is_named)).map(|row| {
        let others =
            if row.names.len() > 1 { format!("; also {}", row.names[1..].join(", ")) } else { String::new() };
        (row.signature, format!("{}{others}", row.help))
    });
    let commands = command_lines().into_iter().filter(|line| line.0.starts_with(&format!(":{name} ")));
    let others = OTHERS.iter().filter(|other| other.0.contains(&subject));
    let others = others.map(|(names, help)| (names.join(" "), (*help).to_owned()));
    let mut lines: Vec<String> = functions.chain(commands).chain(others).map(row).collect();
    lines.extend((!choices(name).is_empty()).then(|| row((String::new(), values(name)))));
    if lines.is_empty() {
        return Err(Diagnostic::usage(format!("there is no help on `{subject}`"))
            .with_help("help alone lists what there is"));
    }
    Ok(lines.join("\n"))
}
