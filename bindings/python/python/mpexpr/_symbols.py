"""SymPy's symbols, as parameters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._errors import UsageError


def as_symbols(expression: Any, parameters: Iterable[object]) -> tuple[object, ...]:
    """The symbol for each parameter. A name stands for the symbol of `expression` that has it."""
    if not hasattr(expression, "is_Symbol"):
        raise UsageError(f"this needs a SymPy expression, and was given a {type(expression).__name__}")
    return tuple(_as_symbol(expression, parameter) for parameter in parameters)


def _as_symbol(expression: Any, parameter: object) -> object:
    if isinstance(parameter, str):
        import sympy

        found = [symbol for symbol in expression.free_symbols if getattr(symbol, "name", None) == parameter]
        if len(found) > 1:
            raise UsageError(f"several symbols are called {parameter!r}", help="give the symbol itself")
        return found[0] if found else sympy.Symbol(parameter)
    if getattr(parameter, "is_Symbol", False) is not True:
        raise UsageError(f"this needs a SymPy symbol, and was given a {type(parameter).__name__}")
    return parameter
