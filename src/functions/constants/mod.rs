//! The constants. Each is computed once, and then rounded from the store.

mod apery;
mod catalan;
mod e;
mod euler;
mod log2;
mod phi;
mod pi;
pub(super) mod primes;

pub(super) use apery::apery;
pub use catalan::catalan;
pub use e::e;
pub use euler::euler;
pub use log2::log2;
pub use phi::phi;
pub use pi::{GaussLegendre, pi};
