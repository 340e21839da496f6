//! Certified zeros (Brent 1975, §3 to §6). Nothing here knows of expressions.
//!
//! A search at low precision, the same for every solver, finds a zero and proves that it is there. A solver then
//! only suggests digits, and a step of interval Newton proves them.

mod between;
mod bisect;
mod bracket;
mod certify;
mod descent;
mod equation;
mod guess;
mod near_miss;
mod outward;
mod proved;
mod recognise;
mod refine;
pub mod roots;
mod solvers;
mod sweep;

pub use between::between;
pub use certify::isolate_real;
pub use equation::Equation;
pub use guess::near;
pub use near_miss::{beside, close_to};
pub use outward::anywhere;
pub use proved::ProvedZero;
pub use refine::refine;
pub use solvers::Solver;
