//! The tables in `tests/data`.

use crate::run::{command, feed};

fn check(table: &str, more: &str, kernel: Option<&str>) {
    let mut faults = Vec::new();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let [options, input, expected] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let words: Vec<&str> =
            options.split_whitespace().chain(more.split_whitespace()).chain([input]).collect();
        let mut command = command(&words);
        command.envs(kernel.map(|kernel| ("MPEXPR_KERNEL", kernel)));
        let ran = feed(command, b"");
        let got = if ran.code == 0 {
            ran.out.lines().last().unwrap().to_owned()
        } else {
            format!("exit {}", ran.code)
        };
        let got = if ran.code == 0 && ran.err.starts_with("warning") { format!("warns {got}") } else { got };
        if got != expected || ran.err.is_empty() == (ran.code != 0 || expected.starts_with("warns")) {
            faults.push(format!("{line}\n  gave {got} {}", ran.err));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn digits_are_those_of_arb() {
    let table = include_str!("../data/values.tsv");
    check(table, "--format sci", None);
    check(table, "--format sci --algorithms brent", None);
    check(table, "--format sci --verify", Some("portable"));
}

#[test]
fn exact_values_and_failures() {
    check(include_str!("../data/exact.tsv"), "", None);
    check(include_str!("../data/exact.tsv"), "--algorithms brent", None);
}

#[test]
fn values_that_are_hard_to_prove() {
    check(include_str!("../data/proved.tsv"), "", None);
    check(include_str!("../data/proved.tsv"), "--algorithms brent", None);
}

#[test]
fn sums_integrals_limits_and_zeros() {
    check(include_str!("../data/analysis.tsv"), "", None);
}

#[test]
fn the_notation_of_other_tools() {
    check(include_str!("../data/notation.tsv"), "-d 10", None);
}
