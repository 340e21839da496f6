//! π, log 2, e and the golden ratio.

use super::words::{Factors, Term};
use super::{agm_log, exp, pi, splitting};
use crate::ball::{Bits, Field, Mag, Real};
use crate::runtime::{Algorithms, Context, Outcome, SharedConstant};

impl Context<'_> {
    /// π, as a part of other work.
    pub fn pi(&self, p: Bits) -> Outcome<Real> {
        self.aside(|| pi(p, self))
    }

    /// log 2, as a part of other work.
    pub fn log2(&self, p: Bits) -> Outcome<Real> {
        self.aside(|| log2(p, self))
    }
}

/// π.
pub fn pi(p: Bits, context: &Context) -> Outcome<Real> {
    match context.algorithms {
        Algorithms::Auto => context.shared(SharedConstant::Pi, p, pi::chudnovsky),
        Algorithms::Brent => context.shared(SharedConstant::Pi, p, pi::gauss_legendre),
    }
}

/// log 2.
pub fn log2(p: Bits, context: &Context) -> Outcome<Real> {
    match context.algorithms {
        Algorithms::Auto => context.shared(SharedConstant::Log2, p, log2_by_series),
        Algorithms::Brent => context.shared(SharedConstant::Log2, p, log2_by_agm),
    }
}

/// e.
pub fn e(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("e", p, |p, context| exp::exp(&Real::one(), p, context))
}

/// The golden ratio.
pub fn phi(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("phi", p, |p, context| {
        context.note("Newton (§2)");
        Ok(Real::from(5).sqrt_by(p, context.newton()).add_int(1, p).scaled(-1))
    })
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
    let term = |k: u64| Term {
        p: Factors::of([k, 2 * k - 1]),
        q: Factors::of([216, 6 * k - 1, 6 * k - 5]),
        t: (1794 * k - 297).into(),
    };
    let (t, q) = splitting::sum(1..terms, false, term, &|k| 11.9 * k as f64 - 8.0, p, context.interrupts)?;
    Ok(t.div(&q, p).scaled(-1).widened(Mag::pow2(16 - (terms * 1191 / 100) as i64)))
}
