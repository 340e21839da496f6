//! exp, sin and cos by the bit-burst method (Brent 1976).
//!
//! The argument is cut into pieces, each twice as long as the one before and so twice as far below 1. Each
//! piece's series has half the terms of the last, and takes about the same time by binary splitting.

use std::ops::Range;

use super::choice::{self, Family};
use super::halving;
use super::signs::Signs;
use super::splitting::Series;
use super::taylor::Taylor;
use super::terms::Terms;
use super::words::{self, Factors, Term};
use crate::ball::{Bits, Complex, Field, Float, Real};
use crate::kernel::{Limb, Natural, threads};
use crate::runtime::{Context, Outcome};
use crate::tuning;

/// The series at x = `numerator`/`denominator`, for |x| < 1/2 and a positive denominator, as a fraction.
pub(crate) fn series(
    kind: Taylor,
    numerator: &Real,
    denominator: &Real,
    p: Bits,
    context: &Context,
) -> Outcome<(Real, Real)> {
    let size = numerator.upper() / denominator.lower();
    let ((terms, rest), interrupts) = (kind.terms(size, p), context.interrupts);
    let is_constant = kind.ratio(3).0 == 1;
    let by_balls = |range: Range<u64>| {
        let [a, b] = <[u64; 2]>::from(kind.ratio(range.start)).map(|n| Real::from(n as i64));
        let t = if is_constant { numerator.clone() } else { numerator.mul(&a, Bits::EXACT) };
        Terms { p: if is_constant { Real::ZERO } else { t.clone() }, t, q: denominator.mul(&b, Bits::EXACT) }
    };
    let below = &|k| kind.below(k, size);
    let series = |leaf, leaf_terms, ratio: &Real| {
        Series { leaf, leaf_terms, below, ratio: is_constant.then_some(ratio) }.sum(
            1..terms.max(2),
            p,
            interrupts,
        )
    };
    let (t, q) = match in_words(numerator, denominator) {
        Some((above, under, twos)) => {
            let term = |k: u64| {
                let (a, b) = kind.ratio(k);
                let (p, powers) =
                    (Factors::of([above, a]), (0..twos).step_by(32).map(|done| 1 << (twos - done).min(32)));
                Term { t: p.times(1), p, q: Factors::of([under, b].into_iter().chain(powers)) }
            };
            let is_negative = numerator.is_negative();
            let ratio = Real::from(Natural::from(above)).negated_if(is_negative);
            series(
                &|range| words::leaf(range, Signs::of_powers(is_negative), term),
                words::LEAF_TERMS,
                &ratio,
            )?
        }
        None => series(&by_balls, 1, numerator)?,
    };
    Ok((t.add(&q, p).widened(rest * q.upper()), q))
}

/// atanh(1/n), or atan(1/n) if the `signs` alternate.
pub(crate) fn arc_of_reciprocal(n: &Real, signs: Signs, p: Bits, context: &Context) -> Outcome<Real> {
    let numerator = Real::one().negated_if(signs.alternate());
    let (t, q) = series(Taylor::Atan, &numerator, &n.square(Bits::EXACT), p, context)?;
    Ok(t.div(&q.mul(n, p), p))
}

/// The size of an exact fraction below 1 as a/(b·2ᶜ), if a and b are words and c is small.
fn in_words(numerator: &Real, denominator: &Real) -> Option<(Limb, Limb, i64)> {
    let odd = |x: &Float| (1..=64).contains(&(x.top() - x.bottom())).then(|| x.fixed(-x.bottom())[0]);
    let (above, under) = (odd(numerator.mid())?, odd(denominator.mid())?);
    match denominator.mid().bottom() - numerator.mid().bottom() {
        _ if !(numerator.is_exact() && denominator.is_exact()) => None,
        twos @ 0..=200 => Some((above, under, twos)),
        twos @ -63..0 => Some((above.checked_mul(1 << -twos)?, under, 0)),
        _ => None,
    }
}

/// exp(`numerator`/`denominator`) as a fraction, for an argument below 1/2 in size.
fn exp_piece(numerator: &Real, denominator: &Real, p: Bits, context: &Context) -> Outcome<(Real, Real)> {
    let (t, q) = series(
        Taylor::Expm1,
        numerator,
        denominator,
        p.adjusted(numerator.upper().top().min(0)) + 2,
        context,
    )?;
    let q = q.mul(denominator, p);
    Ok((t.mul(numerator, p).add(&q, p), q))
}

/// cos + i sin of `numerator`/`denominator` times a positive number, and that number, for an argument below
/// 1/2 in size.
fn rotation_piece(
    numerator: &Real,
    denominator: &Real,
    p: Bits,
    context: &Context,
) -> Outcome<(Complex, Real)> {
    let [above, below] = [numerator, denominator].map(|n| n.square(Bits::EXACT));
    let (t, q) = series(Taylor::Sine, &-above, &below, p, context)?;
    let (sin, q) = (t.mul(numerator, p), q.mul(denominator, p));
    Ok((Complex::new(q.square(p).sub(&sin.square(p), p).sqrt(p), sin), q))
}

/// A part of the argument.
enum Piece {
    /// Its series is summed by binary splitting.
    Short(Real),
    /// It is so small that its series is short.
    Tail(Real),
}

