//! The real functions that take several steps of a tape. Each formula equals its function wherever all its steps have
//! real values, and is written so that little cancels.

use crate::tape::{Builder, Operation, Slot};

/// π, as 4·atan 1.
pub(super) fn pi(tape: &mut Builder) -> Slot {
    let one = tape.integer(1);
    let quarter = tape.apply(Operation::Atan, &[one]);
    tape.scale(quarter, 2)
}

/// xʸ. A power that is no whole number or half of one needs a positive x.
pub(super) fn power(tape: &mut Builder, x: Slot, y: Slot) -> Option<Slot> {
    match tape.fraction(y) {
        // x⁰ is 1 only where x has a value, and no step says that.
        Some((0, _)) => None,
        Some((n, 1)) => Some(integer_power(tape, x, n)),
        Some((n, 2)) => {
            let root = tape.apply(Operation::Sqrt, &[x]);
            Some(integer_power(tape, root, n))
        }
        // A negative number has real powers, but no logarithm to take them by.
        _ if tape.fraction(x).is_some_and(|(above, _)| above < 0) => None,
        _ => {
            let log = tape.apply(Operation::Log, &[x]);
            let exponent = tape.mul(log, y);
            Some(tape.apply(Operation::Exp, &[exponent]))
        }
    }
}

/// xⁿ by repeated squaring, for an n that is not zero.
fn integer_power(tape: &mut Builder, x: Slot, n: i64) -> Slot {
    let (count, mut power) = (n.unsigned_abs(), x);
    for bit in (0..count.ilog2()).rev() {
        power = tape.mul(power, power);
        if count >> bit & 1 == 1 {
            power = tape.mul(power, x);
        }
    }
    if n < 0 { tape.recip(power) } else { power }
}

/// √(x² + y²).
pub(super) fn hypot(tape: &mut Builder, x: Slot, y: Slot) -> Slot {
    let (first, second) = (tape.mul(x, x), tape.mul(y, y));
    let sum = tape.add(first, second);
    tape.apply(Operation::Sqrt, &[sum])
}

/// log x/log base.
pub(super) fn log_to_base(tape: &mut Builder, x: Slot, base: Slot) -> Slot {
    let (above, below) = (tape.apply(Operation::Log, &[x]), tape.apply(Operation::Log, &[base]));
    tape.div(above, below)
}

/// sin x/cos x.
pub(super) fn tan(tape: &mut Builder, x: Slot) -> Slot {
    let (sin, cos) = (tape.sin(x), tape.cos(x));
    tape.div(sin, cos)
}

/// cos x/sin x.
pub(super) fn cot(tape: &mut Builder, x: Slot) -> Slot {
    let (sin, cos) = (tape.sin(x), tape.cos(x));
    tape.div(cos, sin)
}

/// 1 − x and 1 + x.
fn distances_to_ones(tape: &mut Builder, x: Slot) -> (Slot, Slot) {
    let one = tape.integer(1);
    (tape.sub(one, x), tape.add(one, x))
}

/// atan(x/√((1 − x)(1 + x))).
pub(super) fn asin(tape: &mut Builder, x: Slot) -> Slot {
    let (minus, plus) = distances_to_ones(tape, x);
    let product = tape.mul(minus, plus);
    let cos = tape.apply(Operation::Sqrt, &[product]);
    let tan = tape.div(x, cos);
    tape.apply(Operation::Atan, &[tan])
}

/// 2·atan √((1 − x)/(1 + x)).
pub(super) fn acos(tape: &mut Builder, x: Slot) -> Slot {
    let (minus, plus) = distances_to_ones(tape, x);
    let ratio = tape.div(minus, plus);
    let tan = tape.apply(Operation::Sqrt, &[ratio]);
    let half = tape.apply(Operation::Atan, &[tan]);
    tape.scale(half, 1)
}

/// atan(y/x), and left of the axis half a turn further, toward the side of y.
pub(super) fn atan2(tape: &mut Builder, y: Slot, x: Slot) -> Slot {
    let slope = tape.div(y, x);
    let angle = tape.apply(Operation::Atan, &[slope]);
    let half_turn = pi(tape);
    let turn = tape.odd(y, |_, _| half_turn);
    let turned = tape.add(angle, turn);
    let is_left = tape.apply(Operation::IsNegative, &[x]);
    tape.select(is_left, turned, angle)
}

/// ±(u + u/(1 + u))/2, with u = e^|x| − 1.
pub(super) fn sinh(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| {
        let growth = tape.apply(Operation::Expm1, &[size]);
        let power = tape.add_integer(growth, 1);
        let decay = tape.div(growth, power);
        let sum = tape.add(growth, decay);
        tape.scale(sum, -1)
    })
}

