"""`Evaluator`, and the functions that need none."""

from __future__ import annotations

import os
from _thread import RLock

from ._errors import NoValueError, UnknownNameError, UsageError
from ._native import Session

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any

    from typing_extensions import Unpack

    from ._native import Answer, Function
    from ._types import Options, SympyExpression, Value

    Parameter = str | SympyExpression

# It serves calls that have no options and no text, since those change nothing in it.
_PLAIN = Session()


class Evaluator:
    """A calculator, with names and options that last from one call to the next. It can be pickled and copied.

    `names` gives the first names their values. `digits`, `bits` or `places` is the precision for a call that gives none.
    The options are those of the command, as in `rounding="down"`, `degrees=True` or `timeout=2.5`.

    >>> calc = Evaluator({"third": "1/3"}, digits=10)
    >>> calc.eval("f(t) = t*sin(t); f(third)")
    Answer(0.1090648989)
    """

    def __init__(
        self,
        names: Mapping[str, Value] | None = None,
        *,
        digits: int | None = None,
        bits: int | None = None,
        places: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._session = _new_session(names, options)
        self._session.configure({}, digits, bits, places)
        self._locks: dict[int, RLock] = {}

    def _lock(self) -> RLock:
        """The right to change the session. A forked child has its own, since no thread there would free the parent's."""
        process = os.getpid()
        return self._locks.get(process) or self._locks.setdefault(process, RLock())

    def eval(
        self, expression: Value, digits: int | None = None, *, bits: int | None = None, places: int | None = None
    ) -> Answer:
        """Runs some statements, and gives the answer to the last. If one fails or is interrupted, no name changes."""
        with self._lock():
            return self._session.eval(expression, digits, bits, places)

    def compile(self, expression: Value, *parameters: Parameter | Sequence[Parameter]) -> Function:
        """As `mpexpr.compile`, with the names and the options as they are now."""
        return _compile(self._session, expression, parameters)

    def define(self, name: str, value: Value) -> None:
        """Gives `name` the true value of a number, or of the text of one expression."""
        with self._lock():
            self._session.define(_name(name), value)

    def forget(self, name: str) -> bool:
        """Takes a name's meaning away, and tells whether it had one. Definitions that used it keep their values."""
        with self._lock():
            return self._session.forget(_name(name))

    def configure(
        self,
        *,
        digits: int | None = None,
        bits: int | None = None,
        places: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        """Changes the usual precision, or some options."""
        with self._lock():
            self._session.configure(options, digits, bits, places)

    @property
    def names(self) -> tuple[str, ...]:
        """The names defined so far, in order, with `ans` once there is a result."""
        return tuple(self._session.names())

    @property
    def options(self) -> Options:
        """A copy of its options."""
        return self._session.options()

    def __repr__(self) -> str:
        return f"<mpexpr.Evaluator with the names {list(self.names)}>"

    def __getstate__(self) -> str:
        return self._session.to_json()

    def __setstate__(self, state: str) -> None:
        self._session = Session.from_json(state)
        self._locks = {}


def eval(
    expression: Value,
    digits: int | None = None,
    *,
    bits: int | None = None,
    places: int | None = None,
    names: Mapping[str, Value] | None = None,
    **options: Unpack[Options],
) -> Answer:
    """The true value of a text, correctly rounded to so many significant digits, bits or decimal places.

    With none of the three it has 50 digits, and an integer is whole. `names` gives values to names in the text, and the
    options are those of `Evaluator`. In place of a text it takes any number, or an earlier answer.

    >>> eval("x^2 + sqrt(2)", digits=20, names={"x": 3})
    Answer(10.414213562373095049)
    """
    return _new_session(names, options).eval(expression, digits, bits, places)


def compile(
    expression: Value,
    *parameters: Parameter | Sequence[Parameter],
    names: Mapping[str, Value] | None = None,
    **options: Unpack[Options],
) -> Function:
    """Compiles an expression once, as a function that is fast at many points.

    The parameters of a text are names, as in `"x", "y"` or `"x, y"`. Those of a SymPy expression are its symbols.

    >>> compile("(1 - cos(x))/x^2", "x")(1e-9)
    0.5
    """
    return _compile(_new_session(names, options), expression, parameters)


def N(
    expression: Value,
    digits: int | None = None,
    *,
    bits: int | None = None,
    places: int | None = None,
    subs: Mapping[Any, Value] | None = None,
    **options: Unpack[Options],
) -> Answer:
    """The true value of a SymPy expression, correctly rounded. Sums, products, integrals and limits are proved too.

    `subs` gives values to symbols. The precision and the options are as for `eval`. A function that mpexpr lacks raises
    `UnsupportedError`.

    >>> import sympy
    >>> x = sympy.Symbol("x")
    >>> N(sympy.Integral(x**x, (x, 0, 1)), 20)
    Answer(0.78343051071213440706)
    """
    session = _new_session(None, options) if options or isinstance(expression, str) else _PLAIN
    try:
        if subs:
            function = _compile_tree(session, expression, list(_mapping("subs", subs)))
            return function.eval(*subs.values(), digits=digits, bits=bits, places=places)
        return session.eval(expression, digits, bits, places)
    except NoValueError as error:
        if hasattr(expression, "is_Symbol"):
            from ._sympy import explain

            explain(error, expression)
        raise


def _new_session(names: Mapping[str, Value] | None, options: Options) -> Session:
    session = Session()
    if options:
        session.configure(options, None, None, None)
    if names:
        for name, value in _mapping("names", names).items():
            session.define(_name(name), value)
    return session


def _mapping(keyword: str, given: Mapping[Any, Value]) -> Mapping[Any, Value]:
    if not hasattr(given, "items"):
        raise UsageError(f"{keyword} must be a mapping, as in {{'x': 2}}")
    return given


def _name(given: object) -> str:
    if not isinstance(given, str):
        raise UsageError(f"a name must be a str, not a {type(given).__name__}")
    return given


def _compile_tree(session: Session, expression: object, parameters: Sequence[object]) -> Function:
    from ._symbols import as_symbols

    return session.compile_tree(expression, as_symbols(expression, parameters))


def _compile(session: Session, expression: Value, given: Sequence[Parameter | Sequence[Parameter]]) -> Function:
    parameters = [one for item in given for one in (item if isinstance(item, list | tuple) else [item])]
    if not isinstance(expression, str):
        return _compile_tree(session, expression, parameters)
    names = [name for parameter in parameters for name in _name(parameter).replace(",", " ").split()]
    try:
        return session.compile_text(expression, names)
    except UnknownNameError as error:
        if error.help and error.help.startswith("define it"):
            error.help = "make it a parameter, or give it a value through names="
        raise
