//! Which instructions to use, decided once at run time.

use std::sync::OnceLock;

use super::simd::{Portable, Simd};
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512, Ifma};
use crate::tuning::Tuned;

/// An instruction set that this processor has. Each variant holds the proof of that.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// Plain Rust.
    Portable(Portable),
    /// AVX2, FMA and BMI2.
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    /// AVX-512, and its 52-bit integer multiplier if there is one.
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512, Option<Ifma>),
}

/// Evaluates `$body` with `$simd` bound to the kernel's own [`Simd`](super::simd::Simd) type.
macro_rules! with_simd {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        match $kernel {
            $crate::kernel::Kernel::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Kernel::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Kernel::Avx512($simd, _) => $body,
        }
    };
}
pub(super) use with_simd;

static CURRENT: OnceLock<Kernel> = OnceLock::new();

impl Kernel {
    /// The environment variable that caps the instruction set.
    pub const VARIABLE: &str = "MPEXPR_KERNEL";
    /// Its values, slowest first.
    pub const CAPS: [&str; 3] = ["portable", "avx2", "avx512"];

    /// The fastest kernel that the processor and [`Self::VARIABLE`] allow.
    #[inline]
    pub fn current() -> Self {
        *CURRENT.get_or_init(|| {
            let cap = std::env::var(Self::VARIABLE).ok();
            let cap = cap.and_then(|cap| Self::CAPS.iter().position(|name| name.eq_ignore_ascii_case(&cap)));
            let allowed = |kernel: &Self| cap.is_none_or(|cap| kernel.level() <= cap);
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
        self.level() + usize::from(self.has_ifma())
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
        #[cfg(target_arch = "x86_64")]
        {
            kernels.extend(Avx2::detect().map(Self::Avx2));
            if let Some(avx512) = Avx512::detect() {
                kernels.push(Self::Avx512(avx512, None));
                kernels.extend(Ifma::detect().map(|ifma| Self::Avx512(avx512, Some(ifma))));
            }
        }
        kernels
    }

    /// The position in [`Self::CAPS`].
    pub(super) fn level(self) -> usize {
        match self {
            Self::Portable(_) => 0,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 1,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(..) => 2,
        }
    }

    /// The proof that rows can run on two carry chains.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn adx(self) -> Option<super::x86::Adx> {
        match self {
            Self::Portable(_) => None,
            Self::Avx2(avx2) | Self::Avx512(Avx512(avx2), _) => avx2.0,
        }
    }

    /// Whether short products run on the vector multiplier.
    pub fn has_ifma(self) -> bool {
        #[cfg(target_arch = "x86_64")]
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