/// (u + 1/u)/2, with u = eˣ.
pub(super) fn cosh(tape: &mut Builder, x: Slot) -> Slot {
    let power = tape.apply(Operation::Exp, &[x]);
    let inverse = tape.recip(power);
    let sum = tape.add(power, inverse);
    tape.scale(sum, -1)
}

/// ∓u/(2 + u), with u = e^(−2|x|) − 1, which cannot overflow.
pub(super) fn tanh(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| {
        let twice = tape.scale(size, 1);
        let exponent = tape.neg(twice);
        let decay = tape.apply(Operation::Expm1, &[exponent]);
        let (above, below) = (tape.neg(decay), tape.add_integer(decay, 2));
        tape.div(above, below)
    })
}

/// ±log(1 + |x| + x²/(1 + √(1 + x²))).
pub(super) fn asinh(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| {
        let square = tape.mul(size, size);
        let norm = tape.add_integer(square, 1);
        let root = tape.apply(Operation::Sqrt, &[norm]);
        let below = tape.add_integer(root, 1);
        let excess = tape.div(square, below);
        let sum = tape.add(size, excess);
        tape.apply(Operation::Log1p, &[sum])
    })
}

/// log(1 + t + √(t(t + 2))), with t = x − 1. Left of −1 that is the logarithm of a negative number.
pub(super) fn acosh(tape: &mut Builder, x: Slot) -> Slot {
    let (minus, plus) = (tape.add_integer(x, -1), tape.add_integer(x, 1));
    let product = tape.mul(minus, plus);
    let root = tape.apply(Operation::Sqrt, &[product]);
    let sum = tape.add(minus, root);
    tape.apply(Operation::Log1p, &[sum])
}

/// ±log(1 + 2|x|/(1 − |x|))/2.
pub(super) fn atanh(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| {
        let one = tape.integer(1);
        let (above, below) = (tape.scale(size, 1), tape.sub(one, size));
        let ratio = tape.div(above, below);
        let log = tape.apply(Operation::Log1p, &[ratio]);
        tape.scale(log, -1)
    })
}

/// −1, 0 or 1.
pub(super) fn sign(tape: &mut Builder, x: Slot) -> Slot {
    let zero = tape.integer(0);
    let (is_positive, is_negative) = (tape.is_less(zero, x), tape.is_less(x, zero));
    tape.sub(is_positive, is_negative)
}

/// ⌊x⌋.
pub(super) fn floor(tape: &mut Builder, x: Slot) -> Slot {
    tape.apply(Operation::Floor, &[x])
}

/// −⌊−x⌋.
pub(super) fn ceil(tape: &mut Builder, x: Slot) -> Slot {
    let negated = tape.neg(x);
    let floor = tape.apply(Operation::Floor, &[negated]);
    tape.neg(floor)
}

/// ±⌊|x|⌋.
pub(super) fn trunc(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| tape.apply(Operation::Floor, &[size]))
}

/// ±⌊|x| + 1/2⌋.
pub(super) fn round(tape: &mut Builder, x: Slot) -> Slot {
    tape.odd(x, |tape, size| {
        let one = tape.integer(1);
        let half = tape.scale(one, -1);
        let shifted = tape.add(size, half);
        tape.apply(Operation::Floor, &[shifted])
    })
}

/// x − ⌊x⌋.
pub(super) fn frac(tape: &mut Builder, x: Slot) -> Slot {
    let whole = tape.apply(Operation::Floor, &[x]);
    tape.sub(x, whole)
}

/// x − y⌊x/y⌋.
pub(super) fn modulo(tape: &mut Builder, x: Slot, y: Slot) -> Slot {
    let quotient = tape.div(x, y);
    let times = tape.apply(Operation::Floor, &[quotient]);
    let multiple = tape.mul(times, y);
    tape.sub(x, multiple)
}

/// The lesser of two.
pub(super) fn min(tape: &mut Builder, a: Slot, b: Slot) -> Slot {
    let is_less = tape.is_less(a, b);
    tape.select(is_less, a, b)
}

/// The greater of two.
pub(super) fn max(tape: &mut Builder, a: Slot, b: Slot) -> Slot {
    let is_less = tape.is_less(a, b);
    tape.select(is_less, b, a)
}

/// Whether a ≤ b.
pub(super) fn is_at_most(tape: &mut Builder, a: Slot, b: Slot) -> Slot {
    let is_greater = tape.is_less(b, a);
    tape.not(is_greater)
}

/// Whether a = b.
pub(super) fn is_equal(tape: &mut Builder, a: Slot, b: Slot) -> Slot {
    let difference = tape.sub(a, b);
    tape.apply(Operation::IsZero, &[difference])
}
