//! Real and complex balls: a midpoint and a radius.
//!
//! One contract holds everywhere: **the result contains the true value for every point of the arguments.**
//! A precision says how many bits of the midpoint to work out, give or take a few; the radius says how many
//! are right. A result with no finite bound is [`Real::UNKNOWN`], and it stays so through every operation.

mod add;
mod binary;
mod bits;
mod borrowed;
mod complex;
mod divide;
mod field;
mod float;
mod interval;
mod mag;
mod multiply;
mod newton;
mod part;
#[cfg(test)]
pub mod random_doubles;
mod real;
mod real_field;
mod rounding;
mod sign_word;
mod sqrt;
mod stack;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod turn;

pub use add::Sign;
pub use binary::{BinaryFormat, BinaryRounded};
pub use bits::Bits;
pub use borrowed::{FixedPoint, FloatRef, RealRef};
pub use complex::Complex;
pub use field::Field;
pub use float::Float;
pub use mag::Mag;
pub use newton::Newton;
pub use part::Part;
pub use real::Real;
pub use rounding::{Direction, Rounding};
pub use stack::StackBall;
pub use turn::Turn;
