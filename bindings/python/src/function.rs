//! The class `Function`.

use std::sync::Arc;

use mpexpr::{Argument, Error, MachineFloat, Precision, Rounding};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyTuple, PyType};
use smallvec::SmallVec;

use crate::answer::Answer;
use crate::arrays::{self, OnFailure};
use crate::errors::{self, OrRaise};
use crate::pickles::{self, Pickle, Recipe};
use crate::settings::{self, Keyword};
use crate::values::Arguments;
use crate::{package, values, work};

/// A compiled expression, from `compile`. It can be pickled, and threads may share it.
///
/// A call gives the true value, correctly rounded to a float. If any argument is an array or a list, the arguments
/// broadcast, and the result is an array of their float type. If any is complex, so is the result.
///
/// `errors=` says what a point with no value does: "raise" the error, give NaN and "warn" once, or give NaN and
/// "ignore" it. Arrays warn unless they are told otherwise, and single numbers raise.
#[pyclass(frozen, module = "mpexpr")]
pub struct Function {
    compiled: Arc<mpexpr::Function>,
    /// The expression, or None if it was SymPy's.
    #[pyo3(get)]
    text: Option<String>,
    parameters: Vec<String>,
    /// For a call that names none.
    precision: Precision,
}

impl Function {
    pub fn new(
        compiled: mpexpr::Function,
        text: Option<String>,
        parameters: Vec<String>,
        precision: Precision,
    ) -> Self {
        Self { compiled: Arc::new(compiled), text, parameters, precision }
    }

    /// Runs `work` on the compiled function, with the rounding of its options.
    #[inline]
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(&mpexpr::Function, Rounding) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Result<T, Error>> {
        work::run_on(py, &self.compiled, move |compiled| work(compiled, compiled.options().rounding))
    }

    fn real_at<T: MachineFloat + 'static>(&self, arguments: &Bound<PyTuple>) -> PyResult<f64> {
        let (py, fixed) =
            (arguments.py(), Vec::from_iter(values::arguments(arguments)?.into_iter().map(Some)));
        let value = self.run(py, move |f, rounding| {
            let constant = f.partial(&fixed)?;
            Ok((constant.eval_float::<T>(&[], rounding)?, constant.warnings().to_vec()))
        });
        let (value, warnings) = value?.or_raise(py, self.text.as_deref())?;
        errors::warn(py, &warnings, None)?;
        Ok(value.into())
    }

    fn complex_at<T: MachineFloat + 'static>(&self, arguments: &Bound<PyTuple>) -> PyResult<[f64; 2]> {
        let (py, arguments) = (arguments.py(), values::arguments(arguments)?);
        let parts = self.run(py, move |f, rounding| f.eval_complex::<T>(&arguments, rounding))?;
        Ok(parts.or_raise(py, self.text.as_deref())?.map(T::into))
    }
}

