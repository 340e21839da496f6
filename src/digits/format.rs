//! Digits as text that reads back as the same number.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Digits, Exactness};
use crate::exact::{Number, Rational};

/// A number is written without an exponent while it has fewer zeros than this after the point.
const PLAIN_ZEROS: i64 = 6;
/// The digits that become letters at a time, on the stack.
const LETTERS: usize = 128;

/// How a result is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Format {
    /// With an exponent only where it would otherwise take many zeros, or zeros that are not proved.
    #[default]
    Auto,
    /// With one digit before the point, and an exponent.
    Sci,
    /// With an exponent that is a multiple of three.
    Eng,
    /// With no exponent.
    Fixed,
    /// As a C99 hexadecimal float, rounded in binary.
    Hex,
    /// As `p/q` if it is known to be rational, and otherwise as [`Self::Auto`].
    Fraction,
}

/// All that decides a number's text.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The format.
    pub format: Format,
    /// The base of the digits, which is 2 for [`Format::Hex`].
    pub base: u8,
    /// Whether digits come in groups.
    pub group: bool,
    /// Whether the decimal mark is a comma.
    pub decimal_comma: bool,
}

impl Style {
    /// Plain decimal.
    pub const PLAIN: Self = Self { format: Format::Auto, base: 10, group: false, decimal_comma: false };

    /// A rounded number. If it is exact, its trailing zeros go.
    pub fn real(self, x: &Digits, exactness: Exactness) -> String {
        let reaches_the_point = x.last <= 0;
        let trimmed = (exactness == Exactness::Exact).then(|| x.clone().trimmed());
        let x = trimmed.as_ref().unwrap_or(x);
        let (sign, first) =
            (if x.negative && !x.digits.is_empty() { "-" } else { "" }, x.last + x.digits.len() as i64 - 1);
        let exponent = match self.format {
            Format::Hex => return self.hex(sign, &x.digits, first),
            _ if x.digits.is_empty() => None,
            Format::Sci => Some(first),
            Format::Eng => Some(first - first.rem_euclid(3)),
            Format::Fixed => None,
            Format::Auto | Format::Fraction => (!reaches_the_point || first < -PLAIN_ZEROS).then_some(first),
        };
        let mut text = String::with_capacity(x.digits.len() + 16);
        text.push_str(sign);
        text.push_str(&prefix(self.base));
        self.push_digits(&mut text, &x.digits, first + 1 - exponent.unwrap_or(0), self.base);
        match exponent {
            Some(exponent) if self.base == 10 => text += &format!("e{exponent}"),
            Some(exponent) => text += &format!("*{}^{exponent}", self.base),
            None => {}
        }
        text
    }

    /// Bits as 1.hhh…p±e.
    fn hex(self, sign: &str, bits: &[u8], exponent: i64) -> String {
        let Some((_, rest)) = bits.split_first() else { return "0x0p+0".to_owned() };
        let nibble = |bits: &[u8]| bits.iter().fold(0, |value, bit| 2 * value + bit) << (4 - bits.len());
        let digits: Vec<u8> = std::iter::once(1).chain(rest.chunks(4).map(nibble)).collect();
        let mut text = format!("{sign}0x");
        self.push_digits(&mut text, &digits, 1, 16);
        text + &format!("p{exponent:+}")
    }

    /// Writes `digits` with the point after `whole` of them, and with zeros where it lies outside them.
    fn push_digits(self, text: &mut String, digits: &[u8], whole: i64, base: u8) {
        let letter = |digit: u8| char::from(if digit < 10 { b'0' + digit } else { b'a' + digit - 10 });
        let at = |place: i64| {
            letter(usize::try_from(place).ok().and_then(|k| digits.get(k)).copied().unwrap_or(0))
        };
        let (separator, whole_group, fraction_group) = if base == 10 { (' ', 3, 5) } else { ('_', 4, 4) };
        text.reserve(digits.len() + 8);
        for place in (whole - 1).min(0)..whole {
            text.push(at(place));
            if self.group && place + 1 < whole && (whole - place - 1) % whole_group == 0 {
                text.push(separator);
            }
        }
        if whole < digits.len() as i64 {
            text.push(if self.decimal_comma { ',' } else { '.' });
        }
        if !self.group {
            (whole..0).for_each(|_| text.push('0'));
            for chunk in digits[(whole.max(0) as usize).min(digits.len())..].chunks(LETTERS) {
                let letters = &mut [0; LETTERS][..chunk.len()];
                letters.iter_mut().zip(chunk).for_each(|(to, &digit)| *to = letter(digit) as u8);
                text.push_str(str::from_utf8(letters).unwrap_or_default());
            }
            return;
        }
        for place in whole..digits.len() as i64 {
            if place > whole && (place - whole) % fraction_group == 0 {
                text.push(separator);
            }
            text.push(at(place));
        }
    }

    /// The texts of two parts as one number. A part that is exactly zero has none.
    pub fn complex(self, re: Option<String>, im: Option<String>) -> String {
        let Some(im) = im else {
            return re.unwrap_or_else(|| self.real(&Digits::default(), Exactness::Exact));
        };
        let (negative, size) = im.strip_prefix('-').map_or((false, im.as_str()), |size| (true, size));
        let term = match size {
            "1" => "i".to_owned(),
            // Right after these, an i could be part of a divisor, an exponent or the digits.
            _ if size.contains(['/', '^']) || self.base > 18 => format!("{size}*i"),
            _ => format!("{size}i"),
        };
        match re {
            Some(re) => format!("{re} {} {term}", if negative { '-' } else { '+' }),
            None if negative => format!("-{term}"),
            None => term,
        }
    }

    /// A complex rational, with each part as `p/q`.
    pub fn fraction(self, z: &Number) -> String {
        let integer = |n: &BigInt| {
            let digits = n.magnitude().to_radix_be(self.base.into());
            let mut text = format!("{}{}", if n.is_negative() { "-" } else { "" }, prefix(self.base));
            self.push_digits(&mut text, &digits, digits.len() as i64, self.base);
            text
        };
        let part = |x: &Rational| match x.as_integer() {
            Some(n) => (!x.is_zero()).then(|| integer(n)),
            None => Some(format!("{}/{}", integer(x.numerator()), integer(x.denominator()))),
        };
        self.complex(part(&z.re), part(&z.im))
    }
}

fn prefix(base: u8) -> String {
    match base {
        10 => String::new(),
        2 => "0b".to_owned(),
        8 => "0o".to_owned(),
        16 => "0x".to_owned(),
        _ => format!("0r{base}:"),
    }
}
