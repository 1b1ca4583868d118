"""Node labels in order, with the index of each; the Python objects are made on first need."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


class NodeLabels(Sequence[Any]):
    """A read-only sequence of distinct labels, in which `index` and `in` take constant time."""

    def __init__(self, labels: list[Any] | NDArray[np.integer[Any]]) -> None:
        self._given = labels

    @cached_property
    def _labels(self) -> list[Any]:
        return self._given if isinstance(self._given, list) else self._given.tolist()

    @cached_property
    def _indices(self) -> dict[Any, int]:
        return dict(zip(self._labels, range(len(self)), strict=True))

    def _tables(self) -> tuple[list[Any], dict[Any, int]]:
        """The labels, and the index of each."""
        return self._labels, self._indices

    def _find(self, label: Any) -> int | None:
        try:
            return self._indices.get(label)
        except TypeError:
            return None

    def index(self, label: Hashable, start: int = 0, stop: int | None = None) -> int:
        """The position of a label, or ValueError."""
        position = self._find(label)
        if position is None or position not in range(len(self))[start:stop]:
            raise ValueError(f"{label!r} is not a node")
        return position

    def __len__(self) -> int:
        return len(self._given)

    def __getitem__(self, position: Any) -> Any:
        return self._labels[position]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels)

    def __contains__(self, label: object) -> bool:
        return self._find(label) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NodeLabels | list | tuple | range):
            return NotImplemented
        return len(self) == len(other) and self._labels == list(other)

    def __repr__(self) -> str:
        return f"NodeLabels({reprlib.repr(self._labels)})"

    def __reduce__(self) -> tuple[Any, ...]:
        # A plain list, so that no stored form depends on this class.
        return list, (self._labels,)


def frozen_labels(nodes: Sequence[Any]) -> range | NodeLabels:
    """Distinct labels in a form that nobody can change: a range if the core can count them off."""
    if type(nodes) is NodeLabels:
        return nodes
    if isinstance(nodes, range) and nodes.step == 1 and abs(nodes.start) < 2**62:
        return nodes
    return NodeLabels(list(nodes))


def labels_for_core(nodes: range | NodeLabels) -> int | NDArray[np.int64] | list[Any]:
    """The first of consecutive integers; or integers, with no Python object for each; or a list."""
    if isinstance(nodes, range):
        return nodes.start
    if isinstance(given := nodes._given, np.ndarray) and np.can_cast(given.dtype, np.int64):
        return np.ascontiguousarray(given, dtype=np.int64)
    return nodes._labels


def find_label(nodes: range | NodeLabels, label: Any) -> int | None:
    """The position of a label, or None, in constant time."""
    try:
        if isinstance(nodes, range) and type(label) is not int:
            # A range would compare anything else with each of its members.
            return nodes.index(int(label)) if int(label) == label else None
        return nodes.index(label)
    except (TypeError, ValueError, OverflowError):
        return None


def number_integers(ends: NDArray[Any]) -> tuple[range | NDArray[Any], NDArray[np.int32]]:
    """The distinct integers of an array, ascending, and each entry's place among them."""
    if not ends.size:
        return range(0), np.empty(ends.shape, dtype=np.int32)
    least, most = int(ends.min()), int(ends.max())
    if most - least >= 4 * ends.size:
        distinct, places = np.unique(ends.reshape(-1), return_inverse=True)
        return distinct, places.astype(np.int32).reshape(ends.shape)
    # Close together: a table of which numbers occur is faster than sorting.
    wide = np.int64 if most < 2**63 else np.uint64
    offsets = ends.astype(wide, copy=False) - wide(least) if least else ends
    offsets = offsets.astype(np.intp, copy=False)
    occurs = np.zeros(most - least + 1, dtype=bool)
    occurs[offsets] = True
    if occurs.all():
        return range(least, most + 1), offsets.astype(np.int32, order="C")
    ranks = np.cumsum(occurs, dtype=np.int32) - 1
    return np.flatnonzero(occurs).astype(wide) + wide(least), np.ascontiguousarray(ranks[offsets])