/// The pieces of x.
fn cut(x: Real, family: Family, p: Bits) -> Vec<Piece> {
    let (mut places, mut rest, mut pieces) = (-2 * x.mid().top(), x, Vec::new());
    while !rest.is_zero() {
        let mid = rest.mid();
        if mid.size() > Bits(64) && p.signed() / -mid.top() <= choice::tail_terms(family) {
            pieces.push(Piece::Tail(rest));
            break;
        }
        let whole = mid.top() - mid.bottom() <= 64 || mid.bottom() >= -places;
        let end = if whole { -mid.bottom() } else { places };
        let leading = Real::from(Float::new(mid.is_negative(), mid.fixed(end), -end));
        (rest, places) = (rest.sub(&leading, Bits::EXACT), 2 * places);
        pieces.extend((!leading.is_zero()).then_some(Piece::Short(leading)));
    }
    pieces
}

/// The product of the fractions that `value` gives for some pieces.
fn multiply<F: Field + Send + Sync>(
    pieces: &[Piece],
    value: &(impl Fn(&Piece, &Context) -> Outcome<(F, Real)> + Sync),
    p: Bits,
    context: Context,
) -> Outcome<(F, Real)> {
    let (first, second) = match pieces {
        [] => return Ok((F::int(1), Real::one())),
        [only] => return value(only, &context),
        _ => pieces.split_at(pieces.len() / 2),
    };
    let (other, limbs) = (context.with_algorithms(context.algorithms), (p / 64).0 as usize);
    let (first, second) =
        threads::join(4 * limbs, || multiply(first, value, p, context), || multiply(second, value, p, other));
    let (first, second) = (first?, second?);
    Ok(threads::join(limbs, || first.0.mul(&second.0, p), || first.1.mul(&second.1, p)))
}

/// A function of a numerator over a denominator, whose value is a quotient too.
type Splitting<F> = fn(&Real, &Real, Bits, &Context) -> Outcome<(F, Real)>;

/// The product of `piece` and `tail` over the pieces of x, as a fraction.
fn assemble<F: Field + Send + Sync>(
    x: Real,
    p: Bits,
    context: &Context,
    piece: Splitting<F>,
    tail: fn(&Real, Bits, &Context) -> Outcome<F>,
) -> Outcome<(F, Real)> {
    let value = |part: &Piece, context: &Context| match part {
        Piece::Short(x) => piece(x, &Real::one(), p, context),
        Piece::Tail(x) => Ok((tail(x, p, context)?, Real::one())),
    };
    let family = if F::IS_REAL { Family::Exponential } else { Family::Circular };
    multiply(&cut(x, family, p), &value, p, context.with_algorithms(context.algorithms))
}

/// x/2ʰ and h, for an h that spares the first pieces.
fn halved(x: &Float) -> (Real, i64) {
    let halvings = (x.top() + Bits::tuned(&tuning::BIT_BURST_HALVINGS).signed()).max(0);
    (Real::from(x.clone()).scaled(-halvings), halvings)
}

fn square_up<F: Field>(value: F, times: i64, p: Bits, context: &Context) -> Outcome<F> {
    (0..times).try_fold(value, |value, _| context.check().map(|()| value.square(p)))
}

/// eˣ, for an x of moderate size.
pub(crate) fn exp(x: &Float, p: Bits, context: &Context) -> Outcome<Real> {
    let (small, halvings) = halved(x);
    let p = p + 2 * (halvings as u64 + p.log2()) + 4;
    let (above, below) = assemble(small, p, context, exp_piece, halving::exp_by_series)?;
    square_up(above.div(&below, p), halvings, p, context)
}

/// cos x + i sin x, for 0 < |x| < 1.
pub(crate) fn rotation(x: &Float, p: Bits, context: &Context) -> Outcome<Complex> {
    let tail = |rest: &Real, p: Bits, context: &Context| {
        halving::rotation(rest, p.adjusted(rest.mid().top()), context)
    };
    let ((small, halvings), p) = (halved(x), p + 2 * p.log2() + 8);
    if halvings == 0 {
        let (above, below) = assemble(small, p, context, rotation_piece, tail)?;
        return Ok(above.mul_real(&below.recip(p), p));
    }
    // Twice the leading zeros of the angle cancel in 1 − cos.
    let bits = p.adjusted(-2 * small.mid().top());
    let (above, below) = assemble(small, bits, context, rotation_piece, tail)?;
    halving::double_up(below.sub(&above.re, p).div(&below, p).scaled(1), halvings, x, p, context)
}

/// `piece` of a fraction of moderate size, which needs no cutting.
fn of_fraction<F: Field>(
    (numerator, denominator): (i64, i64),
    p: Bits,
    context: &Context,
    piece: Splitting<F>,
) -> Outcome<F> {
    context.note("binary splitting");
    let [numerator, denominator] = [numerator, denominator].map(Real::from);
    let halvings = ((numerator.upper() / denominator.lower()).top() + 2).max(0);
    let p = p + 2 * halvings as u64 + 72;
    let (above, below) = piece(&numerator.scaled(-halvings), &denominator, p, context)?;
    square_up(above.mul_real(&below.recip(p), p), halvings, p, context)
}

/// exp of a fraction below 2²⁰.
pub(crate) fn exp_of_fraction(fraction: (i64, i64), p: Bits, context: &Context) -> Outcome<Real> {
    of_fraction(fraction, p, context, exp_piece)
}

/// cos + i sin of a fraction below 2²⁰.
pub(crate) fn rotation_of_fraction(fraction: (i64, i64), p: Bits, context: &Context) -> Outcome<Complex> {
    of_fraction(fraction, p, context, rotation_piece)
}
