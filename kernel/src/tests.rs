//! Every kernel against num-bigint, at the sizes around each change of method.

use fastrand::Rng;
use num_bigint::BigUint;

use super::isa::{with_quads, with_rows};
use super::quad::Quads;
use super::rows::Rows;
use super::simd::Portable;
use super::*;

pub(super) fn big(x: &[Limb]) -> BigUint {
    Natural::from_limbs(x).to_biguint()
}

/// Random limbs, all ones, or runs of ones and zeros, which make the longest carries.
pub(super) fn operand(rng: &mut Rng, len: usize, kind: usize) -> Vec<Limb> {
    let mut run = 0;
    let limb = |_| match kind {
        0 => rng.u64(1..),
        1 => Limb::MAX,
        _ => {
            if rng.u8(..8) == 0 {
                run = [0, Limb::MAX, 1, 1 << 63, Limb::MAX << rng.u32(..64)][rng.usize(..5)];
            }
            run
        }
    };
    (0..len).map(limb).collect()
}

/// Lengths on both sides of every change of method for balanced products, found from the cost model itself.
fn thresholds(kernel: Kernel, longest: usize) -> Vec<usize> {
    let method = |n| kernel.method(n, n, 0..2 * n);
    let changes = (40..longest).filter(|&n| method(n) != method(n + 1));
    (1..=41).chain(changes.flat_map(|n| [n, n + 1])).collect()
}

fn check_product(kernel: Kernel, a: &[Limb], b: &[Limb]) {
    let mut out = vec![0xdead; a.len() + b.len()];
    kernel.mul(&mut out, a, b);
    assert!(big(&out) == big(a) * big(b), "{} by {} limbs on {}", a.len(), b.len(), kernel.name());
}

#[test]
fn products_and_squares_around_every_threshold() {
    let mut rng = Rng::with_seed(1);
    for kernel in Kernel::available() {
        for n in thresholds(kernel, 9000) {
            for kind in 0..3 {
                let (a, b) = (operand(&mut rng, n, kind), operand(&mut rng, n, kind));
                check_product(kernel, &a, &b);
                check_product(kernel, &a, &a);
            }
        }
    }
}

#[test]
fn unbalanced_products() {
    let mut rng = Rng::with_seed(2);
    for kernel in Kernel::available() {
        for a in [21, 22, 49, 50, 64, 319, 320, 321, 384, 385, 519, 520, 521, 1041, 2600, 9000] {
            for b in [1, 2, 3, 4, 5, 9, 10, 27, 28, 31, 32, 40, 159, 160, 161, 162, 163, 500, 562, 563] {
                let kind = rng.usize(..3);
                check_product(kernel, &operand(&mut rng, a, kind), &operand(&mut rng, b, kind));
            }
        }
    }
}

#[test]
fn windows_are_exact() {
    let mut rng = Rng::with_seed(3);
    for round in 0..2500 {
        let longest = [12, 60, 300, 1200, 3000][round % 5];
        let (n, m, kind) = (rng.usize(1..longest), rng.usize(1..longest), rng.usize(..3));
        let (a, other) = (operand(&mut rng, n, kind), operand(&mut rng, m, kind));
        let b = if round % 7 == 0 { &a } else { &other };
        let mut whole = (big(&a) * big(b)).to_u64_digits();
        let total = n + b.len();
        whole.resize(total + 2, 0);
        let from = [0, total / 2, rng.usize(..total)][rng.usize(..3)];
        let end = [total, rng.usize(from..=total + 2)][rng.usize(..2)];
        for kernel in Kernel::available() {
            let mut out = vec![0xdead; end - from];
            kernel.mul_window(&mut out, &a, b, from);
            assert!(out == whole[from..end], "{from}..{end} of {n} by {} on {}", b.len(), kernel.name());
        }
    }
}

#[test]
fn upper_halves_are_low_by_less_than_their_length() {
    let mut rng = Rng::with_seed(20);
    for n in (1..=short::MAX_LIMBS).cycle().take(3000) {
        let kind = rng.usize(..3);
        let (a, b, mut out) = (operand(&mut rng, n, kind), operand(&mut rng, n, kind), vec![0xdead; n]);
        short::mul_high(&mut out, &a, &b);
        let (whole, high) = (big(&a) * big(&b), big(&out) << (64 * n));
        assert!(high <= whole && whole - high < BigUint::from(n) << (64 * n), "{n} limbs");
    }
}

