//! From a ball to the one number that all of it rounds to.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Digits, Exactness, Grid, Size};
use crate::ball::{Bits, Direction, Field, Float, Mag, Real, Rounding};
use crate::exact::{Rational, integer};
use crate::kernel::{Limb, limbs, radix};
use crate::runtime::{Interrupts, Outcome, Stop};

/// What a ball rounds to.
#[derive(Debug)]
pub enum Rounded {
    /// All of it gives these digits.
    Sure(Digits, Closeness),
    /// It is narrow, but holds a point where the rounding changes.
    Across(Boundary),
    /// It is too wide to tell.
    Wide,
}

/// Whether a ball may hold the very number that it rounds to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closeness {
    /// It may, so the digits may be the true value.
    MayBeExact,
    /// It does not.
    Inexact,
}

impl Closeness {
    fn may_be_exact_if(is_near: bool) -> Self {
        if is_near { Self::MayBeExact } else { Self::Inexact }
    }
}

/// A point where the rounding changes.
#[derive(Debug)]
pub struct Boundary {
    grid: Grid,
    /// The grid's number at or before the point, going away from zero.
    near: Digits,
    /// The result for a value that is nearer zero than the point.
    before: Digits,
}

impl Boundary {
    /// The point, as a mantissa and an exponent of the base.
    pub fn point(&self) -> (Rational, i64) {
        if self.grid.rounding != Rounding::Nearest {
            let point = self.near.clone().trimmed();
            return (point.mantissa(self.grid.base), point.last);
        }
        let half = Rational::new(if self.near.negative { -1 } else { 1 }, 2);
        (&self.near.mantissa(self.grid.base) + &half, self.near.last)
    }

    /// The result for a value on this side of the point, and whether it is exact.
    pub fn decide(self, side: Ordering) -> (Digits, Exactness) {
        let Self { grid, near, before } = self;
        let is_odd = near.digits.last().is_some_and(|digit| digit % 2 == 1);
        match (if near.negative { side.reverse() } else { side }, grid.rounding.direction(near.negative)) {
            (Ordering::Less, _) => (before, Exactness::Inexact),
            (Ordering::Equal, Direction::Nearest) => {
                (if is_odd { grid.next(near) } else { near }, Exactness::Inexact)
            }
            (Ordering::Equal, _) => (near, Exactness::Exact),
            (Ordering::Greater, Direction::Inward) => (near, Exactness::Inexact),
            (Ordering::Greater, _) => (grid.next(near), Exactness::Inexact),
        }
    }
}

/// Rounds `x`, looking at no more than `extra` bits past the last digit.
pub fn round(x: &Real, grid: Grid, extra: Bits, interrupts: &Interrupts) -> Outcome<Rounded> {
    if x.is_zero() {
        return Ok(Rounded::Sure(Digits::default(), Closeness::MayBeExact));
    }
    let Some(spacing) = grid.spacing(x).filter(|spacing| x.radius() < spacing.scaled(-4)) else {
        return Ok(Rounded::Wide);
    };
    let (negative, way) = (x.mid().is_negative(), grid.rounding.direction(x.mid().is_negative()));
    if let (Size::Places(places), true) = (grid.size, x.upper() < spacing.scaled(-2)) {
        let zero = Digits { negative, digits: Vec::new(), last: -(places as i64) };
        return Ok(match (x.may_be_zero(), grid.rounding) {
            (false, _) if way == Direction::Outward => Rounded::Sure(grid.next(zero), Closeness::Inexact),
            (false, _) | (_, Rounding::Nearest | Rounding::Zero) => {
                Rounded::Sure(zero, Closeness::may_be_exact_if(x.may_be_zero()))
            }
            _ => {
                let other_side = Digits { negative: !negative, ..zero.clone() };
                let outward = grid.rounding.direction(!negative) == Direction::Outward;
                let before = if outward { grid.next(other_side) } else { other_side };
                Rounded::Across(Boundary { grid, near: zero, before })
            }
        });
    }
    let extra = Bits(0).adjusted(extra.signed().min(spacing.top() - x.radius().top() + 8));
    let Window { mut head, tail, width, unit } = Window::of(x, grid, extra, interrupts)?;
    head.negative = negative;
    let (at_head, at_next) = (tail.is_zero(), &tail + &width >= unit);
    let across = |near: Digits, before: Digits| Rounded::Across(Boundary { grid, near, before });
    Ok(match way {
        _ if &width * 2 >= unit => Rounded::Wide,
        Direction::Nearest if (&tail + width) * 2 < unit => {
            Rounded::Sure(head, Closeness::may_be_exact_if(at_head))
        }
        Direction::Nearest if &tail * 2 > unit => {
            Rounded::Sure(grid.next(head), Closeness::may_be_exact_if(at_next))
        }
        Direction::Nearest => across(head.clone(), head),
        Direction::Inward if at_next => across(grid.next(head.clone()), head),
        Direction::Inward => Rounded::Sure(head, Closeness::may_be_exact_if(at_head)),
        Direction::Outward if at_next => across(grid.next(head.clone()), grid.next(head)),
        Direction::Outward if at_head => across(head.clone(), head),
        Direction::Outward => Rounded::Sure(grid.next(head), Closeness::Inexact),
    })
}

