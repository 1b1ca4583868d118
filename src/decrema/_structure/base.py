"""What `DecrementalGraph` and `SupplyNetwork` have in common."""

from __future__ import annotations

import copyreg
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._stored.graph_state import Contents, Snapshot, from_state, to_state
from decrema._structure.frames import ElementTables, HasFrames, state_tables
from decrema._structure.growth import GrownEdgeLabels, GrownLabels
from decrema._structure.listings import Listings
from decrema._structure.plan import BuildPlan
from decrema._structure.present import grown_network, present_network
from decrema._support.arrays import as_edge_ids, as_list
from decrema._support.messages import shown
from decrema._support.optional import require
from decrema._support.summaries import structure_html
from decrema.errors import EdgeNotFound, InvalidInput
from decrema.inputs.pairs import pair_list
from decrema.network import Network

_Outcome = TypeVar("_Outcome")
_Pairs = Iterable[Iterable[Hashable]]


class Structure(Listings[_Outcome], HasFrames):
    """Labels, batches, copies and pickles. A removal or a restoration returns an `_Outcome`."""

    def _build(
        self,
        plan: BuildPlan,
        weights: NDArray[np.float64] | None,
        sources: NDArray[np.int32] | None = None,
    ) -> None:
        contents = Contents([], plan.edges, plan.network.inactive, None, weights, sources)
        self._plan = plan.start(self, contents)

    def _repr_html_(self) -> str:
        return structure_html(self)

    # Nodes and edges

    @property
    def nodes(self) -> Sequence[Any]:
        """The label of each node index, removed nodes too: a read-only sequence. Constant time.

        Read it again after adding a node, and after undoing that.
        """
        given = self._plan.nodes
        return given if len(given) == self._num_indices() else GrownLabels(self)

    @property
    def edges(self) -> NDArray[np.int32]:
        """The node indices of each edge id, removed edges too: a read-only (m, 2) array.

        An array that it has returned never changes. Constant time, amortised over additions;
        but linear if an array that is still held shows edges that an undo has since replaced.
        """
        given = self._plan.edges
        return given.view() if len(given) == self._num_ids() else self._edge_rows()

    def node_indices(self, nodes: Iterable[Hashable]) -> NDArray[np.int32]:
        """`node_index` of each node, as an array. Constant time a node.

        >>> from decrema import DecrementalGraph
        >>> DecrementalGraph([("a", "b"), ("b", "c")]).node_indices(["c", "a"]).tolist()
        [2, 0]
        """
        return self._indices_of(as_list(nodes, "nodes"))

    @property
    def edge_labels(self) -> Sequence[Any]:
        """The label of each edge id: its own, else its row's index in the input, else its row.

        An edge of a networkx multigraph has its `(u, v, key)`. An added edge goes by its id where
        the others do, and else by a text such as "added 12". Linear time at first use.
        """
        network, count = self._plan.network, self._num_ids()
        return network.edge_keys if count == network.num_edges else GrownEdgeLabels(network, count)

    def edge_ids(self, labels: Iterable[Any]) -> NDArray[np.int64]:
        """The ids of the edges with these labels, removed ones too. Costs as `Network.edge_ids`."""
        if isinstance(known := self.edge_labels, GrownEdgeLabels):
            return known.ids_of(labels)
        return self._plan.network.edge_ids(labels)

    def _marked_nodes(self, marks: NDArray[np.bool_]) -> list[Any]:
        return self._labels_of(np.flatnonzero(marks).astype(np.int32))

    def _element_tables(self) -> ElementTables:
        network = grown_network(self._plan.network, self.nodes, self.edges)
        tables = state_tables(network, self, self if isinstance(self, _core.Supply) else None)
        if self._has_weights():
            tables.nodes["weight"] = self.node_weights()
            tables.nodes["component_weight"] = np.fromiter(
                map(self.component_weight, network.nodes), np.float64
            )
        return tables

    # Batches

    def remove_edges_from(self, pairs: _Pairs) -> _Outcome:
        """Remove one remaining edge for each pair of nodes: all of them or, on any error, none.

        A pair that is listed twice removes two parallel edges. Costs what `remove_edge` would.

        >>> from decrema import DecrementalGraph
        >>> g = DecrementalGraph([("a", "b"), ("a", "b"), ("b", "c")])
        >>> g.remove_edges_from([("a", "b"), ("b", "a")])
        >>> g.num_edges
        1
        """
        return self._change_pairs(self._indices_of(_ends(pairs)).reshape(-1, 2), False)

    def remove_edges_by_id(
        self, ids: ArrayLike | Iterable[int], *, allow_removed_ends: bool = False
    ) -> _Outcome:
        """Remove the edges with these ids, in order: all of them or, on any error, none.

        With `allow_removed_ends`, an edge that has only gone with an end can be removed in its own
        right, so that it stays out when the end returns. Costs what `remove_edge_by_id` would,
        without a Python call for each.
        """
        return self._change_edges(as_edge_ids(ids), False, bool(allow_removed_ends))

    def remove_edges_by_label(self, labels: Iterable[Any]) -> _Outcome:
        """`remove_edges_by_id` of the `edge_ids`, and at their cost, but each edge once.

        So both arcs of a two-way street may be named.

        >>> from decrema import DecrementalGraph, Network
        >>> g = DecrementalGraph(Network(["a", "b"], [(0, 1), (0, 1)], ["P1", "P2"]))
        >>> g.remove_edges_by_label(["P2"])
        >>> g.remaining_edge_ids().tolist()
        [0]
        """
        return self._change_labelled(labels, False)

    def remove_nodes_from(self, nodes: Iterable[Hashable]) -> _Outcome:
        """Remove the nodes and their remaining edges: all of them or, on any error, none.

        Costs what `remove_node` would, without a Python call for each.
        """
        return self._change_nodes(self.node_indices(nodes), False, False)

    def restore_edges_from(self, pairs: _Pairs) -> _Outcome:
        """`restore_edge` for each pair, and at its cost: all of them or, on any error, none."""
        return self._change_pairs(self._indices_of(_ends(pairs)).reshape(-1, 2), True)

    def restore_edges_by_id(self, ids: ArrayLike | Iterable[int]) -> _Outcome:
        """`restore_edge_by_id` for each id, and at its cost: all of them or, on any error, none."""
        return self._change_edges(as_edge_ids(ids), True, False)

    def restore_edges_by_label(self, labels: Iterable[Any]) -> _Outcome:
        """`restore_edges_by_id` of the `edge_ids`, and at their cost, but each edge once."""
        return self._change_labelled(labels, True)

    def _change_labelled(self, labels: Iterable[Any], restore: bool) -> _Outcome:
        labels = as_list(labels, "labels")
        ids = list(dict.fromkeys(self.edge_ids(labels).tolist()))
        try:
            return self._change_edges(as_edge_ids(ids), restore, False)
        except (EdgeNotFound, InvalidInput) as error:
            # The core names an id.
            own, _, absent = self._removed()
            is_wrong = ~own if restore else absent
            for label in labels:
                if is_wrong[self.edge_ids([label])].any():
                    fault = "not removed in its own right" if restore else "out already"
                    raise type(error)(f"edge {shown(label)} is {fault}") from None
            raise

    def restore_nodes_from(self, nodes: Iterable[Hashable]) -> _Outcome:
        """`restore_node` for each node, and at its cost: all of them or, on any error, none."""
        return self._change_nodes(self.node_indices(nodes), True, False)

    def add_nodes_from(self, nodes: Iterable[Hashable]) -> NDArray[np.int32]:
        """`add_node` for each label, and at its cost: all or none. Returns their indices."""
        return self._add_nodes(tuple(as_list(nodes, "nodes")))

    def add_edges_from(self, pairs: _Pairs) -> NDArray[np.intp]:
        """`add_edge` for each pair: all of them or, on any error, none. Returns the new ids.

        Costs what those calls would, or one build if that is due by the end. The unknown labels
        become nodes first, in the order of their appearance.

        >>> from decrema import DecrementalGraph
        >>> g = DecrementalGraph([("a", "b")])
        >>> g.add_edges_from([("b", "c"), ("c", "a")]).tolist(), g.biconnected("a", "c")
        ([1, 2], True)
        """
        ends = tuple(_ends(pairs))
        if isinstance(pairs, np.ndarray) and pairs.dtype.kind == "f":  # as in the constructor
            ends = tuple(int(end) if end.is_integer() else end for end in ends)
        return self._add_edges(ends) + np.arange(len(ends) // 2)

    # The present state, elsewhere

    def copy(self) -> Self:
        """An independent graph in the present state, with no trial open. Linear time.

        It has the same node indices and edge ids, and reuses the division.
        """
        twin = self.__new__(type(self))
        vars(twin).update(vars(self))  # a subclass may have attributes of its own
        self._copy_to(twin)
        return twin

    def to_network(self) -> Network:
        """The present state as a `Network`, which is also how a study takes a graph. Linear time.

        It has the remaining nodes and the edges between them, the removed ones as `inactive`.
        Labels stay; indices and ids stay unless a node is out. It has the graph's sources and
        weights, else those of the network that it was built from. That network's capacities and
        unit are kept only with its own weights.

        >>> from decrema import DecrementalGraph
        >>> g = DecrementalGraph([("a", "b"), ("b", "c"), ("c", "d")])
        >>> g.remove_node("a")
        >>> g.remove_edge("c", "d")
        >>> network = g.to_network()
        >>> list(network.nodes), network.edge_keys, network.inactive.tolist()
        (['b', 'c', 'd'], [1, 2], [False, True])
        """
        plan = self._plan
        return present_network(plan.network, Contents(*self._contents(len(plan.nodes))))

    def to_networkx(self) -> Any:
        """What remains, as a `networkx.MultiGraph` whose keys are the edge ids. Linear time.

        >>> from decrema import DecrementalGraph
        >>> list(DecrementalGraph([("a", "b"), ("a", "b")]).to_networkx().edges)
        [('a', 'b', 0), ('a', 'b', 1)]
        """
        networkx = require("networkx", "to_networkx()")
        _, removed_nodes, absent = self._removed()
        ids = np.flatnonzero(~absent)
        graph = networkx.MultiGraph()
        for node in self._marked_nodes(~removed_nodes):
            graph.add_node(node)
        for (u, v), key in zip(self._edge_ends(ids), ids.tolist(), strict=True):
            graph.add_edge(u, v, key)
        return graph

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        plan = self._plan
        contents = Contents(*self._contents(len(plan.nodes)))
        state = to_state(Snapshot(plan.network, plan.division, plan.oracle, contents))
        return copyreg.__newobj__, (type(self),), state  # type: ignore[attr-defined]

    def __setstate__(self, state: Any) -> None:
        network, division, oracle, contents = from_state(state, isinstance(self, _core.Supply))
        self._plan = BuildPlan.of(network, division, oracle).start(self, contents)

    def __len__(self) -> int:
        return self.num_nodes

    def __contains__(self, v: Hashable) -> bool:
        return self.has_node(v)

    def __iter__(self) -> Iterator[Any]:
        # A snapshot, so that the loop may remove nodes.
        return iter(self._marked_nodes(~self._removed()[1]))


def _ends(pairs: Any) -> list[Any]:
    if hasattr(pairs, "itertuples"):  # a DataFrame would give the names of its columns
        pairs = pairs.itertuples(index=False, name=None)
    return list(chain.from_iterable(pair_list(pairs, "edges")))
