//! exp, sin, cos and their inverses, with the leading bits of the argument taken off by shifts and sums.
//!
//! With a table of log(1 + 2⁻ʲ), or of atan 2⁻ʲ, each bit of the argument costs a subtraction, and its factor 1 + 2⁻ʲ,
//! or 1 ± i·2⁻ʲ, a shift and a sum. The table costs as much as dozens of calls, so it is built only once there have
//! been that many at about one precision.

use std::sync::Arc;

use super::bit_burst::arc_of_reciprocal;
use super::choice::{self, Family};
use super::signs::Signs;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real, Turn};
use crate::kernel::{Limb, buffer, limbs, wide};
use crate::runtime::{Context, Outcome};

/// The entries for j from 1 on.
pub(crate) struct Ladder(Arc<[Real]>);

/// A positive ball, with its midpoint cut to the whole limbs that hold `p` bits after the point.
fn on_whole_limbs(x: &Real, p: Bits) -> Real {
    let places = 64 * (p / 64).signed();
    Real::new(Float::new(false, x.mid().fixed(places), -places), x.radius() + Mag::pow2(-places))
}

impl Context<'_> {
    /// The table for exp or for a rotation, if there is one or it is now worth building.
    fn ladder(&self, family: Family, p: Bits) -> Outcome<Option<Ladder>> {
        let entry = move |j: i64, p: Bits, context: &Context| match family {
            Family::Circular => arc_of_reciprocal(&Real::one().scaled(j), Signs::Alternating, p, context),
            Family::Exponential => {
                let n = Real::one().scaled(j + 1).add_int(1, Bits::EXACT);
                Ok(arc_of_reciprocal(&n, Signs::Same, p, context)?.scaled(1))
            }
        };
        let rungs = choice::rungs(p) as i64;
        let build = |p: Bits| (1..=rungs).map(|j| Ok(on_whole_limbs(&entry(j, p, self)?, p))).collect();
        let name = match family {
            Family::Exponential => "ladder of logarithms",
            Family::Circular => "ladder of angles",
        };
        Ok(if rungs == 0 {
            None
        } else {
            self.table_if_used(name, rungs as u64, p + 192, build)?.map(Ladder)
        })
    }

    /// The same, if it serves exp or a rotation at `x`.
    pub(crate) fn ladder_at(&self, x: &Float, family: Family, p: Bits) -> Outcome<Option<Ladder>> {
        if self.may_take_ladder(x, p) { self.ladder(family, p) } else { Ok(None) }
    }

    /// The same table for log or for atan, if a series can finish what it leaves.
    pub(crate) fn inverse_ladder(&self, family: Family, p: Bits) -> Outcome<Option<Ladder>> {
        let ladder = if choice::inverts_ladder(p) { self.ladder(family, p)? } else { None };
        self.note(match (&ladder, family) {
            (Some(_), _) => "ladder",
            (None, Family::Circular) => "correction over sin and cos",
            (None, Family::Exponential) => "correction over exp",
        });
        Ok(ladder)
    }
}

/// An entry that was taken off an argument.
#[derive(Clone, Copy)]
struct Rung {
    j: usize,
    /// Whether it was added instead.
    is_backward: bool,
}

impl Ladder {
    /// Takes entries off 0 ≤ x < 1, in `n` limbs after the point. Returns what is left, and which they were.
    ///
    /// For logarithms, the leading bit 2⁻ʲ of what is left picks entry j, which is below it. For angles the nearest power
    /// of two picks it, and what is left may turn negative. So only one entry in three is taken.
    fn descend(&self, x: &Real, n: usize, family: Family) -> (Real, Vec<Rung>) {
        let (mut space, mut taken, mut widest) = (buffer(n + 1), Vec::with_capacity(self.0.len()), Mag::ZERO);
        x.mid().fixed_into(&mut space, 64 * n as i64);
        // It is in two's complement, and sheds the limbs that only repeat its sign.
        let mut rest = &mut space[..];
        while let [.., low, high, sign] = *rest {
            if high == sign {
                rest = rest.split_last_mut().map_or(&mut [], |(_, lower)| lower);
                continue;
            }
            let leading = wide(high ^ sign, low ^ sign) >> 1;
            // Raised by 5/16, it reaches the next power of two from about halfway there.
            let raised =
                if family == Family::Circular { leading + leading / 4 + leading / 16 } else { leading };
            let (j, is_backward) =
                ((64 * (n + 1 - rest.len()) + raised.leading_zeros() as usize).max(1), sign != 0);
            let Some(entry) = self.0.get(j - 1) else { break };
            let (digits, exponent) = entry.mid().parts();
            let lowest = exponent / 64 + n as i64;
            let digits = &digits[((-lowest).max(0) as usize).min(digits.len())..];
            let part = &mut rest[lowest.max(0) as usize..];
            match is_backward {
                true => limbs::add(part, digits),
                false => limbs::sub(part, digits),
            };
            widest = widest.max(entry.radius());
            taken.push(Rung { j, is_backward });
        }
        let is_negative = rest[rest.len() - 1] != 0;
        if is_negative {
            limbs::negate(rest);
        }
        // Each number that was cut to n limbs lost less than a unit.
        let error = Mag::from(taken.len() as u64 + 1) * (widest + Mag::pow2(-64 * n as i64)) + x.radius();
        (fixed(rest, n, error).negated_if(is_negative), taken)
    }

