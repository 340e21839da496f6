//! Large and deep input, on a small stack.

use mpexpr::{ErrorKind, Precision};

fn eval(text: String) -> Result<String, ErrorKind> {
    let work = move || {
        mpexpr::eval(&text, Precision::Digits(8)).map(|answer| answer.to_string()).map_err(|e| e.kind())
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap()
}

fn nested(open: &str, inner: &str, count: usize) -> String {
    format!("{}{inner}{}", open.repeat(count), ")".repeat(count))
}

#[test]
fn depth_costs_no_stack() {
    assert_eq!(eval(nested("(", "pi", 50_000)).unwrap(), "3.1415927");
    assert_eq!(eval(format!("{}e", "-".repeat(100_001))).unwrap(), "-2.7182818");
    assert_eq!(eval(format!("{}pi", "1^".repeat(20_000))).unwrap(), "1");
    let sines = (0..20_000).fold(1f64, |x, _| x.sin());
    assert_eq!(eval(nested("sin(", "1", 20_000)).unwrap(), format!("{sines:.9}"));
    assert_eq!(eval(format!("a = pi\n{}a", "a = a + 1\n".repeat(50_000))).unwrap(), "50003.142");
    // The exact layer walks all of this before it finds the zero.
    assert_eq!(eval(format!("a = {}; a - a", nested("sqrt(1 + ", "2", 3000))).unwrap(), "0");
}

#[test]
fn long_input_is_read_in_time() {
    assert_eq!(eval("1234567891".repeat(100_000)).unwrap(), "1.2345679e999999");
    assert_eq!(eval(format!("a = pi/pi\n{}a", "a = a + a\n".repeat(200))).unwrap(), "1.6069380e60");
    let roots = |order: Vec<u32>| order.iter().map(|k| format!("sqrt({k})")).collect::<Vec<_>>().join(" + ");
    assert_eq!(
        eval(format!("{} == {}", roots((1..2000).collect()), roots((1..2000).rev().collect()))).unwrap(),
        "true"
    );
}

#[test]
fn what_is_too_large_is_refused() {
    assert_eq!(eval(nested("(", "1", 5_000_000)), Err(ErrorKind::Limit));
    let doubling: String = (0..60).map(|k| format!("f{}(x) = f{k}(2x) + f{k}(2x + 1)\n", k + 1)).collect();
    assert_eq!(eval(format!("f0(x) = x\n{doubling}f60(pi)")), Err(ErrorKind::Limit));
}

#[test]
fn cancelling_stops_long_nodes_on_two_threads() {
    let mut calc = mpexpr::Evaluator::new();
    let (canceller, (sender, started)) = (calc.canceller(), std::sync::mpsc::channel());
    calc.options_mut().threads = Some(2);
    calc.on_progress(move |progress| {
        if progress.pass > 1 {
            canceller.cancel();
            sender.send(()).unwrap();
        }
    });
    let text = format!("{}3{}", "sqrt(".repeat(20), ")".repeat(20));
    let error = calc.eval(&text, mpexpr::Precision::Bits(2_000_000)).unwrap_err();
    assert_eq!((error.kind(), started.try_iter().count()), (mpexpr::ErrorKind::Cancelled, 1));
}

#[test]
fn long_work_heeds_its_deadline() {
    for text in [
        "gcd(3^(10^7) + 1, 7^(10^7) + 2)",
        "3^(7^30000) % (10^30000 + 1)",
        "3000000! % 3000017",
        "coeff(1/(1 - x - x^2/3), x, 900000)",
    ] {
        let mut calc = mpexpr::Evaluator::new();
        calc.options_mut().timeout = Some(std::time::Duration::from_millis(50));
        assert_eq!(calc.eval(text, Precision::Auto).unwrap_err().kind(), ErrorKind::Timeout, "{text}");
    }
}

#[test]
fn depth_costs_no_stack_in_other_notations() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(20_000), close.repeat(20_000));
    for text in [
        nested(r"\frac{", "}{1}"),
        nested(r"\sqrt[", "]{1}"),
        nested("pow(", ", 1)"),
        nested("math.abs(", ")"),
    ] {
        assert_eq!(eval(text).unwrap(), "1");
    }
}
