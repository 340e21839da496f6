//! A real series in fixed point, by rectangular splitting (Paterson and Stockmeyer; Smith).
//!
//! With the powers x, x², …, xᵐ at hand, Horner's rule needs one long product for every m terms, and
//! otherwise multiplies and divides by single limbs. Later blocks of m terms run on fewer limbs.
//!
//! The error, for |x| < 1/2, in units of the last limb in use:
//! 1. A power is a truncated product of two others, so it is off by at most 3, and by 4 once it is cut.
//! 2. A partial sum is at most 2. A term adds one power to it (4), and may take a division (1) and a product
//!    by xᵐ (2·4 + 1). Earlier errors are multiplied by at most 1. That is at most 14 for each term.
//! 3. A block drops only as many limbs as its first term is surely below 1, so its errors count for no more.

use super::signs::Signs;
use super::taylor::Taylor;
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::kernel::{Buffer, Kernel, Limb, Natural, buffer, limbs};
use crate::runtime::{Context, Outcome};

/// A partial sum: `limbs`/`denominator`, with one limb before the point.
struct Partial {
    limbs: Vec<Limb>,
    denominator: Limb,
}

impl Partial {
    fn divide_out(&mut self) {
        if self.denominator > 1 {
            limbs::div_limb(&mut self.limbs, self.denominator);
            self.denominator = 1;
        }
    }

    /// `self = power ± self·ratio`, where no power stands for 1.
    #[inline]
    fn step(&mut self, power: Option<&[Limb]>, (numerator, denominator): (u64, u64), signs: Signs) {
        if self.denominator.checked_mul(denominator).is_none_or(|product| product >> 62 != 0) {
            self.divide_out();
        }
        self.denominator *= denominator;
        if numerator > 1 {
            limbs::mul_limb(&mut self.limbs, numerator, 0);
        }
        if signs.alternate() {
            limbs::negate(&mut self.limbs);
        }
        let whole = self.limbs.len() - 1;
        let carry = power
            .map_or(self.denominator, |power| limbs::add_mul_limb(&mut self.limbs, power, self.denominator));
        self.limbs[whole] = self.limbs[whole].wrapping_add(carry);
        // The true sum is never negative, so zero is closer to it.
        if self.limbs[whole] >> 63 == 1 {
            self.limbs.fill(0);
        }
    }
}

impl Taylor {
    /// The sum to `p` bits, or unknown unless |x| < 1/2.
    pub(crate) fn sum(self, x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
        let size = x.upper();
        if size.top() >= 0 {
            return Ok(Real::UNKNOWN);
        }
        let (terms, rest) = self.terms(size, p);
        // The slope is at most 1 + 2|x| + 3|x|² + … < 4.
        let rest = rest + x.radius().scaled(2);
        if terms == 1 {
            return Ok(Real::one().widened(rest));
        }
        let n = (p.0 + u64::from(terms.ilog2()) + 5).div_ceil(64) as usize;
        let m = (terms / 2).isqrt().clamp(1, MAX_POWERS);
        let powers = powers(x.mid(), n, m as usize, context)?;
        let power = |i: u64, len: usize| &powers[i as usize * n - len..i as usize * n];

        let mut below: i64 = (1..terms).map(|k| self.decay(k, size.top())).sum();
        let mut sum = Partial { limbs: Vec::with_capacity(n + 1), denominator: 1 };
        let mut spare = Vec::with_capacity(n + 1);
        for first in (0..terms.div_ceil(m)).rev().map(|block| block * m) {
            context.check()?;
            let block = first..terms.min(first + m);
            below -= (first + 1..=block.end.min(terms - 1)).map(|k| self.decay(k, size.top())).sum::<i64>();
            let len = n - (below as usize / 64).min(n - 1);
            let point = sum.limbs.len().checked_sub(1);
            std::mem::swap(&mut sum.limbs, &mut spare);
            sum.limbs.clear();
            sum.limbs.resize(len + 1, 0);
            if let Some(point) = point {
                Kernel::current().mul_window(&mut sum.limbs, &spare, limbs::trimmed(power(m, len)), point);
            }
            for k in block.rev() {
                sum.step(
                    (k > first).then(|| power(k - first, len)),
                    self.ratio(k + 1),
                    Signs::of_powers(x.mid().is_negative()),
                );
            }
        }
        sum.divide_out();
        let unit = -64 * n as i64;
        Ok(Real::new(
            Float::new(false, Natural::from_limbs(&sum.limbs), unit),
            rest + Mag::from(14 * terms).scaled(unit),
        ))
    }
}

/// More powers than this would cost more in memory than they save in time.
const MAX_POWERS: u64 = 64;

/// |x|, |x|², …, |x|ᵐ as fractions of `n` limbs each.
fn powers(x: &Float, n: usize, m: usize, context: &Context) -> Outcome<Buffer> {
    context.admit((8 * n * m) as u64)?;
    let mut powers = buffer(n * m);
    x.fixed_into(&mut powers[..n], 64 * n as i64);
    for i in 2..=m {
        context.check()?;
        let (known, next) = powers.split_at_mut((i - 1) * n);
        let [a, b] = [i / 2, i.div_ceil(2)].map(|j| limbs::trimmed(&known[(j - 1) * n..j * n]));
        Kernel::current().mul_window(&mut next[..n], a, b, n);
    }
    Ok(powers)
}
