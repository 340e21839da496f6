//! The tables. An entry is worked out when it is first needed, so a single call builds only the few that it uses.
//!
//! They are the same for every evaluator, and are shared by all.

use std::sync::OnceLock;

use super::fraction::{Fraction, LIMBS, WIDTH};
use super::series::{INVERSES, ODD_BY_EVEN};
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
const TIERS: [usize; 4] = [3, 6, 9, LIMBS];

/// The entries for each tier and level. A level takes no room until it is used.
type Table = [[OnceLock<Box<Level>>; LEVELS]; TIERS.len()];
type Level = [OnceLock<Box<Fraction>>; ENTRIES];

const fn empty() -> Table {
    [const { [const { OnceLock::new() }; LEVELS] }; TIERS.len()]
}

/// The entry for work with `n` limbs. `build` is given the limbs of its tier.
#[inline(always)]
fn look_up(
    table: &'static Table,
    (level, index): (usize, usize),
    n: usize,
    build: fn(usize, usize, usize) -> Fraction,
) -> &'static Fraction {
    let tier = TIERS.iter().filter(|&&limbs| limbs < n).count();
    let entries = table[tier][level].get_or_init(|| Box::new([const { OnceLock::new() }; ENTRIES]));
    entries[index].get_or_init(|| build(level, index, TIERS[tier]).into())
}

/// β, as a fraction of one limb.
fn beta(level: usize, index: usize) -> Limb {
    (index as Limb) << (56 - 8 * level)
}

/// β less `rest`.
fn beta_less(beta: Limb, rest: &Fraction, count: usize) -> Fraction {
    let mut value: Fraction = Fraction::ZERO;
    value.set_top(beta);
    value.sub(rest, count + 1);
    value
}

// Each entry is built with one limb more than its `count`, and is off by under 2⁻¹² of a unit of the limb before that. On
// level 0 it is a step on from the entry whose index lacks its lowest bit, so most steps are short, and an entry takes
// at most eight.

/// log(a/b) = 2 atanh((a − b)/(a + b)).
#[cold]
fn build_log(level: usize, index: usize, count: usize) -> Fraction {
    if level > 0 {
        let beta = beta(level, index);
        return beta_less(beta, &alternating(beta, (2, 1), |power| &INVERSES[power], count), count);
    }
    let before = index & (index - 1);
    let mut value = arc_of_fraction(index - before, 512 + index + before, Signs::Same, count + 1);
    value.add(&value.clone(), count + 1);
    if before > 0 {
        value.add(log(0, before, count), count + 1);
    }
    value
}

/// atan a − atan b = atan((a − b)/(1 + ab)).
#[cold]
fn build_atan(level: usize, index: usize, count: usize) -> Fraction {
    if level > 0 {
        let beta = beta(level, index);
        return beta_less(beta, &alternating(beta, (3, 2), |power| &INVERSES[power], count), count);
    }
    let before = index & (index - 1);
    let mut value =
        arc_of_fraction(256 * (index - before), 65_536 + index * before, Signs::Alternating, count + 1);
    if before > 0 {
        value.add(atan(0, before, count), count + 1);
    }
    value
}

/// 1/√(1 + β²) = 1 − β²/2 + (1·3)β⁴/(2·4) − …, whose 1 is lost modulo 1.
#[cold]
fn build_shrink(level: usize, index: usize, count: usize) -> Fraction {
    if level > 0 {
        let rest = alternating(beta(level, index), (2, 2), |power| &ODD_BY_EVEN[power / 2], count);
        return beta_less(0, &rest, count);
    }
    let square = Real::from((65_536 + index * index) as i64).scaled(-16);
    entry(count + 1, |p, _| Ok(square.sqrt(p).recip(p)))
}

/// Σ ±c(k)·βᵏ over every `stride`-th k from the `first` on, with alternating signs, for a β below 2⁻⁷ and falling c.
///
/// Step k of Horner's rule leaves out the limbs that βᵏ will shift away, so each of the fewer than 170 costs under 100 units.
/// The first term that is left out is below 2⁴⁸ units.
fn alternating(
    beta: Limb,
    (first, stride): (usize, usize),
    coefficient: fn(usize) -> &'static Fraction,
    count: usize,
) -> Fraction {
    let (zeros, n) = (beta.leading_zeros() as usize, count + 1);
    let mut sum: Fraction = Fraction::ZERO;
    for power in (0..=(64 * count + 16) / zeros).rev() {
        let len = n - zeros * power / 64;
        limbs::mul_by_fraction(sum.limbs_mut(len), beta);
        if power >= first && (power - first) % stride == 0 {
            sum.negate(len);
            sum.add(coefficient(power), len);
        }
    }
    sum
}

/// atanh(`above`/`below`) to `n` limbs, or atan if the `signs` alternate. The fraction is at most 1/2, and `below` is under 2¹⁸.
///
/// Each of the fewer than 700 powers is off by under 2³¹ units, and those that are left out come to under 2³⁷.
fn arc_of_fraction(above: usize, below: usize, signs: Signs, n: usize) -> Fraction {
    let (above, below) = (above as Limb, below as Limb);
    let (mut sum, mut room): (Fraction, _) = (Fraction::ZERO, [0; WIDTH + 1]);
    room[n] = above;
    limbs::div_limb(&mut room[..=n], below);
    let (mut power, mut term) = (&mut room[..n], [0; WIDTH]);
    for k in 0.. {
        let used = limbs::trimmed(power).len();
        if used == 0 {
            break;
        }
        power = &mut power[..used];
        term[..used].copy_from_slice(power);
        limbs::div_limb(&mut term[..used], 2 * k + 1);
        let is_added = k % 2 == 0 || !signs.alternate();
        (if is_added { limbs::add } else { limbs::sub })(sum.limbs_mut(n), &term[..used]);
        limbs::div_limb(power, below * below);
        limbs::mul_limb(power, above * above, 0);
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

#[inline]
pub(super) fn log2() -> &'static Fraction {
    static LOG2: OnceLock<Fraction> = OnceLock::new();
    // It is 2 atanh(1/3).
    LOG2.get_or_init(|| {
        entry(WIDTH, |p, context| {
            Ok(Taylor::Atan.sum(&Real::from(9).recip(p), p, context)?.div(&3.into(), p).scaled(1))
        })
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
    look_up(&LOGS, (level, index), n, build_log)
}

/// atan β.
#[inline(always)]
pub(super) fn atan(level: usize, index: usize, n: usize) -> &'static Fraction {
    static ANGLES: Table = empty();
    look_up(&ANGLES, (level, index), n, build_atan)
}

/// The cosine of atan β, for β > 0.
#[inline(always)]
pub(super) fn shrink(level: usize, index: usize, n: usize) -> &'static Fraction {
    static COSINES: Table = empty();
    look_up(&COSINES, (level, index), n, build_shrink)
}
