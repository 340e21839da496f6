"""An answer as the numbers of Python and of mpmath."""

from __future__ import annotations

import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._errors import LimitError, NoValueError, UnknownNameError, UsageError
from ._native import Answer

if TYPE_CHECKING:
    from ._types import Options, Rounding, Scaled

# The options under which the digits are text that Decimal reads.
PLAIN: Options = {"format": "auto", "base": 10, "group": False, "decimal_comma": False}
# No int that is made here has more bits, as no result of the library has.
_MAX_BITS = 2**32
_MPMATH_ROUNDINGS: dict[str, Rounding] = {"n": "nearest", "d": "zero", "u": "away", "c": "up", "f": "down"}
_RELATIONS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}


@numbers.Rational.register
class _LowestTerms:
    """Fraction takes this as it is. Given two ints it would seek their gcd, in a time that grows as the square."""

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator = numerator
        self.denominator = denominator


def _fraction(numerator: int, denominator: int) -> Fraction:
    lowest: Any = _LowestTerms(numerator, denominator)
    return Fraction(lowest)


def _written_out(number: Scaled) -> Fraction:
    """The mantissa is odd or zero, so it has no factor in common with a power of two."""
    mantissa, exponent = number
    _check_size(abs(exponent))
    return _fraction(mantissa << max(exponent, 0), 1 << max(-exponent, 0))


def _check_size(bits: int) -> None:
    if bits > _MAX_BITS:
        raise LimitError(f"writing this number out would take {bits} bits")


def is_real(answer: Answer) -> bool:
    """Whether its imaginary part is proved to be zero."""
    return _are_of_a_real(answer._bounds())


def _are_of_a_real(bounds: list[Scaled]) -> bool:
    return not any(mantissa for mantissa, _ in bounds[2:])


def _check_real(answer: Answer) -> list[Scaled]:
    """Refuses an answer that is not real, and gives the low and the high bound of any other."""
    bounds = answer._bounds()
    if not _are_of_a_real(bounds):
        raise NoValueError(
            "this is not a real number, or is not proved to be one", help="take answer.real or answer.imag"
        )
    return bounds[:2]


def decimal(answer: Answer) -> Decimal:
    """See `Answer.decimal`."""
    _check_real(answer)
    return Decimal(answer._again(PLAIN).digits)


def fraction(answer: Answer) -> Fraction | None:
    """See `Answer.fraction`."""
    _check_real(answer)
    exact = answer._exact()
    return None if exact is None else _fraction(*exact)


def enclosure(answer: Answer) -> tuple[Fraction, Fraction]:
    """See `Answer.enclosure`."""
    low, high = _check_real(answer)
    return _written_out(low), _written_out(high)


def integer(answer: Answer, rounding: Rounding = "zero") -> int:
    """The true value, rounded in one direction to an integer."""
    low, high = _check_real(answer)
    bits = max(1, *(mantissa.bit_length() + exponent for mantissa, exponent in (low, high)))
    _check_size(bits)
    if (whole := _to_integer(low, rounding)) == _to_integer(high, rounding):
        return whole
    # The numbers of that many bits include every integer near the value, so rounding to one of them first does no harm.
    return _to_integer(answer._binary(bits, rounding)[0], rounding)


def _to_integer(number: Scaled, rounding: Rounding) -> int:
    """The mantissa is odd or zero, so a number with a negative exponent is no integer."""
    mantissa, exponent = number
    if exponent >= 0:
        return mantissa << exponent
    floor = mantissa >> -exponent
    return floor + 1 if rounding == "up" or (rounding == "zero" and floor < 0) else floor


def rounded(answer: Answer, places: int | None) -> int | Answer:
    """What `round` gives: the nearest number with so many places, and of two the even one."""
    unit = ("^", 10, -operator.index(places or 0))
    raised = answer._derived(("+", ("/", answer, unit), (1, 2)), places=0)
    count = integer(raised, "down")
    if count % 2 == 1 and raised == count:
        count -= 1
    return count if places is None else answer._derived(("*", count, unit), places=max(places, 0))


def compared(answer: Answer, name: str, other: Any) -> object:
    """How the true value stands to another number. `name` is that of the operator, such as `lt`."""
    holds, truth = getattr(operator, name), answer._truth()
    if truth is not None:
        return holds(truth, other)
    if not answer._is_number() or isinstance(other, tuple):
        return NotImplemented
    try:
        return answer._derived((_RELATIONS[name], answer, other))._truth()
    except (UsageError, UnknownNameError):
        return NotImplemented
    except NoValueError:
        if not _is_infinite_or_nan(other):
            raise
        return holds(0.0, float(other))


def _is_infinite_or_nan(number: Any) -> bool:
    return number != number or number in (math.inf, -math.inf)  # noqa: PLR0124


def _raw_parts(answer: Answer, bits: int, rounding: str) -> list[object]:
    """Both parts as mpmath holds them."""
    from mpmath.libmp import from_man_exp

    return [from_man_exp(*part) for part in answer._binary(bits, _MPMATH_ROUNDINGS[rounding])]


def for_mpmath(answer: Answer, bits: int, rounding: str) -> object:
    """An mpf or an mpc."""
    from mpmath import mp

    real, imaginary = _raw_parts(answer, bits, rounding)
    return mp.make_mpc((real, imaginary)) if mp.make_mpf(imaginary) else mp.make_mpf(real)


def for_mpc(answer: Answer) -> object:
    """What `mpmath.mpc` looks for. A real answer must lack it, or mpmath would take that for complex."""
    if not answer._is_number() or is_real(answer):
        raise AttributeError("only a complex answer has _mpc_")
    from mpmath import mp

    return tuple(_raw_parts(answer, mp.prec, "n"))
