//! Conversion between limbs and digits in time O(M(n) log n), with no division either way.
//!
//! Digits are numbers below the base, most significant first.

use std::collections::BTreeMap;

use super::pages::prefer_huge_pages;
use super::{Kernel, Limb, Natural, limbs, release_space, threads};
use crate::tuning;

/// A base from 2 to 36, and those of its powers that a conversion needs.
struct Powers {
    base: Limb,
    /// The base is an odd number times 2 to this power, and only the odd part needs multiplying.
    twos: u64,
    /// How many digits fit a limb.
    per_limb: usize,
    odd_powers: BTreeMap<usize, Natural>,
}

impl Powers {
    /// Prepares to halve `digits` digits again and again.
    fn new(base: u8, digits: usize) -> Self {
        let (base, twos) = (Limb::from(base), u64::from(base.trailing_zeros()));
        let mut powers =
            Self { base, twos, per_limb: Limb::MAX.ilog(base) as usize, odd_powers: BTreeMap::new() };
        let mut sizes: Vec<usize> =
            std::iter::successors(powers.split(digits), |&size| powers.split(size)).collect();
        while let Some(size) = sizes.pop() {
            let power = match powers.odd_powers.last_key_value() {
                Some((_, half)) => Natural::product(half, half),
                None => Natural::power(base >> twos, size as u64),
            };
            powers.odd_powers.insert(size, power);
        }
        powers
    }

    /// The size of the larger part of `digits` digits, unless they are few. It is a leaf's size times a power
    /// of two, so that the whole tree needs one power for each level.
    fn split(&self, digits: usize) -> Option<usize> {
        let leaf = self.per_limb * Kernel::current().tuned(&tuning::RADIX_BASECASE_LIMBS) as usize;
        if let Some((&size, _)) = self.odd_powers.range(..digits).next_back() {
            return Some(size);
        }
        let levels = digits.div_ceil(leaf).next_power_of_two().ilog2();
        (self.odd_powers.is_empty() && levels > 0).then(|| digits.div_ceil(1 << levels) << (levels - 1))
    }

    /// The limbs of a fraction that settle `digits` digits, with more than a limb to spare.
    fn limbs_for(&self, digits: usize) -> usize {
        (digits as f64 * (self.base as f64).log2() / 64.0) as usize + 3
    }
}

/// The number that `digits` spell.
pub fn parse(digits: &[u8], base: u8) -> Natural {
    Powers::new(base, digits.len()).parse(digits)
}

/// The first `count` digits of the fraction y = `fraction`/B^len. As an integer they are ⌊y·baseᶜᵒᵘⁿᵗ − δ⌋
/// for some 0 ≤ δ < 2⁻⁵⁰. Gives up as soon as `stop` says so.
///
/// It is a scaled remainder tree: the digits after the first k are those of the fractional part of y·baseᵏ. One level runs
/// after another, so that the products by one power share its transform.
pub fn fraction_digits(
    fraction: Vec<Limb>,
    base: u8,
    count: usize,
    stop: &(impl Fn() -> bool + Sync),
) -> Option<Vec<u8>> {
    let mut powers = Powers::new(base, count);
    let mut parts = vec![Part { count, fraction }];
    while let Some((size, power)) = powers.odd_powers.pop_last() {
        let halves = threads::map(parts, &|part| (!stop()).then(|| powers.halve(part, size, &power)));
        let halves: Vec<[Option<Part>; 2]> = halves.into_iter().collect::<Option<_>>()?;
        parts = halves.into_iter().flatten().flatten().collect();
        if parts.len() <= FEW_PARTS {
            release_space();
        }
    }
    let mut digits = vec![0; count];
    prefer_huge_pages(&mut digits);
    let (mut places, mut leaves) = (&mut digits[..], Vec::with_capacity(parts.len()));
    for part in parts {
        leaves.push((places.split_off_mut(..part.count)?, part.fraction));
    }
    let ends = threads::map(leaves, &|(digits, mut y)| {
        let (first, cut) =
            (y.last().copied().unwrap_or(0), y.len().saturating_sub(powers.limbs_for(digits.len())));
        (!stop()).then(|| (digits.len(), first, spell_fraction(digits, &mut y[cut..], base)))
    });
    let ends: Vec<(usize, Limb, Limb)> = ends.into_iter().collect::<Option<_>>()?;
    // Each leaf ends with a fraction that the next should start with. If cutting took it below a whole number, it is
    // nearly 1 where that is nearly 0, and the digits so far are one short.
    let mut end = 0;
    for [(count, _, left), (_, next, _)] in ends.array_windows() {
        end += count;
        if *left > next.saturating_add(1 << 63) {
            increment(&mut digits[..end], base);
        }
    }
    Some(digits)
}

