//! log 2 by the AGM (Brent 1975, §9), and by Zuniga's series.

use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::agm_log;
use crate::functions::methods::linear::Linear;
use crate::functions::methods::linear_series::LinearSeries;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::Factors;
use crate::kernel::Natural;
use crate::runtime::{Algorithms, Context, Outcome, SharedConstant};

impl Context<'_> {
    /// log 2, as a part of other work.
    pub fn log2(&self, p: Bits) -> Outcome<Real> {
        self.aside(|| log2(p, self))
    }
}

/// log 2.
pub fn log2(p: Bits, context: &Context) -> Outcome<Real> {
    match context.algorithms {
        Algorithms::Auto => context.shared(SharedConstant::Log2, p, log2_by_series),
        Algorithms::Brent => context.shared(SharedConstant::Log2, p, log2_by_agm),
    }
}

/// log 2 = log(2ⁿ)/n (§9).
fn log2_by_agm(p: Bits, context: &Context) -> Outcome<Real> {
    context.note("AGM (§9)");
    let (log, n) = agm_log::log_of_ratio(&Real::one(), p, context)?;
    Ok(log.div(&Real::from(n), p))
}

/// Zuniga's series (2025): log 2 = ½ Σ (1794k − 297)/(k(2k − 1)) Π j(2j − 1)/(216(6j − 1)(6j − 5)), for
/// 1 ≤ j ≤ k.
///
/// The factors fall toward 1/3888 < 2^(−11.92), and any number of them exceed 2^(−11.91) each by less than
/// 2⁵ together. So term k is below 2^(15 − 11.91k), and the rest is below twice its first term.
fn log2_by_series(p: Bits, context: &Context) -> Outcome<Real> {
    context.note("binary splitting");
    let terms = (p.0 + 20) * 100 / 1191 + 2;
    let series = LinearSeries {
        p: &[Linear::K, Linear::new(2, -1)],
        q: &[Linear::constant(216), Linear::new(6, -1), Linear::new(6, -5)],
        t: |k, _: &Factors| Natural::from(1794 * k - 297),
        signs: Signs::Same,
        below: &|k| 11.9 * k as f64 - 8.0,
    };
    let (t, q) = series.sum(terms, p, context.interrupts)?;
    Ok(t.div(&q, p).scaled(-1).widened(Mag::pow2(16 - (terms * 1191 / 100) as i64)))
}
