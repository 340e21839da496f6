//! Text that has a meaning here, and likely came from where it has another. Each rule is narrow, since ordinary input
//! must get no warning.

use std::ops::Range;

use super::Tokens;
use super::literals::{Exponent, exponent_after_brackets, has_bracketed_digits};
use super::tokens::is_digits;
use crate::builtins;
use crate::error::abridged;
use crate::syntax::token::{Token, is_name};
use crate::warning::Warning;

/// Constants that are functions of an integer elsewhere, and what those give.
const FUNCTIONS_ELSEWHERE: &[(&[&str], &str)] = &[
    (&["pi", "Pi", "π"], "a count of primes, or for digits of pi, which -d N sets"),
    (&["phi", "varphi", "φ", "ϕ"], "Euler's totient"),
    (&["tau", "τ"], "a count of divisors"),
    (&["catalan"], "Catalan's numbers"),
    (&["euler"], "Euler's numbers"),
];

/// The warning for the text that starts at `place`, if there is one.
pub(super) fn at(input: &Tokens, place: usize) -> Option<Warning> {
    match input.kind(place)? {
        Token::Number(_) => uncertainty(input, place)
            .or_else(|| spaced_exponent(input, place))
            .or_else(|| exponent_beside_e(input, place))
            .or_else(|| mixed_number(input, place))
            .or_else(|| kind_of_fortran(input, place)),
        Token::Name => called_constant(input, input.text(place), place..place + 1),
        Token::Function => {
            let warning = call(input, place).or_else(|| logarithm_of_maple(input, place));
            warning.filter(|_| !input.is_users(input.text(place)))
        }
        _ => None,
    }
}

/// `2.5031(47)` and `0.1(6)`, and also `2.5031 (47)`, `6.674e-11(15)` and `12345(67)e-3`.
fn uncertainty(input: &Tokens, place: usize) -> Option<Warning> {
    has_bracketed_digits(input, place).then_some(())?;
    let decimals = input.text(place).split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
    let is_measured = if input.touches(place + 1) { decimals > 0 } else { decimals >= 3 };
    (is_measured || exponent_after_brackets(input, place).is_some()).then(|| {
        let (number, factor) = (input.quote(place..place + 1), input.quote(place + 2..place + 3));
        let help = format!(
            "write {number}*{factor} for that, {number} for a measured value, or a fraction for a repeating decimal"
        );
        Warning::new("this is read as a product", input.span_of(place..place + 4), help)
    })
}

/// `4.5 e-3`.
fn spaced_exponent(input: &Tokens, place: usize) -> Option<Warning> {
    let exponent = Exponent::after_letter(input, place + 1, "eE")?;
    let letter = Some(input.text(place + 1)).filter(|name| name.len() == 1 && !input.is_users(name))?;
    input.is_plain_decimal(place).then_some(())?;
    let [number, sign, digits] = [0, 2, 3].map(|ahead| input.quote(place + ahead..place + ahead + 1));
    Some(Warning::new(
        format!("`{letter}` is read as the constant here, and as no exponent"),
        input.span_of(place..exponent.end),
        format!(
            "write {number}*{letter} {sign} {digits} for that, or {number}{letter}{sign}{digits} for one number"
        ),
    ))
}

/// `2e+1` in `e^2+2e+1`. Nobody writes `1e` for e, and `2.5e-1` and `2e-6` are everyday numbers.
fn exponent_beside_e(input: &Tokens, place: usize) -> Option<Warning> {
    let text = Some(input.text(place)).filter(|text| (4..=8).contains(&text.len()))?;
    let (factor, exponent) = text.split_once('e')?;
    let (sign, digits) = exponent.split_at_checked(1)?;
    let is_in_tight_sum = (input.touches(place) && input.is_sign(place - 1) && input.touches(place - 1))
        || (input.is_sign(place + 1) && input.touches(place + 1));
    let may_be_a_sum = match sign {
        "+" => input.before(place) != Some(Token::Caret),
        "-" => is_digits(factor) && matches!(digits, "1" | "2") && is_in_tight_sum,
        _ => false,
    };
    let is_everyday = factor == "1" || factor.starts_with("0x") || digits.starts_with('0');
    (may_be_a_sum && !is_everyday && input.uses_e()).then_some(())?;
    let plain = if sign == "+" { format!("{factor}e{digits}") } else { format!("{factor}E-{digits}") };
    Some(Warning::new(
        format!("this is read as one number, {factor}*10^{}", exponent.trim_start_matches('+')),
        input.span(place),
        format!("write {plain} for that, or {factor}*e {sign} {digits} for the constant e"),
    ))
}

