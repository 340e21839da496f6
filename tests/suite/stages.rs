//! Every stage of the engine gives the planner's answer, and answers its share of the points.

use fastrand::Rng;
use mpexpr::internals::stages;
use mpexpr::{Argument, Evaluator, Function, MachineFloat, Precision, Rounding};

use crate::random_doubles::{ROUNDINGS, double};

/// Every built-in that has steps of its own, and formulas that cancel, overflow or are exact.
const FORMULAS: &str = "
    x + y; x*y - x; x/y; x*x + 1; x/3 + 0.1; -x*2^-60; sqrt(x); cbrt(x); hypot(x, y); x^y; x^5; x^-2; x^(3/2); 2^x
    exp(x); expm1(x); exp2(x); exp10(x); log(x); log1p(x); log2(x); log10(x); log(x, y)
    sin(x); cos(x); tan(x); cot(x); sec(x); csc(x); sin(x)*cos(x); sin(pi*x)
    asin(x); acos(x); atan(x); acot(x); atan2(y, x)
    sinh(x); cosh(x); tanh(x); coth(x); asinh(x); acosh(x); atanh(x)
    abs(x); sign(x); floor(x); ceil(x); trunc(x); round(x); frac(x); mod(x, y); min(x, y); max(x, y); re(x) + im(y)
    if(x < y, sqrt(y - x), log(x)); if(and(x >= 0, not(y == 0)), x/y, 1); if(or(x > 1, y <= x, y != 2), x, 1/y)
    sqrt(x + 1) - sqrt(x); (1 - cos(x))/x^2; (exp(x) - 1)/x; 1/(1 + exp(x)); log(1 + exp(x)); 1/(x + 1) - 1/x
    exp(sin(x)) - log(y + 3); (x + y) - x; x*y/y; 0*log(x); erf(x)";

fn formulas() -> impl Iterator<Item = &'static str> {
    FORMULAS.split([';', '\n']).map(str::trim).filter(|text| !text.is_empty())
}

fn compile(text: &str, rounding: Rounding) -> Function {
    let mut calc = Evaluator::new();
    calc.options_mut().max_bits = Some(5000);
    calc.options_mut().rounding = rounding;
    calc.compile(text, &["x", "y"]).unwrap()
}

/// Checks one point at a time and the slice. Returns how many points the doubles alone answered.
fn check_floats<T: MachineFloat>(text: &str, points: &[[T; 2]], rounding: Rounding) -> usize {
    let f = compile(text, rounding);
    let [xs, ys] = [0, 1].map(|place| points.iter().map(|point| point[place]).collect::<Vec<T>>());
    let mut results = xs.clone();
    let mut failures = f.eval_slices(&[&xs, &ys], &mut results, rounding).unwrap().into_iter();
    for (&point, &in_slice) in points.iter().zip(&results) {
        let place = format!("{text} at {:?}, {rounding:?}", point.map(T::into));
        let alone = f.eval_float(&point, rounding).map(|x| x.into().to_bits());
        let in_slice = match in_slice.into() {
            none if none.is_nan() => Err(failures.next().unwrap().error),
            x => Ok(x.to_bits()),
        };
        assert_eq!(alone, in_slice, "{place}");
        assert_eq!(alone, stages::planned_float(&f, point, rounding).map(|x| x.into().to_bits()), "{place}");
    }
    points.iter().filter(|&&point| stages::is_answered_by_doubles(&f, point, rounding)).count()
}

#[test]
fn floats_are_the_planners_at_every_exponent() {
    let (rng, mut by_doubles, mut all) = (&mut Rng::with_seed(1), 0, 0);
    for text in formulas() {
        for rounding in ROUNDINGS {
            let points: Vec<[f64; 2]> = (0..70).map(|_| [double(rng), double(rng)]).collect();
            let singles = points.iter().map(|point| point.map(|x| (x as f32).clamp(f32::MIN, f32::MAX)));
            by_doubles += check_floats(text, &points, rounding);
            check_floats(text, &singles.collect::<Vec<_>>(), rounding);
            all += points.len();
        }
    }
    assert!(by_doubles > all / 2, "{by_doubles} of {all}");
}

