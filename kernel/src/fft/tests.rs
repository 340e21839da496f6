//! The roots against exact arithmetic, and products at the edge of the bound on their error.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::butterflies::{COS_FIFTHS, SIN_FIFTHS, SIN_THIRD};
use super::layout::{COUNT, DIGIT_BITS};
use super::roots::{DERIVED_ERROR, STORED_ERROR};
use super::*;
use crate::ntt;
use crate::tests::{big, operand};

/// The bits after the point in the exact arithmetic.
const POINT: usize = 120;

/// π by Machin's formula.
fn pi() -> BigInt {
    let arccot = |n: u32| {
        let term = |k: u32| (BigInt::from(1) << POINT) / (BigInt::from(n).pow(2 * k + 1) * (2 * k + 1));
        (0..30).map(|k| if k % 2 == 0 { term(k) } else { -term(k) }).sum::<BigInt>()
    };
    16 * arccot(5) - 4 * arccot(239)
}

/// How far `found` is from the root at `part`/`whole` of a turn, in units of 2⁻⁵³, for each part.
fn errors(found: [f64; 2], part: usize, whole: usize, pi: &BigInt) -> [f64; 2] {
    let angle: BigInt = 2 * pi * (part % whole) / whole;
    let (mut parts, mut term) = ([BigInt::zero(), BigInt::zero()], BigInt::from(1) << POINT);
    for n in 0..70 {
        parts[n % 2] += if n % 4 < 2 { term.clone() } else { -&term };
        term = ((term * &angle) >> POINT) / (n + 1);
    }
    let fixed = |x: f64| BigInt::from_f64(x * 2f64.powi(POINT as i32)).unwrap();
    [0, 1].map(|k| (fixed(found[k]) - &parts[k]).to_f64().unwrap().abs() * 2f64.powi(53 - POINT as i32))
}

#[test]
fn constants_are_rounded_to_nearest() {
    let pi = pi();
    let fifth = |k: usize| errors([COS_FIFTHS[k], SIN_FIFTHS[k]], k + 1, 5, &pi);
    let all = [errors([-0.5, SIN_THIRD], 1, 3, &pi), fifth(0), fifth(1)];
    assert!(all.as_flattened().iter().all(|&error| error <= 0.5), "{all:?}");
}

/// A walk down the tree of blocks, which finds each angle from that of the block above.
#[test]
fn roots_are_within_their_bounds() {
    let (mut rng, pi) = (Rng::with_seed(1), pi());
    for (index, kernel) in
        (0..COUNT).flat_map(|index| Kernel::available().into_iter().map(move |k| (index, k)))
    {
        let (mut block, mut part, mut whole) = (0, 1, 4);
        for level in roots::levels(Layout { index, bits: 12 }) {
            whole *= level.rows;
            let mut space = [[[0.0; 4]; 2]; 1];
            let space = if level.is_derived() { &mut space[..] } else { &mut [] };
            let [re, im] = with_quads!(kernel, |s| level.roots(s, block..block + 1, space)[0]);
            for lane in 0..level.rows - 1 {
                let [a, b] = errors([re[lane], im[lane]], part * (lane + 1), whole, &pi);
                assert!(a.hypot(b) < if level.is_derived() { DERIVED_ERROR } else { STORED_ERROR });
            }
            let row = rng.usize(..level.rows);
            (block, part) = (block * level.rows + row, part + row * whole / level.rows);
        }
    }
}

/// `len` limbs whose digits of `bits` bits are all as large as can be, with one sign or with random ones.
fn largest_digits(rng: &mut Rng, len: usize, bits: u32, has_one_sign: bool) -> Vec<Limb> {
    let mut limbs = vec![0; len];
    let mut is_negative = true;
    for bit in 0..64 * len {
        let place = bit % bits as usize;
        is_negative = if place == 0 { has_one_sign || rng.bool() } else { is_negative };
        limbs[bit / 64] |= Limb::from((place + 1 == bits as usize) == is_negative) << (bit % 64);
    }
    limbs
}

