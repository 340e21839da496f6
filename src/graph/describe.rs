//! A node as a short text, for plans and messages.

use super::{NodeId, Op, Program};
use crate::ball::{Bits, Field};
use crate::builtins::{FACTORIAL, NEGATE};
use crate::error::abridged;
use crate::exact::{Number, Rational, SizeLimit, integer};

/// How tightly a text binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Program {
    /// The node's expression, to the greatest depth that fits about `width` characters.
    pub fn describe(&self, node: NodeId, width: usize) -> String {
        const DEEPEST: usize = 5;
        let mut texts = (2..=DEEPEST).map(|depth| self.text(node, depth).0);
        let fitting = texts.by_ref().take_while(|text| text.chars().count() <= width).last();
        fitting.unwrap_or_else(|| self.text(node, 1).0)
    }

    fn text(&self, node: NodeId, depth: usize) -> (String, Precedence) {
        let node = &self.nodes[node];
        let row = match &node.op {
            Op::Number(number) => return number_text(number),
            Op::Argument(place) => {
                return (
                    self.names.get(*place).map_or("…".to_owned(), |name| abridged(name)),
                    Precedence::Atom,
                );
            }
            Op::Bound(call) if depth > 0 => {
                let own = node.arguments[..call.row.parameters.len() - 2]
                    .iter()
                    .map(|&x| self.text(x, depth - 1).0);
                let list: Vec<_> =
                    [call.body.text(call.body.root(), depth - 1).0, abridged(&call.body.names[0])]
                        .into_iter()
                        .chain(own)
                        .collect();
                return (format!("{}({})", call.row.name(), list.join(", ")), Precedence::Atom);
            }
            Op::Bound(_) => return ("…".to_owned(), Precedence::Atom),
            Op::Builtin(row) if row.parameters.is_empty() => {
                return (row.name().to_owned(), Precedence::Atom);
            }
            Op::Builtin(_) if depth == 0 => return ("…".to_owned(), Precedence::Atom),
            Op::Builtin(row) => *row,
        };
        let operand = |place: usize, least: Precedence| match self.text(node.arguments[place], depth - 1) {
            (text, precedence) if precedence < least => format!("({text})"),
            (text, _) => text,
        };
        let infix = |gap: &str, left: Precedence, right: Precedence, own: Precedence| {
            (format!("{}{gap}{}{gap}{}", operand(0, left), row.name(), operand(1, right)), own)
        };
        match row.name() {
            _ if *row == NEGATE => (format!("-{}", operand(0, Precedence::Sign)), Precedence::Sign),
            _ if *row == FACTORIAL => (format!("{}!", operand(0, Precedence::Atom)), Precedence::Power),
            "+" | "-" => infix(" ", Precedence::Sum, Precedence::Product, Precedence::Sum),
            "*" | "/" => infix("", Precedence::Product, Precedence::Sign, Precedence::Product),
            "^" => infix("", Precedence::Atom, Precedence::Sign, Precedence::Power),
            "<" | "<=" | ">" | ">=" | "==" | "!=" => {
                infix(" ", Precedence::Sum, Precedence::Sum, Precedence::Comparison)
            }
            name => {
                let list: Vec<String> =
                    (0..node.arguments.len()).map(|k| operand(k, Precedence::Comparison)).collect();
                (format!("{name}({})", list.join(", ")), Precedence::Atom)
            }
        }
    }
}

fn number_text(number: &Number) -> (String, Precedence) {
    if let Some(text) = number.as_real().and_then(short_decimal) {
        let precedence = if text.starts_with('-') { Precedence::Sign } else { Precedence::Atom };
        return (text, precedence);
    } else if number.size() > 160 {
        let ball = number.ball(Bits::ROUGH);
        let (log, negative) = (ball.upper().log2() * std::f64::consts::LOG10_2, ball.re.is_negative());
        let text = format!("{:.1}…e{}", 10f64.powf(log - log.floor()), log.floor());
        return if negative { (format!("-{text}"), Precedence::Sign) } else { (text, Precedence::Atom) };
    }
    let text = number.to_string();
    let precedence = match () {
        () if text.contains(' ') => Precedence::Sum,
        () if text.contains('/') || (text.len() > 1 && text.contains('i')) => Precedence::Product,
        () if text.starts_with('-') => Precedence::Sign,
        () => Precedence::Atom,
    };
    (abridged(&text), precedence)
}

/// A long fraction that has few decimal digits, as it was most likely typed.
fn short_decimal(x: &Rational) -> Option<String> {
    (!x.is_zero() && (24..=SizeLimit::USUAL.0).contains(&x.size())).then_some(())?;
    let (mut above, mut below) = (x.numerator().clone(), x.denominator().clone());
    let [twos, fives] = [2, 5].map(|prime| {
        integer::remove(&mut above, &prime.into()) as i64 - integer::remove(&mut below, &prime.into()) as i64
    });
    let exponent = twos.min(fives);
    (below == 1.into() && above.bits() + twos.abs_diff(fives) < 40 && exponent.abs() > 5).then_some(())?;
    let mantissa = above * integer::power(&if twos > fives { 2 } else { 5 }.into(), twos.abs_diff(fives));
    Some(format!("{mantissa}e{exponent}"))
}
