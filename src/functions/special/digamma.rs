//! ψ = Γ′/Γ, and the harmonic numbers.
//!
//! ψ(w) = log w − 1/2w − 2u Σ ζ(2k)(2k − 1)!·(−u)ᵏ⁻¹, with u = 1/(2πw)². For Re w > 0 the rest after K terms is at most
//! the next term times sec²ᴷ⁺³(½ arg w) (DLMF 5.11.ii).

use super::bernoulli_sum;
use super::gamma::{admit_precision, half_angle_secant_squared, least_argument};
use super::gamma_of_operand::fraction_series;
use super::gamma_table::Tabled;
use super::rising::rising;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::constants::euler;
use crate::functions::elementary::complex::POLE;
use crate::functions::engines::Operand;
use crate::functions::engines::dual::Dual;
use crate::functions::engines::enclose::{real_if, sharpened};
use crate::functions::engines::hypergeometric::Series;
use crate::functions::engines::of_operands::{cot_pi, log};
use crate::runtime::{Context, Outcome};

/// ψ(z).
pub fn digamma(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.is_pole_of_gamma() {
        return Err(POLE);
    } else if z.may_be_pole_of_gamma() {
        return Ok(Complex::UNKNOWN);
    }
    sharpened(&[z], p, context, |bits| Ok(real_if(z.is_real(), to_places(z, bits, context)?)))
}

/// ψ(x + 1) + γ, which is 1 + 1/2 + … + 1/x at a whole number.
pub fn harmonic(x: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let size = x.rough().upper();
    if size.top() < -p.signed() {
        // It is ζ(2)x − ζ(3)x² + …, and every later ζ is below 1.21.
        let slope = context.pi(p + 4)?.square(p + 4).div(&6.into(), p + 4);
        return Ok(x.times(&slope.into(), p).widened_like(size.square().scaled(1), &x.rough()));
    } else if let Some(n @ 1..) = x.integer().filter(|&n| n as u64 <= p.0) {
        return reciprocals(&Operand::int(1), n as u64, p + 4, context);
    }
    sharpened(&[x], p, context, |bits| {
        let bits = bits.adjusted(-size.top().min(0));
        let value = digamma(&x.sum_to_places(&Operand::int(1), bits, context)?, bits, context)?;
        Ok(value.add_real(&context.aside(|| euler(bits, context))?, bits))
    })
}

/// ψ(z) to within about 2⁻ᵖ, away from its poles.
fn to_places(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if z.leans_left() {
        let mirrored = to_places(&z.taken_from(1, p + 8), p, context)?;
        return Ok(mirrored.sub(&cot_pi(z, p, context)?.mul_real(&context.pi(p)?, p), p));
    } else if let Some(n) = z.integer().filter(|&n| n as u64 <= 8 * p.0) {
        let sum = reciprocals(&Operand::int(1), n as u64 - 1, p, context)?;
        return Ok(sum.add_real(&-context.aside(|| euler(p, context))?, p));
    } else if z.short().is_some() && p >= fraction_series(z) && z.size() < p.0 as f64 / 4.0 {
        let shift = z.estimate().0.ceil() as i64 - 1;
        let start = z.add_int(-shift.max(0), p);
        let sum = reciprocals(&start, shift.max(0) as u64, p, context)?;
        return Ok(of_fraction(&start, p, context)?.add(&sum, p));
    }
    let ball = z.ball(p + 16);
    if let Some(tabled) = Tabled::of(&ball, p, context)? {
        return Ok(tabled.digamma());
    }
    if ball.re.lower().top() < -1 && !ball.re.radius().is_zero() || ball.re.mid().top() < -1 {
        // One step leaves the pole at zero behind.
        let next = Operand::from(ball.add_int(1, p + 8));
        let is_clear = ball.re.radius().top() < 0;
        return Ok(if is_clear {
            to_places(&next, p, context)?.sub(&ball.recip(p), p)
        } else {
            Complex::UNKNOWN
        });
    }
    // For Re z ≥ x > 0, |ψ′(z)| ≤ Σ 1/|z + k|² ≤ 1/|z|² + π/2|z|.
    let inverse = Mag::ONE / ball.lower();
    let spread = ball.error() * inverse * (inverse + Mag::from(2));
    let p = p.min(Bits(32).adjusted(-spread.top().max(-(1 << 50))));
    let centre = if z.short().is_some() { z.clone() } else { ball.midpoint().into() };
    Ok(by_stirling(&centre, p, context)?.widened_like(spread, &ball))
}

