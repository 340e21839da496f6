//! The logarithm by the AGM (Brent 1975, §9 and §12).
//!
//! For |k| ≤ 1/2 and Re k > 0, π/(2M(1, k)) = Σ cₙ k²ⁿ (log(4/k) − dₙ), with c₀ = 1, d₀ = 0, and after that
//! 0 < cₙ ≤ 1/4 and 0 < dₙ < log 4 (DLMF 19.12.1). Since |log(4/k)| ≥ log 8, the terms after the first come to
//! at most (|k|²/3)(5/3)|log(4/k)|. So with L the left side, log(4/k) is within |k|²|L| of L.

use crate::ball::{Bits, Field, Real};
use crate::functions::special::agm::Means;
use crate::runtime::{Context, Outcome};

/// log(2ⁿ/x) to within about 2⁻ᵖ, and n, for Re x > 0.
pub(crate) fn log_of_ratio<F: Field>(x: &F, p: Bits, context: &Context) -> Outcome<(F, i64)> {
    // The result is near p/3, and the caller cancels most of that.
    let p = p + p.log2() + 2;
    let m = x.upper().top() + (p / 2).signed();
    let k = x.clone().scaled(-m);
    let share = k.upper().square();
    let mean = Means { a: F::int(1), b: k }.limit(p, context)?;
    let log = F::from(context.pi(p)?).div_by(&mean, p, context.newton()).scaled(-1);
    let error = log.upper() * share;
    Ok((log.widened(error), m + 2))
}

/// log x to within about 2⁻ᵖ, for Re x > 0.
pub(crate) fn log<F: Field>(x: &F, p: Bits, context: &Context) -> Outcome<F> {
    let (log, n) = log_of_ratio(x, p, context)?;
    let p = p + Bits(n.unsigned_abs()).log2() + 2;
    Ok(F::from(context.log2(p)?.mul(&Real::from(n), p)).sub(&log, p))
}
