//! The Bernoulli numbers, and the sums that the asymptotic series of Γ and ζ make of them.
//!
//! |B₂ₖ| = ζ(2k)·cₖ, with the scale cₖ = 2(2k)!/(2π)²ᵏ. For a large k, ζ(2k) takes few terms of its own series, and it is
//! kept as it is. For a small one, few terms still give B₂ₖ times its denominator to within a half. That is a whole
//! number (von Staudt and Clausen), and shorter than the precision.

use std::sync::Arc;

use super::factorial;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::engines::Operand;
use crate::functions::methods::words::{least_factor, product};
use crate::runtime::{Context, Outcome};

/// Below this precision all terms are kept as values of ζ, which saves a division in each.
const EXACT_TERMS: Bits = Bits(2000);
/// The exact terms in a row, which share one long product.
const ROW: usize = 16;

/// The denominator of Bₙ for an even n: the primes q where q − 1 divides n.
pub fn denominator(n: u64) -> Real {
    let divisors = (1..=n.isqrt())
        .filter(|d| n.is_multiple_of(*d))
        .flat_map(|d| [Some(d), Some(n / d).filter(|&e| e != d)]);
    product(divisors.flatten().map(|d| d + 1).filter(|q| (2..=q.isqrt()).all(|j| !q.is_multiple_of(j))))
}

/// cₖ.
pub(super) fn scale(k: u64, p: Bits, context: &Context) -> Outcome<Real> {
    let bits = p + Bits(k).log2() + 4;
    let factorial = context.aside(|| factorial::factorial(2 * k, p, context))?.re;
    Ok(factorial.div(&context.pi(bits)?.scaled(1).pow(2 * k, bits), p).scaled(1))
}

/// About the bits of B₂ₖ before the point.
fn whole_bits(k: u64) -> f64 {
    2.0 * k as f64 * (k as f64 / 8.539).log2() + 0.5 * (k as f64).log2() + 3.0
}

/// The powers j⁻ⁿ of the odd j from 3 on, for one even n after another.
#[derive(Default)]
struct OddPowers(Vec<Real>);

impl OddPowers {
    /// ζ(n) − 1 to `p` places. `step` makes a power from that of the n before, given j² and a precision.
    fn zeta_less_one(&mut self, n: u64, p: Bits, step: fn(&Real, &Real, Bits) -> Real) -> Real {
        // The terms from the odd j on add up to less than j⁻ⁿ(1 + j/2(n − 1)), and so to less than j¹⁻ⁿ.
        let last = ((p.0 as f64 / (n - 1) as f64).exp2() as u64) | 1;
        let (count, p) = (last as usize / 2, p + 24);
        self.0.resize(count, Real::UNKNOWN);
        let mut sum = Real::ZERO;
        for (place, power) in self.0.iter_mut().enumerate().rev() {
            let j = 2 * place as u64 + 3;
            let own = p.adjusted(-((n as f64 * (j as f64).log2()) as i64)) + 8;
            *power = step(power, &((j * j) as i64).into(), own);
            if power.accuracy() < own.signed() - 20 {
                *power = product([j]).pow(n, own + 64).recip(own + 64);
            }
            sum = sum.add(power, own);
        }
        let rest = Mag::pow2(1 - ((n - 1) as f64 * ((last + 2) as f64).log2()) as i64);
        // The even terms multiply the sum by 1/(1 − x) = (1 + x)(1 + x²)(1 + x⁴)…, for x = 2⁻ⁿ.
        let (mut sum, mut shift) = (sum.widened(rest), n as i64);
        while shift < p.signed() {
            sum = sum.add(&sum.clone().scaled(-shift), p).add(&Real::one().scaled(-shift), p);
            shift *= 2;
        }
        sum.widened(Mag::pow2(2 - shift))
    }
}

/// The numerator of |B₂ₖ| and its denominator, for each k from 1 to half the `length`.
fn fractions(length: usize, _: Bits, context: &Context) -> Outcome<Vec<Real>> {
    let count = length.div_ceil(2) as u64;
    let bits_for = |k: u64| Bits(whole_bits(k).max(0.0) as u64 + 8 * Bits(k).log2() + 40);
    context.admit_numbers(count / 2 + 8, bits_for(count))?;
    let turn = context.pi(bits_for(count))?.scaled(1).square(bits_for(count));
    let (mut scale, mut powers) = (scale(count, bits_for(count), context)?, OddPowers::default());
    let mut values = Vec::with_capacity(length + 1);
    let mut denominators = vec![Real::from(2); count as usize];
    for prime in (3..=2 * count + 1).step_by(2).filter(|&q| least_factor(q) == q) {
        for below in denominators.iter_mut().skip(prime as usize / 2 - 1).step_by(prime as usize / 2) {
            *below = below.mul(&(prime as i64).into(), Bits::EXACT);
        }
    }
    for (k, below) in (1..=count).rev().zip(denominators.into_iter().rev()) {
        context.check()?;
        let n = 2 * k;
        let needed = Bits(4 + (scale.upper() * below.upper()).top().max(0) as u64);
        if scale.accuracy() < needed.signed() + 4 {
            scale = self::scale(k, needed + 64, context)?;
        }
        let (rest, bits) = (powers.zeta_less_one(n, needed, Real::mul), needed + 8);
        let near = scale.mul(&rest, bits.adjusted(-(n as i64))).add(&scale, bits).mul(&below, bits);
        let above = if near.radius().top() < 0 { near.mid().nearest_integer().into() } else { Real::UNKNOWN };
        values.extend([below, above]);
        let bits = bits_for(k);
        scale = scale.mul(&turn, bits).div(&product([n, n - 1]), bits);
    }
    values.reverse();
    Ok(values)
}

/// At least `count` of those pairs, one after the other.
fn kept_fractions(count: usize, context: &Context) -> Outcome<Arc<[Real]>> {
    context.table("Bernoulli", 2 * count, Bits(64), fractions)
}

/// ζ(2k) for k from 1 to `count`, each to `p` bits, by way of the fractions.
pub fn even_zetas(count: usize, p: Bits, context: &Context) -> Outcome<Vec<Real>> {
    context.admit_numbers(count as u64, p)?;
    let (fractions, bits) = (kept_fractions(count, context)?, p + Bits(count as u64).log2() + 4);
    let (turn, mut inverse) = (context.pi(bits)?.scaled(1).square(bits), Real::one().scaled(-1));
    let zeta = |(pair, k): (&[Real], u64)| {
        context.check()?;
        inverse = inverse.mul(&turn, bits).div(&product([2 * k, 2 * k - 1]), bits);
        Ok(inverse.mul(&pair[0], bits).div(&pair[1], p))
    };
    fractions.chunks(2).zip(1..=count as u64).map(zeta).collect()
}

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
