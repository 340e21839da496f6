//! What is asked for, and how.

use std::time::Duration;

use crate::ball::{Bits, Rounding};
use crate::digits::{Format, Grid, Size, Style};
use crate::error::{Error, ErrorKind};
use crate::eval::Limits;
use crate::graph::{AngleUnit, Folding};
use crate::runtime::{Algorithms, MemoryLimit};
use crate::syntax::DecimalMark;
use crate::warning::Warning;
use crate::zeros::Solver;

/// How much of a result is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Precision {
    /// 50 significant digits, but an integer of up to 10,000 digits whole.
    #[default]
    Auto,
    /// Significant digits.
    Digits(u64),
    /// As many significant digits as fit in these bits, and at least one.
    Bits(u64),
    /// Digits after the point.
    Places(u64),
}

/// The settings of an [`Evaluator`](super::Evaluator). Start from the default and set the fields that matter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which way results are rounded.
    pub rounding: Rounding,
    /// How results are written.
    pub format: Format,
    /// The base of results, from 2 to 36.
    pub base: u8,
    /// Whether results have their digits in groups.
    pub group: bool,
    /// Whether the decimal mark is a comma, in input and results. Then `;` separates arguments.
    pub decimal_comma: bool,
    /// Whether angles are in degrees. A definition keeps the setting that it was made with.
    pub degrees: bool,
    /// Whether any value that is not real is an error.
    pub real: bool,
    /// Whether each [`Warning`](crate::Warning) is an error.
    pub strict: bool,
    /// Which algorithms may run.
    pub algorithms: Algorithms,
    /// How `solve` finds the digits of a zero.
    pub solver: Solver,
    /// Whether to compute each result under both settings of `algorithms`, and fail if they differ.
    pub verify: bool,
    /// Whether answers carry their [`Plan`](crate::Plan). That reads the clock.
    pub plan: bool,
    /// The most threads, or one for each core. Short results use no thread but the caller's.
    pub threads: Option<usize>,
    /// The most time for each statement. That reads the clock.
    pub timeout: Option<Duration>,
    /// The most bits of precision beyond those of the result.
    pub max_bits: Option<u64>,
    /// The most bytes of memory, by an estimate, or else what the machine has.
    pub max_memory: Option<u64>,
    /// Whether the exact layer is used. Only tests turn it off.
    pub(crate) exact: bool,
    /// Whether the planner is used. Only benchmarks turn it off.
    pub(crate) planned: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rounding: Rounding::default(),
            format: Format::default(),
            base: 10,
            group: false,
            decimal_comma: false,
            degrees: false,
            real: false,
            strict: false,
            algorithms: Algorithms::default(),
            solver: Solver::default(),
            verify: false,
            plan: false,
            threads: None,
            timeout: None,
            max_bits: None,
            max_memory: None,
            exact: true,
            planned: true,
        }
    }
}

impl Options {
    pub(super) fn limits(&self) -> Limits {
        Limits {
            max_bits: self.max_bits.map(Bits),
            memory: MemoryLimit { given: self.max_memory },
            threads: self.threads,
        }
    }

    /// The warnings, unless they are errors.
    pub(super) fn tolerate(&self, mut warnings: Vec<Warning>) -> Result<Vec<Warning>, Error> {
        if self.strict && !warnings.is_empty() {
            Err(warnings.swap_remove(0).into_error())
        } else {
            Ok(warnings)
        }
    }

    pub(super) fn angle_unit(&self) -> AngleUnit {
        if self.degrees { AngleUnit::Degrees } else { AngleUnit::Radians }
    }

    pub(super) fn decimal_mark(&self) -> DecimalMark {
        if self.decimal_comma { DecimalMark::Comma } else { DecimalMark::Point }
    }

    pub(super) fn folding(&self) -> Folding {
        Folding { enabled: self.exact, real: self.real }
    }

    pub(super) fn style(&self, precision: Precision) -> Style {
        let format = match (self.format, precision) {
            (Format::Auto | Format::Fraction, Precision::Places(_)) => Format::Fixed,
            (format, _) => format,
        };
        let base = if format == Format::Hex { 2 } else { self.base };
        Style { format, base, group: self.group, decimal_comma: self.decimal_comma }
    }

    pub(super) fn grid(&self, precision: Precision) -> Result<Grid, Error> {
        /// ⌊2⁶⁴·log₁₀ 2⌋.
        const LOG10_2: u128 = 0x4d10_4d42_7de7_fbcc;
        const USUAL_DIGITS: u64 = 50;
        let (hex, base) = (self.format == Format::Hex, self.style(precision).base);
        let decimal_bits = |digits: u64| (digits as f64 * std::f64::consts::LOG2_10).ceil() as u64;
        let size = match precision {
            _ if !(2..=36).contains(&self.base) => {
                return Err(Error::new(ErrorKind::Usage, "the base must be from 2 to 36"));
            }
            Precision::Digits(0) | Precision::Bits(0) => {
                return Err(Error::new(ErrorKind::Usage, "the precision must be at least 1"));
            }
            Precision::Auto if hex => Size::Significant(decimal_bits(USUAL_DIGITS)),
            Precision::Auto => Size::Significant(USUAL_DIGITS),
            Precision::Digits(digits) if hex => Size::Significant(decimal_bits(digits)),
            Precision::Digits(digits) => Size::Significant(digits),
            Precision::Places(places) if hex => Size::Places(decimal_bits(places)),
            Precision::Places(places) => Size::Places(places),
            Precision::Bits(bits) if base == 10 => {
                Size::Significant((((u128::from(bits) * LOG10_2) >> 64) as u64).max(1))
            }
            Precision::Bits(bits) => {
                Size::Significant(((bits as f64 / f64::from(base).log2()) as u64).max(1))
            }
        };
        Ok(Grid { base, size, rounding: self.rounding })
    }
}
