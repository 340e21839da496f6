//! Products of polynomials of real balls, with each coefficient about as accurate as by the schoolbook method.
//!
//! The midpoints are cut into blocks of terms of like size, and each pair of blocks is multiplied exactly
//! (Johansson, "Arb", 2017, §5). The radii are sums of products of bounds, found the same way.

use std::ops::Range;

use super::{bounds, kronecker};
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::runtime::{Interrupts, Outcome};
use crate::tuning;

/// The sizes within a block may span this many bits more than the precision.
const SPAN: i64 = 100;

/// The coefficients of a·b that are `wanted`, which must all exist.
pub(super) fn product(
    a: &[Real],
    b: &[Real],
    wanted: Range<usize>,
    p: Bits,
    interrupts: &Interrupts,
) -> Outcome<Vec<Real>> {
    let nonzero = |terms: &[Real]| (0..terms.len()).filter(|&k| !terms[k].is_zero()).collect::<Vec<_>>();
    let (in_a, in_b) = (nonzero(a), nonzero(b));
    if in_a.len().min(in_b.len()) <= tuning::SCHOOLBOOK_TERMS {
        let (sparse, places, dense) = if in_a.len() < in_b.len() { (a, in_a, b) } else { (b, in_b, a) };
        let coefficient = |k: usize| {
            let pairs = places.iter().filter_map(|&j| Some((&sparse[j], dense.get(k.checked_sub(j)?)?)));
            interrupts.check().map(|()| pairs.fold(Real::ZERO, |sum, (x, y)| sum.add(&x.mul(y, p), p)))
        };
        return wanted.map(coefficient).collect();
    } else if !a
        .iter()
        .chain(b)
        .all(|term| term.is_finite() && (term.is_zero() || term.upper().top().abs() < 1 << 56))
    {
        return Ok(vec![Real::UNKNOWN; wanted.len()]);
    }
    // Putting rx for x levels geometric growth. It rounds, so exact terms make do with a power of two.
    let slope = slope([a, b].map(|terms| terms.iter().map(Field::upper)));
    let drift = (slope - slope.round()).abs() * a.len().max(b.len()) as f64;
    if drift < 64.0 || a.iter().chain(b).all(Real::is_exact) {
        return blockwise(a, b, wanted, p, interrupts);
    }
    let (ratio, fine) = (Real::from(Float::from(f64::from((slope.round() - slope).exp2() as f32))), p + 32);
    let powers = |first: Real, ratio: Real| {
        std::iter::successors(Some(first), move |power| Some(power.mul(&ratio, fine)))
    };
    let level = |terms: &[Real]| {
        terms.iter().zip(powers(Real::one(), ratio.clone())).map(|(x, r)| x.mul(&r, p + 4)).collect()
    };
    let levelled: [Vec<Real>; 2] = [level(a), level(b)];
    let back = powers(ratio.recip(fine).pow(wanted.start as u64, fine), ratio.recip(fine));
    Ok(blockwise(&levelled[0], &levelled[1], wanted, p + 4, interrupts)?
        .iter()
        .zip(back)
        .map(|(x, r)| x.mul(&r, p))
        .collect())
}

/// The bits by which the terms grow, on average, from one to the next.
fn slope(factors: [impl Iterator<Item = Mag>; 2]) -> f64 {
    let (mut rise, mut run) = (0.0, 0);
    for sizes in factors {
        let mut sizes = sizes.enumerate().filter(|(_, size)| !size.is_zero());
        if let Some((first, last)) = sizes.next().zip(sizes.last()) {
            (rise, run) = (rise + (last.1.top() - first.1.top()) as f64, run + last.0 - first.0);
        }
    }
    // The limit keeps every exponent in range.
    (rise / run.max(1) as f64).clamp(-1e10, 1e10)
}

/// For points a + α and b + β, a product is off by at most |a|β + α(|b| + β).
fn blockwise(
    a: &[Real],
    b: &[Real],
    wanted: Range<usize>,
    p: Bits,
    interrupts: &Interrupts,
) -> Outcome<Vec<Real>> {
    let [a_mids, b_mids] = [a, b].map(|terms| terms.iter().map(|x| x.mid().clone()).collect());
    let mut sums = exact(a_mids, b_mids, &wanted, p, interrupts)?;
    let each = |terms: &[Real], part: fn(&Real) -> Mag| terms.iter().map(part).collect::<Vec<_>>();
    let factors = [
        [each(a, |x| x.mid().upper()), each(b, Real::radius)],
        [each(a, Real::radius), each(b, Real::upper)],
    ];
    for [left, right] in factors {
        let step = slope([&left, &right].map(|terms| terms.iter().copied())).round() as i64;
        let errors = match bounds::product(&left, &right, step, wanted.clone()) {
            Some(errors) => errors,
            None => {
                let [left, right] = [left, right].map(|terms| terms.into_iter().map(Float::from).collect());
                exact(left, right, &wanted, Bits::ROUGH, interrupts)?.iter().map(Real::upper).collect()
            }
        };
        sums = sums.into_iter().zip(errors).map(|(sum, error)| sum.widened(error)).collect();
    }
    Ok(sums)
}

