"""DecrementalGraph: the compiled structure, with everything that does not run once per edge."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._structure.base import Flags, Structure
from decrema._structure.frames import ElementTables, state_tables
from decrema._structure.plan import BuildPlan, DivisionOption, plan_build
from decrema._support.arrays import Indices, as_edge_ids, as_index_pairs, as_node_indices
from decrema._support.messages import counted
from decrema.inputs import as_network

# The properties that a trace records, in the order of its fields.
COUNTS = ("num_components", "largest_component_size", "num_bridges", "num_articulation_points")
_TRACE_ROW = np.dtype([(field, np.int64) for field in COUNTS])


class DecrementalGraph(_core.Graph, Structure[None]):
    """An undirected multigraph that loses edges and nodes, and whose answers are always current.

    Args:
        data: pairs of nodes, an array, a graph of another library or a `Network`. See
            `as_network`, also for `num_nodes` and `opposite`.
        division: `"auto"`; None for a single cell; region sizes from fine to coarse, such as
            `(64, 4096)`; or a `Division`.
        oracle: how the splits of a block are found: `"search"`, or `"dynamic"`, which is far
            slower on ordinary graphs but has a polylogarithmic amortised bound on all.

    Neither `division` nor `oracle` changes an answer. Building takes linear time.

    A parallel edge is never a bridge, and a self-loop affects no answer. A removed node stays
    known: every pair query that names it is False or None. `len(g)`, `v in g` and iteration are
    over the remaining nodes. A pickle holds the present state, and is built anew when opened.

    >>> g = DecrementalGraph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> g.biconnected("a", "c")
    True
    >>> g.remove_edge("d", "a")
    >>> g.biconnected("a", "c"), g.nearest_articulation_point("a", "c")
    (False, 'b')
    >>> g
    <DecrementalGraph: 4 of 4 nodes, 3 of 4 edges, 1 component>
    """

    def __init__(
        self,
        data: Any,
        *,
        num_nodes: int | None = None,
        opposite: str = "auto",
        division: DivisionOption = "auto",
        oracle: str = "search",
    ) -> None:
        network = as_network(data, num_nodes=num_nodes, opposite=opposite)
        self._build(plan_build(network, division, oracle))

    def _start_core(self, plan: BuildPlan, *removed: Flags) -> None:
        super().__init__(*plan.core_arguments(), *removed)

    # Nodes and edges

    def degrees(self) -> NDArray[np.int32]:
        """The present degree of each node index: 0 if removed, 2 for a loop. Linear time."""
        return self._lock.read(self._degrees)

    def incident_edge_ids(self, v: Hashable) -> NDArray[np.int32]:
        """The ids of the remaining edges at v, each once, ascending. Costs what `neighbors` does.

        >>> DecrementalGraph([(0, 1), (1, 2), (2, 2), (2, 0)]).incident_edge_ids(2).tolist()
        [1, 2, 3]
        """
        ids = self._lock.read(self._incident_edges, self._indices_of([v]))
        return np.array(sorted(set(ids.tolist())), dtype=np.int32)  # np.unique is slow to start

    def neighbors(self, v: Hashable) -> list[Any]:
        """The nodes that a remaining edge joins to v, each once, in the order of `nodes`.

        Takes time close to linear in its degree. The first call builds an index, in linear time.

        >>> DecrementalGraph([(0, 2), (0, 1), (1, 0)]).neighbors(0)
        [1, 2]
        """
        index = self._indices_of([v])
        ends = self._plan.edges[self._lock.read(self._incident_edges, index)]
        return self._labels_of(np.unique(ends[:, 0] ^ ends[:, 1] ^ index))

    # Removals

    def _take_edges_out(self, ids: Indices) -> None:
        self._remove_edges(ids)

    def _take_nodes_out(self, indices: Indices) -> None:
        self._remove_nodes(indices)

    def trace_edges(self, ids: ArrayLike | Iterable[int]) -> NDArray[np.void]:
        """As `remove_edges_by_id`, but returns the counts after each removal.

        The result is a structured array with the fields `num_components`,
        `largest_component_size`, `num_bridges` and `num_articulation_points`. They are kept up to
        date by the removals, so a row costs its removal and no pass.

        >>> triangle = DecrementalGraph([(0, 1), (1, 2), (2, 0)])
        >>> triangle.trace_edges([0, 1, 2])["num_bridges"].tolist()
        [2, 1, 0]
        """
        return _trace_rows(self._lock.write(self._remove_edges, as_edge_ids(ids), True))

    def trace_nodes(self, indices: ArrayLike | Iterable[int]) -> NDArray[np.void]:
        """As `trace_edges`, but removes nodes, given by index. A row costs what `remove_node` does.

        >>> line = DecrementalGraph([("a", "b"), ("b", "c")])
        >>> line.trace_nodes([1, 0])["num_components"].tolist()
        [2, 1]
        """
        return _trace_rows(self._lock.write(self._remove_nodes, as_node_indices(indices), True))

    # Queries on arrays

    def connected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`connected` for each row of a (k, 2) array of node indices. Constant time a row.

        >>> DecrementalGraph([(0, 1), (2, 3)]).connected_many([[0, 1], [1, 2]]).tolist()
        [True, False]
        """
        return self._lock.read(self._connected_many, as_index_pairs(pairs))

    def two_edge_connected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`two_edge_connected` for each row of node indices. Constant time a row."""
        return self._lock.read(self._two_edge_connected_many, as_index_pairs(pairs))

    def biconnected_many(self, pairs: ArrayLike) -> NDArray[np.bool_]:
        """`biconnected` for each row of node indices. Constant time a row."""
        return self._lock.read(self._biconnected_many, as_index_pairs(pairs))

    def nearest_articulation_point_many(self, pairs: ArrayLike) -> NDArray[np.int32]:
        """`nearest_articulation_point` for each row, as an index or -1. Constant time a row."""
        return self._lock.read(self._nearest_articulation_point_many, as_index_pairs(pairs))

    def nearest_bridge_many(self, pairs: ArrayLike) -> NDArray[np.int32]:
        """`nearest_bridge` for each row, as an edge id or -1. Constant time a row.

        >>> DecrementalGraph([(0, 1), (1, 2)]).nearest_bridge_many([[2, 0], [1, 1]]).tolist()
        [1, -1]
        """
        return self._lock.read(self._nearest_bridge_many, as_index_pairs(pairs))

    # Listings. Their order depends on the graph alone, never on how it was divided.

    def component(self, v: Hashable) -> set[Any]:
        """The nodes connected to v; none if it is removed.

        Takes time proportional to that component. The first call builds an index, in linear time.

        >>> DecrementalGraph([(0, 1), (2, 3)]).component(3)
        {2, 3}
        """
        return set(self._labels_of(self._lock.read(self._reachable, self._indices_of([v]))))

    def component_labels(self) -> NDArray[np.int32]:
        """For each node index, its place in `connected_components()`, or -1. Linear time.

        >>> DecrementalGraph([(0, 2), (1, 3)]).component_labels().tolist()
        [0, 1, 0, 1]
        """
        return _numbered_in_order(self._lock.read(self._component_labels))

    def connected_components(self) -> list[set[Any]]:
        """The partition of the remaining nodes by `connected`. One pass and a sort."""
        return self._node_sets(self._lock.read(self._component_labels))

    def two_edge_connected_components(self) -> list[set[Any]]:
        """The partition of the remaining nodes by `two_edge_connected`. One pass and a sort."""
        return self._node_sets(self._lock.read(self._two_edge_labels))

    def block_labels(self) -> NDArray[np.int32]:
        """For each edge id, the place of its block in `biconnected_components()`. One pass.

        It is -1 for a removed edge and for a loop.

        >>> DecrementalGraph([(0, 1), (1, 2), (1, 0), (2, 2)]).block_labels().tolist()
        [0, 1, 0, -1]
        """
        return _numbered_in_order(self._lock.read(self._block_labels))

    def biconnected_components(self) -> list[set[Any]]:
        """The nodes of each block. One pass and a sort.

        As in networkx, the two ends of a bridge are a block, and an isolated node is in none.

        >>> DecrementalGraph([(0, 1), (1, 2), (2, 0), (2, 3)]).biconnected_components()
        [{0, 1, 2}, {2, 3}]
        """
        edge_ids, bounds = _grouped(self._lock.read(self._block_labels))
        ends = self._labels_of(self._plan.edges[edge_ids].reshape(-1))
        return [set(ends[2 * start : 2 * stop]) for start, stop in pairwise(bounds)]

    def articulation_points(self) -> list[Any]:
        """The nodes whose removal would part two others, in the order of `nodes`. One pass."""
        return self._labels_of(np.sort(self._lock.read(self._articulation_points)))

    def bridge_ids(self) -> NDArray[np.int32]:
        """The ids of the edges whose removal would part their ends, ascending. One pass."""
        return np.sort(self._lock.read(self._bridges))

    def bridges(self) -> list[tuple[Any, Any]]:
        """The ends of each edge of `bridge_ids()`. One pass.

        >>> DecrementalGraph([("a", "b"), ("a", "b"), ("b", "c")]).bridges()
        [('b', 'c')]
        """
        return self._edge_ends(self.bridge_ids())

    def _node_sets(self, parts: NDArray[np.int32]) -> list[set[Any]]:
        indices, bounds = _grouped(parts)
        nodes = self._labels_of(indices)
        return [set(nodes[start:stop]) for start, stop in pairwise(bounds)]

    def _element_tables(self) -> ElementTables:
        return state_tables(self._plan.network, self, None)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.num_nodes:,} of {len(self.nodes):,} nodes, "
            f"{self.num_edges:,} of {len(self.edges):,} edges, "
            f"{counted(self.num_components, 'component')}>"
        )


def _trace_rows(counts: NDArray[np.int64]) -> NDArray[np.void]:
    return counts.reshape(-1).view(_TRACE_ROW)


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
