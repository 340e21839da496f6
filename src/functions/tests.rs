//! Every function keeps the contract of balls, by both sets of algorithms and across their thresholds.

use fastrand::Rng;

use super::constants;
use super::elementary::complex::{self, Function, turned};
use super::elementary::{exp, inverse, power, trig};
use super::methods::bit_burst;
use super::methods::taylor::Taylor;
use super::special::elliptic;
use crate::ball::testing::{apart, ball, complex_apart, complex_point, float};
use crate::ball::{Bits, Complex, Field, Real};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Outcome};

const FUNCTIONS: &[(&str, Function)] = &[
    ("exp", complex::exp),
    ("log", complex::log),
    ("sin", complex::sin),
    ("atan", inverse::atan),
    ("cos", complex::cos),
    ("expm1", complex::expm1),
    ("log1p", complex::log1p),
    ("tan", complex::tan),
    ("cot", complex::cot),
    ("sec", complex::sec),
    ("csc", complex::csc),
    ("sinh", |z, p, context| turned(complex::sin, z, p, context)),
    ("tanh", |z, p, context| turned(complex::tan, z, p, context)),
    ("asin", inverse::asin),
    ("acos", inverse::acos),
    ("acot", inverse::acot),
    ("asinh", inverse::asinh),
    ("acosh", inverse::acosh),
    ("atanh", inverse::atanh),
    ("sqrt", |z, p, context| Ok(power::sqrt(z, p, context))),
    ("root 7", |z, p, context| power::root(z, &Complex::int(7), p, context)),
    ("power -5", |z, p, context| power::integer_power(z, -5, p, context)),
    ("power of itself", |z, p, context| power::power(z, z, p, context)),
    ("agm", |z, p, context| elliptic::agm(&Complex::int(1), z, p, context)),
    ("ellipk", elliptic::ellipk),
    ("ellipe", elliptic::ellipe),
];

/// Runs `test` with work for each set of algorithms.
pub(crate) fn with_both(test: impl FnOnce(&Context, &Context)) {
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    test(
        &Context::new(Algorithms::Auto, &constants, &interrupts),
        &Context::new(Algorithms::Brent, &constants, &interrupts),
    );
}

/// A point that is real, imaginary or neither, often tiny or near ±1.
fn argument(rng: &mut Rng, p: Bits) -> Complex {
    let part = |rng: &mut Rng| match rng.u8(..6) {
        0 => Real::from(float(rng, p.0, -300..-5)),
        1 => Real::from(float(rng, p.0, -90..-2)).add_int([1, -1][rng.usize(..2)], Bits::EXACT),
        _ => float(rng, p.0, -3..6).into(),
    };
    match rng.u8(..5) {
        0..3 => part(rng).into(),
        3 => Complex::imaginary(part(rng)),
        _ => Complex::new(part(rng), part(rng)),
    }
}

#[test]
fn a_ball_holds_the_value_at_each_of_its_points() {
    let rng = &mut Rng::with_seed(1);
    with_both(|auto, brent| {
        for (round, (name, f)) in FUNCTIONS.iter().cycle().take(400 * FUNCTIONS.len()).enumerate() {
            let p = Bits(rng.u64(40..700));
            let Complex { re, im } = argument(rng, p);
            let im = if im.is_zero() && rng.u8(..8) != 0 { im } else { ball(rng, im.mid().clone(), p) };
            let z = Complex::new(ball(rng, re.mid().clone(), p), im);
            let (point, context) = (complex_point(rng, &z), [auto, auto, brent][round % 3]);
            match (f(&z, p, context), f(&point, Bits(3 * p.0 + 700), auto)) {
                (Ok(wide), Ok(sharp)) => {
                    assert!(!complex_apart(&wide, &sharp), "{name} {z:?} {point:?} {p:?}")
                }
                (Ok(wide), Err(_)) => assert!(!wide.is_finite(), "{name} hides a pole in {z:?}"),
                (Err(_), sharp) => assert!(sharp.is_err(), "{name} stops on {z:?}"),
            }
        }
    });
}

