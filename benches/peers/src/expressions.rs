//! Whole expressions in the library: the planner, and a zero.

use mpexpr::internals::tuning::WISHES_FOR_A_TABLE;
use mpexpr::{Evaluator, Precision};

use crate::Choice;
use crate::peers;
use crate::timing::{race, row};

/// Each cancels, reduces a huge argument, or has a part that hardly matters. K stands for the digits asked for.
const AWKWARD: [&str; 30] = [
    "exp(pi*sqrt(163)) - 262537412640768744",
    "exp(sqrt(2)/1eK) - 1",
    "cos(e/1eK) - 1",
    "sqrt(1eK + pi) - sqrt(1eK)",
    "sin(sqrt(2) + 1e-K) - sin(sqrt(2))",
    "(log(pi + 1e-K) - log(pi))*atan(sqrt(3))",
    "atan(pi*1eK) - pi/2",
    "tan(e/1eK) - sin(e/1eK)",
    "sinh(pi/1e40) - pi/1e40",
    "(1 + sqrt(2)/1eK)^1eK - exp(sqrt(2))",
    "acos(1 - sqrt(2)/1eK)",
    "log(1 + pi/1eK)*exp(sqrt(5))",
    "exp(atan(sqrt(2)))*(sqrt(1 + 1e-K) - 1)",
    "cosh(50*e)^2 - sinh(50*e)^2 + log(pi)",
    "sin(1eK*sqrt(2)) + log(pi)",
    "cos(1eK^5*e)*atan(sqrt(7))",
    "tan(pi*1eK + sqrt(3)) + exp(sqrt(5))",
    "sin(exp(1000*e)) - asin(1/sqrt(7))",
    "frac(1eK^3*sqrt(3))*log(sqrt(11))",
    "exp(sin(1eK^2*phi))",
    "sin(sqrt(2)) + log(pi)/1eK",
    "sqrt(3) + exp(sin(e))/1eK",
    "pi + atan(log(sqrt(7)))*1e-K^2",
    "1eK*sqrt(5) + cos(log(pi)) + tan(sqrt(2))",
    "exp(-K*e)*sin(sqrt(3)) + sqrt(2)",
    "tanh(K*sqrt(2) + sin(e))",
    "log(1eK*pi + atan(sqrt(2))*exp(e))",
    "hypot(sqrt(2), sin(log(pi))/1eK)",
    "max(pi, exp(sin(sqrt(2))) - log(sqrt(3)))",
    "floor(10*exp(cos(sqrt(2))))*sqrt(3)",
];
const PLAIN: [&str; 4] =
    ["exp(sin(1/3)) - log(2)", "log(sqrt(3) - 1)", "atan(sqrt(7)/3)", "sin(sqrt(2))*exp(pi) + cbrt(5)"];

/// How many times as long one doubling precision takes as the plan, on average, at least and at most.
fn gains(texts: &[&str], bits: u64) -> String {
    let gain = |text: &&str| {
        let text = text.replace('K', &(bits * 3 / 10).to_string());
        let mut results = [String::new(), String::new()];
        let [planned, uniform] = results.each_mut();
        let run = |result: &mut String, calc: &mut Evaluator| {
            *result = calc.eval(&text, Precision::Bits(bits)).expect(&text).to_string()
        };
        let (mut first, mut second) = (Evaluator::new(), Evaluator::new());
        mpexpr::internals::without_planner(second.options_mut());
        // Both get their tables first, or else only one might reach them in the race.
        for _ in 0..WISHES_FOR_A_TABLE {
            run(planned, &mut first);
            run(uniform, &mut second);
        }
        let times = race(&mut [&mut || run(planned, &mut first), &mut || run(uniform, &mut second)], false);
        assert_eq!(results[0], results[1], "{text}");
        times[1] / times[0]
    };
    let gains: Vec<f64> = texts.iter().map(gain).collect();
    let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
    let [least, most] = [f64::min, f64::max].map(|pick| gains.iter().copied().fold(mean, pick));
    format!("{mean:.2} | {least:.2} | {most:.2}")
}

pub fn tables(choice: &Choice) {
    if choice.opens("planner", &["expressions, bits", "geometric mean", "least", "most"]) {
        for bits in choice.sizes(&[4096, 50_000]) {
            println!(
                "| 30 awkward, {bits} | {} |\n| 4 well-conditioned, {bits} | {} |",
                gains(&AWKWARD, bits),
                gains(&PLAIN, bits)
            );
        }
    }
    if choice.opens("solve", &["digits of the zero of cos x − x", "mpexpr", "one evaluation", "PARI"]) {
        for digits in choice.sizes(&[100_000]) {
            let eval = |text: &str| drop(mpexpr::eval(text, Precision::Digits(digits)).expect(text));
            let line = format!("localprec({digits}); solve(x = 0, 1, cos(x) - x)");
            let contenders: &mut [&mut dyn FnMut()] = &mut [
                &mut || eval("solve(cos(x) - x, x, 0, 1)"),
                &mut || eval("x = sqrt(0.55); cos(x) - x"),
                &mut || assert!((peers::gp(&line) - 0.739_085_133_215).abs() < 1e-11),
            ];
            row(digits, &race(contenders, true), 2);
        }
    }
}
