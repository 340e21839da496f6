"""The rule that gives the true value of each class of object. `src/tree.rs` says what a rule is, and applies it."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._errors import NoValueError, UsageError
from ._native import Session

if TYPE_CHECKING:
    from ._types import Item

Rule = str | Callable[[Any], "Item"]

# The constants of mpmath by their names. They stand for their true values, whatever its precision.
_MPMATH_CONSTANTS: dict[str, Item] = {
    "pi": ("pi",),
    "e = exp(1)": ("e",),
    "Euler's constant": ("euler",),
    "Catalan's constant": ("catalan",),
    "Golden ratio phi": ("phi",),
    "ln(2)": ("log", 2),
    "ln(10)": ("log", 10),
    "1 deg = pi / 180": ("/", ("pi",), 180),
    "Apery's constant": ("zeta", 3),
}


def rule_for(kind: type) -> Rule:
    """The rule for a class. It imports no package that the caller has not."""
    if any(_package(base) == "sympy" for base in kind.__mro__):
        from ._sympy import rule_for_sympy

        return rule_for_sympy(kind)
    if _package(kind) == "mpmath" and kind.__name__.lstrip("_") == "constant":
        return _mpmath_constant
    if hasattr(kind, "_mpf_"):
        return operator.attrgetter("_mpf_")
    if hasattr(kind, "_mpc_"):
        return lambda z: _complex(*z._mpc_)
    if is_among(kind, "decimal", "Decimal"):
        return _decimal
    if is_among(kind, "numpy", "bool_"):
        return int
    if is_among(kind, "numpy", "complexfloating") or issubclass(kind, complex):
        return lambda z: _complex(_ratio(z.real), _ratio(z.imag))
    if hasattr(kind, "__index__") and not hasattr(kind, "__len__"):
        return lambda n: int(operator.index(n))
    if hasattr(kind, "as_integer_ratio"):
        return _ratio
    raise UsageError(f"mpexpr takes no {_package(kind)}.{kind.__name__} for a number")


def _package(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]


def is_among(kind: type, module: str, name: str) -> bool:
    """Whether it is a subclass of `module.name`. It cannot be if that module was never imported."""
    return issubclass(kind, getattr(sys.modules.get(module), name, ()))


def _complex(real: Item, imaginary: Item) -> Item:
    return ("+", real, ("*", imaginary, ("i",)))


def _ratio(x: Any) -> Item:
    try:
        return x.as_integer_ratio()
    except (OverflowError, ValueError):
        raise NoValueError(f"an argument must be finite, not {x}") from None


def _decimal(x: Any) -> Item:
    """A large exponent is never written out. Many digits are read by the library, since Python takes quadratic time."""
    if not x.is_finite():
        raise NoValueError(f"an argument must be finite, not {x}")
    sign, digits, exponent = x.as_tuple()
    if abs(exponent) + len(digits) <= 1000:
        return x.as_integer_ratio()
    mantissa = Session().eval(str(type(x)((sign, digits, 0))), 1, None, None)
    return ("*", mantissa, ("^", 10, exponent))


def _mpmath_constant(constant: Any) -> Item:
    if constant.name not in _MPMATH_CONSTANTS:
        raise UsageError(f"mpexpr lacks mpmath's {constant.name}", help="+constant is its value at mpmath's precision")
    return _MPMATH_CONSTANTS[constant.name]
