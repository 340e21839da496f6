//! The balls of doubles against the long ones, which share no code with them.

use fastrand::Rng;

use super::elementary::{Atan, Cos, Elementary, Exp, Expm1, Log, Log1p, Sin};
use super::pair::{Pair, power_of_two};
use super::{DoubleBall, PairBall, SingleBall, tables};
use crate::ball::random_doubles::{ROUNDINGS, double};
use crate::ball::testing::{apart, point};
use crate::ball::{BinaryFormat, Bits, Field, Float, Real};
use crate::functions::rounding::Step;
use crate::functions::tests::with_both;
use crate::functions::{atan, exp, log, trig};
use crate::runtime::Context;

/// The long balls are far narrower than those that they check.
const P: Bits = Bits(260);
const ROUNDS: usize = 6000;

fn exactly(x: f64) -> Real {
    Float::from(x).into()
}

fn value(x: Pair) -> Real {
    exactly(x.high).add(&exactly(x.low), Bits::EXACT)
}

/// The same ball. Its radius is rounded up by under 2⁻²⁹ of itself.
fn long(x: PairBall) -> Real {
    value(x.mid()).widened(Float::from(x.radius).upper())
}

/// A ball that is one double, or two, or has a radius.
fn operand(rng: &mut Rng) -> PairBall {
    let high = double(rng);
    let below = |rng: &mut Rng, bits| high * (rng.f64() - 0.5) * power_of_two(-rng.i32(bits));
    let low = if rng.u8(..3) == 0 { 0.0 } else { below(rng, 52..56) };
    let radius = match rng.u8(..8) {
        0 => below(rng, -2..70).abs(),
        1 => below(rng, 70..110).abs(),
        _ => 0.0,
    };
    PairBall::new(Pair::sum(high, low), radius, true)
}

/// A point of a ball. Its radius is cut to a few bits, so that the long ball has the same one.
fn with_point<B: DoubleBall<D>, const D: usize>(rng: &mut Rng, x: PairBall) -> Option<(B, Real)> {
    let mut x = B::from_pair(x).to_pair();
    x.radius = f64::from_bits(x.radius.to_bits() >> 40 << 40);
    let mut doubles = B::from_pair(x).to_array();
    doubles[D - 1] = x.radius;
    x.is_known().then(|| (B::from_array(doubles), point(rng, &long(x))))
}

fn apply<F: Elementary, B: DoubleBall<D>, const D: usize>(x: B, _: B) -> B {
    B::from_pair(F::value(x.to_pair(), F::entries(x.to_pair())))
}

