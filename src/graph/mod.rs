//! From statements to a graph: names are resolved, definitions expanded, exact values folded, and equal
//! subexpressions made one node.

mod arity;
mod builder;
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
#[cfg(feature = "serde")]
pub mod stored;
mod walk;

pub use builder::Builder;
pub use definition::Definition;
pub use expand::{Folding, compile};
pub use kind::Kind;
pub use names::{ANSWER, Names};
pub use program::{Binding, End, Node, NodeId, Op, Program, Side};
pub use resolve::{AngleUnit, resolve};
pub use rewrite::Rewriter;
pub use walk::Walk;
