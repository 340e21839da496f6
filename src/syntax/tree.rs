//! An expression in an arena, each operator after its operands.

use crate::builtins::Builtin;
use crate::error::{Error, Span, abridged};

/// An operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    Negate,
    Root,
    Factorial,
    Degrees,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Equation,
}

/// One node of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item<'a> {
    /// A number and its decimal mark.
    Number(&'a str, u8),
    /// An integer in raised digits.
    Raised(&'a str),
    /// An integer that the text only implies.
    Integer(u32),
    /// A name alone.
    Name(&'a str),
    /// A function, and how many of the values before it are its arguments.
    Call(&'a str, usize),
    /// The same for a built-in that no name of the user's can hide.
    BuiltIn(&'static Builtin, usize),
    /// An operator.
    Operator(Operator),
}

impl Item<'_> {
    /// How many of the values before it it takes.
    pub fn operands(self) -> usize {
        match self {
            Self::Number(..) | Self::Raised(_) | Self::Integer(_) | Self::Name(_) => 0,
            Self::Call(_, count) | Self::BuiltIn(_, count) => count,
            Self::Operator(Operator::Negate | Operator::Root | Operator::Factorial | Operator::Degrees) => 1,
            Self::Operator(_) => 2,
        }
    }
}

/// The items so far, each with the span of its whole subexpression.
#[derive(Debug)]
pub struct Tree<'a> {
    pub(super) text: &'a str,
    pub(super) items: Vec<(Item<'a>, Span)>,
}

/// What the parser keeps of a subexpression.
#[derive(Clone, Copy, Debug)]
pub struct Subexpression {
    start: usize,
    end: usize,
    bracketed: bool,
    /// Where a divisor or an exponent starts that runs to the end, and might take in a factor written next to it.
    open: Option<usize>,
}

impl Subexpression {
    pub(super) fn bracketed(start: usize, end: usize) -> Self {
        Self { start, end, bracketed: true, open: None }
    }
}

impl<'a> Tree<'a> {
    fn push(&mut self, item: Item<'a>, span: Span, open: Option<usize>) -> Subexpression {
        let part = Subexpression { start: span.start, end: span.end, bracketed: false, open };
        self.items.push((item, span));
        part
    }

    pub(super) fn number(&mut self, mark: u8, start: usize, end: usize) -> Subexpression {
        self.push(Item::Number(&self.text[start..end], mark), start..end, None)
    }

    pub(super) fn integer(&mut self, value: u32, start: usize, end: usize) -> Subexpression {
        self.push(Item::Integer(value), start..end, None)
    }

    pub(super) fn built_in(
        &mut self,
        row: &'static Builtin,
        arguments: usize,
        start: usize,
        end: usize,
    ) -> Subexpression {
        self.push(Item::BuiltIn(row, arguments), start..end, None)
    }

    pub(super) fn name(&mut self, start: usize, end: usize) -> Subexpression {
        self.push(Item::Name(&self.text[start..end]), start..end, None)
    }

    pub(super) fn call(&mut self, name: Span, arguments: usize, end: usize) -> Subexpression {
        self.push(Item::Call(&self.text[name.clone()], arguments), name.start..end, None)
    }

    pub(super) fn binary(&mut self, operator: Operator, a: Subexpression, b: Subexpression) -> Subexpression {
        let open = match operator {
            Operator::Divide | Operator::FloorDivide | Operator::Remainder => Some(b.start),
            Operator::Power if !b.bracketed => Some(b.start),
            _ => b.open,
        };
        self.push(Item::Operator(operator), a.start..b.end, open)
    }

    pub(super) fn prefix(
        &mut self,
        operator: Option<Operator>,
        start: usize,
        a: Subexpression,
    ) -> Subexpression {
        match operator {
            Some(operator) => self.push(Item::Operator(operator), start..a.end, a.open),
            None => Subexpression { start, ..a },
        }
    }

    pub(super) fn suffix(&mut self, operator: Operator, a: Subexpression, end: usize) -> Subexpression {
        self.push(Item::Operator(operator), a.start..end, None)
    }

    pub(super) fn superscript(&mut self, a: Subexpression, start: usize, end: usize) -> Subexpression {
        self.push(Item::Raised(&self.text[start..end]), start..end, None);
        self.suffix(Operator::Power, a, end)
    }

    /// A product with no sign.
    pub(super) fn side_by_side(
        &mut self,
        a: Subexpression,
        b: Subexpression,
    ) -> Result<Subexpression, Error> {
        let Some(open) = a.open else { return Ok(self.binary(Operator::Multiply, a, b)) };
        let [head, inner, factor] =
            [a.start..open, open..a.end, b.start..b.end].map(|span| abridged(&self.text[span]));
        Err(Error::ambiguous(open..b.end)
            .with_help(format!("write {head}({inner}*{factor}), or {head}{inner}*{factor}")))
    }
}
