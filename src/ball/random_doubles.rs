//! Doubles and ways of rounding, for the tests in the library and those in `tests/suite`.

use fastrand::Rng;

use super::Rounding;

pub const ROUNDINGS: [Rounding; 5] =
    [Rounding::Nearest, Rounding::Zero, Rounding::Away, Rounding::Up, Rounding::Down];

/// A finite double of either sign: of any exponent, subnormal, short, or near where a function is special.
pub fn double(rng: &mut Rng) -> f64 {
    let small = (rng.f64() - 0.5) * 2f64.powi(-rng.i32(0..60));
    let size = match rng.u8(..12) {
        0..=2 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        3 => f64::from_bits(rng.u64(..1 << 52) >> rng.u32(..52)),
        4 => f64::from(rng.u32(..40)) / 4.0,
        5 => 1.0 + small,
        6 => f64::from(rng.u32(..9)) * std::f64::consts::FRAC_PI_2 + small,
        7 => 800.0 * rng.f64(),
        8 => rng.f64() * 2f64.powi(rng.i32(-70..40)),
        _ => 4.0 * rng.f64(),
    };
    if rng.u8(..3) == 0 { -size } else { size }
}
