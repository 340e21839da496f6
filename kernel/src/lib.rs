//! Natural numbers on slices of 64-bit limbs, least significant first. `B` below is 2⁶⁴.
//!
//! No result here depends on the instruction set, and most are exact. All of mpexpr's SIMD and all of its `unsafe` are
//! here. `build.rs` sets `x86`, `neon` or `simd128` for a target that has such a kernel.
//!
//! This is a crate of its own so that a build can optimise it for speed and the rest for size. It serves mpexpr alone, and any
//! release may change it.

mod aligned;
#[cfg(neon)]
mod arm;
mod cost;
mod divide;
mod divisor;
mod exact_quotient;
mod fft;
#[cfg(any(x86, neon))]
mod fused;
mod isa;
mod karatsuba;
pub mod limbs;
mod multiply;
mod natural;
mod ntt;
mod pages;
mod pool;
mod quad;
pub mod radix;
mod root;
mod rows;
mod scaled;
mod schoolbook;
mod scratch;
pub mod short;
mod simd;
#[cfg(test)]
mod tests;
pub mod threads;
pub mod tuning;
#[cfg(simd128)]
mod wasm;
#[cfg(x86)]
mod x86;
mod zeros;

// The x87 and the 68881 keep more bits in their registers than a double has, and round twice.
#[cfg(any(all(target_arch = "x86", not(target_feature = "sse2")), target_arch = "m68k"))]
compile_error!(
    "mpexpr's proofs need doubles that round as IEEE 754 says. On 32-bit x86, choose a target with SSE2."
);

pub use divide::{long_division, near_quotient, short_division};
pub use divisor::wide;
pub use isa::Kernel;
pub use natural::Natural;
pub use pool::with_threads;
pub use root::{shifted_root, take_root};
pub use scratch::release_space;
use zeros::with_copy;
pub use zeros::with_zeros;

/// One digit in base 2⁶⁴.
pub type Limb = u64;

/// Working space that needs no heap while it is short.
pub type Buffer = smallvec::SmallVec<[Limb; 64]>;

/// Working space of `len` zeros.
#[inline]
pub fn buffer(len: usize) -> Buffer {
    limbs::zeros(len)
}

/// Tells the compiler that the branch which calls it is seldom taken.
#[cold]
#[inline]
pub fn mark_rare() {}
