//! The options that the command line and the `:` commands share.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Parser, ValueEnum};
use mpexpr::{Algorithms, Format, Options, Precision, Rounding, Solver};

/// How a plan is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum PlanView {
    Table,
    Dot,
    #[value(hide = true)]
    Off,
}

/// A parser for one of some named values.
fn one_of<T: Copy + Send + Sync + 'static>(values: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|value| value.0)).try_map(|name| {
        values.iter().find(|value| value.0 == name).map(|value| value.1).ok_or("unknown value")
    })
}

const ROUNDINGS: &[(&str, Rounding)] = &[
    ("nearest", Rounding::Nearest),
    ("zero", Rounding::Zero),
    ("away", Rounding::Away),
    ("up", Rounding::Up),
    ("down", Rounding::Down),
];
const FORMATS: &[(&str, Format)] = &[
    ("auto", Format::Auto),
    ("sci", Format::Sci),
    ("eng", Format::Eng),
    ("fixed", Format::Fixed),
    ("hex", Format::Hex),
    ("fraction", Format::Fraction),
];
const ALGORITHMS: &[(&str, Algorithms)] = &[("auto", Algorithms::Auto), ("brent", Algorithms::Brent)];
const SOLVERS: &[(&str, Solver)] = &[
    ("auto", Solver::Auto),
    ("newton", Solver::Newton),
    ("secant", Solver::Secant),
    ("inverse-quadratic", Solver::InverseQuadratic),
    ("inverse-cubic", Solver::InverseCubic),
    ("taylor", Solver::Taylor),
];

/// Each field is a change, or none.
#[derive(Clone, Debug, Default, Parser)]
#[command(about = None, long_about = None)]
pub struct Settings {
    /// Significant digits [default: 50, and integers whole]
    #[arg(short, long, value_name = "N", value_parser = positive, group = "precision", help_heading = "Result")]
    digits: Option<u64>,
    /// Bits: in decimal, floor(N log10 2) digits
    #[arg(short, long, value_name = "N", value_parser = positive, group = "precision", help_heading = "Result")]
    bits: Option<u64>,
    /// Digits after the point
    #[arg(short, long, value_name = "N", value_parser = count, group = "precision", help_heading = "Result")]
    places: Option<u64>,
    /// Which way to round; nearest breaks ties to even
    #[arg(long, value_name = "WAY", value_parser = one_of(ROUNDINGS), help_heading = "Result")]
    round: Option<Rounding>,
    /// How to write numbers
    #[arg(long, value_parser = one_of(FORMATS), help_heading = "Result")]
    format: Option<Format>,
    /// The base of the digits, from 2 to 36
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(2..=36), help_heading = "Result")]
    base: Option<u8>,
    /// Write digits in groups
    #[arg(long, action = ArgAction::SetTrue, help_heading = "Result")]
    group: bool,

    /// Make any value that is not real an error
    #[arg(long, help_heading = "Meaning")]
    real: bool,
    /// Take and give angles in degrees
    #[arg(long, help_heading = "Meaning")]
    degrees: bool,
    /// Read and write 1,5 for 1.5; `;` separates arguments
    #[arg(long, help_heading = "Meaning")]
    decimal_comma: bool,
    /// Make every warning an error
    #[arg(long, help_heading = "Meaning")]
    strict: bool,

    /// The fastest for each step, or those of Brent's 1975 paper
    #[arg(long, value_name = "SET", value_parser = one_of(ALGORITHMS), help_heading = "Method")]
    algorithms: Option<Algorithms>,
    /// How solve finds the digits of a zero
    #[arg(long, value_name = "METHOD", value_parser = one_of(SOLVERS), help_heading = "Method")]
    solver: Option<Solver>,
    /// Compute with both sets of algorithms, and fail if they differ
    #[arg(long, help_heading = "Method")]
    verify: bool,
    /// Show each step's precision: a table on standard error, or DOT in place of the result
    #[arg(long, value_name = "VIEW", num_args = 0..=1, require_equals = true, default_missing_value = "table")]
    #[arg(help_heading = "Method")]
    plan: Option<PlanView>,

    /// The most threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive, help_heading = "Limits")]
    threads: Option<u64>,
    /// The most time for each statement
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    timeout: Option<Duration>,
    /// The most bits of precision beyond those of the result
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_bits: Option<u64>,
    /// The most memory, as in 500M or 4GiB [default: the machine's]
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = "Limits")]
    max_memory: Option<u64>,
}

