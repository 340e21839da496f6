"""SymPy's symbols, as parameters and with values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._errors import UsageError
from ._native import Session
from ._rules import Made

if TYPE_CHECKING:
    from ._types import Value


def check_symbols(symbols: Iterable[object]) -> tuple[object, ...]:
    """The same objects, if each is a symbol."""
    checked = tuple(symbols)
    for symbol in checked:
        if getattr(symbol, "is_Symbol", False) is not True:
            raise UsageError(f"this needs a SymPy symbol, and was given a {type(symbol).__name__}")
    return checked


def substituted(expression: Value, values: Mapping[Any, Value]) -> Any:
    """A tree for `expression` with values in place of symbols. SymPy's own `subs` would round a float's functions."""
    if isinstance(expression, str | tuple) or not isinstance(values, Mapping):
        raise UsageError("subs needs a SymPy expression, and a mapping from its symbols to values")
    pairs: list[object] = []
    for symbol, value in zip(check_symbols(values), values.values(), strict=True):
        # An answer stands for its true value, so any precision serves. A zero too has places.
        pairs += [symbol, Session().eval(value, None, None, 0) if isinstance(value, str | tuple) else value]
    return Made(("subs", expression, *pairs))
