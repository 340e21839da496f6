//! The elementary functions. Each reduces its argument, and leaves the rest to one of the methods.

pub mod atan;
pub mod complex;
pub mod exp;
pub mod hyperbolic;
pub mod inverse;
pub mod log;
pub mod power;
pub mod rounding;
pub mod trig;
