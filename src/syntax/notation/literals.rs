//! Numbers as gp, Fortran, C, Python, Mathematica and tables of constants write them.

use super::tokens::{Tokens, is_digits};
use super::translator::Translator;
use crate::builtins;
use crate::error::{Error, Span};
use crate::syntax::token::Token;
use crate::warning::Warning;

/// These name a type. The number stays the exact one that it spells.
const TYPE_SUFFIXES: &[&str] = &[
    "f", "F", "L", "LL", "UL", "ULL", "f32", "f64", "i32", "i64", "u32", "u64", "_f32", "_f64", "_sp", "_dp",
    "_qp", "_wp", "_real32", "_real64", "_real128",
];

/// A power of ten after a number.
pub(super) struct Exponent {
    is_negative: bool,
    digits: Span,
    /// The place after its last token.
    pub(super) end: usize,
}

impl Exponent {
    /// One that starts with a name, as `E5` or `E-5` does, if `letters` has its first.
    pub(super) fn after_letter(input: &Tokens, place: usize, letters: &str) -> Option<Self> {
        let name = input.is(place, Token::Name).then(|| input.text(place))?;
        let digits = name.strip_prefix(|c| letters.contains(c))?;
        if digits.is_empty() {
            return input.is_sign(place + 1).then(|| Self::signed(input, place + 1))?;
        }
        let span = input.span(place);
        is_digits(digits).then(|| Self {
            is_negative: false,
            digits: span.start + 1..span.end,
            end: place + 1,
        })
    }

    /// An integer, perhaps with a sign, and with no space before or in it.
    fn signed(input: &Tokens, place: usize) -> Option<Self> {
        let last = place + usize::from(input.is_sign(place));
        input.digits(last).filter(|_| input.touches(place) && input.touches(last))?;
        Some(Self { is_negative: input.is(place, Token::Minus), digits: input.span(last), end: last + 1 })
    }
}

