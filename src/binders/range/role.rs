//! The few kinds of node that are left once the [identities](super::identities) are written out.

use crate::ball::Part;
use crate::builtins::Builtin;
use crate::graph::Op;

/// What a node does, for work on a whole range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::binders) enum Role {
    /// A number, an argument or a binder.
    Given,
    Add,
    Subtract,
    Negate,
    Multiply,
    Divide,
    Power,
    Sqrt,
    Exp,
    Log,
    /// sin, cos, sinh or cosh.
    Wave,
    Abs,
    Sign,
    Floor,
    /// A comparison, whose second side is 0 if either moves.
    Compare,
    Not,
    /// A condition picks one of its arguments.
    Choose,
    Part(Part),
    Conjugate,
    /// Any other row.
    Function,
}

impl Role {
    pub(in crate::binders) fn of(op: &Op) -> Self {
        if let Op::Builtin(row) = op { Self::of_row(row) } else { Self::Given }
    }

    pub(super) fn of_row(row: &Builtin) -> Self {
        match (row.name(), row.parameters.len()) {
            _ if row.branches.is_some() => Self::Choose,
            ("+", _) => Self::Add,
            ("-", _) => Self::Subtract,
            ("neg", _) => Self::Negate,
            ("*", _) => Self::Multiply,
            ("/", _) => Self::Divide,
            ("^", _) => Self::Power,
            ("sqrt", _) => Self::Sqrt,
            ("exp", _) => Self::Exp,
            ("log", 1) => Self::Log,
            ("sin" | "cos" | "sinh" | "cosh", _) => Self::Wave,
            ("abs", _) => Self::Abs,
            ("sign", _) => Self::Sign,
            ("floor", _) => Self::Floor,
            ("<" | "<=" | ">" | ">=" | "==" | "!=", _) => Self::Compare,
            ("not", _) => Self::Not,
            ("re", _) => Self::Part(Part::Real),
            ("im", _) => Self::Part(Part::Imaginary),
            ("conj", _) => Self::Conjugate,
            _ => Self::Function,
        }
    }

    /// Whether it is analytic wherever it has a value off its cut.
    pub(super) fn is_analytic(self) -> bool {
        !matches!(
            self,
            Self::Abs | Self::Sign | Self::Floor | Self::Compare | Self::Part(_) | Self::Conjugate
        )
    }
}
