"""Evaluates an expression to any precision. The result is the true value, correctly rounded, or an error that says why not.

>>> import mpexpr
>>> mpexpr.eval("exp(sin(1/3)) - log(2)", digits=30)
Answer(0.693924328711201499015228461458)
>>> f = mpexpr.compile("sqrt(x+1) - sqrt(x)", "x")
>>> f(1e15)
1.5811388300841893e-08
"""

# These modules import nothing slow, not even `typing`. The others are imported when they are first needed.
import os as _os

from . import _native
from ._errors import (
    Error,
    LimitError,
    MismatchError,
    NotationWarning,
    NoValueError,
    NoValueWarning,
    ParseError,
    TimeLimitError,
    UndecidedError,
    UnknownNameError,
    UnsupportedError,
    UsageError,
)
from ._evaluator import Evaluator, N
from ._evaluator import compile as compile
from ._evaluator import eval as eval
from ._native import Answer, Function
from ._plan import Plan, PlanNode, PlanStep

__version__: str = _native.VERSION

# `eval` and `compile` are left out, so that `from mpexpr import *` does not hide Python's own.
__all__ = [
    "Answer",
    "Error",
    "Evaluator",
    "Function",
    "LimitError",
    "MismatchError",
    "N",
    "NoValueError",
    "NoValueWarning",
    "NotationWarning",
    "ParseError",
    "Plan",
    "PlanNode",
    "PlanStep",
    "TimeLimitError",
    "UndecidedError",
    "UnknownNameError",
    "UnsupportedError",
    "UsageError",
]

# Tracebacks and pickles then name each where a user finds it.
for _name in [*__all__, "compile", "eval"]:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(
        before=_native.before_fork, after_in_parent=_native.after_fork, after_in_child=_native.after_fork
    )
