//! The greatest common divisor in less than quadratic time, by Schönhage's method in Möller's form ("On Schönhage's
//! algorithm and subquadratic integer gcd computation", Math. Comp. 77, 2008).
//!
//! A *step* takes a multiple of the smaller number off the larger. Steps that leave both numbers at or above 2ˢ, for an
//! s past half of their k bits, make a matrix whose entries are below 2ᵏ⁻ˢ ≤ 2ˢ⁻¹. So if those numbers are the top
//! bits of longer ones, with p bits cut off, the same steps leave the longer ones above 2ᵖ(2ˢ − 2ˢ⁻¹) = 2ᵖ⁺ˢ⁻¹.

use num_integer::Integer;

use super::integer::divide_naturals;
use crate::kernel::{Limb, Natural, buffer, limbs};
use crate::runtime::{Interrupts, Outcome};
use crate::tuning::HALF_GCD_BITS;

type Pair = [Natural; 2];

/// The steps so far, as the matrix that takes the pair back to what it was. Its determinant is 1.
struct Steps([Pair; 2]);

/// The greatest common divisor.
pub fn gcd(a: Natural, b: Natural, interrupts: &Interrupts) -> Outcome<Natural> {
    let mut pair = [a, b];
    while pair.iter().all(|x| !x.is_empty()) {
        let bits = longest(&pair);
        if bits <= 128 {
            let common = top_word(&pair[0], 0).gcd(&top_word(&pair[1], 0));
            return Ok(Natural::from_limbs(&[common as Limb, (common >> 64) as Limb]));
        }
        reduce(&mut pair, bits / 2 + 1, None, interrupts)?;
        let larger = larger(&pair);
        pair[larger] = divide_naturals(&pair[larger], &pair[1 - larger]).1;
    }
    let [a, b] = pair;
    Ok(if a.is_empty() { b } else { a })
}

fn longest(pair: &Pair) -> u64 {
    pair[0].bits().max(pair[1].bits())
}

fn larger(pair: &Pair) -> usize {
    usize::from(limbs::compare(&pair[0], &pair[1]).is_lt())
}

/// ⌊x/2^cut⌋, which has at most 128 bits.
fn top_word(x: &Natural, cut: u64) -> u128 {
    let mut word = [0; 2];
    limbs::shift_into(&mut word, x, -(cut as i64));
    u128::from(word[1]) << 64 | u128::from(word[0])
}

/// Takes every step that leaves both numbers at or above 2^`floor`, and adds them to `steps`. Returns whether there was any.
fn reduce(
    pair: &mut Pair,
    floor: u64,
    mut steps: Option<&mut Steps>,
    interrupts: &Interrupts,
) -> Outcome<bool> {
    let (half, mut has_moved) = (longest(pair) / 2 + 128, false);
    while pair.iter().all(|x| x.bits() > floor) {
        // The top k bits take about k/2 off the pair, and by the bound above never more.
        let (bits, most) = (longest(pair), 2 * (longest(pair) - floor));
        let taken = if most.min(half) < HALF_GCD_BITS {
            by_words(pair, bits.saturating_sub(most.min(128)))
        } else {
            interrupts.check()?;
            by_halves(pair, (bits - most.min(half)).div_ceil(64) as usize, interrupts)?
        };
        let Some(taken) = taken.or_else(|| by_division(pair, floor)) else { break };
        if let Some(steps) = &mut steps {
            steps.append(&taken);
        }
        has_moved = true;
    }
    Ok(has_moved)
}

/// The steps that the pair allows without its last `cut` bits, which leaves at most 128.
fn by_words(pair: &mut Pair, cut: u64) -> Option<Steps> {
    let least = 1u128 << ((longest(pair) - cut) / 2 + 1);
    let (mut top, mut matrix) = ([top_word(&pair[0], cut), top_word(&pair[1], cut)], [[1, 0], [0, 1]]);
    while top[0].min(top[1]) >= least && top[0].abs_diff(top[1]) >= least {
        let larger = usize::from(top[0] < top[1]);
        let times = (top[larger] - least) / top[1 - larger];
        top[larger] -= times * top[1 - larger];
        matrix.iter_mut().for_each(|row: &mut [Limb; 2]| row[1 - larger] += times as Limb * row[larger]);
    }
    (matrix != [[1, 0], [0, 1]]).then_some(())?;
    let length = pair[0].len().max(pair[1].len()) + 1;
    *pair = [0, 1].map(|own| {
        let (other, mut space) = (1 - own, buffer(length));
        space[..pair[other].len()].copy_from_slice(&pair[other]);
        Natural::build(length, |x| {
            x[..pair[own].len()].copy_from_slice(&pair[own]);
            limbs::mul_limb(x, matrix[other][other], 0);
            limbs::sub_mul_limb(x, &space, matrix[own][other]);
        })
    });
    Some(Steps(matrix.map(|row| row.map(Natural::from))))
}

/// The same without its last `cut` limbs.
fn by_halves(pair: &mut Pair, cut: usize, interrupts: &Interrupts) -> Outcome<Option<Steps>> {
    let [a, b] = pair.each_ref().map(|x| x.split_at(cut.min(x.len())));
    let mut top = [a.1, b.1].map(Natural::from_limbs);
    let (floor, mut steps) = (longest(&top) / 2 + 1, Steps::none());
    if !reduce(&mut top, floor, Some(&mut steps), interrupts)? {
        return Ok(None);
    }
    *pair =
        steps.applied(&top.map(|x| Natural::shifted(&x, 64 * cut as i64)), [a.0, b.0].map(limbs::trimmed));
    Ok(Some(steps))
}

/// One step, for a quotient that the top bits do not settle.
fn by_division(pair: &mut Pair, floor: u64) -> Option<Steps> {
    let (larger, least) = (larger(pair), Natural::shifted(&[1], floor as i64));
    let (times, rest) = divide_naturals(&combined(&[&pair[larger]], &least), &pair[1 - larger]);
    (!times.is_empty()).then_some(())?;
    pair[larger] = combined(&[&rest, &least], &[]);
    let mut steps = Steps::none();
    steps.0[larger][1 - larger] = times;
    Some(steps)
}

/// The sum of `terms`, less `taken`, which is no more.
fn combined(terms: &[&[Limb]], taken: &[Limb]) -> Natural {
    let length = terms.iter().map(|term| term.len()).max().unwrap_or(0) + 1;
    Natural::build(length, |sum| {
        for term in terms {
            limbs::add(sum, term);
        }
        let is_negative = limbs::sub(sum, taken);
        debug_assert!(!is_negative);
    })
}

impl Steps {
    fn none() -> Self {
        Self([[1, 0], [0, 1]].map(|row| row.map(Natural::from)))
    }

    /// What they make of two numbers, given what they made of their `top` parts, and their `low` parts.
    fn applied(&self, top: &Pair, low: [&[Limb]; 2]) -> Pair {
        [0, 1].map(|own| {
            let other = 1 - own;
            let kept = Natural::product(&self.0[other][other], low[own]);
            combined(&[&top[own], &kept], &Natural::product(&self.0[own][other], low[other]))
        })
    }

    fn append(&mut self, later: &Self) {
        for row in &mut self.0 {
            *row = [0, 1].map(|column| {
                let [first, second] = [0, 1].map(|k| Natural::product(&row[k], &later.0[k][column]));
                combined(&[&first, &second], &[])
            });
        }
    }
}
