//! e, as the exponential of 1.

use crate::ball::{Bits, Real};
use crate::functions::elementary::exp;
use crate::runtime::{Context, Outcome};

/// e.
pub fn e(p: Bits, context: &Context) -> Outcome<Real> {
    context.constant("e", p, |p, context| exp::exp(&Real::one(), p, context))
}
