//! The nodes and weights of the Gauss–Legendre rule.
//!
//! Pₙ and its slope are taken at a double next to each zero, where every product is short. Legendre's equation gives the
//! Taylor series there, Newton's method runs on that, and its last step is a certificate. On [−1, 1] no derivative of Pₙ is
//! larger than at 1, so the k-th Taylor coefficient is at most Bᵏ/k!², with B = n(n + 1)/2.

use super::even_polynomial::EvenPolynomial;
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::kernel::Limb;

/// A double is within 2 to minus this of its zero.
const NEAR: i64 = 48;

/// Pₙ for an even n.
#[derive(Debug)]
pub struct Legendre {
    n: i64,
    /// Pₙ(x), and x·Pₙ′(x).
    polynomials: [EvenPolynomial; 2],
    /// The precision of the nodes.
    p: Bits,
    /// At most the bits that each Taylor term gains.
    gain: i64,
    terms: i64,
    /// At least the size of the Taylor remainder, and of that of the slope.
    remainders: [Mag; 2],
}

impl Legendre {
    /// The most nodes.
    pub const MAX_DEGREE: u32 = 4096;

    /// For `n` nodes of `p` bits.
    pub fn new(n: u32, p: Bits) -> Self {
        let (n, log) = (i64::from(n), Bits(n.into()).log2());
        let (p, m) = (p + 2 * log + 8, n / 2);
        // This makes up for the size of the coefficients.
        let wide = p + (n as u64 * 13 / 10) + 2 * log;
        let ratio = |c: &Real, above: i64, below: i64| c.mul(&above.into(), wide).div(&below.into(), wide);
        let mut c = (1..=m).fold(Real::one(), |c, j| ratio(&c, 1 - 2 * j, 2 * j));
        let mut coefficients = [Vec::new(), Vec::new()];
        for j in 0..=m {
            coefficients[0].push(c.clone());
            coefficients[1].push(c.mul(&(2 * j).into(), wide));
            c = ratio(&c, -(m - j) * (n + 2 * j + 1), (j + 1) * (2 * j + 1));
        }
        let step = Mag::from((n * (n + 1) / 2) as u64).scaled(-NEAR);
        let (mut terms, mut remainder) = (0, Mag::ONE);
        while terms < 2 || remainder.top() > -p.signed() - NEAR {
            terms += 1;
            remainder = remainder * step / Mag::from((terms * terms) as u64);
        }
        let remainders = [remainder, (remainder * Mag::from(terms as u64)).scaled(NEAR)];
        Self {
            n,
            polynomials: coefficients.map(|coefficients| EvenPolynomial::new(&coefficients, p + 2 * log + 4)),
            p,
            gain: NEAR - 2 * log as i64 - 1,
            terms: terms.min(n + 1),
            remainders,
        }
    }

    /// Zero `k` from the right as a double, by Newton's method from Tricomi's estimate.
    fn guess(&self, k: u32) -> f64 {
        let n = self.n as f64;
        let mut x = (std::f64::consts::PI * (f64::from(k) + 0.75) / (n + 0.5)).cos()
            * (1.0 - (n - 1.0) / (8.0 * n * n * n));
        for _ in 0..8 {
            let next =
                |(last, value): (f64, f64), j: f64| (value, (x * value - last) * (j / (j + 1.0)) + x * value);
            let (last, value) = (1..self.n).map(|j| j as f64).fold((1.0, x), next);
            let step = value * (1.0 - x) * (1.0 + x) / (n * (last - x * value));
            x -= step;
            if (step * n).abs() < 1e-9 {
                break;
            }
        }
        x
    }

    /// The Taylor coefficients about `x`, which is `limb`/2⁶⁴, each to the bits that its term needs.
    fn taylor(&self, x: &Real, limb: Limb) -> Vec<Real> {
        let mut c = vec![self.polynomials[0].at(limb), self.polynomials[1].at(limb).div(x, self.p)];
        let gap = Real::one().sub(&x.square(Bits::EXACT), Bits::EXACT);
        for k in 0..self.terms - 2 {
            let (p, place) = (self.p.adjusted(-k * self.gain), k as usize);
            let first = c[place + 1].mul(&x.mul(&(2 * (k + 1) * (k + 1)).into(), Bits::EXACT), p);
            let second = c[place].mul(&(k * (k + 1) - self.n * (self.n + 1)).into(), p);
            c.push(first.add(&second, p).div(&gap.mul(&((k + 1) * (k + 2)).into(), Bits::EXACT), p));
        }
        c
    }

    /// The Taylor polynomial and its slope at `delta`, to `p` places.
    fn at(&self, c: &[Real], delta: &Real, p: Bits) -> [Real; 2] {
        let count = if p < self.p { (p.signed() / self.gain + 2) as usize } else { c.len() };
        let (mut value, mut slope) = (Real::ZERO, Real::ZERO);
        for (k, coefficient) in c.iter().enumerate().take(count).rev() {
            let bits = p.adjusted(-(k as i64 - 1).max(0) * self.gain);
            slope = slope.mul(delta, bits).add(&value, bits);
            value = value.mul(delta, bits).add(coefficient, bits);
        }
        [value, slope]
    }

    /// Zero `k` from the right, and its weight 2/((1 − x²)·Pₙ′(x)²). The caller checks that the zeros differ.
    pub fn node(&self, k: u32) -> [Real; 2] {
        let limb = (self.guess(k) * 2f64.powi(64)) as Limb;
        let (start, p) = (Real::from(Float::from_limbs(false, &[limb], -64)), self.p);
        let (c, lost) = (self.taylor(&start, limb), 6 * Bits(self.n as u64).log2());
        let mut goals = vec![p / 2 + lost];
        while let Some(&last) = goals.last().filter(|last| last.0 > 100 + lost) {
            goals.push(last / 2 + lost / 2);
        }
        let mut delta = -c[0].div(&c[1], Bits(64)).midpoint();
        for &bits in goals.iter().rev() {
            let [value, slope] = self.at(&c, &delta, bits);
            delta = delta.sub(&value.div(&slope, bits), bits).midpoint();
        }
        let [value, slope] = self.at(&c, &delta, p);
        let (value, slope) = (value.widened(self.remainders[0]), slope.widened(self.remainders[1]));
        // Within `reach` the slope changes by under half, so a zero lies there. |P″| ≤ B²/2 and |P‴| ≤ B³/6.
        let (most, reach) =
            (Mag::from((self.n * (self.n + 1) / 2) as u64), (value.upper() / slope.lower()).scaled(1));
        let drift = reach * most.square();
        if drift > slope.lower().scaled(-1) || delta.upper().top() > -NEAR {
            return [Real::UNKNOWN, Real::UNKNOWN];
        }
        let (x, step) = (start.add(&delta, Bits::EXACT), -value.div(&slope.clone().widened(drift), p));
        let gap = |x: &Real| x.add_int(1, p).mul(&(-x.clone()).add_int(1, p), p);
        let bend = x
            .mul(&slope, p)
            .scaled(1)
            .sub(&value.mul(&(self.n * (self.n + 1)).into(), p), p)
            .div(&gap(&x), p);
        let (zero, slope) =
            (x.add(&step, p), slope.add(&bend.mul(&step, p), p).widened(reach * drift * most));
        let weight = gap(&zero).mul(&slope.square(p), p).recip(p).scaled(1);
        [zero, weight]
    }
}
