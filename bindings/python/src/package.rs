//! Calls into the Python half of the package.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

/// Calls the function at `path`, such as `_errors.make_error`. Its module is imported when it is first needed.
pub fn call<'py>(
    py: Python<'py>,
    path: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (module, name) = path.split_once('.').unwrap_or_default();
    py.import(format!("mpexpr.{module}"))?.getattr(name)?.call1(arguments)
}