#[cfg(x86)]
#[test]
fn a_step_of_a_column_is_that_of_its_portable_twin() {
    let mut rng = Rng::with_seed(22);
    for kind in (0..3).cycle().take(3000) {
        let [low, middle, high, a, b] = operand(&mut rng, 5, kind)[..] else { unreachable!() };
        let sum = [low, middle, high];
        assert_eq!(x86::column::add_product(sum, a, b), short::add_product(sum, a, b));
        if a < b {
            assert_eq!(
                u128::from(x86::column::divide_wide(a, low, b)),
                divisor::wide(a, low) / u128::from(b)
            );
        }
    }
}

#[test]
fn rows_are_those_of_the_portable_kernel() {
    let mut rng = Rng::with_seed(21);
    for n in (0..70).cycle().take(1500) {
        let kind = rng.usize(..3);
        let (a, b, factor) =
            (operand(&mut rng, n, kind), operand(&mut rng, n, kind), operand(&mut rng, 1, kind)[0]);
        let first = operand(&mut rng, 1, kind)[0];
        let term = big(&b) * factor + first;
        for kernel in Kernel::available() {
            let (mut sum, mut difference) = (a.clone(), a.clone());
            let carry = with_rows!(kernel, |rows| rows.row::<false>(&mut sum, &b, factor, first));
            let borrow = with_rows!(kernel, |rows| rows.row::<true>(&mut difference, &b, factor, first));
            assert_eq!(big(&sum) + (BigUint::from(carry) << (64 * n)), big(&a) + &term);
            assert_eq!(big(&difference) + &term, big(&a) + (BigUint::from(borrow) << (64 * n)));
        }
    }
}

/// The thresholds may leave this method unused.
#[cfg(any(x86, neon))]
#[test]
fn products_in_doubles_are_those_of_the_portable_kernel() {
    #[cfg(x86)]
    let Some(vectors) = x86::Avx2::detect() else { return };
    #[cfg(neon)]
    let vectors = arm::Neon;
    let mut rng = Rng::with_seed(25);
    for round in 0..600 {
        let longest = [10, 70, fused::MAX_LIMBS][round / 3 % 3];
        let [a, other] =
            [(); 2].map(|()| rng.usize(1..=longest)).map(|len| operand(&mut rng, len, round % 3));
        let b = if round % 5 == 0 { &a } else { &other };
        let total = a.len() + b.len();
        let (from, mut whole) = ([0, rng.usize(..total)][round % 2], vec![0; total]);
        schoolbook::mul(Portable, &mut whole, &a, b, 0);
        let mut out = vec![0xdead; total - from];
        fused::mul_from(vectors, &mut out, &a, b, from);
        let deficit = big(&whole[from..]) - big(&out);
        assert!(deficit.bits() <= if from == 0 { 0 } else { 64 }, "round {round}");
    }
}

#[test]
fn steps_of_a_band_are_those_of_the_portable_kernel() {
    fn both<R: Rows, const K: usize>(rows: R, limbs: &[Limb]) -> [([Limb; K], Limb); 3] {
        let (window, b, addend, factor) =
            (*limbs.first_chunk().unwrap(), &limbs[8..][..K], limbs[16], limbs[17]);
        let [mut first, mut second, mut third] = [window, window, [0; K]];
        let lowest = [
            rows.step(&mut first, Some(addend), factor, b),
            rows.step(&mut second, None, factor, b),
            rows.start(&mut third, factor, b),
        ];
        [(first, lowest[0]), (second, lowest[1]), (third, lowest[2])]
    }
    let mut rng = Rng::with_seed(23);
    for kind in (0..3).cycle().take(900) {
        let (limbs, kernel) = (operand(&mut rng, 18, kind), *Kernel::available().last().unwrap());
        macro_rules! widths {
            ($($k:literal)*) => {$(
                assert_eq!(with_rows!(kernel, |rows| both::<_, $k>(rows, &limbs)), both::<_, $k>(Portable, &limbs));
            )*};
        }
        widths!(1 2 3 4 5 6 7 8);
    }
}

