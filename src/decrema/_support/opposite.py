"""The rule for opposite arcs: when u->v and v->u are one edge listed twice."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._support.arrays import runs
from decrema._support.messages import option, option_name, shown
from decrema._support.warn import warn
from decrema.errors import InvalidInput

OPTIONS = ("auto", "merge", "keep")
_NO_PAIRS = np.empty((0, 2), dtype=np.intp)


def check_option(opposite: object) -> None:
    """Refuse anything but "auto", "merge" and "keep"."""
    if not isinstance(opposite, str) or opposite not in OPTIONS:
        name = option_name("opposite")
        raise InvalidInput(f'{name} must be "auto", "merge" or "keep", not {shown(opposite)}')


def opposite_pairs(
    edges: NDArray[np.integer[Any]],
    opposite: str,
    *,
    directed: bool,
    identifies_edges: bool,
    lengths: ArrayLike | None = None,
) -> NDArray[np.intp]:
    """The rows of `edges` that are one edge listed twice: a (k, 2) array, the earlier row first.

    `edges` is an (m, 2) array of node indices. Between two nodes, the k-th arc of one direction
    pairs with the k-th of the other. Loops never pair. With `lengths` (one for each row, NaN where
    unknown), arcs pair only if theirs agree to three decimals. Takes O(m log m) time.

    "auto" merges if the source is `directed`, or if it does not identify its edges and every row
    has its reverse. If only some rows of such a source have one, it keeps all and warns.

    >>> arcs = np.array([[0, 1], [1, 2], [1, 0]])
    >>> opposite_pairs(arcs, "auto", directed=True, identifies_edges=False).tolist()
    [[0, 2]]
    """
    check_option(opposite)
    undecided = opposite == "auto" and not directed
    if opposite == "keep" or (undecided and identifies_edges):
        return _NO_PAIRS
    if (edges[:, 0] >= edges[:, 1]).all() or (edges[:, 0] <= edges[:, 1]).all():
        return _NO_PAIRS  # as in the one triangle of a symmetric matrix
    rows = np.flatnonzero(edges[:, 0] != edges[:, 1])
    keys = _arc_keys(edges)[rows]
    reversed_rows = _count_rows_with_reverse(keys)
    if reversed_rows == 0:
        return _NO_PAIRS
    if undecided and reversed_rows < len(rows):
        warn(
            f"{reversed_rows:,} of {len(edges):,} rows also occur in the opposite direction, and "
            f"each was kept as an edge of its own. Pass {option('opposite', 'merge')} if u->v and "
            f"v->u are one edge, or {option('opposite', 'keep')} if they are two."
        )
        return _NO_PAIRS
    if lengths is not None:
        keys = _split_by_length(keys, np.asarray(lengths, dtype=np.float64)[rows])
    return rows[_pairs(keys)]


def _arc_keys(edges: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
    """For each row, a number whose last bit is its direction and whose other bits its two ends."""
    tails, heads = edges[:, 0], edges[:, 1]
    keys: NDArray[np.int64] = np.minimum(tails, heads).astype(np.int64)
    keys *= int(edges.max()) + 1
    keys += np.maximum(tails, heads).astype(np.int64, copy=False)
    keys <<= 1
    keys |= tails > heads
    return keys


def _opposite_runs(ordered: NDArray[np.int64]) -> list[NDArray[np.intp]]:
    """In sorted keys, where the arcs between two nodes start, change direction, and end."""
    steps = ordered[1:] ^ ordered[:-1]
    if not (steps == 1).any():
        return [np.empty(0, dtype=np.intp)] * 3
    changes = np.flatnonzero(steps != 0)
    bounds = np.concatenate([[0], changes + 1, [len(ordered)]])
    turns = np.flatnonzero(steps[changes] == 1)
    return [bounds[turns], bounds[turns + 1], bounds[turns + 2]]


def _count_rows_with_reverse(keys: NDArray[np.int64]) -> int:
    starts, _, ends = _opposite_runs(np.sort(keys))
    return int((ends - starts).sum())


def _split_by_length(keys: NDArray[np.int64], lengths: NDArray[np.float64]) -> NDArray[np.int64]:
    """Keys under which arcs of different lengths are as if between different nodes."""
    # A street's two lengths are one sum taken in two orders. The inner rounding drops that noise,
    # which would otherwise put 1.2345 on both sides of the outer one.
    with np.errstate(over="ignore", invalid="ignore"):
        rounded = np.round(np.round(lengths, 8), 3)
    length_ranks = np.unique(rounded, return_inverse=True, equal_nan=True)[1]
    pair_ranks = np.unique(keys >> 1, return_inverse=True)[1].astype(np.int64)
    split: NDArray[np.int64] = (pair_ranks * len(keys) + length_ranks) << 1 | keys & 1
    return split


def _pairs(keys: NDArray[np.int64]) -> NDArray[np.intp]:
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits < 64:  # sorting values is several times as fast
        packed = np.sort(keys << bits | np.arange(len(keys)))
        order, ordered = packed & (1 << bits) - 1, packed >> bits
    else:
        ordered = keys[order := np.argsort(keys, kind="stable")]
    starts, turns, ends = _opposite_runs(ordered)
    pairs = np.minimum(turns - starts, ends - turns)
    forward, backward = order[runs(starts, pairs)], order[runs(turns, pairs)]
    return np.column_stack([np.minimum(forward, backward), np.maximum(forward, backward)])
