//! A function at all points of some flat numpy arrays. `_arrays.py` has broadcast them and given them one type.

use mpexpr::{Error, Function, MachineFloat, PointError, Rounding};
use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::work::{self, Length};

/// Arrays of more points than this never hold the interpreter's lock.
const BRIEF_POINTS: usize = 1 << 15;

/// What to do after a point with no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnFailure {
    GoOn,
    Stop,
}

impl OnFailure {
    /// The points for one call of the library, which keeps an error for each that fails.
    fn block(self) -> usize {
        if self == Self::Stop { 1 << 17 } else { 1 << 20 }
    }
}

/// The points that have no value.
#[derive(Default)]
pub struct Failures {
    pub count: usize,
    pub first: Option<PointError>,
}

/// Fills `results` with the values of `function` at the points of `columns`.
pub fn fill<'py, T: MachineFloat + Element>(
    function: &Function,
    columns: &[Bound<'py, PyAny>],
    results: &Bound<PyArray1<T>>,
    rounding: Rounding,
    on_failure: OnFailure,
) -> PyResult<Result<Failures, Error>> {
    let py = results.py();
    let borrow = |column: &Bound<'py, PyAny>| Ok(column.cast::<PyArray1<T>>()?.try_readonly()?);
    let columns: Vec<PyReadonlyArray1<T>> = columns.iter().map(borrow).collect::<PyResult<_>>()?;
    let columns: Vec<&[T]> = columns.iter().map(PyReadonlyArray1::as_slice).collect::<Result<_, _>>()?;
    let mut results = results.try_readwrite()?;
    let results = results.as_slice_mut()?;
    let length = Length::past(results.len(), BRIEF_POINTS);
    work::run_borrowing(py, length, || in_blocks(function, &columns, results, rounding, on_failure))
}

fn in_blocks<T: MachineFloat>(
    function: &Function,
    columns: &[&[T]],
    results: &mut [T],
    rounding: Rounding,
    on_failure: OnFailure,
) -> Result<Failures, Error> {
    let mut failures = Failures::default();
    for (start, block) in (0..).step_by(on_failure.block()).zip(results.chunks_mut(on_failure.block())) {
        let points = start..start + block.len();
        let columns: Vec<&[T]> =
            columns.iter().map(|column| column.get(points.clone()).unwrap_or(&[])).collect();
        let failed = function.eval_slices(&columns, block, rounding)?;
        failures.count += failed.len();
        if let Some(mut first) = failed.into_iter().next() {
            first.index += start;
            failures.first.get_or_insert(first);
            if on_failure == OnFailure::Stop {
                break;
            }
        }
    }
    Ok(failures)
}
