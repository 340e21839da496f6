//! Statements: where each ends, what it defines, and which of its names are functions.

use std::collections::HashSet;

use logos::Logos;
use smallvec::SmallVec;

use super::notation::{self, Symbol, Tokens};
use super::number::{self, Position};
use super::token::{Calling, Spanned, Token, Vocabulary};
use super::tree::{Item, Tree};
use super::{DecimalMark, Source, complaint, grammar};
use crate::error::{Error, ErrorKind, Span};
use crate::warning::Warning;

/// The most nodes in a statement, also once its definitions are expanded.
pub const MAX_NODES: usize = 10_000_000;
/// The deepest nesting of brackets.
const MAX_NESTING: usize = 100_000;
/// The most bytes in a statement.
const MAX_LENGTH: usize = 256 << 20;
/// Most statements have fewer tokens, and so need one allocation for them.
const USUAL_TOKENS: usize = 32;

/// An expression, perhaps with a name for it.
#[derive(Debug)]
pub struct Statement<'a> {
    /// All of it.
    pub span: Span,
    /// What it defines.
    pub target: Option<Target<'a>>,
    /// The expression.
    pub items: Vec<(Item<'a>, Span)>,
    /// Where it may have been meant otherwise.
    pub warnings: Vec<Warning>,
}

/// The left side of a definition.
#[derive(Debug)]
pub struct Target<'a> {
    /// The name.
    pub name: &'a str,
    /// Where the name stands.
    pub span: Span,
    /// Those of a function.
    pub parameters: Option<Vec<&'a str>>,
}

impl Target<'_> {
    /// Whether the item that starts where `span` does is this name.
    pub fn is_used_at(&self, items: &[(Item, Span)], span: Option<Span>) -> bool {
        let is_own =
            |item: &Item| matches!(item, Item::Name(name) | Item::Call(name, _) if *name == self.name);
        span.is_some_and(|span| items.iter().any(|(item, place)| place.start == span.start && is_own(item)))
    }
}

