"""Rows that say the same as an earlier one."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_Rows = NDArray[np.intp]


def find_repeats(pairs: NDArray[np.integer[Any]]) -> tuple[_Rows, _Rows] | None:
    """For ordered pairs of node indices: the first row of each pair, ascending, and for each row
    the place of its pair among those. None if no pair repeats."""
    keys = np.ascontiguousarray(pairs, dtype=np.int32).view(np.int64).ravel()
    (u, v), (next_u, next_v) = pairs[:-1].T, pairs[1:].T
    # Matrices are usually listed by columns or by rows, which shows it without a sort.
    if (keys[1:] > keys[:-1]).all() or ((next_u > u) | ((next_u == u) & (next_v > v))).all():
        return None
    ordered = np.sort(keys)
    if (ordered[1:] != ordered[:-1]).all():
        return None
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    rows, places = np.unique(first[which], return_inverse=True)
    return rows, places


def sum_repeats(pairs: NDArray[Any], values: NDArray[Any]) -> tuple[_Rows, NDArray[Any]] | None:
    """The first row of each pair, and the sum of the pair's values. None if no pair repeats."""
    if (found := find_repeats(pairs)) is None:
        return None
    rows, places = found
    sums = np.zeros((len(rows), *values.shape[1:]), values.dtype)
    with np.errstate(all="ignore"):
        np.add.at(sums, places, values)
    return rows, sums
