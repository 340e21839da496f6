"""An answer as the numbers of Python, mpmath and SymPy."""

from __future__ import annotations

import math
import numbers
import operator
import re
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._errors import LimitError, NoValueError, UsageError
from ._native import Answer

if TYPE_CHECKING:
    from ._types import Options, Rounding, Scaled

# The options under which the digits are text that Decimal reads.
_PLAIN: Options = {"format": "auto", "base": 10, "group": False, "decimal_comma": False}
# No int that is made here has more bits, as no result of the library has.
_MAX_BITS = 2**32
_MPMATH_ROUNDINGS: dict[str, Rounding] = {"n": "nearest", "d": "zero", "u": "away", "c": "up", "f": "down"}
_RELATIONS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "=="}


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


def _is_real(answer: Answer) -> bool:
    return not any(mantissa for mantissa, _ in answer._bounds()[2:])


def _check_real(answer: Answer) -> None:
    if not _is_real(answer):
        raise NoValueError("this is not known to be a real number", help="take answer.real or answer.imag")


def decimal(answer: Answer) -> Decimal:
    """See `Answer.decimal`."""
    _check_real(answer)
    return Decimal(answer._again(_PLAIN).digits)


def fraction(answer: Answer) -> Fraction | None:
    """See `Answer.fraction`."""
    _check_real(answer)
    exact = answer._exact()
    return None if exact is None else _fraction(*exact)


def enclosure(answer: Answer) -> tuple[Fraction, Fraction]:
    """See `Answer.enclosure`."""
    _check_real(answer)
    low, high = answer._bounds()[:2]
    return _written_out(low), _written_out(high)


def integer(answer: Answer) -> int:
    """The true value, rounded toward zero. With a bit for each whole place, that rounding loses only the fraction."""
    _check_real(answer)
    bits = max(mantissa.bit_length() + exponent for mantissa, exponent in answer._bounds()[:2])
    _check_size(bits)
    if bits <= 0:
        return 0
    (mantissa, exponent), _ = answer._binary(bits, "zero")
    size = abs(mantissa) << max(exponent, 0) >> max(-exponent, 0)
    return -size if mantissa < 0 else size


def formatted(answer: Answer, spec: str) -> str:
    """The value is rounded just once, to the digits that `spec` shows."""
    parts = re.fullmatch(r".*?(?:\.(\d+))?([eEfFgG%])?", spec, re.DOTALL)
    assert parts is not None
    given, style = parts.group(1), (parts.group(2) or "g").lower()
    if given is None and parts.group(2) is None:
        return format(answer.digits, spec)
    count = 6 if given is None else int(given)
    if style in "f%":
        rounded = answer._again(_PLAIN, places=count + 2 * (style == "%"))
    else:
        rounded = answer._again(_PLAIN, digits=count + 1 if style == "e" else max(count, 1))
    return format(decimal(rounded), spec if given is not None else f"{spec[:-1]}.6{spec[-1]}")


def compared(answer: Answer, name: str, other: object) -> object:
    """How the true value stands to another number. `name` is that of the operator, such as `lt`."""
    holds, truth = getattr(operator, name), answer._truth()
    if truth is not None:
        return holds(truth, other)
    if not answer._is_number():
        return NotImplemented
    if isinstance(other, float) and not math.isfinite(other):
        return holds(0.0, other)
    try:
        return answer._compare(_RELATIONS[name], other) != (name == "ne")
    except UsageError:
        return NotImplemented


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
    if not answer._is_number() or _is_real(answer):
        raise AttributeError("only a complex answer has _mpc_")
    from mpmath import mp

    return tuple(_raw_parts(answer, mp.prec, "n"))


def for_sympy(answer: Answer) -> object:
    """A Rational, a Float or a sum of those with I, or else true or false."""
    import sympy

    if answer._truth() is not None:
        return sympy.true if answer else sympy.false
    if not _is_real(answer):
        return for_sympy(answer.real) + for_sympy(answer.imag) * sympy.I
    exact = fraction(answer)
    if exact is not None:
        return sympy.Rational(exact.numerator, exact.denominator)
    digits = decimal(answer)
    return sympy.Float(digits, len(digits.as_tuple().digits))
