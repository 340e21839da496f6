//! Sums, integrals, limits and zeros against what is planted in them.

use fastrand::Rng;
use mpexpr::{Algorithms, Answer, Endpoint, Error, ErrorKind, Evaluator, Precision, Side, Solver};

use crate::random::pick;

fn eval(text: &str, digits: u64) -> Result<Answer, Error> {
    mpexpr::eval(text, Precision::Digits(digits))
}

/// Each is multiplied by π, so that neither prints as an exact value.
fn assert_same(text: &str, truth: &str, digits: u64) {
    let [found, truth] =
        [text, truth].map(|text| eval(&format!("pi*({text})"), digits).expect(text).to_string());
    assert_eq!(found, truth, "{text}");
}

fn fraction(rng: &mut Rng) -> String {
    format!("({}/{})", rng.u32(1..40), pick(rng, &[7, 11, 13]))
}

/// A function of x and its derivative, both analytic on the positive reals.
fn with_derivative(rng: &mut Rng, depth: u32) -> [String; 2] {
    let c = fraction(rng);
    if depth == 0 {
        return [format!("({c}*x)"), c];
    }
    let ([f, df], [g, dg]) =
        (with_derivative(rng, depth - 1), with_derivative(rng, depth / 2 * u32::from(depth > 1)));
    match rng.u8(..9) {
        0 => [format!("({f} + {g})"), format!("({df} + {dg})")],
        1 => [format!("({f}*{g})"), format!("({df}*{g} + {f}*{dg})")],
        2 => [format!("sin({f})"), format!("(cos({f})*{df})")],
        3 => [format!("atan({f})"), format!("({df}/(1 + {f}^2))")],
        4 => [format!("exp(-{f}^2)"), format!("(-2*{f}*{df}*exp(-{f}^2))")],
        5 => [format!("log({c} + {f}^2)"), format!("(2*{f}*{df}/({c} + {f}^2))")],
        6 => [format!("sqrt({c} + {f}^2)"), format!("({f}*{df}/sqrt({c} + {f}^2))")],
        7 => [format!("tanh({f})"), format!("({df}/cosh({f})^2)")],
        _ => [format!("abs({f} - {c})"), format!("(sign({f} - {c})*{df})")],
    }
}

#[test]
fn the_integral_of_a_derivative_is_the_change() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..300 {
        let ([f, slope], a, b) =
            (with_derivative(rng, 1 + round % 2), fraction(rng), format!("sqrt({})", rng.u32(2..9)));
        let [upper, lower] = [&b, &a].map(|end| f.replace("*x", &format!("*{end}")));
        assert_same(
            &format!("integrate({slope}, x, {a}, {b})"),
            &format!("{upper} - {lower}"),
            pick(rng, &[8, 30, 90]),
        );
    }
}

#[test]
fn so_it_is_at_singular_and_infinite_ends() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..25 {
        let (a, c, digits) = (fraction(rng), fraction(rng), pick(rng, &[8, 30, 70]));
        for (slope, ends, change) in [
            ("x^(a - 1)*(a - c*x)*exp(-c*x)", "0, 2", "2^a*exp(-2*c)"),
            ("(1 + a*log(x - c))*(x - c)^(a - 1)", "c, c + 3", "3^a*log(3)"),
            ("a*(x + c)^(-a - 1)", "0, inf", "c^(-a)"),
            ("(c*cos(c*x) - a*sin(c*x)/x)/x^a", "1, inf", "-sin(c)"),
            ("a/cosh(a*(x - c))^2", "-inf, inf", "2"),
            ("a*cos(x)*sin(x)^(a - 1)", "pi, 2", "sin(2)^a"),
        ] {
            let filled = |text: &str| {
                let letters = text.split_inclusive(|letter: char| !letter.is_alphabetic());
                let fill = |word: &str| match word.trim_end_matches(|letter: char| !letter.is_alphabetic()) {
                    "a" => word.replacen('a', &a, 1),
                    "c" => word.replacen('c', &c, 1),
                    _ => word.to_owned(),
                };
                letters.map(fill).collect::<String>()
            };
            assert_same(&filled(&format!("integrate({slope}, x, {ends})")), &filled(change), digits);
        }
    }
}

