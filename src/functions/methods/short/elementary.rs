//! exp, log, sin, cos and atan of a number, as the [folder](super) describes them.

use super::fraction::{Fraction, WIDTH};
use super::series::{INVERSE_FACTORIALS, INVERSES, horner};
use super::size::{GUARD, Size};
use super::tables;
use crate::ball::{Bits, FixedPoint, FloatRef};
use crate::functions::methods::signs::Signs;
use crate::kernel::{Limb, limbs};

/// Arguments are below 2 to this power, so that a double finds their multiples of log 2 or π/2.
const LARGEST: i64 = 24;
/// An angle may be below 2 to this power, so that its multiple of π/2 suits [`Fraction::remainder`].
const LARGEST_ANGLE: i64 = 60;

/// Calls the copy of `$f` for a size.
macro_rules! by_width {
    ($f:ident($size:expr, $($argument:expr),*)) => {{
        let size: Size = $size;
        match size.limbs {
            2 => $f::<3, _>(size, $($argument),*),
            3 => $f::<4, _>(size, $($argument),*),
            4 => $f::<5, _>(size, $($argument),*),
            5 => $f::<6, _>(size, $($argument),*),
            9 => $f::<10, _>(size, $($argument),*),
            _ => $f::<WIDTH, _>(size, $($argument),*),
        }
    }};
}

/// Takes a result where it lies, so that each kind of ball copies it once.
pub(super) trait Sink<T>: FnOnce(FixedPoint) -> T {}

impl<T, F: FnOnce(FixedPoint) -> T> Sink<T> for F {}

/// One type for many sinks, so that they share one copy of each function.
pub(super) type SharedSink<'a> = &'a mut dyn FnMut(FixedPoint);

/// The whole number of 2^(−8·level − 8) that is just below `value`, and that as a fraction of one limb.
#[inline]
fn digit(value: f64, level: usize) -> (usize, Limb) {
    let index = ((value * ((1.0 - 1e-13) * (1u64 << (8 * level + 8)) as f64)) as u32 as usize)
        .min(tables::ENTRIES - 1);
    let index = if level == 0 { index.min(255) } else { index };
    (index, (index as Limb) << (56 - 8 * level))
}

/// ⌊x⌋ to within 10⁻⁷, for a small x, with no call.
#[inline(always)]
fn floor(x: f64) -> i64 {
    const OFFSET: i64 = 4 << LARGEST;
    (x + OFFSET as f64) as i64 - OFFSET
}

/// The whole number that is nearest to 2x/π, give or take 10⁻⁷.
#[inline(always)]
fn quarter_turns(x: FloatRef) -> i64 {
    /// The first two limbs of 2/π, the lower first.
    const TWO_BY_PI: [u128; 2] = [0xfc27_57d1_f534_ddc0, 0xa2f9_836e_4e44_1529];
    if x.top() <= LARGEST {
        return floor(x.to_f64() * std::f64::consts::FRAC_2_PI + 0.5);
    }
    let mut limbs = [0; 2];
    x.fixed_into(&mut limbs, 64);
    let [fraction, whole] = limbs.map(u128::from);
    // It has one limb after the point, and what is cut off comes to under 5 units of that.
    let turns = whole * TWO_BY_PI[1] + ((whole * TWO_BY_PI[0]) >> 64) + ((fraction * TWO_BY_PI[1]) >> 64);
    let nearest = ((turns + (1 << 63)) >> 64) as i64;
    if x.is_negative() { -nearest } else { nearest }
}

/// eˣ = 2ᵏ·eʳ·Π (1 + β), where r is x − k log 2 less each log(1 + β).
#[inline]
pub(super) fn exp<T>(x: FloatRef, p: Bits, sink: impl Sink<T>) -> Option<T> {
    by_width!(exp_in(Size::new(p, 0).filter(|_| x.top() <= LARGEST)?, x, sink))
}

#[inline(never)]
fn exp_in<const W: usize, T>(size: Size, x: FloatRef, sink: impl Sink<T>) -> Option<T> {
    let (n, levels) = size.shape::<W>();
    let k = floor(x.to_f64() * std::f64::consts::LOG2_E - 1e-6);
    let mut r = Fraction::<W>::remainder(x, 0, k, tables::log2(), n);
    let mut factors = [0; tables::LEVELS];
    for (level, factor) in factors[..levels].iter_mut().enumerate() {
        // The series of eʳ − 1, cut short, is below it.
        let t = r.to_f64();
        let (index, beta) =
            digit(t + t * t * (0.5 + t * (0.166_666 + t * (0.041_666 + t * 0.008_333))), level);
        if index > 0 {
            (!r.sub(tables::log(level, index, n), n)).then_some(())?;
            *factor = beta;
        }
    }
    // eʳ/4 = (1 + r + r²(1/2 + r/6 + …))/4.
    let (mut y, units) = horner(&r, (n, size.bits), 2, |k| &INVERSE_FACTORIALS[k], Signs::Same)?;
    y.add(&r, n);
    y.shift_down(2, n);
    y.set_top(y.top() | 1 << 62);
    for &factor in &factors[..levels] {
        y.grow(factor, n);
    }
    // The factors come to little over 2.
    let units = units + 4 * levels as u64 + 8;
    Some(sink(FixedPoint { negative: false, limbs: y.limbs(n), exponent: k + 2 - 64 * n as i64, units }))
}

