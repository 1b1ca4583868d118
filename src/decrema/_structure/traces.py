"""The arguments of a trace, and the form of its result."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import one_of
from decrema._support.arrays import Indices, as_list, refuse_first, shaped_array
from decrema.errors import InvalidInput

# The properties that a trace records by default, in the order of its fields.
COUNTS = ("num_components", "largest_component_size", "num_bridges", "num_articulation_points")
GRAPH_FIELDS = (
    *COUNTS,
    *("second_largest_component_size", "num_connected_pairs", "shortfall"),
    *("num_nodes", "num_edges"),
)
SUPPLY_FIELDS = (*GRAPH_FIELDS, "num_supplied", "supplied_weight", "unsupplied_weight")
_SUMS = ("shortfall", "supplied_weight", "unsupplied_weight")


def checked_fields(fields: Iterable[str] | str, known: tuple[str, ...]) -> tuple[str, ...]:
    """One or more different names."""
    names = [fields] if isinstance(fields, str) else as_list(fields, "fields")
    for name in names:
        one_of(name, "each field", known)
    if not names or len(set(names)) < len(names):
        raise InvalidInput("fields must name one or more counts, each once")
    return tuple(names)


def run_trace(
    trace: Callable[..., NDArray[np.int64]],
    items: Indices,
    restore: Any,
    fields: tuple[str, ...],
    allow_removed_ends: bool,
) -> NDArray[np.void]:
    """The rows of one of the core's traces, as a structured array."""
    flags = _restore_flags(restore, len(items))
    return trace(items, flags, fields, bool(allow_removed_ends)).view(_row_type(fields))


def _restore_flags(restore: Any, count: int) -> NDArray[np.bool_]:
    is_single = isinstance(restore, int | np.generic) or getattr(restore, "ndim", 1) == 0
    flags = shaped_array([restore] if is_single else restore, "restore flags", pairs=False)
    if flags.dtype != np.bool_:
        # Ids or words would pass for flags.
        refuse_first(flags, ~_are_flags(flags), "restore must be True or False")
    if not is_single and len(flags) != count:
        raise InvalidInput(
            f"restore must be one flag, or one for each of the {count} rows, not {len(flags)}"
        )
    return np.ascontiguousarray(flags, dtype=np.bool_)


def _are_flags(values: NDArray[Any]) -> NDArray[np.bool_]:
    if values.dtype != object:
        return np.isin(values, (0, 1))
    # pandas.NA cannot be compared.
    return np.array([isinstance(each, Real | np.bool_) and each in (0, 1) for each in values], bool)


@lru_cache(maxsize=64)
def _row_type(fields: tuple[str, ...]) -> np.dtype[np.void]:
    return np.dtype([(name, np.float64 if name in _SUMS else np.int64) for name in fields])
