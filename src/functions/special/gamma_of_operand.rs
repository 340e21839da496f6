//! Γ, 1/Γ and quotients of them for operands. A short fraction needs no Bernoulli numbers.
//!
//! Γ(a) is the sum of the two incomplete gamma functions at any N, and both are series of short fractions:
//! Γ(a) = Nᵃe⁻ᴺ·(S/a + U/N), where S = Σ Nᵏ/(a + 1)ₖ and U is the asymptotic series Σ (1 − a)ₖ/(−N)ᵏ.

use super::agm::Means;
use super::gamma::{self, lgamma};
use super::rising;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::elementary::complex::{self, POLE};
use crate::functions::engines::Operand;
use crate::functions::engines::asymptotic::scaled_u;
use crate::functions::engines::enclose::{real_if, sharpened};
use crate::functions::engines::hypergeometric::Series;
use crate::functions::engines::of_operands::{exp, power, sin_pi};
use crate::runtime::{Context, Outcome, Stop};

/// From this precision the series of a real fraction beat Stirling's, with its table to build.
const FRACTION_SERIES: Bits = Bits(2400);
/// From this precision the AGM does, for the denominators that it serves.
const BY_AGM: Bits = Bits(600);
/// At a low precision, the values at small fractions up to this denominator are kept.
const KEPT_DENOMINATOR: i64 = 12;
/// A quotient whose arguments have more bits before the point goes by logarithms, since its factors may be out of range.
const HUGE_BITS: u64 = 40;

/// The precision from which the series of a fraction serve. Those of a complex one are slower.
pub(super) fn fraction_series(z: &Operand) -> Bits {
    if z.is_real() { FRACTION_SERIES } else { Bits(12_000) }
}

/// Γ(z).
pub fn gamma(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let is_moderate = z.size() < p.0 as f64 / 16.0;
    match z.words() {
        Some((_, 1)) => gamma::gamma(&z.rough(), p, context),
        Some((above, below @ (2 | 3 | 4 | 6))) if is_moderate && (below == 2 || p >= BY_AGM) => {
            let (whole, part) = (above.div_euclid(below), above.rem_euclid(below));
            let start = Operand::fraction(part as i32, below as i32);
            let value = of_small_denominator(part, below, p + 8, context)?;
            Ok(value.mul(&context.aside(|| rising::by_steps(&start, whole, p + 8, context))?, p))
        }
        _ if z.short().is_some() && is_moderate && p >= fraction_series(z) => {
            sharpened(&[z], p, context, |bits| by_incomplete(z, bits, context))
        }
        // A parameter comes again and again, so its value is kept.
        Some((above @ 1..=100, below @ ..=KEPT_DENOMINATOR)) if p < FRACTION_SERIES => {
            let compute = |p: Bits, context: &Context| Ok(gamma::gamma(&z.fine(p), p, context)?.re);
            let place = (above * (KEPT_DENOMINATOR + 1) + below) as u64;
            Ok(context.numbered_constant(("gamma", place), p, compute)?.into())
        }
        _ => gamma::gamma(&z.fine(p), p, context),
    }
}

/// The principal logarithm of Γ(z).
pub fn log_gamma(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.short().is_some() && z.is_positive() && z.size() < p.0 as f64 / 16.0 && p >= FRACTION_SERIES {
        // A fraction that is not 1 or 2 is far enough from them for these bits.
        let value = gamma(z, p + 80, context)?;
        return context.aside(|| complex::log(&value, p, context));
    }
    lgamma(&z.fine(p + 8), p, context)
}

/// 1/Γ(z), which has no pole. It stops wherever Γ(z) is past the range of exponents.
pub fn reciprocal(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.is_pole_of_gamma() {
        return Ok(Complex::int(0));
    } else if z.short().is_none() && z.estimate().0 < 0.5 && z.estimate().1.abs() < 1.0 {
        let mirrored = gamma(&z.taken_from(1, p + z.whole_bits().min(64) + 16), p + 4, context)?;
        return Ok(sin_pi(z, p + 4, context)?.mul(&mirrored, p + 4).div_real(&context.pi(p + 4)?, p));
    }
    if z.error().top() > -8 && !z.leans_left() {
        // A wide image of Γ may hold zero, and that of its logarithm does no harm.
        return complex::exp(&-lgamma(&z.rough(), p + 8, context)?, p, context);
    }
    let value = gamma(z, p + 2, context)?;
    if value.upper().top() < -Mag::RANGE { Err(Stop::Overflow) } else { Ok(value.recip(p)) }
}

