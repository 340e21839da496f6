//! Every special function beside Arb and mpmath: cold as a whole process, and warm through the public API.

use std::ffi::{CString, c_char, c_int, c_long};
use std::hint::black_box;
use std::process::Command;

use mpexpr::{Argument, Evaluator, Precision, Rounding};

use crate::Choice;
use crate::processes::{Job, compare, ours};
use crate::timing::{Summary, race, row};

unsafe extern "C" {
    fn special_choose(name: *const c_char, count: c_int, arguments: *const *const c_char);
    fn special_load(point: c_long, whole: *const c_char, exponent: c_long);
    safe fn special_run(point: c_long, bits: c_long);
    safe fn special_result() -> f64;
}

const POINTS: usize = 16;
/// The rows that are shown of each size, unless `each` is asked for.
const WORST: usize = 3;
/// mpmath is stopped when it has taken this many times as long as mpexpr.
const PATIENCE: f64 = 4.0;

/// A call, the x in it, and the most digits for a short x and for a long one. Past those Arb takes over some seconds.
/// A call with no x, or a complex one, is only timed cold.
#[rustfmt::skip]
const ROWS: &[(&str, &str, [u64; 2])] = &[
    ("gamma(x)", "3", [0, 10_000]), ("gamma(x)", "2/7", [100_000, 0]), ("gamma(1/4)", "", [100_000, 0]),
    ("gamma(x)", "1+1i", [10_000, 10_000]), ("lgamma(x)", "37/7", [10_000, 10_000]),
    ("digamma(x)", "37/7", [10_000, 10_000]), ("polygamma(2, x)", "37/7", [10_000, 10_000]),
    ("harmonic(x)", "37/7", [10_000, 10_000]), ("beta(2/7, x)", "37/7", [10_000, 10_000]),
    ("rising(x, 100)", "37/7", [100_000, 100_000]), ("bernoulli(10000)", "", [100_000, 0]),
    ("fibonacci(x)", "37/7", [100_000, 100_000]),
    ("gamma(2/7, x)", "37/7", [10_000, 10_000]), ("gamma_lower(5/2, x)", "37/7", [100_000, 100_000]),
    ("gamma_p(20, x)", "137/7", [100_000, 100_000]), ("gamma_q(7/2, x)", "37/7", [100_000, 100_000]),
    ("betainc(5/2, 7/3, x)", "2/7", [10_000, 10_000]),
    ("erf(x)", "1", [100_000, 100_000]), ("erf(x)", "2+1i", [100_000, 10_000]), ("erfc(x)", "100", [30_000, 30_000]),
    ("erfc(x)", "23/7", [100_000, 100_000]), ("erfi(x)", "9/7", [100_000, 100_000]),
    ("erfcx(x)", "23/7", [100_000, 100_000]), ("normcdf(x)", "-9/7", [100_000, 100_000]),
    ("erfinv(x)", "2/7", [100_000, 100_000]), ("erfcinv(x)", "1/700", [100_000, 100_000]),
    ("norminv(x)", "5/7", [100_000, 100_000]),
    ("fresnels(x)", "9/7", [100_000, 100_000]), ("fresnelc(x)", "37/7", [100_000, 100_000]),
    ("ei(x)", "37/7", [100_000, 100_000]), ("expint(2, x)", "9/7", [100_000, 100_000]), ("li(x)", "1000", [100_000, 100_000]),
    ("si(x)", "37/7", [100_000, 100_000]), ("ci(x)", "37/7", [100_000, 100_000]),
    ("shi(x)", "37/7", [100_000, 100_000]), ("chi(x)", "37/7", [100_000, 100_000]),
    ("besselj(0, x)", "37/7", [100_000, 100_000]), ("besselj(2/7, x)", "37/7", [10_000, 10_000]),
    ("besselj(1, x)", "1000", [100_000, 100_000]), ("besselj(2, x)", "3+2i", [100_000, 10_000]),
    ("bessely(1, x)", "37/7", [10_000, 10_000]), ("besseli(2, x)", "37/7", [100_000, 100_000]),
    ("besselk(0, x)", "37/7", [10_000, 10_000]), ("besselk(2/7, x)", "37/7", [10_000, 10_000]),
    ("airyai(x)", "9/7", [100_000, 100_000]), ("airybi(x)", "-37/7", [100_000, 100_000]),
    ("hyp0f1(4/3, x)", "37/7", [10_000, 10_000]), ("hyp1f1(2/7, 4/3, x)", "37/7", [10_000, 10_000]),
    ("hyperu(2/7, 4/3, x)", "37/7", [10_000, 10_000]), ("hyp2f1(2/7, 1/2, 4/3, x)", "2/7", [10_000, 10_000]),
    ("hyp2f1(2/7, 1/2, 4/3, x)", "-37/7", [10_000, 10_000]), ("hyp2f1(2/7, 1/2, 4/3, x)", "1+1i", [1000, 1000]),
    ("legendre(100, x)", "2/7", [100_000, 100_000]), ("legendre(7/3, x)", "2/7", [10_000, 10_000]),
    ("zeta(5)", "", [100_000, 0]), ("zeta(x)", "17/7", [10_000, 10_000]), ("zeta(3, x)", "2/7", [10_000, 10_000]),
    ("zeta(5/2, x)", "2/7", [1000, 1000]), ("zeta(x)", "1+2000000i/2", [30, 0]), ("zeta(x)", "1+200000000i/2", [30, 0]),
    ("polylog(2, x)", "2/7", [100_000, 10_000]), ("polylog(3, x)", "-9/7", [1000, 1000]), ("polylog(5/2, x)", "2/7", [1000, 1000]),
    ("ellipf(x, 1/3)", "9/7", [10_000, 10_000]), ("ellipe(x, 1/3)", "9/7", [10_000, 10_000]),
    ("lambertw(x, -1)", "-1/7", [100_000, 100_000]),
    ("sech(x)", "9/7", [100_000, 100_000]), ("csch(x)", "9/7", [100_000, 100_000]), ("sinc(x)", "9/7", [100_000, 100_000]),
];

