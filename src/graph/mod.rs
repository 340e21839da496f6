//! From statements to a graph: names are resolved, definitions expanded, exact values folded, and equal
//! subexpressions made one node.

mod arity;
mod dag;
mod definition;
mod describe;
mod expand;
mod kind;
mod names;
mod program;
mod resolve;
mod rewrite;
mod scopes;
mod walk;

pub use definition::Definition;
pub use expand::{Folding, compile};
pub use kind::Kind;
pub use names::{ANSWER, Names};
pub use program::{Binding, End, Node, NodeId, Op, Program, Side};
pub use resolve::{AngleUnit, resolve};
pub use rewrite::Rewriter;
pub use walk::Walk;