/// For x = 2ᵉ·m with m below 1, log x = e log 2 − Σ log(1 + β) + log(1 − δ), where m·Π (1 + β) = 1 − δ.
#[inline]
pub(super) fn log<T>(x: FloatRef, p: Bits, sink: impl Sink<T>) -> Option<T> {
    let e = Some(x.top()).filter(|e| e.abs() < 1 << 60)?;
    let mut leading = [0];
    x.fixed_into(&mut leading, 64 - e);
    // Near 1 the result is about as small as the distance.
    let lost = match e {
        0 => leading[0].leading_ones() + 1,
        1 => (leading[0] << 1).leading_zeros() + 2,
        _ => 1,
    };
    by_width!(log_in(Size::new(p, i64::from(lost)).filter(|_| lost < 48)?, x, e, sink))
}

#[inline(never)]
fn log_in<const W: usize, T>(size: Size, x: FloatRef, e: i64, sink: impl Sink<T>) -> Option<T> {
    let (n, levels) = size.shape::<W>();
    let (mut m, mut sum) = (Fraction::<W>::of(x, -e, n), Fraction::<W>::ZERO);
    for level in 0..levels {
        let (index, beta) = digit((!m.top() >> 1) as i64 as f64 / (m.top() >> 1) as i64 as f64, level);
        if index > 0 {
            (!m.grow(beta, n)).then_some(())?;
            sum.add(tables::log(level, index, n), n);
        }
    }
    m.negate(n);
    // −log(1 − δ) = δ + δ²(1/2 + δ/3 + …), and the whole sum is about −log m, at most log 2.
    let (rest, units) = horner(&m, (n, size.bits), 2, |k| &INVERSES[k], Signs::Same)?;
    sum.add(&m, n);
    sum.add(&rest, n);
    let mut room = [[0; W]; 2];
    let value = &mut room.as_flattened_mut()[..n + 2];
    value[..=n].copy_from_slice(tables::log2().extended(n));
    limbs::mul_limb(value, e.unsigned_abs(), 0);
    let mut negative = e < 0;
    if negative {
        limbs::add(&mut value[1..], sum.limbs(n));
    } else if limbs::sub(&mut value[1..], sum.limbs(n)) {
        limbs::negate(value);
        negative = true;
    }
    let units = units + 6 * levels as u64 + 8;
    Some(sink(FixedPoint { negative, limbs: &value[1..], exponent: -64 * n as i64, units }))
}

/// The sine of x plus some quarter turns, and its `cosine` if that is wanted.
///
/// For an angle r + Σ atan β, the point at r is turned by each 1 + iβ, which takes two short products, and is then
/// scaled back by each cos atan β.
#[inline]
pub(super) fn sine<T>(
    x: FloatRef,
    quarters: i64,
    p: Bits,
    sink: impl Sink<T>,
    cosine: Option<SharedSink>,
) -> Option<T> {
    by_width!(sine_in(
        Size::new(p, 2 - x.top()).filter(|_| x.top() <= LARGEST_ANGLE)?,
        x,
        quarters,
        p,
        sink,
        cosine
    ))
}

