//! The wording of errors.

use crate::run::{run, script};

#[test]
fn messages_say_what_is_wrong_where_and_what_to_do() {
    let inputs = [
        "6/2(1+2)",
        "e^2pi",
        "100 - 1,9",
        "1,000",
        "1 2",
        "2 +",
        "2 * / 3",
        "(1 + 2",
        "1 + 2)",
        "[1 + 2)",
        "50%",
        "2 + 2 = 4",
        "|-3|",
        "sine(1)",
        "sqrt2",
        "pie",
        "x + 1",
        "sin 1",
        "sin + 1",
        "fac(5)",
        "nsum(1/n^2, n, 1, 5)",
        "f(n) = n*f(n - 1)",
        "4*a(1)",
        "solve(x=1, 2, x^2 - 2)",
        "2 1/2",
        "sin^-1(1)",
        "np.round(2.5)",
        "e(2)",
        "log(1,000)",
        "9.11(28)e-31",
        "=-3^2",
        "obase=2; 5",
        "cos(x) = 2",
        "cos(x) = x",
        "f(x) = x",
        "atan(1, 2)",
        "=ROUND(2.5; 0)",
        r"\lg 100",
        r"1\,000",
        "biomial(10, 3)",
        "pi(1, 2)",
        "solve(x^2 = 2)",
        "50% - 3",
        "7\\2",
        "log(1, 2, 3)",
        "f(x, x) = 1",
        "ans = 1",
        "(1 < 2)*3",
        "1 < 2 and 2 < 3",
        "1 < 2 || 2 < 3",
        "not 1 < 2",
        "1 < 2 < 3",
        "２ × π ÷ (１ − １)",
        "f(x) = 1/x; 2 + f(0)",
        "1 + tan(pi/2)",
        "2^2^2^2^2^2",
        "exp(-1e30)",
        "sin(1e1000000000)",
        "series(1 + abs(x), x, 3)",
        "diff(x*abs(x), x, 0)",
        "solve(cos(x)^2 - 2x*cos(x) + x^2, x, 1)",
        "solve(exp(x), x, 1, 2)",
        "solve(tan(x), x, 1, 2)",
    ];
    let mut text: String = inputs.iter().map(|input| run(&[input]).err + "\n").collect();
    for input in ["1 + 1/(agm(1, 9)/agm(3, 5) - 1)", "floor(agm(1, 9)/agm(3, 5))", "agm(1, 9)/agm(3, 5) == 1"]
    {
        text += &(run(&["--max-bits", "1000", input]).err + "\n");
    }
    text += &script(&[], "1\n:digit 5\n:format roman\n:digits -1\n1 +").err;
    insta::assert_snapshot!("errors", text);
}
