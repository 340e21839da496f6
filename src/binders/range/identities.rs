//! Built-ins in terms of others. Each formula equals its function wherever the formula has a value, so 1/0 stands
//! where none is offered.

use std::sync::OnceLock;

use crate::builtins::Builtin;
use crate::graph::{self, AngleUnit, Folding, Names, Op, Program, Rewriter};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts};
use crate::syntax::{DecimalMark, Source};

/// The signature of a built-in, with x for its last argument and a for the one before, and its formula.
type Identity = (&'static str, &'static str);

/// These are always written out, so that each pole, cut, kink and step belongs to a node with a [role](super::Role).
const PLAIN: [Identity; 33] = [
    ("tan(x)", "sin(x)/cos(x)"),
    ("cot(x)", "cos(x)/sin(x)"),
    ("sec(x)", "1/cos(x)"),
    ("csc(x)", "1/sin(x)"),
    ("tanh(x)", "sinh(x)/cosh(x)"),
    ("coth(x)", "cosh(x)/sinh(x)"),
    ("sech(x)", "1/cosh(x)"),
    ("csch(x)", "1/sinh(x)"),
    ("exp2(x)", "2^x"),
    ("exp10(x)", "10^x"),
    ("log2(x)", "log(x)/log(2)"),
    ("log10(x)", "log(x)/log(10)"),
    ("log1p(x)", "log(1 + x)"),
    ("log(a, x)", "log(a)/log(x)"),
    ("cbrt(x)", "root(x, 3)"),
    ("root(a, x)", "if(and(mod(x, 2) == 1, im(a) == 0, a < 0), -(-a)^(1/x), a^(1/x))"),
    ("hypot(a, x)", "sqrt(re(a)^2 + im(a)^2 + re(x)^2 + im(x)^2)"),
    ("arg(x)", "im(log(x))"),
    ("atan2(a, x)", "if(and(im(a) == 0, im(x) == 0), im(log(x + i*a)), 1/0)"),
    ("acot(x)", "atan(1/x)"),
    ("ceil(x)", "-floor(-x)"),
    ("trunc(x)", "if(x < 0, -floor(-x), floor(x))"),
    ("round(x)", "if(x < 0, -floor(1/2 - x), floor(x + 1/2))"),
    ("frac(x)", "x - floor(x)"),
    ("mod(a, x)", "if(im(x) == 0, a - x*floor(a/x), 1/0)"),
    ("min(a, x)", "if(a < x, a, x)"),
    ("max(a, x)", "if(a < x, x, a)"),
    ("<(a, x)", "if(im(x) == 0, a - x < 0, 1/0 < 0)"),
    ("<=(a, x)", "if(im(x) == 0, a - x <= 0, 1/0 <= 0)"),
    (">(a, x)", "if(im(x) == 0, a - x > 0, 1/0 > 0)"),
    (">=(a, x)", "if(im(x) == 0, a - x >= 0, 1/0 >= 0)"),
    ("==(a, x)", "a - x == 0"),
    ("!=(a, x)", "a - x != 0"),
];

