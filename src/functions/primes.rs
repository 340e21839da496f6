//! The logarithms of small integers, and sums of powers, by way of the primes.

use super::taylor::Taylor;
use super::{bit_burst, complex, log, power};
use crate::ball::{Bits, Complex, Field, Real};
use crate::runtime::{Algorithms, Context, Outcome};
use crate::tuning;

/// The logarithms of primes are kept up to this one.
const KEPT: u64 = 20_000;

/// The least prime factor of n > 1.
fn least_factor(n: u64) -> u64 {
    [2].into_iter().chain((3..=n.isqrt()).step_by(2)).find(|&d| n.is_multiple_of(d)).unwrap_or(n)
}

/// log n, for an n ≥ 1 with small prime factors.
pub(super) fn log_of_smooth(mut n: u64, p: Bits, context: &Context) -> Outcome<Real> {
    let mut sum = Real::ZERO;
    while n > 1 {
        let (prime, mut count) = (least_factor(n), 0);
        while n.is_multiple_of(prime) {
            (n, count) = (n / prime, count + 1);
        }
        sum = sum.add(&log_of_prime(prime, p, context)?.mul(&count.into(), p), p);
    }
    Ok(sum)
}

/// log q = ½ log((q − 1)(q + 1)) + atanh(1/(2q² − 1)), where both neighbours have only smaller prime factors.
fn log_of_prime(q: u64, p: Bits, context: &Context) -> Outcome<Real> {
    let compute = |p: Bits, context: &Context| {
        if p < Bits(tuning::PRIME_SERIES_BITS) || q > KEPT || context.algorithms == Algorithms::Brent {
            return log::log(&(q as i64).into(), p, context);
        }
        let (below, neighbours) = (Real::from((2 * q * q - 1) as i64), log_of_smooth(q * q - 1, p, context)?);
        let (t, denominator) =
            bit_burst::series(Taylor::Atan, &Real::one(), &below.square(Bits::EXACT), p, context)?;
        Ok(t.div(&denominator.mul(&below, p), p).add(&neighbours.scaled(-1), p))
    };
    match q {
        2 => context.log2(p),
        3..=KEPT => context.aside(|| context.numbered_constant(("log", q), p, compute)),
        _ => context.aside(|| compute(p, context)),
    }
}

/// Σ k⁻ˢ for k < n, and n⁻ˢ, to within about 2⁻ᵖ.
///
/// Only an odd prime takes an exponential. Another odd k takes one product, and the even ones come from the sums of
/// the odd ones up to n/2, n/4 and so on, by Horner's rule in 2⁻ˢ.
pub(super) fn power_sum(s: &Complex, n: u64, p: Bits, context: &Context) -> Outcome<(Complex, Complex)> {
    let (whole, sigma) = (s.as_real().and_then(Real::to_i64), s.re.mid().to_f64().max(0.0));
    let bits_for = |k: u64| p.adjusted(-((sigma * (k as f64).log2()) as i64));
    let power_of = |k: u64| match whole {
        Some(whole) => power::integer_power(&Complex::int(k as i64), -whole, bits_for(k), context),
        None => {
            let bits = bits_for(k).adjusted(s.upper().top().max(0) + 6);
            complex::exp(&-s.mul_real(&log_of_smooth(k, bits, context)?, bits), bits_for(k), context)
        }
    };
    let (half, mut kept) = (power_of(2)?, vec![Complex::int(1)]);
    let (mut odd, mut sum, mut next) = (Complex::int(0), Complex::int(0), 1);
    for level in (0..(n - 1).ilog2() + 1).rev() {
        while next <= (n - 1) >> level {
            context.check()?;
            let term = match if next == 1 { 0 } else { least_factor(next) } {
                0 => Complex::int(1),
                prime if prime == next => power_of(next)?,
                prime => kept[prime as usize / 2].mul(&kept[(next / prime) as usize / 2], bits_for(next)),
            };
            odd = odd.add(&term, p);
            kept.extend((next > 1 && next <= n / 3).then_some(term));
            next += 2;
        }
        sum = sum.mul(&half, p).add(&odd, p);
    }
    Ok((sum, power_of(n)?))
}
