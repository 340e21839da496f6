//! Names that other tools have. All are matched in any case.

use crate::builtins::{self, Builtin};

/// Other names of our built-ins, and ours.
#[rustfmt::skip]
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["loggamma", "lngamma"], "lgamma"),
    (&["tgamma"], "gamma"),
    (&["productlog"], "lambertw"),
    (&["elliptick"], "ellipk"),
    (&["elliptice"], "ellipe"),
    (&["ellipticf", "ellipkinc"], "ellipf"),
    (&["expn"], "expint"),
    (&["eval_legendre"], "legendre"),
    (&["continuedfraction"], "contfrac"),
    (&["pochhammer", "poch"], "rising"),
    (&["fib"], "fibonacci"),
    (&["harmonicnumber"], "harmonic"),
    (&["bernoullib", "bernfrac"], "bernoulli"),
    (&["lowergamma"], "gamma_lower"),
    (&["gammaincc"], "gamma_q"),
    (&["ncdf", "ndtr"], "normcdf"),
    (&["ndtri"], "norminv"),
    (&["expi"], "ei"),
    (&["legendrep"], "legendre"),
    (&["hypergeometric0f1"], "hyp0f1"),
    (&["hypergeometric1f1"], "hyp1f1"),
    (&["hypergeometric2f1"], "hyp2f1"),
    (&["hypergeometricu"], "hyperu"),
    (&["ceiling"], "ceil"),
    (&["fabs"], "abs"),
    (&["fact"], "factorial"),
    (&["choose", "comb", "combin", "ncr"], "binomial"),
    (&["signum"], "sign"),
    (&["conjugate"], "conj"),
    (&["real"], "re"),
    (&["imag"], "im"),
    (&["eulergamma", "euler_gamma"], "euler"),
    (&["goldenratio", "varphi"], "phi"),
    (&["m_pi"], "pi"),
    (&["m_e"], "e"),
];

/// The same for those that take two arguments, where ours may also take one.
const SYNONYMS_OF_TWO: &[(&[&str], &str)] =
    &[(&["ellipeinc"], "ellipe"), (&["hurwitz", "hurwitzzeta"], "zeta"), (&["uppergamma"], "gamma")];

/// The modules whose names may stand before a function or a constant.
const MODULES: &[&str] =
    &["math", "cmath", "np", "numpy", "scipy", "special", "mp", "mpmath", "sp", "sympy", "std"];

/// Functions of some of those that differ from ours of that name, and how.
const FALSE_FRIENDS: &[(&str, &[&str], &str)] = &[
    ("round", MODULES, "write round(x) if ties may go away from zero"),
    ("max", &["np", "numpy"], "its second argument is an axis; write max(a, b) for the greater of two"),
    ("min", &["np", "numpy"], "its second argument is an axis; write min(a, b) for the lesser of two"),
    (
        "cbrt",
        &["mp", "mpmath", "sp", "sympy"],
        "write x^(1/3) for the principal root, or cbrt(x) for the real one",
    ),
    ("root", MODULES, "write x^(1/n) for the principal root, or root(x, n) for the real one"),
    ("sinc", &["np", "numpy", "scipy", "special"], "it is normalised; write sinc(pi*x)"),
    (
        "betainc",
        &["mp", "mpmath", "sp", "sympy"],
        "it runs from x1 to x2; write betainc(a, b, x2) - betainc(a, b, x1), times beta(a, b) unless regularised",
    ),
    (
        "legendre",
        &["np", "numpy", "scipy", "special"],
        "it gives a polynomial; write legendre(n, x) for its value",
    ),
    ("bernoulli", &["scipy", "special"], "it gives a list; write bernoulli(n) for one number"),
    ("fraction", MODULES, "it takes a numerator and a denominator; write p/q"),
    ("euler", &["sp", "sympy", "special"], "it gives Euler's numbers; write euler for his constant"),
];

