//! LaTeX's fractions, roots, operators, brackets and names. Its braces are brackets like any other.

use super::functions::{self, Brackets};
use super::translator::Translator;
use super::{Tokens, doubts, names};
use crate::builtins::{self, Builtin};
use crate::error::{Error, Span};
use crate::syntax::token::{Calling, Token};

/// Brackets that stand for a function, or for nothing: how each opens and closes, and the function.
const FENCES: &[(&str, &str, Option<&str>)] = &[
    (r"\{", r"\}", None),
    (r"\left|", r"\right|", Some("abs")),
    (r"\lvert", r"\rvert", Some("abs")),
    (r"\lfloor", r"\rfloor", Some("floor")),
    (r"\lceil", r"\rceil", Some("ceil")),
];

/// What a command is to the lexer.
pub(in crate::syntax) enum Symbol {
    /// It only sets a size or a space.
    Layout,
    /// It is this token.
    Token(Token),
}

/// What the lexer makes of a command.
pub(in crate::syntax) fn symbol(command: &str) -> Symbol {
    Symbol::Token(match &command[1..] {
        "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl" | "biggr"
        | "displaystyle" | "quad" | "qquad" | "," | ";" | ":" | "!" | " " => return Symbol::Layout,
        "cdot" | "times" | "ast" => Token::Times,
        "div" => Token::Slash,
        "bmod" => Token::Percent,
        "lt" => Token::Less,
        "le" | "leq" => Token::AtMost,
        "gt" => Token::Greater,
        "ge" | "geq" => Token::AtLeast,
        "ne" | "neq" => Token::Unequal,
        "degree" => Token::Degree,
        _ if FENCES.iter().any(|fence| fence.0 == command) => Token::Open,
        _ if FENCES.iter().any(|fence| fence.1 == command) => Token::Close,
        _ => Token::Command,
    })
}

/// The command that closes what `open` opens.
pub(in crate::syntax) fn closer(open: &str) -> Option<&'static str> {
    FENCES.iter().find(|fence| fence.0 == open).map(|fence| fence.1)
}

/// The function that the bracket at `place` stands for.
fn fenced(input: &Tokens, place: usize) -> Option<&'static Builtin> {
    let text = Some(input.text(place)).filter(|text| text.len() > 1)?;
    builtins::named(FENCES.iter().find(|fence| fence.0 == text)?.2?).next()
}

/// Whether a bracket opens at `place` that stands for no function.
pub(super) fn is_plain_bracket(input: &Tokens, place: usize) -> bool {
    input.is(place, Token::Open) && fenced(input, place).is_none()
}

