//! Integrals, sums and roots, beside Arb, PARI and mpmath.

use std::ffi::c_long;
use std::hint::black_box;

use mpexpr::{BigInt, Evaluator, Precision};

use crate::Choice;
use crate::processes::{Job, compare, in_gp, ours};
use crate::special::leading_digits;
use crate::timing::{Summary, race, row, show};

unsafe extern "C" {
    safe fn integral_run(number: c_long, shift: c_long, bits: c_long);
}

/// The proper integrals, in the order of analysis.c, each with its two ends.
const PROPER: [(&str, i64, i64); 20] = [
    ("4/(1 + x^2)", 0, 1),
    ("exp(-x^2)", 0, 2),
    ("sin(x)", 0, 100),
    ("sin(x + exp(x))", 0, 8),
    ("x*sin(x)/(1 + cos(x)^2)", 0, 3),
    ("sech(10x - 2)^2 + sech(100x - 40)^4 + sech(1000x - 600)^6", 0, 1),
    ("x^1000*exp(-x)", 0, 10000),
    ("log(x)/(1 + x)", 1, 10),
    ("sqrt(1 + x^4)", 0, 5),
    ("sqrt(1 - x^2)", 0, 1),
    ("abs(sin(x))", 0, 4),
    ("max(sin(x), cos(x))", 0, 3),
    ("floor(x)", 1, 101),
    ("1/(1 + 10000x^2)", -1, 1),
    ("exp(sin(15x))/cosh(x)", 0, 1),
    ("erf(x)*sin(4x)", 0, 2),
    ("gamma(x)", 1, 3),
    ("exp(i*x)/(1 + x)", 0, 4),
    ("x^30 - x", 0, 2),
    ("cos(x^2)", 0, 10),
];
/// Those with kinks or steps, over which Arb takes minutes at 1,000 digits.
const KINKED: [usize; 3] = [10, 11, 12];
/// A warm integral has its upper end moved to this many places in turn.
const SHIFTS: i64 = 4;

/// The improper integrals, each with its ends as we, PARI and mpmath take them. PARI is told how each end behaves.
const IMPROPER: [(&str, [&str; 3]); 11] = [
    ("1/sqrt(1 - x^2)", ["-1, 1", "[-1, -1/2], [1, -1/2]", "-1, 1"]),
    ("log(x)/(1 + x)", ["0, 1", "0, 1", "0, 1"]),
    ("sqrt(x)*log(x)", ["0, 1", "0, 1", "0, 1"]),
    ("log(cos(x))", ["0, pi/2", "0, Pi/2", "0, pi/2"]),
    ("x^x", ["0, 1", "0, 1", "0, 1"]),
    ("exp(-x^2)", ["-inf, inf", "[-oo, 2], [oo, 2]", "-inf, inf"]),
    ("1/(1 + x^2)", ["0, inf", "0, oo", "0, inf"]),
    ("exp(-x)/sqrt(x)", ["0, inf", "[0, -1/2], [oo, 1]", "0, inf"]),
    ("x^3/(exp(x) - 1)", ["0, inf", "0, [oo, 1]", "0, inf"]),
    ("exp(-x)*log(x)", ["0, inf", "0, [oo, 1]", "0, inf"]),
    ("log(x)/(1 + x^2)", ["1, inf", "1, oo", "1, inf"]),
];

/// The sums from 1 on, each with the function of PARI that suits it, and its end there.
const SUMS: [(&str, &str, &str); 11] = [
    ("1/k^2", "sumnum", "oo"),
    ("1/k^3", "sumnum", "oo"),
    ("k^(-3/2)", "sumnum", "[oo, -3/2]"),
    ("1/(k^2 + 1)", "sumnum", "oo"),
    ("log(k)/k^2", "sumnum", "oo"),
    ("1/k - log(1 + 1/k)", "sumnum", "oo"),
    ("sin(1/k)/k", "sumnum", "oo"),
    ("(-1)^k/(2*k + 1)", "sumalt", ""),
    ("(-1)^k*log(k)/k", "sumalt", ""),
    ("1/(2^k - 1)", "suminf", ""),
    ("k^(-k)", "suminf", ""),
];

const CHUDNOVSKY: &str =
    "426880*sqrt(10005)/sum((-1)^k*(6k)!*(13591409 + 545140134k)/((3k)!*k!^3*640320^(3k)), k, 0, inf)";

fn in_c(digits: u64, words: impl IntoIterator<Item = String>) -> Job {
    let program = [concat!(env!("OUT_DIR"), "/analysis").to_owned(), digits.to_string()];
    Job(program.into_iter().chain(words).collect(), String::new())
}

/// Whether two results agree in all but their last few digits.
fn agree(a: &[u8], b: &[u8], digits: u64) -> bool {
    let [a, b] =
        [a, b].map(|text| Vec::from_iter(leading_digits(text).into_iter().take(digits as usize - 4)));
    let trimmed =
        |digits: &[u8]| digits.iter().rposition(|&digit| digit != b'0').map(|last| digits[..=last].to_vec());
    trimmed(&a) == trimmed(&b)
}

