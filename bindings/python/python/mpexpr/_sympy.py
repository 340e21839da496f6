"""The rules for SymPy's classes. Each keeps SymPy's meaning, where that differs from the built-in of the same name."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.numbers import NumberSymbol

from ._errors import NoValueError, UnsupportedError
from ._sympy_answer import ProvedNumber
from ._sympy_functions import FORMULAS, SAME

if TYPE_CHECKING:
    from ._rules import Rule
    from ._types import Item

_TRUE: Item = ("==", 0, 0)
_NO_VALUE: Item = ("/", 0, 0)


def rule_for_sympy(kind: type) -> Rule:
    """The rule for a class. That of a function is for the class itself, since a subclass or a namesake may mean anything."""
    if kind in _RULES:
        return _RULES[kind]
    if issubclass(kind, sympy.Integer):
        return operator.attrgetter("p")
    if issubclass(kind, sympy.Rational):
        return operator.attrgetter("p", "q")
    if issubclass(kind, sympy.Float):
        return operator.attrgetter("_mpf_")
    if issubclass(kind, sympy.Symbol):
        return "symbol"
    what = "constant" if issubclass(kind, NumberSymbol) else "function" if issubclass(kind, sympy.Function) else "class"
    raise UnsupportedError(f"mpexpr lacks SymPy's {what} {kind.__name__}")


def _of_args(formula: Callable[..., Item]) -> Rule:
    return lambda node: formula(*node.args)


def _fixed(item: Item) -> Rule:
    return lambda _: item


def _no_number(node: Any) -> Item:
    raise NoValueError(f"the expression holds SymPy's {node}, which is no number")


def _is_ordered(low: Any, high: Any) -> bool:
    """Whether a range is plainly not reversed."""
    return bool(low.is_infinite or high.is_infinite or (low.is_Integer and high.is_Integer and low.p <= high.p + 1))


def _over_integers(name: str, undo: str, node: Any) -> Item:
    """In SymPy a reversed range undoes the terms between its ends. One of the two ranges here is always empty."""
    item = node.function
    for symbol, low, high in node.limits:
        forward = (name, item, symbol, low, high)
        between = [end if end.is_infinite else ("+", end, step) for end, step in ((high, 1), (low, -1))]
        backward = (name, item, symbol, *between)
        if low is sympy.oo or high is -sympy.oo:
            item = (undo, 0 if name == "sum" else 1, backward)
        else:
            item = forward if _is_ordered(low, high) else (undo, forward, backward)
    return item


def _integral(node: Any) -> Item:
    item = node.function
    for limits in node.limits:
        if len(limits) != 3:
            raise UnsupportedError("mpexpr lacks SymPy's indefinite Integral", help="give both of its ends")
        item = ("integrate", item, *limits)
    return item


def _limit(body: Any, symbol: Any, point: Any, direction: Any) -> Item:
    if point.is_infinite or direction.name == "+-":
        return ("limit", body, symbol, point)
    return ("limit", body, symbol, point, 1 if direction.name == "+" else -1)


def _derivative(node: Any) -> Item:
    """It is a function of its own symbols, so each is the point of its derivative too."""
    item = node.expr
    for symbol, order in node.variable_count:
        if not symbol.is_Symbol:
            raise UnsupportedError("mpexpr lacks SymPy's Derivative by anything but a symbol")
        item = ("diff", item, symbol, symbol, order)
    return item


def _subs(body: Any, symbols: Any, values: Any) -> Item:
    """SymPy substitutes one symbol after another."""
    if not all(symbol.is_Symbol for symbol in symbols):
        raise UnsupportedError("mpexpr lacks SymPy's Subs for anything but a symbol")
    item = body
    for symbol, value in zip(symbols, values, strict=True):
        item = ("subs", item, symbol, value)
    return item


def _piecewise(*pieces: Any) -> Item:
    item = _NO_VALUE
    for value, condition in reversed(pieces):
        value = _NO_VALUE if value in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) else value
        item = ("+", value) if condition is sympy.true else ("if", condition, value, item)
    return item


def explain(error: NoValueError, expression: Any) -> None:
    """Adds to an error that may come from `_NO_VALUE`."""
    if error.message == "division by zero" and expression.has(sympy.Piecewise, sympy.Heaviside):
        error.help = "this is also the error where a Piecewise has no finite value"


def _heaviside(x: Any, at_zero: Any = sympy.S.Half) -> Item:
    return _piecewise((0, ("<", x, 0)), (1, (">", x, 0)), (at_zero, sympy.true))


def _relation(sign: str, holds: Callable[[Any, Any], Any]) -> Rule:
    """A finite number stands to an infinity as 0 does."""

    def rule(node: Any) -> Item:
        sides = [side if side in (sympy.oo, -sympy.oo) else 0 for side in node.args]
        if sides == [0, 0]:
            return (sign, *node.args)
        return _TRUE if holds(*sides) else ("not", _TRUE)

    return rule


def _root(node: Any) -> Item:
    """SymPy has an interval that holds this real root and no other."""
    if not node.is_real:
        raise UnsupportedError("mpexpr lacks SymPy's CRootOf for a root that is not real", help="roots(p, x) lists all")
    interval = node._get_interval()
    ends = [(int(end.numerator), int(end.denominator)) for end in (interval.a, interval.b)]
    return ("solve", node.poly.as_expr(), node.poly.gen, *ends)


_CONSTANTS: dict[Any, Item] = {
    sympy.pi: ("pi",),
    sympy.E: ("e",),
    sympy.I: ("i",),
    sympy.EulerGamma: ("euler",),
    sympy.Catalan: ("catalan",),
    sympy.GoldenRatio: ("phi",),
    sympy.TribonacciConstant: (
        "/",
        ("+", 1, ("cbrt", ("+", 19, ("sqrt", 297))), ("cbrt", ("-", 19, ("sqrt", 297)))),
        3,
    ),
    sympy.oo: ("inf",),
    -sympy.oo: ("-", ("inf",)),
    sympy.true: _TRUE,
    sympy.false: ("not", _TRUE),
}

_RULES: dict[type, Rule] = {
    **SAME,
    **{kind: _of_args(formula) for kind, formula in FORMULAS.items()},
    **{type(constant): _fixed(item) for constant, item in _CONSTANTS.items()},
    type(sympy.nan): _no_number,
    type(sympy.zoo): _no_number,
    ProvedNumber: operator.attrgetter("answer"),
    sympy.Add: "+",
    sympy.Mul: "*",
    sympy.Pow: "^",
    sympy.UnevaluatedExpr: "+",
    sympy.Sum: lambda node: _over_integers("sum", "-", node),
    sympy.Product: lambda node: _over_integers("product", "/", node),
    sympy.Integral: _integral,
    sympy.Limit: _of_args(_limit),
    sympy.Derivative: _derivative,
    sympy.Subs: _of_args(_subs),
    sympy.CRootOf: _root,
    sympy.AlgebraicNumber: lambda node: ("+", node.as_expr()),
    sympy.Piecewise: _of_args(_piecewise),
    sympy.Heaviside: _of_args(_heaviside),
    sympy.Lt: _relation("<", operator.lt),
    sympy.Le: _relation("<=", operator.le),
    sympy.Gt: _relation(">", operator.gt),
    sympy.Ge: _relation(">=", operator.ge),
    sympy.Eq: _relation("==", operator.eq),
    sympy.Ne: _relation("!=", operator.ne),
    sympy.And: "and",
    sympy.Or: "or",
    sympy.Not: "not",
    sympy.ITE: "if",
}