/// What to write for a name that has no one meaning, or no function here.
const HINTS: &[(&[&str], &str)] = &[
    (&["int"], "write trunc(x) or floor(x) for the whole part, or integrate(f, x, a, b)"),
    (&["integerpart"], "write trunc(x) or floor(x)"),
    (&["fac"], "write factorial(n), or n!"),
    (&["lg"], "write log10(x) or log2(x)"),
    (&["fmod", "rem"], "write x - y*trunc(x/y), or mod(x, y) for the sign of y"),
    (&["jv", "yv", "iv", "kv"], "the Bessel functions are besselj(n, x), bessely, besseli and besselk"),
    (&["airy", "fresnel", "sici"], "these come one at a time, as airyai(x), fresnels(x) or si(x)"),
    (&["rf"], "write rising(x, n)"),
    (&["psi"], "write digamma(x) or polygamma(n, x)"),
    (
        &["gammainc", "incgam"],
        "write gamma(a, x) or gamma_lower(a, x), or for the regularised ones gamma_q or gamma_p",
    ),
    (&["e1", "exp1", "eint1"], "write expint(1, x)"),
    (&["dilog", "spence"], "write polylog(2, x), or polylog(2, 1 - x) for Spence's function"),
    (&["findroot", "nsolve", "fsolve", "fzero"], "write solve(f, x, guess)"),
    (&["taylor"], "write series(f, x, n)"),
    (&["radians"], "write x°"),
    (&["j"], "the square root of -1 is i"),
    (
        &["deg", "degree", "degrees"],
        "write 30° for an angle in degrees, or x/1° for the degrees in x; see also --degrees",
    ),
    (&["evalf", "vpa"], "write the expression alone; -d N sets its digits"),
    (&["pm"], "write the sum and the difference one at a time"),
    (&["true", "false"], "a condition is a comparison, such as x > 0"),
    (&["last"], "the last result is ans"),
    (&["nan"], "every value here is a finite number"),
    (&["infinity", "infty", "oo"], "write inf, as the end of a range or the point of a limit"),
    (
        &["nsum", "sumnum", "suminf", "sumalt", "summation", "fsum"],
        "write sum(f, k, a, b), where b may be inf",
    ),
    (&["nprod", "prodinf", "nproduct"], "write product(f, k, a, b), where b may be inf"),
    (&["quad", "intnum", "nintegrate", "integral"], "write integrate(f, x, a, b)"),
    (&["lim", "limitnum"], "write limit(f, x, a)"),
    (&["polroots", "polyroots", "nroots"], "write roots(p, x)"),
    (&["help"], "mpexpr --help lists the options, and :help in the REPL explains the built-ins"),
];

fn is_among(name: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Advice for a name that is not defined, if it is well known elsewhere.
pub fn hint(name: &str) -> Option<&'static str> {
    HINTS.iter().find(|hint| is_among(name, hint.0)).map(|hint| hint.1)
}

/// The row that a name of another tool stands for.
pub(super) fn synonym(name: &str) -> Option<&'static Builtin> {
    match () {
        () if name.len() < 3 => None,
        () if is_among(name, &["pow", "power"]) => Some(&builtins::POWER),
        () if is_among(name, &["gammaln"]) => Some(&builtins::REAL_LGAMMA),
        () => match SYNONYMS_OF_TWO.iter().find(|synonym| is_among(name, synonym.0)) {
            Some(synonym) => builtins::named(synonym.1).find(|row| row.takes_count(2)),
            None => builtins::named(SYNONYMS.iter().find(|synonym| is_among(name, synonym.0))?.1).next(),
        },
    }
}

/// The first row that has this name, here or in another tool.
pub(super) fn row(name: &str) -> Option<&'static Builtin> {
    builtins::named(name).next().or_else(|| synonym(name))
}

pub(super) fn is_module(name: &str) -> bool {
    is_among(name, MODULES)
}

/// How `module.name` differs from our function of that name, if it does.
pub(super) fn false_friend(module: &str, name: &str) -> Option<&'static str> {
    let friend =
        FALSE_FRIENDS.iter().find(|friend| is_among(name, &[friend.0]) && is_among(module, friend.1));
    friend.map(|friend| friend.2)
}

/// The row that `module.name` stands for, unless that differs from all of ours.
pub(super) fn in_module(module: &str, name: &str) -> Option<&'static Builtin> {
    if false_friend(module, name).is_some() {
        return None;
    } else if name == "lgamma" && is_among(module, &["math", "std"]) {
        return Some(&builtins::REAL_LGAMMA);
    }
    let row = row(name)?;
    (row.binder.is_none() && row.branches.is_none()).then_some(row)
}