#[test]
fn a_telescoping_sum_or_product_leaves_its_ends() {
    let rng = &mut Rng::with_seed(3);
    let vanishing = [
        "1/(K + A)",
        "(K + A)^(-A)",
        "log(K + A)/(K + 1)",
        "(-1)^K/sqrt(K + A)",
        "sin(A*K)/(K + 1)",
        "exp(-A*K)*K^3",
        "A^K/K!",
        "atan(A/(K + 1))",
        "exp(-A*sqrt(K))",
        "1/log(K + 2)",
    ];
    for round in 0..60 {
        let (f, first) = (vanishing[round % vanishing.len()].replace('A', &fraction(rng)), rng.u32(1..30));
        let (at, digits) =
            (|k: &str| format!("({})", f.replace('K', &format!("({k})"))), pick(rng, &[8, 25]));
        let (start, term) = (at(&first.to_string()), format!("{} - {}", at("k"), at("k + 1")));
        assert_same(&format!("sum({term}, k, {first}, inf)"), &start, digits);
        let last = pick(rng, &["500", "10^7", "10^15"]);
        assert_same(
            &format!("sum({term}, k, {first}, {last})"),
            &format!("{start} - {}", at(&format!("{last} + 1"))),
            digits,
        );
        let factor = format!("(9 + {})/(9 + {})", at("k"), at("k + 1"));
        if [0, 2, 5, 7].contains(&(round % vanishing.len())) {
            assert_same(&format!("product({factor}, k, {first}, inf)"), &format!("(9 + {start})/9"), digits);
        }
    }
}

#[test]
fn a_spike_far_out_is_never_missed() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..25 {
        let (place, width) =
            (format!("{}*10^{}", rng.u32(2..99), rng.u32(1..14)), format!("10^(-{})", rng.u32(0..12)));
        let spike = format!("exp(-((x - {place})/{width})^2)/{width}");
        assert_same(&format!("integrate(1/(1 + x^2) + {spike}, x, 0, inf)"), "pi/2 + sqrt(pi)", 20);
        assert_same(&format!("integrate(exp(-x) + {spike}, x, 0, 1e20)"), "1 + sqrt(pi)", 20);
        assert_same(&format!("sum(1/k^2 + exp(-100*(k - {place})^2), k, 1, inf)"), "pi^2/6 + 1", 20);
        assert_same(&format!("sum(2^(-k) + if(k == {place}, 1, 0), k, 1, inf)"), "2", 20);
    }
}

#[test]
fn a_pole_or_a_divergent_term_far_below_the_last_digit_is_never_missed() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..12 {
        let (far, tiny) =
            (format!("{}*10^{}", rng.u32(2..99), rng.u32(1..14)), format!("10^(-{})", rng.u32(30..900)));
        for text in [
            format!("integrate(exp(-x) + {tiny}/(x - {far})/x^2, x, 1, inf)"),
            format!("integrate(1 + {tiny}/(x - {}), x, 0, 6)", fraction(rng)),
            format!("integrate(1 + {tiny}/(exp(x) + x - 1 - {})^2, x, 0, 6)", fraction(rng)),
            format!("integrate(1/sqrt(x) + {tiny}/x, x, 0, 1)"),
            format!("integrate(exp(-x^2) + {tiny}/(x + {far}), x, 0, inf)"),
            format!("sum(1/k^2 + {tiny}/(k - {far})^2, k, 1, inf)"),
            format!("sum(1/k! + {tiny}/(k + {far}), k, 1, inf)"),
            format!("sum(2^(-k)*(1 + {tiny}/(k - {far})), k, 1, inf)"),
            format!("sum((-1)^k/k + {tiny}*exp(k/({far})), k, 1, inf)"),
            format!("product(1 + 1/k^2 + {tiny}/k, k, 1, inf)"),
            format!("limit(1 + {tiny}*log(x), x, inf)"),
        ] {
            assert_eq!(eval(&text, 10).expect_err(&text).kind(), ErrorKind::NoValue, "{text}");
        }
    }
}

#[test]
fn planted_zeros_are_all_found_by_every_solver() {
    let rng = &mut Rng::with_seed(6);
    let solvers = [Solver::Auto, Solver::Newton, Solver::Secant, Solver::InverseCubic, Solver::Taylor];
    for solver in solvers.into_iter().cycle().take(60) {
        let mut tops: Vec<u32> = (0..rng.u32(1..6)).map(|_| 2 * rng.u32(1..200)).collect();
        tops.sort_unstable();
        tops.dedup();
        let mut zeros: Vec<String> = tops.iter().map(|top| format!("log({top}/101)")).collect();
        zeros.push(format!("{} + 10^(-{})", zeros[zeros.len() - 1], rng.u32(3..25)));
        let forms =
            ["(x - (R))", "(exp(x) - exp(R))", "atan(x - (R))^2", "abs(x - (R))", "sinh(x - (R))/(x - 9/7)"];
        let factors: Vec<String> = zeros.iter().map(|zero| pick(rng, &forms).replace('R', zero)).collect();
        let (text, mut calc) = (format!("zeros({}, x, -5, 5)", factors.join("*")), Evaluator::new());
        calc.options_mut().solver = solver;
        let digits = pick(rng, &[30, 200]);
        let found = calc.eval(&text, Precision::Digits(digits)).expect(&text);
        let truth: Vec<String> = zeros.iter().map(|zero| eval(zero, digits).unwrap().to_string()).collect();
        assert_eq!(found.item_digits().collect::<Vec<_>>(), truth, "{text}");
    }
}

