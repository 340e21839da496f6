//! The tables. An entry is worked out when it is first needed, so a single call builds only the few that it uses.
//!
//! They are the same for every evaluator, and are shared by all.

use std::sync::OnceLock;

use super::fraction::{Fraction, LIMBS, WIDTH};
use crate::ball::{Bits, Field, Real};
use crate::functions::methods::signs::Signs;
use crate::functions::methods::taylor::Taylor;
use crate::kernel::{Limb, limbs};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Outcome};

/// Level l holds multiples β of 2^(−8l − 8).
pub(super) const LEVELS: usize = 6;
/// A rounded choice at one level leaves a little more than one step for the next.
pub(super) const ENTRIES: usize = 300;

/// Each of these numbers of limbs has entries of its own, since fewer take far less time to build.
const TIERS: [usize; 4] = [3, 5, 9, LIMBS];

/// The entries for each tier and level. A level takes no room until it is used.
type Table = [[OnceLock<Box<Level>>; LEVELS]; TIERS.len()];
type Level = [OnceLock<Box<Fraction>>; ENTRIES];

const fn empty() -> Table {
    [const { [const { OnceLock::new() }; LEVELS] }; TIERS.len()]
}

/// A function of β.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    Log,
    Atan,
    Shrink,
}

/// The entry for work with `n` limbs.
#[inline(always)]
fn look_up(
    table: &'static Table,
    (level, index): (usize, usize),
    n: usize,
    function: Function,
) -> &'static Fraction {
    let tier = TIERS.iter().filter(|&&limbs| limbs < n).count();
    let entries = table[tier][level].get_or_init(|| Box::new([const { OnceLock::new() }; ENTRIES]));
    entries[index].get_or_init(|| build(function, level, index, TIERS[tier]).into())
}

#[cold]
fn build(function: Function, level: usize, index: usize, limbs: usize) -> Fraction {
    if level > 0 {
        return by_short_series(function, (index as Limb) << (56 - 8 * level), limbs);
    }
    let beta = Real::from(index as i64).scaled(-8);
    entry(limbs + 1, |p, context| {
        let root = || beta.square(p).add_int(1, p).sqrt(p);
        Ok(match function {
            // log(1 + β) = 2 atanh(β/(2 + β)), and atan β = 2 atan(β/(1 + √(1 + β²))).
            Function::Log => arc(&beta.div(&beta.add_int(2, p), p), Signs::Same, p, context)?.scaled(1),
            Function::Atan => {
                arc(&beta.div(&root().add_int(1, p), p), Signs::Alternating, p, context)?.scaled(1)
            }
            Function::Shrink => root().recip(p),
        })
    })
}

/// The alternating series in β = `beta`/2⁶⁴, which is below 2⁻⁷, with products and quotients by single limbs.
///
/// There is one limb more than is asked for. Each of the fewer than 200 terms is off by under 1,000 units of that, and the
/// first that is left out is no larger.
fn by_short_series(function: Function, beta: Limb, count: usize) -> Fraction {
    let times_beta = |x: &mut [Limb]| {
        let top = limbs::mul_limb(x, beta, 0);
        x.rotate_left(1);
        x[count] = top;
    };
    let (mut sum, mut power): (Fraction, Fraction) = (Fraction::ZERO, Fraction::ZERO);
    power.set_top(beta);
    let power = power.limbs_mut(count + 1);
    if function == Function::Shrink {
        times_beta(power);
    }
    for k in 1.. {
        let used = limbs::trimmed(power).len();
        if used == 0 {
            break;
        }
        // The cosine is 1 − β²/2 + (1·3)β⁴/(2·4) − …, and its 1 is lost modulo 1.
        if function == Function::Shrink {
            limbs::div_limb(&mut power[..used], 2 * k);
            limbs::mul_limb(power, 2 * k - 1, 0);
        }
        let mut term = [0; WIDTH];
        term[..=count].copy_from_slice(power);
        if function != Function::Shrink {
            limbs::div_limb(&mut term[..used], if function == Function::Log { k } else { 2 * k - 1 });
        }
        let is_added = (k % 2 == 1) != (function == Function::Shrink);
        (if is_added { limbs::add } else { limbs::sub })(sum.limbs_mut(count + 1), &term[..=count]);
        times_beta(power);
        if function != Function::Log {
            times_beta(power);
        }
    }
    sum
}

/// A value from 0 to 1, to within two units of the last of these `limbs`.
#[cold]
fn entry(limbs: usize, value: impl FnOnce(Bits, &Context) -> Outcome<Real>) -> Fraction {
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    let context = Context::new(Algorithms::Auto, &constants, &interrupts);
    let value = value(Bits(64 * limbs as u64 + 16), &context).unwrap_or(Real::UNKNOWN);
    assert!(value.radius().top() <= -64 * limbs as i64, "nothing can stop this work, or widen it");
    Fraction::of(value.mid().borrowed(), 0, limbs)
}

/// atanh y, or atan y if the `signs` alternate, for |y| ≤ 1/2.
fn arc(y: &Real, signs: Signs, p: Bits, context: &Context) -> Outcome<Real> {
    Ok(Taylor::Atan.sum(&y.square(p).negated_if(signs.alternate()), p, context)?.mul(y, p))
}

#[inline]
pub(super) fn log2() -> &'static Fraction {
    static LOG2: OnceLock<Fraction> = OnceLock::new();
    LOG2.get_or_init(|| {
        entry(WIDTH, |p, context| Ok(arc(&Real::from(3).recip(p), Signs::Same, p, context)?.scaled(1)))
    })
}

#[inline]
pub(super) fn quarter_pi() -> &'static Fraction {
    static QUARTER_PI: OnceLock<Fraction> = OnceLock::new();
    QUARTER_PI.get_or_init(|| entry(WIDTH, |p, context| Ok(context.pi(p)?.scaled(-2))))
}

/// log(1 + β).
#[inline(always)]
pub(super) fn log(level: usize, index: usize, n: usize) -> &'static Fraction {
    static LOGS: Table = empty();
    look_up(&LOGS, (level, index), n, Function::Log)
}

/// atan β.
#[inline(always)]
pub(super) fn atan(level: usize, index: usize, n: usize) -> &'static Fraction {
    static ANGLES: Table = empty();
    look_up(&ANGLES, (level, index), n, Function::Atan)
}

/// The cosine of atan β, for β > 0.
#[inline(always)]
pub(super) fn shrink(level: usize, index: usize, n: usize) -> &'static Fraction {
    static COSINES: Table = empty();
    look_up(&COSINES, (level, index), n, Function::Shrink)
}
