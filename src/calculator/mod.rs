//! The library's face: options, evaluators, compiled functions and answers.

mod analysis;
mod answer;
mod answering;
mod argument;
mod binary;
mod canceller;
mod decide;
mod drawing;
mod environment;
mod evaluator;
mod expansion;
mod function;
mod help;
mod items;
mod job;
mod options;
mod part_grid;
mod quotients;
mod reading;
#[cfg(feature = "serde")]
mod snapshot;
pub mod stages;
#[cfg(feature = "serde")]
mod stored_options;
mod term;
mod term_operators;
mod value;

pub use analysis::{Endpoint, Side};
pub use answer::{Answer, Enclosure, Exact, Ratio, Status};
pub use argument::Argument;
pub use binary::{Binary, Dyadic};
pub use canceller::Canceller;
pub use evaluator::{Evaluator, Statements};
pub use function::Function;
pub use help::{BuiltIn, built_ins};
pub use options::{Options, Precision};
#[cfg(feature = "serde")]
pub use snapshot::Snapshot;
pub use term::{Term, Variable};
