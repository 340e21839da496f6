//! Commas in a call that may have been meant to group digits, as in `log(1,024)`.

use super::tokens::is_digits;
use super::{MAX_WARNINGS, Tokens};
use crate::builtins;
use crate::syntax::token::Token;
use crate::warning::Warning;

/// One warning for each such call.
pub(super) fn doubts(input: &Tokens) -> Vec<Warning> {
    if !(0..input.len()).any(|place| may_group(input, place)) {
        return Vec::new();
    }
    let opens = (1..input.len()).filter(|&place| input.is(place, Token::Open));
    opens.filter_map(|open| in_call(input, open)).take(MAX_WARNINGS).collect()
}

/// Whether a comma has up to three digits before it and three after, with no space.
fn may_group(input: &Tokens, place: usize) -> bool {
    if !input.is(place, Token::Comma) || input.text(place) != "," {
        return false;
    }
    let group = input.text(place + 1).split('.').next().unwrap_or_default();
    input.touches(place)
        && input.touches(place + 1)
        && input.digits(place - 1).is_some_and(|digits| digits.len() <= 3 && digits != "0")
        && group.len() == 3
        && is_digits(group)
}

/// `gcd(120,360)` is ordinary. A group that starts with 0 is not, and nor is a call that would do with fewer arguments
/// and has a space after its other commas.
fn in_call(input: &Tokens, open: usize) -> Option<Warning> {
    let commas = input.level(open).filter(|&place| input.is(place, Token::Comma));
    let (grouping, others): (Vec<usize>, Vec<usize>) = commas.partition(|&place| may_group(input, place));
    let name = input.text(open - 1).trim_start_matches('\\');
    let does_with_fewer =
        !input.is_users(name) && builtins::named(name).any(|row| row.takes_count(others.len() + 1));
    let is_spaced = others.iter().all(|&place| !input.touches(place + 1));
    let is_padded = |place: &&usize| input.text(**place + 1).starts_with('0');
    let comma =
        *grouping.iter().find(is_padded).or(grouping.first().filter(|_| does_with_fewer && is_spaced))?;
    let (left, right) = (input.text(comma - 1), input.quote(comma + 1..comma + 2));
    Some(Warning::new(
        format!("this is read as two arguments, {left} and {right}"),
        input.span_of(comma - 1..comma + 2),
        format!("write {left}, {right} for that, or {left}{right} for one number"),
    ))
}
