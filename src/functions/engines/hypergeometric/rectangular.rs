//! Rectangular splitting in fixed point, for parameters that are short real fractions (Smith, 1989).
//!
//! Term k is cₖyᵏ, where cₖ₊₁/cₖ is a ratio of words and y has x and the denominators of the parameters. In a block of m
//! terms from f on, Horner's rule runs as Vₖ = yᵏ⁻ᶠ + Vₖ₊₁·cₖ₊₁/cₖ, and only the step to the next block takes a long
//! product, by yᵐ. A short real x goes into the words as well, and then y is 1.
//!
//! An error in Vₖ counts by its *weight* |cₖyᶠ|, which is the size of term k over |y|ᵏ⁻ᶠ. Each block has a unit that makes
//! its errors small at the largest weight in it. In a step, each division and the cut of the power lose less than a unit.

use smallvec::SmallVec;

use super::Series;
use super::scan::Sizes;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::engines::Operand;
use crate::functions::engines::dual::Dual;
use crate::functions::engines::enclose::exp_above;
use crate::functions::engines::tally::Tally;
use crate::kernel::{Limb, Natural};
use crate::runtime::{Context, Outcome};

/// More powers than this would cost more in memory than they save in time.
const MAX_POWERS: usize = 128;
/// The terms in a block that needs no powers.
const PLAIN_BLOCK: usize = 48;

/// `start` + k·`step`, which is `step` times the parameter plus k.
#[derive(Clone, Copy)]
pub(super) struct Line {
    start: i64,
    step: i64,
}

impl Line {
    /// The lines of real fractions.
    pub(super) fn all(parameters: &[&Operand]) -> SmallVec<[Self; 6]> {
        parameters.iter().filter_map(|a| a.words()).map(|(start, step)| Self { start, step }).collect()
    }

    #[inline]
    pub(super) fn at(self, k: usize) -> i64 {
        self.start + self.step * k as i64
    }
}

/// A power of y. Each part is an integer, in a unit of its own that is a whole number of limbs.
struct Power {
    parts: [Tally; 2],
    units: [i64; 2],
}

impl Power {
    fn new(z: &Complex) -> Self {
        let units =
            [&z.re, &z.im].map(|x| if x.mid().is_zero() { 0 } else { x.mid().bottom().div_euclid(64) * 64 });
        Self { parts: [Tally::of(z.re.mid(), units[0]), Tally::of(z.im.mid(), units[1])], units }
    }
}

/// V is the lanes times 2^`unit`, over `owed`. So there is one division for each word of denominators.
struct Partial {
    /// The real and the imaginary part of the value, and then those of its slope.
    lanes: [Tally; 4],
    parts: usize,
    is_dual: bool,
    unit: i64,
    owed: Limb,
    /// A bound on the units that have been lost in each lane, since this was last cleared.
    lost: u64,
}

impl Partial {
    #[inline(always)]
    fn each_lane(&mut self, mut f: impl FnMut(&mut Tally)) {
        if self.parts == 1 && !self.is_dual {
            return f(&mut self.lanes[0]);
        }
        let (values, slopes) = self.lanes.split_at_mut(2);
        values[..self.parts].iter_mut().for_each(&mut f);
        if self.is_dual {
            slopes[..self.parts].iter_mut().for_each(f);
        }
    }

    /// Multiplies by factors, as many at a time as fit a word.
    #[inline]
    fn multiply(&mut self, factors: impl Iterator<Item = i64>) {
        let (mut word, mut negative) = (1u64, false);
        for factor in factors {
            negative ^= factor < 0;
            word = word.checked_mul(factor.unsigned_abs()).unwrap_or_else(|| {
                self.each_lane(|lane| lane.mul(word));
                factor.unsigned_abs()
            });
        }
        self.each_lane(|lane| {
            lane.negate_if(negative);
            if word != 1 {
                lane.mul(word);
            }
        });
    }

    /// Multiplies by value + slope·ε.
    fn multiply_dual(&mut self, value: i64, slope: i64) {
        let (values, slopes) = self.lanes.split_at_mut(2);
        for (own, derivative) in values.iter_mut().zip(slopes).take(self.parts) {
            derivative.mul(value.unsigned_abs());
            derivative.negate_if(value < 0);
            derivative.add(own, slope < 0, slope.unsigned_abs(), 0);
            own.mul(value.unsigned_abs());
            own.negate_if(value < 0);
        }
    }

    #[inline]
    fn divide(&mut self, divisor: i64) {
        if divisor < 0 {
            self.each_lane(|lane| lane.negate_if(true));
        }
        let owed = self.owed;
        self.owed = owed.checked_mul(divisor.unsigned_abs()).unwrap_or_else(|| {
            self.each_lane(|lane| lane.div(owed));
            self.lost += 1;
            divisor.unsigned_abs()
        });
    }

