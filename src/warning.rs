//! Text that has a meaning here, and perhaps another where it came from.

use std::fmt;

use crate::error::{Error, ErrorKind, Span};

/// How a doubtful piece of text was read, and how to write each reading. It changes no result, unless
/// [`Options::strict`](crate::Options::strict) makes it an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Warning {
    message: String,
    span: Option<Span>,
    help: String,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>, span: Span, help: impl Into<String>) -> Self {
        Self { message: message.into(), span: Some(span), help: help.into() }
    }

    pub(crate) fn map_span(self, map: impl FnOnce(Span) -> Option<Span>) -> Self {
        Self { span: self.span.and_then(map), ..self }
    }

    pub(crate) fn into_error(self) -> Error {
        let error = Error::new(ErrorKind::Syntax, self.message).with_help(self.help);
        self.span.into_iter().fold(error, Error::at)
    }

    /// How the text was read. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the input in doubt. A warning about the text of an argument has none.
    pub fn span(&self) -> Option<Span> {
        self.span.clone()
    }

    /// How to write each reading so that no warning comes.
    pub fn help(&self) -> &str {
        &self.help
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}
