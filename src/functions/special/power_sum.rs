//! Sums of powers of the first integers, by way of the primes.

use crate::ball::{Bits, Complex, Field};
use crate::functions::constants::primes::{KEPT_LOGARITHMS, log_of_smooth};
use crate::functions::elementary::{complex, power};
use crate::functions::engines::{Operand, of_operands};
use crate::functions::methods::words::least_factor;
use crate::runtime::{Context, Outcome};

/// From this precision, a root costs less than an exponential.
const ROOTS: Bits = Bits(3000);

/// Σ k⁻ˢ for k < n, and n⁻ˢ, to within about 2⁻ᵖ.
///
/// Only an odd prime takes an exponential. Another odd k takes one product, and the even ones come from the sums of
/// the odd ones up to n/2, n/4 and so on, by Horner's rule in 2⁻ˢ.
pub(super) fn power_sum(exact: &Operand, n: u64, p: Bits, context: &Context) -> Outcome<(Complex, Complex)> {
    let s = exact.ball_to_places(p + 16);
    let (whole, sigma) = (exact.integer(), exact.estimate().0.max(0.0));
    let has_roots = p >= ROOTS && exact.words().is_some_and(|words| words.1 < 100);
    let bits_for = |k: u64| p.adjusted(-((sigma * (k as f64).log2()) as i64));
    let power_of = |k: u64| match whole {
        Some(whole) => power::integer_power(&Complex::int(k as i64), -whole, bits_for(k), context),
        None if has_roots => {
            of_operands::power(&Operand::int(k as i64), &exact.negated(), bits_for(k), context)
        }
        None => {
            let bits = bits_for(k).adjusted(s.upper().top().max(0) + 6);
            complex::exp(&-s.mul_real(&log_of_smooth(k, bits, context)?, bits), bits_for(k), context)
        }
    };
    // The odd powers up to n/3 are kept, and so are the logarithms of the small primes.
    let logarithms =
        if whole.is_some() || has_roots { 0 } else { (2 * n / Bits(n).log2()).min(KEPT_LOGARITHMS) };
    context.admit_numbers(n / 3 + logarithms, p + 512)?;
    let (half, mut kept) = (power_of(2)?, Vec::with_capacity(n as usize / 6 + 2));
    kept.push(Complex::int(1));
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
