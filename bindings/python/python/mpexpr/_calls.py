"""A call of a compiled function, where the arguments are more than floats or the caller has said what errors do."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from ._errors import Error, LimitError, NoValueError, NoValueWarning, UndecidedError, UsageError, warn
from ._native import Answer
from ._rules import is_among

if TYPE_CHECKING:
    from ._native import Function
    from ._types import OnError

# The errors that are about one point. The others are about the whole call.
POINT_ERRORS = (NoValueError, UndecidedError, LimitError)


def call(function: Function, arguments: tuple[Any, ...], errors: OnError | None) -> object:
    """What `function(*arguments, errors=errors)` gives."""
    if errors not in (None, "raise", "warn", "ignore"):
        raise UsageError('errors must be "raise", "warn" or "ignore"')
    if len(arguments) != len(function.parameters):
        raise UsageError(f"the number of arguments must be {len(function.parameters)}, not {len(arguments)}")
    if any(map(is_array, arguments)):
        from ._arrays import call_on_arrays

        return call_on_arrays(function, arguments, errors or "warn")
    types = [argument.dtype for argument in arguments if hasattr(argument, "dtype")]
    wants_complex = any(map(is_complex, arguments))
    result: complex
    kind = result_type(types, wants_complex) if types else None
    bits = 64 if kind is None else part_bits(kind)
    try:
        result = function._complex(arguments, bits) if wants_complex else function._real(arguments, bits)
    except POINT_ERRORS as error:
        report(error, 1, 1, errors or "raise")
        result = complex(math.nan, math.nan) if wants_complex else math.nan
    return result if kind is None else kind.type(result)


def is_array(argument: object) -> bool:
    """Whether it holds points, and is not one number."""
    is_number = is_among(type(argument), "numpy", "generic")
    return isinstance(argument, list | tuple | range) or (hasattr(argument, "__array__") and not is_number)


def is_complex(number: object) -> bool:
    """Whether its class is a complex one, or it is an answer with an imaginary part."""
    if isinstance(number, Answer):
        # Asking it for `_mpc_` would import mpmath, and round it to no purpose.
        from ._conversions import is_real

        return number._is_number() and not is_real(number)
    is_numpys = getattr(getattr(number, "dtype", None), "kind", None) == "c"
    return isinstance(number, complex) or is_numpys or hasattr(number, "_mpc_")


def result_type(types: list[Any], wants_complex: bool) -> Any:
    """The numpy type of the result. It is single if numpy would find a float of at most 32 bits for these types."""
    import numpy

    if any(kind.kind not in "biufcO" for kind in types):
        raise UsageError(f"these types are not all numbers: {', '.join(map(str, types))}")
    is_single = numpy.result_type(*types) in (numpy.float16, numpy.float32, numpy.complex64)
    if wants_complex:
        return numpy.dtype(numpy.complex64 if is_single else numpy.complex128)
    return numpy.dtype(numpy.float32 if is_single else numpy.float64)


def part_bits(kind: Any) -> int:
    """The bits of a real numpy type, or of each part of a complex one."""
    return int(kind.itemsize) * (4 if kind.kind == "c" else 8)


def report(first: Error, count: int, size: int, errors: OnError) -> None:
    """Tells that `count` of `size` points have no result, in the way that the caller has asked for."""
    if errors == "raise":
        raise first
    if errors == "warn":
        which = "the result is NaN" if size == 1 else f"NaN at {count} of {size} points; the first"
        warn(NoValueWarning(f"{which}: {first}"))
