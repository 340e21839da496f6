//! The library's face: options, evaluators, compiled functions and answers.

mod answer;
mod decide;
mod environment;
mod evaluator;
mod expansion;
mod function;
mod help;
mod job;
mod options;
mod term;

pub use answer::{Answer, Dyadic, Enclosure, Exact, Ratio, Status};
pub use environment::Canceller;
pub use evaluator::{Evaluator, Statements};
pub use function::{Argument, Function};
pub use help::{BuiltIn, built_ins};
pub use options::{Options, Precision};
pub use term::Term;
