//! The kinds of value, and which of them a built-in takes and gives.

use crate::builtins::{ALL_ROOTS, ALL_ZEROS, Builtin, CONTFRAC, INFINITY, NEGATE, PLOT, Shape, Takes};
use crate::error::{Error, ErrorKind};

/// The kinds of value that an expression may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number.
    Number,
    /// True or false.
    Truth,
    /// A power series.
    Series,
    /// A list of numbers.
    List,
    /// A picture of a function.
    Plot,
    /// `inf` or `-inf`.
    Infinity,
}

impl Kind {
    /// An error unless it is the kind that is `wanted`.
    pub fn check(self, wanted: Self) -> Result<(), Error> {
        let usage = |message: &str| Error::new(ErrorKind::Usage, message);
        match (self, wanted) {
            _ if self == wanted => Ok(()),
            (_, Self::Truth) => Err(usage("this must be true or false").with_help("compare it, as in x > 0")),
            (Self::Series, _) => Err(usage("this is a series, and no number").with_help(
                "expand the whole expression at once, or take a term with coeff(f, x, k) in its variable",
            )),
            (Self::List, _) => Err(usage("this is a list, and no number")),
            (Self::Plot, _) => Err(usage("this is a plot, and no number")),
            (Self::Infinity, _) => Err(usage("this is infinite, and must be a number").with_help(
                "inf and -inf stand only as the ends of sum, product and integrate, and as the point of limit and series",
            )),
            _ => Err(usage("this is true or false, and no number")),
        }
    }

    /// The kind that `row` wants at `place`, where its last argument is of the kind `last`.
    pub(super) fn wanted_by(row: &Builtin, place: usize, last: Self) -> Self {
        match row.takes {
            _ if *row == NEGATE && last == Self::Infinity => Self::Infinity,
            Takes::Truths => Self::Truth,
            Takes::ConditionAndValues if place == 0 || last == Self::Truth => Self::Truth,
            _ => Self::Number,
        }
    }

    /// The kind that `row` gives, where its last argument is of the kind `last`.
    pub(super) fn given_by(row: &Builtin, last: Self) -> Self {
        let widest = if last == Self::Truth { Shape::Truth } else { Shape::Complex };
        match row.shape(widest) {
            _ if [&CONTFRAC, &ALL_ZEROS, &ALL_ROOTS].contains(&row) => Self::List,
            _ if *row == PLOT => Self::Plot,
            _ if *row == INFINITY || last == Self::Infinity => Self::Infinity,
            Shape::Truth => Self::Truth,
            _ => Self::Number,
        }
    }
}