/// `2 125/250`.
fn mixed_number(input: &Tokens, place: usize) -> Option<Warning> {
    (input.is(place + 1, Token::Slash) && input.touches(place + 1)).then_some(())?;
    let (whole, above) = input.text(place).split_once(' ')?;
    let below = input.digits(place + 2)?;
    let is_proper = (above.len(), above) < (below.len(), below);
    (is_digits(whole) && is_digits(above) && !above.starts_with('0') && is_proper).then_some(())?;
    let below = abridged(below);
    Some(Warning::new(
        format!("this is read as {whole}{above}/{below}"),
        input.span_of(place..place + 3),
        format!("write {whole}{above}/{below} for that, or {whole} + {above}/{below} for a mixed number"),
    ))
}

/// `1.0_8`, whose 8 is a count of bytes in Fortran.
fn kind_of_fortran(input: &Tokens, place: usize) -> Option<Warning> {
    let (number, kind) = input.text(place).split_once('_')?;
    let (_, fraction) = number.split_once('.')?;
    (["4", "8", "16"].contains(&kind) && fraction.len() < 3 && input.has_fraction(place)).then_some(())?;
    let number = abridged(number);
    Some(Warning::new(
        format!("this is read as {number}{kind}"),
        input.span(place),
        format!("write {number}{kind} for that, or {number} for Fortran's number of kind {kind}"),
    ))
}

/// `e(2)` and `pi(100)`, but not `pi(1 + sqrt(2))`, `2pi(5)` or `pi(5)^2`. The tokens at `places` spell the `name`.
pub(super) fn called_constant(input: &Tokens, name: &str, places: Range<usize>) -> Option<Warning> {
    let (place, open) = (places.start, places.end);
    (input.text(open) == "(" && input.touches(open)).then_some(())?;
    let function = FUNCTIONS_ELSEWHERE.iter().find(|function| function.0.contains(&name));
    let is_factor = input.before(place).is_some_and(Token::ends_operand);
    if (name != "e" && function.is_none()) || is_factor || input.is_users(name) {
        return None;
    }
    let end = input.after_group(open);
    let inside = input.quote(open + 1..end - 1);
    let other = match function {
        Some((_, meaning)) => {
            let is_count = is_digits(inside.trim_start_matches("10^").trim_start_matches("1e"));
            let is_raised = input.kind(end).is_some_and(Token::is_power);
            (is_count && !is_raised).then(|| format!("; there is no function for {meaning}"))?
        }
        None => {
            let is_binary =
                |place: usize| input.is_sign(place) && input.before(place).is_some_and(Token::ends_operand);
            (!input.level(open).any(is_binary)).then(|| format!(", or exp({inside}) for bc's e(x)"))?
        }
    };
    let help = format!("write {name}*({inside}) for that{other}");
    Some(Warning::new("this is read as a product", input.span_of(place..end), help))
}

