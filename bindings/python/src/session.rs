//! The names and options behind `Evaluator`, `eval`, `compile` and `N`.

use mpexpr::{Error, Evaluator, Options, Precision};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

use crate::answer::Answer;
use crate::errors::{self, OrRaise};
use crate::function::Function;
use crate::pickles::{self, Pickle};
use crate::settings::{self, Keyword};
use crate::tree::Walk;
use crate::{values, work};

/// Nothing can stop the reading of a text, which takes a millisecond at about this length.
const BRIEF_TEXT: usize = 10_000;

/// The library's evaluator. `Evaluator` lets one thread at a time change it.
#[pyclass(module = "mpexpr._native")]
#[derive(Clone)]
pub struct Session {
    evaluator: Evaluator,
    /// For a call that names none.
    precision: Precision,
}

/// Runs `change`, which leaves the names alone if it fails. Long work runs on a copy, so Ctrl-C changes nothing either.
fn change<T: Send + 'static>(
    session: &Bound<Session>,
    text_length: usize,
    change: impl Fn(&mut Evaluator) -> Result<T, Error> + Send + 'static,
) -> PyResult<Result<T, Error>> {
    if text_length <= BRIEF_TEXT
        && let Some(result) = work::briefly(|| change(&mut session.borrow_mut().evaluator))
    {
        return Ok(result);
    }
    let before = session.borrow().evaluator.clone();
    let (result, after) = work::run_long(session.py(), move || {
        let mut evaluator = before.clone();
        (change(&mut evaluator), evaluator)
    })?;
    session.borrow_mut().evaluator = after;
    Ok(result)
}

fn text_of(value: &Bound<PyAny>) -> Option<String> {
    Some(value.cast::<PyString>().ok()?.to_string_lossy().into_owned())
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        Self { evaluator: settings::new_evaluator(&Options::default()), precision: Precision::Auto }
    }

    /// Changes all that is given, or nothing.
    fn configure(
        session: &Bound<Self>,
        changes: &Bound<PyDict>,
        digits: Keyword,
        bits: Keyword,
        places: Keyword,
    ) -> PyResult<()> {
        let (options, usual) = (session.borrow().evaluator.options().clone(), session.borrow().precision);
        let options = settings::changed(&options, changes)?;
        let precision = settings::precision([digits, bits, places], usual)?;
        let mut session = session.borrow_mut();
        (*session.evaluator.options_mut(), session.precision) = (options, precision);
        Ok(())
    }

    fn options<'py>(session: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let options = session.borrow().evaluator.options().clone();
        settings::keywords(session.py(), &options)
    }

    fn names(&self) -> Vec<String> {
        self.evaluator.names().map(str::to_owned).collect()
    }

    fn forget(&mut self, name: &str) -> bool {
        self.evaluator.forget(name)
    }

    fn define(session: &Bound<Self>, name: String, value: &Bound<PyAny>) -> PyResult<()> {
        let (py, argument, text) = (session.py(), values::argument(value)?, text_of(value));
        let length = text.as_ref().map_or(0, String::len);
        let defined = change(session, length, move |evaluator| evaluator.define(&name, argument.clone()))?;
        errors::warn(py, &defined.or_raise(py, text.as_deref())?, text.as_deref())
    }

    /// The answer to some statements, or to any other value.
    fn eval(
        session: &Bound<Self>,
        value: &Bound<PyAny>,
        digits: Keyword,
        bits: Keyword,
        places: Keyword,
    ) -> PyResult<Answer> {
        let (py, usual) = (session.py(), session.borrow().precision);
        let precision = settings::precision([digits, bits, places], usual)?;
        if let Some(text) = text_of(value) {
            let own = text.clone();
            let answer = change(session, text.len(), move |evaluator| evaluator.eval(&own, precision))?;
            return Answer::new(py, answer, Some(&text));
        }
        let evaluator = session.borrow().evaluator.clone();
        if let Ok(answer) = value.cast_exact::<Answer>() {
            return answer.get().again_with(py, evaluator, precision);
        }
        let term = values::term(value)?;
        Answer::new(py, work::run(py, move || evaluator.eval_term(&term, precision))?, None)
    }

    /// Compiles a text, whose parameters are names.
    fn compile_text(
        session: &Bound<Self>,
        text: &Bound<PyString>,
        parameters: Vec<String>,
    ) -> PyResult<Function> {
        let (py, Self { evaluator, precision }) = (session.py(), session.borrow().clone());
        let text = text.to_string_lossy().into_owned();
        let (own, names) = (text.clone(), parameters.clone());
        let compile = move || evaluator.compile(&own, &Vec::from_iter(names.iter().map(String::as_str)));
        let compiled =
            if text.len() <= BRIEF_TEXT { work::run(py, compile) } else { work::run_long(py, compile) }?;
        let compiled = compiled.or_raise(py, Some(&text))?;
        errors::warn(py, compiled.warnings(), Some(&text))?;
        Ok(Function::new(compiled, Some(text), parameters, precision))
    }

    /// Compiles a tree, whose parameters are symbols.
    fn compile_tree(
        session: &Bound<Self>,
        tree: &Bound<PyAny>,
        symbols: &Bound<PyTuple>,
    ) -> PyResult<Function> {
        let (py, Self { evaluator, precision }) = (session.py(), session.borrow().clone());
        let mut walk = Walk::default();
        let parameters: Vec<_> =
            symbols.iter().map(|symbol| walk.variable(&symbol)).collect::<PyResult<_>>()?;
        let names =
            symbols.iter().map(|symbol| symbol.getattr("name")?.extract()).collect::<PyResult<_>>()?;
        let term = walk.term(values::no_tuple(tree)?, &parameters)?;
        let compiled =
            work::run(py, move || evaluator.compile_term(&term, &parameters))?.or_raise(py, None)?;
        Ok(Function::new(compiled, None, names, precision))
    }

    fn to_json(&self) -> String {
        Pickle { precision: self.precision, ..Pickle::of(&self.evaluator) }.json()
    }

    #[staticmethod]
    fn from_json(py: Python, json: &str) -> PyResult<Self> {
        let Pickle { snapshot, precision, .. } = Pickle::read(py, json)?;
        Ok(Self { evaluator: pickles::open(py, snapshot)?, precision })
    }
}
