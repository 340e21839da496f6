//! ζ(3), by a series of Zuniga's (2023):
//!
//! 12ζ(3) = Σ P(k)/(k⁵(2k − 1)(3k − 1)(3k − 2)(4k − 1)(4k − 3)·C(3k, k)²·C(6k, 3k)²·C(7k, 3k)), for k ≥ 1.
//!
//! A binomial C(m, j) is at least mᵐ/(jʲ(m − j)ᵐ⁻ʲ(m + 1)), and |P(k)| < 2³²k⁷. So term k is below
//! 2⁴⁵k²·2^(−24.4k), and the rest is below twice that for its first term.

use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::linear::Linear;
use crate::functions::methods::linear_series::LinearSeries;
use crate::functions::methods::signs::Signs;
use crate::functions::methods::words::{Factors, polynomial};
use crate::runtime::{Context, Outcome};

const P: [i64; 8] =
    [376_698_240, -935_880_048, 938_536_090, -491_213_175, 144_859_115, -24_133_842, 2_114_280, -75_600];

pub(crate) fn apery(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("zeta 3", p, |p, context| {
        context.note("binary splitting");
        let terms = (p.0 + 2 * p.log2() + 50) * 10 / 244 + 2;
        let parts = [(2, -1), (3, -1), (3, -2), (4, -1), (4, -3)]
            .map(|(slope, intercept)| Linear::new(slope, intercept));
        let sixths = [1, 1, 5, 5].map(|j| Linear::new(6, -j));
        let sevenths = [1, 2, 3, 4, 5, 6].map(|j| Linear::new(7, -j));
        let series = LinearSeries {
            p: &[[Linear::K; 5], parts].concat(),
            q: &[&[Linear::constant(42)][..], &sixths, &sevenths].concat(),
            t: |k, _: &Factors| polynomial(&P, k),
            signs: Signs::Same,
            below: &|k| 24.4 * k as f64 - 64.0,
        };
        let (t, q) = series.sum(terms, p, context.interrupts)?;
        let rest = Mag::from(terms).square().scaled(46 - (terms * 244 / 10) as i64);
        Ok(t.div(&q, p).widened(rest).div(&12.into(), p))
    })
}
