//! Whole and short products: the choice of a method, and the step from approximate limbs to exact ones.

use super::cost::Method;
use super::fft::{self, Layout, Shape, limbs_to_hold};
use super::isa::with_rows;
use super::{Kernel, Limb, buffer, karatsuba, limbs, ntt, schoolbook, short, with_zeros};
use crate::tuning;

/// The limbs computed below a window to make sure of it.
pub(super) const GUARD: usize = 2;
/// More than any method is off by, in units of the upper one of those.
const MARGIN: Limb = 1 << 34;

impl Kernel {
    /// `out = a·b`, where neither is empty and `out` is as long as both. The same slice twice is a square.
    ///
    /// A long product is faster if one of its factors was `b` in the product before it.
    #[inline(always)]
    pub fn mul(self, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
        debug_assert_eq!(out.len(), a.len() + b.len());
        if !short::mul(self, out, a, b) {
            self.mul_long(out, a, b);
        }
    }

    fn mul_long(self, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
        let (long, short) = longer_first(a, b);
        match self.method(long.len(), short.len(), 0..out.len()) {
            Method::Schoolbook => self.schoolbook(out, long, short, 0),
            Method::Split => self.split(out, long, short),
            Method::Fourier(layout) => self.fourier(out, a, b, 0, layout),
            Method::Modular => self.modular(out, a, b, 0),
        }
    }

    /// Limbs `from..from + out.len()` of a·b, exactly: a low, middle or high product.
    pub fn mul_window(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
        with_zeros(GUARD + out.len(), |guarded| {
            self.guarded_window(guarded, a, b, from);
            out.copy_from_slice(&guarded[GUARD..]);
        });
    }

