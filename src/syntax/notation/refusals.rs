//! Notation that is not read, and how to write it.

use super::Tokens;
use crate::builtins;
use crate::error::{Error, ErrorKind};
use crate::syntax::token::Token;

/// bc's functions, and ours.
const OF_BC: &[(&str, &str)] = &[("a", "atan"), ("c", "cos"), ("l", "log"), ("s", "sin")];

/// An error if such notation starts at `place`.
pub(super) fn check(input: &Tokens, place: usize) -> Result<(), Error> {
    let Some(name) = input.name(place).filter(|_| input.is(place + 1, Token::Open)) else { return Ok(()) };
    if let Some((_, ours)) =
        OF_BC.iter().find(|function| function.0 == name).filter(|_| !input.is_users(name))
    {
        let help = format!("write {ours}(x) for bc's {name}(x), or define it first, as in `{name}(t) = t^2`");
        return Err(Error::undefined(name).at(input.span(place)).with_help(help));
    } else if let Some(ours) = of_gp(input, name, place + 1) {
        let error = Error::new(ErrorKind::Usage, "the function comes first here, and then its variable");
        return Err(error
            .at(input.span_of(place..input.after_group(place + 1)))
            .with_help(format!("write {ours}(f, x, a, b) for gp's {name}(x = a, b, f)")));
    }
    Ok(())
}

/// An error if a function of another tool, called by this `name` at `place`, means one thing there and one here.
pub(super) fn check_synonym(input: &Tokens, name: &str, place: usize) -> Result<(), Error> {
    let ours = match name {
        "EllipticK" => "ellipk",
        "EllipticE" => "ellipe",
        "EllipticF" if input.text(place + 1) == "(" => {
            let help = "write ellipf(asin(z), k^2) for Maple's arguments, or else ellipf(phi, m)";
            return Err(Error::ambiguous(input.span(place)).with_help(help));
        }
        _ => return Ok(()),
    };
    if input.text(place + 1) != "(" {
        return Ok(());
    }
    Err(Error::ambiguous(input.span(place))
        .with_help(format!("write {ours}(k^2) for Maple's modulus k, or {ours}(m) for the parameter m")))
}

/// Our name for a function of gp, if the bracket at `open` holds its arguments.
fn of_gp(input: &Tokens, name: &str, open: usize) -> Option<&'static str> {
    let ours = match name {
        "solve" => return is_solve_of_gp(input, open).then_some("solve"),
        "sum" | "sumnum" | "sumalt" | "suminf" => "sum",
        "prod" | "prodinf" => "product",
        "intnum" => "integrate",
        "plot" | "ploth" => "plot",
        _ => return None,
    };
    (input.is(open + 1, Token::Name) && input.is(open + 2, Token::Assign) && !input.is_users(name))
        .then_some(ours)
}

/// Whether the bracket at `open` holds `x = a, b, f`, and has no meaning here.
fn is_solve_of_gp(input: &Tokens, open: usize) -> bool {
    if !input.is(open + 1, Token::Name) || !input.is(open + 2, Token::Assign) {
        return false;
    }
    let [_, second, _] = &input.arguments(open)[..] else { return false };
    let unknown = input.text(open + 1);
    let names_a_variable = second.len() == 1 && input.is(second.start, Token::Name);
    let has_a_value = input.is_users(unknown) || builtins::named(unknown).next().is_some();
    !(names_a_variable && has_a_value)
}

/// With a capital, these names are those of other functions than ours.
pub(super) fn check_capital(input: &Tokens, name: &str, place: usize) -> Result<(), Error> {
    let help = match name {
        "Fraction" => "write p/q for Python's, or fraction(x, n) for the fraction nearest x",
        "Li" => "write li(x) - li(2) for the offset integral, li(x) for the plain one, or polylog(s, x)",
        _ => return Ok(()),
    };
    if input.is_users(name) || input.text(place + 1) != "(" {
        return Ok(());
    }
    Err(Error::ambiguous(input.span(place)).with_help(help))
}