    #[inline]
    fn add(&mut self, power: &Power) {
        for part in 0..self.parts {
            self.lanes[part].add(&power.parts[part], false, self.owed, (power.units[part] - self.unit) >> 6);
        }
        self.lost += 1;
    }

    /// The value if `which` is 0, or the slope if it is 1, times `owed`.
    fn to_complex(&self, which: usize) -> Complex {
        Complex::new(self.lanes[2 * which].to_real(self.unit), self.lanes[2 * which + 1].to_real(self.unit))
    }

    /// Multiplies by a long `factor`, if there is one, and takes another unit. Returns a bound on the error in V, beside
    /// the unit that each lane loses.
    fn enter_block(&mut self, factor: Option<&Complex>, unit: i64) -> Mag {
        let mut error = Mag::ZERO;
        for which in 0..if self.is_dual { 2 } else { 1 } {
            let mut z = self.to_complex(which);
            if let Some(factor) = factor {
                z = z.mul(factor, Bits(0).adjusted(z.upper().top() + factor.upper().top() - unit));
                error = error + z.take_error();
            }
            self.lanes[2 * which].set(z.re.mid(), unit);
            self.lanes[2 * which + 1].set(z.im.mid(), unit);
        }
        (self.unit, self.lost) = (unit, self.lost + 1);
        error.scaled(-i64::from(self.owed.ilog2()))
    }
}

/// The powers of y, as single numbers.
struct Powers {
    all: Vec<Power>,
    /// yᵐ.
    last: Option<Complex>,
    /// At least 1/|y|ʲ, for the bound on |y| that the sizes stand on.
    inverses: SmallVec<[Mag; 16]>,
    /// At least the error of each power, times that.
    share: Mag,
}

impl Powers {
    fn new(y: Complex, inverse: Mag, count: usize, p: Bits) -> Self {
        let mut powers = Vec::with_capacity(count + 1);
        powers.extend([Complex::int(1), y]);
        for j in 2..=count {
            let half = &powers[j / 2];
            powers.push(if j % 2 == 0 { half.square(p) } else { half.mul(&powers[j - j / 2], p) });
        }
        let inverses: SmallVec<[Mag; 16]> =
            std::iter::successors(Some(Mag::ONE), |&last| Some(last * inverse)).take(count + 1).collect();
        let errors = powers.iter_mut().zip(&inverses).map(|(power, &inverse)| power.take_error() * inverse);
        let share = errors.fold(Mag::ZERO, Mag::max);
        let last = powers.pop();
        Self { all: powers.into_iter().map(|power| Power::new(&power)).collect(), last, inverses, share }
    }

    fn of_one() -> Self {
        let all = vec![Power::new(&Complex::int(1))];
        Self { all, last: None, inverses: smallvec::smallvec![Mag::ONE], share: Mag::ZERO }
    }

    /// The place of yʲ.
    #[inline]
    fn place(&self, j: usize) -> usize {
        if self.last.is_some() { j } else { 0 }
    }
}

