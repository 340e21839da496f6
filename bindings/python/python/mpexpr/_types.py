"""Names for type annotations. Only a type checker imports this."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from ._native import Answer


class MpmathReal(Protocol):
    @property
    def _mpf_(self) -> object: ...


class MpmathComplex(Protocol):
    @property
    def _mpc_(self) -> object: ...


class SympyExpression(Protocol):
    @property
    def free_symbols(self) -> object: ...


class Array(Protocol):
    def __array__(self) -> object: ...


# Python counts an int and a float as a complex.
Value: TypeAlias = complex | Fraction | Decimal | str | Answer | MpmathReal | MpmathComplex | SympyExpression | Array
OnError: TypeAlias = Literal["raise", "warn", "ignore"]
Rounding: TypeAlias = Literal["nearest", "zero", "away", "up", "down"]
# A mantissa and a binary exponent.
Scaled: TypeAlias = tuple[int, int]
# What stands for an object in a tree. `src/tree.rs` lists the forms.
Item: TypeAlias = Any


class Options(TypedDict, total=False):
    rounding: Rounding
    format: Literal["auto", "sci", "eng", "fixed", "hex", "fraction"]
    base: int
    group: bool
    decimal_comma: bool
    degrees: bool
    real: bool
    strict: bool
    algorithms: Literal["auto", "brent"]
    solver: Literal["auto", "newton", "secant", "inverse-quadratic", "inverse-cubic", "taylor"]
    verify: bool
    plan: bool
    threads: int | None
    timeout: float | None
    max_bits: int | None
    max_memory: int | None
