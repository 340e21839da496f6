//! The class `Answer`. `_conversions.py` and `_display.py` finish what needs Python's own types.

use mpexpr::{Error, Evaluator, Exact, Options, Precision, Rounding, Status, Term};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyComplex, PyDict, PyTuple, PyType};
use serde_json::json;

use crate::errors::{self, OrRaise};
use crate::integers::{self, Scaled};
use crate::pickles::{self, Pickle, Recipe};
use crate::settings::{self, Keyword};
use crate::tree::Walk;
use crate::{package, work};

/// The width and the height of a plot in a notebook.
const PLOT_PIXELS: (u32, u32) = (640, 400);

type Object<'py> = Bound<'py, PyAny>;

/// A true value, with digits that are proved. `str` gives the digits.
///
/// `float`, `complex`, `int`, `round`, `format`, comparisons, mpmath and SymPy all work from the true value, whatever the digits.
#[pyclass(frozen, module = "mpexpr")]
pub struct Answer(mpexpr::Answer);

impl Answer {
    /// Issues the warnings about `text`, or raises the error.
    #[inline]
    pub fn new(py: Python, result: Result<mpexpr::Answer, Error>, text: Option<&str>) -> PyResult<Self> {
        let answer = result.or_raise(py, text)?;
        errors::warn(py, answer.warnings(), text)?;
        Ok(Self(answer))
    }

    pub fn term(&self) -> Term {
        Term::from(&self.0)
    }

    /// The same value from another evaluator.
    pub fn again_with(&self, py: Python, evaluator: Evaluator, precision: Precision) -> PyResult<Self> {
        self.run(py, move |answer| evaluator.eval_again(answer, precision)).map(Self)
    }

    fn request(&self) -> (Precision, Options) {
        (self.0.precision().unwrap_or_default(), self.0.options().cloned().unwrap_or_default())
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(&mpexpr::Answer) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        work::run_on(py, &self.0, work)?.or_raise(py, None)
    }

    /// The answer to `term`, with this one's options.
    fn alike(&self, py: Python, term: Term, precision: Precision) -> PyResult<Self> {
        let evaluator = settings::new_evaluator(&self.request().1);
        work::run(py, move || evaluator.eval_term(&term, precision))?.or_raise(py, None).map(Self)
    }
}

#[pymethods]
impl Answer {
    /// The result as text, which reads back as the number that it shows.
    #[getter]
    fn digits(&self) -> &str {
        self.0.digits()
    }

    /// Whether the digits are the value itself, and not a rounding of it.
    #[getter]
    fn is_exact(&self) -> bool {
        self.0.status() == Status::Exact
    }

