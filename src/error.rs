//! Why there is no answer.

use std::fmt;
use std::ops::Range;

use crate::report::Plan;
use crate::runtime::Stop;
use crate::warning::Warning;

/// A stretch of the input, in bytes.
pub type Span = Range<usize>;

/// The kinds of failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// The expression has no value: a pole, a division by zero, an argument outside the domain, no zero found.
    NoValue,
    /// The text is no expression, or could be read in two ways.
    Syntax,
    /// A name is not defined.
    UnknownName,
    /// A function, an operator or an option was given the wrong number or kind of things.
    Usage,
    /// The digits could not be proved within the limit on precision.
    Undecided,
    /// A size, an exponent or the memory is past its limit.
    Limit,
    /// The time is up.
    Timeout,
    /// The caller asked to stop.
    Cancelled,
    /// The two computations of [`Options::verify`](crate::Options::verify) differ.
    Mismatch,
}

impl ErrorKind {
    /// The name that JSON output uses, such as `no-value`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoValue => "no-value",
            Self::Syntax => "syntax",
            Self::UnknownName => "unknown-name",
            Self::Usage => "usage",
            Self::Undecided => "undecided",
            Self::Limit => "limit",
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Mismatch => "mismatch",
        }
    }
}

/// What went wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    help: Option<String>,
    proved: Option<String>,
    warnings: Vec<Warning>,
    plan: Option<Plan>,
    /// What it was made from.
    stop: Option<Stop>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            span: None,
            help: None,
            proved: None,
            warnings: Vec::new(),
            plan: None,
            stop: None,
        }))
    }

    pub(crate) fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    pub(crate) fn ambiguous(span: Span) -> Self {
        Self::syntax("this can be read in two ways", span)
    }

    pub(crate) fn undefined(name: &str) -> Self {
        Self::new(ErrorKind::UnknownName, format!("`{}` is not defined", abridged(name)))
    }

    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span = Some(span);
        self
    }

    /// With this span, unless it has one.
    pub(crate) fn or_at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    /// With `remark` after its message.
    pub(crate) fn with_remark(mut self, remark: &str) -> Self {
        self.0.message += remark;
        self
    }

    /// The same as a doubt, where it was a claim.
    pub(crate) fn into_doubt(mut self) -> Self {
        (self.0.kind, self.0.stop) = (ErrorKind::Undecided, None);
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn with_proved(mut self, enclosure: Option<String>) -> Self {
        self.0.proved = enclosure;
        self
    }

    pub(crate) fn with_plan(mut self, plan: Option<Plan>) -> Self {
        self.0.plan = plan;
        self
    }

    pub(crate) fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    /// With these before any that it has.
    pub(crate) fn with_warnings(mut self, warnings: Vec<Warning>) -> Self {
        self.0.warnings.splice(0..0, warnings);
        self
    }

    pub(crate) fn map_span(mut self, map: impl FnOnce(Span) -> Option<Span>) -> Self {
        self.0.span = self.0.span.take().and_then(map);
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes of the input at fault. A fault inside a definition points at the name that uses it.
    pub fn span(&self) -> Option<Span> {
        self.0.span.clone()
    }

    /// What to try.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// What is proved of an undecided value, such as `0 ± 3e-30103`.
    pub fn proved(&self) -> Option<&str> {
        self.0.proved.as_deref()
    }

    /// How far an undecided value got, if [`Options::plan`](crate::Options::plan) was set.
    pub fn plan(&self) -> Option<&Plan> {
        self.0.plan.as_ref()
    }

    /// Where the text may have been meant otherwise, which is perhaps why it failed.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let mut error = match stop {
            Stop::NoValue(reason) => Self::new(ErrorKind::NoValue, reason),
            Stop::Overflow => {
                Self::new(ErrorKind::Limit, "this is too large: its binary exponent is past 2^60")
            }
            Stop::NeedsBits(bits) => {
                Self::new(ErrorKind::Limit, format!("this needs about {} extra bits of precision", bits.0))
                    .with_help("--max-bits raises the limit")
            }
            Stop::NeedsMemory { needed, limit } => {
                let [needed, limit] = [needed, limit].map(|bytes| match bytes {
                    ..100_000 => format!("{bytes} bytes"),
                    _ => format!("{:.1} MB", bytes as f64 / 1e6),
                });
                let message = format!("this needs about {needed} of memory, and the limit is {limit}");
                Self::new(ErrorKind::Limit, message).with_help("--max-memory sets the limit")
            }
            Stop::TooLong(reason) => Self::new(ErrorKind::Limit, reason),
            Stop::Unproved(reason) => Self::new(ErrorKind::Undecided, reason),
            Stop::Cancelled => Self::new(ErrorKind::Cancelled, "interrupted"),
            Stop::TimedOut => Self::new(ErrorKind::Timeout, "the time is up"),
        };
        error.0.stop = Some(stop);
        error
    }
}

/// `text`, with its middle left out if it is too long to quote.
pub(crate) fn abridged(text: &str) -> String {
    const KEPT: usize = 24;
    match (text.char_indices().nth(KEPT), text.char_indices().nth_back(KEPT / 2)) {
        (Some((head, _)), Some((tail, _))) if tail > head + KEPT => {
            format!("{}…{}", &text[..head], &text[tail..])
        }
        _ => text.to_owned(),
    }
}
