//! Natural numbers on slices of 64-bit limbs, least significant first. `B` below is 2⁶⁴.
//!
//! No result here depends on the instruction set, and most are exact. All of the crate's SIMD
//! and all of its `unsafe` are in this folder.

mod cost;
mod divide;
mod divisor;
mod isa;
mod karatsuba;
pub mod limbs;
mod multiply;
mod natural;
mod ntt;
mod pool;
pub mod radix;
mod root;
mod schoolbook;
pub mod short;
mod simd;
#[cfg(test)]
mod tests;
pub mod threads;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use divide::{long_division, short_division};
pub use isa::Kernel;
pub use natural::Natural;
pub use pool::with_threads;
pub use root::take_root;

/// One digit in base 2⁶⁴.
pub type Limb = u64;

/// Working space that needs no heap while it is short.
pub type Buffer = smallvec::SmallVec<[Limb; 64]>;

/// Working space of `len` zeros.
#[inline]
pub fn buffer(len: usize) -> Buffer {
    limbs::zeros(len)
}
