//! The exponential as the inverse of the logarithm (Brent 1975, §10 with §6, and §12).
//!
//! For any y, eˣ = y·exp(x − log y). If y has 1/(k + 1) of the bits, k terms of the series for the second
//! factor give them all, so the work is hardly more than one logarithm. The series bounds its own rest, so
//! nothing rests on y being as good as planned.

use super::agm_log;
use super::taylor::Taylor;
use crate::ball::{Bits, Field};
use crate::runtime::{Context, Outcome};
use crate::tuning::INVERSION_ORDER;

/// The bits of a guess made with doubles.
const GUESS: Bits = Bits(48);

/// eˣ to `p` bits of its size, from an exact `guess` in the right half-plane.
pub(crate) fn exp<F: Field>(x: &F, guess: F, p: Bits, context: &Context) -> Outcome<F> {
    let share = p / INVERSION_ORDER + 4;
    let y = if share <= GUESS { guess } else { exp(x, guess, share, context)?.rounded(share).midpoint() };
    let p = p + 4;
    let delta = x.sub(&agm_log::log(&y, p, context)?, p);
    let bits = p.adjusted(delta.upper().top());
    Ok(y.add(&y.mul(&delta, bits).mul(&Taylor::Expm1.horner(&delta, bits), bits), p))
}
