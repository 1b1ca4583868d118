"""Supply, reduced to connection.

A hidden hub is joined to each source by two parallel edges. Being supplied is then being
connected to the hub, and since no edge of the hub is ever a bridge, no answer names it.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._structure.base import Flags, Structure
from decrema._structure.plan import BuildPlan
from decrema._support.arguments import check_size
from decrema._support.arrays import Indices, as_edge_ids, as_node_indices, refuse_first
from decrema._support.node_labels import NodeLabels
from decrema.errors import DecremaError, EdgeNotFound, InvalidInput, NodeNotFound


class HubStructure(Structure[list[Any]]):
    """The calls of a `SupplyNetwork` that must know of the hub. Its index and ids come last."""

    def _start_core(self, plan: BuildPlan, *removed: Flags) -> None:
        assert plan.sources is not None
        self._sources = sources = plan.sources
        self._hub, self._first_spoke = len(plan.nodes), len(plan.edges)
        check_size(self._hub + 1, self._first_spoke + 2 * len(sources))
        spokes = np.full((2 * len(sources), 2), self._hub, dtype=np.int32)
        spokes[:, 0] = sources.repeat(2)
        whole = plan._replace(
            nodes=_with_hub(plan.nodes), edges=np.concatenate([plan.edges, spokes])
        )
        if removed:
            edges, nodes = removed
            removed = np.append(edges, nodes[sources].repeat(2)), np.append(nodes, False)
        self._graph = _core.Graph(*whole.core_arguments(), *removed)
        self._hub_label = whole.nodes[-1]

    # Nodes and edges

    @property
    def num_nodes(self) -> int:
        """How many nodes remain. Constant time."""
        return self._graph.num_nodes - 1

    @property
    def num_edges(self) -> int:
        """How many edges remain. Constant time."""
        graph = self._graph
        return self._lock.write(lambda: graph.num_edges - graph.degree(self._hub_label))

    def has_node(self, v: Hashable) -> bool:
        """Whether v is a node that remains. Constant time."""
        return self._graph.has_node(v) and self._graph._index_of(v) != self._hub

    def has_edge(self, u: Hashable, v: Hashable) -> bool:
        """Whether an edge remains between u and v. Costs what a `DecrementalGraph`'s does."""
        return self.has_node(u) and self.has_node(v) and self._graph.has_edge(u, v)

    def _index_of(self, label: Hashable) -> int:
        if (index := self._graph._index_of(label)) == self._hub:
            raise NodeNotFound(f"node {label!r} is not in the graph")
        return index

    def _indices_of(self, labels: list[Any]) -> NDArray[np.int32]:
        return np.fromiter(map(self._index_of, labels), dtype=np.int32)

    def _labels_of(self, indices: NDArray[np.int32]) -> list[Any]:
        return self._graph._labels_of(indices)

    def _find_edges(self, pairs: Indices) -> NDArray[np.int32]:
        return self._graph._find_edges(pairs)

    def _removed(self) -> tuple[Flags, Flags]:
        edges, nodes = self._graph._removed()
        return edges[: self._first_spoke], nodes[: self._hub]

    def _known(self, v: Hashable) -> Hashable:
        self._index_of(v)
        return v

    # Supply

    def supplied(self, v: Hashable) -> bool:
        """Whether v remains and is connected to a remaining source. Constant time."""
        return self._graph.connected(self._known(v), self._hub_label)

    @property
    def num_supplied(self) -> int:
        """How many nodes are supplied, the remaining sources among them. No recomputation."""
        return self._graph.component_size(self._hub_label) - 1

    def unsupplied(self) -> list[Any]:
        """The remaining nodes that are not supplied, in the order of `nodes`. Linear time."""
        parts = self._lock.read(self._graph._component_labels)
        return self._marked_nodes((parts >= 0) & (parts != parts[self._hub]))

    def critical_node(self, v: Hashable) -> Any | None:
        """The nearest other node whose loss would cut v off from every source. Constant time.

        It may be a source. None if there is no such node, or if v is not supplied.
        """
        return self._graph.nearest_articulation_point(self._known(v), self._hub_label)

    def critical_edge(self, v: Hashable) -> tuple[Any, Any] | None:
        """The nearest edge whose loss would cut v off from every source. Constant time.

        The end on v's side comes first. None if there is no such edge, or if v is not supplied.
        """
        return self._graph.nearest_bridge(self._known(v), self._hub_label)

    def cut_off_counts(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """For each node index and each edge id, how many other nodes its loss would cut off.

        This is `weak_points` as two arrays, with 0 for what is no weak point. One pass.

        >>> from decrema import SupplyNetwork
        >>> by_node, by_edge = SupplyNetwork([(0, 1), (1, 2)], sources=[0]).cut_off_counts()
        >>> by_node.tolist(), by_edge.tolist()
        ([2, 1, 0], [2, 1])
        """
        by_node, by_edge = self._lock.read(self._graph._cut_off_counts, self._hub)
        return by_node[: self._hub], by_edge[: self._first_spoke]

    def _num_remaining_sources(self) -> int:
        return self._graph.degree(self._hub_label) // 2

    # Removals

    def remove_edge(self, u: Hashable, v: Hashable) -> list[Any]:
        """Remove one remaining edge between u and v. Returns the nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        graph, u, v = self._graph, self._known(u), self._known(v)
        return self._lock.write(self._cut_between, u, v, graph.remove_edge, u, v)

    def remove_edge_by_id(self, i: int) -> list[Any]:
        """Remove that edge. Returns the nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        if not hasattr(type(i), "__index__") or isinstance(i, bool):
            raise InvalidInput(f"an edge id must be an integer, not {type(i).__name__}")
        if not 0 <= (i := operator.index(i)) < self._first_spoke:
            raise EdgeNotFound(
                f"edge id {i} is out of range: there are {self._first_spoke} edge ids"
            )
        graph = self._graph
        u, v = graph._labels_of(self._plan.edges[i])
        return self._lock.write(self._cut_between, u, v, graph.remove_edge_by_id, i)

    def remove_node(self, v: Hashable) -> list[Any]:
        """Remove a node and its remaining edges. Returns the other nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        return self.remove_nodes_from([v])

    def trace_edges(self, ids: ArrayLike | Iterable[int]) -> NDArray[np.int64]:
        """Remove edges in order, all or none, and return `num_supplied` after each.

        Costs what the removals do in a `DecrementalGraph`.

        >>> from decrema import SupplyNetwork
        >>> SupplyNetwork([(0, 1), (1, 2), (2, 3)], sources=[0]).trace_edges([2, 0]).tolist()
        [3, 1]
        """
        return self._trace(self._graph._remove_edges, self._own_edges(as_edge_ids(ids)))

    def trace_nodes(self, indices: ArrayLike | Iterable[int]) -> NDArray[np.int64]:
        """As `trace_edges`, and at the cost of the removals, but for nodes given by index."""
        own = _below(self._hub, as_node_indices(indices), "node indices", NodeNotFound)
        return self._trace(self._graph._remove_nodes, own)

    def _take_edges_out(self, ids: Indices) -> list[Any]:
        return self._cut(self._graph._remove_edges, self._own_edges(ids), ids)

    def _take_nodes_out(self, indices: Indices) -> list[Any]:
        doomed = self._graph._incident_edges(indices)
        return self._cut(self._graph._remove_nodes, indices, doomed[doomed < self._first_spoke])

    def _begin_trial(self) -> int:
        return self._graph._begin_trial()

    def _end_trial(self, depth: int, keep: bool) -> None:
        self._graph._end_trial(depth, keep)

    def _own_edges(self, ids: Indices) -> Indices:
        return _below(self._first_spoke, ids, "edge ids", EdgeNotFound)

    def _trace(self, remove: Any, items: Indices) -> NDArray[np.int64]:
        counts: NDArray[np.int64] = self._lock.write(remove, items, True, self._hub)
        return counts[:, -1] - 1

    def _cut_between(self, u: Hashable, v: Hashable, remove: Any, *arguments: Any) -> list[Any]:
        graph, hub = self._graph, self._hub_label
        was_supplied = graph.connected(u, hub)
        remove(*arguments)
        if not was_supplied or graph.connected(u, v):
            return []
        return self._reached_from(graph._indices_of([v if graph.connected(u, hub) else u]))

    def _cut(self, remove: Any, items: Indices, doomed_edges: Indices) -> list[Any]:
        # Each part that is cut off contains an end of a removed edge.
        graph = self._graph
        to_hub = np.empty((2 * len(doomed_edges), 2), dtype=np.int32)
        to_hub[:, 0] = self._plan.edges.take(doomed_edges, axis=0).reshape(-1)
        to_hub[:, 1] = self._hub
        was_supplied = graph._connected_many(to_hub)
        remove(items)
        lost = to_hub[was_supplied > graph._connected_many(to_hub), 0]
        return self._reached_from(lost) if len(lost) else []

    def _reached_from(self, indices: NDArray[np.int32]) -> list[Any]:
        return self._graph._labels_of(np.sort(self._graph._reachable(indices)))


def _with_hub(nodes: range | NodeLabels) -> range | NodeLabels:
    if isinstance(nodes, range):
        return range(nodes.start, nodes.start + len(nodes) + 1)
    hub: Any = object()
    return NodeLabels([*nodes, hub])


def _below(limit: int, ids: Indices, name: str, error: type[DecremaError]) -> Indices:
    """The core would accept the hidden ids, and its message about others would count them."""
    refuse_first(ids, (ids < 0) | (ids >= limit), f"{name} must be from 0 to below {limit}", error)
    return ids
