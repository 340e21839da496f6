//! Numbers from 0 to 1 in a few limbs.

use crate::ball::FloatRef;
use crate::kernel::{Limb, limbs, long_division, short};

/// The most limbs in use.
pub(super) const LIMBS: usize = short::MAX_LIMBS;
/// A constant has one more, for its multiples.
pub(super) const WIDTH: usize = LIMBS + 1;

/// The limbs after the point, the lowest first. An operation on n limbs reads and writes the top n, modulo 1, and
/// tells whether it wrapped around.
#[derive(Clone, Debug)]
pub(super) struct Fraction<const W: usize = WIDTH>(pub(super) [Limb; W]);

impl<const W: usize> Fraction<W> {
    /// Whether this narrow form serves one n alone, which is W − 1, so that its loops unroll.
    pub(super) const IS_FIXED: bool = W < WIDTH;
    pub(super) const ZERO: Self = Self([0; W]);

    /// |x|·2^shift modulo 1.
    #[inline(always)]
    pub(super) fn of(x: FloatRef, shift: i64, n: usize) -> Self {
        let mut fraction = Self::ZERO;
        x.fixed_into(fraction.limbs_mut(n), 64 * n as i64 + shift);
        fraction
    }

    /// The top of a constant.
    #[inline(always)]
    pub(super) fn copy(constant: &Fraction, n: usize) -> Self {
        let mut fraction = Self::ZERO;
        fraction.limbs_mut(n).copy_from_slice(constant.limbs(n));
        fraction
    }

    /// x·2^shift − k·`constant` modulo 1, to within 3 units, for a k below 2⁶⁰.
    #[inline(always)]
    pub(super) fn remainder(x: FloatRef, shift: i64, k: i64, constant: &Fraction, n: usize) -> Self {
        let mut rest = Self::of(x, shift, n);
        if x.is_negative() {
            rest.negate(n);
        }
        match k {
            0 => 0,
            1.. => limbs::sub_mul_limb(rest.limbs_mut(n + 1), constant.extended(n), k as Limb),
            _ => limbs::add_mul_limb(rest.limbs_mut(n + 1), constant.extended(n), k.unsigned_abs()),
        };
        rest.0[W - n - 1] = 0;
        rest
    }

    #[inline(always)]
    pub(super) fn limbs(&self, n: usize) -> &[Limb] {
        &self.0[W - n..]
    }

    /// With one limb more.
    #[inline(always)]
    pub(super) fn extended(&self, n: usize) -> &[Limb] {
        self.limbs(n + 1)
    }

