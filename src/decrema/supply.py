"""SupplyNetwork: which nodes are still fed by a source, and what each of them hangs on.

A hidden hub is joined to each source by two parallel edges. Being supplied is then being
connected to the hub, and since no edge of the hub is ever a bridge, no answer names it.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._stored.graph_state import Snapshot, from_state, to_state
from decrema._structure.plan import DivisionOption, plan_build
from decrema._support.arrays import Indices, as_edge_ids, as_list, as_node_indices, refuse_first
from decrema._support.node_labels import find_label, frozen_labels
from decrema.errors import DecremaError, EdgeNotFound, InvalidInput, NodeNotFound
from decrema.graph import DecrementalGraph
from decrema.inputs import as_network
from decrema.inputs.pairs import pair_list
from decrema.network import Network
from decrema.trial import Trial


class WeakPoint(NamedTuple):
    """A node or an edge whose loss would cut other nodes off.

    Attributes:
        kind: `"node"` or `"edge"`.
        element: the node, or the two ends of the edge.
        edge_id: the edge's id; None for a node.
        cut_off: how many nodes would be cut off, not counting a lost node itself.
    """

    kind: Literal["node", "edge"]
    element: Any
    edge_id: int | None
    cut_off: int


class SupplyNetwork:
    """A network with sources, such as generators or reservoirs, that loses edges and nodes.

    A node is *supplied* while it is connected to a remaining source. A source supplies itself,
    and can be removed like any other node. `sources` defaults to those of a `Network`. The other
    arguments, and `len`, `in`, iteration and pickling, are as for `DecrementalGraph`.

    Each removal returns the remaining nodes that lost supply by it, in the order of `nodes`. The
    removal itself costs what it does in a `DecrementalGraph`. Building takes linear time.

    >>> pipes = [("well", "pump"), ("pump", "a"), ("pump", "b"), ("a", "b")]
    >>> water = SupplyNetwork(pipes, sources=["well"])
    >>> water.critical_node("a"), water.critical_edge("a")
    ('pump', ('pump', 'well'))
    >>> water.remove_node("pump")
    ['a', 'b']
    >>> water
    <SupplyNetwork: 1 of 3 remaining nodes supplied, 1 of 1 sources left>
    """

    def __init__(
        self,
        data: Any,
        sources: Iterable[Hashable] | None = None,
        *,
        num_nodes: int | None = None,
        opposite: str = "auto",
        division: DivisionOption = "auto",
        oracle: str = "search",
    ) -> None:
        network = as_network(data, num_nodes=num_nodes, opposite=opposite)
        if sources is None and not network.sources:
            raise InvalidInput("this network has no sources of its own: name them with sources=")
        self._build(network, network.sources if sources is None else sources, division, oracle)

    def _build(
        self,
        network: Network,
        sources: Any,
        division: DivisionOption,
        oracle: str,
        removed: tuple[NDArray[np.bool_], NDArray[np.bool_]] | tuple[()] = (),
    ) -> None:
        self._nodes = frozen_labels(network.nodes)
        self._hub = network.num_nodes  # the ids from here up are hidden
        self._first_spoke = network.num_edges
        indices = dict.fromkeys(map(self.node_index, as_list(sources, "sources")))
        self._sources = np.array(list(indices), dtype=np.int32)
        plan = plan_build(network, division, oracle, hub_neighbours=self._sources)
        if removed:
            edges, nodes = removed
            removed = np.append(edges, nodes[self._sources].repeat(2)), np.append(nodes, False)
        self._graph = DecrementalGraph.__new__(DecrementalGraph)._build(plan, *removed)
        self._hub_label = plan.nodes[-1]

    # Nodes and edges

    @property
    def nodes(self) -> Sequence[Any]:
        """The label of each node index, removed nodes too: a read-only sequence. Constant time."""
        return self._nodes

    @property
    def edges(self) -> NDArray[np.int32]:
        """The node indices of each edge id, removed edges too. Constant time.

        It is a read-only (m, 2) array.
        """
        return self._graph.edges[: self._first_spoke]

    @property
    def sources(self) -> list[Any]:
        """The sources that were given, removed ones too. Linear in their number."""
        return self._graph._labels_of(self._sources)

    @property
    def num_nodes(self) -> int:
        """How many nodes remain. Constant time."""
        return self._graph.num_nodes - 1

    @property
    def num_edges(self) -> int:
        """How many edges remain. Constant time."""
        graph = self._graph
        return graph._lock.write(lambda: graph.num_edges - graph.degree(self._hub_label))

    def node_index(self, v: Hashable) -> int:
        """The position of a node in `nodes`, whether it remains or not. Constant time."""
        index = find_label(self._nodes, v)
        if index is None:
            raise NodeNotFound(f"node {v!r} is not in the graph")
        return index

    def has_node(self, v: Hashable) -> bool:
        """Whether v is a node that remains. Constant time."""
        return find_label(self._nodes, v) is not None and self._graph.has_node(v)

    def has_edge(self, u: Hashable, v: Hashable) -> bool:
        """Whether an edge remains between u and v. Costs what a `DecrementalGraph`'s does."""
        return self.has_node(u) and self.has_node(v) and self._graph.has_edge(u, v)

    def remaining_edge_ids(self) -> NDArray[np.intp]:
        """The ids of the edges that remain, ascending. Linear time."""
        ids = self._graph.remaining_edge_ids()
        return ids[ids < self._first_spoke]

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
        parts = self._graph._lock.read(self._graph._component_labels)
        return self._graph._marked_nodes((parts >= 0) & (parts != parts[self._hub]))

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

        >>> by_node, by_edge = SupplyNetwork([(0, 1), (1, 2)], sources=[0]).cut_off_counts()
        >>> by_node.tolist(), by_edge.tolist()
        ([2, 1, 0], [2, 1])
        """
        by_node, by_edge = self._graph._lock.read(self._graph._cut_off_counts, self._hub)
        return by_node[: self._hub], by_edge[: self._first_spoke]

    def weak_points(self) -> list[WeakPoint]:
        """Each node and edge whose loss would cut other nodes off, worst first.

        Among equals, nodes come before edges, each in the order of their ids. One pass and a sort.

        >>> SupplyNetwork([("well", "a"), ("a", "b"), ("a", "b")], ["well"]).weak_points()
        ... # doctest: +NORMALIZE_WHITESPACE
        [WeakPoint(kind='node', element='well', edge_id=None, cut_off=2),
         WeakPoint(kind='edge', element=('well', 'a'), edge_id=0, cut_off=2),
         WeakPoint(kind='node', element='a', edge_id=None, cut_off=1)]
        """
        graph = self._graph
        by_node, by_edge = self.cut_off_counts()
        ids = np.flatnonzero(by_edge)
        nodes = zip(graph._marked_nodes(by_node > 0), by_node[by_node > 0].tolist(), strict=True)
        edges = zip(graph._edge_ends(ids), ids.tolist(), by_edge[ids].tolist(), strict=True)
        points = [WeakPoint("node", node, None, count) for node, count in nodes]
        points += [WeakPoint("edge", *edge) for edge in edges]
        return sorted(points, key=lambda point: -point.cut_off)

    # Removals

    def remove_edge(self, u: Hashable, v: Hashable) -> list[Any]:
        """Remove one remaining edge between u and v. Returns the nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        graph, u, v = self._graph, self._known(u), self._known(v)
        return graph._lock.write(self._cut_between, u, v, graph.remove_edge, u, v)

    def remove_edge_by_id(self, i: int) -> list[Any]:
        """Remove that edge. Returns the nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        if not isinstance(i, int | np.integer) or isinstance(i, bool):
            raise InvalidInput(f"an edge id must be an integer, not {type(i).__name__}")
        if not 0 <= i < self._first_spoke:
            raise EdgeNotFound(
                f"edge id {i} is out of range: there are {self._first_spoke} edge ids"
            )
        graph = self._graph
        u, v = graph._labels_of(graph._plan.edges[i])
        return graph._lock.write(self._cut_between, u, v, graph.remove_edge_by_id, i)

    def remove_node(self, v: Hashable) -> list[Any]:
        """Remove a node and its remaining edges. Returns the other nodes that lost supply.

        Costs the removal, plus time close to linear in those nodes' edges.
        """
        return self.remove_nodes_from([v])

    def remove_edges_from(self, pairs: Iterable[Iterable[Hashable]]) -> list[Any]:
        """Remove an edge for each pair, all or none. Returns the nodes that lost supply.

        Costs the removals, plus time close to linear in those nodes' edges.
        """
        graph = self._graph
        ends = self._indices(end for pair in pair_list(pairs, "edges") for end in pair)
        return graph._lock.write(lambda: self._cut_edges(graph._find_edges(ends.reshape(-1, 2))))

    def remove_edges_by_id(self, ids: ArrayLike | Iterable[int]) -> list[Any]:
        """Remove the edges with these ids, all or none. Returns the nodes that lost supply.

        Costs the removals, plus time close to linear in those nodes' edges.
        """
        return self._graph._lock.write(self._cut_edges, self._own_edges(ids))

    def remove_nodes_from(self, nodes: Iterable[Hashable]) -> list[Any]:
        """Remove the nodes, all or none. Returns the remaining nodes that lost supply.

        Costs the removals, plus time close to linear in those nodes' edges.
        """
        return self._graph._lock.write(self._cut_nodes, self._indices(as_list(nodes, "nodes")))

    def trace_edges(self, ids: ArrayLike | Iterable[int]) -> NDArray[np.int64]:
        """Remove edges in order, all or none, and return `num_supplied` after each.

        Costs what the removals do in a `DecrementalGraph`.

        >>> SupplyNetwork([(0, 1), (1, 2), (2, 3)], sources=[0]).trace_edges([2, 0]).tolist()
        [3, 1]
        """
        return self._trace(self._graph._remove_edges, self._own_edges(ids))

    def trace_nodes(self, indices: ArrayLike | Iterable[int]) -> NDArray[np.int64]:
        """As `trace_edges`, and at the cost of the removals, but for nodes given by index."""
        own = _below(self._hub, as_node_indices(indices), "node indices", NodeNotFound)
        return self._trace(self._graph._remove_nodes, own)

    def trial(self) -> Trial:
        """A `with` block whose removals are undone on leaving, at the cost of what they changed.

        See `DecrementalGraph.trial`.
        """
        return Trial(self._graph)

    def _known(self, v: Hashable) -> Hashable:
        self.node_index(v)
        return v

    def _indices(self, nodes: Iterable[Hashable]) -> NDArray[np.int32]:
        return np.fromiter(map(self.node_index, nodes), dtype=np.int32)

    def _own_edges(self, ids: Any) -> Indices:
        return _below(self._first_spoke, as_edge_ids(ids), "edge ids", EdgeNotFound)

    def _trace(self, remove: Any, items: Indices) -> NDArray[np.int64]:
        counts: NDArray[np.int64] = self._graph._lock.write(remove, items, True, self._hub)
        return counts[:, -1] - 1

    def _cut_between(self, u: Hashable, v: Hashable, remove: Any, *arguments: Any) -> list[Any]:
        graph, hub = self._graph, self._hub_label
        was_supplied = graph.connected(u, hub)
        remove(*arguments)
        if not was_supplied or graph.connected(u, v):
            return []
        return self._reached_from(graph._indices_of([v if graph.connected(u, hub) else u]))

    def _cut_edges(self, ids: Indices) -> list[Any]:
        return self._cut(self._graph._remove_edges, ids, ids)

    def _cut_nodes(self, indices: Indices) -> list[Any]:
        return self._cut(self._graph._remove_nodes, indices, self._graph._incident_edges(indices))

    def _cut(self, remove: Any, items: Indices, doomed_edges: Indices) -> list[Any]:
        # Each part that is cut off contains an end of a removed edge.
        graph = self._graph
        to_hub = np.empty((2 * len(doomed_edges), 2), dtype=np.int32)
        to_hub[:, 0] = graph._plan.edges.take(doomed_edges, axis=0).reshape(-1)
        to_hub[:, 1] = self._hub
        was_supplied = graph._connected_many(to_hub)
        remove(items)
        lost = to_hub[was_supplied > graph._connected_many(to_hub), 0]
        return self._reached_from(lost) if len(lost) else []

    def _reached_from(self, indices: NDArray[np.int32]) -> list[Any]:
        return self._graph._labels_of(np.sort(self._graph._reachable(indices)))

    # The present state, elsewhere

    def copy(self) -> Self:
        """An independent network in the present state, with no trial open. Linear time."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _graph=self._graph.copy())
        return twin

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        graph = self._graph
        edges, nodes = graph._lock.read(graph._removed)
        network = Network(self.nodes, self.edges, sources=self.sources)
        options = graph._plan.division, graph._plan.oracle
        return to_state(Snapshot(network, *options, edges[: self._first_spoke], nodes[: self._hub]))

    def __setstate__(self, state: Any) -> None:
        network, division, oracle, removed_edges, removed_nodes = from_state(state)
        self._build(network, network.sources, division, oracle, (removed_edges, removed_nodes))

    def __len__(self) -> int:
        return self.num_nodes

    def __contains__(self, v: Hashable) -> bool:
        return self.has_node(v)

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self._graph)[:-1])

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.num_supplied:,} of {self.num_nodes:,} remaining nodes "
            f"supplied, {self._graph.degree(self._hub_label) // 2:,} of {len(self._sources):,} "
            "sources left>"
        )


def _below(limit: int, ids: Indices, name: str, error: type[DecremaError]) -> Indices:
    """The core would accept the hidden ids, and its message about others would count them."""
    refuse_first(ids, (ids < 0) | (ids >= limit), f"{name} must be from 0 to below {limit}", error)
    return ids
