//! A real formula as a flat list of steps over reused registers. Nothing here knows of expressions.
//!
//! A tape has only a few operations, so each kind of ball has little to supply. A built-in such as `tanh` writes itself
//! in those, through a [`Builder`]. A step whose value is not surely real gives an unknown ball, and the point is then
//! left to the planner.

mod builder;
mod registers;
mod run;
mod step;

pub use builder::{Builder, Slot};
pub use run::Arithmetic;
pub use step::{Operation, Tape};
