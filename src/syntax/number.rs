//! Numbers as they are written: bases, groups of digits, decimal marks and exponents.

use num_bigint::BigInt;

use super::DecimalMark;
use crate::error::{Error, abridged};
use crate::exact::integer;

/// mantissa·radix^exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    /// All the digits, as an integer.
    pub mantissa: BigInt,
    /// The base that the exponent raises.
    pub radix: u8,
    /// The written exponent, less the digits after the point.
    pub exponent: BigInt,
}

/// The base that a prefix names, and the prefix's length.
fn prefix(text: &[u8]) -> Option<(u8, usize)> {
    let (base, length) = match *text {
        [b'0', b'x' | b'X', ..] => (16, 2),
        [b'0', b'o' | b'O', ..] => (8, 2),
        [b'0', b'b' | b'B', ..] => (2, 2),
        [b'0', b'r', ones @ b'2'..=b'9', b':', ..] => (ones - b'0', 4),
        [b'0', b'r', tens @ b'1'..=b'3', ones @ b'0'..=b'9', b':', ..] => {
            (10 * (tens - b'0') + ones - b'0', 5)
        }
        _ => return None,
    };
    let first = text[length..].iter().find(|&&c| c != b'.')?;
    (base <= 36 && first.is_ascii_alphanumeric()).then_some((base, length))
}

/// The letter that starts an exponent in this base.
fn exponent_letter(base: u8) -> Option<u8> {
    match base {
        10 => Some(b'e'),
        2 | 8 | 16 => Some(b'p'),
        _ => None,
    }
}

impl Literal {
    /// The number that [`scan`] found, with its decimal `mark`.
    pub fn read(text: &str, mark: u8) -> Self {
        let (base, skipped) = prefix(text.as_bytes()).unwrap_or((10, 0));
        let mut parts =
            text.as_bytes()[skipped..].splitn(2, |c| Some(c.to_ascii_lowercase()) == exponent_letter(base));
        let (body, tail) = (parts.next().unwrap_or_default(), parts.next());
        let digits = |text: &[u8], base: u8| -> Vec<u8> {
            text.iter()
                .filter_map(|&c| char::from(c).to_digit(base.into()))
                .map(|digit| digit as u8)
                .collect()
        };
        let (all, whole) = (digits(body, base), body.iter().take_while(|&&c| c != mark));
        let significant = all.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        let shift = whole.filter(|c| c.is_ascii_alphanumeric()).count() as i64 - significant as i64;
        let written = tail.map_or(BigInt::ZERO, |tail| {
            integer::from_digits(&digits(tail, 10), 10) * if tail.starts_with(b"-") { -1 } else { 1 }
        });
        let (radix, scale) = if base.is_power_of_two() { (2, i64::from(base.ilog2())) } else { (base, 1) };
        let exponent = if significant == 0 { BigInt::ZERO } else { written + shift * scale };
        Self { mantissa: integer::from_digits(&all[..significant], base), radix, exponent }
    }

    /// The integer that raised digits spell.
    pub fn read_raised(text: &str) -> Self {
        let digits: Vec<u8> =
            text.chars().filter_map(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|d| d == c)).map(|d| d as u8).collect();
        let size = integer::from_digits(&digits, 10);
        Self {
            mantissa: if text.starts_with('⁻') { -size } else { size }, radix: 10, exponent: BigInt::ZERO
        }
    }
}

/// A place in a number.
struct Scanner<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    base: u8,
}

/// Where a number stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Position {
    /// In brackets that may be a call's, where a comma may end an argument.
    InCall,
    /// Anywhere else.
    OutsideCalls,
}

