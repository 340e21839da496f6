//! The grid that each part of a result is rounded to. Where no precision is asked for, an integer prints whole.

use super::Precision;
use crate::ball::{Bits, Field, Mag, Part, Real, Rounding};
use crate::builtins::Shape;
use crate::digits::{Format, Grid, Size, Style};
use crate::eval::Evaluation;

/// An integer of up to this many digits prints whole.
const WHOLE_DIGITS: u64 = 10_000;

/// The grid for a part, which may depend on what is known of it so far.
#[derive(Clone, Copy)]
pub(super) struct PartGrid {
    usual: Grid,
    prints_integers_whole: bool,
}

impl PartGrid {
    #[inline]
    pub(super) fn new(usual: Grid, precision: Precision, style: Style) -> Self {
        Self { usual, prints_integers_whole: precision == Precision::Auto && style.format != Format::Hex }
    }

    /// The same for every part.
    pub(super) fn fixed(usual: Grid) -> Self {
        Self { usual, prints_integers_whole: false }
    }

    pub(super) fn of(self, evaluation: &Evaluation, part: Part) -> Grid {
        let whole = Grid { size: Size::Places(0), rounding: Rounding::Nearest, ..self.usual };
        if self.is_whole(evaluation, part) { whole } else { self.usual }
    }

    /// Whether the usual grid may have too few digits for a number up to this `size`, should that turn out to be an integer.
    #[inline]
    pub(super) fn may_cut_an_integer(self, size: impl FnOnce() -> Mag) -> bool {
        self.prints_integers_whole && size().top() > self.usual.bits().signed() - 8
    }

    /// Whether a part is known to be an integer that prints whole.
    pub(super) fn is_whole(self, evaluation: &Evaluation, part: Part) -> bool {
        let (program, x) = (evaluation.program(), evaluation.root().part(part));
        let is_integer = program.nodes[program.root()].shape == Shape::Integer
            || evaluation.exact_part(part).is_some_and(|x| x.as_integer().is_some());
        let most_bits = Grid { size: Size::Significant(WHOLE_DIGITS), ..self.usual }.bits();
        self.prints_integers_whole
            && is_integer
            && !x.may_be_zero()
            && x.lower().top() <= most_bits.signed()
            && !is_too_long(x, self.usual.base)
    }
}

/// Whether an integer has more than [`WHOLE_DIGITS`] digits, or is too near that to tell.
fn is_too_long(x: &Real, base: u8) -> bool {
    let is_near = x.upper().log2() > (WHOLE_DIGITS - 1) as f64 * f64::from(base).log2();
    is_near
        && !x
            .abs()
            .sub(&Real::from(i64::from(base)).pow(WHOLE_DIGITS, Bits::EXACT), Bits::ROUGH)
            .is_negative()
}
