//! From statements to a graph: names are resolved, definitions expanded, exact values folded, and equal
//! subexpressions made one node.

mod arity;
mod dag;
mod definition;
mod describe;
mod expand;
mod hints;
mod names;
mod program;
mod resolve;
mod scopes;

pub use definition::{Definition, Kind};
pub use expand::{Folding, compile};
pub use names::{ANSWER, Names};
pub use program::{Binding, Node, NodeId, Op, Program};
pub use resolve::{AngleUnit, resolve};
