//! Catalan's constant, by a series of Pilehrood and Pilehrood's (2010):
//!
//! 64G = Σ 256ᵏ(580k² − 184k + 15)/(k³(2k − 1)·C(6k, 3k)·C(6k, 4k)·C(4k, 2k)), for k ≥ 1.
//!
//! A binomial C(m, j) is at least mᵐ/(jʲ(m − j)ᵐ⁻ʲ(m + 1)). So term k of G is below 2¹²k·2^(−7.5k), and the rest
//! is below twice that for its first term.

use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::methods::signs::Signs;
use crate::functions::methods::splitting;
use crate::functions::methods::words::{Factors, Term, polynomial};
use crate::runtime::{Context, Outcome};

/// G.
pub fn catalan(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("catalan", p, |p, context| {
        context.note("binary splitting");
        let terms = (p.0 + p.log2() + 16) * 2 / 15 + 2;
        let term = |k: u64| Term {
            p: Factors::of([32, k, k, k, 2 * k - 1]),
            q: Factors::of([9, 6 * k - 1, 6 * k - 1, 6 * k - 5, 6 * k - 5]),
            t: polynomial(&[580, -184, 15], k),
        };
        let (t, q) =
            splitting::sum(1..terms, Signs::Same, term, &|k| 7.5 * k as f64 - 64.0, p, context.interrupts)?;
        Ok(t.div(&q, p).scaled(-1).widened(Mag::from(terms).scaled(13 - (terms * 15 / 2) as i64)))
    })
}
