//! π by the Gauss–Legendre iteration (Brent 1975, §8), and by the Chudnovskys' series.

use crate::ball::{Bits, Field, Mag, Newton, Real};
use crate::functions::methods::linear::Linear;
use crate::functions::methods::linear_series::LinearSeries;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::Factors;
use crate::kernel::threads;
use crate::runtime::{Algorithms, Context, Outcome, SharedConstant};
use crate::tuning;

impl Context<'_> {
    /// π, as a part of other work.
    pub fn pi(&self, p: Bits) -> Outcome<Real> {
        self.aside(|| pi(p, self))
    }
}

/// π.
pub fn pi(p: Bits, context: &Context) -> Outcome<Real> {
    match context.algorithms {
        Algorithms::Auto => context.shared(SharedConstant::Pi, p, chudnovsky),
        Algorithms::Brent => context.shared(SharedConstant::Pi, p, gauss_legendre),
    }
}

/// The Gauss–Legendre iteration. Before and after each step, (a + b)²/4t < π < a²/t.
#[derive(Debug)]
pub struct GaussLegendre {
    a: Real,
    b: Real,
    t: Real,
    steps: i64,
    p: Bits,
}

impl GaussLegendre {
    /// The start, for steps at `p` bits.
    pub fn new(p: Bits) -> Self {
        Self {
            a: Real::one(),
            b: Real::one().scaled(-1).sqrt_by(p, Newton::Paper),
            t: Real::one().scaled(-2),
            steps: 0,
            p,
        }
    }

    /// One step.
    pub fn step(&mut self) {
        let p = self.p;
        let change = self.a.sub(&self.b, p).scaled(-1);
        let bits = p.adjusted(2 * change.upper().top() + self.steps);
        self.t = self.t.sub(&change.square(bits).scaled(self.steps), p);
        let product = self.a.mul(&self.b, p);
        self.a = self.a.add(&self.b, p).scaled(-1);
        self.b = product.sqrt_by(p, Newton::Paper);
        self.steps += 1;
    }

    /// (a + b)²/4t.
    pub fn lower_bound(&self) -> Real {
        self.a.add(&self.b, self.p).square(self.p).div_by(&self.t, self.p, Newton::Paper).scaled(-2)
    }

    /// a²/t.
    pub fn upper_bound(&self) -> Real {
        self.a.square(self.p).div_by(&self.t, self.p, Newton::Paper)
    }

    /// At least π less the lower bound.
    ///
    /// With c = (a − b)/2, the next upper bound has the same numerator and t less 2ⁿc² below it. All t exceed
    /// 1/5, so it is higher by at most 25·2ⁿc².
    fn gap(&self) -> Mag {
        self.a.sub(&self.b, Bits::ROUGH).upper().square().scaled(self.steps + 3)
    }
}

fn gauss_legendre(p: Bits, context: &Context) -> Outcome<Real> {
    context.note("Gauss–Legendre (§8)");
    let mut iteration = GaussLegendre::new(p + 2 * p.log2() + 8);
    while iteration.gap().top() > -p.signed() {
        context.check()?;
        iteration.step();
    }
    Ok(iteration.lower_bound().widened(iteration.gap()))
}

/// 426880√10005/π = Σ (−1)ᵏ (6k)! (A + Bk)/((3k)! k!³ 640320³ᵏ).
///
/// The terms alternate and shrink, and term k is below (A + Bk)·2^(−47.11k), which bounds the rest.
fn chudnovsky(p: Bits, context: &Context) -> Outcome<Real> {
    const A: u64 = 13_591_409;
    const B: u64 = 545_140_134;
    context.note("Chudnovsky");
    let (p, terms) = (p + 8, (p.0 + 64) * 100 / 4711 + 2);
    let series = LinearSeries {
        p: &[Linear::new(2, -1), Linear::new(6, -5), Linear::new(6, -1)],
        q: &[Linear::K, Linear::K, Linear::K, Linear::constant(640_320u64.pow(3) / 24)],
        t: |k, p: &Factors| p.times(A + B * k),
        signs: Signs::Alternating,
        below: &|k| 47.1 * k as f64 - 48.0,
    };
    let (t, q) = series.sum(terms, p, context.interrupts)?;
    let rest = Mag::from(A + B * terms).scaled(-((terms * 4711 / 100) as i64));
    let sum = { t }.add(&q.mul(&Real::from(A as i64), p), p).widened(rest * q.upper());
    context.check()?;
    // A quotient of numbers near 1 needs no copy of them.
    let (above, below) = (q.mid().top(), sum.mid().top());
    let (quotient, root) = threads::join(
        if p < Bits(tuning::LEAN_BITS) { terms as usize } else { 0 },
        move || q.scaled(-above).div(&sum.scaled(-below), p).scaled(above - below),
        || Real::from(10_005 * 426_880 * 426_880).sqrt(p),
    );
    context.check()?;
    Ok(if p < Bits(tuning::LEAN_BITS) {
        quotient.mul(&root, p)
    } else {
        product_by_halves(&quotient, root, p)
    })
}

/// x·y, with transforms that are a quarter shorter than the one of the whole, which would be the peak of memory.
fn product_by_halves(x: &Real, y: Real, p: Bits) -> Real {
    let upper = y.rounded(p / 2).midpoint();
    let lower = { y }.sub(&upper, p / 2 + 8);
    x.mul(&upper, p).add(&x.mul(&lower, p / 2 + 8), p)
}