/// Mathematica's `Log[2, 32]` and `Round[x, 10]`, and SymPy's `series(f, x, 0, 3)`.
fn call(input: &Tokens, place: usize) -> Option<Warning> {
    let (name, open) = (input.text(place), place + 1);
    let is_mathematica = matches!(name, "Log" | "Round") && input.text(open) == "[";
    let arguments = (is_mathematica || name == "series").then(|| input.arguments(open))?;
    let texts: Vec<String> = arguments.into_iter().take(5).map(|argument| input.quote(argument)).collect();
    let (message, help) = match (name, &texts[..]) {
        ("Log", [a, b]) => (
            format!("this is read as the logarithm of {a} to the base {b}"),
            format!("write log({a}, {b}) for that, or log({b}, {a}) for Mathematica's order"),
        ),
        ("Round", [x, step]) => (
            format!("this is read as rounding to {step} places"),
            format!("write round({x}, {step}) for that, or ({step})*round(({x})/({step})) for Mathematica's"),
        ),
        ("series", [f, x, n, a])
            if matches!(&**n, "0" | "1" | "-1") && a.parse().is_ok_and(|a: u32| a > 1) =>
        {
            (
                format!("this is read as the series to order {n} about {a}"),
                format!(
                    "write series({f}, {x}, ({n}), {a}) for that, or series({f}, {x}, {a}, {n}) for SymPy's order"
                ),
            )
        }
        _ => return None,
    };
    Some(Warning::new(message, input.span_of(place..input.after_group(open)), help))
}

/// Maple's `log[2](8)`.
fn logarithm_of_maple(input: &Tokens, place: usize) -> Option<Warning> {
    (input.text(place) == "log" && input.text(place + 1) == "[").then_some(())?;
    let open = input.after_group(place + 1);
    (input.text(open) == "(" && input.touches(open)).then_some(())?;
    let end = input.after_group(open);
    let (base, x) = (input.quote(place + 2..open - 1), input.quote(open + 1..end - 1));
    let help = format!("write log({base})*({x}) for that, or log({x}, {base}) for Maple's base");
    Some(Warning::new("this is read as a product", input.span_of(place..end), help))
}

/// The warning for a definition as a whole. `rest` is the text that follows it.
pub(in crate::syntax) fn of_definition(statement: &Tokens, rest: &str) -> Option<Warning> {
    if statement.is(1, Token::Open) { equation(statement) } else { setting_of_bc(statement, rest) }
}

/// `cos(x) = 2` and `cos(x) = x`, which hide a built-in behind a function that nobody needs.
fn equation(statement: &Tokens) -> Option<Warning> {
    let (name, unknown, body) = (statement.text(0), statement.text(2), 5..statement.len());
    (statement.is(3, Token::Close) && builtins::outlives_variables(name)).then_some(())?;
    (body.len() == 1 || body.clone().all(|place| statement.text(place) != unknown)).then_some(())?;
    let (unknown, value) = (abridged(unknown), statement.quote(body));
    Some(Warning::new(
        format!("this defines a function of your own, which hides the built-in `{name}`"),
        statement.span_of(0..statement.len()),
        format!(
            "give the function another name, or write solve({name}({unknown}) = {value}, {unknown}) for an equation"
        ),
    ))
}

/// `scale=20`, `ibase=2` and `obase=16`, unless the name is used further on.
fn setting_of_bc(statement: &Tokens, rest: &str) -> Option<Warning> {
    let name = Some(statement.text(0)).filter(|name| matches!(*name, "scale" | "ibase" | "obase"))?;
    let value = abridged(statement.digits(2).filter(|_| statement.len() == 3)?);
    let is_used = rest.match_indices(name).any(|(start, _)| {
        let next = rest[start + name.len()..].chars().next();
        next.is_none_or(|next| !is_name(&format!("{name}{next}")))
    });
    // On a line of its own, `scale = 2` is an everyday definition.
    let is_everyday = name == "scale" && !statement.touches(1) && rest.trim().is_empty();
    let other = match name {
        _ if is_used || is_everyday => return None,
        "scale" => format!("-p {value} or `:places {value}` sets the places"),
        "obase" => format!("--base {value} or `:base {value}` sets the base of results"),
        _ => "each number names its own base, as in 0b1101, 0xff or 0r36:zz".to_owned(),
    };
    Some(Warning::new(
        format!("this only defines the name `{name}`, and changes no setting"),
        statement.span_of(0..3),
        format!("write {name} = ({value}) for that; {other}"),
    ))
}
