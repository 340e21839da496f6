//! Rows that stand for a formula in other rows. The compiler writes each out, so it needs no ball, rule or series.

use super::arithmetic::{DIVIDE, MULTIPLY};
use super::integers::WHOLE;
use super::logarithms::LOG_TO_BASE;
use super::parts::{FLOOR, RE, ROUND};
use super::powers::{POWER, ROOT};
use super::row::Builtin;
use super::special::LGAMMA;
use crate::ball::Complex;

use Piece::{Argument, Integer, Row};

/// One step of a formula. Operands come before their row.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// The argument at this place.
    Argument(usize),
    /// This number.
    Integer(i64),
    /// This row, of the values before it.
    Row(&'static Builtin),
}

const fn recipe(
    names: &'static [&str],
    parameters: &'static [&str],
    help: &'static str,
    pieces: &'static [Piece],
) -> Builtin {
    Builtin { recipe: pieces, ..Builtin::new(names, parameters, help, |_| Ok(Complex::UNKNOWN)) }
}

/// round(x·10ⁿ)/10ⁿ.
#[rustfmt::skip]
pub(super) static ROUND_TO_PLACES: Builtin = recipe(
    &["round"],
    &["x", "places"],
    "the nearest with this many decimal places, with ties away from zero",
    &[
        Argument(0), Integer(10), Argument(1), Row(&WHOLE), Row(&POWER), Row(&MULTIPLY), Row(&ROUND),
        Integer(10), Argument(1), Row(&WHOLE), Row(&POWER), Row(&DIVIDE),
    ],
);

/// a // b.
pub static FLOOR_DIVIDE: Builtin =
    recipe(&["//"], &["a", "b"], "floor(a/b)", &[Argument(0), Argument(1), Row(&DIVIDE), Row(&FLOOR)]);

/// A logarithm with its base first.
pub static LOG_BASE_FIRST: Builtin =
    recipe(&["log"], &["base", "x"], "log(x, base)", &[Argument(1), Argument(0), Row(&LOG_TO_BASE)]);

/// A root with its degree first.
pub static ROOT_DEGREE_FIRST: Builtin =
    recipe(&["root"], &["n", "x"], "root(x, n)", &[Argument(1), Argument(0), Row(&ROOT)]);

/// log |Γ(x)|.
pub static REAL_LGAMMA: Builtin =
    recipe(&["lgamma"], &["x"], "re(lgamma(x))", &[Argument(0), Row(&LGAMMA), Row(&RE)]);
