"""`N`. Right values are SymPy's own at more digits, or closed forms."""

import itertools
from fractions import Fraction

import mpexpr
import pytest
import sympy as s
from mpexpr._sympy_functions import FORMULAS, SAME
from sympy import I, Integral, Limit, Product, Rational, Sum, oo, pi

x, y, k, n = s.symbols("x y k n")
POINTS = [Rational(2, 7), Rational(-9, 4), Rational(13, 5), Rational(1, 3) - I * Rational(5, 4)]
INSIDE = [Rational(2, 7), Rational(5, 6)]
WHOLE = [s.Integer(0), s.Integer(1), s.Integer(4)]


def alike(functions, domains):
    return {function: domains for function in functions}


# The values for each argument, where those are not POINTS for one.
DOMAINS = {
    **alike([s.atan2, s.Min, s.Max, s.Mod], [POINTS[:3], POINTS[1:3]]),
    **alike([s.erfinv, s.erfcinv], [INSIDE]),
    **alike([s.besselj, s.bessely, s.besseli, s.besselk, s.hankel1, s.hankel2], [POINTS[:2] + WHOLE, POINTS]),
    **alike([s.uppergamma, s.lowergamma, s.expint, s.polylog], [POINTS[:1] + WHOLE[2:], POINTS]),
    **alike([s.polygamma, s.jn, s.yn, s.legendre, s.chebyshevt, s.chebyshevu], [WHOLE, POINTS]),
    **alike([s.binomial, s.rf, s.ff], [POINTS + WHOLE, POINTS[:1] + WHOLE]),
    **alike([s.beta, s.erf2], [POINTS, POINTS[:1]]),
    **alike([s.betainc, s.betainc_regularized], [INSIDE, INSIDE[:1], [s.S.Zero, Rational(1, 9)], INSIDE]),
    **alike([s.lucas, s.fibonacci], [[*WHOLE, s.Integer(-5)]]),
    s.elliptic_f: [POINTS[:3], INSIDE],
    s.Heaviside: [POINTS[:3] + WHOLE],
    s.KroneckerDelta: [WHOLE, WHOLE],
    s.bernoulli: [POINTS + WHOLE],
    s.dirichlet_eta: [POINTS + WHOLE],
    s.acoth: [POINTS + WHOLE[:1]],
    s.laguerre: [[*WHOLE, s.Integer(-2)], POINTS],
}
# SymPy evaluates these only through its own rewriting.
NUMERIC = {
    s.jn: lambda n, z: s.expand_func(s.jn(n, z)),
    s.yn: lambda n, z: s.expand_func(s.yn(n, z)),
    s.erf2: lambda a, b: s.erf2(a, b).rewrite(s.erf),
    s.erfcinv: lambda z: s.erfcinv(z).rewrite(s.erfinv),
}


def assert_near(answer, expected):
    assert abs(s.N(answer, 50) - s.N(expected, 50)).evalf() < 1e-28


@pytest.mark.parametrize("function", [kind for kind in [*SAME, *FORMULAS] if kind is not s.hyper], ids=str)
def test_each_function_means_what_it_does_in_sympy(function):
    domains = DOMAINS.get(function, [POINTS])
    symbols = s.symbols(f"a:{len(domains)}")
    for point in itertools.product(*domains):
        answer = mpexpr.N(function(*symbols), places=30, subs=dict(zip(symbols, point, strict=True)))
        assert_near(answer, NUMERIC.get(function, function)(*point))


@pytest.mark.parametrize(
    "expression",
    [
        s.EulerGamma + s.Catalan * s.GoldenRatio - s.E / s.TribonacciConstant,
        (-2) ** Rational(1, 3) + I**pi,
        s.log(7, 3, evaluate=False),
        s.LambertW(Rational(-1, 5), -1),
        s.zeta(Rational(5, 2), Rational(1, 3)),
        s.elliptic_e(Rational(1, 2), Rational(1, 3)),
        s.harmonic(Rational(7, 2), 3),
        s.bernoulli(Rational(7, 2), Rational(1, 3)),
        s.hyper([], [], pi) + s.hyper([pi], [], -2) + s.hyper([], [pi], 2) + s.hyper([1], [pi], 2),
        s.hyper([1, s.S.Half], [pi], 3),
        s.CRootOf(x**5 - 4 * x + 1, 1),
        s.AlgebraicNumber(s.sqrt(2), [3, 1]),
        s.UnevaluatedExpr(pi) * 2,
    ],
    ids=str,
)
def test_other_forms(expression):
    assert_near(mpexpr.N(expression), expression.doit())


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
        (Sum((-1) ** k / (2 * k + 1), (k, 0, oo)), pi / 4),
        (Sum(1 / (k**2 + 1), (k, -oo, oo)), pi * s.coth(pi)),
        (Sum(s.factorial(k) ** 2 / s.factorial(2 * k), (k, 0, oo)), Rational(4, 3) + 2 * pi / (9 * s.sqrt(3))),
        (Sum(k * n, (k, 1, n), (n, 1, 4)), 65),
        (Sum(s.bernoulli(3, k), (k, -2, 0)), -18),
        (s.Subs(x + 2 * y, (x, y), (y, 1)), 3),
        (s.betainc(1, 0, 0, s.S.Half), s.log(2)),
        (s.beta(pi, evaluate=False), s.gamma(pi) ** 2 / s.gamma(2 * pi)),
        (s.Subs(s.Piecewise((s.zoo, s.Eq(x, 0)), (oo, s.Eq(x, oo)), (s.Heaviside(x, s.nan) / x, True)), x, 4), 0.25),
        (Sum(k, (k, 6, 2)), -12),
        (Sum(k, (k, n, 2), (n, 2, 5)), 2 + 0 - 3 - 7),
        (Sum(2**-k, (k, oo, 0)), -1),
        (Product(k, (k, 6, 2)), Rational(1, 60)),
        (Product(1 + 1 / k**2, (k, 1, oo)), s.sinh(pi) / pi),
        (Integral(s.exp(-(x**2)), (x, -oo, oo)), s.sqrt(pi)),
        (Integral(s.log(x) / s.sqrt(x), (x, 1, 0)), 4),
        (Integral(x * y, (y, 0, x), (x, 0, 1)), Rational(1, 8)),
        (Integral(Integral(x, (x, 0, x)), (x, 0, 3)), Rational(9, 2)),
        (Integral(s.Piecewise((0, x < -1), (x, s.And(x <= 1, s.Ne(x, 5))), (2, x < oo)), (x, 0, 2)), Rational(5, 2)),
        (Limit(s.Abs(x) / x, x, 0), 1),
        (Limit(s.Abs(x) / x, x, 0, "-"), -1),
        (Limit((1 + 1 / x) ** x, x, oo), s.E),
        (s.Subs(s.Derivative(s.sin(x * y), x, 2, y), (x, y), (1, 2)), -4 * s.sin(2) - 4 * s.cos(2)),
    ],
    ids=str,
)
def test_variables_are_bound_as_in_sympy(expression, expected):
    assert_near(mpexpr.N(expression, places=30), expected)


