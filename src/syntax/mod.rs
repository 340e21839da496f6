//! From text to statements, each a list of operands and operators in the order of evaluation.

mod complaint;
mod notation;
mod number;
mod source;
mod statement;
mod token;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_qualifications)]
    grammar,
    "/expression.rs"
);

pub use notation::hint;
pub use number::Literal;
pub use source::{DecimalMark, Source};
pub use statement::{MAX_NODES, Statement};
pub use token::{Calling, Vocabulary, is_name};
pub use tree::{Item, Operator};
