"""An answer inside a SymPy expression."""

from __future__ import annotations

from typing import Any

import sympy
from mpmath.libmp import from_man_exp

from ._conversions import fraction, is_real
from ._native import Answer


class ProvedNumber(sympy.AtomicExpr):  # type: ignore[misc]
    """A real answer. It prints as its digits, and is right at any precision, as SymPy's own pi is."""

    is_number = is_commutative = is_real = True
    __slots__ = ("_serial", "answer")
    answer: Answer
    _serial: int

    def __new__(cls, answer: Answer, serial: int) -> Any:
        number = super().__new__(cls)
        number.answer, number._serial = answer, serial
        return number

    def __getnewargs__(self) -> tuple[Answer, int]:
        return self.answer, self._serial

    def _hashable_content(self) -> tuple[int]:
        return (self._serial,)

    def _eval_evalf(self, bits: int) -> Any:
        # SymPy also asks for a bit or two, where a value such as 5/2 would be a tie that may not be provable.
        real, _ = self.answer._binary(bits + 64, "nearest")
        return sympy.Float._new(from_man_exp(*real, bits, "n"), bits)

    def _sympystr(self, _printer: object) -> str:
        return self.answer.digits

    def _pythoncode(self, _printer: object) -> str:
        return f"({float(self.answer)!r})"

    _latex = _sympyrepr = _sympystr
    _numpycode = _pythoncode


def for_sympy(answer: Answer) -> Any:
    """A Rational or a `ProvedNumber`, a sum of those with I, or else true or false."""
    if answer._truth() is not None:
        return sympy.true if answer else sympy.false
    if not is_real(answer):
        return for_sympy(answer.real) + for_sympy(answer.imag) * sympy.I
    exact = fraction(answer)
    if exact is None:
        # The index of a dummy is unlike any other, in other processes too.
        return ProvedNumber(answer, sympy.Dummy().dummy_index)
    return sympy.Rational(exact.numerator, exact.denominator)
