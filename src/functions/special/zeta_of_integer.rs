//! ζ at a positive integer that is small beside the precision: by Euler's formula if it is even, and by Ramanujan's if odd.
//!
//! For n = 2m + 1, let Zₖ = (−1)ᵏζ(2k)ζ(2m + 2 − 2k), and let F and G be the sums of cₖqᵏ and of k·cₖqᵏ, where q = e^(−2π)
//! and cₖ is the sum of d⁻ⁿ over the divisors of k. For an odd m, ζ(n) = −ΣZₖ/π − 2F. For an even one, it is
//! −(Σ(m + 1 − 2k)Zₖ/π + 4πG)/m − 2F. Since cₖ < 1.21 and q < 2⁻⁹, either sum from term k on is below 2k·qᵏ.

use super::{bernoulli, zeta};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::elementary::exp;
use crate::functions::engines::Operand;
use crate::functions::methods::words::least_factor;
use crate::runtime::{Context, Outcome};

/// Whether these formulas beat the general ones.
pub(super) fn serves(n: u64, p: Bits) -> bool {
    if n.is_multiple_of(2) { n < p.0 && numerator_bits(n) + 64 < p / 2 } else { p.0 > 1000 && n < p.0 / 100 }
}

/// ζ(n), for n ≥ 2.
pub(super) fn zeta_of_integer(n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    let compute = |p: Bits, context: &Context| {
        if n.is_multiple_of(2) { even(n, p + 8, context) } else { odd(n, p, context) }
    };
    if n <= KEPT { context.numbered_constant(("zeta", n), p, compute) } else { compute(p, context) }
}

/// The values up to this one are kept.
const KEPT: u64 = 32;

/// More than the bits of the numerator of Bₙ.
fn numerator_bits(n: u64) -> Bits {
    Bits(n * Bits(n).log2().saturating_sub(3) + 32)
}

/// The Bernoulli number Bₙ, for a whole n ≥ 0. Past the first two it is −n·ζ(1 − n).
pub fn bernoulli_number(n: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    match n.integer().map(|n| n as u64) {
        Some(0) => Ok(Complex::int(1)),
        Some(1) => Ok(Complex::int(-1).scaled(-1)),
        Some(n) if n.is_multiple_of(2) && n < p.0 && numerator_bits(n) < p => {
            Ok(size_of_bernoulli(n, p, context)?.negated_if(n.is_multiple_of(4)).into())
        }
        _ => {
            let s = n.negated().sum_to_places(&Operand::int(1), p, context)?;
            Ok(-n.times(&zeta::of_operand(&s, p + 2, context)?, p))
        }
    }
}

/// |Bₙ| = ζ(n)·c, for an even n and its scale c. That times its denominator is whole, and a rough value tells which.
fn size_of_bernoulli(n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    context.note("Bernoulli number");
    context.aside(|| {
        let below = bernoulli::denominator(n);
        let size = bernoulli::scale(n / 2, Bits::ROUGH, context)?.upper() * below.upper();
        let rough = Bits(16).adjusted(size.top().max(0));
        let zeta = zeta::by_sums(&Operand::int(n as i64), rough, context)?.re;
        let above = zeta.mul(&bernoulli::scale(n / 2, rough, context)?, rough).mul(&below, rough);
        let is_sure = above.radius().top() < 0;
        Ok(if is_sure { Real::from(above.mid().nearest_integer()).div(&below, p) } else { Real::UNKNOWN })
    })
}

fn even(n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    Ok(size_of_bernoulli(n, p, context)?.div(&bernoulli::scale(n / 2, p, context)?, p))
}

fn odd(n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    context.note("Ramanujan's series");
    let (m, p) = (n as i64 / 2, p + 2 * p.log2() + 8);
    let pi = context.pi(p)?;
    let evens = bernoulli::even_zetas(m as usize + 1, p, context)?;
    let even = |k: i64| if k == 0 { Real::from(-1).scaled(-1) } else { evens[k as usize - 1].clone() };
    let mut products = Real::ZERO;
    for k in 0..=(m + 1) / 2 {
        context.check()?;
        // The terms at k and m + 1 − k are the same.
        let weight = if m % 2 == 0 { 2 * (m + 1 - 2 * k) } else { 2 - i64::from(2 * k == m + 1) };
        let product = even(k).mul(&even(m + 1 - k), p).mul(&weight.into(), p);
        products = products.add(&product.negated_if(k % 2 == 1), p);
    }
    let q = context.aside(|| exp::exp(&-pi.clone().scaled(1), p, context))?;
    let (mut sum, mut factor) = (products.div(&pi, p), Real::ZERO);
    if m % 2 == 0 {
        sum = sum.div(&m.into(), p);
        factor = pi.div(&m.into(), p).scaled(1);
    }
    Ok(-sum.add(&lambert_series(n, &q, &factor, p, context)?.scaled(1), p))
}

/// F + `factor`·G by rectangular splitting, for a factor from 0 to 4.
fn lambert_series(n: u64, q: &Real, factor: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    /// Less than the bits that each term gains.
    const GAIN: f64 = 9.06;
    let count = (p.0 as f64 / GAIN) as u64 + 2;
    let (width, bits_at) = (count.isqrt().min(400), |k: u64| p.adjusted(-(GAIN * k as f64) as i64) + 8);
    context.admit_numbers(width + 16, p)?;
    let mut powers = vec![Real::one(), q.clone()];
    for k in 2..=width as usize {
        powers.push(powers[k / 2].mul(&powers[k.div_ceil(2)], bits_at(k as u64)));
    }
    let [mut plain, mut weighted] = [Real::ZERO, Real::ZERO];
    for start in (0..count).step_by(width as usize).collect::<Vec<_>>().into_iter().rev() {
        context.check()?;
        let (bits, later) = (bits_at(start), bits_at(start + width));
        // Adding up the partial sums weights each term by its place in the row.
        let [mut row, mut rows] = [Real::ZERO, Real::ZERO];
        for k in (start.max(1)..count.min(start + width)).rev() {
            let own = bits_at(k);
            let [above, below] = [divisor_sum(k, n, own), Real::from(k as i64).pow(n, own + 16)];
            row = row.add(&powers[(k - start) as usize].mul(&above, own).div(&below, own), bits);
            if !factor.is_zero() {
                rows = rows.add(&row, bits);
            }
        }
        plain = plain.mul(&powers[width as usize], later).add(&row, bits);
        if !factor.is_zero() {
            let row = rows.add(&row.mul(&(start.max(1) as i64 - 1).into(), bits), bits);
            weighted = weighted.mul(&powers[width as usize], later).add(&row, bits);
        }
    }
    let rest = Mag::from(10 * count).scaled(-(GAIN * count as f64) as i64);
    Ok(plain.add(&weighted.mul(factor, p), p).widened(rest))
}

/// The sum of the n-th powers of the divisors of k.
fn divisor_sum(mut k: u64, n: u64, p: Bits) -> Real {
    let (mut product, p) = (Real::one(), p + 24);
    while k > 1 {
        let prime = least_factor(k);
        let (power, mut sum) = (Real::from(prime as i64).pow(n, p), Real::one());
        while k.is_multiple_of(prime) {
            (k, sum) = (k / prime, sum.mul(&power, p).add_int(1, p));
        }
        product = product.mul(&sum, p);
    }
    product
}
