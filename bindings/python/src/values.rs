//! The values that a caller gives, each at its true value.

use mpexpr::{Argument, Term};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyString, PyTuple};
use smallvec::SmallVec;

use crate::errors;
use crate::tree::{self, Node, Walk};

pub type Arguments = SmallVec<[Argument; 1]>;

/// The value of a `float`, or of an `int` that is one.
#[inline]
pub fn double(value: &Bound<PyAny>) -> Option<f64> {
    match value.cast::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => {
            let whole: i64 = value.cast_exact::<PyInt>().ok()?.extract().ok()?;
            (whole.unsigned_abs() <= 1 << 53).then_some(whole as f64)
        }
    }
}

/// A number of any class that has a rule, or the text of an expression.
pub fn argument(value: &Bound<PyAny>) -> PyResult<Argument> {
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(text.to_string_lossy().into_owned().into());
    }
    Ok(match tree::node(no_tuple(value)?)? {
        Node::Dyadic(number) => number.into(),
        Node::Term(term) => term.into(),
        _ => term(value)?.into(),
    })
}

/// Each of `values` as an argument.
pub fn arguments(values: &Bound<PyTuple>) -> PyResult<Arguments> {
    let mut arguments = Arguments::new();
    add_arguments(&mut arguments, values)?;
    Ok(arguments)
}

/// The same, in place.
#[inline]
pub fn add_arguments(arguments: &mut Arguments, values: &Bound<PyTuple>) -> PyResult<()> {
    for value in values.iter_borrowed() {
        match double(&value) {
            Some(double) => arguments.push(double.into()),
            None => arguments.push(argument(&value)?),
        }
    }
    Ok(())
}

/// The term of a number, or of a SymPy expression with no free symbol.
pub fn term(value: &Bound<PyAny>) -> PyResult<Term> {
    Walk::default().term(no_tuple(value)?, &[])
}

/// A tuple has a meaning only where a rule has made it.
pub fn no_tuple<'a, 'py>(value: &'a Bound<'py, PyAny>) -> PyResult<&'a Bound<'py, PyAny>> {
    if value.is_instance_of::<PyTuple>() {
        Err(errors::usage(value.py(), "a tuple is no number"))
    } else {
        Ok(value)
    }
}
