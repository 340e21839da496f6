//! Evaluators, functions and answers as stored data.

use mpexpr::{Answer, Error, ErrorKind, Evaluator, Function, Precision, Rounding, Snapshot};
use serde_json::{Value, json};

const TEN: Precision = Precision::Digits(10);

fn stored(thing: impl Into<Snapshot>) -> Value {
    json!(thing.into())
}

fn opened<T: TryFrom<Snapshot, Error = Error>>(data: &Value) -> Result<T, Error> {
    serde_json::from_value::<Snapshot>(data.clone()).unwrap().try_into()
}

/// An evaluator whose names hold each kind of step.
fn furnished() -> Evaluator {
    let mut calc = Evaluator::new();
    calc.options_mut().degrees = true;
    calc.eval("half = sin(30); z = 1/3 - 2i; holds = half < 1; f(t) = if(holds, t^2, -t) // 1", TEN).unwrap();
    calc.options_mut().degrees = false;
    calc.eval("s = series(exp(x), x, 4); g(n) = sum(integrate(x^k, x, n, 1), k, 0, 3)", TEN).unwrap();
    calc.eval("c = coeff(series(1/(1 - x), x, 5), x, 3); tail = sum(1/k!, k, 2, inf); Log[2, 32]", TEN)
        .unwrap();
    calc.options_mut().rounding = Rounding::Down;
    calc
}

/// g(0) is 25/12, and the tail is e − 2.
fn check_furnished(calc: &mut Evaluator) {
    let expected = [("half", "0.5"), ("3z", "1 - 6i"), ("f(2.5)", "6"), ("g(0)", "2.083333333"), ("c", "1")];
    for (text, digits) in
        expected.into_iter().chain([("coeff(s, x, 3)", "0.1666666666"), ("tail", "0.7182818284")])
    {
        assert_eq!(calc.eval(text, TEN).unwrap().digits(), digits, "{text}");
    }
}

#[test]
fn an_evaluator_keeps_its_names_and_options() {
    check_furnished(&mut opened(&stored(&furnished())).unwrap());
}

#[test]
fn the_first_format_opens() {
    let [evaluator, function, answer]: [Value; 3] =
        serde_json::from_str(include_str!("../data/snapshots-1.json")).unwrap();
    check_furnished(&mut opened(&evaluator).unwrap());
    let function: Function = opened(&function).unwrap();
    assert_eq!(function.eval(&["z".into()], TEN).unwrap().digits(), "0.07432432432 + 0.4459459459i");
    assert_eq!(function.eval_f64(&[0.0]).unwrap_err().span(), Some(0..6));
    let answer: Answer = opened(&answer).unwrap();
    assert_eq!((answer.digits(), answer.to_f64()), ("1.414213562", Ok(std::f64::consts::SQRT_2)));
}

#[test]
fn every_built_in_and_notation_is_stored() {
    let table = include_str!("../data/notation.tsv").lines().filter(|line| !line.starts_with('#'));
    let notations = table.filter_map(|line| line.split('\t').nth(1)).map(str::to_owned);
    let calls = mpexpr::built_ins().map(|row| {
        let count = row.signature.split_once('(').map_or(0, |(_, rest)| rest.split(',').count());
        let arguments = ["x", "x", "2", "3"][..count].join(", ");
        if count == 0 { row.signature } else { format!("{}({arguments})", row.names[0]) }
    });
    let conditions = "if(and(x < 1, x <= 1, or(x > 0, x >= 0), not(x == 2), x != 3), 1, 2)".to_owned();
    let mut count = 0;
    for text in notations.chain(calls).chain([conditions]) {
        let mut calc = Evaluator::new();
        if calc.eval(&format!("x = 1/2; y = {text}"), TEN).is_ok() {
            let mut copy: Evaluator =
                opened(&stored(&calc)).unwrap_or_else(|error| panic!("{text}: {error}"));
            let digits = |calc: &mut Evaluator| calc.eval("y", TEN).map(|answer| answer.to_string());
            assert_eq!(digits(&mut copy), digits(&mut calc), "{text}");
            count += 1;
        }
    }
    assert!(count > 200, "{count}");
}

