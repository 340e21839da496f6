//! The table of built-ins. Each operator, constant and function is one row, which the parser, the planner, the
//! prover, help and completion all read.

mod angles;
mod arithmetic;
mod beyond;
mod binders;
mod comparisons;
mod conditions;
mod constants;
mod cuts;
mod elliptic;
mod expansions;
mod falling;
mod floats;
mod fractions;
mod hyperbolic;
mod integers;
mod logarithms;
mod parts;
mod powers;
mod recipes;
mod row;
mod seniority;
mod singular;
mod special;
mod steps;

use std::sync::LazyLock;

pub use angles::{COS, SIN};
pub use arithmetic::{ADD, DIVIDE, MULTIPLY, NEGATE, SUBTRACT};
pub use binders::{
    ALL_ROOTS, ALL_ZEROS, INFINITY, INTEGRATE, LIMIT, NTH_DIFF, ONE_SIDED_LIMIT, PLOT, PRODUCT,
    SOLVE_BETWEEN, SOLVE_NEAR, SUM,
};
pub use comparisons::{AT_LEAST, AT_MOST, EQUAL, GREATER, LESS, UNEQUAL};
pub use conditions::IF;
pub use constants::{I, PI};
pub use cuts::clear_of_negatives;
pub use fractions::CONTFRAC;
pub use integers::{BINOMIAL, FACTORIAL, MOD};
pub use logarithms::LOG;
pub use parts::{FLOOR, IM, RE};
pub use powers::{EXP, POWER, SQRT};
pub use recipes::{FLOOR_DIVIDE, LOG_BASE_FIRST, Piece, REAL_LGAMMA, ROOT_DEGREE_FIRST};
pub use row::{Angle, Binder, Branches, Builtin, Call, Point, Shape, Takes};
pub use seniority::outlives_variables;
pub use singular::is_jump;

/// The rows that have names, by topic.
pub static TOPICS: &[(&str, &[&Builtin])] = &[
    ("constants", constants::ROWS),
    ("powers", powers::ROWS),
    ("logarithms", logarithms::ROWS),
    ("angles", angles::ROWS),
    ("hyperbolic", hyperbolic::ROWS),
    ("parts", parts::ROWS),
    ("integers", integers::ROWS),
    ("fractions", fractions::ROWS),
    ("floats", floats::ROWS),
    ("conditions", conditions::ROWS),
    ("AGM", elliptic::ROWS),
    ("special", special::ROWS),
    ("factorials", special::gamma::ROWS),
    ("incomplete", special::incomplete::ROWS),
    ("Gaussian", special::error::ROWS),
    ("integrals", special::integrals::ROWS),
    ("Bessel", special::bessel::ROWS),
    ("hypergeom", special::hypergeometric::ROWS),
    ("zeros", binders::ZEROS),
    ("series", binders::SERIES),
    ("analysis", binders::ANALYSIS),
];

/// The other rows that a definition may hold, each with the label that it is stored under.
#[cfg(feature = "serde")]
pub static UNLISTED: &[(&str, &Builtin)] = &[
    ("+", &ADD),
    ("-", &SUBTRACT),
    ("-", &NEGATE),
    ("*", &MULTIPLY),
    ("/", &DIVIDE),
    ("//", &FLOOR_DIVIDE),
    ("^", &POWER),
    ("<", &LESS),
    ("<=", &AT_MOST),
    (">", &GREATER),
    (">=", &AT_LEAST),
    ("==", &EQUAL),
    ("!=", &UNEQUAL),
    ("log, base first", &LOG_BASE_FIRST),
    ("root, degree first", &ROOT_DEGREE_FIRST),
    ("lgamma, real part", &REAL_LGAMMA),
];

/// The rows with this name, in any case. They differ in their number of arguments.
pub fn named(name: &str) -> impl Iterator<Item = &'static Builtin> {
    static BY_INITIAL: LazyLock<[Vec<&Builtin>; SHELVES]> = LazyLock::new(|| {
        let is_on = |row: &Builtin, place: usize| row.names.iter().any(|name| shelf(name) == place);
        std::array::from_fn(|place| all().filter(|row| is_on(row, place)).collect())
    });
    let candidates = BY_INITIAL[shelf(name)].iter().copied();
    candidates.filter(move |row| row.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

/// A capital letter is this far from its small one, so both go on one shelf.
const SHELVES: usize = 32;

/// Where a name is looked for, by its first byte.
fn shelf(name: &str) -> usize {
    name.bytes().next().map_or(0, |initial| usize::from(initial) % SHELVES)
}

/// Every row that has a name.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, rows)| rows.iter().copied())
}