    /// How many bits it takes off an argument.
    pub(crate) fn depth(&self) -> Bits {
        Bits(self.0.len() as u64)
    }

    /// A tiny r, and the exponential of x − r, for 0 ≤ x < 3/4.
    pub(crate) fn split_logarithm(&self, x: &Real, p: Bits) -> (Real, Real) {
        let n = ((p + 16) / 64).0 as usize;
        let (rest, taken) = self.descend(x, n, Family::Exponential);
        let [factors] = product(&taken, n, |[y], [shifted], _| limbs::add(y, shifted));
        (rest, factors)
    }

    /// A small r, and a number of size 1 or more that has the angle x − r, for 0 ≤ x < 4/5.
    pub(crate) fn split_angle(&self, x: &Real, p: Bits) -> (Real, Complex) {
        let n = ((p + 16) / 64).0 as usize;
        let (rest, taken) = self.descend(x, n, Family::Circular);
        let [re, im] = product(&taken, n, |[a, b], [a_shifted, b_shifted], rung| match rung.is_backward {
            true => limbs::add(a, b_shifted) | limbs::sub(b, a_shifted),
            false => limbs::sub(a, b_shifted) | limbs::add(b, a_shifted),
        });
        (rest, Complex::new(re, im))
    }

    /// eˣ for 0 ≤ x < 3/4, given a way to it for a small exact x.
    pub(crate) fn exp(
        &self,
        x: &Real,
        p: Bits,
        small: impl Fn(&Real, Bits) -> Outcome<Real>,
    ) -> Outcome<Real> {
        let (rest, factors) = self.split_logarithm(x, p);
        // What is left of x is tiny, so the slope there is below 2.
        Ok(small(&rest.midpoint(), p + 4)?.widened(rest.radius().scaled(1)).mul(&factors, p + 4))
    }

    /// cos x + i sin x for 0 ≤ x < 1, given a way to it for a small exact x that is not zero.
    ///
    /// The factors z take off half of the angle. Then z² has the whole, and its size is the norm of z, which needs no root.
    pub(crate) fn rotation(
        &self,
        x: &Real,
        p: Bits,
        small: impl Fn(&Real, Bits) -> Outcome<Complex>,
    ) -> Outcome<Turn> {
        let (rest, Complex { re: a, im: b }) = self.split_angle(&x.clone().scaled(-1), p + 4);
        let rest = rest.scaled(1);
        let start = if rest.mid().is_zero() { Complex::int(1) } else { small(&rest.midpoint(), p + 4)? };
        let (a_square, b_square) = (a.square(p + 6), b.square(p + 6));
        let factor = Complex::new(a_square.sub(&b_square, p + 6), a.mul(&b, p + 6).scaled(1));
        Ok(Turn::by_factor(start.widened(rest.radius()), factor, a_square.add(&b_square, p + 6), p + 6))
    }
}

/// The parts of a product of factors, from 1, on `n` limbs after the point. `step` adds to the parts their shifts by j
/// bits, and returns whether one left its range.
///
/// The product has as many bits as the j add up to, so the early steps are short. Once it fills the limbs each shift
/// loses less than a unit, and the later factors come to less than 3 in size.
fn product<const N: usize>(
    taken: &[Rung],
    n: usize,
    step: impl Fn([&mut [Limb]; N], [&[Limb]; N], Rung) -> bool,
) -> [Real; N] {
    let mut space = buffer(2 * N * (n + 1));
    let mut rows = space.chunks_mut(n + 1);
    let [mut parts, mut shifted] = [(); 2].map(|()| [(); N].map(|()| rows.next().unwrap_or_default()));
    let (mut bits, mut cuts) = (0, 0);
    parts[0][n] = 1;
    for &rung in taken {
        bits += rung.j;
        cuts += u64::from(bits > 64 * n);
        let low = n.saturating_sub(bits.div_ceil(64));
        shifted
            .iter_mut()
            .zip(&parts)
            .for_each(|(to, part)| limbs::shift_into(&mut to[low..], &part[low..], -(rung.j as i64)));
        if step(
            parts.each_mut().map(|part| &mut part[low..]),
            shifted.each_ref().map(|part| &part[low..]),
            rung,
        ) {
            return [Real::UNKNOWN; N];
        }
    }
    parts.map(|part| fixed(part, n, Mag::from(5 * cuts).scaled(-64 * n as i64)))
}

fn fixed(limbs: &[Limb], n: usize, error: Mag) -> Real {
    Real::new(Float::from_limbs(false, limbs, -64 * n as i64), error)
}
