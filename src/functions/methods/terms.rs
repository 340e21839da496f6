//! What a binary splitting keeps of a range of terms.

use crate::ball::{Bits, Field, Real};

/// Term k is the product of the ratios `p`/`q` before it, times its own `t`/`q`. For a range of terms, `p` and
/// `q` are the products and `t`/`q` is the sum.
pub(crate) struct Terms<F = Real> {
    pub(crate) p: F,
    pub(crate) q: F,
    pub(crate) t: F,
}

impl<F: Field> Terms<F> {
    /// These terms and the `next`, exactly. The tree in `splitting` joins its ranges in the same way, but rounds each product
    /// and shares them between threads.
    pub(super) fn followed_by(&self, next: &Self) -> Self {
        let times = |a: &F, b: &F| a.mul(b, Bits::EXACT);
        let t = times(&self.t, &next.q).add(&times(&next.t, &self.p), Bits::EXACT);
        Self { p: times(&self.p, &next.p), q: times(&self.q, &next.q), t }
    }

    /// The same fractions over a denominator of about `bits` that has no error of its own. Dividing by a number within
    /// δ of q changes a fraction over q by at most δ/(q − δ) of itself.
    pub(super) fn with_exact_denominator(self, bits: Bits) -> Self {
        if self.q.error().is_zero() && self.q.length() <= bits + 128 {
            return self;
        }
        let q = self.q.rounded(bits);
        let share = q.error() / q.lower();
        let [p, t] = [self.p, self.t].map(|x| x.rounded(bits).widened(x.upper() * share));
        Self { p, q: q.midpoint(), t }
    }
}
