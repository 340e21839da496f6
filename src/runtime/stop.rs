//! The ways in which a function can end early.

use crate::ball::Bits;

/// Why a function gave no ball.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// There is surely no value, for this reason.
    NoValue(&'static str),
    /// The value is surely past the largest exponent.
    Overflow,
    /// The work would take this many bits more than the result has, which is past the limit.
    NeedsBits(Bits),
    /// The work would take more bytes of memory than it may have.
    NeedsMemory {
        /// The estimate.
        needed: u64,
        /// What it may have.
        limit: u64,
    },
    /// The work would not end in any useful time, for this reason.
    TooLong(&'static str),
    /// There may be a value, but no precision would prove it, for this reason.
    Unproved(&'static str),
    /// The caller asked to stop.
    Cancelled,
    /// The deadline has passed.
    TimedOut,
}

impl Stop {
    /// The commonest pole.
    pub const DIVISION_BY_ZERO: Self = Self::NoValue("division by zero");
}

/// A result, unless the work stopped.
pub type Outcome<T> = Result<T, Stop>;
