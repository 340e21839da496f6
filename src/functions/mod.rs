//! Functions on balls, one algorithm a file. Nothing here knows of expressions.
//!
//! Each takes a precision, and aims at that many bits of each part of its result. The contract is that of the
//! balls: the result contains the true value for every point of the arguments. It is unknown if some point has
//! no value, and [`Stop::NoValue`](crate::runtime::Stop::NoValue) only if surely none has.

pub mod agm;
mod agm_log;
pub mod atan;
mod bit_burst;
mod choice;
pub mod complex;
pub mod constants;
pub mod elliptic;
pub mod exp;
pub mod factorial;
mod halving;
pub mod hyperbolic;
pub mod inverse;
mod invert_log;
mod ladder;
pub mod log;
mod monotone;
pub mod pi;
pub mod power;
mod primes;
mod rectangular;
pub mod rounding;
mod short;
pub mod special;
mod splitting;
mod taylor;
#[cfg(test)]
pub(crate) mod tests;
pub mod trig;
mod words;
