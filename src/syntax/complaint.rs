//! Messages for text that does not parse.

use lalrpop_util::ParseError;

use super::token::{Calling, Spanned, Token, Vocabulary};
use super::{Source, notation};
use crate::error::{Error, Span, abridged};

/// For a character that starts no token.
pub(super) fn stray(text: &str, place: usize) -> Error {
    let c = text[place..].chars().next().unwrap_or(' ');
    let error = Error::syntax(
        format!("`{}` has no meaning here", c.escape_debug())
            .replace("\\'", "'")
            .replace("\\\"", "\"")
            .replace("\\\\", "\\"),
        place..place + c.len_utf8(),
    );
    match c {
        '&' => error.with_help("write and(a, b) for two conditions"),
        '|' if text[place..].starts_with("||") => error.with_help("write or(a, b) for two conditions"),
        '|' => error.with_help("write abs(x) for an absolute value"),
        '$' | '€' | '£' | '¥' => error.with_help("leave out the currency sign"),
        '\\' => error.with_help("a backslash starts a word of LaTeX, or continues a line at its very end"),
        '±' => error.with_help("this is an enclosure; type its middle alone"),
        _ => error,
    }
}

/// Checks the bracket at `close` against the one that is `open`.
pub(super) fn check_pair(text: &str, open: Option<Span>, close: Span) -> Result<(), Error> {
    match open.map(|open| (&text[open], &text[close.clone()])) {
        Some(("(", ")") | ("[", "]") | ("{", "}")) => Ok(()),
        Some((open, close)) if notation::closer(open) == Some(close) => Ok(()),
        Some((open, _)) => Err(Error::syntax(format!("this does not match the `{open}` before it"), close)),
        None => Err(Error::syntax("this bracket was never opened", close)),
    }
}

/// For a bracket that is still `open` at the token that ends the statement.
pub(super) fn never_closed(open: Span, end: &str) -> Error {
    let error = Error::syntax("this bracket is never closed", open);
    match end {
        ";" => error.with_help("`;` ends the statement; it separates arguments only with --decimal-comma"),
        _ => error,
    }
}

/// Refuses `50% - 3`, which is spaced as a percentage and would be read as a remainder by −3.
pub(super) fn check_per_cent(text: &str, place: usize) -> Result<(), Error> {
    let is_attached = text[..place].ends_with(|c: char| c.is_ascii_digit());
    if is_attached && ["% - ", "% + "].iter().any(|spaced| text[place..].starts_with(spaced)) {
        return Err(Error::ambiguous(place..place + 3)
            .with_help("write 5/100 for five per cent, or 5 % (-3) for a remainder"));
    }
    Ok(())
}

/// What the parser's error means to the user. `end` is that of the statement.
pub(super) fn explain(
    error: ParseError<usize, Token, Error>,
    tokens: &[Spanned],
    source: &Source,
    end: usize,
    vocabulary: &dyn Vocabulary,
) -> Error {
    let found = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => Some(token),
        ParseError::InvalidToken { .. } | ParseError::UnrecognizedEof { .. } => None,
    };
    let text = |token: &Spanned| abridged(&source.text[token.0..token.2]);
    let before = tokens.iter().rfind(|token| token.2 <= found.map_or(end, |found| found.0));
    let after_operand = before.is_some_and(|token| token.1.ends_operand());
    match (before, found) {
        (Some(before), _) if text(before) == "%" => {
            Error::syntax("a number is missing after `%`", before.0..before.2)
                .with_help("`%` is the remainder; write 5/100 for five per cent")
        }
        (Some(before), None) => {
            Error::syntax(format!("a number is missing after `{}`", text(before)), before.0..before.2)
        }
        (None, None) => Error::syntax("an expression is missing", end..end),
        (_, Some(found)) if !after_operand => {
            Error::syntax(format!("a number is missing before `{}`", text(&found)), found.0..found.2)
        }
        (before, Some(found)) => {
            let (message, help) = match found.1 {
                Token::Number(_) => {
                    let is_over = source.text[found.2..].starts_with('/');
                    let is_spaced = source.text[..found.0].ends_with(r"\,");
                    let (before, found) = (before.map(text).unwrap_or_default(), text(&found));
                    let help = match before.as_str() {
                        "and" | "or" => {
                            format!("write it before its conditions, as in {before}(x > 0, x < 1)")
                        }
                        "not" => "put its condition in brackets, as in not(x > 0)".to_owned(),
                        _ if vocabulary.calling(&before) != Calling::Never => {
                            format!("write {before}({found})")
                        }
                        _ if super::is_name(&before) => format!("write {before}*{found} for a product"),
                        _ if is_spaced => r"leave out the `\,` in a number".to_owned(),
                        _ if is_over => format!("write {before} + {found}/… for a mixed number"),
                        _ => "put an operator between the two numbers".to_owned(),
                    };
                    ("an operator is missing before this number", help)
                }
                Token::Assign => (
                    "`=` defines a name, and this is none",
                    "write `==` to compare, or solve(a = b, x, guess) for x".to_owned(),
                ),
                Token::Comma => {
                    ("a comma cannot stand here", "it separates the arguments of a function".to_owned())
                }
                Token::Less
                | Token::AtMost
                | Token::Greater
                | Token::AtLeast
                | Token::Equal
                | Token::Unequal => ("comparisons do not chain", "write and(a < b, b < c)".to_owned()),
                _ => ("this cannot stand here", "put an operator before it".to_owned()),
            };
            Error::syntax(message, found.0..found.2).with_help(help)
        }
    }
}
