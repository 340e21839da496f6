//! Catalan's constant, by a series of Pilehrood and Pilehrood's (2010):
//!
//! 64G = Σ 256ᵏ(580k² − 184k + 15)/(k³(2k − 1)·C(6k, 3k)·C(6k, 4k)·C(4k, 2k)), for k ≥ 1.
//!
//! A binomial C(m, j) is at least mᵐ/(jʲ(m − j)ᵐ⁻ʲ(m + 1)). So term k of G is below 2¹²k·2^(−7.5k), and the rest
//! is below twice that for its first term.

use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::linear::Linear;
use crate::functions::methods::linear_series::LinearSeries;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::{Factors, polynomial};
use crate::runtime::{Context, Outcome};

/// G.
pub fn catalan(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("catalan", p, |p, context| {
        context.note("binary splitting");
        let terms = (p.0 + p.log2() + 16) * 2 / 15 + 2;
        let sixth = |j: i64| Linear::new(6, -j);
        let series = LinearSeries {
            p: &[Linear::constant(32), Linear::K, Linear::K, Linear::K, Linear::new(2, -1)],
            q: &[Linear::constant(9), sixth(1), sixth(1), sixth(5), sixth(5)],
            t: |k, _: &Factors| polynomial(&[580, -184, 15], k),
            signs: Signs::Same,
            below: &|k| 7.5 * k as f64 - 64.0,
        };
        let (t, q) = series.sum(terms, p, context.interrupts)?;
        Ok(t.div(&q, p).scaled(-1).widened(Mag::from(terms).scaled(13 - (terms * 15 / 2) as i64)))
    })
}