/// The sum of two doubles is within 2⁻¹⁰⁶ of any point. At the inverse of a number where the rounding changes, the
/// function is then as near that number. Shortening the second double leaves it at every distance up to that.
#[test]
fn floats_are_the_planners_where_they_are_hard_to_round() {
    let inverses = [
        ("exp", "log"),
        ("log", "exp"),
        ("expm1", "log1p"),
        ("log1p", "expm1"),
        ("sin", "asin"),
        ("cos", "acos"),
        ("tan", "atan"),
        ("asin", "sin"),
        ("atan", "tan"),
        ("sinh", "asinh"),
        ("tanh", "atanh"),
        ("sqrt", "square"),
    ];
    let (rng, mut calc) = (&mut Rng::with_seed(2), Evaluator::new());
    calc.eval("square(x) = x^2", Precision::Auto).unwrap();
    for (name, inverse) in inverses {
        let rest = calc.compile(&format!("{inverse}(a + b) - x"), &["a", "b", "x"]).unwrap();
        for rounding in ROUNDINGS {
            let hard_point = |_| {
                let value = (0.5 + 0.5 * rng.f64()) * 2f64.powi(-rng.i32(0..8));
                let half = if rounding == Rounding::Nearest { (value.next_up() - value) / 2.0 } else { 0.0 };
                let high = rest.eval_f64(&[value, half, 0.0]).unwrap();
                let low = rest.eval_f64(&[value, half, high]).unwrap();
                [high, f64::from_bits(low.to_bits() & u64::MAX << rng.u32(..52))]
            };
            let points: Vec<[f64; 2]> = (0..200).map(hard_point).collect();
            let by_doubles = check_floats(&format!("{name}(x + y)"), &points, rounding);
            assert!((20..200).contains(&by_doubles), "{name}: {by_doubles}");
        }
    }
}

/// A double, or a long number near it.
fn argument(rng: &mut Rng, lengthen: &Function, bits: u64) -> Argument {
    let x = Argument::from(double(rng));
    match rng.u8(..4) {
        0 => lengthen.eval_binary(&[x, 0.into()], bits, Rounding::Nearest).unwrap().into(),
        1 => Argument::ratio(rng.i32(-99..999), rng.i32(1..999)),
        _ => x,
    }
}

#[test]
fn bits_and_digits_are_the_planners() {
    let (rng, lengthen) = (&mut Rng::with_seed(3), compile("x*pi/3", Rounding::Nearest));
    let (mut by_bits, mut by_digits, mut all) = (0, 0, 0);
    for text in formulas() {
        for rounding in ROUNDINGS {
            let f = compile(text, rounding);
            let mut planner = Evaluator::new();
            *planner.options_mut() = f.options().clone();
            planner.options_mut().plan = true;
            let by_planner = planner.compile(text, &["x", "y"]).unwrap();
            for _ in 0..12 {
                let bits = [rng.u64(1..64), rng.u64(64..400), rng.u64(400..1500)][rng.usize(..3)];
                let arguments = [(); 2].map(|()| argument(rng, &lengthen, bits));
                let precision = [Precision::Bits(bits), Precision::Places(bits / 4)][rng.usize(..2)];
                let place = format!("{text} at {arguments:?}, {precision:?}, {rounding:?}");
                if let Some([quick, planned]) =
                    stages::quick_and_planned(&f, &arguments, bits, rounding).expect(&place)
                {
                    assert_eq!(quick, planned, "{place}");
                    by_bits += 1;
                }
                if stages::has_quick_digits(&f, &arguments, precision) {
                    let [ours, theirs] =
                        [&f, &by_planner].map(|f| f.eval(&arguments, precision).expect(&place));
                    assert_eq!((ours.digits(), ours.status()), (theirs.digits(), theirs.status()), "{place}");
                    by_digits += 1;
                }
                all += 1;
            }
        }
    }
    assert!(by_bits > all / 2 && by_digits > all / 3, "{by_bits} and {by_digits} of {all}");
}
