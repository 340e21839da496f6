//! Which instructions to use, decided once at run time.

use std::sync::OnceLock;

use super::simd::{Portable, Simd};
#[cfg(x86)]
use super::x86::{Avx2, Avx512, Ifma};
use crate::tuning::Tuned;

/// An instruction set that this processor has. Each variant holds the proof of that.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// Plain Rust.
    Portable(Portable),
    /// AVX2, FMA and BMI2.
    #[cfg(x86)]
    Avx2(Avx2),
    /// AVX-512, and its 52-bit integer multiplier if there is one.
    #[cfg(x86)]
    Avx512(Avx512, Option<Ifma>),
    /// ARM's NEON.
    #[cfg(neon)]
    Neon(super::arm::Neon),
    /// WebAssembly's vectors.
    #[cfg(simd128)]
    Simd128(super::wasm::Simd128),
}

/// Evaluates `$body` with `$simd` bound to the kernel's own [`Simd`](super::simd::Simd) type.
macro_rules! with_simd {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        match $kernel {
            $crate::Kernel::Portable($simd) => $body,
            #[cfg(x86)]
            $crate::Kernel::Avx2($simd) => $body,
            #[cfg(x86)]
            $crate::Kernel::Avx512($simd, _) => $body,
            #[cfg(neon)]
            $crate::Kernel::Neon($simd) => $body,
            #[cfg(simd128)]
            $crate::Kernel::Simd128(_) => {
                let $simd = $crate::simd::Portable;
                $body
            }
        }
    };
}
pub(super) use with_simd;

/// The same with its [`Quads`](super::quad::Quads) type.
macro_rules! with_quads {
    ($kernel:expr, |$quads:ident| $body:expr) => {
        match $kernel {
            $crate::Kernel::Portable($quads) => $body,
            #[cfg(x86)]
            $crate::Kernel::Avx2($quads) | $crate::Kernel::Avx512($crate::x86::Avx512($quads), _) => $body,
            #[cfg(neon)]
            $crate::Kernel::Neon($quads) => $body,
            #[cfg(simd128)]
            $crate::Kernel::Simd128($quads) => $body,
        }
    };
}
pub(super) use with_quads;

/// The same with its [`Rows`](super::rows::Rows) type.
macro_rules! with_rows {
    ($kernel:expr, |$rows:ident| $body:expr) => {
        match $kernel {
            #[cfg(x86)]
            $crate::Kernel::Avx2($crate::x86::Avx2(Some($rows)))
            | $crate::Kernel::Avx512($crate::x86::Avx512($crate::x86::Avx2(Some($rows))), _) => $body,
            #[cfg(neon)]
            $crate::Kernel::Neon($rows) => $body,
            _ => {
                let $rows = $crate::simd::Portable;
                $body
            }
        }
    };
}
pub(super) use with_rows;

static CURRENT: OnceLock<Kernel> = OnceLock::new();

impl Kernel {
    /// The environment variable that caps the instruction set.
    pub const VARIABLE: &str = "MPEXPR_KERNEL";
    /// Its values. Those of one family come slowest first, and that of another family caps nothing.
    pub const CAPS: [&str; 5] = ["portable", "avx2", "avx512", "neon", "simd128"];

    /// The fastest kernel that the processor and [`Self::VARIABLE`] allow.
    #[inline]
    pub fn current() -> Self {
        *CURRENT.get_or_init(|| {
            let cap = std::env::var(Self::VARIABLE).ok();
            let cap = cap.and_then(|cap| Self::CAPS.iter().position(|name| name.eq_ignore_ascii_case(&cap)));
            let allowed = |kernel: &Self| !matches!((cap, kernel.level()), (Some(0), 1..) | (Some(1), 2));
            Self::available().into_iter().rfind(allowed).unwrap_or(Self::Portable(Portable))
        })
    }

    /// Runs `work` with its instructions switched on, so that the compiler may use them for plain Rust. The work must be
    /// `#[inline(always)]` to get them.
    #[inline(always)]
    pub fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        with_simd!(self, |simd| simd.enter(work))
    }

    /// Makes this the current kernel, for the tuning program. Returns false if one has been used already.
    pub fn make_current(self) -> bool {
        CURRENT.set(self).is_ok()
    }

    /// Its place in each row of thresholds.
    #[inline]
    pub fn column(self) -> usize {
        self.level() + usize::from(self.has_ifma() || self.level() > 2)
    }

    /// Its value of a threshold.
    #[inline]
    pub fn tuned(self, threshold: &Tuned) -> u64 {
        threshold.at(self.column()).into()
    }

    /// Every kernel that this processor can run, slowest first.
    pub fn available() -> Vec<Self> {
        let mut kernels = Vec::with_capacity(4);
        kernels.push(Self::Portable(Portable));
        #[cfg(x86)]
        {
            kernels.extend(Avx2::detect().map(Self::Avx2));
            if let Some(avx512) = Avx512::detect() {
                kernels.push(Self::Avx512(avx512, None));
                kernels.extend(Ifma::detect().map(|ifma| Self::Avx512(avx512, Some(ifma))));
            }
        }
        #[cfg(neon)]
        kernels.push(Self::Neon(super::arm::Neon));
        #[cfg(simd128)]
        kernels.push(Self::Simd128(super::wasm::Simd128));
        kernels
    }

    /// The position in [`Self::CAPS`].
    pub(super) fn level(self) -> usize {
        match self {
            Self::Portable(_) => 0,
            #[cfg(x86)]
            Self::Avx2(_) => 1,
            #[cfg(x86)]
            Self::Avx512(..) => 2,
            #[cfg(neon)]
            Self::Neon(_) => 3,
            #[cfg(simd128)]
            Self::Simd128(_) => 4,
        }
    }

    /// Whether short products run on the vector multiplier.
    pub fn has_ifma(self) -> bool {
        #[cfg(x86)]
        if let Self::Avx512(_, Some(_)) = self {
            return true;
        }
        false
    }

    /// The name that `--version` shows.
    pub fn name(self) -> &'static str {
        if self.has_ifma() { "avx512 with IFMA" } else { Self::CAPS[self.level()] }
    }
}