/// The most limbs that each layout for a shape holds.
fn fullest(shape: Shape, longest: usize) -> Vec<(Layout, usize)> {
    let changes =
        (1..longest).filter(|&limbs| Layout::holding(limbs, shape) != Layout::holding(limbs + 1, shape));
    changes.map(|limbs| (Layout::holding(limbs, shape).unwrap(), limbs)).collect()
}

#[test]
fn the_largest_digits_are_refused_or_right() {
    let mut rng = Rng::with_seed(2);
    for (shape, has_one_sign) in [(Shape::Whole, true), (Shape::Any, true), (Shape::Any, false)] {
        for (layout, limbs) in fullest(shape, 6000) {
            let [a, b] = [(); 2].map(|()| largest_digits(&mut rng, limbs / 2, layout.bits, has_one_sign));
            let expected = big(&a) * big(&b);
            for kernel in Kernel::available() {
                let mut out = vec![0xdead; a.len() + b.len()];
                match product(kernel, &mut out, &a, &b, 0, layout) {
                    true => assert!(big(&out) == expected, "{layout:?} on {}", kernel.name()),
                    false => assert_eq!(shape, Shape::Whole),
                }
                // This takes another layout if need be.
                kernel.mul(&mut out, &a, &b);
                assert!(big(&out) == expected, "{} limbs on {}", a.len(), kernel.name());
            }
        }
    }
}

#[test]
fn every_width_of_digit_is_right() {
    let mut rng = Rng::with_seed(3);
    for (bits, kind) in DIGIT_BITS.flat_map(|bits| (0..3).map(move |kind| (bits, kind))) {
        for kernel in Kernel::available() {
            let len = if bits > 20 { 1 } else { 10 };
            let (a, b, mut out) =
                (operand(&mut rng, len, kind), operand(&mut rng, 1, kind), vec![0; len + 1]);
            assert!(product(kernel, &mut out, &a, &b, 0, Layout { index: 0, bits }));
            assert!(big(&out) == big(&a) * big(&b), "{bits} bits on {}", kernel.name());
        }
    }
}

/// The two transforms share no arithmetic.
#[test]
fn long_layouts_agree_with_the_primes() {
    let (mut rng, kernel) = (Rng::with_seed(4), Kernel::current());
    let all = fullest(Shape::Whole, 1 << 21);
    for &(layout, limbs) in all.iter().skip(35).step_by(4).chain(all.last()) {
        let [a, b] = [(); 2].map(|()| operand(&mut rng, limbs / 2, 0));
        let [mut out, mut expected] = [(); 2].map(|()| vec![0; a.len() + b.len()]);
        ntt::cyclic_product(kernel, &a, &b, ntt::length_at_least(limbs), &mut [(0, &mut expected)]);
        assert!(product(kernel, &mut out, &a, &b, 0, layout) && out == expected, "{layout:?}");
    }
}

#[test]
fn a_kept_transform_serves_its_own_operand_alone() {
    let mut rng = Rng::with_seed(5);
    for kernel in Kernel::available() {
        let mut numbers = vec![operand(&mut rng, 300, 0); 3];
        numbers[1][299] ^= 1;
        numbers[2].truncate(299);
        numbers.extend([300, 290, 500].map(|len| operand(&mut rng, len, 0)));
        numbers.push(largest_digits(&mut rng, 300, 18, true));
        for round in 0..400 {
            let [a, b] = [(); 2].map(|()| &numbers[rng.usize(..numbers.len())]);
            let mut out = vec![0; a.len() + b.len()];
            match round % 10 {
                0 => ntt::cyclic_product(kernel, a, b, 1024, &mut [(0, &mut out)]),
                _ => kernel.mul(&mut out, a, b),
            }
            assert!(big(&out) == big(a) * big(b), "round {round} on {}", kernel.name());
        }
    }
}