#[inline(never)]
fn sine_in<const W: usize, T>(
    size: Size,
    x: FloatRef,
    more: i64,
    p: Bits,
    sink: impl Sink<T>,
    cosine: Option<SharedSink>,
) -> Option<T> {
    let (n, levels) = size.shape::<W>();
    let quarters = quarter_turns(x);
    // Half of x − qπ/2 lies between ±1/2, so its top bit is its sign.
    let mut r = Fraction::<W>::remainder(x, -1, quarters, tables::quarter_pi(), n);
    let negative = r.top() >> 63 == 1;
    if negative {
        r.negate(n);
    }
    r.add(&r.clone(), n);
    // A small sine needs as many more bits as it has zeros.
    let bits = p.0 as usize + r.top().leading_zeros() as usize;
    (r.top() != 0 && bits + GUARD - 2 <= 64 * n).then_some(())?;
    let mut digits = [(0, 0); tables::LEVELS];
    for (level, own) in digits[..levels].iter_mut().enumerate() {
        // The series of tan r, cut short, is below it.
        let (t, u) = (r.to_f64(), r.to_f64() * r.to_f64());
        let tangent = t + t * u * (0.333_333 + u * (0.133_333 + u * (0.053_968 + u * 0.021_869)));
        *own = digit(if level == 0 { tangent } else { t }, level);
        (own.0 == 0 || !r.sub(tables::atan(level, own.0, n), n)).then_some(())?;
    }
    // sin r = r − r³(1/6 − r²/120 + …), and 1 − cos r = r²(1/2 − r²/24 + …). The point is kept at half its size.
    let square = r.mul(&r, n);
    let known = (r.top().leading_zeros() as usize).min(48);
    let (odd, sine_units) = horner(
        &square,
        (n, bits + 8 - known.min(bits)),
        1,
        |k| &INVERSE_FACTORIALS[2 * k + 1],
        Signs::Alternating,
    )?;
    let (mut a, units) =
        horner(&square, (n, bits + 8), 1, |k| &INVERSE_FACTORIALS[2 * k], Signs::Alternating)?;
    let mut b = r.clone();
    (!b.sub(&r.mul(&odd, n), n)).then_some(())?;
    a.complement(n);
    a.shift_down(1, n);
    b.shift_down(1, n);
    // The scale starts a unit below 1. It takes turns with a spare, since a copy of a number that was just written is slow.
    let (mut scale, mut spare) = (&mut Fraction([Limb::MAX; W]), &mut Fraction([0; W]));
    for (level, (index, beta)) in digits.into_iter().enumerate().take(levels) {
        if index > 0 {
            (!Fraction::turn([&mut a, &mut b], beta, n)).then_some(())?;
            let shrink = tables::shrink(level, index, n);
            match level {
                0 => *spare = Fraction::copy(shrink, n),
                _ => spare.set_product(scale, shrink, n),
            }
            std::mem::swap(&mut scale, &mut spare);
        }
    }
    // The turns stretch an error by under 3/2. Each level adds 2 units to the angle, 1 to each part, and n + 2 to the
    // scale. Multiplying by r takes `known` bits off the error of the odd series.
    let units = 2 * (units + (sine_units >> known) + 2 * n as u64 + 4) + (n as u64 + 6) * (levels as u64 + 1);
    let (quarters, exponent) = (quarters + more, 1 - 64 * n as i64);
    let (own, other) = if quarters % 2 == 0 { (&b, &a) } else { (&a, &b) };
    let is_negative = |quarters: i64| (negative && quarters % 2 == 0) != (quarters & 2 != 0);
    if let Some(cosine) = cosine {
        let negative = is_negative(quarters + 1);
        cosine(FixedPoint { negative, limbs: other.mul(scale, n).limbs(n), exponent, units });
    }
    Some(sink(FixedPoint {
        negative: is_negative(quarters),
        limbs: own.mul(scale, n).limbs(n),
        exponent,
        units,
    }))
}

/// atan x is the angle of 1 + ix, or π/2 less that of x + i. Turning a + ib back by atan β takes two short products.
#[inline]
pub(super) fn atan<T>(x: FloatRef, p: Bits, sink: impl Sink<T>) -> Option<T> {
    by_width!(atan_in(Size::new(p, 4 - x.top().min(0)).filter(|_| x.top() <= LARGEST)?, x, sink))
}

#[inline(never)]
fn atan_in<const W: usize, T>(size: Size, x: FloatRef, sink: impl Sink<T>) -> Option<T> {
    let (n, levels) = size.shape::<W>();
    // The larger part starts from 1/4 to 1/2, and no turn doubles it.
    let (is_steep, scale) = (x.top() > 0, -x.top().max(1) - 1);
    let mut one = Fraction::<W>::ZERO;
    one.set_top(1 << (64 + scale));
    let (mut a, mut b) =
        if is_steep { (Fraction::of(x, scale, n), one) } else { (one, Fraction::of(x, scale, n)) };
    let mut sum = Fraction::<W>::ZERO;
    for level in 0..levels {
        let (index, beta) = digit(b.to_f64() / a.to_f64(), level);
        if index > 0 {
            (!Fraction::turn([&mut b, &mut a], beta, n)).then_some(())?;
            sum.add(tables::atan(level, index, n), n);
        }
    }
    // atan r = r − r³(1/3 − r²/5 + …).
    let r = b.div(a, n)?;
    let (odd, units) =
        horner(&r.mul(&r, n), (n, size.bits), 1, |k| &INVERSES[2 * k + 1], Signs::Alternating)?;
    sum.add(&r, n);
    (!sum.sub(&r.mul(&odd, n), n)).then_some(())?;
    let mut value = [0; W];
    let value = &mut value[..=n];
    if is_steep {
        value[n] = limbs::add_mul_limb(value, tables::quarter_pi().limbs(n), 2);
        limbs::sub(value, sum.limbs(n));
    } else {
        value[..n].copy_from_slice(sum.limbs(n));
    }
    // A unit in a part moves the angle by at most 4.
    let units = units + 3 * n as u64 + 10 * levels as u64 + 16;
    Some(sink(FixedPoint { negative: x.is_negative(), limbs: value, exponent: -64 * n as i64, units }))
}
