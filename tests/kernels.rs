//! The kernels through whole computations. These tests need no file and no clock, so they also run in WebAssembly.

use fastrand::Rng;
use mpexpr::Precision;
use mpexpr::internals::{Kernel, Natural};

#[test]
fn the_vectors_of_the_target_are_used() {
    if cfg!(any(target_arch = "aarch64", target_arch = "wasm32")) {
        assert!(["neon", "simd128"].contains(&Kernel::available().last().unwrap().name()));
    }
}

#[test]
fn every_kernel_gives_the_products_of_num_bigint() {
    let mut rng = Rng::with_seed(1);
    for len in std::iter::successors(Some(1), |len| Some(len * 9 / 8 + 1)).take_while(|&len| len < 6000) {
        let [a, b] = [len, rng.usize(1..=len)].map(|len| (0..len).map(|_| rng.u64(..)).collect::<Vec<_>>());
        for b in [&a, &b, &vec![u64::MAX; len]] {
            let expected = Natural::from_limbs(&a).to_biguint() * Natural::from_limbs(b).to_biguint();
            for kernel in Kernel::available() {
                let mut product = vec![0; a.len() + b.len()];
                kernel.mul(&mut product, &a, b);
                assert!(Natural::from_limbs(&product).to_biguint() == expected, "{len} on {}", kernel.name());
            }
        }
    }
}

/// The last digits are from Arb.
#[test]
fn long_results_end_in_the_right_digits() {
    for (text, ending) in [
        ("pi", "76742080565549362465"),
        ("e", "05429107972100427166"),
        ("sqrt(2)", "18377008180561014752"),
        ("exp(sin(1/3)) - log(2)", "67727040016829760880"),
        ("log(sqrt(3) - 1)", "48998290755634194512"),
        ("atan(sqrt(7)/3)", "07588198648812877707"),
    ] {
        let answer = mpexpr::eval(text, Precision::Digits(100_000)).unwrap();
        assert!(answer.digits().ends_with(ending), "{text}");
    }
}

/// From this length the products of a splitting take turns. The last digits are from Arb.
#[cfg(target_pointer_width = "64")]
#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn the_longest_results_end_in_the_right_digits() {
    let answer = mpexpr::eval("pi", Precision::Digits(16_000_000)).unwrap();
    assert!(answer.digits().ends_with("87245873161431188686"));
}
