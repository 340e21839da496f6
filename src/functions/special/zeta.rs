//! Riemann's ζ, by the Euler–Maclaurin formula, and by the functional equation on the left.
//!
//! ζ(s) = Σ n⁻ˢ for n < N, plus N⁻ˢ times N/(s − 1) + ½ + (s/2π²N) Σ ζ(2k)·q₁…qₖ₋₁, where
//! qⱼ = −(s + 2j − 1)(s + 2j)/(2πN)². The bound on the rest is that of the Hurwitz zeta function.

use super::gamma;
use super::power_sum::power_sum;
use super::{bernoulli_sum, riemann_siegel, zeta_of_integer};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::functions::constants::apery;
use crate::functions::elementary::complex::POLE;
use crate::functions::elementary::power;
use crate::functions::engines::Operand;
use crate::functions::engines::of_operands::sin_pi;
use crate::runtime::{Context, Outcome, Stop};

/// The most terms of the first sum.
const MAX_TERMS: f64 = 3e7;
/// The most bits in all of those terms.
const MAX_TOTAL_BITS: f64 = 3e10;

pub(super) const TOO_LONG: Stop = Stop::TooLong("zeta would take hours at this height or precision");

/// ζ(s).
pub fn zeta(s: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    of_operand(&s.clone().into(), p, context)
}

/// The same, which is faster for a fraction.
pub fn of_operand(s: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    match s.integer() {
        Some(0) => return Ok(Complex::int(-1).scaled(-1)),
        Some(1) => return Err(POLE),
        Some(3) => return Ok(apery(p, context)?.into()),
        Some(n @ 2..) if zeta_of_integer::serves(n as u64, p) => {
            return Ok(zeta_of_integer::zeta_of_integer(n as u64, p, context)?.into());
        }
        _ => {}
    }
    by_sums(s, p, context)
}

/// The same, with no short way for an integer.
pub(super) fn by_sums(exact: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let s = &*exact.fine(
        p + 2 * p.log2()
            + 2 * exact.whole_bits().min(64)
            + exact.estimate().0.clamp(0.0, 2.0 * p.0 as f64) as u64,
    );
    let (p, sigma) = (p + 8, s.re.mid().to_f64());
    if sigma < -0.5 {
        reflected(s, p, context)
    } else if s.re.is_positive() && s.re.lower() > Mag::from(2 * p.0 + 8) {
        // The terms from 3⁻ˢ on add up to less than 2·3^(−Re s), which is below 2^(1 − Re s/2) times |2⁻ˢ|.
        let second = power::power(&Complex::int(2), &-s.clone(), p, context)?;
        let rest = second.upper().scaled(-3 - p.signed());
        Ok(second.widened_like(rest, s).add_int(1, p))
    } else if s.error().top() > -1 {
        Ok(Complex::UNKNOWN)
    } else {
        let p = p.min(Bits(64).adjusted(s.accuracy().max(-s.error().top())));
        if !riemann_siegel::serves(s, p) {
            return euler_maclaurin(exact, s, p, context);
        }
        let terms = (s.im.mid().to_f64().abs() / std::f64::consts::TAU).sqrt();
        if is_too_long(terms, p) || p > gamma::MAX_BITS / 10 {
            return Err(TOO_LONG);
        }
        // The imaginary part of a value near 1 is about 2⁻ˢ.
        riemann_siegel::zeta(s, p.adjusted(sigma as i64), context)
    }
}

/// ζ(s) − 1/(s − 1), which has no pole, for |s − 1| ≤ 1/2. There it is below 1 in size.
pub fn regular_part(s: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    match s.add_int(-1, p + s.re.mid().size().0) {
        gap if gap.upper().top() >= 0 => Ok(Complex::UNKNOWN),
        gap if gap.may_be_zero() => Ok(Complex::int(0).widened(Mag::ONE)),
        gap => {
            let p = p.adjusted(-gap.lower().top());
            Ok(zeta(s, p, context)?.sub(&gap.recip(p), p))
        }
    }
}

/// ζ(s) = 2(2π)ˢ⁻¹ sin(πs/2) Γ(1 − s) ζ(1 − s).
fn reflected(s: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    let bits = p.adjusted(s.upper().top().clamp(0, 64) + 8);
    if s.im.lower().top() > 53 {
        return Err(TOO_LONG);
    }
    let (sine, mirror) = (sin_pi(&s.clone().scaled(-1).into(), p, context)?, (-s.clone()).add_int(1, bits));
    if sine.is_zero() {
        return Ok(sine);
    }
    let factorial = match gamma::gamma(&mirror, p, context) {
        Err(Stop::Overflow) if sine.may_be_zero() => return Ok(Complex::UNKNOWN),
        factorial => factorial?,
    };
    let product = zeta(&mirror, p, context)?.mul(&factorial, p).mul(&sine, p);
    Ok(product.mul(&power::power(&context.pi(bits)?.scaled(1).into(), &-mirror, p, context)?, p).scaled(1))
}

