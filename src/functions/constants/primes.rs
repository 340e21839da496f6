//! The logarithms of small integers, by way of the primes.

use crate::ball::{Bits, Field, Real};
use crate::functions::elementary::log;
use crate::functions::methods::bit_burst::arc_of_reciprocal;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::least_factor;
use crate::runtime::{Algorithms, Context, Outcome};
use crate::tuning;

/// The logarithms of primes are kept up to this one.
const KEPT: u64 = 20_000;
/// How many primes those are.
pub(crate) const KEPT_LOGARITHMS: u64 = 2262;
/// Below this precision a logarithm costs about as much as looking it up.
const WORTH_KEEPING: Bits = Bits(300);

/// log n, for an n ≥ 1 with small prime factors.
pub(crate) fn log_of_smooth(mut n: u64, p: Bits, context: &Context) -> Outcome<Real> {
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
        Ok(arc_of_reciprocal(&below, Signs::Same, p, context)?.add(&neighbours.scaled(-1), p))
    };
    match q {
        2 => context.log2(p),
        3..=KEPT if p >= WORTH_KEEPING => context.aside(|| context.numbered_constant(("log", q), p, compute)),
        _ => context.aside(|| compute(p, context)),
    }
}
