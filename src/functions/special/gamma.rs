//! Γ and its principal logarithm, by Stirling's series after a shift to the right, and by reflection on the left.
//!
//! log Γ(z) = (z − ½) log z − z + ½ log 2π + (1/2π²z) Σ ζ(2k)(2k − 2)!·wᵏ⁻¹, with w = −1/(2πz)². For Re z > 0 the
//! rest after K terms is at most the next term times sec²ᴷ⁺²(½ arg z) (DLMF 5.11.ii).

use super::gamma_table::Tabled;
use super::rising::{by_steps, rising};
use super::{bernoulli_sum, factorial};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::functions::elementary::complex::{self, POLE};
use crate::functions::elementary::log;
use crate::functions::engines::of_operands::sin_pi;
use crate::functions::engines::{Operand, ShortFraction};
use crate::functions::methods::short;
use crate::runtime::{Context, Outcome, Stop};

/// Past this precision the Bernoulli numbers alone would take hours.
pub(super) const MAX_BITS: Bits = Bits(1_500_000);
const TOO_PRECISE: Stop = Stop::TooLong("this function is limited to 1.5 million bits");

/// From this precision, a short argument is worth its own way through the product and the series.
const SHORT_PRODUCT: Bits = Bits(1500);

/// Γ(z).
pub fn gamma(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(n) = z.as_real().and_then(Real::to_i64).filter(|&n| n > 0 && n as u64 <= 8 * p.0 + 1000) {
        return factorial::factorial(n as u64 - 1, p, context);
    } else if z.re.is_positive() && z.re.lower().top() > 62 && z.im.upper() <= z.re.lower() {
        return Err(Stop::Overflow);
    } else if z.re.mid().is_negative() && z.im.lower().top() > 50 {
        // The sine below would overflow.
        return complex::exp(&lgamma(z, p + 128, context)?, p, context);
    } else if z.re.mid().is_negative() {
        let (sine, p) = (sin_pi(&z.clone().into(), p + 4, context)?, p + 4);
        let mirrored = match gamma(&mirror(z, p), p, context) {
            _ if sine.is_zero() => return Err(POLE),
            // Γ(1 − z) is past 2^(2^60), or the range.
            Err(Stop::Overflow) => return Ok(around_zero(Mag::pow2(-Mag::RANGE - 2) / sine.lower(), z)),
            mirrored => mirrored?,
        };
        return Ok(Complex::from(context.pi(p)?).div(&sine.mul(&mirrored, p), p));
    } else if let Some(tabled) = Tabled::of(z, p, context)? {
        return tabled.gamma(context);
    } else if z.re.lower().top() < -1 {
        return if z.is_zero() {
            Err(POLE)
        } else {
            near_zero(z, p, |shifted| Ok(gamma(shifted, p + 2, context)?.div(z, p)))
        };
    }
    let Shifted { log, product, spread, .. } = Shifted::of(z, p + 4, context)?;
    Ok(complex::exp(&log.widened_like(spread, z), p + 4, context)?.div(&product, p))
}

