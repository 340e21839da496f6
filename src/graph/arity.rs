//! Messages for a call with the wrong number of arguments.

use crate::builtins::{self, Builtin};
use crate::error::{Error, ErrorKind};

pub(super) fn wrong_count(name: &str, wanted: &str, count: usize) -> Error {
    let plural = if wanted == "1" { "" } else { "s" };
    Error::new(ErrorKind::Usage, format!("`{name}` takes {wanted} argument{plural}, not {count}"))
}

pub(super) fn wrong_built_in_count(name: &str, count: usize) -> Error {
    let list = |show: fn(&Builtin) -> String| one_of(&builtins::named(name).map(show).collect::<Vec<_>>());
    let wanted = list(|row| if row.repeats { "2 or more".into() } else { row.parameters.len().to_string() });
    let is_arctangent = builtins::named(name).any(|row| row.name() == "atan");
    let angle = if is_arctangent { ", or atan2(y, x) for the angle of the point (x, y)" } else { "" };
    wrong_count(name, &wanted, count).with_help(format!("write {}{angle}", list(Builtin::signature)))
}

/// "a", "a or b", "a, b or c".
fn one_of(choices: &[String]) -> String {
    match choices {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}
