//! Functions with steps and kinks. A ball that lies across a step gives a ball that holds both sides.

use std::cmp::Ordering;

use crate::ball::{Bits, Field, Float, Mag, Real};

/// A way to round to an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Down.
    Floor,
    /// Up.
    Ceil,
    /// Toward zero.
    Trunc,
    /// To the nearest, with ties away from zero.
    Round,
}

impl Step {
    /// The integer, which is exact once the ball lies between two steps.
    pub fn of(self, x: &Real, p: Bits) -> Real {
        if x.is_exact() {
            return self.at(x.mid());
        } else if x.radius() >= Mag::ONE || x.mid().top() > (p.max(x.mid().size()) + 64).signed() {
            return x.clone().widened(Mag::ONE);
        }
        let [low, high] = x.ends(p.max(Bits(0).adjusted(x.mid().top()))).map(|end| self.at(end.mid()));
        if low.mid() == high.mid() { low } else { low.hull(&high, p) }
    }

    fn at(self, x: &Float) -> Real {
        let away = match self {
            _ if x.is_integer() => return x.clone().into(),
            Self::Round => return x.nearest_integer().into(),
            Self::Floor => x.is_negative(),
            Self::Ceil => !x.is_negative(),
            Self::Trunc => false,
        };
        Real::from(x.fixed(0)).add_int(i64::from(away), Bits::EXACT).negated_if(x.is_negative())
    }
}

/// The sign of every point, if they all have the same.
pub fn sign(x: &Real) -> Option<Ordering> {
    match x {
        _ if x.is_zero() => Some(Ordering::Equal),
        _ if x.is_positive() => Some(Ordering::Greater),
        _ if x.is_negative() => Some(Ordering::Less),
        _ => None,
    }
}

/// The larger of two.
pub fn max(a: &Real, b: &Real, p: Bits) -> Real {
    match sign(&a.sub(b, Bits::ROUGH)) {
        Some(Ordering::Less) => b.clone(),
        Some(_) => a.clone(),
        None if !(a.is_finite() && b.is_finite()) => Real::UNKNOWN,
        None => {
            let ([a_low, a_high], [b_low, b_high]) = (a.ends(p), b.ends(p));
            max(&a_low, &b_low, p).hull(&max(&a_high, &b_high, p), p)
        }
    }
}

/// x − y⌊x/y⌋, or unknown if y may be zero. The quotient must fit `p` bits for the result to be narrow.
pub fn modulo(x: &Real, y: &Real, p: Bits) -> Real {
    if y.may_be_zero() || !x.is_finite() {
        return Real::UNKNOWN;
    }
    let anywhere = Real::up_to(y.upper()).negated_if(y.is_negative());
    let quotient = x.div(y, p);
    if quotient.radius().top() >= -1 {
        return anywhere;
    }
    // The floor is the nearest integer or one less, and the sign of what is left tells which.
    let exact = if quotient.mid().bottom() > p.signed() { p } else { p + y.mid().size().0 + 64 };
    let rest = x.sub(&y.mul(&quotient.mid().nearest_integer().into(), exact), exact);
    match sign(&rest) {
        Some(sign) if sign.is_eq() || sign.is_lt() == y.is_negative() => rest,
        Some(_) => rest.add(y, p),
        None => anywhere,
    }
}