#[test]
fn no_radius_is_needlessly_wide() {
    let rng = &mut Rng::with_seed(2);
    with_both(|auto, brent| {
        for (round, (name, f)) in FUNCTIONS.iter().cycle().take(150 * FUNCTIONS.len()).enumerate() {
            let p = Bits(rng.u64(64..1500));
            let (z, context) = (argument(rng, p), [auto, auto, brent][round % 3]);
            let Ok(value) = f(&z, p, context) else { continue };
            assert!(
                value.is_zero() || value.accuracy() >= p.signed() - 12,
                "{name} {z:?} {p:?} {}",
                value.accuracy()
            );
            // A narrow ball widens the result by no more than a few times what its ends do.
            let radius = z.upper().min(z.add_int(1, p).lower()).min(z.add_int(-1, p).lower()).scaled(-30);
            let moved = |step: Real| f(&z.add(&step.into(), Bits::EXACT), p + 200, auto);
            let (Some(x), true) =
                (z.as_real(), p > Bits(500) && !name.starts_with("ellip") && *name != "agm")
            else {
                continue;
            };
            let step = Real::from(crate::ball::Float::from(radius));
            let spread = moved(step.clone()).unwrap().sub(&moved(-step).unwrap(), p).upper();
            let wide = f(&x.clone().widened(radius).into(), p, context).unwrap();
            assert!(
                wide.error() <= (spread + radius * value.upper() + value.error()).scaled(7),
                "{name} {z:?} {p:?}"
            );
        }
    });
}

#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn both_sets_of_algorithms_agree_across_every_threshold() {
    let rng = &mut Rng::with_seed(3);
    with_both(|auto, brent| {
        let sizes =
            std::iter::successors(Some(48), |bits| Some(bits * 9 / 8 + 1)).take_while(|&bits| bits < 400_000);
        for p in sizes.map(Bits) {
            for (name, f) in &FUNCTIONS[..4] {
                let length = if rng.u8(..4) == 0 { 60 } else { 4 * p.0 };
                let z = Complex::from(Real::from(float(rng, length, -12..5)).abs().rounded(p).midpoint());
                let [fast, paper] = [auto, brent].map(|context| f(&z, p, context).unwrap());
                assert!(!complex_apart(&fast, &paper), "{name} at {p:?}");
                assert!(fast.accuracy().min(paper.accuracy()) >= p.signed() - 12, "{name} at {p:?}");
            }
        }
    });
}

/// The first calls at a precision have no table, and the later ones do. Short precisions always have.
#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn tables_agree_with_the_paper() {
    let rng = &mut Rng::with_seed(5);
    for (sizes, calls) in [(40..1200, 12_000), (1300..1310, 800), (5000..5010, 600), (20_000..20_010, 400)] {
        with_both(|auto, brent| {
            for (name, f) in FUNCTIONS[..4].iter().cycle().take(calls) {
                let p = Bits(rng.u64(sizes.clone()));
                let tops = if rng.u8(..4) == 0 { -70..[26, 62][usize::from(*name == "sin")] } else { -2..3 };
                let x = Real::from(float(rng, 8 * p.0, tops));
                let z = Complex::from(if *name == "log" { x.abs() } else { x });
                let (fast, paper) = (f(&z, p, auto).unwrap(), f(&z, p + 100, brent).unwrap());
                assert!(!complex_apart(&fast, &paper), "{name} {z:?} {p:?}");
                assert!(fast.is_zero() || fast.accuracy() >= p.signed() - 12, "{name} {z:?} {p:?}");
            }
        });
    }
}

/// A ladder takes all of these off, or falls just short of a rung.
#[test]
fn a_ladder_serves_the_numbers_of_its_own_rungs() {
    with_both(|auto, brent| {
        let p = Bits(3000);
        let rungs = (1..9).flat_map(|j| [Real::one().scaled(-j), Real::one().scaled(-j).add_int(1, p)]);
        let nudged = rungs.flat_map(|x| [-1, 0, 1].map(|k| x.add(&Real::from(k).scaled(-2900), Bits::EXACT)));
        for z in nudged.map(Complex::from).cycle().take(200) {
            for f in [complex::log as Function, inverse::atan] {
                let (fast, paper) = (f(&z, p, auto).unwrap(), f(&z, p + 100, brent).unwrap());
                assert!(!complex_apart(&fast, &paper) && fast.accuracy() >= p.signed() - 12, "{z:?}");
            }
        }
    });
}

