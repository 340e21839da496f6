//! The text of one expression, for a function, an argument or a name.

use super::environment::Environment;
use crate::error::{Error, ErrorKind};
use crate::graph::{self, Definition, Kind, Names};
use crate::syntax::{Calling, DecimalMark, Source, Statement};

/// The definition of one expression whose value is a number.
pub(super) fn read(
    text: &str,
    parameters: Option<&[&str]>,
    names: &Names,
    environment: &Environment,
) -> Result<Definition, Error> {
    let (source, mut place) = (Source::new(text, environment.options.decimal_mark()), 0);
    let is_parameter = |name: &str| parameters.unwrap_or_default().contains(&name);
    let calling = |name: &str| if is_parameter(name) { Calling::Never } else { names.calling(name) };
    let mut one = || {
        let statements = (source.statement(&mut place, &calling)?, source.statement(&mut place, &calling)?);
        let (Some(statement @ Statement { target: None, .. }), None) = statements else {
            return Err(Error::new(ErrorKind::Usage, "this must be one expression"));
        };
        match graph::resolve(&statement.items, parameters, names, environment.options.angle_unit())? {
            definition if definition.kind == Kind::Number => Ok(definition),
            _ => Err(Error::new(ErrorKind::Usage, "this is no number").at(statement.span)),
        }
    };
    one().map_err(|error| placed(error, Some(text)))
}

/// With its span in the text as it was given, or with none if there is no text.
pub(super) fn placed(error: Error, text: Option<&str>) -> Error {
    error.map_span(|span| Some(Source::new(text?, DecimalMark::Point).original(span)))
}
