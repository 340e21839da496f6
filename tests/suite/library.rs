//! The public API.

use std::sync::mpsc;
use std::time::Duration;

use mpexpr::{Argument, BigInt, Canceller, Dyadic, ErrorKind, Evaluator, Function, Precision, Status};

const TEN: Precision = Precision::Digits(10);

#[test]
fn evaluators_are_independent_and_can_be_sent() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Evaluator, Function, mpexpr::Answer, mpexpr::Error)>();
    let mut calc = Evaluator::new();
    calc.options_mut().degrees = true;
    assert_eq!(calc.eval("x = sin(30)", TEN).unwrap().status(), Status::Defined);
    calc.options_mut().degrees = false;
    assert_eq!(std::thread::spawn(move || calc.eval("x", TEN)).join().unwrap().unwrap().digits(), "0.5");
    assert_eq!(mpexpr::eval("x", TEN).unwrap_err().kind(), ErrorKind::UnknownName);
}

#[test]
fn a_failed_text_changes_nothing() {
    let mut calc = Evaluator::new();
    calc.eval("x = 1; 7", TEN).unwrap();
    let error = calc.eval("x = 2; y = 3; 8; π + 1/(x − 2)", TEN).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::NoValue, Some(22..33)));
    assert_eq!(calc.names().collect::<Vec<_>>(), ["ans", "x"]);
    assert_eq!(calc.eval("x + ans", TEN).unwrap().digits(), "8");
}

#[test]
fn a_name_serves_at_any_later_precision() {
    let mut calc = Evaluator::new();
    calc.eval("sqrt(2)", Precision::Digits(2)).unwrap();
    assert_eq!(calc.eval("ans", Precision::Digits(21)).unwrap().digits(), "1.41421356237309504880");
}

#[test]
fn a_function_takes_every_kind_of_argument() {
    let mut calc = Evaluator::new();
    calc.eval("k = 3", TEN).unwrap();
    let f = calc.compile("k*x^2", &["x"]).unwrap();
    let root = calc.eval("k = 0; sqrt(5)", Precision::Digits(1)).unwrap();
    let cases: [(Argument, _); 6] = [
        (0.5.into(), "0.75"),
        ((-2).into(), "12"),
        (BigInt::from(10).pow(30).into(), "3e60"),
        (Argument::ratio(1, 10), "0.03"),
        ("k*i".into(), "-27"),
        ((&root).into(), "15"),
    ];
    for (argument, expected) in cases {
        assert_eq!(f.eval(&[argument], TEN).unwrap().digits(), expected);
    }
    let kind = |arguments: &[Argument]| f.eval(arguments, TEN).unwrap_err().kind();
    assert_eq!([kind(&[]), kind(&[f64::NAN.into()])], [ErrorKind::Usage, ErrorKind::NoValue]);
    assert_eq!(
        [kind(&[Argument::ratio(1, 0)]), kind(&["1 +".into()])],
        [ErrorKind::NoValue, ErrorKind::Syntax]
    );
    for (text, parameters) in [("1; 2", &["x"][..]), ("x < 1", &["x"]), ("x", &["x", "x"]), ("1", &["2x"])] {
        assert_eq!(calc.compile(text, parameters).unwrap_err().kind(), ErrorKind::Usage);
    }
}