/// The parts of `re+im i/below`.
fn parts(text: &str) -> [i64; 3] {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (re, im) = above.split_once('+').unwrap_or((above, "0"));
    [re, im.trim_end_matches('i'), below].map(|part| part.parse().expect("an integer"))
}

/// The name and the arguments of a call as the peers take them, with `x` for its x.
fn for_peers(call: &str, x: &str) -> Vec<String> {
    let (name, list) = call.trim_end_matches(')').split_once('(').expect("a call");
    let spelled = |text: &str| match text {
        "x" => x.to_owned(),
        _ => parts(text).map(|part| part.to_string()).join(" ") + " 0",
    };
    [name.to_owned()].into_iter().chain(list.split(", ").map(spelled)).collect()
}

/// mpmath's seconds for each value, or our time times [`PATIENCE`] if that is less.
fn by_mpmath(words: &[String], bits: u64, our_time: f64, points: &[String]) -> f64 {
    let limit = PATIENCE * our_time * points.len().max(1) as f64;
    let mut command = Command::new("python3");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/by_mpmath.py"));
    let output = command.args([bits.to_string(), limit.to_string(), words.join(",")]).args(points).output();
    let output = output.expect("Python");
    String::from_utf8_lossy(&output.stdout).trim().parse().unwrap_or_else(|_| panic!("{output:?}"))
}

/// The digits that a text starts with, with no sign, point or zeros in front.
pub fn leading_digits(text: &[u8]) -> Vec<u8> {
    let digits = text.iter().copied().take_while(|byte| !b"e \n".contains(byte)).filter(u8::is_ascii_digit);
    digits.skip_while(|&digit| digit == b'0').collect()
}

fn cold(call: &str, x: &str, is_long: bool, digits: u64, with_mpmath: bool) -> (String, Vec<f64>) {
    let [re, im, below] = parts(if x.is_empty() { "0" } else { x });
    let whole = if im == 0 { re.to_string() } else { format!("({re} + {im}*i)") };
    let fraction = if below == 1 { whole } else { format!("{whole}/{below}") };
    let text = call.replace("x)", "@)").replace("(x", "(@");
    let text = text.replace('@', &if is_long { fraction + "*pi/3" } else { fraction });
    let words = for_peers(call, &format!("{re} {im} {below} {}", u8::from(is_long)));
    let program = [concat!(env!("OUT_DIR"), "/special").to_owned(), digits.to_string()];
    let jobs =
        [ours(&text, digits, 1), Job(program.into_iter().chain(words.clone()).collect(), String::new())];
    let (mut times, _, outputs) = compare(&jobs, false);
    let [own, theirs] = [0, 1].map(|place| leading_digits(&outputs[place]));
    let kept = own.len().min(theirs.len()).saturating_sub(8);
    assert!(kept > 0 && own[..kept] == theirs[..kept], "{text} at {digits} digits");
    times.extend(with_mpmath.then(|| by_mpmath(&words, digits * 10 / 3, times[0], &[])));
    (text, times)
}