/// The logarithm of Γ(z) that is continuous but for the negative reals, where it is so from above.
pub fn lgamma(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(1 | 2) = z.as_real().and_then(Real::to_i64) {
        return Ok(Complex::int(0));
    } else if z.re.mid().is_negative() {
        return reflected_log(z, p + 8, context);
    } else if z.re.lower().top() < -1 {
        let log = complex::log(z, p + 2, context).map_err(|stop| if z.is_zero() { POLE } else { stop })?;
        return near_zero(z, p, |shifted| Ok(lgamma(shifted, p + 2, context)?.sub(&log, p)));
    }
    if z.lower().top() > p.signed() + 16 {
        // The rest after ½ log 2π is at most sec²(½ arg z)/12|z|, and the centre is not left of 0.
        let (p, rest) = (p + 4, Mag::ONE / z.lower());
        let leading = complex::log(z, p, context)?.mul(&z.clone().scaled(1).add_int(-1, p), p);
        let value = leading.add_real(&context.constant("log 2 pi", p, log_of_turn)?, p).scaled(-1).sub(z, p);
        return Ok(if z.accuracy() > 1 || z.re.is_positive() {
            value.widened_like(rest, z)
        } else {
            Complex::UNKNOWN
        });
    }
    // The bits wanted lie further after the point near its zeros at 1 and 2, and less far for a large result.
    let near = z.add_int(-1, Bits::ROUGH).upper().min(z.add_int(-2, Bits::ROUGH).upper());
    let places = p.adjusted(if near.top() < 0 {
        (-near.top()).min(z.accuracy())
    } else {
        -z.lower().top().max(4) + 4
    }) + 8;
    context.allow(places.signed() - p.signed())?;
    if let Some(tabled) = Tabled::of(z, places + 8, context)? {
        return context.aside(|| complex::log(&tabled.gamma(context)?, p, context));
    }
    let Shifted { log, product, spread, shift } = Shifted::of(z, places, context)?;
    let mut log_product =
        complex::log(&if product.re.mid().is_negative() { -product } else { product }, places + 32, context)?;
    if !z.im.is_zero() {
        // The angles of the factors add up to that of the product, but for half turns. Doubles tell how many.
        let (x, y) = (z.re.mid().to_f64(), z.im.mid().to_f64());
        let angle: f64 = (0..shift).map(|k| y.atan2(x + k as f64)).sum();
        let halves = ((angle - log_product.im.mid().to_f64()) / std::f64::consts::PI).round();
        log_product.im = log_product
            .im
            .add(&context.pi(places + 32)?.mul(&Float::from(halves).into(), places + 32), places + 32);
    }
    Ok(log.sub(&log_product, p + 8).widened_like(spread, z))
}

/// f at z + 1, for a ball that reaches left of 1/4 and whose centre is not left of 0.
fn near_zero(z: &Complex, p: Bits, f: impl FnOnce(&Complex) -> Outcome<Complex>) -> Outcome<Complex> {
    if z.re.radius().top() > -1 { Ok(Complex::UNKNOWN) } else { f(&z.add_int(1, p + 16)) }
}

/// 1 − z, with `p` bits after the point.
fn mirror(z: &Complex, p: Bits) -> Complex {
    (-z.clone()).add_int(1, p.adjusted(z.upper().top().clamp(0, 64) + 16))
}

fn around_zero(radius: Mag, z: &Complex) -> Complex {
    Complex::int(0).widened_like(radius, z)
}

/// In the upper half-plane, log Γ(z) = log 2π − log Γ(1 − z) + iπ(z − ½) − log(1 − e^(2πiz)).
fn reflected_log(z: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.im.is_negative() {
        return Ok(reflected_log(&z.clone().conj(), p, context)?.conj());
    } else if !z.im.is_non_negative() {
        return Ok(Complex::UNKNOWN);
    }
    let (pi, whole) = (context.pi(p)?, Real::from(z.re.mid().nearest_integer()));
    let rest = z.sub(&whole.into(), p);
    if rest.is_zero() {
        return Err(POLE);
    }
    let mirrored = lgamma(&mirror(z, p), p, context)?;
    let gap = -complex::expm1(&rest.mul_real(&pi, p).scaled(1).times_i(), p, context)?;
    let turn = z.clone().scaled(1).add_int(-1, p).mul_real(&pi, p).scaled(-1).times_i();
    let logs = Complex::from(log::log(&pi.scaled(1), p, context)?).sub(&complex::log(&gap, p, context)?, p);
    Ok(logs.add(&turn, p).sub(&mirrored, p))
}

/// For the centre c of a ball right of 1/4, Γ(c) is e^`log`/`product`.
struct Shifted {
    log: Complex,
    /// c(c + 1)…(c + `shift` − 1).
    product: Complex,
    shift: u64,
    /// How far log Γ moves within the ball.
    spread: Mag,
}

