//! Planted zeros are found by every solver, and planted poles by none.

use fastrand::Rng;
use mpexpr::{Answer, Error, ErrorKind, Evaluator, Precision, Solver, Term};

use crate::random::pick;

const SOLVERS: [Solver; 6] = [
    Solver::Auto,
    Solver::Newton,
    Solver::Secant,
    Solver::InverseQuadratic,
    Solver::InverseCubic,
    Solver::Taylor,
];

fn eval(text: &str, digits: u64, solver: Solver) -> Result<Answer, Error> {
    let mut calc = Evaluator::new();
    (calc.options_mut().solver, calc.options_mut().plan) = (solver, true);
    calc.eval(text, Precision::Digits(digits))
}

fn planted(rng: &mut Rng) -> String {
    format!("r = {}({}/101)", pick(rng, &["sqrt", "-sqrt", "exp", "atan"]), 2 * rng.u32(1..50))
}

#[test]
fn a_planted_zero_is_found() {
    let functions = [
        "exp(x) - exp(r)",
        "(x - r)*(2 + sin(9x))",
        "atan(50(x - r))",
        "x^3 + x = r^3 + r",
        "sinh(x - r)/(1 + x^2)",
    ];
    let rng = &mut Rng::with_seed(1);
    for solver in SOLVERS.into_iter().cycle().take(120) {
        let (name, f, digits) = (planted(rng), pick(rng, &functions), pick(rng, &[5, 60, 300, 1500]));
        let start = if rng.bool() {
            format!("-{}, {}", rng.u32(2..90), rng.u32(3..90))
        } else {
            format!("{}/7", rng.i32(-30..30))
        };
        let text = format!("{name}; solve({f}, x, {start})");
        let [found, truth] =
            [&text, &format!("{name}; r")].map(|text| eval(text, digits, solver).expect(text).to_string());
        assert_eq!(found, truth, "{text} by {solver:?}");
    }
}

#[test]
fn a_planted_complex_zero_is_found() {
    let rng = &mut Rng::with_seed(2);
    for solver in SOLVERS.into_iter().cycle().take(30) {
        let name = format!("{} + i*log({})", planted(rng), rng.u32(2..9));
        let found = eval(&format!("{name}; solve(exp(x/3)*(x - r), x, r + 1/3 - i/2)"), 400, solver).unwrap();
        assert_eq!(found.digits(), eval(&format!("{name}; r"), 400, solver).unwrap().digits());
    }
}

#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn a_planted_pole_or_jump_is_no_zero() {
    let functions = [
        "1/(x - r)",
        "exp(x)/(x - r)^3",
        "2*floor(atan(x - r)/2) + 1 + 1e40*(x - r)",
        "atan(1/(x - r))",
        "floor(x - r) + 1/2",
        "coth(x - r)",
    ];
    let rng = &mut Rng::with_seed(3);
    for f in functions {
        for start in ["-2, 3", "1/2"] {
            let text = format!("{}; solve({f}, x, {start})", planted(rng));
            assert_eq!(eval(&text, 20, Solver::Auto).expect_err(&text).kind(), ErrorKind::NoValue, "{text}");
        }
    }
}

/// If a solver fell short of its plan, the certificate would make up for it with several steps of its own.
#[test]
fn each_solver_keeps_its_schedule() {
    for (solver, most) in SOLVERS.into_iter().zip([3.0, 5.2, 4.0, 3.9, 3.9, 3.5]) {
        let answer = eval("solve(cos(x) - x, x, 1)", 6000, solver).unwrap();
        let steps = &answer.plan().unwrap().nodes.last().unwrap().steps;
        let long = steps.iter().filter(|step| step.bits > 1000);
        let total: u64 = long.map(|step| step.bits * u64::from(step.evaluations)).sum();
        assert!(total as f64 <= most * 20_000.0, "{solver:?}: {steps:?}");
    }
}

#[test]
fn a_closure_is_solved_like_an_expression() {
    let (calc, digits) = (Evaluator::new(), Precision::Digits(10));
    let between = calc.solve(|x| x * x - Term::call("pi", []), &[0.into(), "2".into()], digits).unwrap();
    assert_eq!(between.digits(), "1.772453851");
    assert_eq!(calc.solve(|x| x.pow(3) + 0.125, &[1.into()], digits).unwrap().digits(), "-0.5");
    assert_eq!(
        calc.solve(|x| x.apply("cosine"), &[1.into()], digits).unwrap_err().kind(),
        ErrorKind::UnknownName
    );
    assert_eq!(calc.solve(|x| -x, &[], digits).unwrap_err().kind(), ErrorKind::Usage);
}
