//! The arithmetic-geometric mean iteration (Brent 1975, §7 and §11).
//!
//! With m = (a + b)/2 and z = (a − b)/(a + b), the limit is m·M(1 + z, 1 − z), and
//! M(1 + z, 1 − z) = 1 − z²/4 − 5z⁴/64 − 11z⁶/256 − …. It is the reciprocal of a series with log-convex
//! coefficients that diverges at 1, so (Kaluza) the coefficients after the first are negative and sum to −1.
//! The rest is therefore below |z|⁸, and the series saves the last three steps.

use crate::ball::{Bits, Field, Mag, Newton, Real};
use crate::runtime::{Context, Outcome};

/// The two means after some steps.
///
/// Complex ones must start with a > 0 and Re b ≥ 0. They then stay in the right half-plane, where the principal
/// root of their product is the right one.
#[derive(Clone, Debug)]
pub struct Means<F> {
    /// The arithmetic mean.
    pub a: F,
    /// The geometric mean.
    pub b: F,
}

/// More steps than any pair within the range of exponents needs, at any precision.
pub(super) const MAX_STEPS: u32 = 140;

impl<F: Field> Means<F> {
    /// One step.
    pub fn step(&mut self, p: Bits, newton: Newton) {
        let product = self.a.mul(&self.b, p);
        self.a = self.a.add(&self.b, p).scaled(-1);
        self.b = product.sqrt_by(p, newton);
    }

    /// The precision to iterate at. A step loses about as much as it rounds off, and on rectangles up to
    /// three bits more.
    pub(super) fn working(&self, p: Bits) -> Bits {
        let gap = Bits(self.a.upper().top().abs_diff(self.b.upper().top()));
        p + 8 + if F::IS_REAL { 0 } else { 3 * (gap.log2() + p.log2()) }
    }

    /// The limit. It is unknown if the balls are too wide to come together.
    pub fn limit(mut self, p: Bits, context: &Context) -> Outcome<F> {
        let p = self.working(p);
        for _ in 0..MAX_STEPS {
            context.check()?;
            let gap = self.a.sub(&self.b, Bits::ROUGH);
            if gap.may_be_zero() || gap.upper().top() - self.a.lower().top() < -(p / 8).signed() {
                break;
            }
            self.step(p, context.newton());
        }
        let (sum, gap) = (self.a.add(&self.b, p), self.a.sub(&self.b, p));
        let size = gap.upper() / sum.lower();
        if size.top() >= 0 {
            return Ok(sum.widened(Mag::INFINITY));
        }
        let bits = |power: i64| p.adjusted(size.top().saturating_mul(power));
        let w = gap.div_by(&sum, bits(2), context.newton()).square(bits(2));
        let inner = w.mul_real(&Real::from(11), bits(6)).add_int(20, bits(4));
        let loss = w.mul(&inner.mul(&w, bits(4)).add_int(64, bits(2)), bits(2)).scaled(-8);
        let rest = size.square().square().square();
        Ok(sum.sub(&sum.mul(&loss.widened(rest), bits(2)), p).scaled(-1))
    }
}