/// Translates the number at hand with what follows it, and tells whether there was anything to translate.
pub(super) fn translate(translator: &mut Translator) -> Result<bool, Error> {
    let (input, place) = (translator.input, translator.place);
    // A translation in brackets would turn a missing operator into a product.
    if translator.follows_operand() {
        return Ok(false);
    }
    if let Some(exponent) = foreign_exponent(input, place) {
        write_scaled(translator, &exponent);
    } else if let Some(exponent) = exponent_after_uncertainty(input, place) {
        let (value, power) = (input.quote(place..place + 1), input.quote(place + 4..exponent.end));
        let message = format!("this is read as {value}{power}, and its uncertainty is dropped");
        let help = format!("write {value}{power}, or put `*` between the factors of a product");
        translator.warnings.push(Warning::new(message, input.span_of(place..exponent.end), help));
        write_scaled(translator, &exponent);
    } else if input.is(place + 1, Token::Degree) {
        return Ok(minutes_and_seconds(translator));
    } else if input.is(place + 1, Token::Name) && input.touches(place + 1) {
        return suffix(translator);
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// That of `1d0`, `2.5*^-3` or `1.25 E-7`.
fn foreign_exponent(input: &Tokens, place: usize) -> Option<Exponent> {
    let next = place + 1;
    let exponent = match input.kind(next)? {
        Token::Times if input.is(next + 1, Token::Caret) && input.touches(next + 1) => {
            Exponent::signed(input, next + 2)
        }
        Token::Name if input.touches(next) => Exponent::after_letter(input, next, "dD"),
        // `e` and `E` alone are also the constant. gp writes a capital, and always a point.
        Token::Name if input.text(next).len() > 1 => Exponent::after_letter(input, next, "eE"),
        Token::Name if input.has_fraction(place) => Exponent::after_letter(input, next, "E"),
        _ => None,
    };
    exponent.filter(|_| input.is_plain_decimal(place) && !input.is_users(input.text(next)))
}

/// Whether digits in brackets follow the number, as in `2.5031(47)`.
pub(super) fn has_bracketed_digits(input: &Tokens, place: usize) -> bool {
    input.text(place + 1) == "("
        && input.digits(place + 2).is_some()
        && input.is(place + 3, Token::Close)
        && (2..=3).all(|ahead| input.touches(place + ahead))
}

/// That of `6.67430(15)e-11`.
fn exponent_after_uncertainty(input: &Tokens, place: usize) -> Option<Exponent> {
    let is_measured =
        has_bracketed_digits(input, place) && input.touches(place + 1) && input.has_fraction(place);
    is_measured.then(|| exponent_after_brackets(input, place))?
}

/// The exponent after the number at `place` and its digits in brackets, unless its letter is a name of the user's.
pub(super) fn exponent_after_brackets(input: &Tokens, place: usize) -> Option<Exponent> {
    Exponent::after_letter(input, place + 4, "eE").filter(|_| !input.is_users(input.text(place + 4)))
}

/// Writes (number·10^exponent).
fn write_scaled(translator: &mut Translator, exponent: &Exponent) {
    translator.write(&[Token::Open]);
    translator.copy();
    translator.write_after(&[Token::Times, Token::Integer(10), Token::Caret]);
    translator.write_after(exponent.is_negative.then_some(Token::Minus).as_slice());
    translator.write_at(exponent.digits.clone(), &[Token::Number(b'.'), Token::Close]);
    translator.place = exponent.end;
}

/// `0.5f` and `4j`.
fn suffix(translator: &mut Translator) -> Result<bool, Error> {
    let (input, place) = (translator.input, translator.place);
    let (name, next) = (input.text(place + 1), input.kind(place + 2));
    let is_imaginary = matches!(name, "j" | "J");
    // Where a product or a power goes on, the letter is more likely a name that was never defined.
    let is_last = next.is_none_or(|next| !next.starts_operand() && !next.is_power());
    if !(is_imaginary || (is_last && TYPE_SUFFIXES.contains(&name))) || input.is_users(name) {
        return Ok(false);
    } else if !is_imaginary {
        translator.warnings.extend(forgotten_name(input, place));
        translator.copy();
    } else if next.is_some_and(Token::is_power) && input.text(place + 2) != "**" {
        let number = input.quote(place..place + 1);
        return Err(Error::ambiguous(input.span_of(place..place + 3))
            .with_help(format!("write ({number}i)^n, or {number}*i^n")));
    } else {
        translator.write(&[Token::Open]);
        translator.copy();
        translator.write(&[Token::Times, Token::Constant(&builtins::I), Token::Close]);
    }
    translator.place += 1;
    Ok(true)
}

/// `2L`, whose letter is as likely a name that was never defined.
fn forgotten_name(input: &Tokens, place: usize) -> Option<Warning> {
    let (factor, letter) = (input.text(place), input.text(place + 1));
    (matches!(factor.as_bytes(), [b'2'..=b'9']) && letter.len() == 1).then(|| {
        let help = format!("write {factor} alone for that, or define `{letter}` first for a product");
        Warning::new(
            format!("`{letter}` is read as the name of a type"),
            input.span_of(place..place + 2),
            help,
        )
    })
}

/// `12°30′15″` is (12 + 30/60 + 15/3600)°.
fn minutes_and_seconds(translator: &mut Translator) -> bool {
    const UNITS: [(&[&str], u32); 2] = [(&["′", "'"], 60), (&["″", "\"", "''", "′′", "”"], 3600)];
    let input = translator.input;
    let (mut parts, mut end) = (Vec::new(), translator.place + 2);
    for (marks, per_degree) in UNITS {
        if input.is_plain_decimal(end) && marks.contains(&input.text(end + 1)) {
            parts.push((end, per_degree));
            end += 2;
        }
    }
    if parts.is_empty() {
        return false;
    }
    translator.write(&[Token::Open]);
    translator.copy();
    for (place, per_degree) in parts {
        translator.place = place;
        translator.write(&[Token::Plus]);
        translator.copy();
        translator.write(&[Token::Slash, Token::Integer(per_degree)]);
    }
    translator.write(&[Token::Close, Token::Degree]);
    translator.place = end;
    true
}