type Twins<B> = (&'static str, fn(B, B) -> B, fn(&Real, &Real, &Context) -> Option<Real>);

fn operations<B: DoubleBall<D>, const D: usize>() -> [Twins<B>; 18] {
    [
        ("add", B::add, |x, y, _| Some(x.add(y, Bits::EXACT))),
        ("sub", B::sub, |x, y, _| Some(x.sub(y, Bits::EXACT))),
        ("mul", B::mul, |x, y, _| Some(x.mul(y, Bits::EXACT))),
        ("div", B::div, |x, y, _| Some(x.div(y, P))),
        ("sqrt", |x, _| x.sqrt(), |x, _, _| x.is_non_negative().then(|| x.sqrt(P))),
        ("abs", |x, _| x.abs(), |x, _, _| Some(x.abs())),
        ("scaled", |x, _| x.scaled(-61), |x, _, _| Some(x.clone().scaled(-61))),
        ("floor", |x, _| x.floor(), |x, _, _| Some(Step::Floor.of(x, Bits::EXACT))),
        ("is_negative", |x, _| x.is_negative(), |x, _, _| Some(i64::from(x.is_negative()).into())),
        ("is_zero", |x, y| x.sub(y).is_zero(), |x, y, _| Some(i64::from(x.mid() == y.mid()).into())),
        (
            "select",
            |x, y| x.is_negative().select(y, x),
            |x, y, _| Some(if x.is_negative() { y } else { x }.clone()),
        ),
        ("exp", apply::<Exp, B, D>, |x, _, context| exp::exp(x, P, context).ok()),
        ("expm1", apply::<Expm1, B, D>, |x, _, context| exp::expm1(x, P, context).ok()),
        ("log", apply::<Log, B, D>, |x, _, context| log::log(x, P, context).ok()),
        ("log1p", apply::<Log1p, B, D>, |x, _, context| log::log1p(x, P, context).ok()),
        ("sin", apply::<Sin, B, D>, |x, _, context| trig::sin(x, P, context).ok()),
        ("cos", apply::<Cos, B, D>, |x, _, context| trig::cos(x, P, context).ok()),
        ("atan", apply::<Atan, B, D>, |x, _, context| atan::atan(x, P, context).ok()),
    ]
}

fn check_contract<B: DoubleBall<D>, const D: usize>(seed: u64, context: &Context) {
    let rng = &mut Rng::with_seed(seed);
    for (name, on_doubles, on_long_balls) in operations::<B, D>() {
        let mut known = 0;
        for _ in 0..ROUNDS {
            let (first, other) = (operand(rng), operand(rng));
            // One pair in four cancels in a difference.
            let second = if rng.u8(..4) == 0 { first.sum(other.times_power_of_two(-50)) } else { other };
            let Some(((a, x), (b, y))) = with_point::<B, D>(rng, first).zip(with_point(rng, second)) else {
                continue;
            };
            let result = on_doubles(a, b).to_pair();
            if result.is_known() {
                let truth = on_long_balls(&x, &y, context).filter(Real::is_finite);
                let holds = truth.is_some_and(|truth| !apart(&long(result), &truth));
                assert!(holds, "{name} of {:?} and {:?} gave {result:?}", a.to_pair(), b.to_pair());
                assert_eq!(result.high, result.high + result.low, "{name} gave a pair that is not normal");
                known += 1;
            }
        }
        assert!(known > ROUNDS / 5, "{name} knew {known}");
    }
}

#[test]
fn every_operation_contains_its_value_at_every_point() {
    with_both(|context, _| {
        check_contract::<PairBall, 3>(1, context);
        check_contract::<SingleBall, 2>(2, context);
    });
}

#[test]
fn every_operation_keeps_74_bits_at_moderate_points() {
    let rng = &mut Rng::with_seed(3);
    for (name, on_doubles, _) in operations::<PairBall, 3>() {
        for _ in 0..ROUNDS {
            let [x, y] = [(); 2].map(|()| PairBall::double(0.1 + 1.4 * rng.f64()));
            let result = on_doubles(x, y);
            assert!(result.radius <= result.high.abs().max(1.0) * power_of_two(-74), "{name} of {x:?}");
        }
    }
}

fn check_unknown<B: DoubleBall<D>, const D: usize>() {
    let unknown = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(PairBall::double);
    let no_bound = [0.0, 1.5, -1e300].map(|high| PairBall { high, low: 0.0, radius: f64::INFINITY });
    for (name, operation, _) in operations::<B, D>() {
        let on_doubles = |x, y| operation(B::from_pair(x), B::from_pair(y)).to_pair();
        for x in unknown.into_iter().chain(no_bound) {
            for y in [0.0, 1.0, -1e300].map(PairBall::double) {
                assert!(!on_doubles(x, y).is_known(), "{name} of {x:?}");
                let is_binary = ["add", "sub", "mul", "div"].contains(&name);
                assert!(!is_binary || !on_doubles(y, x).is_known(), "{name} by {x:?}");
            }
        }
    }
}

#[test]
fn what_is_unknown_stays_so() {
    check_unknown::<PairBall, 3>();
    check_unknown::<SingleBall, 2>();
}

#[test]
fn every_entry_of_the_tables_is_within_its_bound() {
    let check = |entry: Pair, truth: Real| {
        let error = value(entry).sub(&truth, P).upper();
        let is_zero = entry.high == 0.0 && entry.low == 0.0 && truth.may_be_zero();
        assert!(is_zero || error <= truth.lower() * Float::from(tables::ENTRY_ERROR).lower(), "{entry:?}");
        assert_eq!(entry.high, entry.high + entry.low);
    };
    with_both(|context, _| {
        let (log2, pi) = (context.log2(P).unwrap(), context.pi(P).unwrap());
        let share = |j: usize, whole: &Real| whole.mul(&(j as i64).into(), P).scaled(-9);
        check(tables::EXP_STEP, share(1, &log2));
        check(tables::LOG_2, share(512, &log2));
        check(tables::TURN_STEP, share(1, &pi));
        check(tables::HALF_PI, share(256, &pi));
        for j in 0..512 {
            check(tables::POWERS[j], exp::exp(&share(j, &log2), P, context).unwrap());
            let logarithm = log::log(&share(256 + j, &Real::one()), P, context).unwrap();
            check(tables::LOGARITHMS[(256 + j) % 512], -logarithm);
            check(tables::ANGLES[j], atan::atan(&share(2 * j, &Real::one()), P, context).unwrap());
        }
        for j in 0..1024 {
            check(tables::SINES[j], trig::sin(&share(j, &pi), P, context).unwrap());
        }
    });
}

#[test]
fn a_rounded_ball_is_the_rounding_of_each_of_its_points() {
    let (rng, mut decided) = (&mut Rng::with_seed(4), 0);
    for round in 0..20 * ROUNDS {
        let mut x = operand(rng);
        if round % 2 == 0 {
            // This is a tie or a number of one of the formats, or is next to one.
            let high = f64::from_bits(x.high.to_bits() >> 28 << 28);
            let low = (high.next_up() - high) * [0.0, 0.5, -0.5, -0.25][rng.usize(..4)];
            let nudge = [1.0, 1.0 - power_of_two(-53), 1.0 + power_of_two(-52)][rng.usize(..3)];
            x = PairBall::new(Pair::sum(high, low * nudge), x.radius, true);
        }
        let Some((x, point)) = with_point::<PairBall, 3>(rng, x) else { continue };
        let rounding = ROUNDINGS[rng.usize(..5)];
        let results = [x.to_f64(rounding), x.to_f32(rounding).into()];
        for (result, format) in results.into_iter().zip([BinaryFormat::FLOAT64, BinaryFormat::FLOAT32]) {
            let truth = format.round(point.mid(), rounding);
            if !result.is_nan() && truth.top() <= format.highest {
                assert!(result.is_finite() && Float::from(result) == truth, "{x:?} {rounding:?}: {result:e}");
                decided += 1;
            }
        }
    }
    assert!(decided > 20 * ROUNDS, "{decided}");
}
