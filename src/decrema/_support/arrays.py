"""Arrays of whole numbers, also from whatever the caller has. A refusal gives the position."""

import numbers
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema.errors import DecremaError, EdgeNotFound, InvalidInput, NodeNotFound

Indices: TypeAlias = NDArray[np.int32] | NDArray[np.int64]

_CORE_TYPES = (np.dtype(np.int64), np.dtype(np.int32))


def as_edge_ids(values: Any) -> Indices:
    """A flat array of edge ids, as the core takes it. The core checks their range."""
    return _for_core(whole_numbers(values, "edge ids"), "edge id", EdgeNotFound)


def as_node_indices(values: Any) -> Indices:
    """A flat array of node indices, as the core takes it."""
    return _for_core(whole_numbers(values, "node indices"), "node index", NodeNotFound)


def as_index_pairs(values: Any) -> Indices:
    """A (k, 2) array of node indices, as the core takes it."""
    return _for_core(whole_numbers(values, "node indices", pairs=True), "node index", NodeNotFound)


def whole_numbers(values: Any, name: str, *, pairs: bool = False) -> NDArray[Any]:
    """`values` as a flat or (k, 2) array of integers, which may be the caller's own.

    Numbers that need more than 64 bits come as Python integers in an object array.
    """
    array = shaped_array(values, name, pairs=pairs)
    kind = array.dtype.kind
    if kind in "iu":
        return array
    if array.size == 0:
        return array.astype(np.int64)
    if kind == "f":
        broken = ~np.isfinite(array) | (array != np.floor(array))
        refuse_first(array, broken, f"{name} must be whole numbers")
        if float(np.abs(array).max()) < 2**63:
            return array.astype(np.int64)
    else:
        # NumPy has made [1, "a"] into two strings: look at what was given.
        array = np.array(values if isinstance(values, list | tuple) else array, dtype=object)
        refuse_first(array, ~np.vectorize(_is_whole)(array), f"{name} must be whole numbers")
    return np.vectorize(int, otypes=[object])(array)  # type: ignore[no-any-return]


def shaped_array(values: Any, name: str, *, pairs: bool) -> NDArray[Any]:
    """`values` as a flat or (k, 2) array of any type."""
    if type(values) is not np.ndarray:
        values = _plain_array(values, name)
    if values.shape[1:] == (2,) if pairs else values.ndim == 1:
        return values  # type: ignore[no-any-return]
    if pairs and values.shape == (0,):
        return np.empty((0, 2), dtype=np.int32)
    wanted = "(k, 2)" if pairs else "(k,)"
    hint = "; transpose it" if pairs and values.ndim == 2 and len(values) == 2 else ""
    raise InvalidInput(f"expected {name} in an array of shape {wanted}, not {values.shape}{hint}")


def as_list(values: Any, name: str) -> list[Any]:
    """The items of a collection. Text is refused: it would be taken letter by letter."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InvalidInput(f"expected a collection of {name}, not {shown(values)}")
    return list(values)


def refuse_first(
    array: NDArray[Any], wrong: Any, rule: str, error: type[DecremaError] = InvalidInput
) -> None:
    """Raise for the first entry that is marked `wrong`, if any is."""
    if wrong.any():
        place = np.unravel_index(wrong.argmax(), array.shape)
        where = f"row {place[0]}, column {place[1]}" if len(place) == 2 else f"position {place[0]}"
        raise error(f"{rule}, but {where} is {shown(array.item(place))}")


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view of an array that, unlike the array itself, cannot be made writeable again."""
    return np.frombuffer(array.reshape(-1).data.toreadonly(), array.dtype).reshape(array.shape)


def runs(firsts: NDArray[Any] | int, counts: NDArray[Any]) -> NDArray[np.intp]:
    """From each of `firsts`, that many numbers in turn.

    >>> runs(np.array([10, 3]), np.array([2, 3])).tolist()
    [10, 11, 3, 4, 5]
    """
    return np.repeat(firsts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())


def _plain_array(values: Any, name: str) -> NDArray[Any]:
    if type(values) is not list:
        if hasattr(values, "mask") and np.ma.isMaskedArray(values) and values.ndim:
            refuse_first(values.data, np.ma.getmaskarray(values), f"{name} may not be masked")
        if hasattr(values, "__array__"):
            return np.asarray(values)
        values = as_list(values, name)
    try:
        return np.array(values)
    except ValueError:
        shapes = list(map(_shape, values))
        odd = next((k for k, shape in enumerate(shapes) if shape is None or shape != shapes[0]), 0)
        raise InvalidInput(
            f"the {name} do not form an array: position {odd} is {shown(values[odd])}"
        ) from None


def _shape(row: Any) -> tuple[int, ...] | None:
    try:
        return tuple(np.shape(row))
    except ValueError:
        return None


def _is_whole(value: Any) -> bool:
    # Booleans are refused: a mask read as ids would name edges 0 and 1.
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0


def _for_core(array: NDArray[Any], noun: str, error: type[DecremaError]) -> Indices:
    if array.dtype in _CORE_TYPES and array.flags.c_contiguous and array.flags.aligned:
        return array
    if not np.can_cast(array.dtype, np.int64):
        refuse_first(array, (array < 0) | (array >= 2**63), f"each {noun} must be in range", error)
    return np.array(array, dtype=np.int64, order="C")