/// For an exact z with Re z > 0.
fn by_stirling(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    context.note("Stirling's series");
    let ((x, y), p) = (z.estimate(), p + 4);
    let far = least_argument(z.is_real(), p);
    let pairs = if y.abs() > 2.0 * far { 0 } else { ((far - x).max(0.0) / 2.0).ceil() as u64 };
    admit_precision(z.whole_bits(), p)?;
    let w = z.add_int(2 * pairs as i64, p);
    let (rough, inverse) = (w.rough(), w.recip(p));
    let u = inverse.square(p).negated();
    let secant = half_angle_secant_squared(&rough);
    let (size, growth) = (u.rough().upper() * secant, |k: u64| 2 * k * (2 * k + 1));
    let sum = bernoulli_sum::Sum::new(|k| size * Mag::from(growth(k)), p, context)?;
    let factor = |sum: &Complex, k: u64, bits: Bits| sum.mul_real(&(growth(k) as i64).into(), bits);
    let total = sum.value(&u, factor, context)?.widened_like(sum.next() * secant.square(), &rough);
    let tail = -u.times(&total, p).mul_real(&bernoulli_sum::inverse_square_of_turn(p, context)?, p).scaled(1);
    let value =
        log(&w, p + 8, context)?.sub(&inverse.ball(p).into_owned().scaled(-1), p + 8).sub(&tail, p + 8);
    Ok(value.sub(&context.aside(|| reciprocals(z, 2 * pairs, p, context))?, p + 8))
}

/// 1/z + 1/(z + 1) + …, with `count` terms, for Re z ≥ 0. The count is even unless z is a fraction.
fn reciprocals(z: &Operand, count: u64, p: Bits, context: &Context) -> Outcome<Complex> {
    fn logarithmic_slope<F: Field>(z: F, pairs: u64, p: Bits, context: &Context) -> Outcome<F> {
        let product = rising(&Dual::variable(z), pairs, p, context)?;
        Ok(product.slope.div(&product.value, p))
    }
    match z {
        _ if count == 0 => Ok(Complex::int(0)),
        Operand::Short(_) => {
            let series = Series { above: &[z], below: &[&z.add_int(1, p)], x: &Operand::int(1) };
            Ok(z.under(&series.partial(count, p, context)?, p))
        }
        Operand::Ball(z) => match z.as_real() {
            Some(x) => Ok(logarithmic_slope::<Real>(x.clone(), count / 2, p, context)?.into()),
            None => logarithmic_slope(z.clone(), count / 2, p, context),
        },
    }
}

/// For 0 ≤ Re a ≤ 1, by the derivative of Γ(a) = Nᵃe⁻ᴺ·S/a + Γ(a, N), where S = Σ Nᵏ/(a + 1)ₖ.
///
/// Γ(a, N) and its derivative are the integrals of tᵃ⁻¹e⁻ᵗ and of that times log t, from N on. Each is below |Nᵃe⁻ᴺ|.
fn of_fraction(a: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let p = p + (2.3 * a.estimate().1.abs()) as u64 + 8;
    let n = Operand::int(((0.694 * p.0 as f64) as i64 | 63) + 1);
    let series = Series { above: &[], below: &[&a.add_int(1, p)], x: &n };
    let Dual { value, slope } = series.with_slope(if a.is_positive() { p } else { Bits(8) }, context)?;
    let factor = log(&n, p, context)?.sub(&a.recip(p).ball(p), p);
    let [above, below] = [value.mul(&factor, p).add(&slope, p), value].map(|part| a.under(&part, p));
    Ok(above.widened(Mag::ONE).div(&below.widened(Mag::ONE), p))
}
