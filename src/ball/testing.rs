//! Random balls, and checks on them, for the tests of this layer and those above.

use fastrand::Rng;

use super::{Bits, Complex, Field, Float, Mag, Real};
use crate::kernel::Natural;

/// A number of up to `bits` bits with its top in `tops`, often with long runs of ones or zeros.
pub fn float(rng: &mut Rng, bits: u64, tops: std::ops::Range<i64>) -> Float {
    let (len, runs) = (rng.u64(1..=bits).div_ceil(64) as usize, rng.u8(..4) == 0);
    let mantissa = Natural::build(len, |out| {
        let filler = [0, u64::MAX][rng.usize(..2)];
        out.fill_with(|| if runs && rng.u8(..16) != 0 { filler } else { rng.u64(..) });
        out[len - 1] = (out[len - 1] >> rng.u32(..64)).max(1);
    });
    let exponent = rng.i64(tops) - mantissa.bits() as i64;
    Float::new(rng.bool(), mantissa, exponent)
}

/// A ball about `mid` that is exact, narrow or wide.
pub fn ball(rng: &mut Rng, mid: Float, p: Bits) -> Real {
    let below = match rng.u8(..4) {
        0 | 1 => return mid.into(),
        2 => rng.i64(8..p.signed() + 20),
        _ => rng.i64(-3..8),
    };
    let radius = Mag::from(rng.u64(1 << 20..1 << 21)).scaled(mid.top().max(-5000) - below - 21);
    Real::new(mid, radius)
}

/// One of a ball's ends, its centre, or a point between.
pub fn point(rng: &mut Rng, x: &Real) -> Real {
    let share = Real::from([-256, 256, 0, rng.i64(-256..256)][rng.usize(..4)]).scaled(-8);
    x.midpoint().add(&share.mul(&Float::from(x.radius()).into(), Bits::EXACT), Bits::EXACT)
}

pub fn complex_point(rng: &mut Rng, z: &Complex) -> Complex {
    Complex::new(point(rng, &z.re), point(rng, &z.im))
}

/// Whether the balls surely have no point in common. Against a far narrower ball, that tests containment.
pub fn apart(a: &Real, b: &Real) -> bool {
    let gap = a.midpoint().sub(&b.midpoint(), Bits(200)).abs();
    let radii = [a, b].map(|ball| Real::from(Float::from(ball.radius())));
    a.is_finite() && b.is_finite() && gap.sub(&radii[0], Bits(200)).sub(&radii[1], Bits(200)).is_positive()
}

pub fn complex_apart(a: &Complex, b: &Complex) -> bool {
    apart(&a.re, &b.re) || apart(&a.im, &b.im)
}