/// Whether a first sum of so many `terms` of `p` bits is past the limits.
fn is_too_long(terms: f64, p: Bits) -> bool {
    terms > MAX_TERMS || terms * p.0 as f64 > MAX_TOTAL_BITS
}

/// The least N, give or take a tenth, at which the terms reach 2⁻ᵖ while they still fall fast. It is an estimate.
pub(super) fn first_terms(s: &Complex, p: Bits) -> Outcome<u64> {
    let (sigma, size, bits) = (s.re.mid().to_f64(), s.upper().log2().exp2(), p.0 as f64);
    let mut n = (size / 4.4).max(2.0);
    loop {
        if is_too_long(n, p) {
            return Err(TOO_LONG);
        }
        // The factors (|s| + j)/2πN are used while they are below 0.7, and their logarithms add up to an integral.
        let (turn, integral) =
            (std::f64::consts::TAU * n, |x: f64| x * (x.ln() - 1.0) / std::f64::consts::LN_2);
        let gain = turn * (integral((size + 1.0) / turn) - integral(0.68));
        if size + 1.0 < 0.68 * turn && gain + sigma * n.log2() > bits + 12.0 {
            return Ok(n as u64 + 1);
        }
        n = n * 1.05 + 0.5;
    }
}

/// `s` is a ball that holds the `exact` argument.
fn euler_maclaurin(exact: &Operand, s: &Complex, p: Bits, context: &Context) -> Outcome<Complex> {
    // The imaginary part of a value near 1 is about 2⁻ˢ.
    let sigma = s.re.mid().to_f64();
    let p = if s.im.is_zero() { p } else { p.adjusted(sigma.max(0.0) as i64) };
    // For a large real part, the first sum alone is enough: its rest is below N^(1 − Re s)/(Re s − 1) + N^(−Re s).
    let direct = if sigma > 3.0 { (p.0 as f64 / (sigma - 1.5)).exp2() + 2.0 } else { f64::INFINITY };
    let n = first_terms(s, p).or_else(|stop| if direct < 1e4 { Ok(u64::MAX) } else { Err(stop) })?;
    let is_direct = direct < 2.0 * n as f64;
    let n = if is_direct { direct as u64 } else { n };
    context.allow(s.im.upper().top())?;
    let bits = p + 2 * Bits(n).log2() + s.im.upper().top().max(0) as u64;
    let (sum, last) = context.aside(|| power_sum(exact, n, bits, context))?;
    if is_direct {
        context.note("Dirichlet series");
        return Ok(sum.widened_like(last.upper() * Mag::from(n + 1), s));
    }
    let places = bits.adjusted(last.upper().top());
    Ok(sum.add(&tail(exact, &Operand::int(n as i64), Mag::ONE, places, context)?.mul(&last, places), bits))
}

/// The sum of the terms from w⁻ˢ on, over that one, to within about 2⁻ᵖ. It takes Re w > 0, and the bound E on how much
/// larger the angle of a later term can make it.
pub(super) fn tail(s: &Operand, w: &Operand, excess: Mag, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("Euler–Maclaurin");
    let (bits, inverse, rough) = (p + 16, w.recip(p + 16), s.rough());
    let (u, size) = (inverse.square(bits).negated(), rough.upper());
    let u_size = u.rough().upper();
    let sum = bernoulli_sum::Sum::new(
        |j| (size + Mag::from(2 * j - 1)) * (size + Mag::from(2 * j)) * u_size,
        p,
        context,
    )?;
    // For a long s, (s + 2j − 1)(s + 2j) = s² + (4j − 1)s + 2j(2j − 1) needs no long product of its own.
    let square = s.square(bits);
    let factor = |sum: &Complex, j: u64, bits: Bits| {
        let [linear, constant] = [4 * j - 1, 2 * j * (2 * j - 1)].map(|c| Operand::int(c as i64));
        s.mul(&linear, bits).add(&constant, bits).add(&square, bits).times(sum, bits)
    };
    let (total, terms) = (sum.value(&u, factor, context)?, sum.count() as u64);
    if !rough.re.add_int(2 * terms as i64, Bits(64)).is_non_negative() {
        return Ok(Complex::UNKNOWN);
    }
    let rest = sum.next() * (Mag::ONE + (excess * (size + Mag::from(2 * terms + 1))).scaled(1));
    let total = if s.is_real() { total.widened_like(rest, &w.rough()) } else { total.widened(rest) };
    let total = s
        .times(&inverse.times(&total, p), p)
        .mul_real(&bernoulli_sum::inverse_square_of_turn(p, context)?, p);
    let gap = s.add_int(-1, bits);
    if gap.is_zero() {
        return Err(POLE);
    }
    Ok(gap.under(&w.ball(p), p).scaled(1).add_int(1, p).scaled(-1).add(&total.scaled(1), p))
}