/// These are tried where a function has no series at the point that its argument tends to. In those with a
/// logarithm, u is some real number of at most 1 in size. It covers the later terms of the series in DLMF 6.6, 10.8, 10.31,
/// 19.12 and 25.2.4.
const AT_A_POINT: [Identity; 22] = [
    ("asin(x)", "if(x < 0, 2*atan(sqrt((1 + x)/(1 - x))) - pi/2, pi/2 - 2*atan(sqrt((1 - x)/(1 + x))))"),
    ("acos(x)", "if(x < 0, pi - 2*atan(sqrt((1 + x)/(1 - x))), 2*atan(sqrt((1 - x)/(1 + x))))"),
    ("atanh(x)", "(log(1 + x) - log(1 - x))/2"),
    ("acosh(x)", "log(x + sqrt(x + 1)*sqrt(x - 1))"),
    ("gamma(x)", "gamma(x + 1)/x"),
    ("factorial(x)", "factorial(x + 1)/(x + 1)"),
    ("lgamma(x)", "lgamma(x + 1) - log(x)"),
    ("digamma(x)", "digamma(x + 1) - 1/x"),
    ("besselj(a, x)", "(x/2)^a*hyp0f1(a + 1, -x^2/4)/gamma(a + 1)"),
    ("besseli(a, x)", "(x/2)^a*hyp0f1(a + 1, x^2/4)/gamma(a + 1)"),
    ("gamma_lower(a, x)", "x^a*hyp1f1(a, a + 1, -x)/a"),
    ("gamma(a, x)", "gamma(a) - gamma_lower(a, x)"),
    ("li(x)", "if(x > 0, ei(log(x)), 1/0)"),
    ("ei(x)", "if(and(x > -1/2, x < 1/2), euler + log(abs(x)) + 2*u*x, 1/0)"),
    ("ci(x)", "if(and(x > 0, x < 1/2), euler + log(x) + u*x^2, 1/0)"),
    ("chi(x)", "if(and(x > 0, x < 1/2), euler + log(x) + u*x^2, 1/0)"),
    (
        "expint(a, x)",
        "if(a == 1, if(x > 0, -ei(-x), 1/0), if(a > 1, (exp(-x) - x*expint(a - 1, x))/(a - 1), 1/0))",
    ),
    (
        "besselk(a, x)",
        "if(a != floor(a), pi/2*(besseli(-a, x) - besseli(a, x))/sin(pi*a), if(or(a < 0, x <= 0, x >= 1/2), 1/0, \
         if(a == 0, -log(x/2) - euler + u*x^2*(1 - log(x)), \
         if(a == 1, 1/x + u*x*(1 - log(x)), besselk(a - 2, x) + 2*(a - 1)/x*besselk(a - 1, x)))))",
    ),
    (
        "bessely(a, x)",
        "if(a != floor(a), (besselj(a, x)*cos(pi*a) - besselj(-a, x))/sin(pi*a), if(or(a < 0, x <= 0, x >= 1/2), 1/0, \
         if(a == 0, 2/pi*(log(x/2) + euler) + u*x^2*(1 - log(x)), \
         if(a == 1, -2/(pi*x) + u*x*(1 - log(x)), 2*(a - 1)/x*bessely(a - 1, x) - bessely(a - 2, x)))))",
    ),
    ("ellipk(x)", "if(and(x > 1/2, x < 1), log(4) - log(1 - x)/2 + u*(1 - x)*(1 - log(1 - x)), 1/0)"),
    ("ellipe(x)", "if(and(x > 1/2, x < 1), 1 + u*(1 - x)*(1 - log(1 - x)), 1/0)"),
    ("zeta(x)", "if(and(x > 1/2, x < 3/2), 1/(x - 1) + euler + u*(x - 1), 1/0)"),
];

/// These are tried where an argument grows. They lead to lgamma, digamma and hyperu, whose expansions are known.
const FAR_OUT: [Identity; 31] = [
    ("expm1(x)", "exp(x) - 1"),
    ("sinc(x)", "sin(x)/x"),
    ("atan(x)", "if(x > 0, pi/2, -pi/2) - atan(1/x)"),
    ("asinh(x)", "if(x > 0, log(x + sqrt(x^2 + 1)), -log(sqrt(x^2 + 1) - x))"),
    ("acosh(x)", "log(x + sqrt(x + 1)*sqrt(x - 1))"),
    ("gamma(x)", "exp(lgamma(x))"),
    ("factorial(x)", "gamma(x + 1)"),
    ("binomial(a, x)", "gamma(a + 1)/(gamma(x + 1)*gamma(a - x + 1))"),
    ("beta(a, x)", "gamma(a)*gamma(x)/gamma(a + x)"),
    ("rising(a, x)", "gamma(a + x)/gamma(a)"),
    ("harmonic(x)", "digamma(x + 1) + euler"),
    ("fibonacci(x)", "(phi^x - cos(pi*x)*phi^(-x))/sqrt(5)"),
    ("erf(x)", "1 - erfc(x)"),
    ("erfc(x)", "if(x > 0, gamma(1/2, x^2)/sqrt(pi), 2 - erfc(-x))"),
    ("erfcx(x)", "exp(x^2)*erfc(x)"),
    ("normcdf(x)", "erfc(-x/sqrt(2))/2"),
    ("gamma(a, x)", "exp(-x)*hyperu(1 - a, 1 - a, x)"),
    ("gamma_lower(a, x)", "gamma(a) - gamma(a, x)"),
    ("gamma_q(a, x)", "gamma(a, x)/gamma(a)"),
    ("gamma_p(a, x)", "1 - gamma(a, x)/gamma(a)"),
    ("expint(a, x)", "x^(a - 1)*exp(-x)*hyperu(a, a, x)"),
    ("ei(x)", "if(x < 0, -expint(1, -x), 1/0)"),
    ("si(x)", "if(x > 0, pi/2 + im(expint(1, i*x)), -si(-x))"),
    ("ci(x)", "if(x > 0, -re(expint(1, i*x)), 1/0)"),
    ("besselk(a, x)", "sqrt(pi)*(2*x)^a*exp(-x)*hyperu(a + 1/2, 2*a + 1, 2*x)"),
    ("besselj(a, x)", "if(x > 0, 2/pi*im(exp(-i*pi*a/2)*besselk(a, -i*x)), 1/0)"),
    ("bessely(a, x)", "if(x > 0, -2/pi*re(exp(-i*pi*a/2)*besselk(a, -i*x)), 1/0)"),
    (
        "airyai(x)",
        "if(x > 0, sqrt(x/3)/pi*besselk(1/3, 2/3*x^(3/2)), sqrt(-x)/3*(besselj(1/3, 2/3*(-x)^(3/2)) + besselj(-1/3, 2/3*(-x)^(3/2))))",
    ),
    ("fresnelc(x)", "if(x > 0, 1/2 - re(exp(i*pi/4)*gamma(1/2, -i*pi*x^2/2))/sqrt(2*pi), -fresnelc(-x))"),
    ("fresnels(x)", "if(x > 0, 1/2 - im(exp(i*pi/4)*gamma(1/2, -i*pi*x^2/2))/sqrt(2*pi), -fresnels(-x))"),
    ("atanh(x)", "(log(1 + x) - log(1 - x))/2"),
];

