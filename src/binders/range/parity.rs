//! Whether a function is odd, from its form alone.

use super::Role;
use crate::graph::{Op, Program};

/// The built-ins of one argument that are odd, cuts included, and those that are even.
const ODD: [&str; 24] = [
    "sin", "tan", "cot", "csc", "sinh", "tanh", "coth", "csch", "asin", "atan", "asinh", "atanh", "sign",
    "trunc", "round", "erf", "erfi", "si", "shi", "fresnels", "fresnelc", "re", "im", "conj",
];
const EVEN: [&str; 6] = ["cos", "sec", "cosh", "sech", "abs", "sinc"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parity {
    Even,
    Odd,
}

/// True only if f(−x) = −f(x) wherever f has a value.
pub(in crate::binders) fn is_odd(program: &Program) -> bool {
    let mut parities: Vec<Option<Parity>> = Vec::new();
    for node in &program.nodes {
        let given: Option<Vec<Parity>> = node.arguments.iter().map(|&argument| parities[argument]).collect();
        let exponent = || program.nodes[node.arguments[1]].op.as_number()?.as_integer().map(|n| n.bit(0));
        let odd_if = |is_odd: bool| if is_odd { Parity::Odd } else { Parity::Even };
        parities.push(given.and_then(|given| match (Role::of(&node.op), &given[..]) {
            _ if node.op == Op::Argument(0) => Some(Parity::Odd),
            _ if !given.contains(&Parity::Odd) => Some(Parity::Even),
            (Role::Negate, _) | (Role::Add | Role::Subtract, [Parity::Odd, Parity::Odd]) => Some(Parity::Odd),
            (Role::Multiply | Role::Divide, [a, b]) => Some(odd_if(a != b)),
            (Role::Power, [Parity::Odd, Parity::Even]) => exponent().map(odd_if),
            (_, [_]) if ODD.contains(&node.op.name()) => Some(Parity::Odd),
            (_, [_]) if EVEN.contains(&node.op.name()) => Some(Parity::Even),
            _ => None,
        }));
    }
    parities.pop() == Some(Some(Parity::Odd))
}