/// Such angles take rungs both ways, repeat one, or leave nothing. A short request then shares the long one's work.
#[test]
fn a_ladder_serves_both_parts_of_a_turn() {
    let rng = &mut Rng::with_seed(6);
    with_both(|auto, brent| {
        let long = Bits(3000);
        for round in 0..300 {
            let near_a_power = Real::from(rng.i64(-49..50)).scaled(-rng.i64(4..70));
            let x = near_a_power.add(&Real::from(round % 3 - 1).scaled(-rng.i64(60..2900)), Bits::EXACT);
            let paper = trig::rotation(&x, long + 100, brent).unwrap();
            for p in [long, Bits(1200)] {
                let (cos, sin) = (trig::cos(&x, p, auto).unwrap(), trig::sin(&x, p, auto).unwrap());
                assert!(!apart(&cos, &paper.re) && !apart(&sin, &paper.im), "{x:?}");
                assert!(cos.accuracy().min(sin.accuracy()) >= p.signed() - 12, "{x:?} {p:?}");
            }
        }
    });
}

/// The first term, 1, is the denominator over itself, so that must have no error of its own.
#[test]
fn a_splitting_of_tiny_terms_loses_no_bits() {
    with_both(|auto, _| {
        let (p, below) = (Bits(30_000), Real::one().scaled(900).add_int(1, Bits::EXACT));
        let (t, q) = bit_burst::series(Taylor::Atan, &Real::one(), &below, p, auto).unwrap();
        assert!(t.div(&q, p).accuracy() >= p.signed() - 8);
    });
}

/// Each series is long enough to have its small primes taken out. The last 64 bits are PARI/GP's.
#[test]
fn long_constants_end_in_the_right_bits() {
    type Constant = fn(Bits, &Context) -> Outcome<Real>;
    for (constant, places, expected) in [
        (constants::pi as Constant, 500_000, 0xedce_f81b_871a_56f3),
        (constants::log2, 500_000, 0xd211_e581_53e6_b00e),
        (constants::catalan, 500_000, 0x27b5_f766_a8f6_4b5e),
        (constants::apery, 500_000, 0xae36_c24a_af68_7a02),
        (constants::euler, 80_000, 0x9b0d_5598_5b85_1321),
    ] {
        with_both(|auto, _| {
            let value = constant(Bits(places + 64), auto).unwrap();
            assert!(value.accuracy() >= places as i64 + 60);
            assert_eq!(value.mid().fixed(places as i64)[0], expected);
        });
    }
}

#[test]
fn constants_and_fractions_agree_with_the_paper() {
    type Constant = fn(Bits, &Context) -> Outcome<Real>;
    let rng = &mut Rng::with_seed(4);
    with_both(|auto, brent| {
        for p in [40, 64, 200, 1000, 4100, 9000, 30_000, 70_000, 500].map(Bits) {
            for constant in [constants::pi as Constant, constants::log2, constants::e, constants::phi] {
                let [fast, paper] = [auto, brent].map(|context| constant(p, context).unwrap());
                assert!(
                    !apart(&fast, &paper) && fast.accuracy().min(paper.accuracy()) >= p.signed() - 4,
                    "{p:?}"
                );
            }
            let fraction = (rng.i64(-2000..2000), rng.i64(40..1000));
            let x = Real::from(fraction.0).div(&fraction.1.into(), p + 64);
            if let Some(value) = exp::exp_of_fraction(fraction, p, auto) {
                assert!(!apart(&value.unwrap(), &exp::exp(&x, p, brent).unwrap()), "{fraction:?} {p:?}");
            }
            if let Some(turn) = trig::rotation_of_fraction(fraction, p, auto) {
                assert!(
                    !complex_apart(&turn.unwrap(), &trig::rotation(&x, p, brent).unwrap()),
                    "{fraction:?} {p:?}"
                );
            }
        }
    });
}
