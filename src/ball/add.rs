//! Sums and differences.

use super::{Bits, Field, Float, Mag, Real};
use crate::kernel::{Limb, limbs};

/// How the second term goes into a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// It is added.
    Plus,
    /// It is subtracted.
    Minus,
}

/// a + b, or a − b, to `p` bits of the *result*, however much cancels.
pub(super) fn sum(a: &Real, b: &Real, sign: Sign, p: Bits) -> Real {
    let (radius, subtract) = (a.radius + b.radius, sign == Sign::Minus);
    if a.mid.is_zero() && b.mid.is_zero() {
        return Real::around_zero(radius);
    } else if b.mid.is_zero() {
        return a.rounded(p).widened(b.radius);
    } else if a.mid.is_zero() {
        let b = b.rounded(p).widened(a.radius);
        return if subtract { -b } else { b };
    }
    let (a, b) = ((&a.mid, a.mid.is_negative()), (&b.mid, b.mid.is_negative() != subtract));
    // The longer operand keeps its alignment, and the other is shifted to match.
    let ((long, long_negative), (short, short_negative)) =
        if a.0.mantissa.len() < b.0.mantissa.len() { (b, a) } else { (a, b) };
    let (top, opposite) = (long.top().max(short.top()), long_negative != short_negative);

    // More than one bit cancels only if the leading bits are neighbours, and then nothing is cut.
    let may_cancel = opposite && (long.top() - short.top()).abs() <= 1;
    let lowest = long.exponent.min(short.exponent);
    let lowest = if may_cancel { lowest } else { lowest.max(top - p.signed() - 2) };
    let exponent = lowest - (lowest - long.exponent).rem_euclid(64);

    let offset = (long.exponent - exponent) / 64;
    let kept = &long.mantissa[(-offset).clamp(0, long.mantissa.len() as i64) as usize..];
    // Each operand that is cut loses less than a unit, and so does the result.
    let cuts = u64::from(offset < 0) + u64::from(short.exponent < exponent && short.bottom() < exponent);
    // Writes the sum, and returns its sign and a bound on all that is cut.
    let write = |out: &mut [Limb]| {
        short.fixed_into(out, -exponent);
        let (place, mut negative) = (&mut out[offset.max(0) as usize..], short_negative);
        if !opposite {
            limbs::add(place, kept);
        } else if limbs::sub(place, kept) {
            limbs::negate(out);
            negative = long_negative;
        }
        let excess = (limbs::bit_length(limbs::trimmed(out)).saturating_sub(p.0 + 2) / 64) as usize;
        let inexact = out[..excess].iter().any(|&limb| limb != 0);
        // A float drops its low limbs of zeros.
        out[..excess].fill(0);
        (negative, Mag::from(cuts + u64::from(inexact)).scaled(exponent + 64 * excess as i64))
    };
    let (size, (negative, cut)) = Float::build(false, ((top - exponent) / 64 + 1) as usize, exponent, write);
    Real::new(size, radius + cut).negated_if(negative)
}