#[pymethods]
impl Function {
    #[pyo3(signature = (*arguments, errors = None))]
    fn __call__<'py>(
        function: &Bound<'py, Self>,
        arguments: &Bound<'py, PyTuple>,
        errors: Keyword<'_, 'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, this) = (function.py(), function.get());
        let doubles: Option<SmallVec<[f64; 4]>> =
            arguments.iter().map(|value| values::double(&value)).collect();
        let Some(doubles) = doubles.filter(|_| errors.is_none()) else {
            return package::call(py, "_calls.call", (function, arguments, errors));
        };
        let value = this.run(py, move |f, rounding| f.eval_float(&doubles, rounding))?;
        Ok(PyFloat::new(py, value.or_raise(py, this.text.as_deref())?).into_any())
    }

    /// The answer at these arguments, to so many significant digits, bits or decimal places.
    ///
    /// Each argument is taken at its true value. It may be an int, a float, a complex, a Fraction, a Decimal, a number of
    /// numpy, mpmath or SymPy, the text of an expression, or an answer.
    #[pyo3(signature = (*arguments, digits = None, bits = None, places = None))]
    fn eval(
        &self,
        arguments: &Bound<PyTuple>,
        digits: Keyword,
        bits: Keyword,
        places: Keyword,
    ) -> PyResult<Answer> {
        let precision = settings::precision([digits, bits, places], self.precision)?;
        let (py, mut given) = (arguments.py(), Arguments::new());
        values::add_arguments(&mut given, arguments)?;
        // This is `run`, written out so that short work moves no argument.
        let answer = match work::briefly(|| self.compiled.eval(&given, precision)) {
            Some(answer) => answer,
            None => {
                let compiled = self.compiled.clone();
                work::run_long(py, move || compiled.eval(&given, precision))?
            }
        };
        Answer::new(py, answer, self.text.as_deref())
    }

    /// The names of its parameters, in order.
    #[getter]
    fn parameters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.parameters)
    }

    /// Dask and its like name their tasks by it.
    #[getter]
    fn __name__(&self) -> &str {
        "mpexpr"
    }

    fn __repr__(function: &Bound<Self>) -> PyResult<String> {
        package::call(function.py(), "_display.function_repr", (function,))?.extract()
    }

    fn __reduce__<'py>(function: &Bound<'py, Self>) -> PyResult<Recipe<'py>> {
        let Self { compiled, text, parameters, precision } = function.get();
        let (text, parameters) = (text.clone(), parameters.clone());
        Pickle { text, parameters, precision: *precision, ..Pickle::of(&**compiled) }
            .recipe(&function.get_type())
    }

    #[classmethod]
    fn _from_json(class: &Bound<PyType>, json: &str) -> PyResult<Self> {
        let Pickle { snapshot, precision, text, parameters } = Pickle::read(class.py(), json)?;
        Ok(Self::new(pickles::open(class.py(), snapshot)?, text, parameters, precision))
    }

    /// The value at arguments of any kind, rounded to a real number of 32 or 64 `bits`.
    fn _real(&self, arguments: &Bound<PyTuple>, bits: u8) -> PyResult<f64> {
        if bits == 32 { self.real_at::<f32>(arguments) } else { self.real_at::<f64>(arguments) }
    }

    /// The same for each part of a complex value.
    fn _complex<'py>(&self, arguments: &Bound<'py, PyTuple>, bits: u8) -> PyResult<Bound<'py, PyComplex>> {
        let [re, im] =
            if bits == 32 { self.complex_at::<f32>(arguments) } else { self.complex_at::<f64>(arguments) }?;
        Ok(PyComplex::from_doubles(arguments.py(), re, im))
    }

    /// The function of those parameters whose arguments are None.
    fn _partial(&self, py: Python, arguments: Vec<Option<Bound<PyAny>>>) -> PyResult<Self> {
        let fix = |value: &Option<Bound<PyAny>>| value.as_ref().map(values::argument).transpose();
        let fixed: Vec<Option<Argument>> = arguments.iter().map(fix).collect::<PyResult<_>>()?;
        let kept = self.parameters.iter().zip(&fixed).filter(|(_, argument)| argument.is_none());
        let parameters = kept.map(|(name, _)| name.clone()).collect();
        let compiled = self.run(py, move |f, _| f.partial(&fixed))?.or_raise(py, self.text.as_deref())?;
        errors::warn(py, compiled.warnings(), None)?;
        Ok(Self::new(compiled, self.text.clone(), parameters, self.precision))
    }

    /// Fills `results` from flat arrays of its own type. If points fail, it gives their count, and the place and the
    /// error of the first.
    #[pyo3(signature = (columns, results, *, stops))]
    fn _fill(
        &self,
        columns: Vec<Bound<PyAny>>,
        results: &Bound<PyAny>,
        stops: bool,
    ) -> PyResult<Option<(usize, usize, PyErr)>> {
        let (py, text, rounding) = (results.py(), self.text.as_deref(), self.compiled.options().rounding);
        let on_failure = if stops { OnFailure::Stop } else { OnFailure::GoOn };
        let failures = match results.cast::<PyArray1<f32>>() {
            Ok(singles) => arrays::fill(&self.compiled, &columns, singles, rounding, on_failure),
            Err(_) => arrays::fill::<f64>(&self.compiled, &columns, results.cast()?, rounding, on_failure),
        };
        let failures = failures?.or_raise(py, text)?;
        Ok(failures
            .first
            .map(|first| (failures.count, first.index, errors::exception(py, &first.error, text))))
    }
}
