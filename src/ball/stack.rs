//! A real ball of a fixed number of limbs, which lives on the stack and whose loops unroll.
//!
//! Its radius is a double, counted in *units* of the last limb. A result that is cut loses under one unit, and only if
//! something that is not zero was cut, so what is exact stays exact. A sum, a product, a quotient or a root of what is
//! not exact always gains a unit, so no radius comes near underflow.

use super::sign_word::SignWord;
use super::{FixedPoint, Float, FloatRef, Mag, Real, RealRef};
use crate::kernel::{Limb, limbs, long_division, short, short_division, take_root};
use crate::tuning::{CUT_DIVISION_LIMBS, SHORT_FACTOR_LIMBS};

/// The real numbers within `radius` units of ±`limbs`·2^(`top` − 64N). The top bit of the limbs is set, unless all are
/// zero. A radius that is infinite or NaN makes the ball unknown.
#[derive(Clone, Copy, Debug)]
pub struct StackBall<const N: usize> {
    limbs: [Limb; N],
    top: i64,
    radius: f64,
    sign: SignWord,
}

/// A larger `top` makes the ball unknown, and a smaller one makes it a ball around zero.
const RANGE: i64 = 1 << 40;
/// This factor covers the few roundings in a radius, the limbs below the first 53 bits of a midpoint, and the change
/// of a slope across a narrow ball.
const INFLATION: f64 = 1.0 + power_of_two(-20);

/// At least 2^exponent. It is exact from 2⁻¹⁰⁰⁰ to the top of the doubles, and infinite above.
#[inline(always)]
const fn power_of_two(exponent: i64) -> f64 {
    let exponent = if exponent < -1000 { -1000 } else { exponent };
    if exponent > 1023 { f64::INFINITY } else { f64::from_bits(((exponent + 1023) as u64) << 52) }
}

impl<const N: usize> StackBall<N> {
    const BITS: i64 = 64 * N as i64;
    /// At least a unit, as a part of 2^`top`.
    const UNIT: f64 = power_of_two(-Self::BITS);
    /// Exactly zero. Its `top` is below all others, so that a sum keeps its other term whole.
    pub const ZERO: Self = Self { limbs: [0; N], top: -2 * RANGE, radius: 0.0, sign: SignWord::Plus };
    /// Any number, or none.
    pub const UNKNOWN: Self = Self { limbs: [0; N], top: 0, radius: f64::INFINITY, sign: SignWord::Plus };

    /// Exactly ±size·2^exponent.
    #[inline(always)]
    pub fn from_limb(negative: bool, size: Limb, exponent: i64) -> Self {
        if size == 0 {
            return Self::ZERO;
        }
        let mut limbs = [0; N];
        limbs[N - 1] = size << size.leading_zeros();
        Self {
            limbs,
            top: exponent + 64 - i64::from(size.leading_zeros()),
            radius: 0.0,
            sign: SignWord::minus_if(negative),
        }
    }

    /// A ball that holds x.
    #[inline(always)]
    pub fn from_float(x: &Float) -> Self {
        if x.is_zero() {
            return Self::ZERO;
        }
        let (top, mut limbs) = (x.top(), [0; N]);
        x.fixed_into(&mut limbs, Self::BITS - top);
        let radius = if top - x.bottom() > Self::BITS { 1.0 } else { 0.0 };
        Self { limbs, top, radius, sign: SignWord::minus_if(x.is_negative()) }.within_range()
    }

    /// A ball that holds `x`.
    #[inline]
    pub fn from_real(x: &Real) -> Self {
        if x.is_exact() {
            return Self::from_float(&x.mid);
        } else if !x.radius.is_finite() {
            return Self::UNKNOWN;
        }
        let top = x.mid.top();
        if top <= x.radius.top() || top.abs() > RANGE {
            // Both the midpoint and the radius are below 2^top.
            let top = top.max(x.radius.top());
            return Self { limbs: [0; N], top: top + Self::BITS, radius: 2.0, sign: SignWord::Plus }
                .within_range();
        }
        let mut limbs = [0; N];
        x.mid.fixed_into(&mut limbs, Self::BITS - top);
        let radius = (x.radius.in_units(top - Self::BITS) + 1.0) * INFLATION;
        Self { limbs, top, radius, sign: SignWord::minus_if(x.mid.is_negative()) }
    }

