//! Writes our tokens as it goes through those of another notation.

use super::tokens::Tokens;
use crate::error::Span;
use crate::syntax::token::{Spanned, Token};
use crate::warning::Warning;

/// A walk through the input. A token that it adds takes the span of one nearby.
pub(super) struct Translator<'a> {
    pub(super) input: &'a Tokens<'a>,
    /// The next token to read.
    pub(super) place: usize,
    pub(super) output: Vec<Spanned>,
    pub(super) warnings: Vec<Warning>,
    /// Places further on, the nearest last, with what to write before each. So nothing recurses into a group.
    later: Vec<(usize, Vec<Token>)>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(input: &'a Tokens<'a>) -> Self {
        let output = Vec::with_capacity(input.len());
        Self { input, place: 0, output, warnings: Vec::new(), later: Vec::new() }
    }

    /// Passes the next token on as it is.
    pub(super) fn copy(&mut self) {
        self.output.extend(self.input.token(self.place));
        self.place += 1;
    }

    /// Writes tokens with the span of the next one.
    pub(super) fn write(&mut self, tokens: &[Token]) {
        self.write_at(self.input.span(self.place), tokens);
    }

    pub(super) fn write_at(&mut self, span: Span, tokens: &[Token]) {
        self.output.extend(tokens.iter().map(|&token| (span.start, token, span.end)));
    }

    /// Writes tokens with the span of the last one that was read.
    pub(super) fn write_after(&mut self, tokens: &[Token]) {
        self.write_at(self.input.span(self.place - 1), tokens);
    }

    /// Has `tokens` written when the walk reaches `at`. A nearer place must be asked for after a further one.
    pub(super) fn write_later(&mut self, at: usize, tokens: &[Token]) {
        self.later.push((at, tokens.to_vec()));
    }

    /// Writes what was left for the place that the walk has reached.
    pub(super) fn catch_up(&mut self) {
        while let Some((_, tokens)) = self.later.pop_if(|later| later.0 <= self.place) {
            self.write_after(&tokens);
        }
    }

    /// Whether what is written so far ends with a value.
    pub(super) fn follows_operand(&self) -> bool {
        self.output.last().is_some_and(|token| token.1.ends_operand())
    }
}
