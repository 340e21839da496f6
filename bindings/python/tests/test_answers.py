"""`eval`, and what an answer turns into. Right values are from mpmath and from Python's exact types."""

import copy
import math
import pickle
import sys
from decimal import Decimal, localcontext
from fractions import Fraction

import mpexpr
import mpmath
import pytest
import sympy


@pytest.mark.parametrize(
    ("text", "keywords", "digits"),
    [
        ("exp(sin(1/3)) - log(2)", {"digits": 30}, "0.693924328711201499015228461458"),
        ("pi", {}, "3.1415926535897932384626433832795028841971693993751"),
        ("pi", {"bits": 32}, "3.14159265"),
        ("100*pi", {"places": 2}, "314.16"),
        ("2/3", {"digits": 3, "rounding": "down"}, "0.666"),
        ("sin(30)", {"degrees": True}, "0.5"),
        ("255", {"base": 16}, "0xff"),
        ("2/6", {"format": "fraction"}, "1/3"),
        ("x*y", {"names": {"x": Fraction(1, 3), "y": "sqrt(9)"}}, "1"),
        ("2^100", {}, str(2**100)),
    ],
)
def test_digits(text, keywords, digits):
    answer = mpexpr.eval(text, **keywords)
    assert str(answer) == answer.digits == f"{answer}" == digits


def test_numbers_come_from_the_true_value_and_not_from_the_digits():
    answer = mpexpr.eval("sqrt(2)", digits=2)
    assert (float(answer), complex(answer), int(answer)) == (math.sqrt(2), math.sqrt(2) + 0j, 1)
    assert complex(mpexpr.eval("log(-1) + 1/3", digits=1)) == complex(1 / 3, math.pi)
    assert int(mpexpr.eval("-3 + 1e-70", digits=5)) == -2
    assert int(mpexpr.eval("1e-70")) == int(mpexpr.eval("integrate(sin(x), x, 0, pi/3)")) == 0
    assert float(mpexpr.eval("-1e999")) == -math.inf
    assert str(mpexpr.eval(answer, digits=20)) == "1.4142135623730950488"


def test_decimal_has_the_digits_whatever_the_context_and_the_format():
    with localcontext() as context:
        context.prec = 3
        assert mpexpr.eval("1e6/7", digits=8).decimal() == Decimal("142857.14")
        assert mpexpr.eval("1e6/7", digits=8, group=True, decimal_comma=True).decimal() == Decimal("142857.14")
    assert mpexpr.eval("1e-1000000000/3", digits=2).decimal() == Decimal("3.3e-1000000001")


def test_fraction_is_there_only_if_it_is_proved():
    third = mpexpr.eval("sin(pi/6)*2/3", digits=3)
    assert (third.fraction(), third.is_exact) == (Fraction(1, 3), False)
    assert mpexpr.eval("1/4").is_exact
    assert mpexpr.eval("pi").fraction() is None
    assert mpexpr.compile("x/3", "x").eval(2, digits=5).fraction() == Fraction(2, 3)


@pytest.mark.parametrize("digits", [1, 30, 2000])
def test_the_enclosure_holds_the_value_and_is_narrow(digits):
    low, high = mpexpr.eval("sqrt(2)", digits=digits).enclosure()
    assert low**2 < 2 < high**2
    assert high - low < Fraction(1, 10 ** (digits - 1))


def test_a_complex_answer_has_parts():
    answer = mpexpr.eval("(1 + 2i)/3", digits=4)
    assert (answer.real.fraction(), answer.imag.decimal()) == (Fraction(1, 3), Decimal("0.6667"))
    for conversion in (float, int, mpexpr.Answer.decimal, mpexpr.Answer.fraction, mpexpr.Answer.enclosure):
        with pytest.raises(mpexpr.NoValueError):
            conversion(answer)


@pytest.mark.parametrize(
    ("text", "spec", "expected"),
    [
        ("pi", ".20f", "3.14159265358979323846"),
        ("0.125 + 1e-30", ".2f", "0.13"),
        ("0.125", ".2f", "0.12"),
        ("1e6*pi", "+,.1f", "+3,141,592.7"),
        ("pi/1000", ".7e", "3.1415927e-3"),
        ("pi", "e", "3.141593e+0"),
        ("2/3", ".3%", "66.667%"),
        ("pi", ">10.5", "    3.1416"),
        ("pi", ">6", "  3.14"),
        ("pi", "g", "3.14159"),
        ("12", "06", "000012"),
        ("-1234", "+,", "-1.23E+3"),
        ("sin(pi)", ".3e", "0.000e+0"),
        ("2i", ">4", "  2i"),
    ],
)
def test_format_rounds_the_true_value_once(text, spec, expected):
    assert format(mpexpr.eval(text, digits=3), spec) == expected


@pytest.mark.parametrize(("text", "spec"), [("2i", "06"), ("2i", ".3f"), ("1", "q")])
def test_a_format_that_does_not_fit_is_refused(text, spec):
    with pytest.raises(mpexpr.UsageError):
        format(mpexpr.eval(text), spec)


def test_comparisons_are_of_true_values():
    tenth = mpexpr.eval("1/10", digits=1)
    assert tenth == Fraction(1, 10) == mpexpr.eval("log10(10^0.1)")
    assert tenth != 0.1 and tenth < 0.1 and Decimal("0.1") <= tenth < math.inf
    assert tenth not in ("0.1", None, (1, 10), math.nan)
    assert mpexpr.eval("1e-99", places=2) and not mpexpr.eval("sin(pi)")
    assert mpexpr.eval("pi > 3") and not mpexpr.eval("pi > 4")
    assert tenth < mpmath.inf and tenth > Decimal("-inf") and tenth != mpmath.nan and tenth != sympy.Symbol("x")
    with pytest.raises(TypeError):
        hash(tenth)


