//! exp, sin, cos and their inverses, with the leading bits of the argument taken off by shifts and sums.
//!
//! With a table of log(1 + 2⁻ʲ), or of atan 2⁻ʲ, each bit of the argument costs a subtraction, and its factor 1 + 2⁻ʲ,
//! or 1 + i·2⁻ʲ, a shift and a sum. The table costs as much as dozens of calls, so it is built only once there have
//! been that many at about one precision.

use std::sync::Arc;

use super::bit_burst;
use super::choice::{self, Family};
use super::signs::Signs;
use super::taylor::Taylor;
use crate::ball::{Bits, Complex, Field, Float, Mag, Newton, Real};
use crate::kernel::{Limb, buffer, limbs};
use crate::runtime::{Context, Outcome};

/// The entries for j from 1 on.
pub(crate) struct Ladder(Arc<[Real]>);

/// atanh(1/n), or atan(1/n) if the `signs` alternate, with its midpoint on whole limbs.
fn arc(n: &Real, signs: Signs, p: Bits, context: &Context) -> Outcome<Real> {
    let (t, q) = bit_burst::series(
        Taylor::Atan,
        &Real::one().negated_if(signs.alternate()),
        &n.square(Bits::EXACT),
        p,
        context,
    )?;
    let (value, places) = (t.div(&q.mul(n, p), p), 64 * (p / 64).signed());
    Ok(Real::new(Float::new(false, value.mid().fixed(places), -places), value.radius() + Mag::pow2(-places)))
}

impl Context<'_> {
    /// The table for exp or for a rotation, if there is one or it is now worth building.
    fn ladder(&self, family: Family, p: Bits) -> Outcome<Option<Ladder>> {
        let entry = move |j: i64, p: Bits, context: &Context| match family {
            Family::Circular => arc(&Real::one().scaled(j), Signs::Alternating, p, context),
            Family::Exponential => {
                arc(&Real::one().scaled(j + 1).add_int(1, Bits::EXACT), Signs::Same, p, context)
            }
        };
        let rungs = choice::rungs(p) as i64;
        let build = |p: Bits| (1..=rungs).map(|j| entry(j, p, self)).collect();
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

impl Ladder {
    /// Takes entries off 0 ≤ x < 1, in `n` limbs after the point. Returns what is left, and their j.
    fn descend(&self, x: &Real, n: usize) -> (Real, Vec<i64>) {
        let (mut rest, mut taken, mut error) = (buffer(n), Vec::with_capacity(self.0.len()), x.radius());
        x.mid().fixed_into(&mut rest, 64 * n as i64);
        for (entry, j) in self.0.iter().zip(1..) {
            let (digits, exponent) = entry.mid().parts();
            let lowest = exponent / 64 + n as i64;
            let digits = &digits[((-lowest).max(0) as usize).min(digits.len())..];
            let part = &mut rest[lowest.max(0) as usize..];
            if limbs::compare(part, digits).is_ge() {
                limbs::sub(part, digits);
                error = error + entry.radius();
                taken.push(j);
            }
        }
        // Each number that was cut to n limbs lost less than a unit.
        (fixed(&rest, n, error + Mag::from(taken.len() as u64 + 1).scaled(-64 * n as i64)), taken)
    }

    /// How many bits it takes off an argument.
    pub(crate) fn depth(&self) -> Bits {
        Bits(self.0.len() as u64)
    }

    /// A tiny r, and the exponential of x − r, for 0 ≤ x < 3/4.
    pub(crate) fn split_logarithm(&self, x: &Real, p: Bits) -> (Real, Real) {
        let n = ((p + 16) / 64).0 as usize;
        // The entries are half of the logarithms.
        let (rest, taken) = self.descend(&x.clone().scaled(-1), n);
        let [factors] = product(&taken, n, |[y], [shifted]| limbs::add(y, shifted));
        (rest.scaled(1), factors)
    }

    /// A small r, and a number of size 1 or more that has the angle x − r, for 0 ≤ x < 1.
    pub(crate) fn split_angle(&self, x: &Real, p: Bits) -> (Real, Complex) {
        let n = ((p + 16) / 64).0 as usize;
        let (rest, taken) = self.descend(x, n);
        let turn = |[a, b]: [&mut [Limb]; 2], [a_shifted, b_shifted]: [&[Limb]; 2]| {
            limbs::sub(a, b_shifted) | limbs::add(b, a_shifted)
        };
        let [re, im] = product(&taken, n, turn);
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
    pub(crate) fn rotation(
        &self,
        x: &Real,
        p: Bits,
        small: impl Fn(&Real, Bits) -> Outcome<Complex>,
    ) -> Outcome<Complex> {
        let (rest, factors) = self.split_angle(x, p);
        let start = if rest.mid().is_zero() { Complex::int(1) } else { small(&rest.midpoint(), p + 4)? };
        let p = p + 6;
        // Their norm is about 1 or more, where 1/√ has a slope below 1.
        let norm = factors.norm(p);
        let scale = norm.inverse_sqrt_of_mid(p, Newton::Fastest).widened(norm.radius());
        Ok(start.widened(rest.radius()).mul(&factors, p).mul_real(&scale, p))
    }
}

/// The parts of a product of factors, from 1, on `n` limbs after the point. `step` adds to the parts their shifts by j
/// bits, and returns whether one left its range.
///
/// The product has as many bits as the j add up to, so the early steps are short. Once it fills the limbs each shift
/// loses less than a unit, and the later factors come to less than 3 in size.
fn product<const N: usize>(
    taken: &[i64],
    n: usize,
    step: impl Fn([&mut [Limb]; N], [&[Limb]; N]) -> bool,
) -> [Real; N] {
    let mut space = buffer(2 * N * (n + 1));
    let mut rows = space.chunks_mut(n + 1);
    let [mut parts, mut shifted] = [(); 2].map(|()| [(); N].map(|()| rows.next().unwrap_or_default()));
    let (mut bits, mut cuts) = (0, 0);
    parts[0][n] = 1;
    for &j in taken {
        bits += j as usize;
        cuts += u64::from(bits > 64 * n);
        let low = n.saturating_sub(bits.div_ceil(64));
        shifted
            .iter_mut()
            .zip(&parts)
            .for_each(|(to, part)| limbs::shift_into(&mut to[low..], &part[low..], -j));
        if step(parts.each_mut().map(|part| &mut part[low..]), shifted.each_ref().map(|part| &part[low..])) {
            return [Real::UNKNOWN; N];
        }
    }
    parts.map(|part| fixed(part, n, Mag::from(5 * cuts).scaled(-64 * n as i64)))
}

fn fixed(limbs: &[Limb], n: usize, error: Mag) -> Real {
    Real::new(Float::from_limbs(false, limbs, -64 * n as i64), error)
}
