//! What a spreadsheet reads otherwise, in a formula that starts with `=`.

use super::MAX_WARNINGS;
use crate::error::{Span, abridged};
use crate::syntax::token::Vocabulary;
use crate::syntax::tree::{Item, Operator};
use crate::warning::Warning;

const POWER: Item = Item::Operator(Operator::Power);
const NEGATE: Item = Item::Operator(Operator::Negate);

/// The warnings for such a formula.
pub(in crate::syntax) fn doubts(
    source: &str,
    items: &[(Item, Span)],
    vocabulary: &dyn Vocabulary,
) -> Vec<Warning> {
    let doubt = |end: usize| {
        let (message, help) = match items[end - 1].0 {
            Item::Call(name, _) if vocabulary.defines(name) => None,
            _ => at_last(source, &items[..end]),
        }?;
        Some(Warning::new(message, items[end - 1].1.clone(), help))
    };
    (1..=items.len()).filter_map(doubt).take(MAX_WARNINGS).collect()
}

/// The message and the help for the last of `items`. An operand that ends where its operator does has no brackets.
fn at_last(source: &str, items: &[(Item, Span)]) -> Option<(&'static str, String)> {
    let is_odd = |exponent: &Item| {
        matches!(exponent, Item::Number(digits, _)
            if digits.bytes().all(|c| c.is_ascii_digit()) && digits.ends_with(['1', '3', '5', '7', '9']))
    };
    let (message, help) = match items {
        [.., (exponent, _), (POWER, power), (NEGATE, whole)]
            if power.end == whole.end && !is_odd(exponent) =>
        {
            (
                "this is read as the negative of a power, and a spreadsheet takes the sign first",
                format!(
                    "write -({}) for that, or put the sign and the base in brackets",
                    abridged(&source[power.clone()])
                ),
            )
        }
        [.., (POWER, inner), (POWER, whole)] | [.., (POWER, inner), (NEGATE, _), (POWER, whole)]
            if inner.end == whole.end =>
        {
            (
                "these powers are read from the right, and a spreadsheet reads them from the left",
                "write a^(b^c) for that, or (a^b)^c".to_owned(),
            )
        }
        [.., (_, divisor), (Item::Operator(Operator::Remainder), _)] if is_signed(source, divisor) => (
            "`%` is read as a remainder, and a spreadsheet reads a percentage",
            "write mod(a, b) for that, or a/100".to_owned(),
        ),
        [.., (Item::Call(name, 1), _)] if name.eq_ignore_ascii_case("log") => (
            "this is read as the natural logarithm, and a spreadsheet takes the base 10",
            "write ln(x) for that, or log10(x)".to_owned(),
        ),
        [.., (Item::Call(name, 2), _)] if name.eq_ignore_ascii_case("atan2") => (
            "this is read as atan2(y, x), and a spreadsheet has x first",
            "write arctan2(y, x), with y first".to_owned(),
        ),
        [.., (argument, _), (Item::Call(name, 1), _)]
            if name.eq_ignore_ascii_case("acot") && !matches!(argument, Item::Number(..)) =>
        {
            (
                "this is read as atan(1/x), and a spreadsheet adds pi to that for a negative x",
                "write arccot(x) for that, or pi/2 - atan(x)".to_owned(),
            )
        }
        _ => return None,
    };
    Some((message, help))
}

/// Whether an operand has a sign right after the operator before it.
fn is_signed(source: &str, operand: &Span) -> bool {
    let before = source[..operand.start].trim_end();
    (before.ends_with('%') && source[operand.clone()].starts_with('-'))
        || before.strip_suffix('+').is_some_and(|rest| rest.trim_end().ends_with('%'))
}
