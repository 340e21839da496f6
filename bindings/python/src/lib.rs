//! The native half of the Python package. It holds what must be fast, and what touches the library. The rest is in
//! `python/mpexpr`.

mod answer;
mod arrays;
mod errors;
mod function;
mod integers;
mod package;
mod pickles;
mod session;
mod settings;
mod tree;
mod values;
mod work;

use pyo3::prelude::*;

// A fork is safe only because short work holds the interpreter's lock. See `work`.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use super::{answer::Answer, function::Function, session::Session, work::after_fork, work::before_fork};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