/// A table, with each formula compiled when it is first wanted.
struct Table<const N: usize> {
    identities: [Identity; N],
    programs: [OnceLock<Option<Program>>; N],
}

impl<const N: usize> Table<N> {
    const fn new(identities: [Identity; N]) -> Self {
        Self { identities, programs: [const { OnceLock::new() }; N] }
    }

    fn formula(&'static self, row: &Builtin, finish: fn(Program) -> Program) -> Option<&'static Program> {
        let parameters: &[&str] = match row.parameters.len() {
            1 => &["x", "u"],
            2 => &["a", "x", "u"],
            _ => return None,
        };
        let list = if row.parameters.len() == 1 { "(x)" } else { "(a, x)" };
        let place =
            self.identities.iter().position(|identity| identity.0.strip_suffix(list) == Some(row.name()))?;
        self.programs[place]
            .get_or_init(|| compiled(self.identities[place].1, parameters).map(finish))
            .as_ref()
    }
}

fn compiled(text: &str, parameters: &[&str]) -> Option<Program> {
    let (source, names) = (Source::new(text, DecimalMark::Point), Names::default());
    let statement = source.statement(&mut 0, &names).ok()??;
    let definition = graph::resolve(&statement.items, Some(parameters), &names, AngleUnit::Radians).ok()?;
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    let context = Context::new(Algorithms::Auto, &constants, &interrupts);
    graph::compile(&definition, Folding { enabled: true, real: false }, &context).ok()
}

/// A program of `count` arguments, with the plain identities and its short sums and products written out.
pub(super) fn written_out(program: &Program, count: usize) -> Program {
    let (rewriter, arguments) = Rewriter::new(count, &program.nodes[program.root()].span);
    let mut rewriter = rewriter.writing_out(plain);
    let root = rewriter.copy(program, &arguments);
    rewriter.finish(root, &program.names)
}

fn plain(row: &'static Builtin, operands: &[&Op]) -> Option<&'static Program> {
    static TABLE: Table<{ PLAIN.len() }> = Table::new(PLAIN);
    let is_against_zero = operands.last()?.as_number().is_some_and(|number| number.is_zero());
    if super::Role::of_row(row) == super::Role::Compare && is_against_zero {
        return None;
    }
    TABLE.formula(row, |program| program)
}

pub(super) fn at_a_point(row: &Builtin) -> Option<&'static Program> {
    static TABLE: Table<{ AT_A_POINT.len() }> = Table::new(AT_A_POINT);
    TABLE.formula(row, |program| written_out(&program, 3))
}

pub(super) fn far_out(row: &Builtin) -> Option<&'static Program> {
    static TABLE: Table<{ FAR_OUT.len() }> = Table::new(FAR_OUT);
    TABLE.formula(row, |program| written_out(&program, 3))
}

/// The signature and the formula of each, for the test that holds them against their functions.
pub fn all_identities() -> impl Iterator<Item = (&'static str, &'static str)> {
    PLAIN.into_iter().chain(AT_A_POINT).chain(FAR_OUT)
}
