//! Exact values: rationals that fold, and an algebra that proves the zeros that no precision can.
//!
//! All of it is optional. Where a budget runs out or no rule applies, it gives up and the balls go on alone.

mod algebra;
mod atom;
mod closed;
pub mod continued;
mod decide;
mod enclose;
mod factor;
mod form;
mod gcd;
mod identities;
pub mod integer;
mod number;
mod opaque;
mod polynomial;
mod quotient;
mod rational;
mod separation;
mod source;
#[cfg(test)]
mod tests;
mod transcendental;

pub use algebra::{Algebra, NoProof, Proof};
pub use closed::Closed;
pub use form::Form;
pub use number::{Enclosed, Number, SizeLimit};
pub use polynomial::Polynomial;
pub use rational::Rational;
