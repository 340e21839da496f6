//! Takes the small odd primes out of the blocks of a binary splitting, which shortens all products above them.
//!
//! Let m be a power of an odd prime ℓ. A linear factor whose slope ℓ does not divide is a multiple of m at one k in every m:
//! a *hit*. Take equally many such factors from p and from q. Let the *count* at k be the hits in p before k, less those
//! in q, plus a constant. It has period m. The constant makes it at least the hits in q at k itself. The *weight* W(k) is
//! the product, over all small m, of ℓ to the power of that count.
//!
//! For the block from a to below b, let G and H have a factor ℓ for each hit in its p and its q. Then G/H = W(b)/W(a), and
//! the block (p, q, t) is replaced by (p/G, q/H, t·W(a)/H):
//!
//! 1. All three are integers. Term k of t has every p before k and every q after k as factors. So for each m, the factors ℓ
//!    that it keeps in t·W(a)/H are the count at k less the hits in q at k.
//! 2. The block's sum is multiplied by W(a), and its ratio by W(a)/W(b). The whole sum would then be W(1) times too large,
//!    so the q of the first block is multiplied by W(1).

use std::iter::successors;
use std::ops::Range;

use super::linear::Linear;
use super::terms::Terms;
use super::words::{Factors, least_factor};
use crate::ball::{Bits, Field, Float, Real};
use crate::kernel::{Limb, Natural};
use crate::tuning;

/// The hits of each small power of a prime, in a series that starts at k = 1.
pub(super) struct SmallPrimes(Vec<PrimePower>);

/// The most factors of p, and of q, whose hits are counted.
const MOST_PAIRS: usize = 16;

/// The hits of one modulus.
struct PrimePower {
    /// The powers of its prime that fit a limb, from 1 on.
    powers: Vec<Limb>,
    modulus: u64,
    /// The hits in one period, in p and so in q.
    pairs: u64,
    /// The k below the modulus at which p, and q, have a hit. Unused entries are `u16::MAX`.
    roots: [[u16; MOST_PAIRS]; 2],
    /// The count at k = 0.
    first_count: u64,
}

impl PrimePower {
    fn new(prime: u64, modulus: u64, [p, q]: [&[Linear]; 2]) -> Self {
        let is_periodic = |factor: &&Linear| !factor.slope.is_multiple_of(prime);
        let (mut roots, mut pairs) = ([[u16::MAX; MOST_PAIRS]; 2], 0);
        for (above, below) in p.iter().filter(is_periodic).zip(q.iter().filter(is_periodic)).take(MOST_PAIRS)
        {
            roots[0][pairs] = above.root(modulus) as u16;
            roots[1][pairs] = below.root(modulus) as u16;
            pairs += 1;
        }
        // Only a hit in q lowers the count.
        let lack = |&k: &u16| count_below(&roots[1], k + 1).saturating_sub(count_below(&roots[0], k));
        let first_count = roots[1][..pairs].iter().map(lack).max().unwrap_or(0);
        let powers = successors(Some(1), |power: &Limb| power.checked_mul(prime)).collect();
        Self { powers, modulus, pairs: pairs as u64, roots, first_count }
    }

    /// Multiplies `factors` by its prime, `exponent` times.
    #[inline(always)]
    fn multiply(&self, factors: &mut Factors, mut exponent: u64) {
        let highest = self.powers.len() - 1;
        while exponent > highest as u64 {
            factors.push(self.powers[highest]);
            exponent -= highest as u64;
        }
        factors.push(self.powers[exponent as usize]);
    }

    /// The hits from 0 to below k, in p and in q.
    #[inline(always)]
    fn hits_before(&self, k: u64) -> [u64; 2] {
        let (in_periods, rest) = (k / self.modulus * self.pairs, (k % self.modulus) as u16);
        [in_periods + count_below(&self.roots[0], rest), in_periods + count_below(&self.roots[1], rest)]
    }
}

#[inline(always)]
fn count_below(roots: &[u16; MOST_PAIRS], k: u16) -> u64 {
    roots.iter().map(|&root| u16::from(root < k)).sum::<u16>().into()
}

impl SmallPrimes {
    /// For a series with these factors in `p` and in `q`.
    pub(super) fn new(p: &[Linear], q: &[Linear]) -> Self {
        let powers_of = |prime: u64| {
            let moduli = successors(Some(prime), move |modulus| Some(modulus * prime));
            let small = moduli.take_while(|&modulus| modulus < tuning::SMALL_PRIME_POWERS);
            small.map(move |modulus| PrimePower::new(prime, modulus, [p, q]))
        };
        let odd_primes = (3..tuning::SMALL_PRIME_POWERS).filter(|&n| least_factor(n) == n);
        Self(odd_primes.flat_map(powers_of).collect())
    }

    /// The most terms in a block. Dividing it takes quadratic time, so a series with more factors gets fewer terms.
    pub(super) fn block_terms(&self) -> u64 {
        let pairs = self.0.iter().map(|power| power.pairs).fold(1, u64::max);
        tuning::SMALL_PRIMES_BLOCK / pairs
    }

    /// What replaces the exact `terms` of a block.
    pub(super) fn taken_from(&self, terms: Terms, block: Range<u64>) -> Terms {
        let is_first = block.start == 1;
        let [mut in_p, mut in_q, mut t_gains, mut t_loses, mut first_weight] =
            [(); 5].map(|()| Factors::of([]));
        for power in &self.0 {
            let ([p_before, q_before], [p_after, q_after]) =
                (power.hits_before(block.start), power.hits_before(block.end));
            let (count, q_hits) = (power.first_count + p_before - q_before, q_after - q_before);
            power.multiply(&mut in_p, p_after - p_before);
            power.multiply(&mut in_q, q_hits);
            power.multiply(&mut t_gains, count.saturating_sub(q_hits));
            power.multiply(&mut t_loses, q_hits.saturating_sub(count));
            if is_first {
                power.multiply(&mut first_weight, count);
            }
        }
        let q = over(&terms.q, &in_q);
        Terms {
            p: over(&terms.p, &in_p),
            q: if is_first { times(&q, &first_weight) } else { q },
            t: over(&times(&terms.t, &t_gains), &t_loses),
        }
    }
}

fn times(x: &Real, factors: &Factors) -> Real {
    x.mul(&factors.times(1).into(), Bits::EXACT)
}

/// x divided by some odd `factors`. x is exact, and a multiple of their product.
fn over(x: &Real, factors: &Factors) -> Real {
    debug_assert!(x.is_exact());
    let (limbs, exponent) = x.mid().parts();
    Float::new(x.mid().is_negative(), Natural::exact_quotient(limbs, &factors.times(1)), exponent).into()
}