/// The doubles are small integers, so that a fused step rounds like any other.
#[test]
fn quads_are_those_of_the_portable_kernel() {
    fn all<S: Quads>(s: S, seed: u64) -> Vec<[u64; 4]> {
        let mut rng = Rng::with_seed(seed);
        let [a, b, c, d] = [(); 4].map(|()| s.load(&[(); 4].map(|()| f64::from(rng.i16(..)))));
        let [x, y] = [(); 2].map(|()| s.load(&[(); 4].map(|()| f64::from_bits(rng.u64(..)))));
        let (bytes, count) = ([(); 16].map(|()| rng.u8(..)), rng.u32(..64));
        let picks = [(); 4].map(|()| rng.u8(..=12)).map(|first| std::array::from_fn(|k| first + k as u8));
        let picked = s.and_bits(s.pick(&bytes, &picks), s.splat_bits(u32::MAX.into()));
        let doubles = [s.add(a, b), s.sub(a, b), s.mul(a, b), s.add_product(a, b, c), s.sub_product(a, b, c)];
        let bits = [
            s.xor_bits(x, y),
            s.add_bits(x, y),
            s.shift_bits_up(x, count),
            s.shift_bits_down(x, count),
            picked,
        ];
        let moved = s.slide(a, b).into_iter().chain(s.transpose([a, b, c, d]));
        moved.chain(doubles).chain(bits).map(|quad| s.bits(quad)).collect()
    }
    for kernel in Kernel::available() {
        for seed in 0..300 {
            assert_eq!(with_quads!(kernel, |s| all(s, seed)), all(Portable, seed), "{}", kernel.name());
        }
    }
}

/// Products of these lengths are not otherwise taken modulo primes.
#[test]
fn windows_modulo_primes_are_near() {
    let mut rng = Rng::with_seed(24);
    for round in 0..300 {
        let (n, m) = (rng.usize(1..1500), rng.usize(1..1500));
        let (a, other) = (operand(&mut rng, n, round % 3), operand(&mut rng, m, round % 3));
        let b = if round % 7 == 0 { &a } else { &other };
        let (total, whole) = (n + b.len(), big(&a) * big(b));
        let from = [0, total / 2, rng.usize(..total)][rng.usize(..3)];
        let len = [total - from, rng.usize(1..=total - from)][rng.usize(..2)];
        let modulus = BigUint::ONE << (64 * len);
        let expected = (whole >> (64 * from)) % &modulus;
        for kernel in Kernel::available() {
            let mut out = vec![0xdead; len];
            kernel.modular(&mut out, &a, b, from);
            let excess = (big(&out) + &modulus - &expected) % &modulus;
            let distance = (&modulus - &excess).min(excess);
            assert!(distance.bits() <= if from == 0 { 0 } else { 97 }, "round {round} on {}", kernel.name());
        }
    }
}

/// A band that ends just at the first limb of a window must still write that limb.
#[test]
fn a_schoolbook_window_overwrites_what_was_there() {
    let mut rng = Rng::with_seed(26);
    for (n, m) in [(9, 9), (10, 10), (18, 17)] {
        let (a, b) = (operand(&mut rng, n, 0), operand(&mut rng, m, 0));
        for from in 0..n + m {
            let mut out = vec![Limb::MAX; n + m - from];
            schoolbook::mul(Portable, &mut out, &a, &b, from);
            let deficit = ((big(&a) * big(&b)) >> (64 * from)) - big(&out);
            assert!(deficit.bits() <= 96, "{n} by {m} from {from}");
        }
    }
}

/// These lengths have leaves with tables of their own, in two rows and in three.
#[test]
fn leaves_past_the_table_of_roots_are_right() {
    let mut rng = Rng::with_seed(27);
    for n in [60_000, 190_000] {
        let (a, b) = (operand(&mut rng, n, 0), operand(&mut rng, n, 0));
        let (prime, mut out) = (Limb::MAX - 58, vec![0; 2 * n]);
        let residue = |x: &[Limb]| {
            x.iter().rev().fold(0, |rest, &limb| (rest << 64 | u128::from(limb)) % u128::from(prime))
        };
        for kernel in Kernel::available() {
            with_threads(2, 0, || kernel.modular(&mut out, &a, &b, 0));
            assert_eq!(
                residue(&out),
                residue(&a) * residue(&b) % u128::from(prime),
                "{n} limbs on {}",
                kernel.name()
            );
        }
    }
}