impl Source<'_> {
    /// The next statement from `place`, which moves past it. `None` at the end.
    pub fn statement(
        &self,
        place: &mut usize,
        vocabulary: &dyn Vocabulary,
    ) -> Result<Option<Statement<'_>>, Error> {
        let mut tokens = self.tokens(place, vocabulary)?;
        let Some(span) = tokens.first().zip(tokens.last()).map(|(first, last)| first.0..last.2) else {
            return Ok(None);
        };
        if tokens.len() > 1 {
            tokens.pop_if(|last| last.1 == Token::Assign);
        }
        let (target, skipped) = match tokens[..] {
            [(_, Token::Assign, _), _, ..] => (None, 1),
            _ => self.target(&tokens)?,
        };
        let parameters = target.as_ref().and_then(|target| target.parameters.as_deref()).unwrap_or_default();
        for token in tokens[skipped..].iter_mut().filter(|token| token.1 == Token::Function) {
            if parameters.contains(&&self.text[token.0..token.2]) {
                token.1 = Token::Name;
            }
        }
        let (body, mut warnings) =
            notation::translate(&Tokens::new(&self.text, &tokens[skipped..], vocabulary, parameters))?;
        let mut tree = Tree { text: &self.text, items: Vec::with_capacity(body.len()) };
        if let Err(error) = grammar::ExpressionParser::new().parse(&mut tree, body.iter().copied().map(Ok)) {
            return Err(complaint::explain(error, &body, self, span.end, vocabulary));
        }
        if target.is_some() {
            let whole = Tokens::new(&self.text, &tokens, vocabulary, &[]);
            warnings.extend(notation::doubt_about_definition(&whole, &self.text[*place..]));
        } else if skipped > 0 {
            warnings.extend(notation::doubts_about_formula(&self.text, &tree.items, vocabulary));
        }
        warnings.truncate(notation::MAX_WARNINGS);
        Ok(Some(Statement { span, target, items: tree.items, warnings }))
    }

    /// The left side of a definition and its length in tokens, with the `=`, if the tokens start with one.
    fn target(&self, tokens: &[Spanned]) -> Result<(Option<Target<'_>>, usize), Error> {
        let Some(sign) = tokens.iter().position(|token| token.1 == Token::Assign) else {
            return Ok((None, 0));
        };
        let text = |token: &Spanned| &self.text[token.0..token.2];
        let (name, parameters) = match &tokens[..sign] {
            [name @ (_, Token::Name, _)] => (name, None),
            [
                name @ (_, Token::Name | Token::Function, _),
                (_, Token::Open, _),
                list @ ..,
                (_, Token::Close, _),
            ] if (list.is_empty() || list.len() % 2 == 1)
                && list.iter().zip([Token::Name, Token::Comma].iter().cycle()).all(|(a, b)| a.1 == *b) =>
            {
                let mut seen = HashSet::new();
                if let Some(again) = list.iter().step_by(2).find(|token| !seen.insert(text(token))) {
                    return Err(Error::syntax("two parameters have this name", again.0..again.2));
                }
                (name, Some(list.iter().step_by(2).map(text).collect()))
            }
            _ => return Ok((None, 0)),
        };
        Ok((Some(Target { name: text(name), span: name.0..name.2, parameters }), sign + 1))
    }

    /// The tokens of the next statement that has any, with their brackets matched.
    fn tokens(&self, place: &mut usize, vocabulary: &dyn Vocabulary) -> Result<Vec<Spanned>, Error> {
        let (text, mut tokens, mut nodes) = (&*self.text, Vec::<Spanned>::new(), 0);
        // The token of each open bracket, and the position inside it. A bracket may be a call's if it, or one around
        // it, follows a name.
        let mut brackets = SmallVec::<[(usize, Position); 8]>::new();
        // The calls whose names may turn out to be variables.
        let mut doubtful = Vec::new();
        let mut lexer = Token::lexer(text);
        lexer.bump(*place);
        while let Some(token) = lexer.next() {
            let (start, position) =
                (lexer.span().start, brackets.last().map_or(Position::OutsideCalls, |bracket| bracket.1));
            let mut token = token.map_err(|()| complaint::stray(text, start))?;
            if token == Token::Command {
                let Symbol::Token(plain) = notation::symbol(lexer.slice()) else { continue };
                token = plain;
            }
            match token {
                Token::LineEnd if !brackets.is_empty() => continue,
                Token::Semicolon if self.decimal_mark == DecimalMark::Comma && !brackets.is_empty() => {
                    token = Token::Comma
                }
                Token::LineEnd | Token::Semicolon if tokens.is_empty() => continue,
                Token::LineEnd | Token::Semicolon => break,
                Token::Digit => {
                    let (end, mark) = number::scan(text, start, position, self.decimal_mark)?;
                    lexer.bump(end - lexer.span().end);
                    token = Token::Number(mark);
                }
                Token::Open => {
                    let follows_name =
                        tokens.last().is_some_and(|last| matches!(last.1, Token::Name | Token::Command));
                    if let Some(name) = tokens.last_mut().filter(|last| last.1 == Token::Name) {
                        let kind = vocabulary.calling(&text[name.0..name.2]);
                        name.1 = if kind == Calling::Never { Token::Name } else { Token::Function };
                        doubtful.extend((kind == Calling::UnlessVariable).then_some(tokens.len() - 1));
                    }
                    brackets.push((tokens.len(), if follows_name { Position::InCall } else { position }));
                }
                Token::Close => {
                    let open = brackets.pop().map(|open| tokens[open.0].0..tokens[open.0].2);
                    complaint::check_pair(text, open, lexer.span())?;
                }
                Token::Bang if tokens.last().is_some_and(|last| last.1 == Token::Bang) => {
                    return Err(Error::ambiguous(start - 1..start + 1).with_help(
                        "write (n!)! for the factorial of a factorial; there is no double factorial",
                    ));
                }
                Token::Mark if !notation::may_follow(lexer.slice(), tokens.last().map(|last| last.1)) => {
                    return Err(complaint::stray(text, start));
                }
                Token::Percent => complaint::check_per_cent(text, start)?,
                Token::BangEqual => {
                    tokens.extend([(start, Token::Bang, start + 1), (start + 1, Token::Equal, start + 3)]);
                    continue;
                }
                _ => {}
            }
            // Several arguments make a call of any name, so that the error is about the name and not the comma.
            if let (Token::Comma, Some(&(open @ 1.., _))) = (token, brackets.last())
                && tokens[open - 1].1 == Token::Name
            {
                tokens[open - 1].1 = Token::Function;
            }
            tokens.reserve(USUAL_TOKENS.saturating_sub(tokens.len()));
            tokens.push((start, token, lexer.span().end));
            nodes += usize::from(!matches!(token, Token::Open | Token::Close | Token::Comma));
            check_size(
                lexer.span(),
                lexer.span().end - tokens[0].0,
                brackets.len(),
                nodes.max(tokens.len() / 4),
            )?;
        }
        *place = lexer.span().end;
        match brackets.last() {
            Some(&(open, _)) => Err(complaint::never_closed(tokens[open].0..tokens[open].2, lexer.slice())),
            None => Ok(self.with_variables_multiplied(tokens, &doubtful)),
        }
    }

    /// Takes back those of the `doubtful` calls whose names also stand alone.
    fn with_variables_multiplied(&self, mut tokens: Vec<Spanned>, doubtful: &[usize]) -> Vec<Spanned> {
        if doubtful.is_empty() {
            return tokens;
        }
        let text = |token: &Spanned| &self.text[token.0..token.2];
        let alone: HashSet<&str> = tokens.iter().filter(|token| token.1 == Token::Name).map(text).collect();
        for &place in doubtful {
            if alone.contains(text(&tokens[place])) {
                tokens[place].1 = Token::Name;
            }
        }
        tokens
    }
}

fn check_size(span: Span, length: usize, nesting: usize, nodes: usize) -> Result<(), Error> {
    let excess = match () {
        () if length > MAX_LENGTH => "is longer than 256 MiB",
        () if nesting > MAX_NESTING => "nests more than 100,000 brackets",
        () if nodes > MAX_NODES => "has more than 10 million nodes",
        () => return Ok(()),
    };
    Err(Error::new(ErrorKind::Limit, format!("this statement {excess}")).at(span))
}
