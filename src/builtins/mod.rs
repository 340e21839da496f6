//! The table of built-ins. Each operator, constant and function is one row, which the parser, the planner, the
//! prover, help and completion all read.

mod angles;
mod arithmetic;
mod binders;
mod comparisons;
mod constants;
mod elliptic;
mod expansions;
mod falling;
mod hyperbolic;
mod integers;
mod logarithms;
mod parts;
mod powers;
mod row;
mod special;

pub use arithmetic::{ADD, DIVIDE, MULTIPLY, NEGATE, SUBTRACT};
pub use binders::{SOLVE_BETWEEN, SOLVE_NEAR};
pub use comparisons::{AT_LEAST, AT_MOST, EQUAL, GREATER, LESS, UNEQUAL};
pub use constants::PI;
pub use integers::{FACTORIAL, MOD};
pub use logarithms::LOG;
pub use powers::{EXP, POWER, SQRT};
pub use row::{Angle, Binder, Builtin, Call, Point, Shape};

/// The rows that have names, by topic.
pub static TOPICS: &[(&str, &[&Builtin])] = &[
    ("constants", constants::ROWS),
    ("powers", powers::ROWS),
    ("logarithms", logarithms::ROWS),
    ("angles", angles::ROWS),
    ("hyperbolic", hyperbolic::ROWS),
    ("parts", parts::ROWS),
    ("integers", integers::ROWS),
    ("AGM", elliptic::ROWS),
    ("special", special::ROWS),
    ("zeros", binders::ZEROS),
    ("series", binders::SERIES),
];

/// The rows with this name, in any case. They differ in their number of arguments.
pub fn named(name: &str) -> impl Iterator<Item = &'static Builtin> {
    all().filter(move |row| row.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

/// Every row that has a name.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, rows)| rows.iter().copied())
}
