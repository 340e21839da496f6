//! The surroundings of a computation: which algorithms may run, when to stop, and the constants known so far.
//!
//! Nothing here knows of any particular function.

mod algorithms;
mod context;
mod interrupts;
mod memoise;
mod memory;
mod stop;
mod store;
mod system;
mod work;

pub use algorithms::Algorithms;
pub use context::Context;
pub use interrupts::{Interrupts, StopRequest};
pub use memory::{MemoryLimit, transform_bytes};
pub use stop::{Outcome, Stop};
pub use store::{ConstantStore, SharedConstant};
pub use work::Work;

/// The clock. That of the standard library panics in WebAssembly, so the feature `js` brings JavaScript's.
#[cfg(not(feature = "js"))]
pub type Instant = std::time::Instant;
/// The clock of JavaScript in WebAssembly, and elsewhere that of the standard library.
#[cfg(feature = "js")]
pub type Instant = web_time::Instant;