/// Translates the token at hand with what follows it, and tells whether there was anything to translate.
pub(super) fn translate(translator: &mut Translator) -> Result<bool, Error> {
    let (input, place) = (translator.input, translator.place);
    if input.is(place, Token::Command) {
        command(translator)?;
    } else if let Some(row) = fenced(input, place) {
        translator.write(&[Token::BuiltIn(row)]);
        translator.copy();
    } else if let Some(end) = after_circle(input, place) {
        translator.write_at(input.span_of(place..end), &[Token::Degree]);
        translator.place = end;
    } else if is_dollar_pair(input, place) {
        translator.place += 1;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Whether the token is one of the dollar signs around a whole formula.
fn is_dollar_pair(input: &Tokens, place: usize) -> bool {
    let last = input.len() - 1;
    input.text(place).starts_with('$')
        && last > 1
        && [0, last].contains(&place)
        && input.text(0) == input.text(last)
}

/// The place after `^\circ` or `^{\circ}`.
fn after_circle(input: &Tokens, place: usize) -> Option<usize> {
    input.is(place, Token::Caret).then_some(())?;
    match [1, 2, 3].map(|ahead| input.text(place + ahead)) {
        [r"\circ", ..] => Some(place + 2),
        ["{", r"\circ", "}"] => Some(place + 4),
        _ => None,
    }
}

fn command(translator: &mut Translator) -> Result<(), Error> {
    let (input, place) = (translator.input, translator.place);
    match &input.text(place)[1..] {
        "frac" | "dfrac" | "tfrac" | "cfrac" => {
            check_mixed_number(input, place)?;
            of_two(translator, &[Token::Open], Token::Slash)
        }
        "binom" | "dbinom" | "tbinom" => {
            of_two(translator, &[Token::BuiltIn(&builtins::BINOMIAL), Token::Open], Token::Comma)
        }
        "sqrt" if input.text(place + 1) == "[" => {
            of_two(translator, &[Token::BuiltIn(&builtins::ROOT_DEGREE_FIRST), Token::Open], Token::Comma)
        }
        "sqrt" => {
            let end = after_parameter(input, place + 1).ok_or_else(|| needs_braces(input, place))?;
            translator.write(&[Token::BuiltIn(&builtins::SQRT), Token::Open]);
            translator.write_later(end, &[Token::Close]);
            translator.place += 1;
            Ok(())
        }
        "log" if input.text(place + 1).starts_with('_') => {
            let is_read = functions::log_with_base(translator, place + 1, 0, Brackets::Optional)?;
            is_read.then_some(()).ok_or_else(|| needs_braces(input, place))
        }
        "mathrm" | "operatorname" | "text"
            if input.text(place + 1) == "{"
                && input.name(place + 2).is_some()
                && input.is(place + 3, Token::Close) =>
        {
            name(translator, input.span(place + 2), place + 4)
        }
        _ => name(translator, input.span(place).start + 1..input.span(place).end, place + 1),
    }
}

/// A command that spells the name at `span`, and ends before `next`.
fn name(translator: &mut Translator, span: Span, next: usize) -> Result<(), Error> {
    let input = translator.input;
    let name = &input.source[span.clone()];
    let is_called = input.is(next, Token::Open);
    let ours = if name == "gamma" { "euler" } else { name };
    let row = names::row(ours);
    let whole = input.span_of(translator.place..next);
    match (row, input.is_users(name)) {
        (Some(_), false) if matches!(name, "Pi" | "Phi" | "Tau") => Err(Error::undefined(name).at(whole)),
        (Some(_), false) if name == "gamma" && is_called => Err(Error::ambiguous(whole)
            .with_help(r"write \Gamma(x) for the function, or \gamma\cdot(x) for Euler's constant")),
        (Some(row), false) if row.binder.is_none() => {
            translator.warnings.extend(doubts::called_constant(input, name, translator.place..next));
            functions::built_in(translator, row, next, Brackets::Optional)
        }
        (None, false) if input.is(next, Token::Number(b'.')) => {
            Err(names::hint(name).into_iter().fold(Error::undefined(name).at(whole), Error::with_help))
        }
        _ => {
            let is_function = is_called && input.vocabulary.calling(name) != Calling::Never;
            translator.write_at(span, &[if is_function { Token::Function } else { Token::Name }]);
            translator.place = next;
            Ok(())
        }
    }
}

/// A command with two parameters, as `head`, the first, `between`, the second and a closing bracket.
fn of_two(translator: &mut Translator, head: &[Token], between: Token) -> Result<(), Error> {
    let (input, place) = (translator.input, translator.place);
    translator.write(head);
    translator.place += 1;
    // Each digit is a parameter of its own, as in `\frac12`.
    if let Some(&[first, second]) = input.digits(place + 1).map(str::as_bytes) {
        let [first, second] = [first, second].map(|digit| Token::Integer((digit - b'0').into()));
        translator.write(&[first, between, second, Token::Close]);
        translator.place += 1;
        return Ok(());
    }
    let middle = after_parameter(input, place + 1).ok_or_else(|| needs_braces(input, place))?;
    let end = after_parameter(input, middle).ok_or_else(|| needs_braces(input, place))?;
    translator.write_later(end, &[Token::Close]);
    translator.write_later(middle, &[between]);
    Ok(())
}

fn needs_braces(input: &Tokens, place: usize) -> Error {
    Error::syntax(format!("what follows `{}` must stand in braces", input.text(place)), input.span(place))
        .with_help(r"write \frac{1}{2}, \sqrt[3]{2} or \log_{2}{8}")
}

/// The place after a group, one character or a constant such as `\pi`.
fn after_parameter(input: &Tokens, place: usize) -> Option<usize> {
    match input.kind(place)? {
        Token::Open => Some(input.after_group(place)),
        Token::Number(_) | Token::Name if input.text(place).chars().count() == 1 => Some(place + 1),
        Token::Command if is_value(input, place) => Some(place + 1),
        _ => None,
    }
}

/// Whether a command stands for a number by itself.
fn is_value(input: &Tokens, place: usize) -> bool {
    let name = &input.text(place)[1..];
    let row = names::row(name);
    input.is_users(name) || name == "gamma" || row.is_some_and(|row| row.parameters.is_empty())
}

/// The place after an argument that has no brackets, unless what follows might belong to it, as in `\sin 2x`.
pub(super) fn after_bare_argument(input: &Tokens, place: usize) -> Option<usize> {
    let mut end = match (input.kind(place)?, input.text(place)) {
        (Token::Command, r"\frac" | r"\dfrac" | r"\tfrac") => {
            after_parameter(input, after_parameter(input, place + 1)?)?
        }
        (Token::Command, r"\sqrt") if input.text(place + 1) != "[" => after_parameter(input, place + 1)?,
        (Token::Number(_) | Token::Name, _) => place + 1,
        _ => after_parameter(input, place)?,
    };
    end = after_circle(input, end).unwrap_or(end + usize::from(input.is(end, Token::Degree)));
    let is_whole = match input.kind(end) {
        Some(Token::Command) => builtins::named(&input.text(end)[1..])
            .any(|row| !row.parameters.is_empty() && !["sqrt", "frac", "gamma"].contains(&row.name())),
        Some(Token::Slash | Token::Bang) => false,
        next => next.is_none_or(|next| !next.starts_operand() && !next.is_power()),
    };
    is_whole.then_some(end)
}

/// Refuses `2\frac{1}{2}`, which is 2½ to some and 1 to others.
fn check_mixed_number(input: &Tokens, place: usize) -> Result<(), Error> {
    let is_braced_integer =
        |open: usize| input.digits(open + 1).is_some() && input.is(open + 2, Token::Close);
    let is_simple =
        input.digits(place + 1).is_some() || (is_braced_integer(place + 1) && is_braced_integer(place + 4));
    match place.checked_sub(1).and_then(|before| input.digits(before)).filter(|_| is_simple) {
        Some(_) => Err(Error::ambiguous(input.span_of(place - 1..place + 1))
            .with_help(r"write (2 + \frac{1}{2}) for a mixed number, or 2\cdot\frac{1}{2} for a product")),
        None => Ok(()),
    }
}

/// Refuses `\sin{x}^2`, whose braces do not show in print. SymPy's `\log{\left(x\right)}^2` has brackets that do.
pub(super) fn check_raised_braces(input: &Tokens, open: usize) -> Result<(), Error> {
    let end = input.after_group(open);
    let is_raised = input.text(open) == "{" && input.kind(end).is_some_and(Token::is_power);
    let has_brackets = input.text(open + 1) == "(" && input.after_group(open + 1) == end - 1;
    if is_raised && !has_brackets {
        return Err(Error::ambiguous(input.span_of(open..end + 1)).with_help(r"write \sin(x)^2 or \sin(x^2)"));
    }
    Ok(())
}
