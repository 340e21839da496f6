//! The sums that the asymptotic series of Γ, ψ and ζ make of the Bernoulli numbers.
//!
//! A late term takes ζ(2k) in place of B₂ₖ, since that needs few terms of its own series. An early one takes B₂ₖ as a
//! fraction, which is shorter than the precision.

use std::sync::Arc;

use super::bernoulli::{OddPowers, even_zetas, kept_fractions, scale, whole_bits};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::engines::Operand;
use crate::functions::methods::words::product;
use crate::runtime::{Context, Outcome};

/// Below this precision all terms are kept as values of ζ, which saves a division in each.
const EXACT_TERMS: Bits = Bits(2000);
/// The exact terms in a row, which share one long product.
const ROW: usize = 16;

/// ζ(2k) for k from 1 to `count`. Unless `p` is low, the precision falls evenly from that to nothing, and the first of
/// them, whose fractions are shorter, are left unknown.
fn zetas(count: usize, p: Bits, context: &Context) -> Outcome<Vec<Real>> {
    if p < EXACT_TERMS {
        return even_zetas(count, p + 8, context);
    }
    let bits_for = |k: u64| Bits(p.0 - p.0 * (k - 1) / count as u64 + 24);
    let short = (1..=count as u64).take_while(|&k| whole_bits(k) < bits_for(k).0 as f64).count();
    let mut values = vec![Real::UNKNOWN; short];
    let mut powers = OddPowers::default();
    for k in short as u64 + 1..=count as u64 {
        context.check()?;
        values.push(powers.zeta_less_one(2 * k, bits_for(k), Real::div).add_int(1, bits_for(k)));
    }
    Ok(values)
}

/// Σ ζ(2k)·q₁q₂…qₖ₋₁ over the first terms, and a bound on the next. Each qⱼ is u·fⱼ/(2π)².
pub(super) struct Sum {
    zetas: Arc<[Real]>,
    /// Bounds on the products of the q, up to that of the next term.
    sizes: Vec<Mag>,
    p: Bits,
}

impl Sum {
    /// `size` bounds |u·fⱼ|. Terms are taken until the next is below 2⁻ᵖ, or is over half of the last.
    pub(super) fn new(size: impl Fn(u64) -> Mag, p: Bits, context: &Context) -> Outcome<Self> {
        context.note_slowness();
        // This is above 1/(2π)².
        let inverse_turn = Mag::from(26_561).scaled(-20);
        let mut sizes = Vec::with_capacity(64);
        sizes.push(Mag::ONE);
        while let Some(&last) = sizes.last().filter(|last| last.top() > -p.signed()) {
            let ratio = size(sizes.len() as u64) * inverse_turn;
            sizes.push(last * ratio);
            if ratio.top() >= 0 {
                break;
            }
        }
        Ok(Self { zetas: context.table("even zeta", sizes.len() - 1, p, zetas)?, sizes, p })
    }

    /// The number of terms taken.
    pub(super) fn count(&self) -> usize {
        self.sizes.len() - 1
    }

    /// The ζ(2k) of the terms taken, if the table has them all.
    pub(super) fn zetas(&self) -> Option<&[Real]> {
        Some(&self.zetas[..self.count()]).filter(|zetas| zetas.first().is_none_or(Real::is_finite))
    }

    /// At least the next term, since ζ(2k) < 2.
    pub(super) fn next(&self) -> Mag {
        self.sizes[self.count()].scaled(1)
    }

    /// The precision of the term at this place.
    fn bits(&self, place: usize) -> Bits {
        self.p.adjusted(self.sizes[place].top()) + 8
    }

    /// The sum, where `factor` multiplies by fⱼ at a precision.
    pub(super) fn value(
        &self,
        u: &Operand,
        factor: impl Fn(&Complex, u64, Bits) -> Complex,
        context: &Context,
    ) -> Outcome<Complex> {
        let exact = self.zetas[..self.count()].partition_point(|zeta| !zeta.is_finite());
        let (mut sum, most) = (Complex::int(0), self.bits(exact) + 8);
        let ratio = u.times(&inverse_square_of_turn(most, context)?.into(), most);
        for place in (exact..self.count()).rev() {
            context.check()?;
            let bits = self.bits(place + 1);
            sum = factor(&sum, place as u64 + 1, bits)
                .mul(&ratio, bits)
                .add_real(&self.zetas[place], self.bits(place));
        }
        if exact == 0 {
            return Ok(sum);
        }
        let sum = sum.mul_real(&scale(exact as u64 + 1, most, context)?, most);
        let (total, p) = (self.with_fractions(sum, exact, u, factor, context)?, self.p + 8);
        Ok(total.mul_real(&context.pi(p)?.square(p), p))
    }

    /// T₁, given the T after the `exact` terms. Tₖ is cₖ times the sum from term k on, over the product of the q before
    /// it. So Tₖ = |B₂ₖ| + Tₖ₊₁·u·fₖ/(2k + 1)(2k + 2).
    fn with_fractions(
        &self,
        mut sum: Complex,
        exact: usize,
        u: &Operand,
        factor: impl Fn(&Complex, u64, Bits) -> Complex,
        context: &Context,
    ) -> Outcome<Complex> {
        let fractions = kept_fractions(exact, context)?;
        let (width, mut powers) = (if u.short().is_some() { 1 } else { ROW }, vec![Complex::int(1)]);
        context.admit_numbers(2 * width as u64 + 8, self.p)?;
        for _ in 0..width {
            powers.push(u.times(&powers[powers.len() - 1], self.p + 24));
        }
        for start in (0..exact).step_by(width).rev() {
            context.check()?;
            let end = exact.min(start + width);
            sum = if width == 1 {
                u.times(&sum, self.bits(end) + 8)
            } else {
                sum.mul(&powers[end - start], self.bits(end) + 8)
            };
            for place in (start..end).rev() {
                let (k, bits) = (place as u64 + 1, self.bits(place) + 8);
                let own = powers[place - start]
                    .mul_real(&fractions[2 * place], bits)
                    .div_real(&fractions[2 * place + 1], bits);
                sum = factor(&sum, k, bits).div_real(&product([2 * k + 1, 2 * k + 2]), bits).add(&own, bits);
            }
        }
        Ok(sum)
    }
}

/// 1/(2π)².
pub(super) fn inverse_square_of_turn(p: Bits, context: &Context) -> Outcome<Real> {
    let compute = |p: Bits, context: &Context| Ok(context.pi(p + 4)?.square(p + 4).recip(p).scaled(-2));
    context.aside(|| context.constant("1/(2 pi)^2", p, compute))
}
