//! The tokens.

use logos::Logos;

use crate::builtins::Builtin;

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
    /// A command of LaTeX. It is translated, so the grammar never sees one.
    #[regex(r"\\([a-zA-Z]+|[,;:! {}]|left\||right\|)")]
    Command,
    /// Punctuation that only other tools have. Nor does the grammar see this.
    #[regex(r#"\.|::|\$\$?|''?|′′?|[″"”]"#)]
    Mark,
    /// A number that a translation implies.
    Integer(u32),
    /// A constant that a translation implies, whatever names the user has.
    Constant(&'static Builtin),
    /// The same for a function.
    BuiltIn(&'static Builtin),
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
    #[token("//")]
    DoubleSlash,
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

impl Token {
    /// Whether a value may end with it.
    pub(super) fn ends_operand(self) -> bool {
        use Token::{Bang, Close, Constant, Degree, Integer, Name, Number, Superscript};
        matches!(self, Number(_) | Integer(_) | Name | Constant(_) | Close | Bang | Degree | Superscript)
    }

    /// Whether a value with no sign may start with it.
    pub(super) fn starts_operand(self) -> bool {
        use Token::{Command, Function, Name, Number, Open, Radical};
        matches!(self, Number(_) | Name | Function | Command | Open | Radical)
    }

    /// Whether it raises what stands before it.
    pub(super) fn is_power(self) -> bool {
        matches!(self, Self::Caret | Self::Superscript)
    }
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

/// What a statement must know of the names around it.
pub trait Vocabulary {
    /// What brackets after `name` mean.
    fn calling(&self, name: &str) -> Calling;
    /// Whether the user has given `name` a meaning.
    fn defines(&self, name: &str) -> bool;
}
