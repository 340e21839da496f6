//! What to write in place of a name that other calculators have.

const HINTS: &[(&[&str], &str)] = &[
    (&["pow", "power"], "write x^y"),
    (&["int", "integerpart"], "write trunc(x) or floor(x)"),
    (&["fabs"], "write abs(x)"),
    (&["ceiling"], "write ceil(x)"),
    (&["ncr", "comb", "choose"], "write binomial(n, k)"),
    (&["fact"], "write n!"),
    (&["lg"], "write log10(x) or log2(x)"),
    (&["sech"], "write 1/cosh(x)"),
    (&["csch"], "write 1/sinh(x)"),
    (&["digamma", "psi"], "write diff(lgamma(t), t, x)"),
    (&["eulergamma"], "write euler"),
    (&["goldenratio"], "write phi"),
    (&["j"], "the square root of -1 is i"),
    (&["deg", "degree", "degrees"], "write 30°, or use --degrees"),
    (&["true", "false"], "a condition is a comparison, such as x > 0"),
    (&["last"], "the last result is ans"),
    (&["inf", "infinity", "nan"], "every value here is a finite number"),
    (&["help"], "mpexpr --help lists the options, and :help in the REPL lists the built-ins"),
];

/// Advice for a name that is not defined, if it is well known elsewhere.
pub(super) fn for_name(name: &str) -> Option<&'static str> {
    HINTS.iter().find(|hint| hint.0.iter().any(|known| known.eq_ignore_ascii_case(name))).map(|hint| hint.1)
}