#[test]
fn planted_roots_are_all_found_as_often_as_they_count() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..60 {
        let mut planted: Vec<(i32, i32, usize)> =
            (0..rng.u32(1..7)).map(|_| (rng.i32(-9..9), rng.i32(-7..9), rng.usize(1..4))).collect();
        planted.sort_unstable_by_key(|&(centre, square, _)| (centre, square));
        planted.dedup_by_key(|factor| factor.0);
        // The roots of each factor lie within 1/3 of its centre.
        let factors = planted
            .iter()
            .map(|(centre, square, count)| format!("((x - {centre})^2 - {square}/101)^{count}"));
        let text = format!("roots({}, x)", factors.collect::<Vec<_>>().join("*"));
        let mut truth = Vec::new();
        for (centre, square, count) in &planted {
            for sign in ['-', '+'] {
                truth.extend(vec![
                    eval(&format!("{centre} {sign} sqrt({square}/101)"), 40)
                        .unwrap()
                        .to_string();
                    *count
                ]);
            }
        }
        assert_eq!(eval(&text, 40).expect(&text).item_digits().collect::<Vec<_>>(), truth, "{text}");
    }
}

#[test]
fn the_answer_is_the_same_with_any_threads_and_algorithms() {
    for text in
        ["sum(sin(k^2)/k, k, 1, 60000)", "integrate(sin(x + exp(x)), x, 0, 6)", "sum(log(k)/k^2, k, 1, inf)"]
    {
        let by = |threads, algorithms| {
            let mut calc = Evaluator::new();
            (calc.options_mut().threads, calc.options_mut().algorithms) = (Some(threads), algorithms);
            calc.eval(text, Precision::Digits(40)).unwrap().to_string()
        };
        assert_eq!(by(1, Algorithms::Auto), by(2, Algorithms::Auto));
        assert_eq!(by(1, Algorithms::Auto), by(2, Algorithms::Brent));
    }
}

#[test]
fn what_cannot_be_proved_has_its_place_and_its_enclosure() {
    // The two values are 0.77444… (from the zeros of the sine, piece by piece) and 0.62674… (10⁶ terms in doubles).
    for (text, place, start) in [
        ("integrate(abs(sin(1/x)), x, 0, 1)", "near x = ", "0.774"),
        ("sum(sin(k^2)/k^2, k, 1, inf)", "tail", "0.6267"),
    ] {
        let error = eval(text, 30).unwrap_err();
        assert!(error.kind() == ErrorKind::Undecided && error.message().contains(place), "{error}");
        assert!(error.proved().is_some_and(|proved| proved.starts_with(start)), "{:?}", error.proved());
    }
}

#[test]
fn a_plan_shows_the_method_the_pieces_and_the_evaluations() {
    let plan = crate::plans::plan("integrate(abs(x - 1/3)/sqrt(x), x, 0, 1)", 100);
    let steps = &crate::plans::node(&plan, "integrate").steps;
    let step = |method: &str| steps.iter().find(|step| step.method.starts_with(method)).expect(method);
    assert!(step("Gauss").pieces >= 2 && step("Gauss").evaluations > 2 * step("Gauss").pieces);
    assert_eq!((step("kinks").pieces, step("terms").pieces), (1, 1));
}

#[test]
fn a_smooth_sum_takes_the_formula_only_where_that_repays() {
    // The values are direct sums in mpmath at 60 digits.
    for (terms, truth, by_formula) in
        [(1000, "2162.21382736446916774361320874", false), (50_000, "107958.953939383222035961362833", true)]
    {
        let text = format!("sum(gamma(1 + k*pi/{terms}), k, 1, {terms})");
        assert_eq!(eval(&text, 30).unwrap().to_string(), truth);
        let plan = crate::plans::plan(&text, 100);
        let steps = &crate::plans::node(&plan, "sum").steps;
        assert_eq!(steps.iter().any(|step| step.method.starts_with("Euler")), by_formula, "{text}");
    }
}

