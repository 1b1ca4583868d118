"""Questions about many nodes or edges at once."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._support.arrays import as_index_pairs

_Outcome = TypeVar("_Outcome")


class Listings(_core.Graph[_Outcome]):
    """The array queries and the listings, about the network itself."""

    @property
    def edges(self) -> NDArray[np.int32]:
        raise NotImplementedError

    def _edge_ends(self, ids: NDArray[np.integer[Any]]) -> list[tuple[Any, Any]]:
        ends = self._labels_of(self.edges[ids].reshape(-1))
        return list(zip(ends[::2], ends[1::2], strict=True))

    def remaining_edge_ids(self) -> NDArray[np.intp]:
        """The ids of the edges that remain, ascending. Linear time."""
        return np.flatnonzero(~self._removed()[2])

    def removed_edge_ids(self) -> NDArray[np.intp]:
        """The ids of the edges that are removed in their own right, ascending. Linear time."""
        return np.flatnonzero(self._removed()[0])

    def node_weights(self) -> NDArray[np.float64]:
        """The weight of each node index, removed nodes too. Linear time."""
        return self._weights()

    def degrees(self) -> NDArray[np.int32]:
        """The present degree of each node index: 0 if removed, 2 for a loop. Linear time."""
        return self._degrees()

    def incident_edge_ids(self, v: Hashable) -> NDArray[np.int32]:
        """The ids of the remaining edges at v, each once, ascending. Costs what `neighbors` does.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (1, 2), (2, 2), (2, 0)]).incident_edge_ids(2).tolist()
        [1, 2, 3]
        """
        ids = self._incident_edges(self._indices_of([v]))
        return np.array(sorted(set(ids.tolist())), dtype=np.int32)  # np.unique is slow to start

    def neighbors(self, v: Hashable) -> list[Any]:
        """The nodes that a remaining edge joins to v, each once, in the order of `nodes`.

        Takes time close to linear in its degree. The first call builds an index, in linear time.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 2), (0, 1), (1, 0)]).neighbors(0)
        [1, 2]
        """
        index = self._indices_of([v])
        ends = self.edges[self._incident_edges(index)]
        return self._labels_of(np.unique(ends[:, 0] ^ ends[:, 1] ^ index))

    # Queries on arrays

    def connected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`connected` for each row of a (k, 2) array of node indices. Constant time a row.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (2, 3)]).connected_many([[0, 1], [1, 2]]).tolist()
        [True, False]
        """
        return self._connected_many(as_index_pairs(pairs))

    def two_edge_connected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`two_edge_connected` for each row of node indices. Constant time a row."""
        return self._two_edge_connected_many(as_index_pairs(pairs))

    def biconnected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`biconnected` for each row of node indices. Constant time a row."""
        return self._biconnected_many(as_index_pairs(pairs))

    def nearest_articulation_point_many(self, pairs: ArrayLike) -> NDArray[np.int32]:
        """`nearest_articulation_point` for each row, as an index or -1. Constant time a row."""
        return self._nearest_articulation_point_many(as_index_pairs(pairs))

    def nearest_bridge_many(self, pairs: ArrayLike) -> NDArray[np.int32]:
        """`nearest_bridge` for each row, as an edge id or -1. Constant time a row.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (1, 2)]).nearest_bridge_many([[2, 0], [1, 1]]).tolist()
        [1, -1]
        """
        return self._nearest_bridge_many(as_index_pairs(pairs))

    # Listings. Their order depends on the graph alone, never on how it was divided.

    def component(self, v: Hashable) -> set[Any]:
        """The nodes connected to v; none if it is removed.

        Takes time proportional to that component. The first call builds an index, in linear time.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (2, 3)]).component(3)
        {2, 3}
        """
        return set(self._labels_of(self._reachable(self._indices_of([v]))))

    def component_labels(self) -> NDArray[np.int32]:
        """For each node index, its place in `connected_components()`, or -1. Linear time.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 2), (1, 3)]).component_labels().tolist()
        [0, 1, 0, 1]
        """
        return _numbered_in_order(self._component_labels())

    def connected_components(self) -> list[set[Any]]:
        """The partition of the remaining nodes by `connected`. One pass and a sort."""
        return self._node_sets(self._component_labels())

    def two_edge_connected_components(self) -> list[set[Any]]:
        """The partition of the remaining nodes by `two_edge_connected`. One pass and a sort."""
        return self._node_sets(self._two_edge_labels())

    def block_labels(self) -> NDArray[np.int32]:
        """For each edge id, the place of its block in `biconnected_components()`. One pass.

        It is -1 for a removed edge and for a loop.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (1, 2), (1, 0), (2, 2)]).block_labels().tolist()
        [0, 1, 0, -1]
        """
        return _numbered_in_order(self._block_labels())

    def biconnected_components(self) -> list[set[Any]]:
        """The nodes of each block. One pass and a sort.

        As in networkx, the two ends of a bridge are a block, and an isolated node is in none.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([(0, 1), (1, 2), (2, 0), (2, 3)]).biconnected_components()
        [{0, 1, 2}, {2, 3}]
        """
        edge_ids, bounds = _grouped(self._block_labels())
        ends = self._labels_of(self.edges[edge_ids].reshape(-1))
        return [set(ends[2 * start : 2 * stop]) for start, stop in pairwise(bounds)]

    def articulation_points(self) -> list[Any]:
        """The nodes whose removal would part two others, in the order of `nodes`. One pass."""
        return self._labels_of(np.sort(self._articulation_points()))

    def bridge_ids(self) -> NDArray[np.int32]:
        """The ids of the edges whose removal would part their ends, ascending. One pass."""
        return np.sort(self._bridges())

    def bridges(self) -> list[tuple[Any, Any]]:
        """The ends of each edge of `bridge_ids()`. One pass.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([("a", "b"), ("a", "b"), ("b", "c")]).bridges()
        [('b', 'c')]
        """
        return self._edge_ends(self.bridge_ids())

    def _node_sets(self, parts: NDArray[np.int32]) -> list[set[Any]]:
        indices, bounds = _grouped(parts)
        nodes = self._labels_of(indices)
        return [set(nodes[start:stop]) for start, stop in pairwise(bounds)]


def _numbered_in_order(parts: NDArray[np.int32]) -> NDArray[np.int32]:
    """The same parts, numbered from 0 in the order of their first members. -1 stays."""
    members = np.flatnonzero(parts >= 0).astype(np.int32)
    first = np.full(parts.max(initial=-1) + 1, len(parts), dtype=np.int32)
    np.minimum.at(first, parts[members], members)
    leaders = first[parts[members]]
    leads = np.zeros(len(parts), dtype=np.int32)
    leads[leaders] = 1
    numbered = np.full(len(parts), -1, dtype=np.int32)
    numbered[members] = np.cumsum(leads)[leaders] - 1
    return numbered


def _grouped(parts: NDArray[np.int32]) -> tuple[NDArray[np.int32], list[int]]:
    """The members of all parts, part after part, and where each part starts and ends."""
    numbered = _numbered_in_order(parts)
    bounds = np.cumsum(np.bincount(numbered + 1, minlength=1))
    members = np.argsort(numbered, kind="stable")[bounds[0] :].astype(np.int32)
    return members, (bounds - bounds[0]).tolist()
