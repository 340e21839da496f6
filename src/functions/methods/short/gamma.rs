//! The two long loops of Γ, for a real argument of a few limbs.

use super::fraction::{Fraction, WIDTH};
use super::size::Size;
use crate::ball::{Bits, Field, FixedPoint, Float, Mag, Real};
use crate::kernel::{Kernel, Limb, limbs};

/// Π (y + shift), for y from 1/4 to 2⁶², and shifts below 2⁶².
///
/// With u = B⁻ⁿ, a factor is off by at most 4(r + u) of itself, and cutting the product costs u of itself. If those add
/// up to δ < 1, the whole is off by less than e^δ − 1 < 2δ.
pub fn shifted_product(y: &Real, shifts: impl Iterator<Item = u64>, p: Bits) -> Option<Real> {
    let n =
        Size::new(p, 0).filter(|_| y.is_positive() && y.lower().top() >= -1 && y.upper().top() <= 62)?.limbs;
    let [mut factor, mut product, mut whole] = [[0; 2 * WIDTH]; 3];
    let (factor, product, whole) = (&mut factor[..=n], &mut product[..=n], &mut whole[..2 * n + 2]);
    let (unit, mut exponent, mut count) = (-64 * n as i64, -64 * n as i64, 0);
    y.mid().fixed_into(factor, -unit);
    let integer = factor[n];
    product[n] = 1;
    for shift in shifts {
        factor[n] = integer + shift;
        Kernel::current().mul(whole, product, factor);
        let cut = limbs::trimmed(whole).len() - (n + 1);
        product.copy_from_slice(&whole[cut..=cut + n]);
        (exponent, count) = (exponent + unit + 64 * cut as i64, count + 1);
    }
    let delta = (y.radius().scaled(2) + Mag::from(5).scaled(unit)) * Mag::from(count);
    let mid = Float::from_limbs(false, product, exponent);
    let radius = mid.upper() * delta.scaled(1);
    (delta.top() <= 0).then(|| Real::new(mid, radius))
}

/// S₁, where Sₖ = cₖ − 2k(2k − 1)·r·Sₖ₊₁, and S is 0 after the last coefficient. The coefficients lie from 1 to 7/4, and
/// each 2k(2k − 1)·r but the last is below 1/2, so each S lies from 1/8 to 7/4. Half of it is kept.
///
/// Step k counts for 2¹⁻ᵏ. It is off by a unit and the radius of cₖ, and by under 4k² times the sum of n + 1 units and
/// the radius of r. Σ 2¹⁻ᵏ·4k² is 48.
pub fn stirling_sum(coefficients: &[Real], r: &Real, p: Bits) -> Option<Real> {
    let n =
        Size::new(p, 0).filter(|_| r.is_positive() && r.upper().top() < 0 && r.radius().top() < -40)?.limbs;
    let (ratio, mut sum, mut worst) =
        (Fraction::<WIDTH>::of(r.mid().borrowed(), 0, n), Fraction::ZERO, Mag::ZERO.top());
    for (index, coefficient) in coefficients.iter().enumerate().rev() {
        let (mut rest, k) = (sum.mul(&ratio, n), index as Limb + 1);
        (limbs::mul_limb(rest.limbs_mut(n), 2 * k * (2 * k - 1), 0) == 0).then_some(())?;
        sum = Fraction::<WIDTH>::of(coefficient.mid().borrowed(), -1, n);
        (!sum.sub(&rest, n)).then_some(())?;
        worst = worst.max(coefficient.radius().top() - index as i64);
    }
    let inherited = Mag::pow2(worst) * Mag::from(coefficients.len() as u64) + r.radius() * Mag::from(96);
    let (exponent, units) = (1 - 64 * n as i64, 48 * (n as u64 + 1) + 2);
    Some(FixedPoint { negative: false, limbs: sum.limbs(n), exponent, units }.to_real().widened(inherited))
}
