//! Exact binary numbers: the midpoints of balls.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};

use super::sign_word::SignWord;
use super::{Bits, Mag};
use crate::kernel::{Limb, Natural, limbs};

/// ±`mantissa`·2^`exponent`. The lowest limb is not zero, and zero has no sign and the exponent 0.
///
/// The top limb need not be full, so that products need no shift. One value has many forms.
#[derive(Clone, Debug)]
pub struct Float {
    sign: SignWord,
    pub(super) exponent: i64,
    pub(super) mantissa: Natural,
}

/// The leading limbs of a float.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) negative: bool,
    pub(super) exponent: i64,
    pub(super) limbs: &'a [Limb],
    pub(super) bits: u64,
    /// A bound on what was cut off.
    pub(super) lost: Mag,
}

impl View<'_> {
    #[inline]
    pub(super) fn upper(&self) -> Mag {
        Mag::above(self.limbs, self.exponent)
    }

    #[inline]
    pub(super) fn lower(&self) -> Mag {
        Mag::below(self.limbs, self.exponent)
    }

    #[inline]
    pub(super) fn to_float(self) -> Float {
        Float::from_limbs(self.negative, self.limbs, self.exponent)
    }
}

impl Float {
    /// Zero.
    pub const ZERO: Self = Self { sign: SignWord::Plus, exponent: 0, mantissa: Natural::ZERO };

    /// ±mantissa·2^exponent.
    #[inline]
    pub fn new(negative: bool, mut mantissa: Natural, exponent: i64) -> Self {
        let Some(zeros) = mantissa.iter().position(|&limb| limb != 0) else { return Self::ZERO };
        mantissa.drop_low(zeros);
        Self { sign: SignWord::minus_if(negative), exponent: exponent + 64 * zeros as i64, mantissa }
    }

    /// The same from limbs, which may have zeros at both ends.
    #[inline(always)]
    pub fn from_limbs(negative: bool, limbs: &[Limb], exponent: i64) -> Self {
        match limbs.iter().position(|&limb| limb != 0) {
            Some(zeros) => Self {
                sign: SignWord::minus_if(negative),
                exponent: exponent + 64 * zeros as i64,
                mantissa: Natural::from_limbs(&limbs[zeros..]),
            },
            None => Self::ZERO,
        }
    }

    /// The same from `len` limbs that `write` fills, which start as zeros. It also returns what that does.
    #[inline(always)]
    pub(super) fn build<R>(
        negative: bool,
        len: usize,
        exponent: i64,
        write: impl Fn(&mut [Limb]) -> R,
    ) -> (Self, R) {
        /// So few limbs are written on the stack, since moving a number that was just written stalls the processor.
        const ON_STACK: usize = 12;
        if len <= ON_STACK {
            let limbs = &mut [0; ON_STACK][..len];
            let result = write(limbs);
            return (Self::from_limbs(negative, limbs, exponent), result);
        }
        let mut limbs = limbs::zeros(len);
        let result = write(&mut limbs);
        (Self::new(negative, Natural::from_vector(limbs), exponent), result)
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_empty()
    }

