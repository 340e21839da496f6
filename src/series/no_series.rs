//! The ways in which an expansion can fail.

use crate::error::Error;
use crate::runtime::Stop;

/// Why there is no series. `E` is a bare [`Stop`], or an [`Error`] once it may have a place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSeries<E = Stop> {
    /// There surely is none, or the work was stopped.
    Stopped(E),
    /// A ball is too wide to tell whether there is one.
    TooWide,
    /// Every term that is known has cancelled, so more are needed.
    TooFewTerms,
}

/// A series, or why there is none.
pub type Expansion<T> = Result<T, NoSeries>;

impl<E> From<E> for NoSeries<E> {
    fn from(reason: E) -> Self {
        Self::Stopped(reason)
    }
}

impl From<NoSeries> for NoSeries<Error> {
    fn from(reason: NoSeries) -> Self {
        match reason {
            NoSeries::Stopped(stop) => Self::Stopped(stop.into()),
            NoSeries::TooWide => Self::TooWide,
            NoSeries::TooFewTerms => Self::TooFewTerms,
        }
    }
}