/// The size of a ball lies between head + tail/unit and head + (tail + width)/unit, in units of the head's last digit.
struct Window {
    head: Digits,
    tail: BigInt,
    width: BigInt,
    unit: BigInt,
}

impl Window {
    fn of(x: &Real, grid: Grid, extra: Bits, interrupts: &Interrupts) -> Outcome<Self> {
        /// The exponent below may leave this many leading zeros.
        const LEADING_ZEROS: u64 = 3;
        let guard = (extra.0 as f64 / grid.digit_bits()) as u64 + 1;
        let exponent = exponent_above(x, grid);
        let (exponent, count) = match grid.size {
            Size::Significant(count) => (exponent, count + LEADING_ZEROS + guard),
            Size::Places(places) => {
                let exponent = exponent.max(-(places as i64));
                (exponent, (exponent + places as i64) as u64 + guard)
            }
        };
        let p = Bits((count as f64 * grid.digit_bits()) as u64 + 16);
        let y = shifted(&x.rounded(p).abs(), grid.base, exponent, p);
        interrupts.check()?;
        let (radius, fraction) = (y.radius(), lower_end(y, (p / 64).0 as usize + 1));
        let stopped = || interrupts.check().is_err();
        let digits = radix::fraction_digits(fraction, grid.base, count as usize, &stopped);
        let mut digits = digits.ok_or_else(|| interrupts.check().err().unwrap_or(Stop::Cancelled))?;
        let zeros = digits.iter().take_while(|&&digit| digit == 0).count();
        let split = match grid.size {
            Size::Significant(count) => zeros + count as usize,
            Size::Places(_) => (count - guard) as usize,
        };
        let tail = integer::from_digits(&digits[split..], grid.base);
        let unit = integer::power(&grid.base.into(), count - split as u64);
        digits.truncate(split);
        digits.drain(..zeros.min(split));
        // The low end is within three radii of the high one, and cutting it to digits loses less than two units.
        let scale = Real::from(i64::from(grid.base)).pow(count, Bits::ROUGH).upper();
        let width = Float::from((radius + Mag::pow2(-p.signed())) * Mag::from(3) * scale).to_bigint() + 3;
        Ok(Self {
            head: Digits { negative: false, digits, last: exponent - split as i64 },
            tail,
            width,
            unit,
        })
    }
}

/// The lower end of a positive ball below 1, in `len` limbs after the point. It is too low by less than two units.
fn lower_end(y: Real, len: usize) -> Vec<Limb> {
    let (mut fraction, places) = (vec![0; len], 64 * len as i64);
    y.mid().fixed_into(&mut fraction, places);
    if !y.is_exact() {
        let mut radius = Float::from(y.radius()).fixed(places);
        radius.mul_add_limb(1, 1);
        limbs::sub(&mut fraction, &radius);
    }
    fraction
}

/// x/base^exponent.
pub fn shifted(x: &Real, base: u8, exponent: i64, p: Bits) -> Real {
    let twos = i64::from(base.trailing_zeros());
    let power = Real::from(i64::from(base >> twos)).pow(exponent.unsigned_abs(), p);
    if exponent < 0 { x.mul(&power, p) } else { x.div(&power, p) }.scaled(-twos * exponent)
}

/// An e with x < baseᵉ, and x ≥ baseᵉ⁻³ for a narrow x. A double holds 2⁴⁰ to within the margin of a hundredth.
fn exponent_above(x: &Real, grid: Grid) -> i64 {
    let estimate = |size: Mag| (size.top() as f64 / grid.digit_bits() + 0.01).ceil() as i64;
    let size = Real::from(Float::from(x.upper()));
    match estimate(size.upper()) {
        exponent if exponent.abs() < 1 << 37 && grid.base > 2 => exponent,
        _ if grid.base == 2 => size.upper().top(),
        rough => rough + estimate(shifted(&size, grid.base, rough, Bits::ROUGH).upper()),
    }
}
