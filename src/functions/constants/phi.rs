//! The golden ratio, (1 + √5)/2.

use crate::ball::{Bits, Field, Real};
use crate::runtime::{Context, Outcome};

/// The golden ratio.
pub fn phi(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("phi", p, |p, context| {
        context.note("Newton (§2)");
        Ok(Real::from(5).sqrt_by(p, context.newton()).add_int(1, p).scaled(-1))
    })
}
