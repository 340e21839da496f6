//! Other tools' notation. All that mpexpr knows of it is in this folder, and the grammar knows none.
//!
//! Tokens are *translated* into ours where they have no meaning here and one meaning elsewhere. Tokens that have a
//! meaning here keep it, and get a *warning* if they likely mean something else. A user's name is never translated.

mod commas;
mod doubts;
mod functions;
mod latex;
mod literals;
mod names;
mod refusals;
mod spreadsheet;
mod tokens;
mod translator;

pub(super) use doubts::of_definition as doubt_about_definition;
pub(super) use latex::{Symbol, closer, symbol};
pub use names::hint;
pub(super) use spreadsheet::doubts as doubts_about_formula;
pub(super) use tokens::Tokens;

use super::complaint;
use super::token::{Spanned, Token};
use crate::error::Error;
use crate::warning::Warning;
use translator::Translator;

/// A statement gets no more warnings than this.
pub(super) const MAX_WARNINGS: usize = 20;

/// Whether a mark may have a meaning after this token: a point after a module, a prime after a number, or a dollar sign.
pub(super) fn may_follow(mark: &str, last: Option<Token>) -> bool {
    match mark {
        "." | "::" => last == Some(Token::Name),
        "$" | "$$" => true,
        _ => matches!(last, Some(Token::Number(_))),
    }
}

/// The same expression in our notation, and the doubts about it.
pub(super) fn translate<'a>(input: &'a Tokens<'a>) -> Result<(Vec<Spanned>, Vec<Warning>), Error> {
    let mut translator = Translator::new(input);
    while let Some(token) = input.kind(translator.place) {
        let place = translator.place;
        let is_translated = match token {
            Token::Number(_) => literals::translate(&mut translator)?,
            Token::Name | Token::Function => functions::translate(&mut translator)?,
            Token::Command | Token::Open | Token::Caret | Token::Mark => latex::translate(&mut translator)?,
            _ => false,
        };
        if is_translated {
            translator.catch_up();
            continue;
        } else if token == Token::Mark {
            return Err(complaint::stray(input.source, input.span(place).start));
        }
        refusals::check(input, place)?;
        if translator.warnings.len() < MAX_WARNINGS {
            translator.warnings.extend(doubts::at(input, place));
        }
        translator.copy();
        translator.catch_up();
    }
    translator.warnings.extend(commas::doubts(input));
    Ok((translator.output, translator.warnings))
}
