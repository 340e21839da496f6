//! The Bernoulli numbers.
//!
//! |B₂ₖ| = ζ(2k)·cₖ, with the scale cₖ = 2(2k)!/(2π)²ᵏ. Few terms of the series of ζ(2k) give B₂ₖ times its denominator to
//! within a half, and that is a whole number (von Staudt and Clausen).

use std::sync::Arc;

use super::factorial;
use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::words::{least_factor, product};
use crate::runtime::{Context, Outcome};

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
pub(super) fn whole_bits(k: u64) -> f64 {
    2.0 * k as f64 * (k as f64 / 8.539).log2() + 0.5 * (k as f64).log2() + 3.0
}

/// The powers j⁻ⁿ of the odd j from 3 on, for one even n after another.
#[derive(Default)]
pub(super) struct OddPowers(Vec<Real>);

impl OddPowers {
    /// ζ(n) − 1 to `p` places. `step` makes a power from that of the n before, given j² and a precision.
    pub(super) fn zeta_less_one(&mut self, n: u64, p: Bits, step: fn(&Real, &Real, Bits) -> Real) -> Real {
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
pub(super) fn kept_fractions(count: usize, context: &Context) -> Outcome<Arc<[Real]>> {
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
