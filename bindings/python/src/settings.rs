//! The precision and the options, from keyword arguments.

use std::sync::LazyLock;
use std::time::Duration;

use mpexpr::{Evaluator, Options, Precision};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};
use serde_json::{Value, json};

use crate::errors::usage;

/// A keyword argument that may be left out.
pub type Keyword<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// An evaluator with no names. All of them share their constants, so π is computed once in a process.
pub fn new_evaluator(options: &Options) -> Evaluator {
    static FIRST: LazyLock<Evaluator> = LazyLock::new(Evaluator::new);
    let mut evaluator = FIRST.clone();
    if evaluator.options() != options {
        *evaluator.options_mut() = options.clone();
    }
    evaluator
}

/// The precision that one of the three keywords asks for, or else `usual`.
#[inline]
pub fn precision([digits, bits, places]: [Keyword; 3], usual: Precision) -> PyResult<Precision> {
    match (digits, bits, places) {
        (None, None, None) => Ok(usual),
        (Some(digits), None, None) => count("digits", digits).map(Precision::Digits),
        (None, Some(bits), None) => count("bits", bits).map(Precision::Bits),
        (None, None, Some(places)) => count("places", places).map(Precision::Places),
        (Some(given), ..) | (_, Some(given), _) => {
            Err(usage(given.py(), "give only one of digits, bits and places"))
        }
    }
}

/// A whole number that is not negative. One that is past 64 bits is past every limit, and counts as the largest.
#[inline]
fn count(name: &str, value: &Bound<PyAny>) -> PyResult<u64> {
    match value.extract() {
        Ok(count) => Ok(count),
        Err(_) if value.hasattr("__index__")? && value.gt(0)? => Ok(u64::MAX),
        Err(_) => Err(usage(value.py(), &format!("{name} must be a whole number, and not negative"))),
    }
}

/// `options` with some changed. Their values are those that serde reads, but a timeout is in seconds.
pub fn changed(options: &Options, changes: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = options.clone();
    for (name, value) in changes {
        set(&mut options, &name.cast::<PyString>()?.to_string_lossy(), &value)?;
    }
    Ok(options)
}

fn set(options: &mut Options, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
    macro_rules! by_name {
        ($($option:ident),*) => {
            match name {
                $(stringify!($option) => {
                    serde_json::from_value(field(name, value)?).map(|new| options.$option = new)
                })*
                _ => {
                    let known = [$(stringify!($option)),*].join(", ");
                    return Err(usage(value.py(), &format!("there is no option {name:?}; the options are {known}. Values for names go in names=")));
                }
            }
        };
    }
    let outcome = by_name!(
        rounding,
        format,
        base,
        group,
        decimal_comma,
        degrees,
        real,
        strict,
        algorithms,
        solver,
        verify,
        plan,
        threads,
        timeout,
        max_bits,
        max_memory
    );
    let Err(error) = outcome else { return Ok(()) };
    // Of serde's message, only a list of words helps.
    let choices = error.to_string().split_once(", expected").map(|(_, rest)| format!("; it takes{rest}"));
    let choices = choices.filter(|choices| choices.contains('`')).unwrap_or_default();
    Err(usage(value.py(), &format!("the option {name} cannot be {:.60}{choices}", value.repr()?.to_string())))
}

fn field(name: &str, value: &Bound<PyAny>) -> PyResult<Value> {
    if value.is_none() {
        Ok(Value::Null)
    } else if name == "timeout" {
        let seconds = value.extract::<f64>().ok().filter(|&seconds| seconds >= 0.0);
        let seconds =
            seconds.ok_or_else(|| usage(value.py(), "timeout must be in seconds, and not negative"))?;
        Ok(json!(Duration::try_from_secs_f64(seconds).ok()))
    } else if let Ok(flag) = value.cast::<PyBool>() {
        Ok(json!(flag.is_true()))
    } else if let Ok(word) = value.cast::<PyString>() {
        Ok(json!(word.to_string_lossy()))
    } else {
        Ok(json!(count(name, value)?))
    }
}

/// The options as keywords that would set them.
pub fn keywords<'py>(py: Python<'py>, options: &Options) -> PyResult<Bound<'py, PyAny>> {
    let mut fields = json!(options);
    fields["timeout"] = json!(options.timeout.map(|time| time.as_secs_f64()));
    fields["strict"] = json!(options.strict);
    from_json(py, &fields)
}

/// The same data as Python's dictionaries and lists.
pub fn from_json<'py>(py: Python<'py>, data: &Value) -> PyResult<Bound<'py, PyAny>> {
    py.import("json")?.call_method1("loads", (data.to_string(),))
}
