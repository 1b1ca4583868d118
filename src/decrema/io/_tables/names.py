"""Finds the nodes and edges that a person's text names, and names them in turn."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import hint_of_left_out, shown
from decrema.errors import EdgeNotFound, NodeNotFound
from decrema.io._tables.edge_labels import EdgeLabels
from decrema.io._tables.labels import UNKNOWN, Labels
from decrema.network import Network

CLOSELY = 0.8  # a cutoff for `near_match`
_SHAPES = 2000  # labels that stand for all
_DIGITS = re.compile(r"[0-9]+")


class Names:
    """The names in one network."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.has_edge_labels = network.edge_labels is not None
        self.nodes = Labels(network.nodes)
        self.edges = EdgeLabels(network)

    def is_label(self, field: Any) -> bool:
        """Whether the field is the label of a node or of an edge. A row's number is none."""
        return self.nodes.find(field) >= 0 or self.edges.is_label(field)

    def is_word(self, field: Any) -> bool:
        """Whether it is a label that no count, time or length could equal by chance."""
        return isinstance(field, str) and any(map(str.isalpha, field)) and self.is_label(field)

    def is_like_a_label(self, field: str) -> bool:
        """Whether it is a code that differs from a label in its numbers, as P-111 from P-9."""
        return _DIGITS.sub("0", field.casefold()) in self._shapes

    def near_match(self, field: Any, cutoff: float = 0.6) -> str | None:
        """The text of a node's or an edge's label that is like the field, if there is one."""
        match = self.nodes.near_match(field, cutoff)
        return match or (self.edges.near_match(field, cutoff) if self.has_edge_labels else None)

    def node(self, field: Any) -> int:
        """The index of the node that the field names."""
        if (found := self.nodes.find_single(field)) < 0:
            raise NodeNotFound(f"there is no node {quoted(field)}{self.nodes.hint(field, 'node')}")
        return found

    def are_parallel(self, edges: Sequence[int]) -> bool:
        return len(edges) < 2 or len(np.unique(_pair_keys(self.network.edges[list(edges)]))) == 1

    def no_edge(self, which: str) -> EdgeNotFound:
        """The error for an unknown edge. It may be in the file, and left out as closed."""
        return EdgeNotFound(f"there is no edge {which}{hint_of_left_out(self.network.notes)}")

    def edges_between(self, u: int, v: int) -> list[int]:
        """The ids of the edges between two node indices, in ascending order."""
        keys, ids = self._sorted_edges
        key = u << 32 | v if u < v else v << 32 | u
        first = last = bisect_left(keys, key)
        while last < len(keys) and keys[last] == key:
            last += 1
        return ids[first:last].tolist()

    def first_edges_between(self, pairs: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
        """For each pair of node indices, the first edge between them, or `UNKNOWN`."""
        keys, ids = map(np.asarray, self._sorted_edges)
        if not len(keys):
            return np.full(len(pairs), UNKNOWN)
        wanted = _pair_keys(pairs)
        order = np.argsort(wanted)  # searches in ascending order stay in the cache
        places = np.empty_like(order)
        places[order] = np.minimum(np.searchsorted(keys, wanted[order]), len(keys) - 1)
        return np.where(keys[places] == wanted, ids[places], UNKNOWN)

    def describe_edge(self, edge: int) -> str:
        """Its ends, after its label if it has one."""
        u, v = self.network.edges[edge].tolist()
        ends = f"{self.nodes.labels[u]} -- {self.nodes.labels[v]}"
        return f"{self.edges.text(edge)} ({ends})" if self.has_edge_labels else ends

    def describe(self, is_node: bool, index: int) -> str:
        """A node or an edge, in words."""
        return (
            f"node {self.nodes.labels[index]}" if is_node else f"edge {self.describe_edge(index)}"
        )

    def columns(self, is_node: NDArray[np.bool_], index: NDArray[np.int64]) -> dict[str, list[Any]]:
        """The columns that identify nodes and edges in a table, which `replay` can read again."""
        ends = np.full((len(index), 2), UNKNOWN)
        ends[~is_node] = self.network.edges[index[~is_node]]
        return {
            "kind": np.array(["edge", "node"], dtype=object)[is_node.astype(np.intp)].tolist(),
            "node": self.nodes.take(np.where(is_node, index, UNKNOWN)),
            "from": self.nodes.take(ends[:, 0]),
            "to": self.nodes.take(ends[:, 1]),
            "edge": self.edges.take(np.where(is_node, UNKNOWN, index)),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.network,)

    @cached_property
    def _shapes(self) -> set[str]:
        labels = [*self.nodes.labels[:_SHAPES], *(self.network.edge_labels or ())[:_SHAPES]]
        codes = (label for label in labels if isinstance(label, str) and not label.isdigit())
        return {_DIGITS.sub("0", code.casefold()) for code in codes if _DIGITS.search(code)}

    @cached_property
    def _sorted_edges(self) -> tuple[memoryview, memoryview]:
        keys = _pair_keys(self.network.edges)
        ids = np.argsort(keys, kind="stable")
        return keys[ids].data, ids.data


def quoted(field: Any) -> str:
    """A field as a message shows it: as text, though it may be a number."""
    return shown(str(field))


def _pair_keys(pairs: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
    u, v = pairs.astype(np.int64).T
    keys: NDArray[np.int64] = np.minimum(u, v) << 32 | np.maximum(u, v)
    return keys
