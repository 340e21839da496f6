//! Elementary functions of operands. Each takes the short way for a fraction, and none names its algorithm.

use super::Operand;
use crate::ball::{Bits, Complex, Field, Real};
use crate::functions::constants::primes::log_of_smooth;
use crate::functions::elementary::{complex, exp as real_exp, power as powers, trig};
use crate::runtime::{Context, Outcome};

/// From this precision, roots beat exp and log for a small fraction in the exponent.
const ROOTS: Bits = Bits(3000);
/// From this precision, the series of the primes beat the general logarithm for a fraction of tiny integers.
const PRIME_SERIES: Bits = Bits(20_000);

/// eᶻ.
pub fn exp(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    context.aside(|| match z.words().and_then(|words| real_exp::exp_of_fraction(words, p, context)) {
        Some(value) => Ok(value?.into()),
        None => complex::exp(&z.ball_to_places(p + 2), p, context),
    })
}

/// The principal logarithm.
pub fn log(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    context.aside(|| match z.words() {
        Some((above @ 1..=10, below @ ..=10)) if p >= PRIME_SERIES => {
            let [above, below] = [above, below].map(|n| log_of_smooth(n as u64, p + 8, context));
            Ok(above?.sub(&below?, p).into())
        }
        // A fraction is no nearer to 1 than a unit of its denominator.
        Some((_, below)) => complex::log(&z.ball(p + u64::from(below.ilog2()) + 2), p, context),
        None => complex::log(&z.ball(p + 2), p, context),
    })
}

/// The principal value of z^w. A negative z with a real w keeps exact zeros.
pub fn power(z: &Operand, w: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    context.aside(|| {
        if let Some(n) = w.integer() {
            return powers::integer_power(&z.ball(p + w.whole_bits() + 2), n, p, context);
        } else if z.integer() == Some(1) {
            return Ok(Complex::int(1));
        } else if z.is_real() && z.leans_left() && !z.may_be_zero() {
            let size = power(&z.negated(), w, p + 2, context)?;
            return Ok(size.mul(&exp_pi_i(w, p + 2, context)?, p));
        }
        let lost = w.whole_bits().min(z.known_bits().0).min(w.known_bits().0);
        context.allow(lost as i64)?;
        let bits = p + lost + 8;
        let by_roots = w.words().filter(|&(_, below)| below == 2 || (p >= ROOTS && below < 1000));
        if let Some(value) =
            by_roots.and_then(|words| powers::fractional_power(&z.ball(bits), words, p, context))
        {
            return value;
        } else if z.may_be_zero() || lost > 60 {
            return powers::power(&z.ball(bits), &w.ball(bits), p, context);
        }
        let bits = bits + Bits(z.rough().upper().top().unsigned_abs()).log2();
        complex::exp(&w.times(&log(z, bits, context)?, bits), p, context)
    })
}

/// e^(iπz). A part that vanishes is exactly zero.
pub fn exp_pi_i(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let (rest, quarters) = quarter_turns(z, p);
    if rest.is_zero() {
        return Ok(turned(Complex::int(1), quarters));
    }
    let value = context.aside(|| complex::exp(&angle(&rest, p, context)?.times_i(), p, context))?;
    Ok(turned(value, quarters))
}

/// sin πz, which is exactly zero at an integer.
pub fn sin_pi(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let (rest, quarters) = quarter_turns(z, p);
    wave(&rest, quarters, p, context)
}

/// cos πz, which is exactly zero halfway between two integers.
pub fn cos_pi(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let (rest, quarters) = quarter_turns(z, p);
    wave(&rest, quarters + 1, p, context)
}

/// cot πz.
pub fn cot_pi(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let (rest, quarters) = quarter_turns(z, p);
    let angle = angle(&rest, p, context)?;
    context.aside(|| match quarters % 2 {
        0 => complex::cot(&angle, p, context),
        _ => Ok(-complex::tan(&angle, p, context)?),
    })
}

/// cos z and sin z.
pub fn cos_sin(z: &Operand, p: Bits, context: &Context) -> Outcome<[Complex; 2]> {
    context.aside(|| {
        let angle = z.ball_to_places(p + 2);
        if !z.is_real() {
            return Ok([complex::cos(&angle, p, context)?, complex::sin(&angle, p, context)?]);
        }
        let turn = z.words().and_then(|words| trig::rotation_of_fraction(words, p, context));
        let Complex { re: cos, im: sin } = turn.unwrap_or_else(|| trig::rotation(&angle.re, p, context))?;
        Ok([cos.into(), sin.into()])
    })
}

/// 1/√π.
pub fn inverse_root_of_pi(p: Bits, context: &Context) -> Outcome<Real> {
    let compute = |p: Bits, context: &Context| Ok(context.pi(p + 2)?.sqrt(p + 2).recip(p));
    context.aside(|| context.constant("1/sqrt pi", p, compute))
}

/// z less the nearest multiple n/2 of a half, and n modulo 4.
fn quarter_turns(z: &Operand, p: Bits) -> (Operand, u64) {
    let bits = p + z.whole_bits().min(128) + 8;
    let (whole, rest) = z.scaled(1, bits).split(bits);
    (rest.scaled(-1, bits), whole.modulo_four())
}

/// πz, with `p` bits after the point.
fn angle(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let bits = p + z.whole_bits().min(64) + 4;
    Ok(z.times(&context.pi(bits)?.into(), bits))
}

fn turned(z: Complex, quarters: u64) -> Complex {
    (0..quarters).fold(z, |z, _| z.times_i())
}

/// The sine of π·`rest` and some quarter turns.
fn wave(rest: &Operand, quarters: u64, p: Bits, context: &Context) -> Outcome<Complex> {
    let value = if rest.is_zero() {
        Complex::int(quarters as i64 % 2)
    } else {
        let function = if quarters.is_multiple_of(2) { complex::sin } else { complex::cos };
        context.aside(|| function(&angle(rest, p, context)?, p, context))?
    };
    Ok(if quarters % 4 >= 2 { -value } else { value })
}