    /// The same into all of `guarded` but its first [`GUARD`] limbs, which are working space. It starts as zeros.
    pub(super) fn guarded_window(self, guarded: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
        let end = from + guarded.len() - GUARD;
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        let total = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() };
        let (len, start) = (total.min(end).saturating_sub(from), from.saturating_sub(GUARD));
        if len > 0 && !self.try_window(&mut guarded[GUARD + start - from..GUARD + len], a, b, start) {
            with_zeros(total, |whole| {
                self.mul(whole, a, b);
                guarded[GUARD..][..len].copy_from_slice(&whole[from..][..len]);
            });
        }
    }

    /// Computes the limbs from `start` on without the whole product, if that is faster. Returns whether they are then sure,
    /// but for the first [`GUARD`] of them if `start` is not 0.
    fn try_window(self, out: &mut [Limb], a: &[Limb], b: &[Limb], start: usize) -> bool {
        let (long, short) = longer_first(a, b);
        let method = self.method(long.len(), short.len(), start..start + out.len());
        match method {
            Method::Schoolbook => self.schoolbook(out, long, short, start),
            Method::Split => return false,
            Method::Fourier(layout) => self.fourier(out, a, b, start, layout),
            Method::Modular => self.modular(out, a, b, start),
        }
        // The error can have carried into the window only if the top guard limb is nearly all ones or, when the error can be
        // an excess, nearly all zeros.
        start == 0 || (out[1] < Limb::MAX - MARGIN && (out[1] > MARGIN || method == Method::Schoolbook))
    }

    /// Limbs of a·b from `from` on, less a deficit below 2³³ units of `out[1]`, and exact if `from` is 0.
    fn schoolbook(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
        #[cfg(any(x86, neon))]
        if self.by_vectors(out, a, b, from) {
            return;
        }
        with_rows!(self, |rows| match std::ptr::eq(a, b) && a.len() >= tuning::SQUARE_LIMBS {
            true => schoolbook::square(rows, out, a, from),
            false => schoolbook::mul(rows, out, a, b, from),
        })
    }

    /// The same on a vector multiplier, if the operands repay its changes of base. Returns whether they do.
    #[cfg(any(x86, neon))]
    #[inline]
    fn by_vectors(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) -> bool {
        use super::fused;
        let fewest = self.tuned(&tuning::VECTOR_PRODUCTS) as usize;
        let (shortest, longest) = match self {
            Self::Portable(_) => return false,
            #[cfg(x86)]
            Self::Avx512(_, Some(_)) => (tuning::IFMA_ROW_LIMBS, super::x86::Ifma::MAX_LIMBS),
            _ => (tuning::FUSED_ROW_LIMBS, fused::MAX_LIMBS),
        };
        if b.len() < shortest || a.len().saturating_mul(b.len()) < fewest {
            return false;
        }
        match self {
            #[cfg(x86)]
            Self::Avx512(_, Some(ifma)) if a.len() <= longest => ifma.mul_from(out, a, b, from),
            #[cfg(x86)]
            Self::Avx2(avx2) | Self::Avx512(super::x86::Avx512(avx2), _) if a.len() <= longest => {
                fused::mul_from(avx2, out, a, b, from)
            }
            #[cfg(neon)]
            Self::Neon(neon) if a.len() <= longest => fused::mul_from(neon, out, a, b, from),
            _ if out.len() == a.len() + b.len() => self.by_pieces(out, a, b, longest),
            _ => {
                let mut product = vec![0; a.len() + b.len()];
                self.by_pieces(&mut product, a, b, longest);
                out.copy_from_slice(&product[from..from + out.len()]);
            }
        }
        true
    }

    fn split(self, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
        if b.len() < self.karatsuba_limbs() {
            self.schoolbook(out, a, b, 0);
        } else if b.len() > a.len().div_ceil(2) {
            karatsuba::mul(self, out, a, b);
        } else if a.len() > 16 * b.len() {
            self.by_pieces(out, a, b, ntt::length_at_least(8 * b.len()) - b.len());
        } else {
            self.by_pieces(out, a, b, b.len());
        }
    }

    /// `out = a·b`, taking `a` in pieces of `piece` limbs.
    fn by_pieces(self, out: &mut [Limb], a: &[Limb], b: &[Limb], piece: usize) {
        let mut overlap = buffer(b.len());
        for (index, part) in a.chunks(piece).enumerate() {
            let out = &mut out[index * piece..][..part.len() + b.len()];
            self.mul(out, part, b);
            limbs::add(out, &overlap);
            overlap.copy_from_slice(&out[part.len()..]);
        }
    }

    /// Limbs of a·b from `from` on, off by less than 2³³ units of `out[1]` either way, and exact if `from` is 0.
    fn fourier(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize, layout: Layout) {
        if fft::product(self, out, a, b, from, layout) {
            return;
        }
        // The digits are larger than random ones, so they must be shorter.
        let limbs = limbs_to_hold(a.len(), b.len(), from..from + out.len());
        if !Layout::holding(limbs, Shape::Any)
            .is_some_and(|layout| fft::product(self, out, a, b, from, layout))
        {
            self.modular(out, a, b, from);
        }
    }

    /// The same, modulo primes.
    pub(super) fn modular(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize) {
        let enough = ntt::length_at_least(limbs_to_hold(a.len(), b.len(), from..from + out.len()));
        let shorter = ntt::length_below(enough);
        let wraps_little =
            shorter >= a.len().max(b.len()) && (a.len() + b.len()).saturating_sub(shorter) < shorter / 8;
        self.transform(out, a, b, from, if wraps_little { shorter } else { enough });
    }

    /// The same, for one length.
    ///
    /// A transform of `length` points, at least as many as `a` has, gives V = a·b − W·B^length + W, where W
    /// is made of the columns that wrap around and has at most `wrapped` limbs.
    fn transform(self, out: &mut [Limb], a: &[Limb], b: &[Limb], from: usize, length: usize) {
        let wrapped = (a.len() + b.len()).saturating_sub(length);
        if wrapped <= from && from + out.len() <= length {
            return ntt::cyclic_product(self, a, b, length, &mut [(from, out)]);
        }
        // V and a·b differ by W in their lowest limbs, so a low product reveals it.
        let (mut low, mut w) = (vec![0; wrapped], vec![0; wrapped]);
        self.mul_window(&mut low, a, b, 0);
        if from >= wrapped && from <= length {
            ntt::cyclic_product(self, a, b, length, &mut [(0, &mut w), (from, out)]);
            limbs::sub(&mut w, &low);
            let above = &mut out[length - from..];
            limbs::add(above, &w[..above.len()]);
        } else if from == 0 && out.len() == length + wrapped {
            ntt::cyclic_product(self, a, b, length, &mut [(0, out)]);
            w.copy_from_slice(&out[..wrapped]);
            limbs::sub(&mut w, &low);
            limbs::sub(out, &w);
            limbs::add(&mut out[length..], &w);
        } else {
            let mut whole = vec![0; a.len() + b.len()];
            self.transform(&mut whole, a, b, 0, length);
            out.copy_from_slice(&whole[from..from + out.len()]);
        }
    }
}

#[inline(always)]
fn longer_first<'a>(a: &'a [Limb], b: &'a [Limb]) -> (&'a [Limb], &'a [Limb]) {
    if a.len() < b.len() { (b, a) } else { (a, b) }
}