/// The product of exact terms, as balls of about `p` bits.
fn exact(
    mut a: Vec<Float>,
    mut b: Vec<Float>,
    wanted: &Range<usize>,
    p: Bits,
    interrupts: &Interrupts,
) -> Outcome<Vec<Real>> {
    let step = slope([&a, &b].map(|terms| terms.iter().map(Float::upper))).round() as i64;
    for terms in [&mut a, &mut b] {
        terms.iter_mut().zip(0..).for_each(|(term, k)| term.scale(-step * k));
    }
    let (mut sums, [a_blocks, b_blocks]) =
        (vec![Real::ZERO; wanted.len()], [&a, &b].map(|terms| blocks(terms, p)));
    let pairs = || {
        let all = a_blocks.iter().flat_map(|left| b_blocks.iter().map(move |right| (left, right)));
        let places = |left: &Block, right: &Block| {
            wanted.start.max(left.range.start + right.range.start)
                ..wanted.end.min(left.range.end + right.range.end - 1)
        };
        all.map(move |(left, right)| (left, right, places(left, right))).filter(|pair| !pair.2.is_empty())
    };
    // Each coefficient has a product of terms of at least about this size in it.
    let mut floors = vec![i64::MIN; wanted.len()];
    for (left, right, places) in pairs().filter(|(left, right, _)| left.is_full && right.is_full) {
        places
            .for_each(|k| floors[k - wanted.start] = floors[k - wanted.start].max(left.least + right.least));
    }
    for (left, right, mut places) in pairs() {
        interrupts.check()?;
        // Where a pair is far below that, its bound goes into the radius.
        let bound = left.most + right.most + Bits(left.range.len() as u64).log2() as i64;
        let is_negligible = |k: usize| floors[k - wanted.start] > bound + p.signed() + 16;
        let skipped = places.clone();
        places.start = places.clone().find(|&k| !is_negligible(k)).unwrap_or(places.end);
        places.end = places.clone().rfind(|&k| !is_negligible(k)).map_or(places.start, |k| k + 1);
        for k in skipped.filter(|k| !places.contains(k)) {
            let sum = &mut sums[k - wanted.start];
            *sum = std::mem::replace(sum, Real::ZERO).widened(Mag::pow2(bound + step * k as i64));
        }
        if places.is_empty() {
            continue;
        }
        // Only the terms that reach those places count.
        let reaching = |own: &Block, other: &Block| {
            own.range.start.max((places.start + 1).saturating_sub(other.range.end))
                ..own.range.end.min(places.end - other.range.start)
        };
        let (x, y) = (reaching(left, right), reaching(right, left));
        let offset = x.start + y.start;
        for (term, k) in kronecker::product(&a[x], &b[y], places.start - offset..places.end - offset)
            .into_iter()
            .zip(places)
        {
            let sum = &mut sums[k - wanted.start];
            *sum = sum.add(&Real::from(term).scaled(step * k as i64), p);
        }
    }
    Ok(sums)
}

/// A run of terms that starts and ends with one that is not zero.
struct Block {
    range: Range<usize>,
    /// The least and the greatest exponent just above such a term.
    least: i64,
    most: i64,
    /// Whether no term in it is zero.
    is_full: bool,
}

/// Runs of terms whose sizes are near each other.
fn blocks(terms: &[Float], p: Bits) -> Vec<Block> {
    let mut blocks = Vec::<Block>::new();
    for (k, top) in
        terms.iter().enumerate().filter(|(_, term)| !term.is_zero()).map(|(k, term)| (k, term.top()))
    {
        match blocks
            .last_mut()
            .filter(|block| block.most.max(top) - block.least.min(top) <= p.signed() + SPAN)
        {
            Some(block) => {
                block.is_full &= block.range.end == k;
                (block.range.end, block.least, block.most) =
                    (k + 1, block.least.min(top), block.most.max(top));
            }
            None => blocks.push(Block { range: k..k + 1, least: top, most: top, is_full: true }),
        }
    }
    blocks
}