/// The product of Γ at the points `above` over that at the points `below`.
pub(super) fn quotient(
    above: &[&Operand],
    below: &[&Operand],
    p: Bits,
    context: &Context,
) -> Outcome<Complex> {
    let all = || above.iter().chain(below);
    if above.iter().any(|z| z.is_pole_of_gamma()) {
        return Err(POLE);
    } else if below.iter().any(|z| z.is_pole_of_gamma()) {
        let is_regular = above.iter().all(|z| !z.may_be_pole_of_gamma());
        return Ok(if is_regular { Complex::int(0) } else { Complex::UNKNOWN });
    }
    let (whole_bits, p) = (all().map(|z| z.whole_bits()).fold(0, u64::max), p + 4);
    context.aside(|| {
        if whole_bits <= HUGE_BITS {
            let times = |product: Complex, factor: Complex| product.mul(&factor, p);
            let product =
                above.iter().try_fold(Complex::int(1), |x, z| Ok(times(x, gamma(z, p, context)?)))?;
            return below.iter().try_fold(product, |x, z| Ok(times(x, reciprocal(z, p, context)?)));
        }
        context.allow(whole_bits as i64)?;
        let (bits, mut sum) = (p + whole_bits + Bits(whole_bits).log2() + 4, Complex::int(0));
        for (place, z) in all().enumerate() {
            let log = lgamma(&z.fine(bits), bits, context)?;
            sum = if place < above.len() { sum.add(&log, bits) } else { sum.sub(&log, bits) };
        }
        let value = complex::exp(&sum, p, context)?;
        Ok(real_if(all().all(|z| z.is_real()), value))
    })
}

/// Euler's beta function.
pub fn beta(a: &Operand, b: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    for (a, b) in [(a, b), (b, a)] {
        // This is also its limit where Γ(a) and Γ(a + b) both have poles.
        if let Some(n @ 1..) = b.integer().filter(|&n| n < 64 || a.is_pole_of_gamma()) {
            let below = rising::rising_factorial(a, b, p + 4, context)?;
            if below.is_zero() {
                return Err(POLE);
            }
            return complex::divide(&gamma(&Operand::int(n), p + 4, context)?, &below, p, context);
        }
    }
    let may_be_natural =
        |x: &Operand| x.taken_from(1, p + x.whole_bits().min(1 << 20)).may_be_pole_of_gamma();
    if (a.is_pole_of_gamma() && may_be_natural(b)) || (b.is_pole_of_gamma() && may_be_natural(a)) {
        return Ok(Complex::UNKNOWN);
    }
    quotient(&[a, b], &[&a.sum_to_places(b, p, context)?], p, context)
}

fn by_incomplete(a: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    // Each series gives about half of the bits. Γ falls by e^(−π/2) for each unit of the imaginary part.
    let (re, im) = a.estimate();
    let p = p + (2.3 * im.abs()) as u64;
    let n = Operand::int(((0.35 * p.0 as f64 + 2.0 * a.size() + 32.0) as i64 | 15) + 1);
    let lower = Series { above: &[], below: &[&a.add_int(1, p)], x: &n };
    let gained = n.size() * std::f64::consts::LOG2_E - re.max(0.0) * n.size().log2();
    let lower =
        a.under(&lower.sum(if a.is_positive() { p } else { p.adjusted(-gained as i64) }, context)?, p);
    let places = p.adjusted(-lower.lower().top().max(0));
    let upper = context.aside(|| scaled_u(&Operand::int(1), &a.taken_from(1, p), &n, places, context))?;
    let Some(upper) = upper else { return gamma::gamma(&a.fine(p), p, context) };
    let factor = power(&n, a, p, context)?.mul(&exp(&n.negated(), p, context)?, p);
    Ok(lower.add(&n.under(&upper, p), p).mul(&factor, p))
}

/// Γ(part/below) between 0 and 1, from the complete elliptic integral at its singular values.
fn of_small_denominator(part: i64, below: i64, p: Bits, context: &Context) -> Outcome<Complex> {
    let pi = context.pi(p)?;
    let root = |n: i64| Real::from(n).sqrt(p);
    // Γ(1/3)³ = 2^(4/3)·π²/(3^(1/4)·M(1, (√6 + √2)/4)).
    let third = |p: Bits, context: &Context| {
        let (pi, root_of_three) = (context.pi(p + 8)?, Real::from(3).sqrt(p + 8));
        let b = root_of_three.add_int(2, p + 8).sqrt(p + 8).scaled(-1);
        let ratio = pi.square(p + 8).div(&Means { a: Real::one(), b }.limit(p + 8, context)?, p + 8);
        let ninth_power = ratio.pow(3, p + 8).scaled(4).div(&root_of_three.sqrt(p + 8).pow(3, p + 8), p + 8);
        Ok(power(&ninth_power.into(), &Operand::fraction(1, 9), p, context)?.re)
    };
    let first = match below {
        2 => return Ok(pi.sqrt(p).into()),
        3 => context.constant("gamma(1/3)", p, third)?,
        // Γ(1/4)² = (2π)^(3/2)/M(1, √2).
        4 => {
            let turn = pi.clone().scaled(1);
            let mean = Means { a: Real::one(), b: root(2) }.limit(p, context)?;
            turn.mul(&turn.sqrt(p), p).div(&mean, p).sqrt(p)
        }
        // Γ(1/6) = Γ(1/3)²·√(3/π)/∛2.
        _ => {
            let square = context.constant("gamma(1/3)", p, third)?.square(p);
            let cube_root = power(&Operand::int(2), &Operand::fraction(1, 3), p, context)?.re;
            square.mul(&Real::from(3).div(&pi, p).sqrt(p), p).div(&cube_root, p)
        }
    };
    context.note("AGM (§7)");
    if part == 1 {
        return Ok(first.into());
    }
    // 2 sin(π/n) is √3, √2 and 1 for these n.
    let twice_sine = root(match below {
        3 => 3,
        4 => 2,
        _ => 1,
    });
    Ok(pi.scaled(1).div(&twice_sine.mul(&first, p), p).into())
}