    #[inline(always)]
    pub(super) fn limbs_mut(&mut self, n: usize) -> &mut [Limb] {
        &mut self.0[W - n..]
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Limb {
        self.0[W - 1]
    }

    #[inline(always)]
    pub(super) fn set_top(&mut self, limb: Limb) {
        self.0[W - 1] = limb;
    }

    #[inline(always)]
    pub(super) fn to_f64(&self) -> f64 {
        (self.top() >> 1) as i64 as f64 / (1u64 << 63) as f64
    }

    #[inline(always)]
    pub(super) fn add<const V: usize>(&mut self, other: &Fraction<V>, n: usize) -> bool {
        self.accumulate::<false>(other.limbs(n))
    }

    #[inline(always)]
    pub(super) fn sub<const V: usize>(&mut self, other: &Fraction<V>, n: usize) -> bool {
        self.accumulate::<true>(other.limbs(n))
    }

    /// Becomes `other` − self.
    #[inline(always)]
    pub(super) fn take_from<const V: usize>(&mut self, other: &Fraction<V>, n: usize) {
        if Self::IS_FIXED {
            self.negate(n);
            self.add(other, n);
        } else {
            limbs::sub_from(self.limbs_mut(n), other.limbs(n));
        }
    }

    /// The compiler keeps a chain of carries only where it unrolls the loop.
    #[inline(always)]
    fn accumulate<const SUBTRACT: bool>(&mut self, other: &[Limb]) -> bool {
        match Self::IS_FIXED {
            true => limbs::plain_chain::<SUBTRACT>(self.limbs_mut(other.len()), other, false),
            false => limbs::chain::<SUBTRACT>(self.limbs_mut(other.len()), other),
        }
    }

    #[inline(always)]
    pub(super) fn negate(&mut self, n: usize) {
        limbs::negate_few(self.limbs_mut(n));
    }

    /// 1 − self, less a unit.
    #[inline(always)]
    pub(super) fn complement(&mut self, n: usize) {
        self.limbs_mut(n).iter_mut().for_each(|limb| *limb = !*limb);
    }

    /// self/2^bits, for 0 < bits < 64.
    #[inline(always)]
    pub(super) fn shift_down(&mut self, bits: u32, n: usize) {
        self.limbs_mut(n).iter_mut().rev().fold(0, |above, limb| {
            let old = *limb;
            *limb = old >> bits | above << (64 - bits);
            old
        });
    }

    /// Multiplies by 1 + `share`/B.
    #[inline(always)]
    pub(super) fn grow(&mut self, share: Limb, n: usize) -> bool {
        let mut carry = self.0[W - n].carrying_mul(share, 0).1;
        for place in W - n..W - 1 {
            (self.0[place], carry) = self.0[place + 1].carrying_mul_add(share, self.0[place], carry);
        }
        let wrapped;
        (self.0[W - 1], wrapped) = self.top().overflowing_add(carry);
        wrapped
    }

    /// Multiplies a + ib by 1 + i·`share`/B. Subtracting from a is adding to its complement.
    #[inline(always)]
    pub(super) fn turn([a, b]: [&mut Self; 2], share: Limb, n: usize) -> bool {
        let (mut borrow, mut carry) =
            (b.0[W - n].carrying_mul(share, 0).1, a.0[W - n].carrying_mul(share, 0).1);
        for place in W - n..W - 1 {
            let complement;
            (complement, borrow) = b.0[place + 1].carrying_mul_add(share, !a.0[place], borrow);
            (b.0[place], carry) = a.0[place + 1].carrying_mul_add(share, b.0[place], carry);
            a.0[place] = !complement;
        }
        let ((a_top, a_wrapped), (b_top, b_wrapped)) =
            (a.top().overflowing_sub(borrow), b.top().overflowing_add(carry));
        (a.0[W - 1], b.0[W - 1]) = (a_top, b_top);
        a_wrapped || b_wrapped
    }

    /// Becomes a·b, too low by less than n units.
    #[inline(always)]
    pub(super) fn set_product<const V: usize>(&mut self, a: &Self, b: &Fraction<V>, n: usize) {
        if Self::IS_FIXED {
            short::mul_high_inline(self.limbs_mut(n), a.limbs(n), b.limbs(n));
        } else {
            short::mul_high(self.limbs_mut(n), a.limbs(n), b.limbs(n));
        }
    }

    /// self·other, too low by less than n units.
    #[inline(always)]
    pub(super) fn mul<const V: usize>(&self, other: &Fraction<V>, n: usize) -> Self {
        let mut product = Self::ZERO;
        product.set_product(self, other, n);
        product
    }

    /// self/other, too low by less than a unit, if that is surely below 1 and `other` is at least 1/4.
    #[inline(always)]
    pub(super) fn div(mut self, mut other: Self, n: usize) -> Option<Self> {
        (self.top() < other.top() && other.top() >> 62 != 0).then_some(())?;
        if other.top() >> 63 == 0 {
            self.add(&self.clone(), n);
            other.add(&other.clone(), n);
        }
        let (mut room, mut quotient) = ([[0; W]; 2], Self::ZERO);
        let rest = &mut room.as_flattened_mut()[..2 * n];
        rest[n..].copy_from_slice(self.limbs(n));
        long_division(quotient.limbs_mut(n), rest, other.limbs(n));
        Some(quotient)
    }
}
