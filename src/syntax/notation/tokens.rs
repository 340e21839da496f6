//! The tokens of an expression, and what a reading may ask of them. A place past either end holds no token.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::HashSet;

use crate::error::{Span, abridged};
use crate::syntax::token::{Spanned, Token, Vocabulary};

/// Tokens whose brackets match.
pub(in crate::syntax) struct Tokens<'a> {
    pub(super) source: &'a str,
    all: &'a [Spanned],
    pub(super) vocabulary: &'a dyn Vocabulary,
    parameters: &'a [&'a str],
    /// For each opening bracket, the place of the one that closes it.
    closers: OnceCell<Vec<usize>>,
    /// The names that may be the variable of a `solve` or its kin.
    variables: OnceCell<HashSet<&'a str>>,
    uses_e: OnceCell<bool>,
}

impl<'a> Tokens<'a> {
    pub(in crate::syntax) fn new(
        source: &'a str,
        all: &'a [Spanned],
        vocabulary: &'a dyn Vocabulary,
        parameters: &'a [&'a str],
    ) -> Self {
        let (closers, variables, uses_e) = Default::default();
        Self { source, all, vocabulary, parameters, closers, variables, uses_e }
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn token(&self, place: usize) -> Option<Spanned> {
        self.all.get(place).copied()
    }

    pub(super) fn kind(&self, place: usize) -> Option<Token> {
        self.all.get(place).map(|token| token.1)
    }

    pub(super) fn is(&self, place: usize, kind: Token) -> bool {
        self.kind(place) == Some(kind)
    }

    /// The token before the one at `place`.
    pub(super) fn before(&self, place: usize) -> Option<Token> {
        self.kind(place.checked_sub(1)?)
    }

    pub(super) fn span(&self, place: usize) -> Span {
        self.all.get(place).map_or(0..0, |token| token.0..token.2)
    }

    pub(super) fn text(&self, place: usize) -> &'a str {
        &self.source[self.span(place)]
    }

    /// From the start of the first of some tokens to the end of the last.
    pub(super) fn span_of(&self, places: Range<usize>) -> Span {
        if places.is_empty() { 0..0 } else { self.span(places.start).start..self.span(places.end - 1).end }
    }

    /// Their text, short enough for a message.
    pub(super) fn quote(&self, places: Range<usize>) -> String {
        abridged(&self.source[self.span_of(places)])
    }

    /// Whether no space stands before the token at `place`.
    pub(super) fn touches(&self, place: usize) -> bool {
        (1..self.len()).contains(&place) && self.all[place - 1].2 == self.all[place].0
    }

    /// The text of a name, called or not.
    pub(super) fn name(&self, place: usize) -> Option<&'a str> {
        matches!(self.kind(place)?, Token::Name | Token::Function).then(|| self.text(place))
    }

    /// The text of a number that is decimal digits alone.
    pub(super) fn digits(&self, place: usize) -> Option<&'a str> {
        Some(self.text(place)).filter(|text| is_digits(text))
    }

    /// Whether it is a decimal number with a point or a comma in it, and no exponent.
    pub(super) fn has_fraction(&self, place: usize) -> bool {
        let Some(Token::Number(mark)) = self.kind(place) else { return false };
        self.is_plain_decimal(place) && self.text(place).contains(char::from(mark))
    }

    /// Whether it is a decimal number with no exponent.
    pub(super) fn is_plain_decimal(&self, place: usize) -> bool {
        matches!(self.kind(place), Some(Token::Number(_))) && !self.text(place).contains(char::is_alphabetic)
    }

    /// Whether it is a plus or a minus.
    pub(super) fn is_sign(&self, place: usize) -> bool {
        matches!(self.kind(place), Some(Token::Plus | Token::Minus))
    }

    /// The place after the bracket that closes the one at `open`.
    pub(super) fn after_group(&self, open: usize) -> usize {
        let closers = self.closers.get_or_init(|| {
            let (mut closers, mut opened) = (vec![0; self.len()], Vec::new());
            for (place, token) in self.all.iter().enumerate() {
                match token.1 {
                    Token::Open => opened.push(place),
                    Token::Close => closers[opened.pop().unwrap_or(place)] = place,
                    _ => {}
                }
            }
            closers
        });
        closers[open] + 1
    }

    /// The places inside the bracket at `open` that lie in no other bracket.
    pub(super) fn level(&self, open: usize) -> impl Iterator<Item = usize> {
        let close = self.after_group(open) - 1;
        let next = |&place: &usize| {
            Some(if self.is(place, Token::Open) { self.after_group(place) } else { place + 1 })
        };
        std::iter::successors(Some(open + 1), next).take_while(move |&place| place < close)
    }

    /// The tokens of each argument in the bracket at `open`.
    pub(super) fn arguments(&self, open: usize) -> Vec<Range<usize>> {
        let (close, mut start) = (self.after_group(open) - 1, open + 1);
        let commas = self.level(open).filter(|&place| self.is(place, Token::Comma));
        let ends = commas.chain((close > start).then_some(close));
        ends.map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// Whether the name `e` stands anywhere.
    pub(super) fn uses_e(&self) -> bool {
        *self.uses_e.get_or_init(|| (0..self.len()).any(|place| self.name(place) == Some("e")))
    }

    /// Whether `name` is defined, is a parameter, or stands where a `solve` names its variable.
    pub(super) fn is_users(&self, name: &str) -> bool {
        let variables = || {
            let is_declared = |&place: &usize| {
                self.before(place) == Some(Token::Comma)
                    && matches!(self.kind(place), Some(Token::Name | Token::Command))
                    && matches!(self.kind(place + 1), Some(Token::Comma | Token::Close))
            };
            let has_binder = (0..self.len()).filter_map(|place| self.name(place)).any(is_binder);
            let declared = (0..self.len()).filter(|_| has_binder).filter(is_declared);
            declared.map(|place| self.text(place).trim_start_matches('\\')).collect()
        };
        self.vocabulary.defines(name)
            || self.parameters.contains(&name)
            || self.variables.get_or_init(variables).contains(name)
    }
}

fn is_binder(name: &str) -> bool {
    crate::builtins::named(name).any(|row| row.binder.is_some())
}

/// Whether `text` is one or more decimal digits.
pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