fn proper(digits: u64) {
    let mut summaries = [Summary::default(), Summary::default()];
    for (number, (f, a, b)) in
        PROPER.into_iter().enumerate().filter(|row| digits < 1000 || !KINKED.contains(&row.0))
    {
        let text = |shift: i64| format!("integrate({f}, x, {a}, {b} - {shift}/1024)");
        let (cold, _, outputs) =
            compare(&[ours(&text(0), digits, 1), in_c(digits, [number.to_string()])], false);
        assert!(agree(&outputs[0], &outputs[1], digits), "{f}");
        let (mut evaluator, texts) = (Evaluator::new(), Vec::from_iter((0..SHIFTS).map(text)));
        evaluator.options_mut().threads = Some(1);
        let mut by_us = || {
            texts
                .iter()
                .for_each(|text| _ = black_box(evaluator.eval(text, Precision::Digits(digits)).unwrap()))
        };
        let bits = (digits as f64 * std::f64::consts::LOG2_10) as i64 + 2;
        let mut by_arb = || (0..SHIFTS).for_each(|shift| integral_run(number as i64, shift, bits));
        let warm: Vec<f64> =
            race(&mut [&mut by_us, &mut by_arb], false).iter().map(|time| time / SHIFTS as f64).collect();
        let cell = |times: &[f64]| format!("{} | {:.2}", show(times[0]), times[1] / times[0]);
        println!("| {digits}, `{f}` | {} | {} |", cell(&cold), cell(&warm));
        summaries[0].add(cold);
        summaries[1].add(warm);
    }
    let cell = |summary: &Summary| format!("{} | {}", show(summary.means()[0]), summary.ratios());
    println!("| {digits}, geometric mean (least) | {} | {} |", cell(&summaries[0]), cell(&summaries[1]));
}

/// One task as each takes it. PARI's second call reuses the table that `table` makes, as T.
struct Task {
    ours: String,
    gp: String,
    table: Option<String>,
    mpmath: String,
}

fn improper_tasks() -> Vec<Task> {
    let task = |(f, [ends, gp, mpmath]): (&str, [&str; 3])| Task {
        ours: format!("integrate({f}, x, {ends})"),
        gp: format!("intnum(x = {gp}, {f})"),
        table: Some(format!("intnuminit({gp})")),
        mpmath: format!("quad(lambda x: {}, [{mpmath}])", f.replace('^', "**")),
    };
    IMPROPER.into_iter().map(task).collect()
}

fn sum_tasks() -> Vec<Task> {
    let task = |(f, function, end): (&str, &str, &str)| Task {
        ours: format!("sum({f}, k, 1, inf)"),
        gp: if end.starts_with('[') {
            format!("sumnum(k = 1, {f}, sumnuminit({end}))")
        } else {
            format!("{function}(k = 1, {f})")
        },
        table: (function == "sumnum").then(|| format!("sumnuminit({end})")),
        mpmath: format!("nsum(lambda k: {}, [1, inf])", f.replace("-3/2", "-1.5").replace('^', "**")),
    };
    SUMS.into_iter().map(task).collect()
}

/// The seconds of a call in a running gp.
fn warm_in_gp(task: &Task, digits: u64) -> f64 {
    let (setup, call) = match &task.table {
        Some(table) if task.gp.contains(table) => (format!("T = {table};"), task.gp.replace(table, "T")),
        Some(table) => (format!("T = {table};"), format!("{}, T)", &task.gp[..task.gp.len() - 1])),
        None => (String::new(), task.gp.clone()),
    };
    let script = format!(
        "{setup} {call}; n = 0; t = getwalltime(); until(getwalltime() - t >= 300, {call}; n++); print(1.*(getwalltime() - t)/n)\n"
    );
    let output = Job(in_gp("", digits).0, script).run();
    String::from_utf8_lossy(&output[0]).trim().parse::<f64>().expect("a time") / 1000.0
}

/// The ratios count a peer only where it is right.
fn unproved(tasks: &[Task], digits: u64) {
    let mut summaries: [Summary; 4] = Default::default();
    for task in tasks {
        let gp = Job(in_gp("", digits).0, format!("print({})\n", task.gp));
        let (cold, _, outputs) = compare(&[ours(&task.ours, digits, 1), gp], false);
        let mut evaluator = Evaluator::new();
        evaluator.options_mut().threads = Some(1);
        let warm = race(
            &mut [&mut || _ = black_box(evaluator.eval(&task.ours, Precision::Digits(digits)).unwrap())],
            false,
        )[0];
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/analysis_by_mpmath.py");
        let output = Job(
            ["python3", script, &digits.to_string(), &task.mpmath].map(str::to_owned).into(),
            String::new(),
        )
        .run();
        let text = String::from_utf8_lossy(&output[0]).into_owned();
        let words: Vec<&str> = text.splitn(3, ' ').collect();
        let [first, later] = [0, 1].map(|place| words[place].parse::<f64>().expect("a time"));
        let pairs = [[cold[0], cold[1]], [warm, warm_in_gp(task, digits)], [cold[0], first], [warm, later]];
        let are_right = [&outputs[1], words[2].as_bytes()].map(|result| agree(&outputs[0], result, digits));
        print!("| {digits}, `{}` | {} | {} |", task.ours, show(cold[0]), show(warm));
        for (place, (times, summary)) in pairs.into_iter().zip(&mut summaries).enumerate() {
            if are_right[place / 2] {
                print!(" {:.2} |", times[1] / times[0]);
                summary.add(times.into());
            } else {
                print!(" wrong |");
            }
        }
        println!();
    }
    println!(
        "| {digits}, geometric mean (least) | | | {} |",
        summaries.each_ref().map(Summary::ratios).join(" | ")
    );
}