#[test]
fn four_primes_agree_with_num_bigint() {
    let mut rng = Rng::with_seed(4);
    for kernel in Kernel::available() {
        for (n, kind) in [(60, 0), (90, 1), (3000, 2), (4096, 1)] {
            let (a, b, mut out) = (operand(&mut rng, n, kind), operand(&mut rng, n, kind), vec![0; 2 * n]);
            ntt::four_prime_product(kernel, &mut out, &a, &b);
            assert!(big(&out) == big(&a) * big(&b), "{n} limbs on {}", kernel.name());
        }
    }
}

/// (Bⁿ − 1)² = B²ⁿ − 2Bⁿ + 1 has the largest coefficients that there are.
#[test]
fn all_ones_on_both_sides_of_the_fourth_prime() {
    for n in [4_000_000, 4_194_304] {
        let ones = vec![Limb::MAX; n];
        let square = with_threads(2, 0, || Natural::product(&ones, &ones));
        assert_eq!((square[0], square[n]), (1, Limb::MAX - 1));
        assert!(square[1..n].iter().all(|&limb| limb == 0) && square[n + 1..] == ones[1..]);
    }
}

#[test]
fn threads_change_nothing() {
    let mut rng = Rng::with_seed(5);
    for (n, kind) in [(8192, 0), (12_000, 2), (20_000, 0)] {
        let (a, b) = (operand(&mut rng, n, kind), operand(&mut rng, n, kind));
        with_threads(2, 0, || check_product(Kernel::current(), &a, &b));
    }
}

#[test]
fn sums_differences_and_shifts() {
    let mut rng = Rng::with_seed(6);
    for round in 0..3000 {
        let n = rng.usize(..70);
        let m = rng.usize(..=n);
        let (a, b) = (operand(&mut rng, n, round % 3), operand(&mut rng, m, round / 3 % 3));
        let modulus = BigUint::ONE << (64 * n);
        let (mut sum, mut difference) = (a.clone(), a.clone());
        let (carry, borrow) = (limbs::add(&mut sum, &b), limbs::sub(&mut difference, &b));
        assert_eq!(big(&sum) + &modulus * u8::from(carry), big(&a) + big(&b));
        assert_eq!(big(&difference) + big(&b), big(&a) + &modulus * u8::from(borrow));

        let results = Kernel::available().into_iter().map(|kernel| {
            let (mut sum, mut difference) = (a[..m].to_vec(), a[..m].to_vec());
            let carry = kernel.accumulate::<false>(&mut sum, &b);
            (kernel.accumulate::<true>(&mut difference, &b), carry, sum, difference)
        });
        assert!(results.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]));

        let mut reversed = b.clone();
        let borrow = limbs::sub_from(&mut reversed, &a[..m]);
        assert_eq!(big(&reversed) + big(&b), big(&a[..m]) + (BigUint::from(u8::from(borrow)) << (64 * m)));

        let shift = rng.i64(-5000..5000);
        limbs::shift_into(&mut sum, &b, shift);
        assert_eq!(big(&sum), if shift < 0 { big(&b) >> -shift } else { big(&b) << shift } % &modulus);
    }
}

fn quotient_near(a: &[Limb], extra: usize, b: &[Limb]) -> (Natural, bool) {
    let mut quotient = vec![0xdead; (a.len() + extra + 1).saturating_sub(b.len())];
    let is_exact = near_quotient(&mut quotient, a, extra, b);
    (Natural::from_limbs(&quotient), is_exact)
}

fn root_near(a: &[Limb], shift: i64, len: usize) -> (Natural, bool) {
    let mut root = vec![0; len];
    let is_square = shifted_root(&mut root, a, shift);
    (Natural::from_limbs(&root), is_square)
}

