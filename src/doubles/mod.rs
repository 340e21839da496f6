//! Balls of one and of two doubles: the cheapest way to prove a rounded `f32` or `f64`.
//!
//! The contract is that of all balls: the result contains the true value for every point of the arguments. Where that
//! cannot be promised, as outside the real domain or near the ends of the doubles' range, the result is *unknown*: one
//! of its doubles is infinite or NaN, and that carries through every later operation that uses it.
//!
//! No operation has a branch, so a loop over many balls runs across the lanes of the vector unit. Only IEEE's
//! correctly rounded operations are used, the fused multiply-add among them, since the platform's exp and log have no
//! proved bounds. Like all Rust, it needs the default rounding and subnormals that are not flushed. In the proofs, u is
//! 2⁻⁵³: an operation is off by at most u times its result, or by 2⁻¹⁰⁷⁵ if that underflows.

mod atan;
mod ball;
pub mod elementary;
mod exp;
mod log;
mod pair;
mod pair_ball;
mod rounding;
mod single_ball;
mod tables;
#[cfg(test)]
mod tests;
mod trig;
mod two_doubles;

pub use ball::DoubleBall;
pub use pair_ball::PairBall;
pub use single_ball::SingleBall;
