//! Options, JSON, plans and exit codes.

use serde_json::{Value, json};

use crate::run::{command, feed, run};

fn object(words: &[&str]) -> Value {
    serde_json::from_str(&run(&[&["--json"], words].concat()).out).unwrap()
}

#[test]
fn words_are_joined_and_may_start_with_a_minus() {
    for (words, expected) in [
        (&["-2^2", "+", "1"][..], "-3"),
        (&["-pi", "-d", "3"], "-3.14"),
        (&["-d3", "-floor(2.5)"], "-2"),
        (&["--digits=1e1", "--", "-e"], "-2.718281828"),
        (&["-0"], "0"),
        (&["5", "-", "--1"], "4"),
    ] {
        assert_eq!(run(words).out.trim_end(), expected, "{words:?}");
    }
    assert_eq!(run(&["-b", "50_000", "atan(1)*4"]).out.len(), 15_051 + 2);
}

#[test]
fn a_bad_option_is_exit_2() {
    for words in [
        &["--nope", "1"][..],
        &["-d", "0", "1"],
        &["-d", "1.5", "1"],
        &["--base", "37", "1"],
        &["-f", "no such file"],
        &[" "],
    ] {
        let ran = run(words);
        assert!(ran.code == 2 && ran.out.is_empty() && !ran.err.is_empty(), "{words:?}: {ran:?}");
    }
}

#[test]
fn the_kernel_can_be_capped() {
    let with = |cap: &str, word: &str| {
        let mut command = command(&[word]);
        command.env("MPEXPR_KERNEL", cap);
        feed(command, b"")
    };
    assert!(with("portable", "--version").out.contains("portable"));
    assert_eq!(with("avx3", "1").code, 2);
}

#[test]
fn threads_change_no_digit() {
    let by = |threads: &str| run(&["-d", "200000", "--threads", threads, "exp(sqrt(2)) + pi*log(3)"]);
    assert_eq!(by("1"), by("2"));
    assert_eq!(by("1").out.len(), 200_002);
}

#[test]
fn json_has_each_status() {
    assert_eq!(object(&["1/4"]), json!({ "input": "1/4", "status": "exact", "value": "0.25" }));
    assert_eq!(object(&["-d", "2", "1/3"]), json!({ "input": "1/3", "status": "rounded", "value": "0.33" }));
    let undecided = object(&["--max-bits", "500", "agm(1, 9)/agm(3, 5) - 1"]);
    assert!(undecided["status"] == "undecided" && undecided["value"].as_str().unwrap().starts_with("0 ± "));
    let input = "1 + \"\u{1b}[2J";
    let error = object(&[input]);
    assert_eq!((&error["input"], &error["status"]), (&json!(input), &json!("error")));
    assert_eq!((&error["error"]["kind"], &error["error"]["span"]), (&json!("syntax"), &json!([4, 5])));
    assert!(!run(&[input]).err.contains('\u{1b}'));
}

#[test]
fn a_plan_comes_as_a_table_as_dot_and_as_json() {
    let table = run(&["--plan", "-d", "5", "exp(pi)"]);
    assert!(table.out == "23.141\n" && table.err.starts_with("node") && table.err.contains("└ pi"));
    let dot = run(&["--plan=dot", "exp(pi)"]).out;
    assert!(dot.starts_with("digraph") && dot.contains("n1 -> n0;") && dot.ends_with("}\n"));
    let plan = &object(&["--plan", "exp(pi)"])["plan"];
    assert_eq!(
        (&plan["passes"], &plan["nodes"][1]["op"], &plan["nodes"][1]["args"]),
        (&json!(1), &json!("exp"), &json!([0]))
    );
}

#[test]
fn completions_and_the_man_page_name_the_options() {
    for words in [&["--completions", "bash"][..], &["--man"], &["--help"]] {
        assert!(run(words).out.contains("algorithms"), "{words:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(&["-d", "300000", "pi; e"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn warnings_go_to_standard_error_and_into_json() {
    let ran = run(&["--json", "obase=2; １ + 1.5(2)"]);
    assert_eq!((ran.code, ran.err.matches("warning: ").count()), (0, 2));
    let result: Value = serde_json::from_str(&ran.out).unwrap();
    let spans: Vec<&Value> = result["warnings"].as_array().unwrap().iter().map(|it| &it["span"]).collect();
    assert_eq!((&result["value"], spans), (&json!("4"), vec![&json!([0, 7]), &json!([15, 21])]));
    assert_eq!(object(&["log(1,000)"])["warnings"][0]["span"], json!([4, 9]));
    assert_eq!(object(&["--strict", "e(2)"])["error"]["kind"], "syntax");
}

#[test]
fn values_from_outside_get_warnings_too() {
    assert!(run(&["--var", "x=1.5(2)", "x"]).err.starts_with("warning"));
    for formula in ["x*e(0)", "y = x; y*e(0)"] {
        let ran = feed(command(&["--each", "x", formula]), b"1\n1.5(2)\n3\n");
        assert_eq!((ran.out.as_str(), ran.err.matches("warning: ").count()), ("0\n0\n0\n", 2), "{}", ran.err);
    }
}

#[test]
fn an_undecided_result_has_its_plan() {
    let words = ["--max-bits", "500", "--plan", "agm(1, 9)/agm(3, 5) - 1"];
    let ran = run(&words);
    assert!(ran.code == 3 && ran.err.contains("all bits cancel above"), "{}", ran.err);
    assert_eq!(object(&words)["plan"]["nodes"].as_array().unwrap().last().unwrap()["op"], "-");
}

#[test]
fn a_plan_counts_the_bits_that_cancel_and_names_the_method() {
    // log₂ 10⁴⁰ is 132.9.
    for digits in ["8", "500"] {
        assert!(run(&["--plan", "-d", digits, "exp(1e-40) - 1"]).err.contains("132 bits cancel"), "{digits}");
    }
    assert!(run(&["--plan", "--algorithms", "brent", "sqrt(2 + i)"]).err.contains("complex root (§11)"));
    assert!(run(&["--plan", "dot", "1/3"]).out.starts_with("digraph"));
    assert_eq!(run(&["--plan", "dot", "=", "2;", "dot"]).out, "2\n");
}

#[test]
fn help_fits_the_terminal_and_lists_the_built_ins() {
    let mut narrow = command(&["--help"]);
    narrow.env("COLUMNS", "80");
    let help = feed(narrow, b"").out;
    assert!(help.contains("lambertw") && help.lines().all(|line| line.chars().count() <= 80), "{help}");
    assert!(run(&["help", "atan2"]).out.contains("atan2(y, x)"));
}
