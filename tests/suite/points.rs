//! One formula at many points, through the library.

use mpexpr::{Argument, BigInt, Binary, ErrorKind, Evaluator, Function, Precision, Rounding, Term};

fn compile(text: &str) -> Function {
    Evaluator::new().compile(text, &["x"]).unwrap()
}

fn binary(text: &str, bits: u64, rounding: Rounding) -> Binary {
    mpexpr::eval(text, Precision::Digits(1)).unwrap().to_binary(bits, rounding).unwrap()
}

/// π is 0x3.243f6a8885a308d313198a2e03707344a4…, and 1/3 is 0x0.555….
#[test]
fn a_binary_result_is_rounded_once_in_each_mode() {
    let cases = [
        ("pi", 66, Rounding::Nearest, "0x3243f6a8885a308d3p-64"),
        ("-pi", 130, Rounding::Zero, "-0xc90fdaa22168c234c4c6628b80dc1cd1p-126"),
        ("-pi", 130, Rounding::Down, "-0x3243f6a8885a308d313198a2e03707345p-128"),
        ("1/3", 7, Rounding::Up, "0x2bp-7"),
        ("1/3", 1, Rounding::Away, "0x1p-1"),
        ("sqrt(2)^2*5/4", 2, Rounding::Nearest, "0x1p+1"),
        ("exp(log(7))", 3, Rounding::Zero, "0x7p+0"),
        ("sin(pi)", 9, Rounding::Away, "0x0p+0"),
        ("log(-1) - 1/3", 4, Rounding::Nearest, "-0xbp-5 + 0xdp-2*i"),
    ];
    for (text, bits, rounding, expected) in cases {
        let result = binary(text, bits, rounding);
        assert_eq!(result.to_string(), expected, "{text}");
        assert_eq!(binary(expected, 200, Rounding::Up), result, "{text} reads back");
        assert_eq!(compile("x").eval_binary(&[text.into()], bits, rounding).unwrap(), result, "{text}");
        assert_eq!(compile("x").eval_binary(&[(&result).into()], 200, rounding).unwrap(), result, "{text}");
    }
    assert_eq!(binary("3/4", 9, Rounding::Up).to_f64(), Ok(0.75));
    assert_eq!(binary("1 + i", 9, Rounding::Up).to_f64().unwrap_err().kind(), ErrorKind::NoValue);
    let third = binary("1/3", 7, Rounding::Up).re();
    assert_eq!((third.mantissa, third.exponent), (BigInt::from(43), -7));
    let kind = |bits| compile("x/3").eval_binary(&[1.into()], bits, Rounding::Up).unwrap_err().kind();
    assert_eq!(
        [kind(0), kind(1 << 40), kind(u64::MAX)],
        [ErrorKind::Usage, ErrorKind::Limit, ErrorKind::Limit]
    );
}

/// The digits are those of the Dottie number, OEIS A003957.
#[test]
fn a_long_iteration_reaches_its_fixed_point() {
    let (cos, mut x) = (compile("cos(x)"), Argument::from(1));
    for _ in 0..100_000 {
        x = cos.eval_binary(&[x], 150, Rounding::Nearest).unwrap().into();
    }
    let digits = compile("x").eval(&[x], Precision::Digits(40)).unwrap();
    assert_eq!(digits.digits(), "0.7390851332151606416553120876738734040134");
}

#[test]
fn a_value_past_the_range_is_an_error_only_if_the_result_needs_it() {
    let cases = [
        ("exp(x)", 1e30, Rounding::Nearest, f64::INFINITY),
        ("exp(x)", 710.0, Rounding::Up, f64::INFINITY),
        ("exp(x)", 1e300, Rounding::Zero, f64::MAX),
        ("-exp(x)", 1e300, Rounding::Up, f64::MIN),
        ("sinh(x)", -1e300, Rounding::Nearest, f64::NEG_INFINITY),
        ("exp(x)", -1e30, Rounding::Up, 5e-324),
        ("1/(1 + exp(x))", 1e30, Rounding::Nearest, 0.0),
        ("1/(1 + exp(x))", 1e30, Rounding::Away, 5e-324),
        ("1/(1 + exp(x))", -1e30, Rounding::Nearest, 1.0),
        ("log(1 + exp(x))", 1e300, Rounding::Nearest, 1e300),
        ("exp(x)/(exp(x) - 1)", 1e30, Rounding::Nearest, 1.0),
        ("sinh(x)/cosh(x)", -1e200, Rounding::Nearest, -1.0),
        ("atan(exp(x))", 1e30, Rounding::Nearest, std::f64::consts::FRAC_PI_2),
        ("x^x", 1e200, Rounding::Nearest, f64::INFINITY),
    ];
    for (text, x, rounding, expected) in cases {
        assert_eq!(compile(text).eval_float(&[x], rounding), Ok(expected), "{text} at {x:e}, {rounding:?}");
    }
    assert_eq!(compile("exp(x)").eval_float(&[89f32], Rounding::Nearest), Ok(f32::INFINITY));
    assert_eq!(compile("exp(x)").eval_float(&[89f32], Rounding::Down), Ok(f32::MAX));
    assert_eq!(compile("sin(exp(x))").eval_f64(&[1e30]).unwrap_err().kind(), ErrorKind::Limit);
}

