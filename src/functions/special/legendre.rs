//! The Legendre function Pₙ(x) = ₂F₁(−n, n + 1; 1; (1 − x)/2), which is a polynomial for a whole n.

use super::gamma_of_operand::reciprocal;
use super::gauss::hyp2f1;
use super::rising::rising_factorial;
use crate::ball::{Bits, Complex, Field};
use crate::functions::engines::Operand;
use crate::functions::engines::enclose::{real_if, sharpened};
use crate::functions::engines::of_operands::cos_pi;
use crate::runtime::{Context, Outcome};

/// Pₙ(x), for any degree.
pub fn legendre(n: &Operand, x: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    if let Some(negative @ ..0) = n.integer() {
        return legendre(&Operand::int(-1 - negative), x, p, context);
    } else if n.is_integer() && x.leans_left() && !n.leans_left() {
        return Ok(legendre(n, &x.negated(), p, context)?.mul(&cos_pi(n, p, context)?, p));
    }
    let value = sharpened(&[n, x], p, context, |p| {
        let bits = p + 2 * n.whole_bits().min(64) + 16;
        match n.integer() {
            Some(degree) if x.size() < 0.7 || x.is_imaginary() => by_parity(degree, x, bits, p, context),
            _ => {
                let half = x.taken_from(1, bits).scaled(-1, bits);
                hyp2f1([&n.negated(), &n.next(bits), &Operand::int(1)], &half, p, context)
            }
        }
    })?;
    // The conical functions, of degree −½ + iτ, are real too.
    let is_conical = n.scaled(1, p).next(p).is_imaginary() && x.next(p).is_positive();
    Ok(real_if(is_conical, value))
}

/// With n = 2m + e and c = e + ½, Pₙ(x) = (−1)ᵐ(c)ₘ/m!·xᵉ·₂F₁(−m, m + c; c; x²) (DLMF 18.5.9, 18.7.15).
fn by_parity(n: i64, x: &Operand, fine: Bits, p: Bits, context: &Context) -> Outcome<Complex> {
    let (m, is_odd) = (n / 2, n % 2 == 1);
    let c = Operand::fraction(if is_odd { 3 } else { 1 }, 2);
    let top = c.add_int(m, fine);
    let sum = hyp2f1([&Operand::int(-m), &top, &c], &x.square(fine), p, context)?;
    let factor = rising_factorial(&c, &Operand::int(m), p, context)?;
    let factor = factor.mul(&context.aside(|| reciprocal(&Operand::int(m + 1), p, context))?, p);
    let value = if is_odd { x.times(&sum, p) } else { sum }.mul(&factor, p);
    Ok(if m % 2 == 0 { value } else { -value })
}
