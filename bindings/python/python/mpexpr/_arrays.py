"""A compiled function on numpy arrays. No argument is ever rounded on its way."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy
from numpy.typing import NDArray

from ._calls import POINT_ERRORS, is_array, is_complex, part_bits, report, result_type
from ._errors import Error, UsageError

if TYPE_CHECKING:
    from ._native import Function
    from ._types import OnError

# How many points have failed, and the flat index and the error of the first.
Failures = tuple[int, int, Error] | None

# Every integer up to this size is a double.
_WHOLE_DOUBLES = 2**53


def call_on_arrays(function: Function, arguments: tuple[Any, ...], errors: OnError) -> object:
    """The values at all points, where some arguments are arrays."""
    arrays = [_as_array(argument) for argument in arguments if is_array(argument)]
    numbers = [None if is_array(argument) else argument for argument in arguments]
    if any(argument is None for argument in arguments):
        raise UsageError("None is no number")
    types = [item.dtype for item in [*arrays, *numbers] if item is not None and hasattr(item, "dtype")]
    objects = [item for array in arrays if array.dtype == object for item in array.flat]
    kind = result_type(types, any(map(is_complex, [*arrays, *numbers, *objects])))
    try:
        shape = numpy.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        raise UsageError(f"these shapes do not broadcast: {', '.join(str(array.shape) for array in arrays)}") from None

    results = numpy.empty(shape, kind)
    columns = [array if array.shape == shape else numpy.broadcast_to(array, shape) for array in arrays]
    mask = _mask(arguments, shape)
    if mask is None:
        failures = _fill(function, numbers, columns, results.reshape(-1), errors)
    else:
        shown = results[~mask]
        failures = _fill(function, numbers, [column[~mask] for column in columns], shown, errors)
        results[~mask], results[mask] = shown, numpy.nan
    if failures is not None:
        count, place, first = failures
        place = place if mask is None else int(numpy.flatnonzero(~mask)[place])
        first.index = tuple(map(int, numpy.unravel_index(place, shape))) if shape else None
        report(first, count, results.size, errors)
    return results if mask is None else numpy.ma.MaskedArray(results, mask)


def _as_array(argument: Any) -> NDArray[Any]:
    """Left to itself, numpy would round a long integer in a list of floats."""
    if not isinstance(argument, list | tuple | range):
        return numpy.asarray(argument)
    objects = numpy.array(argument, dtype=object)
    is_double = (type(x) is float or (type(x) is int and abs(x) <= _WHOLE_DOUBLES) for x in objects.flat)
    return objects.astype(numpy.float64) if all(is_double) else objects


def _mask(arguments: tuple[Any, ...], shape: tuple[int, ...]) -> NDArray[numpy.bool_] | None:
    """The points that masked arrays hide, if there are any such arrays."""
    masked = [array for array in arguments if isinstance(array, numpy.ndarray) and hasattr(array, "mask")]
    if not masked:
        return None
    mask = numpy.zeros(shape, bool)
    for array in masked:
        mask |= numpy.ma.getmaskarray(array)
    return mask


def _fill(
    function: Function, numbers: list[Any], columns: list[NDArray[Any]], results: NDArray[Any], errors: OnError
) -> Failures:
    """Fills the flat `results`. Each None among `numbers` stands for the next of `columns`."""
    if results.size == 0:
        return None
    if len(columns) < len(numbers):
        try:
            function = function._partial(numbers)
        except POINT_ERRORS as error:
            results[:] = _nan(results)
            return results.size, 0, error
    if results.dtype.kind == "c" or not all(map(_holds_doubles, columns)):
        return _fill_one_by_one(function, columns, results, errors)
    flat = [numpy.require(column, results.dtype, ["C", "A"]).reshape(-1) for column in columns]
    return function._fill(flat, results, stops=errors == "raise")


def _holds_doubles(column: NDArray[Any]) -> bool:
    if column.dtype.kind in "iu" and column.itemsize == 8:
        return -_WHOLE_DOUBLES <= int(column.min()) and int(column.max()) <= _WHOLE_DOUBLES
    return column.dtype.kind in "biuf" and column.itemsize <= 8


def _fill_one_by_one(
    function: Function, columns: list[NDArray[Any]], results: NDArray[Any], errors: OnError
) -> Failures:
    evaluate = function._complex if results.dtype.kind == "c" else function._real
    bits = part_bits(results.dtype)
    failures: Failures = None
    for place, point in enumerate(zip(*(column.flat for column in columns), strict=True)):
        try:
            results[place] = evaluate(point, bits)
        except POINT_ERRORS as error:
            results[place] = _nan(results)
            failures = (1, place, error) if failures is None else (failures[0] + 1, *failures[1:])
            if errors == "raise":
                break
    return failures


def _nan(results: NDArray[Any]) -> complex:
    return complex(numpy.nan, numpy.nan) if results.dtype.kind == "c" else numpy.nan
