//! One formula at many points.
//!
//! A [`Formula`] is compiled once. Each point then goes through *stages*, the cheapest first:
//! 1. balls of one and of two doubles, side by side in the lanes of the vector unit, for an `f32` or an `f64`;
//! 2. balls of a few limbs on the stack, or long balls, all at one precision;
//! 3. the planner, which gives each node its own precision;
//! 4. the exact layer.
//!
//! The first two run a tape, and know only real values. Each stage proves the rounding or hands the point on, and only the
//! last two ever report an error. So a stage changes the time, never the answer.

mod binary;
mod floats;
mod formula;
mod input;
mod lanes;
mod long;
mod lower;
mod narrow;
mod slices;
mod stack;
mod sums;

pub use floats::{MachineFloat, from_rounded, not_finite};
pub use formula::{Formula, Stages};
pub use input::Input;
pub use slices::PointError;
pub use sums::Points;