/// IEEE's quotient is correctly rounded. The slice is long enough for threads.
#[test]
fn a_slice_has_an_error_for_each_point_with_no_value() {
    let f = Evaluator::new().compile("(x + 1)/y", &["x", "y"]).unwrap();
    let xs: Vec<f64> = (0..300_001).map(f64::from).collect();
    let mut ys: Vec<f64> = xs.iter().map(|x| x % 100_000.0).collect();
    ys[77] = f64::NAN;
    let mut results = vec![0.0; xs.len()];
    let failures = f.eval_slices(&[&xs, &ys], &mut results, Rounding::Nearest).unwrap();
    let places: Vec<usize> = failures.iter().map(|failure| failure.index).collect();
    assert_eq!(places, [0, 77, 100_000, 200_000, 300_000]);
    assert_eq!((failures[2].error.kind(), failures[2].error.span()), (ErrorKind::NoValue, Some(0..9)));
    for (place, result) in results.iter().enumerate() {
        let quotient = (xs[place] + 1.0) / ys[place];
        assert!(if places.contains(&place) { result.is_nan() } else { *result == quotient }, "{place}");
    }

    let kind = |columns: &[&[f64]]| f.eval_slices(columns, &mut [0.0], Rounding::Up).unwrap_err().kind();
    assert_eq!([kind(&[&[1.0]]), kind(&[&[1.0], &[]])], [ErrorKind::Usage; 2]);
    assert_eq!(f.eval_slices::<f32>(&[&[], &[]], &mut [], Rounding::Up), Ok(vec![]));
}

#[test]
fn a_request_to_cancel_stops_one_call_of_any_kind() {
    let calc = Evaluator::new();
    let f = calc.compile("x + 1", &["x"]).unwrap();
    let calls: [&dyn Fn() -> Option<mpexpr::Error>; 4] = [
        &|| f.eval_f64(&[1.0]).err(),
        &|| f.eval_slices(&[&[1.0]], &mut [0.0], Rounding::Up).err(),
        &|| f.eval_binary(&[1.into()], 99, Rounding::Up).err(),
        &|| f.eval(&[0.1.into()], Precision::Digits(5)).err(),
    ];
    for call in calls {
        assert_eq!(call(), None);
        calc.canceller().cancel();
        assert_eq!(call().map(|error| error.kind()), Some(ErrorKind::Cancelled));
        assert_eq!(call(), None);
    }
}

#[test]
fn terms_are_exact_until_they_are_evaluated() {
    let calc = Evaluator::new();
    let golden: Term = (1 + Term::from(5).sqrt()) / 2;
    let digits = |term: &Term, count| calc.eval_term(term, Precision::Digits(count)).unwrap().to_string();
    assert_eq!(digits(&golden, 21), "1.61803398874989484820");
    assert_eq!(digits(&(&golden * &golden - &golden), 21), "1");
    assert_eq!(digits(&golden.less_than(2), 5), "true");

    let sinc = calc.function(|[x]| x.equals(0).select(1, x.sin() / x)).unwrap();
    assert_eq!([0.0, 1e-20].map(|x| sinc.eval_f64(&[x]).unwrap()), [1.0; 2]);
    assert_eq!(sinc.eval(&["pi".into()], Precision::Auto).unwrap().digits(), "0");

    let mut stray = Term::from(0);
    let keep = |[x]: &[Term; 1]| {
        stray = x.clone();
        -x
    };
    calc.function(keep).unwrap();
    assert_eq!(calc.eval_term(&stray, Precision::Auto).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(calc.function(|[x]| x + &stray).unwrap_err().kind(), ErrorKind::Usage);
    let nest = |[a]: &[Term; 1]| {
        let inner = calc.solve(|x| x * x - a, &[3.into()], Precision::Auto);
        assert_eq!(inner.unwrap_err().kind(), ErrorKind::Usage);
        Term::call("max", [1.into(), a.clone(), 3u64.into()])
    };
    assert_eq!(calc.function(nest).unwrap().eval_f64(&[2.0]), Ok(3.0));
    assert_eq!(calc.function(|[x]| x.apply("nothing")).unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(calc.function(|[x]| x.at_most(1)).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_deep_term_can_be_debugged() {
    let deep = (0..100_000).fold(Term::from(1), |x, _| &x * &x + 1);
    assert!(format!("{deep:?}").len() < 1000);
}

#[test]
fn an_answer_from_a_tape_still_knows_its_exact_value() {
    let answer = compile("1/x").eval(&[3.into()], Precision::Digits(5)).unwrap();
    assert_eq!((answer.digits(), answer.exact().unwrap().re.denominator), ("0.33333", BigInt::from(3)));
    assert_eq!(compile("3x").eval(&[(&answer).into()], Precision::Auto).unwrap().digits(), "1");
}

/// The value is 2.5e-20 − 3.125e-60 + 7.8125e-100 − …, by the binomial series, so 36 zeros follow 44 digits.
#[test]
fn digits_that_a_row_of_zeros_follows_round_in_each_direction() {
    let below = format!("2.4{}6875000000e-20", "9".repeat(38));
    let above = below.replace("0e", "1e");
    for (rounding, digits) in [(Rounding::Nearest, &below), (Rounding::Down, &below), (Rounding::Up, &above)]
    {
        let mut calc = Evaluator::new();
        calc.options_mut().rounding = rounding;
        let answer = calc.eval("sqrt(1e40 + 5) - 1e20", Precision::Digits(50)).unwrap();
        assert_eq!((answer.digits(), answer.status()), (digits.as_str(), mpexpr::Status::Rounded));
    }
}
