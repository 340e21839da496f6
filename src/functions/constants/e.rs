//! e, by its series or as the paper's exponential of 1.

use std::ops::Range;

use crate::ball::{Bits, Field, Mag, Real};
use crate::functions::elementary::exp;
use crate::functions::methods::splitting::Series;
use crate::functions::methods::taylor::Taylor;
use crate::functions::methods::terms::Terms;
use crate::kernel::{Limb, Natural};
use crate::runtime::{Context, Outcome};

/// The terms of a leaf.
const LEAF_TERMS: u64 = 64;

/// e.
pub fn e(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("e", p, |p, context| match context.splits_fractions(p) {
        true => by_series(p, context),
        false => exp::exp(&Real::one(), p, context),
    })
}

/// e = 1 + Σ 1/k! for k ≥ 1. The terms from n on come to less than 2/n!, and the denominator of the others is (n − 1)!.
fn by_series(p: Bits, context: &Context) -> Outcome<Real> {
    context.note("binary splitting");
    let below = &|k: u64| Taylor::Exp.below(k, Mag::ONE);
    // Each round shrinks the distance to the count that is just enough.
    let step = |n: f64| (p.0 as f64 + n) / (n.log2() - std::f64::consts::LOG2_E + 1.0);
    let terms = (0..8).fold(p.0 as f64, |n, _| step(n)) as u64 + 2;
    let series = Series { leaf: &leaf, leaf_terms: LEAF_TERMS, below, ratio: Some(&Real::one()) };
    let (t, q) = series.sum(1..terms, p, context.interrupts)?;
    Ok(t.div(&q, p).add_int(1, p).widened(Mag::ONE / q.lower()))
}

/// The terms in `range` by Horner's rule, with as many steps in one word as fit.
fn leaf(range: Range<u64>) -> Terms {
    let (mut t, mut q) = (Natural::ZERO, Natural::from(1));
    let mut flush = |(factor, addend): (Limb, Limb)| {
        t.mul_add_limb(factor, addend);
        q.mul_add_limb(factor, 0);
    };
    // The addend stays below twice the factor.
    let last = range.fold((1, 0), |(factor, addend): (Limb, Limb), k| match factor.checked_mul(2 * k) {
        Some(_) => (factor * k, addend * k + 1),
        None => {
            flush((factor, addend));
            (k, 1)
        }
    });
    flush(last);
    Terms { p: Real::one(), q: q.into(), t: t.into() }
}
