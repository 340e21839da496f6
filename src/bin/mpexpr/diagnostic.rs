//! Failures, as messages, as JSON and as exit codes.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use mpexpr::{Error, ErrorKind, Plan, Warning};
use serde_json::{Value, json};

/// This many bytes of a long line are shown on each side of a fault's start and end.
const CONTEXT: usize = 160;

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Proved = 0,
    NoValue = 1,
    NotUnderstood = 2,
    Undecided = 3,
    Limit = 4,
    Mismatch = 5,
    Interrupted = 130,
}

/// An error of the library or of the command.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    message: Box<str>,
    span: Option<Range<usize>>,
    help: Option<Box<str>>,
    /// The enclosure of an undecided value.
    pub proved: Option<String>,
    /// How far that got.
    pub plan: Option<Box<Plan>>,
    /// Those of the text that failed.
    pub warnings: Box<[Warning]>,
}

/// Where a line comes from.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub text: &'a str,
    /// The script's name and the line's number.
    pub origin: Option<(&'a str, usize)>,
}

impl Place<'_> {
    pub const NOWHERE: Self = Self { text: "", origin: None };
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let (help, proved) = (error.help().map(Box::from), error.proved().map(str::to_owned));
        let (plan, warnings) = (error.plan().cloned().map(Box::new), error.warnings().into());
        Self {
            kind: error.kind(),
            message: error.message().into(),
            span: error.span(),
            help,
            proved,
            plan,
            warnings,
        }
    }
}

impl From<&Warning> for Diagnostic {
    fn from(warning: &Warning) -> Self {
        Self {
            span: warning.span(),
            ..Self::new(ErrorKind::Syntax, warning.message()).with_help(warning.help())
        }
    }
}

/// `text` with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_harmful =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_harmful(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into().into(),
            span: None,
            help: None,
            proved: None,
            plan: None,
            warnings: Box::default(),
        }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// `action` is what could not be done to the file.
    pub fn file(action: &str, name: impl std::fmt::Display, error: &std::io::Error) -> Self {
        Self::usage(format!("cannot {action} {name}: {error}"))
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into().into()), ..self }
    }

    pub fn followed_by(self, ending: &str) -> Self {
        Self { message: format!("{}{ending}", self.message).into(), ..self }
    }

    pub fn without_span(self) -> Self {
        Self { span: None, ..self }
    }

    /// With the options in its help named as the REPL's commands.
    pub fn for_the_repl(self) -> Self {
        Self {
            help: self.help.map(|help| help.replace("--", ":").replace("-p N", ":places N").into()),
            ..self
        }
    }

    pub fn exit(&self) -> Exit {
        match self.kind {
            ErrorKind::NoValue => Exit::NoValue,
            ErrorKind::Undecided => Exit::Undecided,
            ErrorKind::Limit | ErrorKind::Timeout => Exit::Limit,
            ErrorKind::Mismatch => Exit::Mismatch,
            ErrorKind::Cancelled => Exit::Interrupted,
            _ => Exit::NotUnderstood,
        }
    }

    /// The whole object for a failure.
    pub fn json(&self, place: Place) -> Value {
        let error = self.with_details(json!({ "kind": self.kind.name() }), place);
        let status = if self.kind == ErrorKind::Undecided { "undecided" } else { "error" };
        json!({ "input": place.text, "status": status, "value": self.proved, "error": error })
    }

    /// An entry of a list of warnings. It has its own text, which may be that of an earlier definition.
    pub fn json_warning(&self, place: Place) -> Value {
        self.with_details(json!({ "input": place.text }), place)
    }

    fn with_details(&self, mut error: Value, place: Place) -> Value {
        error["message"] = json!(self.message);
        error["span"] = json!(self.span.as_ref().map(|span| [span.start, span.end]));
        if let Some(help) = &self.help {
            error["help"] = json!(help);
        }
        if let Some((file, line)) = place.origin {
            (error["file"], error["line"]) = (json!(file), json!(line));
        }
        error
    }

    /// The message, with the place marked, in colour.
    pub fn render(&self, level: Level, place: Place) -> String {
        let (message, help) = (printable(&self.message), self.help.as_deref().map(printable));
        let span = self
            .span
            .clone()
            .or(place.origin.map(|_| 0..place.text.len()))
            .filter(|_| !place.text.is_empty());
        let (shown, file) =
            (span.map(|span| excerpt(place.text, span)), place.origin.map(|origin| printable(origin.0)));
        let snippet = shown.as_ref().map(|(text, span, skipped)| {
            let first = place.origin.map_or(1, |origin| origin.1) + skipped;
            Snippet::source(text)
                .path(file.as_deref())
                .line_start(first)
                .annotation(AnnotationKind::Primary.span(span.clone()))
        });
        let group = Group::with_title(level.primary_title(&message)).elements(snippet);
        Renderer::styled().render(&[group.elements(help.as_deref().map(|help| Level::HELP.message(help)))])
    }
}

/// The part of `text` around `span`, the span within it, and the lines before it.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>, usize) {
    let place = |byte: usize| text.floor_char_boundary(byte);
    let (start, end) = (place(span.start), place(span.end));
    let (from, to) = (place(start.saturating_sub(CONTEXT)), place(end.saturating_add(CONTEXT)));
    let marked = match end - start > 2 * CONTEXT {
        true => format!("{}…{}", &text[start..place(start + CONTEXT)], &text[place(end - CONTEXT)..end]),
        false => text[start..end].to_owned(),
    };
    let clean = |part: &str| {
        part.replace("\r\n", "\n")
            .split(['\n', '\r'])
            .map(|line| printable(&line.replace('\t', " ")))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let before = format!("{}{}", if from > 0 { "…" } else { "" }, clean(&text[from..start]));
    let marked = clean(&marked);
    let shown =
        format!("{before}{marked}{}{}", clean(&text[end..to]), if to < text.len() { "…" } else { "" });
    (shown, before.len()..before.len() + marked.len(), text[..from].matches('\n').count())
}
