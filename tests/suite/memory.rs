//! The estimates of memory against the peaks that Linux measures, and the command under the system's limits.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::run::{BINARY, Ran, command, feed};

const REAL: [&str; 4] = ["sqrt(2)/3", "sqrt(5)", "3", "sqrt(3)"];
const COMPLEX: [&str; 4] = ["sqrt(2)/3 + i*sqrt(3)", "sqrt(5) - i/3", "3", "sqrt(3)*i"];
const SPECIAL_TOPICS: [&str; 6] =
    ["factorials", "incomplete", "Gaussian", "integrals", "Bessel", "hypergeom"];

/// The reply to a line, and the most memory that the process has had, in bytes, without its code. How much of that Linux
/// maps depends on the build and on the cache of files, and differs by a megabyte from one run to the next.
fn reply_and_peak(words: &[&str], line: &str) -> (Value, u64) {
    // With AVX-512, long products leave the complex transform sooner, and take less.
    let mut child = command(&[&["--json"], words].concat()).env("MPEXPR_KERNEL", "avx2").spawn().unwrap();
    let (mut input, mut reply) = (child.stdin.take().unwrap(), String::new());
    writeln!(input, "{line}").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut reply).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let kilobytes = |field| -> u64 {
        status.split_once(field).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    drop(input);
    child.wait().unwrap();
    (serde_json::from_str(&reply).unwrap(), (kilobytes("VmHWM:") - kilobytes("RssFile:")) << 10)
}

/// Raises the limit to what each refusal asks for, and checks the run that is let through against that.
fn check_estimate(bits: &str, more: &[&str], line: &str) {
    /// The part of an estimate that must be left for the code.
    const CODE_BYTES: u64 = 4 << 20;
    let mut limit = 4_000_000;
    loop {
        let (reply, peak) =
            reply_and_peak(&[&["-b", bits, "--max-memory", &limit.to_string()], more].concat(), line);
        let message = reply["error"]["message"].as_str().unwrap_or_default();
        let Some(needed) = message.strip_prefix("this needs about ").and_then(|rest| rest.split_once(" MB"))
        else {
            let allowed = limit.max(7 << 20) - CODE_BYTES;
            return assert!(peak <= allowed, "{line} took {peak} bytes of {allowed}");
        };
        limit = (needed.0.parse::<f64>().unwrap() * 1e6) as u64 + 100_000;
    }
}

#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn every_built_in_keeps_to_its_estimate() {
    for row in
        mpexpr::built_ins().filter(|row| !["zeros", "series", "analysis", "conditions"].contains(&row.topic))
    {
        let name = row.names[0];
        let count = row.signature.split_once('(').map_or(0, |(_, list)| list.split(',').count());
        let bits = match name {
            "zeta" => "12000",
            "gamma" | "lgamma" | "factorial" | "binomial" => "20000",
            "erf" | "erfc" => "150000",
            "polylog" | "hyp2f1" | "betainc" | "legendre" | "hyperu" => "6000",
            _ if SPECIAL_TOPICS.contains(&row.topic)
                || name == "ellipf"
                || count == 2 && name == "ellipe" =>
            {
                "12000"
            }
            _ => "500000",
        };
        let call = |arguments: [&str; 4]| match count {
            0 => name.to_owned(),
            1 if name == "bernoulli" => "bernoulli(20000)".to_owned(),
            2 if name == "polygamma" => format!("polygamma(3, {})", arguments[0]),
            2 if ["lambertw", "fraction", "contfrac"].contains(&name) => {
                format!("{name}({}, 999)", arguments[0])
            }
            _ => format!("{name}({})", arguments[..count].join(", ")),
        };
        // A complex argument takes the most, and a function that has no value there gets a real one.
        let takes_complex = mpexpr::eval(&call(COMPLEX), mpexpr::Precision::Digits(5)).is_ok();
        check_estimate(bits, &["--threads", "1"], &call(if takes_complex { COMPLEX } else { REAL }));
    }
}

#[test]
#[ignore = "long; `cargo test -- --ignored` runs it"]
fn other_long_work_keeps_to_its_estimate() {
    for (bits, line) in [
        ("1e7", "pi"),
        ("1e7", "catalan"),
        ("2e6", "sin(sqrt(2)) + exp(sqrt(3))"),
        ("64", "zeta(1/2 + 2e6*i)"),
        ("64", "gcd(3^(10^6) + 1, 7^(10^6) + 2)"),
        ("4e6", "300000!"),
        ("5e5", "solve(cos(x) = x, x, 1)"),
        ("64", "coeff(exp(sin(x)), x, 1200)"),
        ("64", "coeff(revert(x*exp(x), x, 400), x, 399)"),
        ("2e4", "coeff(exp(sin(x + 1)), x, 200)"),
        ("2e6", "sum(1/k!, k, 0, inf)"),
        ("64", "sum(sin(k^2)/k, k, 1, 1e6)"),
        ("6000", "integrate(exp(-x^2), x, 0, 2)"),
        ("2000", "sum(sin(1/k)/k, k, 1, inf)"),
        ("64", "roots(x^500 - x - 1, x)"),
    ] {
        check_estimate(bits, &[], line);
    }
    check_estimate("5e5", &["--algorithms", "brent"], "exp(sqrt(2) + i)");
}

fn limited(limit: &str, words: &[&str], input: &[u8]) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit {limit}; exec "$0" "$@""#), BINARY]).args(words);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    feed(shell, input)
}

#[test]
fn work_past_a_limit_of_the_system_is_refused_before_it_starts() {
    for (limit, words) in [
        ("-v 150000", ["-d", "3e7", "pi"]),
        ("-d 30000", ["-d", "5e6", "pi"]),
        ("-d 40000", ["-d", "3e4", "gamma(pi)"]),
    ] {
        let ran = limited(limit, &words, b"");
        assert!(ran.code == 4 && ran.err.contains("of memory"), "{limit}: {}", ran.err);
    }
}

#[test]
fn threads_give_way_to_a_limit() {
    let ran = limited("-v 200000", &["-d", "2e6", "--threads", "2", "pi"], b"");
    assert_eq!((ran.code, ran.out.len()), (0, 2_000_002), "{}", ran.err);
}

#[test]
fn memory_that_runs_out_unforeseen_is_exit_4() {
    let ran = limited("-d 30000", &[], "1+".repeat(4_000_000).as_bytes());
    assert!(ran.code == 4 && ran.err.contains("memory"), "{}", ran.err);
}
