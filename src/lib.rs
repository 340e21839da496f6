//! Evaluates an expression to any precision. The result is the true value, correctly rounded, or an [`Error`] that
//! says why not.
//!
//! ```
//! use mpexpr::{Evaluator, Precision};
//!
//! assert_eq!(mpexpr::eval("atan(1)*4", Precision::Digits(20))?.digits(), "3.1415926535897932385");
//!
//! let mut calc = Evaluator::new(); // owns its names and its constants
//! assert_eq!(calc.eval("x = 1/3; sin(x)", Precision::Bits(32))?.digits(), "0.327194697");
//!
//! let f = calc.compile("sqrt(x+1) - sqrt(x)", &["x"])?; // once
//! assert_eq!(f.eval_f64(&[1e15])?, 1.5811388300841893e-8); // many times, correctly rounded
//! # Ok::<(), mpexpr::Error>(())
//! ```
//!
//! The library prints nothing, never exits and has no global settings. Its features are `cli`, which builds the
//! command and is best turned off in a dependency, `threads`, `serde` and `js`.

mod asymptotic;
mod ball;
mod binders;
mod builtins;
mod calculator;
mod digits;
mod doubles;
mod engine;
mod error;
mod eval;
mod exact;
mod functions;
mod graph;
mod plan;
mod plot;
mod report;
mod runtime;
mod series;
mod syntax;
mod tape;
mod warning;
mod zeros;

use mpexpr_kernel::{self as kernel, tuning};

pub use ball::Rounding;
#[cfg(feature = "serde")]
pub use calculator::Snapshot;
pub use calculator::{
    Answer, Argument, Binary, BuiltIn, Canceller, Dyadic, Enclosure, Endpoint, Evaluator, Exact, Function,
    Options, Precision, Ratio, Side, Statements, Status, Term, Variable, built_ins,
};
pub use digits::Format;
pub use engine::{MachineFloat, PointError};
pub use error::{Error, ErrorKind};
pub use eval::Progress;
pub use num_bigint::BigInt;
pub use plot::Plot;
pub use report::{Plan, PlanNode, PlanStep};
pub use runtime::Algorithms;
pub use warning::Warning;
pub use zeros::Solver;

/// The lower layers, for this package's own command, tests, examples and benchmarks. They may change in any release.
#[doc(hidden)]
pub mod internals {
    pub use crate::ball::{Bits, Complex, Field, Float, Newton, Real};
    pub use crate::binders::all_identities;
    pub use crate::calculator::stages;
    pub use crate::digits::scientific;
    pub use crate::exact::{Number, Rational};
    pub use crate::functions::special::{erf, gamma, zeta};
    pub use crate::functions::{agm, atan, complex, constants, exp, inverse, log, trig};
    pub use crate::kernel::{Kernel, Natural, radix};
    pub use crate::report::{magnitude_text, time_text};
    pub use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Stop};
    /// The thresholds, for the tuning program.
    pub mod tuning {
        pub use crate::tuning::*;
    }
    pub use crate::series::{Calculus, ExactLayer, Poly};

    /// Turns the exact layer off, so that tests can show that it changes no decided answer.
    pub fn without_exact_layer(options: &mut crate::Options) {
        options.exact = false;
    }

    /// Has every pass run all nodes at twice the last precision, which is what the planner is measured against.
    pub fn without_planner(options: &mut crate::Options) {
        options.planned = false;
    }
}

/// The answer to the last statement of `text`, from a new [`Evaluator`].
///
/// # Errors
/// That of the first statement to fail.
pub fn eval(text: &str, precision: Precision) -> Result<Answer, Error> {
    Evaluator::new().eval(text, precision)
}

/// The Rust in the README and the manual runs as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
struct Manual;
