//! Truncated power series (Brent 1975, §13). Nothing here knows of expressions.
//!
//! Coefficients are exact complex rationals for as long as they can be, and balls after that. The first few balls
//! also carry exact forms, so that a coefficient such as sin π is known to be zero.

mod bounds;
mod by_values;
mod calculus;
mod cauchy;
mod compose;
mod convolve;
mod fractions;
mod kronecker;
mod laurent;
mod newton;
mod no_series;
mod poly;
#[cfg(test)]
mod tests;

pub use calculus::{Calculus, ExactLayer};
pub use laurent::Series;
pub use no_series::{Expansion, NoSeries};
pub use poly::Poly;