/// The end and the decimal mark of the number at `start`.
pub(super) fn scan(
    text: &str,
    start: usize,
    position: Position,
    decimal_mark: DecimalMark,
) -> Result<(usize, u8), Error> {
    let (base, skipped) = prefix(&text.as_bytes()[start..]).unwrap_or((10, 0));
    let mut scanner = Scanner { text, start, end: start + skipped, base };
    let (decimal_comma, in_call) = (decimal_mark == DecimalMark::Comma, position == Position::InCall);
    let (mark, grouper) = if decimal_comma { (b',', b'.') } else { (b'.', b',') };
    let leading = scanner.digits();
    let may_group = base == 10 && (1..=3).contains(&leading);
    let mut grouped = may_group && (scanner.groups(b' ') > 0 || scanner.groups(b'\'') > 0);
    if may_group && !grouped && text.as_bytes()[start] != b'0' && (decimal_comma || !in_call) {
        let count = scanner.groups(grouper);
        if count == 1 && scanner.peek(0) != mark {
            return Err(scanner.two_readings(grouper, position));
        }
        grouped = count > 0;
    }
    // A point is a decimal mark wherever it cannot be a separator of groups.
    let comma = decimal_comma && scanner.peek(0) == b',' && scanner.run(1) > 0;
    let point = scanner.peek(0) == b'.' && !(grouped && decimal_comma);
    if comma || point {
        scanner.end += 1;
        let first = scanner.digits();
        scanner.fraction_groups(first);
    }
    if !decimal_comma && !in_call && scanner.peek(0) == b',' && scanner.run(1) > 0 {
        scanner.end += 1 + scanner.run(1);
        return Err(scanner.two_readings(b',', position));
    }
    if point && scanner.peek(0) == b'(' && text[..scanner.end].ends_with('.') {
        return Err(Error::ambiguous(start..scanner.end + 1)
            .with_help("write a repeating decimal as a fraction, such as 1/3, or a product with `*`"));
    }
    scanner.exponent();
    let has_suffix = scanner.peek(0) == b'_' && scanner.peek(1).is_ascii_alphabetic();
    if matches!(scanner.peek(0), b'.' | b'_' | b'0'..=b'9') && !has_suffix {
        let message = format!("`{}` cannot stand here in a number", char::from(scanner.peek(0)));
        return Err(Error::syntax(message, scanner.end..scanner.end + 1));
    }
    Ok((scanner.end, if point { b'.' } else { mark }))
}

impl Scanner<'_> {
    fn peek(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.end + ahead).copied().unwrap_or(0)
    }

    /// How many digits follow, from `ahead` on.
    fn run(&self, ahead: usize) -> usize {
        (ahead..).take_while(|&place| char::from(self.peek(place)).is_digit(self.base.into())).count()
    }

    /// Takes digits and the underscores between them, and returns their length.
    fn digits(&mut self) -> usize {
        let start = self.end;
        self.end += self.run(0);
        while self.end > start && self.peek(0) == b'_' && self.run(1) > 0 {
            self.end += 1 + self.run(1);
        }
        self.end - start
    }

    /// Takes groups of three digits, and counts them.
    fn groups(&mut self, separator: u8) -> usize {
        let start = self.end;
        while self.peek(0) == separator && self.run(1) == 3 {
            self.end += 4;
        }
        (self.end - start) / 4
    }

    /// Takes groups as long as the first, and a last one that may be shorter. Tables of constants end with one of four.
    fn fraction_groups(&mut self, first: usize) {
        let mut last = first;
        while self.base == 10 && first >= 3 && last == first && matches!(self.peek(0), b' ' | b'\'') {
            last = self.run(1);
            if (1..=first.max(4)).contains(&last) {
                self.end += 1 + last;
            }
        }
    }

    fn exponent(&mut self) {
        let sign = usize::from(matches!(self.peek(1), b'+' | b'-'));
        if Some(self.peek(0).to_ascii_lowercase()) == exponent_letter(self.base)
            && self.peek(1 + sign).is_ascii_digit()
        {
            (self.end, self.base) = (self.end + 1 + sign, 10);
            self.digits();
        }
    }

    /// The text so far, whose last `separator` could be a decimal mark or not.
    fn two_readings(&self, separator: u8, position: Position) -> Error {
        let text = abridged(&self.text[self.start..self.end]);
        let (left, right) = text.rsplit_once(char::from(separator)).unwrap_or((&text, ""));
        let left = left.replace(char::from(separator), "");
        let help = match separator {
            b'.' => format!("write {left}{right} for a whole number, or {left},{right} for a fraction"),
            _ if left.contains('.') && position == Position::OutsideCalls => {
                "a comma separates arguments, inside a function's brackets".to_owned()
            }
            _ => format!(
                "write {left}{right} for a whole number, or {left}.{right} for a fraction; \
                 --decimal-comma makes the comma a decimal mark"
            ),
        };
        Error::ambiguous(self.start..self.end).with_help(help)
    }
}
