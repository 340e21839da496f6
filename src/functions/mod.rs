//! Functions on balls, one algorithm a file. Nothing here knows of expressions.
//!
//! Each takes a precision, and aims at that many bits of each part of its result. The contract is that of the
//! balls: the result contains the true value for every point of the arguments. It is unknown if some point has
//! no value, and [`Stop::NoValue`](crate::runtime::Stop::NoValue) only if surely none has.

pub mod constants;
mod elementary;
mod engines;
mod extended;
mod methods;
pub mod special;
#[cfg(test)]
pub(crate) mod tests;

pub use elementary::{atan, complex, exp, inverse, log, power, rounding, trig};
pub use engines::{Operand, ShortFraction};
pub use extended::Extended;
pub(crate) use methods::short::on_stack;
pub(crate) use methods::{splitting, terms::Terms};
pub use special::{agm, elliptic, factorial};