#[test]
fn a_long_sum_tells_its_progress_and_can_be_cancelled() {
    let mut calc = Evaluator::new();
    let canceller = calc.canceller();
    calc.on_progress(move |progress| {
        if progress.operation == "sum" && progress.done > 0.0 {
            canceller.cancel();
        }
    });
    let error = calc.eval("sum(sin(k^2), k, 1, 1e9)", Precision::Digits(30)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn the_library_takes_a_closure_for_each() {
    let (calc, digits) = (Evaluator::new(), Precision::Digits(10));
    let text = |answer: Result<Answer, Error>| answer.unwrap().to_string();
    assert_eq!(text(calc.sum(|k| 1 / (k * k), 1, Endpoint::Infinity, digits)), "1.644934067");
    assert_eq!(text(calc.product(|k| k + 0, 1, 10, digits)), "3628800");
    assert_eq!(
        text(calc.integrate(|x| (-(x * x)).exp(), Endpoint::NegativeInfinity, Endpoint::Infinity, digits)),
        "1.772453851"
    );
    assert_eq!(text(calc.integrate(|x| x.sin().ln(), 0, "pi", digits)), "-2.177586090");
    assert_eq!(text(calc.limit(|x| x.abs() / x, 0, Side::Left, digits)), "-1");
    assert_eq!(calc.limit(|x| x.abs() / x, 0, Side::Both, digits).unwrap_err().kind(), ErrorKind::NoValue);
    assert_eq!(text(calc.zeros(|x| x.sin(), -1, 4, digits)), "[0, 3.141592654]");
    assert_eq!(calc.roots(|x| x * x + 4, digits).unwrap().item_digits().collect::<Vec<_>>(), ["-2i", "2i"]);
    assert_eq!(calc.roots(|x| x.sin(), digits).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(calc.zeros(|x| x.exp(), 0, 1, digits).unwrap().item_digits().count(), 0);
}

#[test]
fn a_compiled_function_may_hold_each() {
    let f = Evaluator::new()
        .compile("integrate(exp(-a*x)/sqrt(x), x, 0, inf) + sum(a^(-k), k, 0, inf)", &["a"])
        .unwrap();
    // √(π/a) + a/(a − 1), by mpmath.
    assert_eq!(f.eval_f64(&[4.0]).unwrap(), 2.219_560_258_786_091);
}

/// Around x = 0 a search on a wide ball passes over the middle zero of the cubic, which a search at any point chooses.
/// Since t³ − 3t is −0.029999 at t = 0.01, the list is not empty.
#[test]
fn an_inner_solve_is_not_followed_along_a_zero_that_it_does_not_choose() {
    match eval("zeros(solve(t^3 - 3t - x, t) - 1/100, x, -1, 1)", 10) {
        Ok(answer) => assert_eq!(answer.digits(), "[-0.029999]"),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Undecided),
    }
}

/// A formula with u in it must have the function between its values for u = −1 and u = 1.
#[test]
fn each_identity_holds_wherever_it_has_a_value() {
    let points = [
        "-7/3", "-3/5", "-1/3", "1/1000", "3/10", "49/100", "51/100", "999/1000", "7/5", "13/3", "1/3 + 2i",
        "-3 - i/5",
    ];
    let mut calc = Evaluator::new();
    calc.options_mut().max_bits = Some(600);
    for (signature, formula) in
        mpexpr::internals::all_identities().filter(|identity| identity.0.starts_with(char::is_alphabetic))
    {
        let firsts: &[&str] =
            if signature.contains("(a,") { &["0", "1", "2", "3", "2/7", "-5/3"] } else { &["0"] };
        let mut checked = 0;
        for (a, x) in firsts.iter().flat_map(|a| points.iter().chain(&["3"]).map(move |x| (a, x))) {
            let names = format!("a = {a}; x = {x}; f(u) = {formula}");
            if calc.eval(&format!("{names}; abs(f(0)) + 1"), Precision::Digits(5)).is_ok() {
                let text = format!("{names}; abs({signature} - f(0)) < abs(f(1) - f(0)) + 1e-20");
                assert_eq!(
                    calc.eval(&text, Precision::Auto).map(|answer| answer.truth()),
                    Ok(Some(true)),
                    "{text}"
                );
                checked += 1;
            }
        }
        assert!(checked >= 2, "{signature}");
    }
}