    /// The digits of each number of a list, such as `roots` gives. Any other answer has none.
    #[getter]
    fn item_digits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, Vec::from_iter(self.0.item_digits()))
    }

    /// The real part, as an answer.
    #[getter]
    fn real(&self, py: Python) -> PyResult<Self> {
        self.alike(py, self.term().apply("re"), self.request().0)
    }

    /// The imaginary part, as an answer.
    #[getter]
    fn imag(&self, py: Python) -> PyResult<Self> {
        self.alike(py, self.term().apply("im"), self.request().0)
    }

    /// The digits of a real answer as a Decimal, whatever the decimal context.
    fn decimal<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.decimal", (answer,))
    }

    /// The true value of a real answer as a Fraction, or None if it is not proved to be rational.
    fn fraction<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.fraction", (answer,))
    }

    /// Two Fractions, low and high, that a real answer is proved to lie between. They are closer than its last digit.
    fn enclosure<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.enclosure", (answer,))
    }

    /// The precision and the algorithm of each subexpression. The value is computed again, unless `plan=True` was set.
    fn plan<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let (precision, options) = self.request();
        let plan = self.run(py, move |answer| {
            if let Some(plan) = answer.plan() {
                return Ok(Some(plan.clone()));
            }
            // A new evaluator has no constants yet, so the plan shows how each is computed.
            let mut evaluator = Evaluator::new();
            *evaluator.options_mut() = options.clone();
            evaluator.options_mut().plan = true;
            Ok(evaluator.eval_again(answer, precision)?.plan().cloned())
        })?;
        let plan = plan.ok_or_else(|| errors::usage(py, "this answer has no plan"))?;
        package::call(
            py,
            "_plan.Plan",
            (settings::from_json(py, &json!(plan))?, plan.to_string(), plan.table()),
        )
    }

    fn __str__(&self) -> &str {
        self.0.digits()
    }

    fn __repr__<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_display.answer_repr", (answer,))
    }

    fn _repr_html_<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_display.answer_html", (answer,))
    }

    fn __format__<'py>(answer: &Bound<'py, Self>, spec: &Object<'py>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_display.formatted", (answer, spec))
    }

    fn __float__(&self, py: Python) -> PyResult<f64> {
        self.run(py, mpexpr::Answer::to_f64)
    }

    fn __complex__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyComplex>> {
        let [re, im] = self.run(py, |answer| answer.to_complex(Rounding::Nearest))?;
        Ok(PyComplex::from_doubles(py, re, im))
    }

    fn __int__<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.integer", (answer,))
    }

    fn __trunc__<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        Self::__int__(answer)
    }

    fn __floor__<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.integer", (answer, "down"))
    }

    fn __ceil__<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.integer", (answer, "up"))
    }

    #[pyo3(signature = (places = None, /))]
    fn __round__<'py>(answer: &Bound<'py, Self>, places: Keyword<'_, 'py>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.rounded", (answer, places))
    }

    fn __bool__(&self, py: Python) -> PyResult<bool> {
        match self.0.truth() {
            Some(truth) => Ok(truth),
            None if self._is_number() => {
                Ok(self.alike(py, self.term().equals(0), Precision::Auto)?.0.truth() == Some(false))
            }
            None => Ok(!matches!(self.0.digits(), "" | "[]")),
        }
    }

    fn __richcmp__<'py>(
        answer: &Bound<'py, Self>,
        other: &Object<'py>,
        op: CompareOp,
    ) -> PyResult<Object<'py>> {
        let name = ["lt", "le", "eq", "ne", "gt", "ge"][op as usize];
        package::call(answer.py(), "_conversions.compared", (answer, name, other))
    }

    /// Equal answers cannot be told from their digits, so none has a hash.
    #[classattr]
    const __hash__: Option<Py<PyAny>> = None;

    /// How mpmath takes it: correctly rounded to mpmath's own precision.
    fn _mpmath_<'py>(answer: &Bound<'py, Self>, bits: u64, rounding: &str) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.for_mpmath", (answer, bits, rounding))
    }

    #[getter]
    fn _mpc_<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_conversions.for_mpc", (answer,))
    }

    /// How SymPy takes it: as a Rational if it is proved to be one, and otherwise as a number that SymPy can refine.
    fn _sympy_<'py>(answer: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        package::call(answer.py(), "_sympy_answer.for_sympy", (answer,))
    }

    fn __reduce__<'py>(answer: &Bound<'py, Self>) -> PyResult<Recipe<'py>> {
        Pickle::of(&answer.get().0).recipe(&answer.get_type())
    }

    #[classmethod]
    fn _from_json(class: &Bound<PyType>, json: &str) -> PyResult<Self> {
        Ok(Self(pickles::open(class.py(), Pickle::read(class.py(), json)?.snapshot)?))
    }

    fn _svg(&self) -> Option<String> {
        self.0.plot().map(|plot| plot.svg("", PLOT_PIXELS.0, PLOT_PIXELS.1))
    }

    fn _is_number(&self) -> bool {
        self.0.enclosure().is_some()
    }

    fn _truth(&self) -> Option<bool> {
        self.0.truth()
    }

    /// The answer to a tree of tuples and numbers, with this one's options.
    #[pyo3(signature = (tree, *, digits = None, places = None))]
    fn _derived(&self, tree: &Object, digits: Keyword, places: Keyword) -> PyResult<Self> {
        let precision = settings::precision([digits, None, places], self.request().0)?;
        self.alike(tree.py(), Walk::default().term(tree, &[])?, precision)
    }

    /// The same value with some options changed, and at another precision if one is given. It is itself if all stays.
    #[pyo3(signature = (changes, *, digits = None, places = None))]
    fn _again(&self, changes: &Bound<PyDict>, digits: Keyword, places: Keyword) -> PyResult<Self> {
        let request = self.request();
        let precision = settings::precision([digits, None, places], request.0)?;
        let options = settings::changed(&request.1, changes)?;
        if (precision, &options) == (request.0, &request.1) {
            return Ok(Self(self.0.clone()));
        }
        self.again_with(changes.py(), settings::new_evaluator(&options), precision)
    }

    /// The numerator and the denominator of its real part, if it is proved rational.
    fn _exact<'py>(&self, py: Python<'py>) -> PyResult<Option<(Object<'py>, Object<'py>)>> {
        let Some(Exact { re, .. }) = self.run(py, |answer| Ok(answer.exact()))? else { return Ok(None) };
        Ok(Some((integers::to_python(py, &re.numerator)?, integers::to_python(py, &re.denominator)?)))
    }

    /// The low and the high bound of the real part, and then those of the imaginary part.
    fn _bounds<'py>(&self, py: Python<'py>) -> PyResult<Vec<Scaled<'py>>> {
        let bounds = self.0.enclosure().ok_or_else(|| errors::usage(py, "this answer is no number"))?;
        bounds.re.iter().chain(&bounds.im).map(|bound| integers::scaled(py, bound)).collect()
    }

    /// Both parts, rounded to `bits`.
    fn _binary<'py>(&self, py: Python<'py>, bits: u64, rounding: &str) -> PyResult<[Scaled<'py>; 2]> {
        let rounding =
            serde_json::from_value(json!(rounding)).map_err(|_| errors::usage(py, "this is no rounding"))?;
        let binary = self.run(py, move |answer| answer.to_binary(bits, rounding))?;
        Ok([integers::scaled(py, &binary.re())?, integers::scaled(py, &binary.im())?])
    }
}