def test_a_list_has_items_and_is_no_number():
    roots = mpexpr.eval("roots(x^2 - 2, x)", digits=4)
    assert roots.item_digits == ("-1.414", "1.414")
    assert roots != 1
    for conversion in (float, int, mpmath.mpf, mpexpr.Answer.decimal):
        with pytest.raises(mpexpr.UsageError):
            conversion(roots)


@pytest.mark.parametrize("bits", [10, 53, 700])
def test_mpmath_gets_the_true_value_at_its_own_precision(bits):
    real, imaginary = mpexpr.eval("sqrt(2)", digits=3), mpexpr.eval("sqrt(-3) + 1/3", digits=3)
    with mpmath.workprec(bits):
        assert mpmath.mpf(real) == mpmath.mpmathify(real) == mpmath.mpf(0) + real == mpmath.sqrt(2)
        assert isinstance(mpmath.mpmathify(real), mpmath.mpf)
        assert mpmath.mpc(imaginary) == mpmath.mpmathify(imaginary) == mpmath.mpc(mpmath.mpf(1) / 3, mpmath.sqrt(3))
        assert mpmath.mpf(real, rounding="f") < mpmath.mpf(real, rounding="c")
        assert mpmath.mpf(mpexpr.eval("2^-1e15")) == mpmath.ldexp(1, -(10**15))


def test_sympy_gets_the_true_value():
    assert sympy.sympify(mpexpr.eval("1/3 + i")) == sympy.Rational(1, 3) + sympy.I
    short = mpexpr.eval("pi", digits=3)
    assert str(sympy.N(short, 40)) == str(sympy.pi.evalf(40))
    assert sympy.Rational(314159, 100000) < short
    assert sympy.lambdify([], 2 * sympy.sympify(short))() == math.tau
    inside = pickle.loads(pickle.dumps(sympy.sin(short) + sympy.Symbol("x") * short))
    assert (str(inside), mpexpr.N(inside, subs={"x": 0}).digits) == ("3.14*x + sin(3.14)", "0")


@pytest.mark.parametrize("whole", [-(10**30), -2, -1, 0, 1, 2, 3, 4, 10**30])
@pytest.mark.parametrize("rest", ["0", "1e-40", "-1e-40", "1/2", "1/2 + 1e-40", "1/2 - 1e-40", "1/4", "1/40"])
def test_rounding_to_an_integer_is_that_of_a_fraction(whole, rest):
    answer = mpexpr.eval(f"{whole} + {rest}", digits=2)
    value = whole + sum(map(Fraction, rest.replace("- ", "+ -").split(" + ")))
    for function in (int, math.trunc, math.floor, math.ceil, round):
        assert function(answer) == function(value)
    for places in (-1, 0, 1, 2):
        assert round(answer, places).fraction() == round(value, places)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="it needs the limit on decimal text")
def test_huge_integers_cross_without_decimal_text():
    assert 0 < sys.get_int_max_str_digits() < 10**5
    huge = -(7**400_000) - 1
    assert int(mpexpr.eval("-7^400000 - 1", digits=5)) == huge
    assert mpexpr.compile("x + 7^400000", "x").eval(huge).digits == "-1"
    ratio = Fraction(huge, 3**1000)
    assert mpexpr.eval(ratio, digits=5).fraction() == ratio
    assert mpexpr.eval("x", digits=5, names={"x": huge}).fraction() == huge


def test_a_long_decimal_is_taken_at_its_true_value():
    sevens = Decimal("-0." + "7" * 300_000)
    assert mpexpr.eval("x + 7/9", digits=3, names={"x": sevens}).digits == "7.78e-300001"


@pytest.mark.parametrize("conversion", [int, mpexpr.Answer.enclosure])
def test_a_number_too_large_to_write_out_is_refused(conversion):
    with pytest.raises(mpexpr.LimitError):
        conversion(mpexpr.eval("exp(1e15)", digits=5))


def test_an_answer_pickles_with_its_true_value():
    answer = mpexpr.compile("sqrt(x)", "x").eval(Fraction(1, 2), digits=5)
    for twin in (pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer)):
        assert (str(twin), float(twin), twin.enclosure()) == ("0.70711", math.sqrt(0.5), answer.enclosure())


def test_a_plan_shows_where_bits_cancel():
    plan = mpexpr.eval("exp(1e-40) - 1", digits=20).plan()
    root = plan.nodes[-1]
    exponential = plan.nodes[root.args[0]]
    assert (root.op, exponential.op) == ("-", "exp")
    assert exponential.guard > 40 * math.log2(10) > root.guard and "cancel" in exponential.cause
    assert "├ exp(" in str(plan) and "├ exp(" in plan._repr_html_()
    assert mpexpr.eval("integrate(sin(x), x, 0, 1)").plan().nodes[-1].steps[0].evaluations > 0


def test_a_plot_shows_as_a_picture():
    plot = mpexpr.eval("plot(1/2, x, 0, 1)")
    assert plot._repr_html_().startswith("<svg") and "\n0.5 ┤" in repr(plot) and repr(plot) == str(plot)


def test_a_notebook_gets_text_as_text():
    html = mpexpr.eval("if(e < pi, 1, 2)").plan()._repr_html_()
    assert "e &lt; pi" in html and "e < pi" not in html
    assert "≈ </span>3.1416<" in mpexpr.eval("pi", digits=5)._repr_html_()
    long = mpexpr.eval("pi", digits=100_000)
    assert len(repr(long)) < 2100 and len(long._repr_html_()) < 2500 and len(str(long)) == 100_001