/// IEEE arithmetic rounds these operations correctly, at every size.
#[test]
fn doubles_are_those_of_the_hardware() {
    type Operation = fn(f64, f64) -> f64;
    let operations: [(_, Operation); 5] = [
        ("x + y", |x, y| x + y),
        ("x*y", |x, y| x * y),
        ("x/y", |x, y| x / y),
        ("sqrt(abs(x))", |x, _| x.abs().sqrt()),
        ("x*y - x", |x, y| x.mul_add(y, -x)),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (text, hardware) in operations {
        let f = Evaluator::new().compile(text, &["x", "y"]).unwrap();
        for round in 0..4000 {
            let [x, y] = [(); 2].map(|()| match round % 3 {
                0 => f64::from_bits(rng.u64(1..f64::INFINITY.to_bits()) | rng.u64(..2) << 63),
                1 => rng.i64(1..1 << 54) as f64,
                _ => (rng.f64() + 0.25) * 2f64.powi(rng.i32(-545..-505)),
            });
            assert_eq!(f.eval_f64(&[x, y]).unwrap(), hardware(x, y), "{text} at {x:e}, {y:e}");
        }
    }
    let root = Evaluator::new().compile("sqrt(x)", &["x"]).unwrap();
    assert_eq!(root.eval_f64(&[-1e-300]).unwrap_err().kind(), ErrorKind::NoValue);
}

#[test]
fn an_answer_has_its_true_value_behind_its_digits() {
    let answer = mpexpr::eval("sqrt(2)^2/6", Precision::Digits(2)).unwrap();
    assert_eq!(
        (answer.digits(), answer.status(), answer.to_f64().unwrap()),
        ("0.33", Status::Rounded, 1.0 / 3.0)
    );
    let exact = answer.exact().unwrap();
    assert_eq!([exact.re.numerator, exact.re.denominator, exact.im.numerator], [1, 3, 0].map(BigInt::from));
    let [low, high] = answer.enclosure().unwrap().re;
    let thrice = |x: &Dyadic| (&x.mantissa * 3u8).cmp(&(BigInt::from(1) << -x.exponent));
    assert!(thrice(&low).is_lt() && thrice(&high).is_gt());

    let pi = mpexpr::eval("pi", Precision::Digits(1)).unwrap();
    assert_eq!((pi.exact(), pi.truth(), pi.to_f64().unwrap()), (None, None, std::f64::consts::PI));
    assert_eq!(mpexpr::eval("pi < 3", TEN).unwrap().truth(), Some(false));
}

#[test]
fn cancelling_stops_the_work_and_leaves_the_constants_sound() {
    let (mut calc, (sender, started)) = (Evaluator::new(), mpsc::channel());
    calc.on_progress(move |progress| sender.send(progress).unwrap_or(()));
    let canceller = calc.canceller();
    let watcher = std::thread::spawn(move || started.recv().inspect(|_| canceller.cancel()).unwrap());
    assert_eq!(calc.eval("pi", Precision::Digits(50_000_000)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(watcher.join().unwrap().operation, "pi");
    // The six nines from the 762nd place.
    assert!(calc.eval("pi", Precision::Places(767)).unwrap().digits().ends_with("1135000000"));
}

#[cfg(feature = "serde")]
#[test]
fn options_and_answers_serialize() {
    let options: mpexpr::Options = serde_json::from_str(r#"{"rounding": "up", "max_bits": 9}"#).unwrap();
    assert_eq!((options.rounding, options.max_bits, options.base), (mpexpr::Rounding::Up, Some(9), 10));
    assert_eq!(serde_json::from_value::<mpexpr::Options>(serde_json::json!(options)).unwrap(), options);
    let answer = serde_json::json!(mpexpr::eval("1/4", TEN).unwrap());
    assert_eq!(answer, serde_json::json!({ "status": "exact", "value": "0.25" }));
}

#[test]
fn answers_functions_and_errors_have_their_warnings() {
    let mut calc = Evaluator::new();
    let spans = |warnings: &[mpexpr::Warning]| warnings.iter().map(mpexpr::Warning::span).collect::<Vec<_>>();
    assert_eq!(
        spans(calc.eval("a = e(2); a + 1.5(2)", Precision::Auto).unwrap().warnings()),
        [Some(4..8), Some(14..20)]
    );
    assert_eq!(spans(calc.eval("log(1,000)", Precision::Auto).unwrap_err().warnings()), [Some(4..9)]);
    assert_eq!(spans(&calc.define("b", "1.5(2)").unwrap()), [Some(0..6)]);
    let f = calc.compile("x + e(2)", &["x"]).unwrap();
    assert_eq!(spans(f.warnings()), [Some(4..8)]);
    assert_eq!(spans(f.eval(&["1.5(2)".into()], Precision::Auto).unwrap().warnings()), [None]);
    assert_eq!(calc.compile("2j", &["j"]).unwrap().eval_f64(&[3.0]).unwrap(), 6.0);
    calc.options_mut().strict = true;
    assert_eq!(calc.compile("x + e(2)", &["x"]).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
#[cfg(feature = "serde")]
fn a_misspelt_option_is_an_error() {
    let read = serde_json::from_str::<mpexpr::Options>;
    assert_eq!(read(r#"{"max_memory": 5}"#).unwrap().max_memory, Some(5));
    assert!(read(r#"{"max_memroy": 5}"#).unwrap_err().to_string().contains("max_memroy"));
}

#[test]
fn a_watcher_takes_the_place_of_the_evaluators_canceller() {
    let (mut calc, watcher) = (Evaluator::new(), Canceller::default());
    calc.canceller().cancel();
    assert_eq!(watcher.watch(|| calc.eval("x = 2; x", TEN)).unwrap().digits(), "2");
    assert_eq!(calc.eval("x", TEN).unwrap_err().kind(), ErrorKind::Cancelled);
    watcher.cancel();
    assert_eq!(watcher.watch(|| calc.eval("x = 3; x", TEN)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(watcher.is_cancelled());
    assert_eq!(calc.eval("x", TEN).unwrap().digits(), "2");
}

#[test]
fn an_impatient_canceller_stops_only_long_work() {
    let outcome = |seconds: u64, text: &str, digits: u64| {
        let canceller = Canceller::impatient(Duration::from_secs(seconds));
        let answer = canceller.watch(|| mpexpr::eval(text, Precision::Digits(digits)));
        answer.map(|answer| answer.to_string()).map_err(|error| error.kind())
    };
    assert_eq!(outcome(1000, "sqrt(2)", 5), Ok("1.4142".to_owned()));
    assert_eq!(outcome(1000, "sqrt(2)", 10_000_000), Err(ErrorKind::Cancelled));
    assert_eq!(outcome(1000, "frac(sqrt(2)*1e20000000)", 5), Err(ErrorKind::Cancelled));
    assert_eq!(outcome(0, "sum(sin(k^2), k, 1, 1000)", 5), Err(ErrorKind::Cancelled));
}
