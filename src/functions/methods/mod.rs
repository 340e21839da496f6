//! The methods that several functions share, and the choice between them.

pub(super) mod agm_log;
pub(super) mod bit_burst;
pub(super) mod choice;
pub(super) mod halving;
pub(super) mod invert_log;
pub(super) mod ladder;
pub(super) mod linear;
pub(super) mod linear_series;
pub(super) mod monotone;
mod rectangular;
pub(super) mod short;
pub(super) mod signs;
mod small_primes;
pub(crate) mod splitting;
pub(super) mod taylor;
pub(super) mod terms;
pub(super) mod words;
