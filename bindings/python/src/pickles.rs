//! What a pickle holds: JSON, around a snapshot of the library. Every later release must read it.

use mpexpr::{Error, Precision, Snapshot};
use pyo3::prelude::*;
use pyo3::types::PyType;
use serde::{Deserialize, Serialize};

use crate::errors::{OrRaise, usage};
use crate::work;

#[derive(Serialize, Deserialize)]
pub struct Pickle {
    pub snapshot: Snapshot,
    /// The precision for a call that names none.
    #[serde(default)]
    pub precision: Precision,
    /// Those of a function.
    #[serde(default)]
    pub text: Option<String>,
    #[serde(default)]
    pub parameters: Vec<String>,
}

/// What `__reduce__` gives: a function, and its one argument.
pub type Recipe<'py> = (Bound<'py, PyAny>, (String,));

impl Pickle {
    pub fn of(snapshot: impl Into<Snapshot>) -> Self {
        Self { snapshot: snapshot.into(), precision: Precision::Auto, text: None, parameters: Vec::new() }
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("its keys are all text")
    }

    /// The call of `class._from_json` that gives the object back.
    pub fn recipe<'py>(&self, class: &Bound<'py, PyType>) -> PyResult<Recipe<'py>> {
        Ok((class.getattr("_from_json")?, (self.json(),)))
    }

    pub fn read(py: Python, json: &str) -> PyResult<Self> {
        serde_json::from_str(json).map_err(|error| usage(py, &format!("this pickle cannot be read: {error}")))
    }
}

/// What a snapshot holds. That of a function has to be compiled.
pub fn open<T>(py: Python, snapshot: Snapshot) -> PyResult<T>
where
    T: TryFrom<Snapshot, Error = Error> + Send + 'static,
{
    work::run(py, move || T::try_from(snapshot.clone()))?.or_raise(py, None)
}
