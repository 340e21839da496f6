//! Values from outside the expression: `--var` and `--each`.

use crate::run::{run, script};

#[test]
fn a_variable_is_one_expression() {
    let ran = run(&["--var", "x=1/3", "--var", "y = 3x", "x + y + 2/3"]);
    assert_eq!((ran.out.as_str(), ran.code), ("2\n", 0));
    assert_eq!(script(&["--var", "n=-4"], "n^2\nn + 1").out, "16\n-3\n");
    for assignment in ["x=1; y=2", "x=y=2", "x=:digits 3", "x", "x=", "2x=1", "f(x)=x", "ans=1", "x=1<2"] {
        let ran = run(&["--var", assignment, "1"]);
        assert_eq!((ran.out.as_str(), ran.code), ("", 2), "{assignment}");
    }
}

#[test]
fn each_line_gets_one_line() {
    let cases = [
        ("x", "1/x", "2\n0\n\n1/3\n(\n8", "0.5\n\n\n3\n\n0.125\n", 1),
        ("x", "x + 1", "1; 2\ny = 3\n:quit\n4\r\n", "\n\n\n5\n", 2),
        ("x,y", "x - y", "5\t3\n5, 3\nmax(1, 9),2\n1,234.5\t4\n7\n", "2\n2\n7\n1230.5\n\n", 2),
        ("x", "x > 2", "1\npi", "false\ntrue\n", 0),
        ("x", "y = x^2; y + 1", "3\n4", "10\n17\n", 0),
        ("e", "e + 1", "1\ni", "2\n1 + i\n", 0),
        ("x", "x + nothing", "1\n2", "", 2),
        ("x", "log(x, 2, 3)", "1\n2", "", 2),
        ("x", "y = x", "1\n2", "", 2),
        ("x,x", "x", "1,2", "", 2),
    ];
    for (names, text, input, output, code) in cases {
        let ran = script(&["--each", names, text], input);
        assert_eq!((ran.out.as_str(), ran.code), (output, code), "{text}: {}", ran.err);
    }
    assert_eq!(script(&["--decimal-comma", "--each", "x,y", "x*y"], "1,5; 3").out, "4,5\n");
    assert_eq!(script(&["--var", "k=10", "--each", "x", "k*x"], "1\n2").out, "10\n20\n");
}

#[test]
fn a_line_that_fails_is_named() {
    let ran = script(&["--each", "x", "log(x)"], "1\n0\n");
    assert!(ran.err.contains("<stdin>:2") && ran.err.contains("in `log(x)`"), "{}", ran.err);
    let ran = script(&["--max-bits", "200", "--each", "x", "agm(1, x)/agm(3, 5) - 1"], "9");
    assert_eq!((ran.out.as_str(), ran.code), ("\n", 3));
    assert!(ran.err.contains("the value is 0 ±"), "{}", ran.err);
    let ran = script(&["--json", "--each", "x", "log(x)"], "1\n0\n");
    let objects: Vec<serde_json::Value> =
        ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!([&objects[0]["value"], &objects[1]["error"]["kind"]], ["0", "no-value"]);
}
