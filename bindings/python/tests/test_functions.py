"""Compiled functions at single numbers."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import mpexpr
import mpmath
import numpy
import pytest
import sympy

IDENTITY = mpexpr.compile("x", "x")

with mpmath.workprec(200):
    LONG_MPF = -1 - mpmath.ldexp(1, -150)


@pytest.mark.parametrize(
    ("value", "true_value"),
    [
        (0.1, Fraction(0.1)),
        (2**53 + 1, 2**53 + 1),
        (-(2**63), -(2**63)),
        (-(2**200), -(2**200)),
        (True, 1),
        (Fraction(-1, 3), Fraction(-1, 3)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Decimal("-1.5e-2000"), Fraction(-15, 10**2001)),
        (LONG_MPF, -1 - Fraction(1, 2**150)),
        (mpmath.mpf(0), 0),
        ("1/3 + 1", Fraction(4, 3)),
        (mpexpr.eval("1/7", digits=2), Fraction(1, 7)),
        (numpy.float32(0.1), Fraction(13421773, 2**27)),
        (numpy.uint64(2**64 - 1), 2**64 - 1),
        (numpy.bool_(True), 1),
        (sympy.Rational(2, 7), Fraction(2, 7)),
        (sympy.Float(0.1), Fraction(0.1)),
    ],
)
def test_an_argument_is_taken_at_its_true_value(value, true_value):
    assert IDENTITY.eval(value, digits=5).fraction() == true_value
    assert mpexpr.compile("x - y", "x", "y")(value, true_value) == 0


@pytest.mark.parametrize("value", [0.5 - 2j, numpy.complex64(0.5 - 2j), mpmath.mpc(0.5, -2)])
def test_a_complex_argument_gives_a_complex_value(value):
    square = mpexpr.compile("x^2", "x")
    assert square(value) == complex(square.eval(value)) == -3.75 - 2j


def test_constants_stand_for_themselves_and_exponents_are_not_written_out():
    assert mpexpr.compile("sin(x)", "x").eval(mpmath.pi).digits == "0"
    assert mpexpr.compile("log10(x)", "x")(Decimal("1e999999999999")) == 999999999999
    assert mpexpr.compile("log2(x)", "x")(mpmath.ldexp(1, 10**30)) == 1e30


@pytest.mark.parametrize("value", [math.inf, math.nan, Decimal("nan"), mpmath.inf, mpmath.nan, numpy.float32("inf")])
def test_an_argument_must_be_finite(value):
    for call in (IDENTITY, IDENTITY.eval):
        with pytest.raises(mpexpr.NoValueError):
            call(value)


@pytest.mark.parametrize("arguments", [(), (1, 2), (None,), (b"1",), (object(),), ({},), ("1 < 2",)])
def test_arguments_that_do_not_fit(arguments):
    for call in (IDENTITY, IDENTITY.eval):
        with pytest.raises(mpexpr.UsageError):
            call(*arguments)


def test_a_float_is_rounded_once():
    assert mpexpr.compile("sqrt(x+1) - sqrt(x)", "x")(1e15) == 1.5811388300841893e-08
    assert IDENTITY(Fraction(3, 2**1075) - Fraction(1, 2**1200)) == 5e-324
    single = mpexpr.compile("x + 2^-24 + 2^-80", "x")(numpy.float32(1))
    assert type(single) is numpy.float32 and single == 1 + 2**-23


def test_a_single_point_with_no_value_raises_unless_told_otherwise():
    f = mpexpr.compile("1 + sqrt(x)/x", "x")
    for zero in (0.0, Fraction(0)):
        with pytest.raises(mpexpr.NoValueError) as caught:
            f(zero)
        assert caught.value.span == (4, 13)
    with pytest.raises(mpexpr.NoValueError, match="not a real"):
        f(-4)
    with pytest.warns(mpexpr.NoValueWarning):
        assert math.isnan(f(0.0, errors="warn"))
    assert math.isnan(f(0.0, errors="ignore"))
    assert f(-4 + 0j) == 1 - 0.5j


@pytest.mark.parametrize("parameters", [("x", "y"), ("x, y",), ("x y",), (["x", "y"],)])
def test_ways_to_name_parameters(parameters):
    assert mpexpr.compile("x - y", *parameters)(5, 3) == 2


@pytest.mark.parametrize("digits", [1, 17, 50, 1000])
def test_digits_agree_with_mpmath(digits):
    f = mpexpr.compile("exp(sin(x)) - log(x + 3)", "x")
    chance = random.Random(digits)
    for _ in range(40):
        x = math.ldexp(chance.random(), chance.randint(-30, 30))
        with mpmath.workdps(digits + 40):
            value = mpmath.exp(mpmath.sin(x)) - mpmath.log(mpmath.mpf(x) + 3)
            assert Decimal(str(f.eval(x, digits=digits))) == Decimal(mpmath.nstr(value, digits))
