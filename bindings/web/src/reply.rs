//! What the page is told of one input.

use std::ops::Range;

use mpexpr::{Answer, BuiltIn, Error, Plan, Status, Warning};
use serde::Serialize;

#[derive(Serialize)]
pub struct Reply {
    pub entries: Vec<Entry>,
    /// The names that are defined now.
    pub names: Vec<String>,
    /// What a new calculator needs to have them too.
    pub snapshot: String,
}

/// One thing to show.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Entry {
    Definition {
        statement: String,
    },
    Value {
        digits: String,
        is_exact: bool,
        fraction: Option<String>,
        plan: Option<Plan>,
    },
    Plot {
        svg: String,
    },
    /// The signature and the meaning of some built-ins.
    Help {
        rows: Vec<(String, &'static str)>,
    },
    Warning {
        message: String,
        help: String,
        place: Option<Place>,
    },
    Error {
        message: String,
        help: Option<String>,
        place: Option<Place>,
        proved: Option<String>,
        plan: Option<Plan>,
    },
}

/// The input, in three parts around what a message is about. JavaScript counts text in other units than Rust does.
#[derive(Serialize)]
pub struct Place {
    before: String,
    at: String,
    after: String,
}

impl Place {
    fn new(span: Option<Range<usize>>, text: &str) -> Option<Self> {
        let span = span?;
        let part = |range: Range<usize>| text.get(range).map(str::to_owned);
        Some(Self { before: part(0..span.start)?, after: part(span.end..text.len())?, at: part(span)? })
    }
}

impl Entry {
    /// The answer to one statement of `text`, and then its warnings.
    pub fn of_answer(answer: &Answer, text: &str, (width, height): (u32, u32)) -> Vec<Self> {
        let statement = text.get(answer.span()).unwrap_or(text);
        let entry = match (answer.status(), answer.plot()) {
            (Status::Defined, _) => Self::Definition { statement: statement.to_owned() },
            (_, Some(plot)) => Self::Plot { svg: plot.svg(statement, width, height) },
            (status, None) => Self::Value {
                digits: answer.digits().to_owned(),
                is_exact: status == Status::Exact,
                fraction: short_fraction(answer).filter(|_| status != Status::Exact),
                plan: answer.plan().cloned(),
            },
        };
        std::iter::once(entry).chain(Self::of_warnings(answer.warnings(), text)).collect()
    }

    /// The reply to `help` or `help NAME`, if the text is that and there is such a built-in.
    pub fn of_help(text: &str) -> Option<Self> {
        let subject = text.trim().trim_start_matches(':').strip_prefix("help")?.trim_matches([' ', '(', ')']);
        let is_wanted = |row: &BuiltIn| subject.is_empty() || row.names.contains(&subject);
        let rows: Vec<_> =
            mpexpr::built_ins().filter(is_wanted).map(|row| (row.signature, row.help)).collect();
        (!rows.is_empty()).then_some(Self::Help { rows })
    }

    /// The warnings that came before an error, and then that.
    pub fn of_error(error: &Error, text: &str) -> Vec<Self> {
        let entry = Self::Error {
            message: error.message().to_owned(),
            help: error.help().and_then(without_options),
            place: Place::new(error.span(), text),
            proved: error.proved().map(str::to_owned),
            plan: error.plan().cloned(),
        };
        Self::of_warnings(error.warnings(), text).chain([entry]).collect()
    }

    fn of_warnings(warnings: &[Warning], text: &str) -> impl Iterator<Item = Self> {
        warnings.iter().map(|warning| Self::Warning {
            message: warning.message().to_owned(),
            help: warning.help().to_owned(),
            place: Place::new(warning.span(), text),
        })
    }
}

/// The value as `p/q`, if it is known to be a real fraction that fits a line.
fn short_fraction(answer: &Answer) -> Option<String> {
    const MOST_BITS: u64 = 200;
    let value = answer.exact().filter(|value| value.im.numerator.bits() == 0)?.re;
    let is_short = value.numerator.bits() + value.denominator.bits() <= MOST_BITS;
    (is_short && value.denominator.bits() > 1).then(|| format!("{}/{}", value.numerator, value.denominator))
}

/// Advice in the page's terms. It is cut off at the first clause that names an option which only the command has.
fn without_options(help: &str) -> Option<String> {
    let help = help.replace("-p N", "asking for N “places”");
    let Some((before, _)) = help.split_once("--") else { return Some(help) };
    let last_clause = [", and ", "; "].into_iter().filter_map(|joint| before.rfind(joint)).max()?;
    Some(before[..last_clause].to_owned())
}
