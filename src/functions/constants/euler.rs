//! Euler's constant, by Brent and McMillan's method (1980).
//!
//! With I = Σ (nᵏ/k!)² and S = Σ Hₖ(nᵏ/k!)² for k < N, and T = (1/4n) Σ (2k)!³/(k!⁴(16n)²ᵏ) for k < 2n,
//! γ is within 24e⁻⁸ⁿ of S/I − T/I² − log n, if N ≥ 4.9707n + 1 (Brent and Johansson, 2015).
//!
//! Both I and S come from one sum: with ε² = 0, Σ Π n²/(j + ε)² is I − 2εS.

use std::ops::Range;

use super::primes;
use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::engines::Operand;
use crate::functions::engines::hypergeometric::Series;
use crate::functions::methods::linear::Linear;
use crate::functions::methods::linear_series::LinearSeries;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::{Factors, product};
use crate::kernel::threads;
use crate::runtime::{Context, Interrupts, Outcome};

/// From this precision the sum has a tree of its own.
const TREE: Bits = Bits(16_000);

/// γ.
pub fn euler(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("euler", p, |p, context| {
        context.note("Brent–McMillan");
        // 8/log 2 > 11.54. The powers of n are cheap if it is nearly a power of two.
        let least = (p.0 + 5) * 100 / 1154 + 1;
        let n = [1, 3, 5, 9, 15]
            .map(|odd: u64| odd * least.div_ceil(odd).next_power_of_two())
            .into_iter()
            .fold(u64::MAX, u64::min);
        let bits = p + 2 * p.log2();
        let half = p / 2 + 64;
        let (ratio, inverse) =
            if p < TREE { by_summer(n, bits, half, context)? } else { by_tree(n, bits, half, context)? };
        let series = LinearSeries {
            p: &[Linear::new(2, -1); 3],
            q: &[Linear::constant(32), Linear::K, Linear::constant(n), Linear::constant(n)],
            t: |_, p: &Factors| p.times(1),
            signs: Signs::Same,
            below: &|_| 0.0,
        };
        let (t, q) = series.sum(2 * n, half, context.interrupts)?;
        let correction =
            t.add(&q, half).mul(&inverse.square(half), half).div(&q.mul(&product([4, n]), half), half);
        let value = ratio.sub(&correction, bits).sub(&primes::log_of_smooth(n, p, context)?, p);
        Ok(value.widened(Mag::pow2(5 - (n * 1154 / 100) as i64)))
    })
}

/// S/I to `p` bits, and 1/I to `half` as many.
fn by_summer(n: u64, p: Bits, half: Bits, context: &Context) -> Outcome<(Real, Real)> {
    let (one, square) = (Operand::int(1), Operand::int((n * n) as i64));
    let sum = context
        .aside(|| Series { above: &[], below: &[&one, &one], x: &square }.with_slope(p + 8, context))?;
    Ok((-sum.slope.re.div(&sum.value.re, p).scaled(-1), sum.value.re.recip(half)))
}

/// The same by a tree that takes each power of n once.
fn by_tree(n: u64, p: Bits, half: Bits, context: &Context) -> Outcome<(Real, Real)> {
    let Sum { q, t: [i, slope] } =
        split(1..n * 49_707 / 10_000 + 3, &product([n, n]), p, context.interrupts)?;
    // The sums from k = 0, times Q = (q₀ + q₁ε)². With U = T + Q, the sum's ε-part over its value is U₁/U₀ − 2q₁/q₀.
    let square = dual_square(&q, p);
    let (i, slope) = (i.add(&square[0], p), slope.add(&square[1], p));
    Ok((q[1].div(&q[0], p).sub(&slope.div(&i, p).scaled(-1), p), square[0].div(&i, half)))
}

/// For a range of j: q is Π (j + ε), and t/q² is the sum of the products of n²/(j + ε)² from its start.
struct Sum {
    q: [Real; 2],
    t: [Real; 2],
}

fn dual_product([a, b]: &[Real; 2], [c, d]: &[Real; 2], p: Bits) -> [Real; 2] {
    [a.mul(c, p), a.mul(d, p).add(&b.mul(c, p), p)]
}

fn dual_square([a, b]: &[Real; 2], p: Bits) -> [Real; 2] {
    [a.square(p), a.mul(b, p).scaled(1)]
}

fn split(Range { start, end }: Range<u64>, square: &Real, p: Bits, interrupts: &Interrupts) -> Outcome<Sum> {
    if end - start == 1 {
        return Ok(Sum { q: [product([start]), Real::one()], t: [square.clone(), Real::ZERO] });
    }
    interrupts.check()?;
    let middle = start.midpoint(end);
    let (left, right) = threads::join(
        (end - start) as usize,
        || split(start..middle, square, p, interrupts),
        || split(middle..end, square, p, interrupts),
    );
    let (left, right, power) = (left?, right?, square.pow(middle - start, p));
    let [first, second] = dual_product(&left.t, &dual_square(&right.q, p), p);
    let t = [first.add(&right.t[0].mul(&power, p), p), second.add(&right.t[1].mul(&power, p), p)];
    Ok(Sum { q: dual_product(&left.q, &right.q, p), t })
}
