//! The paper's constants, beside those of real runs of its algorithms.

use crate::peers::Operation;
use crate::timing::race;
use crate::{Choice, functions, series};
use mpexpr::internals::{
    Algorithms, Bits, Calculus, Complex, ConstantStore, Context, ExactLayer, Field, Interrupts, Newton, Poly,
    Rational, Real, complex, constants, inverse,
};
use mpexpr::{Evaluator, Precision, Solver};

/// The time of `work` over that of `unit`. A short square follows each call, so that no transform is kept for the next.
fn cost<A, B>(mut work: impl FnMut() -> A, mut unit: impl FnMut() -> B) -> f64 {
    let short = functions::argument(Bits(32_768));
    let square = || short.square(Bits::EXACT);
    let times = race(&mut [&mut || drop((work(), square())), &mut || drop((unit(), square()))], false);
    times[0] / times[1]
}

pub fn table(choice: &Choice) {
    if !choice.opens("paper", &["operation", "unit", "the paper", "measured"]) {
        return;
    }
    let line = |name: &str, unit: &str, paper: &str, ours: f64| {
        println!("| {name} | {unit} | {paper} | {ours:.2} |")
    };
    let (p, store, interrupts) = (Bits(1 << 20), ConstantStore::default(), Interrupts::default());
    let (x, y) = (functions::argument(p), functions::argument(p).add_int(1, p));
    let (z, context) = (Complex::from(x.clone()), || Context::new(Algorithms::Brent, &store, &interrupts));
    let product = || x.mul(&y, p);
    line("reciprocal (§2)", "M", "3", cost(|| Real::one().div_by(&x, p, Newton::Paper), product));
    line("quotient (§2)", "M", "4", cost(|| y.div_by(&x, p, Newton::Paper), product));
    line("inverse root (§2)", "M", "4.5", cost(|| x.inverse_sqrt_of_mid(p, Newton::Paper), product));
    line("root (§2)", "M", "5.5", cost(|| x.sqrt_by(p, Newton::Paper), product));

    let solvers = [
        (Solver::Newton, "4"),
        (Solver::Secant, "3"),
        (Solver::InverseQuadratic, "2.81"),
        (Solver::InverseCubic, "2.84"),
        (Solver::Taylor, "1"),
    ];
    for (solver, paper) in solvers {
        let mut calc = Evaluator::new();
        (calc.options_mut().solver, calc.options_mut().plan) = (solver, true);
        let answer = calc.eval("solve(cos(x) - x, x, 1)", Precision::Bits(200_000)).expect("a zero");
        let steps = answer.plan().into_iter().flat_map(|plan| &plan.nodes).flat_map(|node| &node.steps);
        let own: Vec<_> = steps.filter(|step| step.method.contains('§')).collect();
        let bits: u64 = own.iter().map(|step| step.bits * u64::from(step.evaluations)).sum();
        line(own[0].method, "evaluations", paper, bits as f64 / 200_000.0);
    }

    let pi = || constants::pi(p, &Context::new(Algorithms::Brent, &ConstantStore::default(), &interrupts));
    line("π (§8)", "M log₂ n", "7.5", cost(pi, product) / 20.0);
    let functions: [(_, _, complex::Function); 4] = [
        ("log (§9)", "13", complex::log),
        ("exp (§10)", "13", complex::exp),
        ("atan (§12)", "34", inverse::atan),
        ("sin (§12)", "34", complex::sin),
    ];
    for (name, paper, f) in functions {
        line(name, "M log₂ n", paper, cost(|| f(&z, p, &context()), product) / 20.0);
    }

    let (count, context) = (4096, context());
    let (given, calculus) = (series::operands(count, Operation::Log, true), || {
        Calculus::new(&context, series::P, count, ExactLayer::Off)
    });
    let inverse = series::apply(&mut calculus(), Operation::Div, &given, count);
    let product = || calculus().mul(&inverse, &inverse.negated(), count);
    let exp = |calculus: &mut Calculus, h: &Poly| calculus.exp(h, count);
    let log = series::apply(&mut calculus(), Operation::Log, &given, count).negated();
    let power = || {
        calculus()
            .log(&inverse, count)
            .and_then(|log| calculus().scale(&log, Rational::new(1, 3)))
            .and_then(|h| exp(&mut calculus(), &h))
    };
    let second_order = context.with_algorithms(Algorithms::Auto);
    line("series: reciprocal (§13)", "M", "3", cost(|| calculus().recip(&inverse, count), product));
    line("series: log (13.1)", "M", "4", cost(|| calculus().log(&inverse, count), product));
    line(
        "series: exp (13.3)",
        "M",
        "9",
        cost(|| exp(&mut Calculus::new(&second_order, series::P, count, ExactLayer::Off), &log), product),
    );
    line("series: exp, fourth order", "M", "22/3", cost(|| exp(&mut calculus(), &log), product));
    line("series: power (13.4)", "M", "34/3", cost(power, product));
}
