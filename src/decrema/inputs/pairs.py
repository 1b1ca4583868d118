"""Nodes and edges from an array or an iterable of pairs."""

import math
from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import check_size
from decrema._support.arrays import as_list, refuse_first, shaped_array, whole_numbers
from decrema._support.messages import shown
from decrema._support.node_labels import NodeLabels, number_integers
from decrema.errors import InvalidInput

NodesAndEdges: TypeAlias = tuple[range | NodeLabels, NDArray[np.int32]]


def from_indices(data: Any, num_nodes: int) -> NodesAndEdges:
    """Pairs of numbers below `num_nodes`."""
    rows = data if _is_plain_array(data) else pair_list(data, "edges")
    ends = whole_numbers(_sized_array(rows) if rows is data else rows, "edge ends", pairs=True)
    check_size(num_nodes, len(ends))
    if len(ends) and (int(ends.min()) < 0 or int(ends.max()) >= num_nodes):
        outside = (ends < 0) | (ends >= num_nodes)
        refuse_first(ends, outside, f"edge ends must be from 0 to below num_nodes={num_nodes}")
    return range(num_nodes), np.array(ends, dtype=np.int32, order="C")


def from_labels(data: Any) -> NodesAndEdges:
    """Pairs of labels. Integers are put in ascending order, others in order of appearance."""
    if _is_plain_array(data):
        data = _sized_array(data)
        if data.dtype.kind in "iufbc":
            ends = whole_numbers(data, "the labels in an array of numbers", pairs=True)
            if ends.dtype != object:
                return _from_integers(ends)
            data = ends
        if data.dtype == object:
            return _from_objects(data.ravel().tolist())
        if data.dtype.kind in "mM":
            data = [tuple(row) for row in data]  # `tolist` would make nanoseconds plain integers
    rows = pair_list(data, "edges")
    check_size(num_edges=len(rows))
    return _from_objects(list(chain.from_iterable(rows)))


def pair_list(data: Any, name: str) -> list[Any]:
    """The rows of an iterable, each a tuple or list of two items."""
    rows = as_list(data, name)
    if set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}:
        return rows
    return [_pair(row, position, name) for position, row in enumerate(rows)]


def _pair(row: Any, position: int, name: str) -> tuple[Any, ...]:
    # Two letters, or the two keys of a record, would pass for a pair.
    if not isinstance(row, str | bytes | Mapping):
        try:
            ends = tuple(islice(row, 3))
        except TypeError:
            ends = ()
        if len(ends) == 2:
            return ends
    raise InvalidInput(f"{name} must be pairs of nodes, but row {position} is {shown(row)}")


def _is_plain_array(data: Any) -> bool:
    """Whether it is an array with a column for each end, rather than one of tuples or records."""
    if not hasattr(data, "__array__"):
        return False
    return getattr(data, "ndim", 2) != 1 or np.asarray(data).dtype.kind not in "OV"


def _sized_array(data: Any) -> NDArray[Any]:
    array = shaped_array(data, "edges", pairs=True)
    check_size(num_edges=len(array))
    return array


def _from_integers(ends: NDArray[Any]) -> NodesAndEdges:
    labels, edges = number_integers(ends)
    check_size(num_nodes=len(labels))
    return labels if isinstance(labels, range) else NodeLabels(labels), edges


def _from_objects(ends: list[Any]) -> NodesAndEdges:
    kinds = set(map(type, ends))
    integers = all(kind is int or issubclass(kind, np.integer) for kind in kinds)
    if integers:
        if kinds != {int}:
            ends = list(map(int, ends))
        try:
            return _from_integers(np.array(ends, dtype=np.int64).reshape(-1, 2))
        except OverflowError:
            pass
    try:
        labels = sorted(set(ends)) if integers else list(dict.fromkeys(ends))
        usable = kinds <= {str, int, tuple} or all(map(_is_label, labels))
    except TypeError:
        usable = False
    if not usable:
        refuse_first(
            np.fromiter(ends, dtype=object).reshape(-1, 2),
            ~np.fromiter(map(_is_label, ends), dtype=bool),
            "a node label must be hashable, and not None or NaN",
        )
    check_size(num_nodes=len(labels))
    nodes = NodeLabels(labels)
    return nodes, index_pairs(nodes, ends)


def index_pairs(nodes: NodeLabels, ends: list[Any]) -> NDArray[np.int32]:
    """The labels u0, v0, u1, v1, ... as rows of positions in `nodes`."""
    index_of = nodes._tables()[1]
    return np.fromiter(map(index_of.__getitem__, ends), np.int32, len(ends)).reshape(-1, 2)


def _is_label(value: Any) -> bool:
    # None is the queries' "no such node", and NaN could never be found again.
    try:
        hash(value)
        return value is not None and bool(value == value)
    except TypeError:
        return False


def numbered_pairs(pairs: Iterable[tuple[int, int]]) -> NDArray[np.int32]:
    return np.fromiter(chain.from_iterable(pairs), dtype=np.int32).reshape(-1, 2)


def numbers_or_nan(values: Iterable[Any]) -> NDArray[np.float64]:
    return np.fromiter(map(_number_or_nan, values), dtype=np.float64)


def _number_or_nan(value: Any) -> float:
    try:
        return math.nan if value is None else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
