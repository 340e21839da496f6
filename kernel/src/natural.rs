//! An owned natural number.

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::limbs::bit_length;
use super::multiply::GUARD;
use super::{Kernel, Limb, limbs};

/// The limbs that need no heap.
const INLINE: usize = 8;

/// Limbs with no leading zero, on the heap only when there are more than a few.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Natural(SmallVec<[Limb; INLINE]>);

impl Natural {
    /// Zero, which has no limbs.
    pub const ZERO: Self = Self(SmallVec::new_const());

    /// The number that `write` puts in `len` limbs, which start as zeros.
    #[inline]
    pub fn build(len: usize, write: impl FnOnce(&mut [Limb])) -> Self {
        if len <= INLINE {
            let mut all = [0; INLINE];
            write(&mut all[..len]);
            return Self(SmallVec::from_buf_and_len(all, limbs::trimmed(&all[..len]).len()));
        }
        let mut all = limbs::zeros(len);
        write(&mut all);
        Self::from_vector(all)
    }

    /// The number in `all`, which may have leading zeros.
    #[inline(always)]
    pub fn from_vector(mut all: SmallVec<[Limb; INLINE]>) -> Self {
        all.truncate(limbs::trimmed(&all).len());
        Self(all)
    }

    /// A copy of `x`.
    #[inline]
    pub fn from_limbs(x: &[Limb]) -> Self {
        let x = limbs::trimmed(x);
        match x.len() {
            // A copy of a fixed length needs no call.
            ..=INLINE => Self(SmallVec::from_buf_and_len(
                std::array::from_fn(|k| x.get(k).map_or(0, |&limb| limb)),
                x.len(),
            )),
            _ => Self(SmallVec::from_slice(x)),
        }
    }

    /// a·b.
    #[inline]
    pub fn product(a: &[Limb], b: &[Limb]) -> Self {
        if a.is_empty() || b.is_empty() {
            return Self::ZERO;
        }
        Self::build(a.len() + b.len(), |out| Kernel::current().mul(out, a, b))
    }

    /// a − b, where b is no larger than a and has no more limbs.
    #[inline]
    pub fn difference(a: &[Limb], b: &[Limb]) -> Self {
        Self::build(a.len(), |out| {
            out.copy_from_slice(a);
            limbs::sub(out, b);
        })
    }

    /// `len` limbs of a·b, from limb `from` on.
    #[inline]
    pub fn window(a: &[Limb], b: &[Limb], from: usize, len: usize) -> Self {
        Self::edited_window(a, b, from, len, |_| {})
    }

    /// What `edit` makes of those limbs.
    #[inline]
    pub fn edited_window(
        a: &[Limb],
        b: &[Limb],
        from: usize,
        len: usize,
        edit: impl FnOnce(&mut [Limb]),
    ) -> Self {
        let mut window = Self::build(GUARD + len, |guarded| {
            Kernel::current().guarded_window(guarded, a, b, from);
            edit(&mut guarded[GUARD..]);
        });
        window.drop_low(GUARD);
        window
    }

    /// ⌊x·2^shift⌋.
    #[inline]
    pub fn shifted(x: &[Limb], shift: i64) -> Self {
        let len = if x.is_empty() { 0 } else { ((bit_length(x) as i64 + shift).max(0) as u64).div_ceil(64) };
        Self::build(len as usize, |out| limbs::shift_into(out, x, shift))
    }

    /// base^exponent.
    pub fn power(base: Limb, exponent: u64) -> Self {
        let mut result = Self::from(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = Self::product(&result, &result);
            if exponent >> bit & 1 == 1 {
                result.mul_add_limb(base, 0);
            }
        }
        result
    }

    /// `self = self·factor + addend`, for a factor that is not zero.
    #[inline]
    pub fn mul_add_limb(&mut self, factor: Limb, addend: Limb) {
        let carry = limbs::mul_limb(&mut self.0, factor, addend);
        if carry != 0 {
            self.0.push(carry);
        }
    }

    /// `self += x·factor`, for a short factor.
    pub fn add_product(&mut self, x: &[Limb], factor: &[Limb]) {
        self.0.resize(self.0.len().max(x.len() + factor.len()) + 1, 0);
        for (place, &limb) in factor.iter().enumerate() {
            let carry = limbs::add_mul_limb(&mut self.0[place..], x, limb);
            limbs::add(&mut self.0[place + x.len()..], &[carry]);
        }
        self.0.truncate(limbs::trimmed(&self.0).len());
    }

    /// Divides by B^count, rounding down.
    #[inline]
    pub fn drop_low(&mut self, count: usize) {
        if count > 0 {
            let len = self.0.len();
            self.0.copy_within(count.min(len).., 0);
            self.0.truncate(len.saturating_sub(count));
        }
    }

    /// The number of bits, 0 for zero.
    #[inline]
    pub fn bits(&self) -> u64 {
        bit_length(self)
    }

    /// The same number for num-bigint.
    pub fn to_biguint(&self) -> BigUint {
        BigUint::new(self.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
    }
}

impl Clone for Natural {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_limbs(self)
    }
}

impl std::ops::Deref for Natural {
    type Target = [Limb];

    #[inline]
    fn deref(&self) -> &[Limb] {
        &self.0
    }
}

impl From<Limb> for Natural {
    #[inline]
    fn from(limb: Limb) -> Self {
        Self::from_limbs(&[limb])
    }
}

impl From<&BigUint> for Natural {
    fn from(number: &BigUint) -> Self {
        Self(number.iter_u64_digits().collect())
    }
}
