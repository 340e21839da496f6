//! Which algorithm runs. A choice changes the time, never the answer.

use crate::ball::{Bits, Float, Mag, Newton};
use crate::kernel::Kernel;
use crate::runtime::{Algorithms, Context};
use crate::tuning::{self, Tuned};

/// The functions that a method is to serve. Each family has its own thresholds and tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// exp, and its inverse log.
    Exponential,
    /// cos + i sin, and its inverse atan.
    Circular,
}

fn tuned(threshold: &Tuned) -> u64 {
    Kernel::current().tuned(threshold)
}

/// The bit-burst method leaves the rest of its argument to one series once that has no more terms than this.
pub(crate) fn tail_terms(family: Family) -> i64 {
    tuned(match family {
        Family::Exponential => &tuning::EXP_TAIL_TERMS,
        Family::Circular => &tuning::ROTATION_TAIL_TERMS,
    }) as i64
}

/// Whether exp of an argument below 2^`top` goes by way of sinh.
pub(crate) fn is_by_sinh(top: i64, p: Bits) -> bool {
    p.signed() / (4 - top) >= tuned(&tuning::SINH_TERMS) as i64
}

/// The bits of the first result that log or atan corrects, or none where a double will do.
pub(crate) fn first_result(p: Bits) -> Option<Bits> {
    let cheap = Bits(tuning::CORRECT_A_DOUBLE_BITS);
    (p > cheap).then(|| (p / tuned(&tuning::CORRECTION_ORDER)).max((p / 4).min(cheap)))
}

/// The entries of a ladder, or none where it would gain nothing.
pub(crate) fn rungs(p: Bits) -> u64 {
    let rungs = (p.0.isqrt() * tuned(&tuning::RUNGS) / 100).min(tuning::TABLE_BITS / p.0);
    if rungs >= 64 { rungs } else { 0 }
}

/// Whether log and atan take a ladder and a series, in place of a correction over exp or sine.
pub(crate) fn inverts_ladder(p: Bits) -> bool {
    p < Bits::tuned(&tuning::INVERSE_LADDER_BITS)
}

/// A way to exp x, or to cos x + i sin x, for a reduced argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExpMethod {
    Series,
    InvertLog,
    Halving,
    BitBurst,
}

/// A way to log(1 + x) or atan x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LogMethod {
    Series,
    Agm,
    Correction,
}

/// Whether |x| < 2^(−p/log₂ p), so that about log₂ p terms of a series are enough (§9).
fn is_tiny(size: Mag, p: Bits) -> bool {
    size.top() < -(p / p.log2()).signed()
}

impl Context<'_> {
    /// The result of a function of a few limbs, if it may run and serves.
    #[inline]
    pub(crate) fn by_tables<T>(&self, f: impl FnOnce() -> Option<T>) -> Option<T> {
        (self.algorithms == Algorithms::Auto).then(f)?.inspect(|_| self.note("tables"))
    }

    /// The form of Newton's method for a node that is a quotient or a root.
    pub fn newton(&self) -> Newton {
        match self.algorithms {
            Algorithms::Auto => Newton::Fastest,
            Algorithms::Brent => Newton::Paper,
        }
    }

    /// For an argument of this size that has `length` bits.
    pub(crate) fn exponential(&self, size: Mag, length: Bits, family: Family, p: Bits) -> ExpMethod {
        let bit_burst = Bits::tuned(match family {
            Family::Exponential => &tuning::BIT_BURST_EXP_BITS,
            Family::Circular => &tuning::BIT_BURST_ROTATION_BITS,
        });
        let (way, name) = match self.algorithms {
            _ if is_tiny(size, p) => (ExpMethod::Series, "Taylor series"),
            Algorithms::Brent if family == Family::Circular => {
                (ExpMethod::InvertLog, "inverse of the complex log (§12)")
            }
            Algorithms::Brent => (ExpMethod::InvertLog, "inverse of log (§10)"),
            Algorithms::Auto if length <= Bits(64) && self.splits_fractions(p) => {
                (ExpMethod::BitBurst, "binary splitting")
            }
            Algorithms::Auto if p >= bit_burst => (ExpMethod::BitBurst, "bit-burst"),
            Algorithms::Auto => (ExpMethod::Halving, "rectangular series"),
        };
        self.note(name);
        way
    }

    /// Whether a ladder would serve exp or a rotation at `x`. A tiny x needs none, and a short one may be split faster.
    pub(super) fn may_take_ladder(&self, x: &Float, p: Bits) -> bool {
        let is_split = x.size() <= Bits(64) && self.splits_fractions(p);
        self.algorithms == Algorithms::Auto && x.top() > -64 && !is_split
    }

    /// Whether a fraction of two short integers is worth a binary splitting of its own.
    pub(crate) fn splits_fractions(&self, p: Bits) -> bool {
        self.algorithms == Algorithms::Auto && p >= Bits::tuned(&tuning::SHORT_SPLITTING_BITS)
    }

    /// For an argument this far from where the function vanishes.
    pub(crate) fn logarithm(&self, distance: Mag, family: Family, p: Bits) -> LogMethod {
        let (way, name) = match self.algorithms {
            _ if is_tiny(distance, p) => (LogMethod::Series, "Taylor series"),
            Algorithms::Auto if distance.top() < -(p / tuned(&tuning::CORRECTION_ORDER)).signed().max(16) => {
                (LogMethod::Series, "Taylor series")
            }
            Algorithms::Brent if family == Family::Circular => (LogMethod::Agm, "complex AGM (§12)"),
            Algorithms::Brent => (LogMethod::Agm, "AGM (§9)"),
            // Its name depends on whether there is a ladder.
            Algorithms::Auto => return LogMethod::Correction,
        };
        self.note(name);
        way
    }
}

/// The argument of a series is halved until it is below 2 to minus this. Each halving costs a square, and
/// rectangular splitting takes about 2√terms products, so the best count grows as the cube root of the bits.
pub(crate) fn halvings(p: Bits, family: Family) -> i64 {
    let percent = tuned(match family {
        Family::Exponential => &tuning::EXP_HALVINGS,
        Family::Circular => &tuning::ROTATION_HALVINGS,
    });
    ((p.0 as f64).cbrt() * percent as f64 / 100.0) as i64 + 1
}