/// After a level of no more parts than this, the working space is given back, since later levels need far less.
const FEW_PARTS: usize = 8;

/// Some digits that are still to be found: the first `count` of a fraction.
struct Part {
    count: usize,
    fraction: Vec<Limb>,
}

/// Adds 1 to `digits`. Returns whether that carried out of the first.
pub fn increment(digits: &mut [u8], base: u8) -> bool {
    digits.iter_mut().rev().all(|digit| {
        *digit = if *digit + 1 == base { 0 } else { *digit + 1 };
        *digit == 0
    })
}

impl Powers {
    fn parse(&self, digits: &[u8]) -> Natural {
        let Some(size) = self.split(digits.len()) else {
            let mut number = Natural::ZERO;
            for chunk in digits.chunks(self.per_limb) {
                let value = chunk.iter().fold(0, |value, &digit| value * self.base + Limb::from(digit));
                number.mul_add_limb(self.base.pow(chunk.len() as u32), value);
            }
            return number;
        };
        let (high, low) = digits.split_at(digits.len() - size);
        let (high, low) = (Natural::product(&self.parse(high), &self.odd_powers[&size]), self.parse(low));
        let shift = self.twos * size as u64;
        Natural::build(low.len().max(high.len() + shift.div_ceil(64) as usize) + 1, |out| {
            limbs::shift_into(out, &high, shift as i64);
            limbs::add(out, &low);
        })
    }

    /// The first `size` digits of a part, and the others if it has more. `power` is the odd part of base^size.
    ///
    /// Each is cut to [`Self::limbs_for`] its digits, which lowers it by less than 2⁻⁶⁴ of the last one.
    fn halve(&self, part: Part, size: usize, power: &[Limb]) -> [Option<Part>; 2] {
        if part.count <= size {
            return [Some(part), None];
        }
        let leading =
            |count: usize| &part.fraction[part.fraction.len().saturating_sub(self.limbs_for(count))..];
        let (y, count) = (leading(part.count), part.count - size);
        // The fractional part of y·base^size has the bits of y·power below `point`.
        let (point, len) = (64 * y.len() as i64 - (self.twos * size as u64) as i64, self.limbs_for(count));
        let (from, end) = ((point / 64 - len as i64).max(0), (point + 63).max(0) / 64);
        let window = Natural::window(y, power, from as usize, (end - from) as usize);
        let mut fraction = vec![0; len];
        limbs::shift_into(&mut fraction, &window, 64 * (len as i64 + from) - point);
        drop(window);
        [Some(Part { count: size, fraction: leading(size).to_vec() }), Some(Part { count, fraction })]
    }
}

/// Writes the first digits of the fraction `y`, in quadratic time, and returns the top limb of what is left of it.
pub fn spell_fraction(digits: &mut [u8], y: &mut [Limb], base: u8) -> Limb {
    // The constant base lets the compiler multiply in place of dividing.
    if base == 10 { spell_fraction_in(digits, y, 10) } else { spell_fraction_in(digits, y, base.into()) }
}

#[inline(always)]
fn spell_fraction_in(digits: &mut [u8], y: &mut [Limb], base: Limb) -> Limb {
    let per_limb = if base == 10 { 19 } else { Limb::MAX.ilog(base) as usize };
    let (mut left, full) = (digits.len(), base.pow(per_limb as u32));
    for chunk in digits.chunks_mut(per_limb) {
        // A limb's worth of digits never needs more than a limb. Each cut costs under 2⁻⁶⁴ of the last digit.
        let spent = y.len().saturating_sub(left.div_ceil(per_limb) + 1);
        let factor = if chunk.len() == per_limb { full } else { base.pow(chunk.len() as u32) };
        spell(chunk, limbs::mul_limb(&mut y[spent..], factor, 0), base);
        left -= chunk.len();
    }
    y.last().copied().unwrap_or(0)
}

#[inline(always)]
fn spell(digits: &mut [u8], mut value: Limb, base: Limb) {
    let (first, eights) =
        if base == 10 { digits.as_rchunks_mut::<8>() } else { (digits, Default::default()) };
    for eight in eights.iter_mut().rev() {
        (*eight, value) = (eight_decimals(value % 100_000_000), value / 100_000_000);
    }
    for digit in first.iter_mut().rev() {
        (*digit, value) = ((value % base) as u8, value / base);
    }
}

/// The digits of a number below 10⁸, split in the lanes of one limb: into fours, into pairs, and into single ones.
/// Below 10⁴, ⌊x/100⌋ is ⌊x·10486/2²⁰⌋. Below 100, ⌊x/10⌋ is ⌊x·103/2¹⁰⌋.
#[inline(always)]
fn eight_decimals(value: Limb) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((pairs - 10 * tens) << 8)).to_le_bytes()
}
