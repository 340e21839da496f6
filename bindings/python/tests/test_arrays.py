"""Compiled functions on numpy arrays. IEEE 754 rounds a quotient and a root correctly, so numpy's own are right."""

import math
from fractions import Fraction

import mpexpr
import mpmath
import numpy
import pytest
from numpy.testing import assert_array_equal

QUOTIENT = mpexpr.compile("x/y", "x", "y")
ROOT = mpexpr.compile("sqrt(x)", "x")


def unaligned(array):
    return numpy.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


@pytest.mark.parametrize("kind", [numpy.float32, numpy.float64])
@pytest.mark.parametrize(
    "view",
    [
        lambda a: a,
        lambda a: a.T,
        lambda a: a[::-2, 1::3],
        lambda a: numpy.broadcast_to(a[0], (3, 2, 11)),
        lambda a: a.astype(a.dtype.newbyteorder()),
        unaligned,
        lambda a: a[2, 3, ...],
        lambda a: a[:0],
    ],
)
def test_any_layout_keeps_its_shape_and_type(kind, view):
    x = view(numpy.random.default_rng(1).uniform(1, 9, (7, 11)).astype(kind))
    assert_array_equal(ROOT(x), numpy.asarray(numpy.sqrt(x)), strict=True)
    assert_array_equal(QUOTIENT(x, x), numpy.ones(x.shape, kind), strict=True)


def test_arguments_broadcast():
    x, y = numpy.arange(1.0, 7).reshape(2, 1, 3), numpy.arange(3, 7, dtype=numpy.float32).reshape(4, 1)
    assert_array_equal(QUOTIENT(x, y), x / y, strict=True)
    assert_array_equal(QUOTIENT(7, y), 7 / y, strict=True)
    assert_array_equal(QUOTIENT([[1], [2]], range(1, 4)), numpy.array([[1], [2]]) / [1, 2, 3], strict=True)
    with pytest.raises(mpexpr.UsageError, match="broadcast"):
        QUOTIENT(x, [1, 2])


def test_no_argument_is_rounded_on_its_way():
    difference = mpexpr.compile("x - y", "x", "y")
    single = numpy.array([0.1], numpy.float32)
    assert_array_equal(difference(single, 0.1), numpy.float32([float(single[0]) - 0.1]), strict=True)
    assert difference(numpy.array([0.1]), Fraction(1, 10))[0] == float(Fraction(0.1) - Fraction(1, 10))
    assert difference(numpy.array([2**60 + 1]), 2**60)[0] == 1
    assert difference([2**60 + 1, 0.5, Fraction(1, 3)], 2**60)[0] == 1
    step = numpy.finfo(numpy.longdouble).eps
    assert difference(1 + numpy.array([step]), 1)[0] == step


def test_values_are_mpmaths_where_doubles_cancel():
    x = numpy.geomspace(1e-300, 1e300, 500)
    with mpmath.workdps(700):
        expected = [float((1 - mpmath.cos(t)) / mpmath.mpf(t) ** 1.5) for t in x[:400]]
    assert mpexpr.compile("(1 - cos(x))/x^1.5", "x")(x)[:400].tolist() == expected


def test_a_long_array_and_the_place_of_its_failure():
    x = numpy.random.default_rng(2).uniform(1, 9, (3, 400_000))
    assert_array_equal(ROOT(x), numpy.sqrt(x))
    x[2, 399_990] = -1
    with pytest.raises(mpexpr.NoValueError) as caught:
        ROOT(x, errors="raise")
    assert caught.value.index == (2, 399_990)


def test_complex_arrays():
    assert_array_equal(ROOT(numpy.complex64([-4, 2j])), numpy.complex64([2j, 1 + 1j]), strict=True)
    assert_array_equal(QUOTIENT(numpy.array([1.0, 2.0]), 2j), numpy.array([-0.5j, -1j]), strict=True)


@pytest.mark.parametrize("kind", [numpy.float32, numpy.float64, object])
def test_points_with_no_value_give_nan_and_one_warning(kind):
    y = numpy.array([[4, 0], [math.nan, 0]], kind)
    with pytest.warns(mpexpr.NoValueWarning, match="(?s)3 of 4 points.*division by zero.*index .0, 1.") as caught:
        result = QUOTIENT(1, y)
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(result, [[0.25, math.nan], [math.nan, math.nan]])
    assert_array_equal(QUOTIENT(1, y, errors="ignore"), result)
    with pytest.raises(mpexpr.NoValueError) as raised:
        QUOTIENT(1, y, errors="raise")
    assert (raised.value.index, raised.value.span) == ((0, 1), (0, 3))


def test_a_number_that_fails_everywhere():
    with pytest.warns(mpexpr.NoValueWarning, match="2 of 2"):
        assert numpy.isnan(QUOTIENT([1, 2], math.inf)).all()


def test_a_mask_is_kept_and_hides_its_points():
    result = ROOT(numpy.ma.masked_less([4.0, -1.0, 9.0], 0))
    assert result.tolist() == [2.0, None, 3.0]


@pytest.mark.parametrize(
    "call",
    [
        lambda: ROOT(numpy.array(["4"])),
        lambda: ROOT(numpy.array(["2020-01-01"], "datetime64[D]")),
        lambda: ROOT([[1], [2, 3]]),
        lambda: ROOT([None]),
        lambda: ROOT([4.0], errors="loudly"),
        lambda: ROOT([4.0], [4.0]),
        lambda: ROOT.eval(numpy.ones(2)),
        lambda: QUOTIENT([1.0], None),
    ],
)
def test_what_is_no_array_of_numbers(call):
    with pytest.raises(mpexpr.UsageError):
        call()