    /// Whether this is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign.is_minus()
    }

    /// The t with 2ᵗ⁻¹ ≤ |self| < 2ᵗ, or that of [`Mag::ZERO`].
    #[inline]
    pub fn top(&self) -> i64 {
        self.borrowed().top()
    }

    /// The exponent of the lowest bit that is set, and 0 for zero.
    pub fn bottom(&self) -> i64 {
        self.exponent + self.mantissa.first().map_or(0, |limb| i64::from(limb.trailing_zeros()))
    }

    /// The limbs of the mantissa, and the exponent of the lowest.
    pub fn parts(&self) -> (&[Limb], i64) {
        (&self.mantissa, self.exponent)
    }

    /// The bits that the mantissa takes up.
    pub fn size(&self) -> Bits {
        Bits(self.mantissa.bits())
    }

    /// At least |self|.
    #[inline]
    pub fn upper(&self) -> Mag {
        Mag::above(&self.mantissa, self.exponent)
    }

    /// At most |self|.
    #[inline]
    pub fn lower(&self) -> Mag {
        Mag::below(&self.mantissa, self.exponent)
    }

    /// The fewest leading limbs that hold `p` bits.
    #[inline]
    pub(super) fn view(&self, p: Bits) -> View<'_> {
        let bits = self.mantissa.bits();
        let cut = bits.saturating_sub(p.0.max(1)) / 64;
        let exponent = self.exponent + 64 * cut as i64;
        let lost = if cut == 0 { Mag::ZERO } else { Mag::pow2(exponent) };
        View {
            negative: self.is_negative(),
            exponent,
            limbs: &self.mantissa[cut as usize..],
            bits: bits - 64 * cut,
            lost,
        }
    }

    /// Multiplies by 2^exponent. The caller answers for the range.
    pub fn scale(&mut self, exponent: i64) {
        self.exponent += if self.is_zero() { 0 } else { exponent };
    }

    /// ⌊|self|·2^shift⌋.
    pub fn fixed(&self, shift: i64) -> Natural {
        Natural::shifted(&self.mantissa, self.exponent + shift)
    }

    /// `out` = ⌊|self|·2^shift⌋ modulo B to the power of its length.
    #[inline(always)]
    pub fn fixed_into(&self, out: &mut [Limb], shift: i64) {
        self.borrowed().fixed_into(out, shift);
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> bool {
        self.bottom() >= 0
    }

    /// The nearest integer, with ties away from zero.
    pub fn nearest_integer(&self) -> Self {
        if self.is_integer() {
            return self.clone();
        }
        let mut halves = self.fixed(1);
        halves.mul_add_limb(1, 1);
        Self::new(self.is_negative(), Natural::shifted(&halves, -1), 0)
    }

    /// The value, if it is an integer of at most 63 bits.
    pub fn to_i64(&self) -> Option<i64> {
        let size = (self.is_integer() && self.top() <= 63)
            .then(|| self.fixed(0).first().map_or(0, |&limb| limb as i64))?;
        Some(if self.is_negative() { -size } else { size })
    }

    /// A whole number modulo 4, from 0 to 3.
    pub fn modulo_four(&self) -> u64 {
        let mut low = [0];
        self.fixed_into(&mut low, 0);
        let residue = if self.is_negative() { low[0].wrapping_neg() } else { low[0] };
        residue % 4
    }

    /// The integer part.
    pub fn to_bigint(&self) -> BigInt {
        BigInt::from_biguint(
            if self.is_negative() { Sign::Minus } else { Sign::Plus },
            self.fixed(0).to_biguint(),
        )
    }

    /// The odd number, or zero, that this is a power of two times.
    pub fn odd_part(&self) -> BigInt {
        Self { exponent: self.exponent - self.bottom(), ..self.clone() }.to_bigint()
    }

    /// A double near the value, which is the value itself if that is one.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        self.borrowed().to_f64()
    }

    /// Compares absolute values.
    fn compare_size(&self, other: &Self) -> Ordering {
        self.top().cmp(&other.top()).then_with(|| {
            let shift = -self.exponent.min(other.exponent);
            limbs::compare(&self.fixed(shift), &other.fixed(shift))
        })
    }
}

impl std::ops::Neg for Float {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { sign: SignWord::minus_if(!self.is_negative() && !self.is_zero()), ..self }
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.compare_size(other),
            (true, true) => other.compare_size(self),
            (mine, theirs) => theirs.cmp(&mine),
        }
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}

impl From<i64> for Float {
    #[inline]
    fn from(value: i64) -> Self {
        Self::new(value < 0, Natural::from(value.unsigned_abs()), 0)
    }
}

impl From<&BigInt> for Float {
    fn from(value: &BigInt) -> Self {
        Self::new(value.sign() == Sign::Minus, Natural::from(value.magnitude()), 0)
    }
}

impl From<Mag> for Float {
    /// Exact, for a finite bound.
    fn from(value: Mag) -> Self {
        Self::new(false, Natural::from(value.parts().0), value.parts().1)
    }
}

impl From<f64> for Float {
    /// Exact, for a finite double.
    fn from(value: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        Self::new(sign < 0, Natural::from(mantissa), i64::from(exponent))
    }
}