    /// A ball that holds `x`, widened by this ball's radius times 2^`slope` and by a millionth of that.
    #[inline(always)]
    pub fn image(&self, x: FixedPoint, slope: i64) -> Self {
        let top = x.exponent + limbs::bit_length(limbs::trimmed(x.limbs)) as i64;
        let mut limbs = [0; N];
        limbs::shift_into(&mut limbs, x.limbs, x.exponent + Self::BITS - top);
        let own = x.units as i64 as f64 * power_of_two(x.exponent + Self::BITS - top);
        let spread =
            if self.radius == 0.0 { 0.0 } else { self.radius * power_of_two(self.top + slope - top) };
        Self { limbs, top, radius: (own + spread + 1.0) * INFLATION, sign: SignWord::minus_if(x.negative) }
            .within_range()
    }

    /// Its midpoint, if the radius is under 2⁻³⁰ and under 2⁻³⁰ of the midpoint.
    #[inline(always)]
    pub fn narrow_mid(&self) -> Option<FloatRef<'_>> {
        let is_small = self.radius * power_of_two(self.top - Self::BITS) < power_of_two(-30);
        let mid =
            FloatRef { negative: self.sign.is_minus(), exponent: self.top - Self::BITS, limbs: &self.limbs };
        (is_small && self.is_narrow()).then_some(mid)
    }

    /// The same ball, lent.
    #[inline(always)]
    pub fn borrowed(&self) -> RealRef<'_> {
        let (exponent, is_zero) = (self.top - Self::BITS, self.limbs[N - 1] == 0);
        let limbs = if is_zero { &[] } else { &self.limbs[..] };
        let mid = FloatRef { negative: self.sign.is_minus() && !is_zero, exponent, limbs };
        RealRef { mid, radius: Mag::of_units(self.radius, exponent) }
    }

    /// The same ball, as one of any length.
    #[inline]
    pub fn to_real(self) -> Real {
        self.borrowed().to_real()
    }

    /// Itself, unless it is unknown.
    #[inline(always)]
    pub fn bounded(self) -> Option<Self> {
        self.radius.is_finite().then_some(self)
    }

    /// Whether every point has the sign of the midpoint, which may be that of zero.
    #[inline(always)]
    fn has_sign(&self) -> bool {
        self.radius == 0.0 || self.radius * Self::UNIT < 0.5 * self.size()
    }

    /// Whether it is surely below zero, or surely not.
    #[inline(always)]
    pub fn is_negative(&self) -> Option<bool> {
        self.has_sign().then_some(self.sign.is_minus() && self.limbs[N - 1] != 0)
    }

    /// Whether it is surely zero, or surely not.
    #[inline(always)]
    pub fn is_zero(&self) -> Option<bool> {
        self.has_sign().then_some(self.limbs[N - 1] == 0)
    }

    /// The first 53 bits of the midpoint, as a part of 2^`top`: 0, or from 1/2 to 1.
    #[inline(always)]
    fn size(&self) -> f64 {
        (self.limbs[N - 1] >> 11) as i64 as f64 * power_of_two(-53)
    }

    /// Whether the midpoint is not zero, and the radius is under 2⁻³⁰ of it.
    #[inline(always)]
    fn is_narrow(&self) -> bool {
        self.radius * Self::UNIT < self.size() * power_of_two(-30)
    }

    /// Whether all but its top `count` limbs are zero, as those of a double or a short integer are.
    #[inline(always)]
    fn fits_in(&self, count: usize) -> bool {
        self.limbs[..N - count].iter().rev().all(|&limb| limb == 0)
    }

    /// The zeros below the lowest bit that is set.
    #[inline(always)]
    fn trailing_zeros(&self) -> i64 {
        let place = self.limbs.iter().position(|&limb| limb != 0).unwrap_or(N - 1);
        64 * place as i64 + i64::from(self.limbs[place].trailing_zeros())
    }

    /// This and the other rare paths take no ball's address, so that a ball stays in the processor's registers.
    #[inline(always)]
    fn within_range(self) -> Self {
        if self.top.abs() <= RANGE {
            return self;
        }
        crate::kernel::mark_rare();
        if self.radius == 0.0 && self.limbs[N - 1] == 0 {
            return Self::ZERO;
        } else if self.top > 0 {
            return Self::UNKNOWN;
        }
        // The midpoint is below a unit of the new ball, whose units are larger.
        Self {
            limbs: [0; N],
            top: Self::BITS - RANGE,
            radius: (self.radius + 1.0) * INFLATION,
            sign: SignWord::Plus,
        }
    }

    /// With the limbs moved up by less than one of them, where they have that many leading zeros.
    #[inline(always)]
    fn shifted_up(mut self, bits: u32) -> Self {
        for place in (1..N).rev() {
            self.limbs[place] = joined(self.limbs[place], self.limbs[place - 1], bits);
        }
        self.limbs[0] <<= bits;
        self.top -= i64::from(bits);
        self.radius *= f64::from_bits(u64::from(bits + 1023) << 52);
        self
    }

    /// With its top bit set.
    #[inline(always)]
    fn normalised(self) -> Self {
        match self.limbs[N - 1] {
            0 => self.after_cancellation(),
            first => self.shifted_up(first.leading_zeros()),
        }
    }

    #[inline(always)]
    fn after_cancellation(self) -> Self {
        let (limbs, zeros) = without_leading_zeros(self.limbs);
        if zeros == Self::BITS {
            return if self.radius == 0.0 { Self::ZERO } else { self };
        }
        let radius = if self.radius == 0.0 { 0.0 } else { self.radius * power_of_two(zeros) };
        Self { limbs, top: self.top - zeros, radius, ..self }.within_range()
    }

    /// The limbs over 2^bits, and whether anything but zeros was cut off.
    #[inline(always)]
    fn limbs_shifted_down(&self, bits: i64) -> ([Limb; N], bool) {
        let mut limbs = [0; N];
        if bits >= 64 {
            limbs::shift_into(&mut limbs, &self.limbs, -bits.min(Self::BITS));
            return (limbs, self.limbs[N - 1] != 0 && self.trailing_zeros() < bits);
        }
        for (place, limb) in limbs.iter_mut().enumerate() {
            let above = if place + 1 < N { self.limbs[place + 1] } else { 0 };
            *limb = ((u128::from(above) << 64 | u128::from(self.limbs[place])) >> (bits & 63)) as Limb;
        }
        (limbs, self.limbs[0] & !(Limb::MAX << bits) != 0)
    }

    /// The limbs with as many zeros below them, over 2^`halvings`, for 0 or 1 of those.
    #[inline(always)]
    fn double_length(&self, halvings: i64) -> [[Limb; N]; 2] {
        let mut low = [0; N];
        low[N - 1] = if halvings == 1 { self.limbs[0] << 63 } else { 0 };
        [low, self.limbs_shifted_down(halvings).0]
    }

    /// −self.
    #[inline(always)]
    pub fn neg(&self) -> Self {
        Self { sign: self.sign.opposite(), ..*self }
    }

    /// |self|, which moves no point further from the centre.
    #[inline(always)]
    pub fn abs(&self) -> Self {
        Self { sign: SignWord::Plus, ..*self }
    }

    /// self·2^exponent, for a small exponent.
    #[inline(always)]
    pub fn scaled(&self, exponent: i32) -> Self {
        Self { top: self.top + i64::from(exponent), ..*self }.within_range()
    }

    /// self + other.
    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        self.sum(other, other.sign)
    }

    /// self − other.
    #[inline(always)]
    pub fn sub(&self, other: &Self) -> Self {
        self.sum(other, other.sign.opposite())
    }

    /// The sum with the size of `other` under the given sign. The smaller term is cut to the units of the larger.
    #[inline(always)]
    fn sum(&self, other: &Self, other_sign: SignWord) -> Self {
        let (large, small) = if self.top >= other.top { (self, other) } else { (other, self) };
        let mut sign = if self.top >= other.top { self.sign } else { other_sign };
        let gap = large.top - small.top;
        let (term, is_cut) = small.limbs_shifted_down(gap);
        let lost = if is_cut || large.radius + small.radius != 0.0 { 1.0 } else { 0.0 };
        let radius = (large.radius + small.radius * power_of_two(-gap) + lost) * INFLATION;
        let (mut limbs, mut carry) = (large.limbs, false);
        if self.sign != other_sign {
            for (limb, &taken) in limbs.iter_mut().zip(&term) {
                (*limb, carry) = limb.borrowing_sub(taken, carry);
            }
            if carry {
                limbs::negate_few(&mut limbs);
                sign = sign.opposite();
            }
            return Self { limbs, top: large.top, radius, sign }.normalised();
        }
        for (limb, &added) in limbs.iter_mut().zip(&term) {
            (*limb, carry) = limb.carrying_add(added, carry);
        }
        let sum = Self { limbs, top: large.top, radius, sign };
        if !carry {
            return if limbs[N - 1] >> 63 == 1 { sum } else { sum.normalised() };
        }
        let (mut limbs, is_cut) = sum.limbs_shifted_down(1);
        limbs[N - 1] |= 1 << 63;
        let radius = (radius + if is_cut { 1.0 } else { 0.0 }) * (0.5 * INFLATION);
        Self { limbs, top: large.top + 1, radius, sign }
    }

    /// self·other. The upper half of the product is too low by under N units. It is exact if the factors end in N limbs
    /// of zeros between them. The radii add |a|β + (|b| + β)α.
    #[inline(always)]
    pub fn mul(&self, other: &Self) -> Self {
        let mut limbs = [0; N];
        if N >= SHORT_FACTOR_LIMBS && other.fits_in(2) {
            limbs = short::mul_high_by_two(&self.limbs, [other.limbs[N - 2], other.limbs[N - 1]]);
        } else if N >= SHORT_FACTOR_LIMBS && self.fits_in(2) {
            limbs = short::mul_high_by_two(&other.limbs, [self.limbs[N - 2], self.limbs[N - 1]]);
        } else {
            short::mul_high_inline(&mut limbs, &self.limbs, &other.limbs);
        }
        let is_exact =
            self.radius + other.radius == 0.0 && self.trailing_zeros() + other.trailing_zeros() >= Self::BITS;
        let spread = self.size() * other.radius + (other.size() + other.radius * Self::UNIT) * self.radius;
        let radius = if is_exact { 0.0 } else { (spread + N as f64) * INFLATION };
        let sign = self.sign.times(other.sign);
        Self { limbs, top: self.top + other.top, radius, sign }.normalised().within_range()
    }

    /// self/other, for a narrow divisor. The limbs hold q = a/2b, which is below 1. The radii add
    /// (α/2 + |q|β)/(|b| − β).
    #[inline]
    pub fn div(&self, other: &Self) -> Self {
        if !other.is_narrow() {
            return Self::UNKNOWN;
        }
        let mut rest = self.double_length(1);
        let (mut limbs, flat) = ([0; N], rest.as_flattened_mut());
        let is_exact = if other.fits_in(1) {
            other.divides_by_top(1, &mut limbs, flat)
        } else if N > 2 && other.fits_in(2) {
            other.divides_by_top(2, &mut limbs, flat)
        } else if N < CUT_DIVISION_LIMBS {
            other.divides_by_top(N, &mut limbs, flat)
        } else {
            short_division(&mut limbs, flat, &other.limbs)
        };
        let lost = if is_exact && self.radius + other.radius == 0.0 { 0.0 } else { 1.0 };
        let inverse = 0.5 / other.size();
        let spread = (self.radius + 2.0 * self.size() * inverse * other.radius) * inverse;
        let (radius, sign) = ((spread + lost) * INFLATION, self.sign.times(other.sign));
        Self { limbs, top: self.top - other.top + 1, radius, sign }.normalised().within_range()
    }

    /// Divides `rest` by the limbs, of which all but the top `count` are zero. Returns whether nothing is left.
    #[inline(always)]
    fn divides_by_top(&self, count: usize, quotient: &mut [Limb; N], rest: &mut [Limb]) -> bool {
        long_division(quotient, &mut rest[N - count..], &self.limbs[N - count..]);
        rest[..N] == [0; N]
    }

    /// √self, for a narrow positive ball or for zero. The limbs hold the root s of a, or of a/2 if `top` is odd, which
    /// is from 1/2 to 1. Its slope is 1/2s, or half of that.
    #[inline]
    pub fn sqrt(&self) -> Self {
        if self.sign.is_minus() || !self.is_narrow() {
            return if self.is_zero() == Some(true) { Self::ZERO } else { Self::UNKNOWN };
        }
        let odd = self.top & 1;
        let (mut rest, mut twice, mut limbs) = (self.double_length(odd), [[0; N]; 2], [0; N]);
        let twice = &mut twice.as_flattened_mut()[..=N];
        take_root(twice, rest.as_flattened_mut());
        for (place, limb) in limbs.iter_mut().enumerate() {
            *limb = joined(twice[place + 1], twice[place], 63);
        }
        let is_exact = rest == [[0; N]; 2] && self.radius == 0.0;
        let root = Self { limbs, top: (self.top + odd) / 2, radius: 0.0, sign: SignWord::Plus };
        let spread = self.radius * power_of_two(-1 - odd) / root.size();
        Self { radius: (spread + if is_exact { 0.0 } else { 1.0 }) * INFLATION, ..root }
    }
}

/// The limbs moved up until their top bit is set, and by how many bits.
#[cold]
fn without_leading_zeros<const N: usize>(limbs: [Limb; N]) -> ([Limb; N], i64) {
    let zeros = 64 * N as i64 - limbs::bit_length(limbs::trimmed(&limbs)) as i64;
    let mut moved = [0; N];
    limbs::shift_into(&mut moved, &limbs, zeros);
    (moved, zeros)
}

/// The upper limb of (high·B + low)·2^bits, for bits < 64.
#[inline(always)]
fn joined(high: Limb, low: Limb, bits: u32) -> Limb {
    ((u128::from(high) << 64 | u128::from(low)) << (bits & 63) >> 64) as Limb
}