#[test]
fn quotients_and_roots() {
    let mut rng = Rng::with_seed(7);
    for round in 0..30_000 {
        let longest = if round % 10 == 0 { 8 } else { 1 };
        let (n, m, extra) =
            (rng.usize(1..26 * longest), rng.usize(1..20 * longest), rng.usize(..4 * longest));
        let (a, b) =
            (big(&operand(&mut rng, n, round % 3)) + 1u8, big(&operand(&mut rng, m, round / 3 % 3)) + 1u8);
        let b = (b >> rng.u32(..64)).max(BigUint::ONE);
        for a in [&a * &b, &a * &b - 1u8, &b - 1u8, a.clone()] {
            let (x, y) = (Natural::from(&a), Natural::from(&b));
            let (quotient, exact) = Natural::quotient(&x, &y);
            assert_eq!((quotient.to_biguint(), exact), (&a / &b, &a % &b == BigUint::ZERO));

            let (near, exact) = quotient_near(&x, extra, &y);
            let (a, product) = (a << (64 * extra), near.to_biguint() * &b);
            assert!(product < &a + &b && a < &product + &b && (!exact || product == a), "{a:x}/{b:x}");
        }
        assert!(quotient_near(&Natural::from(&(&a * &b)), m + 1, &Natural::from(&b)).1);

        for x in [&a * &a, &a * &a - 1u8 + u8::from(a.bits() == 1), &a * &a + &a + &a, a.clone()] {
            let root_limbs = x.bits().div_ceil(128) as usize + extra;
            let shift = (128 * root_limbs as u64 - x.bits()) & !1;
            let (root, exact) = root_near(&Natural::from(&x), shift as i64, root_limbs);
            let (x, root) = (x << shift, root.to_biguint());
            assert!((&root - 1u8).pow(2) < x && x < (&root + 1u8).pow(2), "{x:x}");
            assert!(!exact || &root * &root == x);
        }
        let (square, root_limbs) = (&a * &a, 2 * n + 2);
        let shift = (128 * root_limbs as i64 - square.bits() as i64) & !1;
        assert!(root_near(&Natural::from(&square), shift, root_limbs).1);
    }
}

#[test]
fn exact_quotients() {
    let mut rng = Rng::with_seed(9);
    for round in 0..3000 {
        let (n, m) = (rng.usize(..40), rng.usize(1..40));
        let quotient = big(&operand(&mut rng, n, round % 3));
        let divisor = big(&operand(&mut rng, m, round / 3 % 3)) | BigUint::ONE;
        let found =
            Natural::exact_quotient(&Natural::from(&(&quotient * &divisor)), &Natural::from(&divisor));
        assert!(found.to_biguint() == quotient, "round {round}");
    }
}

#[test]
fn radix_conversion_both_ways() {
    let mut rng = Rng::with_seed(8);
    for base in [10, 2, 7, 16, 36] {
        for count in [1, 18, 19, 20, 455, 456, 457, 912, 913, 1825, 5000, 30_011] {
            for kind in 0..3 {
                let mut run = 0;
                let digit = |_| {
                    if kind == 0 || rng.u8(..) == 0 {
                        run = if kind == 0 { rng.u8(..base) } else { [0, base - 1][rng.usize(..2)] };
                    }
                    if kind == 1 { base - 1 } else { run }
                };
                let digits: Vec<u8> = (0..count).map(digit).collect();
                let number = BigUint::from_radix_be(&digits, base.into()).unwrap();
                assert!(radix::parse(&digits, base).to_biguint() == number, "{count} digits in base {base}");

                // (number + 2⁻⁴⁰)/baseᶜᵒᵘⁿᵗ is as near a change of the digits as the contract allows.
                let scale = BigUint::from(base).pow(count as u32);
                let len = scale.bits() as usize / 64 + 3;
                let mut fraction = ((((number << 40u8) + 1u8) << (64 * len - 40)) / scale).to_u64_digits();
                fraction.resize(len, 0);
                let back = radix::fraction_digits(fraction, base, count, &|| false);
                assert!(back == Some(digits), "{count} digits in base {base}");
            }
        }
    }
}

#[test]
fn short_fractions_expand_with_zeros() {
    let digits = radix::fraction_digits(vec![3 << 61], 10, 5000, &|| false).unwrap();
    assert!(digits[..3] == [3, 7, 5] && digits[3..].iter().all(|&digit| digit == 0));
}
