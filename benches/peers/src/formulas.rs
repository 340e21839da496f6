//! A compiled formula through the public API, with a new argument at each call.

use std::hint::black_box;

use mpexpr::{Argument, Binary, Evaluator, Function, Precision, Rounding};

use crate::Choice;
use crate::timing::{Summary, race, row};
use crate::written::{self, FORMULAS, POINTS};

const SIZES: [u64; 6] = [128, 256, 512, 1024, 2048, 4096];
/// The peers work with this many more bits than the result has. They prove no rounding.
const GUARD: u64 = 30;
/// Arb's precision for a double.
const DOUBLE_BITS: u64 = 93;
const SLICE: usize = 4096;

/// What is timed for a formula, its place, its points and the bits: ours first, and then each peer.
type Contest = fn(&Function, i32, &[Argument], u64) -> Vec<f64>;

fn compile(text: &str) -> Function {
    let mut calc = Evaluator::new();
    calc.options_mut().threads = Some(1);
    calc.compile(text, &["x"]).expect(text)
}

/// Doubles from 0.1 to 4.
fn doubles(count: usize) -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count).map(|_| 0.1 + 3.9 * rng.f64()).collect()
}

/// Gives the peers the same points, of this `length`.
fn points(length: u64) -> Vec<Argument> {
    let lengthen = compile("x*pi/3");
    let point = |(place, x): (usize, f64)| {
        let x: Binary = lengthen.eval_binary(&[x.into()], length, Rounding::Nearest).expect("a value");
        written::load(place, &x);
        x.into()
    };
    doubles(POINTS).into_iter().enumerate().map(point).collect()
}

fn per_point(times: Vec<f64>, count: usize) -> Vec<f64> {
    times.into_iter().map(|time| time / count as f64).collect()
}

fn binary(f: &Function, formula: i32, points: &[Argument], bits: u64) -> Vec<f64> {
    let ours =
        |point: usize| f.eval_binary(&points[point..=point], bits, Rounding::Nearest).expect("a value");
    for point in 0..POINTS {
        written::arb(formula, point);
        written::mpfr(formula, point);
        assert!(written::agree(&ours(point), bits - 2), "formula {formula} at point {point}");
    }
    let contenders: &mut [&mut dyn FnMut()] = &mut [
        &mut || (0..POINTS).for_each(|point| drop(black_box(ours(point)))),
        &mut || (0..POINTS).for_each(|point| written::arb(formula, point)),
        &mut || (0..POINTS).for_each(|point| written::mpfr(formula, point)),
    ];
    per_point(race(contenders, false), POINTS)
}

fn digits(f: &Function, formula: i32, points: &[Argument], bits: u64) -> Vec<f64> {
    let count = bits * 30_103 / 100_000;
    let ours = |point: usize| f.eval(&points[point..=point], Precision::Digits(count)).expect("a value");
    let theirs = |point: usize| {
        written::arb(formula, point);
        written::spell(count);
    };
    theirs(0);
    let difference = format!("abs({}/{} - 1) < 1e-{}", ours(0), written::digits(count), count - 2);
    assert_eq!(mpexpr::eval(&difference, Precision::Auto).expect("a truth").truth(), Some(true));
    let contenders: &mut [&mut dyn FnMut()] =
        &mut [&mut || (0..POINTS).for_each(|point| _ = black_box(ours(point).digits())), &mut || {
            (0..POINTS).for_each(theirs)
        }];
    per_point(race(contenders, false), POINTS)
}

/// One row for each size and length of argument, over all the formulas.
fn table(choice: &Choice, contest: Contest) {
    for bits in choice.sizes(&SIZES) {
        written::start(bits + GUARD);
        for length in [53, bits] {
            let (points, mut summary) = (points(length), Summary::default());
            for (text, formula) in FORMULAS.into_iter().zip(0..) {
                let times = contest(&compile(text), formula, &points, bits);
                if choice.wants("each") {
                    row(format_args!("`{text}`"), &times, times.len() - 1);
                }
                summary.add(times);
            }
            summary.row(format_args!("{bits}, {length}"));
        }
    }
}

/// Times one double at a time, Arb, a slice of doubles and a slice of `f32`.
fn floats(text: &str, formula: i32) -> Vec<f64> {
    let (f, xs) = (compile(text), doubles(SLICE));
    let singles: Vec<f32> = xs.iter().map(|&x| x as f32).collect();
    let [mut alone, mut by_arb, mut in_slice] = [(); 3].map(|()| xs.clone());
    let mut in_singles = singles.clone();
    let contenders: &mut [&mut dyn FnMut()] = &mut [
        &mut || alone.iter_mut().zip(&xs).for_each(|(y, &x)| *y = f.eval_f64(&[x]).expect(text)),
        &mut || by_arb.iter_mut().zip(&xs).for_each(|(y, &x)| *y = written::double(formula, x)),
        &mut || drop(f.eval_slices(&[&xs], &mut in_slice, Rounding::Nearest).expect(text)),
        &mut || drop(f.eval_slices(&[&singles], &mut in_singles, Rounding::Nearest).expect(text)),
    ];
    let times = race(contenders, false);
    assert!(alone == by_arb && alone == in_slice, "{text}");
    per_point(times, SLICE)
}

pub fn tables(choice: &Choice) {
    if choice.opens("binary", &["bits of the result, and of the argument", "mpexpr", "Arb", "MPFR"]) {
        table(choice, binary);
    }
    if choice.opens("digits", &["bits of the result, and of the argument", "mpexpr", "Arb"]) {
        table(choice, digits);
    }
    if choice.opens("doubles", &["formula", "one `f64`", "Arb", "in a slice", "Arb", "`f32` in a slice"]) {
        written::start(DOUBLE_BITS);
        let print = |label: &str, times: &[f64]| {
            let [alone, in_slice, single] = [0, 2, 3].map(|place| crate::timing::show(times[place]));
            let [first, second] = [0, 2].map(|place| times[1] / times[place]);
            println!("| {label} | {alone} | {first:.1} | {in_slice} | {second:.1} | {single} |");
        };
        let mut summary = Summary::default();
        for (text, formula) in FORMULAS.into_iter().zip(0..) {
            let times = floats(text, formula);
            print(&format!("`{text}`"), &times);
            summary.add(times);
        }
        print("geometric mean", &summary.means());
    }
    if choice.opens("iteration", &["steps of x = cos(x + 1/k) at 256 bits", "for each step"]) {
        let f = Evaluator::new().compile("cos(x + 1/k)", &["x", "k"]).expect("a formula");
        for steps in [1000, 100_000] {
            let step =
                |x: Argument, k: u32| f.eval_binary(&[x, k.into()], 256, Rounding::Nearest).expect("a value");
            let mut run = || drop((1..=steps).fold(1.into(), |x, k| step(x, k).into()));
            println!(
                "| {steps} | {} |",
                crate::timing::show(race(&mut [&mut run], false)[0] / f64::from(steps))
            );
        }
    }
}
