//! The library's errors and warnings as Python's. `_errors.py` has their classes.

use std::ops::Range;

use mpexpr::{Error, ErrorKind, Warning};
use pyo3::prelude::*;

use crate::package;

/// A span in bytes as one in characters, which is how Python indexes text.
fn in_characters(span: Option<Range<usize>>, text: Option<&str>) -> Option<(usize, usize)> {
    let (span, text) = span.zip(text)?;
    let before = |byte: usize| text[..text.floor_char_boundary(byte)].chars().count();
    Some((before(span.start), before(span.end)))
}

fn raised(made: PyResult<Bound<PyAny>>) -> PyErr {
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// An error of the package's own.
pub fn new(py: Python, kind: ErrorKind, message: &str) -> PyErr {
    raised(package::call(py, "_errors.make_error", (kind.name(), message)))
}

pub fn usage(py: Python, message: &str) -> PyErr {
    new(py, ErrorKind::Usage, message)
}

/// The exception for an error in `text`. Its warnings are issued first.
#[cold]
pub fn exception(py: Python, error: &Error, text: Option<&str>) -> PyErr {
    let span = in_characters(error.span(), text);
    let details = (error.kind().name(), error.message(), text, span, error.help(), error.proved());
    raised(warn(py, error.warnings(), text).and_then(|()| package::call(py, "_errors.make_error", details)))
}

/// Issues the warnings about `text`. Python's filters may make one an exception.
#[inline]
pub fn warn(py: Python, warnings: &[Warning], text: Option<&str>) -> PyResult<()> {
    warnings.iter().try_for_each(|warning| {
        let details = (warning.message(), text, in_characters(warning.span(), text), warning.help());
        package::call(py, "_errors.warn_of_notation", details).map(drop)
    })
}

/// Turns the library's result into Python's.
pub trait OrRaise<T> {
    /// An error points into `text`, if there is one.
    fn or_raise(self, py: Python, text: Option<&str>) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    #[inline]
    fn or_raise(self, py: Python, text: Option<&str>) -> PyResult<T> {
        self.map_err(|error| exception(py, &error, text))
    }
}
