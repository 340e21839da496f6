//! What a tape holds.

use smallvec::SmallVec;

/// A place for a ball. The constants come first, then the arguments, and then the registers that the steps reuse.
pub(super) type Register = u32;

/// What a step does. True and false are exactly 1 and 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// This number.
    Integer(i32),
    /// a + b.
    Add,
    /// a − b.
    Subtract,
    /// a·b.
    Multiply,
    /// a/b.
    Divide,
    /// a·2ⁿ, for |n| < 64.
    Scale(i32),
    /// −a.
    Negate,
    /// |a|.
    Abs,
    /// √a.
    Sqrt,
    /// The real cube root.
    Cbrt,
    /// eᵃ.
    Exp,
    /// eᵃ − 1.
    Expm1,
    /// log a.
    Log,
    /// log(1 + a).
    Log1p,
    /// sin a.
    Sin,
    /// cos a.
    Cos,
    /// sin a, with cos a put in this register.
    SinCos(Register),
    /// atan a.
    Atan,
    /// ⌊a⌋.
    Floor,
    /// Whether a < 0.
    IsNegative,
    /// Whether a = 0.
    IsZero,
    /// b if a is true, and c if it is false. The other one may be unknown.
    Select,
    /// Whatever the tape's owner knows by this number, of up to three operands.
    Call(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) operation: Operation,
    pub(super) to: Register,
    /// Where there are fewer than three operands, the rest are register 0.
    pub(super) from: [Register; 3],
}

/// Steps that fill `registers` registers, which follow the constants.
#[derive(Clone, Debug, Default)]
pub(super) struct Steps {
    pub(super) list: SmallVec<[Step; 12]>,
    pub(super) registers: usize,
}

/// A formula in two parts.
#[derive(Clone, Debug)]
pub struct Tape {
    /// The steps that do not depend on the point. Each fills a register of its own, and those are the constants.
    pub(super) prelude: Steps,
    /// The steps for each point.
    pub(super) body: Steps,
    pub(super) result: Register,
}

impl Tape {
    /// How many steps each point takes.
    pub fn step_count(&self) -> usize {
        self.body.list.len()
    }

    /// How many registers a point needs, with those of its arguments.
    pub fn register_count(&self) -> usize {
        self.body.registers
    }

    /// Whether anything is the same at every point.
    pub fn has_constants(&self) -> bool {
        self.prelude.registers > 0
    }

    /// Whether each point takes an [`Operation::Call`].
    pub fn has_calls(&self) -> bool {
        self.body.list.iter().any(|step| matches!(step.operation, Operation::Call(_)))
    }
}
