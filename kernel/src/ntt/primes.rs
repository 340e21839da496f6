//! The primes, and the constants that follow from them, all worked out at compile time.

/// Each prime is 1 modulo 3·2³⁰, so transforms reach that length.
pub(super) const MAX_LOG: usize = 30;

/// A coefficient is a sum of products below 2¹²⁸, and three primes multiply to more than 0.99·2¹⁵⁰. So they
/// tell apart sums of this many.
pub(super) const THREE_PRIME_TERMS: usize = 4_000_000;

/// The four largest such primes below 2⁵⁰, each with a number that is neither a square nor a cube.
const SEEDS: [(u64, u64); 4] =
    [(0x3_fff3_0000_0001, 5), (0x3_ffed_0000_0001, 7), (0x3_ffe8_8000_0001, 11), (0x3_ffe1_c000_0001, 7)];

pub(super) static PRIMES: [Prime; 4] = [Prime::new(0), Prime::new(1), Prime::new(2), Prime::new(3)];

/// All residues here are reduced: within ±p/2.
pub(super) struct Prime {
    pub(super) p: u64,
    /// Entry k has order 2ᵏ and is the square of the next.
    pub(super) roots: [f64; MAX_LOG + 1],
    /// 1, ω and ω² for a cube root of unity ω.
    pub(super) cube_roots: [f64; 3],
    /// With Pᵢ the product of the first i primes and n this one's index, entry i < n is Pᵢ/Pₙ.
    pub(super) garner: [f64; 3],
    /// 1/(length·Pₙ) for the lengths 2ᵏ and 3·2ᵏ.
    pub(super) scales: [[f64; MAX_LOG + 1]; 2],
}

impl Prime {
    const fn new(index: usize) -> Self {
        let (p, seed) = SEEDS[index];
        let cube_root = power(seed, (p - 1) / 3, p);
        let cube_roots = [1.0, reduced(cube_root, p), reduced(product(cube_root, cube_root, p), p)];
        let mut prime = Self { p, roots: [0.0; _], cube_roots, garner: [0.0; _], scales: [[0.0; _]; 2] };

        let (mut ratio, mut i) = (1, index);
        while i > 0 {
            i -= 1;
            ratio = product(ratio, power(SEEDS[i].0, p - 2, p), p);
            prime.garner[i] = reduced(ratio, p);
        }
        let (third, mut k) = (power(3, p - 2, p), 0);
        while k <= MAX_LOG {
            prime.roots[k] = reduced(power(seed, (p - 1) >> k, p), p);
            prime.scales[0][k] = reduced(ratio, p);
            prime.scales[1][k] = reduced(product(ratio, third, p), p);
            ratio = product(ratio, p.div_ceil(2), p);
            k += 1;
        }
        prime
    }
}

const fn product(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn power(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = product(result, base, p);
        }
        (base, exponent) = (product(base, base, p), exponent / 2);
    }
    result
}

const fn reduced(x: u64, p: u64) -> f64 {
    if x > p / 2 { x as f64 - p as f64 } else { x as f64 }
}