#[test]
fn an_answer_keeps_its_true_value() {
    let copy = |text: &str| opened::<Answer>(&stored(&mpexpr::eval(text, TEN).unwrap())).unwrap();
    assert_eq!(copy("2/6").exact().unwrap().re.denominator, 3.into());
    assert_eq!(copy("pi").enclosure(), mpexpr::eval("pi", TEN).unwrap().enclosure());
    let longer = Evaluator::new().eval_again(&copy("pi"), Precision::Digits(30)).unwrap();
    assert_eq!(longer.digits(), "3.14159265358979323846264338328");
    assert_eq!(copy("roots(x^2 - 1, x)").item_digits().collect::<Vec<_>>(), ["-1", "1"]);
    assert_eq!((copy("1 < 2").truth(), copy("x = 1").digits()), (Some(true), ""));
}

#[test]
fn a_long_chain_of_definitions_needs_no_deep_stack() {
    let mut calc = Evaluator::new();
    calc.eval(&format!("x = pi; {}", "x = x + x; ".repeat(30_000)), TEN).unwrap();
    let mut copy: Evaluator = Snapshot::from(&calc).try_into().unwrap();
    assert_eq!(copy.eval("x/2^30000", TEN).unwrap().digits(), "3.141592654");
}

#[test]
fn another_content_or_a_later_format_is_refused() {
    let mut data = stored(&Evaluator::new());
    assert_eq!(opened::<Function>(&data).unwrap_err().kind(), ErrorKind::Usage);
    data["version"] = json!(2);
    assert!(opened::<Evaluator>(&data).unwrap_err().message().contains("later release"));
}

#[test]
fn damaged_steps_are_refused_or_harmless() {
    let (whole, mut rng, mut refused) = (stored(&furnished()), fastrand::Rng::with_seed(14), 0);
    let all_steps = |definition: &Value| definition["steps"].as_array().unwrap().clone();
    let spares: Vec<Value> = whole["definitions"].as_array().unwrap().iter().flat_map(all_steps).collect();
    for _ in 0..1500 {
        let mut data = whole.clone();
        let definition = rng.choice(data["definitions"].as_array_mut().unwrap()).unwrap();
        let steps = definition["steps"].as_array_mut().unwrap();
        let (place, other) = (rng.usize(..steps.len()), rng.usize(..steps.len()));
        match rng.u8(..3) {
            0 => steps.swap(place, other),
            1 => drop(steps.remove(place)),
            _ => steps[place] = rng.choice(&spares).unwrap().clone(),
        }
        let Ok(mut calc) = opened::<Evaluator>(&data) else {
            refused += 1;
            continue;
        };
        calc.options_mut().timeout = Some(std::time::Duration::from_millis(20));
        for text in ["half", "f(z)", "g(1)", "c", "s", "tail", "coeff(s, x, 1)", "ans"] {
            drop(calc.eval(text, TEN));
        }
    }
    assert!((500..1400).contains(&refused), "{refused}");
}

/// Such a format has neither names nor a count for the fields. The bytes follow postcard's specification.
#[test]
fn options_of_the_first_release_open_from_a_binary_format() {
    let (choices, switches, method) = ([4, 1, 7], [1, 0, 1, 0], [1, 2, 0, 1]);
    let limits = [1, 3, 0, 1, 99, 0];
    let bytes = [&choices[..], &switches, &method, &limits, &[42]].concat();

    let (mut options, after): (mpexpr::Options, u8) = postcard::from_bytes(&bytes).unwrap();
    assert_eq!((options.rounding, options.format, options.base), (Rounding::Down, mpexpr::Format::Sci, 7));
    assert_eq!((options.degrees, options.solver, options.plan), (true, mpexpr::Solver::Secant, true));
    assert_eq!((options.threads, options.max_bits, options.strict, after), (Some(3), Some(99), false, 42));
    assert_eq!(postcard::to_allocvec(&(&options, after)).unwrap(), bytes);

    let copy: Snapshot =
        postcard::from_bytes(&postcard::to_allocvec(&Snapshot::from(&Evaluator::new())).unwrap()).unwrap();
    assert_eq!(Evaluator::try_from(copy).unwrap().eval("1/4", Precision::Auto).unwrap().digits(), "0.25");

    options.strict = true;
    assert!(postcard::to_allocvec(&options).is_err());
    assert!(
        serde_json::from_str::<mpexpr::Options>(&serde_json::to_string(&options).unwrap()).unwrap().strict
    );
}