/// The points lie up to a tenth above x, and have 12 bits or all of them.
fn warm(call: &str, x: &str, is_long: bool, bits: u64, with_mpmath: bool) -> (String, Vec<f64>) {
    let mut calc = Evaluator::new();
    calc.options_mut().threads = Some(1);
    let (f, length) = (calc.compile(call, &["x"]).expect(call), if is_long { bits } else { 12 });
    let near = calc.compile(&format!("{x}*(1 + k*pi/500)"), &["k"]).expect(x);
    let whole = calc.compile("x/2^n", &["x", "n"]).expect("a formula");
    let (mut points, mut texts) = (Vec::<Argument>::new(), Vec::new());
    for place in 0..POINTS {
        let point = near.eval_binary(&[(place as u32 + 1).into()], length, Rounding::Nearest).expect(x);
        let exponent = point.to_f64().expect(x).abs().log2().floor() as i64 - length as i64;
        let digits =
            whole.eval(&[point.clone().into(), exponent.into()], Precision::Places(0)).expect(x).to_string();
        let text = CString::new(digits.as_str()).expect("digits");
        // SAFETY: the text ends in a zero byte, and the place is below the C side's count of points.
        unsafe { special_load(place as c_long, text.as_ptr(), exponent) };
        texts.push(format!("{digits} {exponent}"));
        points.push(point.into());
    }
    let words = for_peers(call, "0 0 0 0");
    let strings: Vec<CString> =
        words.iter().map(|word| CString::new(word.as_str()).expect("a word")).collect();
    let pointers: Vec<*const c_char> = strings.iter().map(|string| string.as_ptr()).collect();
    // SAFETY: each text ends in a zero byte, and the count is that of the pointers after the first.
    unsafe { special_choose(pointers[0], pointers.len() as c_int - 1, pointers[1..].as_ptr()) };

    let own = |place: usize| f.eval_binary(&points[place..=place], bits, Rounding::Nearest).expect(call);
    for place in 0..POINTS {
        special_run(place as c_long, bits as c_long);
        assert!(
            (own(place).to_f64().expect(call) - special_result()).abs() <= 1e-14 * special_result().abs(),
            "{call}"
        );
    }
    let mut by_us = || (0..POINTS).for_each(|place| drop(black_box(own(place))));
    let mut by_arb = || (0..POINTS).for_each(|place| special_run(place as c_long, bits as c_long));
    let mut times: Vec<f64> =
        race(&mut [&mut by_us, &mut by_arb], false).iter().map(|time| time / POINTS as f64).collect();
    times.extend(with_mpmath.then(|| by_mpmath(&words, bits, times[0], &texts)));
    (format!("{call}, {} x near {x}", if is_long { "long" } else { "short" }), times)
}

/// The summary of the rows, and the worst of them against Arb.
fn report(choice: &Choice, size: u64, mut rows: Vec<(String, Vec<f64>)>) {
    if rows.is_empty() {
        return;
    }
    let mut summary = Summary::default();
    rows.iter().for_each(|row| summary.add(row.1.clone()));
    summary.row(format_args!("**{size}, all {} rows**", rows.len()));
    rows.sort_by(|a, b| (a.1[1] / a.1[0]).total_cmp(&(b.1[1] / b.1[0])));
    for (text, times) in rows.iter().take(if choice.wants("each") { usize::MAX } else { WORST }) {
        row(format_args!("{size}, `{text}`"), times, times.len() - 1);
    }
}

pub fn tables(choice: &Choice) {
    let named = |call: &str| choice.wants(&format!("{}()", &call[..call.find('(').unwrap_or(0)]));
    let is_picked = |call: &str| named(call) || !ROWS.iter().any(|row| named(row.0));
    let rows = || ROWS.iter().filter(|row| is_picked(row.0)).flat_map(|row| [(row, false), (row, true)]);
    let with_mpmath = !choice.wants("quick");
    if choice.opens("cold", &["digits, call", "mpexpr", "Arb", "mpmath"]) {
        for digits in choice.sizes(&[30, 1000, 10_000, 100_000]) {
            let timed = rows().filter_map(|(&(call, x, most), is_long)| {
                // A row whose limit lies between two sizes is timed at that limit, with the larger size.
                let most = most[usize::from(is_long)];
                let is_timed = if digits == 30 { most == 30 } else { 4 * most > digits };
                is_timed.then(|| cold(call, x, is_long, digits.min(most), with_mpmath))
            });
            report(choice, digits, timed.collect());
        }
    }
    if choice.opens("warm", &["bits, call", "mpexpr", "Arb", "mpmath"]) {
        for bits in choice.sizes(&[128, 1024]) {
            let real = rows().filter(|((_, x, _), _)| !x.is_empty() && !x.contains('i'));
            let timed = real.map(|(&(call, x, _), is_long)| warm(call, x, is_long, bits, with_mpmath));
            report(choice, bits, timed.collect());
        }
    }
}
