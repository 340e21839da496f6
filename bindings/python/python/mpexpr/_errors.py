"""The errors and the warnings."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    Span = tuple[int, int]


class _Remark(Exception):
    """A message about a place in a text."""

    def __init__(
        self, message: str, text: str | None = None, span: Span | None = None, help: str | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.text = text
        self.span = span
        self.help = help

    def __str__(self) -> str:
        from ._excerpts import marked, printable

        lines = [printable(self.message)]
        if self.text and self.span:
            lines += marked(self.text, *self.span)
        if self.help:
            lines.append(f"help: {printable(self.help)}")
        return "\n".join(lines)


class Error(_Remark):
    """Why there is no answer. Each kind has a subclass.

    Attributes:
        message: what is wrong. Its wording may change between releases.
        text: the input, if it was text.
        span: the start and the end of the characters at fault, or None.
        help: what to try, or None.
        proved: what is known of an undecided value, such as "0 ± 3e-30103", or None.
        kind: the name that the command's JSON gives it, such as "no-value".
        index: the place in an array of the point that failed, or None.
    """

    kind = "error"
    proved: str | None = None
    index: tuple[int, ...] | None = None

    def __str__(self) -> str:
        index = [] if self.index is None else [f"at index {list(self.index)}"]
        proved = [] if self.proved is None else [f"proved: {self.proved}"]
        return "\n".join([super().__str__(), *index, *proved])


class NoValueError(Error, ValueError):
    """The expression is proved to have no value, or none of the kind that was asked for, or a search found none."""

    kind = "no-value"


class ParseError(Error, ValueError):
    """The text is no expression, or could be read in two ways."""

    kind = "syntax"


class UnknownNameError(Error):
    """A name is not defined, or a symbol has no value."""

    kind = "unknown-name"


class UsageError(Error, TypeError, ValueError):
    """A function, an operator or an option was given the wrong number or kind of things."""

    kind = "usage"


class UnsupportedError(Error, NotImplementedError):
    """A SymPy expression holds something that mpexpr lacks."""

    kind = "unsupported"


class UndecidedError(Error):
    """The digits could not be proved within the limit on precision."""

    kind = "undecided"


class LimitError(Error):
    """A size, an exponent or the memory is past its limit."""

    kind = "limit"


class TimeLimitError(Error):
    """The time that `timeout=` allows is up."""

    kind = "timeout"


class MismatchError(Error):
    """The two computations of `verify=True` differ."""

    kind = "mismatch"


class NotationWarning(_Remark, UserWarning):
    """Text that has a meaning here, and perhaps another where it came from. It has an error's first four attributes."""


class NoValueWarning(RuntimeWarning):
    """Some points gave NaN, since they have no value or it could not be proved."""


_CLASSES = {subclass.kind: subclass for subclass in Error.__subclasses__()}

# The library's help names the command's options.
_KEYWORDS = {
    "-p N": "places=N",
    "-d N": "digits=N",
    "--max-bits N": "max_bits=N",
    "--max-bits": "max_bits",
    "--max-memory": "max_memory",
    "--round": "rounding",
    "--format auto": 'format="auto"',
    "--decimal-comma": "decimal_comma=True",
    "--degrees": "degrees=True",
}


def _in_keywords(help: str | None) -> str | None:
    for option, keyword in _KEYWORDS.items():
        help = help and help.replace(option, keyword)
    return help


def make_error(
    kind: str,
    message: str,
    text: str | None = None,
    span: Span | None = None,
    help: str | None = None,
    proved: str | None = None,
) -> Error:
    """The exception for an error of the library."""
    if help is None and message == "this is not a real number":
        help = "complex(answer) gives both parts, and so does a call with a complex argument such as x + 0j"
    error = _CLASSES.get(kind, Error)(message, text, span, _in_keywords(help))
    error.proved = proved
    return error


def warn_of_notation(message: str, text: str | None, span: Span | None, help: str) -> None:
    """Issues a warning of the library."""
    warn(NotationWarning(message, text, span, _in_keywords(help)))


def warn(warning: Warning) -> None:
    """Issues a warning, from the first line that is outside this package."""
    import warnings

    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