impl Shifted {
    /// With an error of about 2⁻ᵖ in the logarithm.
    fn of(z: &Complex, p: Bits, context: &Context) -> Outcome<Self> {
        context.note("Stirling's series");
        // There |ψ(z) − log z| ≤ 1/2|z| + sec³(½ arg z)/12|z|² (DLMF 5.11.ii), and |log z| ≤ |log |z|| + π/2.
        let (inverse, binary_digits) = (Mag::ONE / z.lower(), z.upper().top().unsigned_abs().max(2));
        let slope =
            Mag::from(3 * binary_digits + 7).scaled(-2) + inverse.scaled(-1) + inverse.square().scaled(-2);
        let spread = z.error() * slope;
        let p = p.min(Bits(64).adjusted(-spread.top().max(-(1 << 50))));
        let (centre, size) = (z.midpoint(), z.upper().top().max(0));
        let far = least_argument(z.im.is_zero(), p);
        let shift = if z.im.lower().log2() > far.log2() + 1.0 {
            0
        } else {
            2 * ((far - centre.re.mid().to_f64()).max(0.0) / 2.0).ceil() as u64
        };
        admit_precision(size as u64, p)?;
        context.allow(size)?;
        let bits = p + size as u64 + Bits(size as u64).log2() + p.log2() + 8;
        let w = centre.add_int(shift as i64, bits);
        let logs = context
            .aside(|| complex::log(&w, bits, context))?
            .mul(&w.clone().scaled(1).add_int(-1, bits), bits);
        let leading =
            logs.add(&context.constant("log 2 pi", bits, log_of_turn)?.into(), bits).scaled(-1).sub(&w, bits);

        let places = p + 8;
        let inverse = w.recip(places);
        let secant = half_angle_secant_squared(&w);
        let (sum, next) = series(&w, &inverse, secant, places, context)?;
        let product = match (ShortFraction::of_ball(&centre), centre.as_real()) {
            (Some(short), _) if p > SHORT_PRODUCT => {
                by_steps(&Operand::Short(short), shift as i64, p + 4, context)?
            }
            (_, Some(x)) => rising(x, shift / 2, p + 4, context)?.into(),
            _ => rising(&centre, shift / 2, p + 4, context)?,
        };
        let tail = sum.widened_like(next * secant, z).mul(&inverse, places);
        let tail = tail.mul_real(&bernoulli_sum::inverse_square_of_turn(places, context)?, places).scaled(1);
        Ok(Self { log: leading.add(&tail, bits), product, shift, spread })
    }
}

/// Refuses a precision past the limit, unless the argument has so many `whole_bits` that Stirling's series is short.
pub(super) fn admit_precision(whole_bits: u64, p: Bits) -> Outcome<()> {
    if p > MAX_BITS && whole_bits < p.0 / 100_000 + 24 { Err(TOO_PRECISE) } else { Ok(()) }
}

/// At least sec²(½ arg w), which is 2|w|/(|w| + Re w), for Re w > 0.
pub(super) fn half_angle_secant_squared(w: &Complex) -> Mag {
    (w.upper() / w.lower().add_down(w.re.lower())).scaled(1)
}

/// How far out Stirling's series is taken. At a high precision its terms cost more than the factors of the shift.
pub(super) fn least_argument(is_real: bool, p: Bits) -> f64 {
    let share = match p.0 {
        2000.. => 0.5,
        _ if is_real => 0.25,
        _ => 0.35,
    };
    share * p.0 as f64 + 8.0
}

/// The sum in Stirling's series at w, and its next term times `secant` to the power of the terms taken.
fn series(
    w: &Complex,
    inverse: &Complex,
    secant: Mag,
    p: Bits,
    context: &Context,
) -> Outcome<(Complex, Mag)> {
    let u = match ShortFraction::of_ball(w) {
        Some(short) if p > SHORT_PRODUCT => Operand::Short(short).square(p).recip(p).negated(),
        _ => Operand::Ball(-inverse.square(p)),
    };
    let (size, growth) = (inverse.upper().square() * secant, |k: u64| 2 * k * (2 * k - 1));
    let sum = bernoulli_sum::Sum::new(|k| size * Mag::from(growth(k)), p, context)?;
    if let Some(zetas) = sum.zetas().filter(|_| u.is_real()) {
        let ratio = -u.ball(p).re.mul(&bernoulli_sum::inverse_square_of_turn(p, context)?, p);
        if let Some(short) = short::gamma::stirling_sum(zetas, &ratio, p) {
            return Ok((short.into(), sum.next()));
        }
    }
    let factor = |sum: &Complex, k: u64, bits: Bits| sum.mul_real(&(growth(k) as i64).into(), bits);
    Ok((sum.value(&u, factor, context)?, sum.next()))
}

fn log_of_turn(p: Bits, context: &Context) -> Outcome<Real> {
    log::log(&context.pi(p + 4)?.scaled(1), p, context)
}
