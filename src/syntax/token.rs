//! The tokens.

use logos::Logos;

/// A token. Its text is that of its span.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0b\x0c]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token {
    /// The first characters of a number. How far it goes depends on where it stands.
    #[regex(r"\.?[0-9]")]
    Digit,
    /// A whole number, with the character that is its decimal mark.
    Number(u8),
    #[regex(r"[_\p{Alphabetic}--[πτ]][_0-9₀-₉\p{Alphabetic}--[πτ]]*")]
    #[regex("[πτ]")]
    Name,
    /// A name that is called.
    Function,
    #[regex("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    Superscript,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[regex(r"[\r\n]")]
    LineEnd,
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    #[token("**")]
    Caret,
    #[token("!")]
    Bang,
    /// A factorial and then `==`.
    #[token("!==")]
    BangEqual,
    #[token("°")]
    Degree,
    #[token("√")]
    Radical,
    #[token("<")]
    Less,
    #[token("<=")]
    #[token("≤")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    #[token("≥")]
    AtLeast,
    #[token("==")]
    Equal,
    #[token("!=")]
    #[token("≠")]
    Unequal,
}

/// A token between its start and its end.
pub(super) type Spanned = (usize, Token, usize);

/// Whether `text` is one name and nothing else.
pub fn is_name(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    lexer.next() == Some(Ok(Token::Name)) && lexer.span() == (0..text.len())
}

/// Whether a name that is followed by a bracket is called, and not multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calling {
    /// It is multiplied.
    Never,
    /// It is called.
    Always,
    /// It is called, unless it also stands alone in the statement, as the unknown of a `solve` does.
    UnlessVariable,
}

/// Tells that of each name.
pub type CallingOf<'a> = &'a dyn Fn(&str) -> Calling;
