//! The text of one expression, for a function, an argument or a name.

use super::environment::Environment;
use crate::error::{Error, ErrorKind};
use crate::graph::{self, Definition, Kind, Names};
use crate::syntax::{Calling, DecimalMark, Source, Statement, Vocabulary};
use crate::warning::Warning;

/// The user's names, behind some parameters.
struct Scope<'a> {
    parameters: &'a [&'a str],
    names: &'a Names,
}

impl Vocabulary for Scope<'_> {
    fn calling(&self, name: &str) -> Calling {
        if self.parameters.contains(&name) { Calling::Never } else { self.names.calling(name) }
    }

    fn defines(&self, name: &str) -> bool {
        self.parameters.contains(&name) || self.names.defines(name)
    }
}

/// The definition of one expression whose value is a number, and the warnings about its text.
pub(super) fn read(
    text: &str,
    parameters: Option<&[&str]>,
    names: &Names,
    environment: &Environment,
) -> Result<(Definition, Vec<Warning>), Error> {
    let (source, mut place) = (Source::new(text, environment.options.decimal_mark()), 0);
    let scope = Scope { parameters: parameters.unwrap_or_default(), names };
    let mut one = || {
        let statements = (source.statement(&mut place, &scope)?, source.statement(&mut place, &scope)?);
        let (Some(statement @ Statement { target: None, .. }), None) = statements else {
            return Err(Error::new(ErrorKind::Usage, "this must be one expression").at(0..place));
        };
        let warnings = environment.options.tolerate(statement.warnings)?;
        match graph::resolve(&statement.items, parameters, names, environment.options.angle_unit())? {
            definition if definition.kind == Kind::Number => Ok((definition, in_original(warnings, &source))),
            _ => Err(Error::new(ErrorKind::Usage, "this is no number").at(statement.span)),
        }
    };
    one().map_err(|error| placed(error, Some(text)))
}

/// With their spans in the text as it was given.
pub(super) fn in_original(warnings: Vec<Warning>, source: &Source) -> Vec<Warning> {
    warnings.into_iter().map(|warning| warning.map_span(|span| Some(source.original(span)))).collect()
}

/// With its span in the text as it was given, or with none if there is no text.
pub(super) fn placed(error: Error, text: Option<&str>) -> Error {
    error.map_span(|span| Some(Source::new(text?, DecimalMark::Point).original(span)))
}

/// With no spans, since those would be in the text of one argument among several.
#[inline]
pub(super) fn unplaced(warnings: Vec<Warning>) -> Vec<Warning> {
    if warnings.is_empty() {
        return warnings;
    }
    warnings.into_iter().map(|warning| warning.map_span(|_| None)).collect()
}