impl Settings {
    /// Makes the changes.
    pub fn apply(&self, options: &mut Options, precision: &mut Precision, view: &mut PlanView) {
        let size = self.digits.map(Precision::Digits).or(self.bits.map(Precision::Bits));
        *precision = size.or(self.places.map(Precision::Places)).unwrap_or(*precision);
        *view = self.plan.unwrap_or(*view);
        options.rounding = self.round.unwrap_or(options.rounding);
        options.format = self.format.unwrap_or(options.format);
        options.base = self.base.unwrap_or(options.base);
        options.algorithms = self.algorithms.unwrap_or(options.algorithms);
        options.solver = self.solver.unwrap_or(options.solver);
        options.group |= self.group;
        options.real |= self.real;
        options.degrees |= self.degrees;
        options.decimal_comma |= self.decimal_comma;
        options.strict |= self.strict;
        options.verify |= self.verify;
        options.plan = *view != PlanView::Off;
        options.threads =
            self.threads.map(|threads| threads.try_into().unwrap_or(usize::MAX)).or(options.threads);
        options.timeout = self.timeout.or(options.timeout);
        options.max_bits = self.max_bits.or(options.max_bits);
        options.max_memory = self.max_memory.or(options.max_memory);
    }
}

/// The value of a switch, as its command would take it.
pub fn switch(on: bool) -> String {
    if on { "on" } else { "off" }.to_owned()
}

/// A setting's value now, as its command would take it.
pub fn current(name: &str, options: &Options, precision: Precision, view: PlanView) -> Option<String> {
    fn name_of<T: PartialEq>(values: &[(&str, T)], value: T) -> String {
        values.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0).to_owned()
    }
    let limit = |value: Option<String>| value.unwrap_or("auto".to_owned());
    Some(match (name, precision) {
        ("digits", Precision::Digits(n))
        | ("bits", Precision::Bits(n))
        | ("places", Precision::Places(n)) => n.to_string(),
        ("digits", Precision::Auto) => limit(None),
        ("round", _) => name_of(ROUNDINGS, options.rounding),
        ("format", _) => name_of(FORMATS, options.format),
        ("base", _) => options.base.to_string(),
        ("algorithms", _) => name_of(ALGORITHMS, options.algorithms),
        ("solver", _) => name_of(SOLVERS, options.solver),
        ("strict", _) => switch(options.strict),
        ("group", _) => switch(options.group),
        ("real", _) => switch(options.real),
        ("degrees", _) => switch(options.degrees),
        ("decimal-comma", _) => switch(options.decimal_comma),
        ("verify", _) => switch(options.verify),
        ("plan", _) => view.to_possible_value()?.get_name().to_owned(),
        ("threads", _) => limit(options.threads.map(|n| n.to_string())),
        ("timeout", _) => limit(options.timeout.map(|time| time.as_secs_f64().to_string())),
        ("max-bits", _) => limit(options.max_bits.map(|n| n.to_string())),
        ("max-memory", _) => limit(options.max_memory.map(|n| n.to_string())),
        _ => return None,
    })
}

/// A number such as `1_000` or `2.5e6`, which is not negative.
fn number(text: &str) -> Option<f64> {
    let starts_well = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.replace('_', "").parse().ok().filter(|_| starts_well)
}

/// One that is too large for the type is past every limit, and the limit says so.
fn count(text: &str) -> Result<u64, &'static str> {
    let whole = number(text).filter(|x| x.is_infinite() || x.fract() == 0.0);
    whole.map(|x| x as u64).ok_or("write a whole number, such as 50, 1_000_000 or 1e6")
}

fn positive(text: &str) -> Result<u64, &'static str> {
    count(text).and_then(|n| if n > 0 { Ok(n) } else { Err("it must be at least 1") })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = number(text.trim_end_matches('s')).filter(|&seconds| seconds > 0.0);
    seconds
        .map(|x| Duration::try_from_secs_f64(x).unwrap_or(Duration::MAX))
        .ok_or("write seconds, such as 10 or 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let lower = text.to_ascii_lowercase();
    let stem = lower.trim_end_matches('b');
    let (stem, step) = stem.strip_suffix('i').map_or((stem, 1000f64), |stem| (stem, 1024.0));
    let unit = ["k", "m", "g", "t"]
        .iter()
        .zip(1..)
        .find_map(|(unit, power)| Some((stem.strip_suffix(unit)?, power)));
    let (digits, power) = unit.unwrap_or((stem, 0));
    number(digits.trim_end())
        .map(|x| (x * step.powi(power)) as u64)
        .ok_or("write a size, such as 500M or 4GiB")
}