def test_digits_that_sympy_would_need_told_about():
    tiny = Rational(1, 10**500)
    assert str(mpexpr.N((1 - s.cos(tiny)) / tiny**2, 10)) == "0.5000000000"
    assert str(mpexpr.N(s.sin(1) ** 2 + s.cos(1) ** 2 - 1)) == "0"
    assert mpexpr.N(s.log(s.exp(x)), subs={x: 0.1}).fraction() == Fraction(0.1)


@pytest.mark.parametrize("name", ["pi", "sin", "1/0", "x); y = (2", "<b>", "", "é\n"])
def test_a_symbols_name_stays_a_name(name):
    symbol = s.Symbol(name)
    assert mpexpr.N(Sum(symbol, (symbol, 1, 4)) + symbol, subs={symbol: "1/2"}) == 10.5
    with pytest.raises(mpexpr.UnknownNameError) as caught:
        mpexpr.N(symbol + pi)
    assert repr(name) in caught.value.message


def test_subs_are_read_with_the_options_and_not_evaluated_alone():
    assert mpexpr.N(x + y, subs={x: "sin(30)", "y": "1,5"}, degrees=True, decimal_comma=True) == 2
    assert mpexpr.N(s.log(x) / s.log(10), 5, subs={x: "10^10^10"}) == 10**10


def test_messages_speak_of_what_the_user_wrote():
    with pytest.raises(mpexpr.NoValueError, match="as k goes"):
        mpexpr.N(Sum(1 / k, (k, 1, oo)))
    with pytest.raises(mpexpr.NoValueError, match="Piecewise"):
        mpexpr.N(s.Piecewise((1, x > 0)), subs={x: -1})


def test_symbols_of_one_name_stay_apart():
    first, second, third = s.Dummy("x"), s.Dummy("x"), s.Symbol("x", positive=True)
    f = mpexpr.compile(first + 10 * second + 100 * third + 1000 * x, first, second, third, x)
    assert (f(1, 2, 3, 4), f.parameters, f.text) == (4321, ("x",) * 4, None)


class Sine(s.sin):
    """A subclass, which may mean anything."""


@pytest.mark.parametrize(
    ("expression", "name"),
    [
        (s.Function("sin")(1), "sin"),
        (Sine(1), "Sine"),
        (s.meijerg([[1], []], [[1], []], pi), "meijerg"),
        (1 + s.mathieuc(1, 2, 3), "mathieuc"),
        (s.hyper([1, 1, 1], [2, 3], s.S.Half), "hyper"),
        (s.KroneckerDelta(k, n, (0, 2)), "KroneckerDelta"),
        (s.gegenbauer(n, -s.S.Half, x), "gegenbauer"),
        (s.fibonacci(n, x), "fibonacci"),
        (s.polygamma(s.S.Half, 3), "polygamma"),
        (Integral(x, x), "Integral"),
        (s.CRootOf(x**5 - x + 1, 2), "CRootOf"),
        (s.Matrix([1]), "Matrix"),
        (s.IndexedBase("a")[1], "Indexed"),
        (s.Order(x), "Order"),
    ],
)
def test_what_is_lacking_is_named(expression, name):
    with pytest.raises(mpexpr.UnsupportedError, match=name):
        mpexpr.N(expression)


@pytest.mark.parametrize(
    "expression",
    [s.nan, s.zoo, Sum(1 / k, (k, 1, oo)), Integral(1 / x, (x, -1, 2)), s.Subs(s.Piecewise((1, x > 0)), x, -1)],
)
def test_what_has_no_value(expression):
    with pytest.raises(mpexpr.NoValueError):
        mpexpr.N(expression)


def test_a_deep_or_shared_tree_is_walked_without_recursion():
    deep = shared = s.sqrt(2)
    for _ in range(20_000):
        deep = s.Basic.__new__(s.Add, deep, s.S.One)
    for _ in range(200):
        shared = s.Basic.__new__(s.Add, shared, shared)
    assert str(mpexpr.N(deep, 9)) == "20001.4142"
    assert float(mpexpr.N(shared)) == 2**200.5


def test_a_huge_integer_needs_no_text():
    assert mpexpr.N(Rational(7**50_000 + 1, 7**50_000) - 1, 5).fraction() == Fraction(1, 7**50_000)