fn long_sums() {
    for threads in [1, 2] {
        let times = compare(&[ours(CHUDNOVSKY, 1_000_000, threads), ours("pi", 1_000_000, threads)], true).0;
        println!(
            "| the Chudnovskys' series against `pi`, {threads} | {} | {:.2} | |",
            show(times[0]),
            times[1] / times[0]
        );
    }
    for (count, threads) in [(1_000_000, 1), (10_000_000, 1), (10_000_000, 2)] {
        let jobs = [
            ours(&format!("sum(sin(k^2)/k, k, 1, {count})"), 30, threads),
            in_gp(&format!("sum(k = 1, {count}, sin(k^2)/k)"), 30),
        ];
        let (times, peaks, outputs) = compare(&jobs.map(Job::measured), false);
        assert!(agree(&outputs[0], &outputs[1], 30));
        println!(
            "| sin(k²)/k to {count} against GP, {threads} | {} | {:.2} | {:.1} |",
            show(times[0]),
            times[1] / times[0],
            peaks[0]
        );
    }
}

/// Polynomials of a degree, each with its name and its coefficients from the constant up.
fn polynomials(degree: usize) -> Vec<(&'static str, Vec<BigInt>)> {
    let mut random = fastrand::Rng::with_seed(1);
    let dense = (0..=degree).map(|_| (2 * random.i64(-50..50) + 1).into()).collect();
    let sparse = (0..=degree).map(|k| if k == degree { 1 } else { -i64::from(k < 2) }.into()).collect();
    let mut all = vec![("random", dense), ("xⁿ − x − 1", sparse)];
    if degree <= 100 {
        all.push((
            "the series of exp",
            (0..=degree).map(|k| (k + 1..=degree).map(BigInt::from).product()).collect(),
        ));
        let times_line = |c: Vec<BigInt>, root: usize| {
            (0..=c.len()).map(|k| if k > 0 { c[k - 1].clone() } else { 0.into() } - c.get(k).map_or(0.into(), |c| c * root)).collect()
        };
        all.push(("Wilkinson's", (1..=degree).fold(vec![1.into()], times_line)));
    }
    all
}

fn roots(degree: u64) {
    for (name, coefficients) in polynomials(degree as usize) {
        let terms = coefficients.iter().enumerate().filter(|(_, c)| **c != 0.into());
        let text =
            format!("roots({}, x)", Vec::from_iter(terms.map(|(k, c)| format!("({c})*x^{k}"))).join(" + "));
        let words = ["roots".to_owned()].into_iter().chain(coefficients.iter().map(BigInt::to_string));
        let (times, _, outputs) = compare(&[ours(&text, 50, 1), in_c(50, words)], false);
        let (own, theirs) = (String::from_utf8_lossy(&outputs[0]), String::from_utf8_lossy(&outputs[1]));
        let real_parts: Vec<&str> = theirs.lines().step_by(2).collect();
        for root in own.trim().trim_matches(['[', ']']).split(", ") {
            assert!(
                real_parts.iter().any(|part| agree(part.as_bytes(), root.as_bytes(), 50)),
                "{name}: {root}"
            );
        }
        row(format_args!("{name}, {degree}"), &times, 1);
    }
}

pub fn tables(choice: &Choice) {
    if choice.opens("integrals", &["digits, function", "cold", "Arb", "warm", "Arb"]) {
        choice.sizes(&[30, 100, 1000]).into_iter().for_each(proper);
    }
    for (name, tasks) in [("improper", improper_tasks()), ("infinite", sum_tasks())] {
        if choice.opens(
            name,
            &["digits, task", "cold", "warm", "GP cold", "GP warm", "mpmath cold", "mpmath warm"],
        ) {
            choice.sizes(&[30, 300]).into_iter().for_each(|digits| unproved(&tasks, digits));
        }
    }
    if choice.opens("long-sums", &["sum, threads", "mpexpr", "ratio", "MB"]) {
        long_sums();
    }
    if choice.opens("roots", &["polynomial, degree", "mpexpr", "Arb"]) {
        choice.sizes(&[100, 1000]).into_iter().for_each(roots);
    }
}
