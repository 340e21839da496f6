//! Integers of any length, which cross as bytes and never as decimal text.

use mpexpr::{BigInt, Dyadic};
use pyo3::exceptions::PyAttributeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

/// The value of an `int`, or of anything with `__index__`.
pub fn from_python(value: &Bound<PyAny>) -> PyResult<BigInt> {
    let py = value.py();
    let Ok(integer) = value.cast_exact::<PyInt>() else {
        return from_python(&py.get_type::<PyInt>().call1((value.call_method0(intern!(py, "__index__"))?,))?);
    };
    if let Ok(short) = integer.extract::<i64>() {
        return Ok(short.into());
    }
    let (is_negative, size) = (integer.lt(0)?, integer.abs()?);
    let size = natural(&size, size.call_method0(intern!(py, "bit_length"))?.extract()?)?;
    Ok(if is_negative { -size } else { size })
}

/// The value of an integer that is not negative, and has at most so many `bits`. gmpy2's need not become an `int` first.
pub fn natural(value: &Bound<PyAny>, bits: usize) -> PyResult<BigInt> {
    let py = value.py();
    // The last byte has room for a sign, which is plus.
    match value.call_method1(intern!(py, "to_bytes"), (bits / 8 + 1, intern!(py, "little"))) {
        Ok(bytes) => Ok(BigInt::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes())),
        Err(error) if error.is_instance_of::<PyAttributeError>(py) => from_python(value),
        Err(error) => Err(error),
    }
}

pub fn to_python<'py>(py: Python<'py>, integer: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    let bytes = PyBytes::new(py, &integer.magnitude().to_bytes_le());
    let size =
        py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))?;
    if *integer < BigInt::ZERO { size.neg() } else { Ok(size) }
}

/// A binary number, as Python sees it: a mantissa and an exponent.
pub type Scaled<'py> = (Bound<'py, PyAny>, i64);

pub fn scaled<'py>(py: Python<'py>, x: &Dyadic) -> PyResult<Scaled<'py>> {
    Ok((to_python(py, &x.mantissa)?, x.exponent))
}
