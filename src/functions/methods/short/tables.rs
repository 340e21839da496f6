//! The tables. An entry is worked out when it is first needed, so a single call builds only the few that it uses.
//!
//! They are the same for every evaluator, and are shared by all.

use std::sync::OnceLock;

use super::fraction::{Fraction, WIDTH};
use crate::ball::{Bits, Field, Real};
use crate::functions::methods::signs::Signs;
use crate::functions::methods::taylor::Taylor;
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Outcome};

/// Level l holds multiples β of 2^(−8l − 8).
pub(super) const LEVELS: usize = 6;
/// A rounded choice at one level leaves a little more than one step for the next.
pub(super) const ENTRIES: usize = 300;
const P: Bits = Bits(64 * WIDTH as u64 + 16);

type Table = [[OnceLock<Box<Fraction>>; ENTRIES]; LEVELS];

/// A value from 0 to 1, to within two units of its last limb.
#[cold]
fn entry(value: impl FnOnce(&Context) -> Outcome<Real>) -> Fraction {
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    let value = value(&Context::new(Algorithms::Auto, &constants, &interrupts)).unwrap_or(Real::UNKNOWN);
    assert!(value.radius().top() <= -64 * WIDTH as i64, "nothing can stop this work, or widen it");
    Fraction::of(value.mid().borrowed(), 0, WIDTH)
}

fn beta(level: usize, index: usize) -> Real {
    Real::from(index as i64).scaled(-8 * level as i64 - 8)
}

/// atanh y, or atan y if the `signs` alternate, for |y| ≤ 1/2.
fn arc(y: &Real, signs: Signs, context: &Context) -> Outcome<Real> {
    Ok(Taylor::Atan.sum(&y.square(P).negated_if(signs.alternate()), P, context)?.mul(y, P))
}

#[inline]
pub(super) fn log2() -> &'static Fraction {
    static LOG2: OnceLock<Fraction> = OnceLock::new();
    LOG2.get_or_init(|| entry(|context| Ok(arc(&Real::from(3).recip(P), Signs::Same, context)?.scaled(1))))
}

#[inline]
pub(super) fn quarter_pi() -> &'static Fraction {
    static QUARTER_PI: OnceLock<Fraction> = OnceLock::new();
    QUARTER_PI.get_or_init(|| entry(|context| Ok(context.pi(P)?.scaled(-2))))
}

/// log(1 + β) = 2 atanh(β/(2 + β)).
#[inline]
pub(super) fn log(level: usize, index: usize) -> &'static Fraction {
    static LOGS: Table = [const { [const { OnceLock::new() }; ENTRIES] }; LEVELS];
    LOGS[level][index].get_or_init(|| {
        let beta = beta(level, index);
        entry(|context| Ok(arc(&beta.div(&beta.add_int(2, P), P), Signs::Same, context)?.scaled(1))).into()
    })
}

/// atan β = 2 atan(β/(1 + √(1 + β²))).
#[inline]
pub(super) fn atan(level: usize, index: usize) -> &'static Fraction {
    static ANGLES: Table = [const { [const { OnceLock::new() }; ENTRIES] }; LEVELS];
    ANGLES[level][index].get_or_init(|| {
        let beta = beta(level, index);
        let half = beta.div(&beta.square(P).add_int(1, P).sqrt(P).add_int(1, P), P);
        entry(|context| Ok(arc(&half, Signs::Alternating, context)?.scaled(1))).into()
    })
}

/// The cosine of atan β, for β > 0.
#[inline]
pub(super) fn shrink(level: usize, index: usize) -> &'static Fraction {
    static COSINES: Table = [const { [const { OnceLock::new() }; ENTRIES] }; LEVELS];
    COSINES[level][index]
        .get_or_init(|| entry(|_| Ok(beta(level, index).square(P).add_int(1, P).sqrt(P).recip(P))).into())
}
