//! Which functions stay usable beside a variable of their name.
//!
//! After `sin = 2`, the text `sin(3)` is still a sine. But scripts were written in which `not = 2; not(3)` is a product, and
//! no later built-in may change what they mean. So a variable hides every function that is not listed here.

/// The functions of the first release, in order. This list never grows.
#[rustfmt::skip]
const SENIOR: &[&str] = &[
    "abs", "acos", "acosh", "acot", "agm", "arccos", "arccosh", "arccot", "arcosh", "arcsin", "arcsinh",
    "arctan", "arctan2", "arctanh", "arg", "arsinh", "artanh", "asin", "asinh", "atan", "atan2", "atanh",
    "binomial", "cbrt", "ceil", "coeff", "conj", "cos", "cosh", "cot", "coth", "csc", "diff", "ellipe",
    "ellipk", "erf", "erfc", "exp", "exp10", "exp2", "expm1", "factorial", "floor", "frac", "gamma", "gcd",
    "hypot", "im", "lambertw", "lcm", "lgamma", "ln", "log", "log10", "log1p", "log2", "max", "min", "mod",
    "re", "revert", "root", "round", "sec", "series", "sgn", "sign", "sin", "sinh", "solve", "sqrt", "tan",
    "tanh", "trunc", "zeta",
];

/// Whether a call of `name` is one of these functions, even if the user has a variable of that name.
pub fn outlives_variables(name: &str) -> bool {
    let lowercase = || name.bytes().map(|byte| byte.to_ascii_lowercase());
    SENIOR.binary_search_by(|senior| senior.bytes().cmp(lowercase())).is_ok()
}