impl Series<'_> {
    /// The sum, with its slope if it `is_dual`.
    pub(super) fn by_rectangles(
        &self,
        sizes: &Sizes,
        is_dual: bool,
        context: &Context,
    ) -> Outcome<Dual<Complex>> {
        let (count, p) = (sizes.count(), sizes.bits());
        let (above, below) = (Line::all(self.above), Line::all(self.below));
        let steps = |lines: &[Line]| -> SmallVec<[i64; 6]> {
            lines.iter().map(|line| line.step).filter(|&step| step != 1).collect()
        };
        let (mut x_above, mut x_below) = (steps(&below), steps(&above));
        let (powers, block) = if let Some((numerator, denominator)) = self.x.words() {
            x_above.push(numerator);
            x_below.push(denominator);
            merge(&mut x_above, &mut x_below);
            (Powers::of_one(), PLAIN_BLOCK)
        } else {
            let block = (count * 2 / 3).isqrt().clamp(1, MAX_POWERS);
            let p = p + 2 * Bits(block as u64).log2() + 4;
            context.admit_numbers(2 * block as u64 + 8, p)?;
            let product = |words: SmallVec<[i64; 6]>| {
                words.into_iter().fold(Real::one(), |product, word| product.mul(&word.into(), Bits::EXACT))
            };
            let (up, down) = (product(std::mem::take(&mut x_above)), product(std::mem::take(&mut x_below)));
            let y = self.x.ball(p).mul_real(&up, p);
            let y = if down.to_i64() == Some(1) { y } else { y.div_real(&down, p) };
            (Powers::new(y, down.upper() / up.lower().mul_down(sizes.x), block, p), block)
        };

        let parts = if self.x.is_real() { 1 } else { 2 };
        let mut sum = Partial { lanes: Default::default(), parts, is_dual, unit: 0, owed: 1, lost: 0 };
        let guard = Bits(count as u64).log2() as i64 + 3;
        // `later` bounds the sum of the sizes after a block, and `total` those sums over all blocks.
        let (mut error, mut later, mut total) = (Mag::ZERO, Mag::ZERO, Mag::ZERO);
        for first in (0..count).step_by(block).rev() {
            context.check()?;
            let end = count.min(first + block);
            let weight_of = |k: usize| sizes.terms[k] * powers.inverses[powers.place(k - first)];
            let weight = (first..count.min(end + 1)).map(weight_of).fold(Mag::ZERO, Mag::max);
            let unit = (sizes.tolerance - guard - weight.top()).div_euclid(64) * 64;
            let unit = if powers.last.is_some() { unit } else { unit.min(0) };
            if end < count {
                error = error + sum.enter_block(powers.last.as_ref(), unit) * weight_of(end);
            }
            sum.unit = unit;
            for k in (first..end).rev() {
                if k + 1 < count {
                    step(&mut sum, k, [&above, &below], [&x_above, &x_below]);
                }
                sum.add(&powers.all[powers.place(k - first)]);
                later = later + sizes.terms[k];
            }
            error = error + Mag::from(4 * std::mem::take(&mut sum.lost)).scaled(unit) * weight;
            total = total + later;
        }
        // A term in block b has b + 1 powers as factors, each off by at most the share. That changes it by at most
        // (1 + share)ᵇ⁺¹ − 1 of its size, and the weights by as much.
        let growth = exp_above(powers.share * Mag::from((count / block + 1) as u64));
        let error = (error + powers.share * total) * growth;
        let owed = Real::from(Natural::from(sum.owed));
        let [value, slope] = [0, 1].map(|which| sum.to_complex(which).div_real(&owed, p + 2));
        Ok(if is_dual {
            Dual { value, slope }.widened(error)
        } else {
            Dual { value: value.widened(error), slope }
        })
    }
}

/// Makes each list one word, or none, if its product fits. Powers of two in both then cancel.
fn merge(above: &mut SmallVec<[i64; 6]>, below: &mut SmallVec<[i64; 6]>) {
    let product = |words: &[i64]| words.iter().try_fold(1i64, |product, &word| product.checked_mul(word));
    let Some((up, down)) = product(above).zip(product(below)) else { return };
    let twos = (up | down).trailing_zeros();
    [*above, *below] =
        [up >> twos, down >> twos].map(|word| (word != 1).then_some(word).into_iter().collect());
}

/// Multiplies by cₖ₊₁/cₖ. All products come before the divisions, so that no loss grows. One over v + dε is (v − dε)/v².
#[inline]
fn step(sum: &mut Partial, k: usize, [above, below]: [&[Line]; 2], [x_above, x_below]: [&[i64]; 2]) {
    if sum.is_dual {
        let factors = above
            .iter()
            .map(|line| (line.at(k), line.step))
            .chain(below.iter().map(|line| (line.at(k), -line.step)));
        let mut word = (1i64, 0i64);
        for (value, slope) in factors.chain(x_above.iter().map(|&constant| (constant, 0))) {
            let product = || {
                Some((
                    word.0.checked_mul(value)?,
                    word.0.checked_mul(slope)?.checked_add(word.1.checked_mul(value)?)?,
                ))
            };
            word = product().unwrap_or_else(|| {
                sum.multiply_dual(word.0, word.1);
                (value, slope)
            });
        }
        sum.multiply_dual(word.0, word.1);
        below.iter().for_each(|line| sum.divide(line.at(k)));
    } else if let Some((up, down)) = word(above, x_above, k).zip(word(below, x_below, k)) {
        sum.each_lane(|lane| {
            lane.negate_if(up < 0);
            if up.unsigned_abs() != 1 {
                lane.mul(up.unsigned_abs());
            }
        });
        return sum.divide(down);
    } else {
        sum.multiply(above.iter().map(|line| line.at(k)).chain(x_above.iter().copied()));
    }
    below.iter().for_each(|line| sum.divide(line.at(k)));
    x_below.iter().for_each(|&word| sum.divide(word));
}

/// The product of some lines at k and some constants, if that is short enough to leave room in a word for another.
#[inline(always)]
fn word(lines: &[Line], constants: &[i64], k: usize) -> Option<i64> {
    let mut product = 1i64;
    for line in lines {
        product = product.checked_mul(line.at(k))?;
    }
    for &constant in constants {
        product = product.checked_mul(constant)?;
    }
    Some(product).filter(|product| product.unsigned_abs() >> 32 == 0)
}
