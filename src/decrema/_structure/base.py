"""What `DecrementalGraph` and `SupplyNetwork` have in common."""

from __future__ import annotations

import copyreg
import dataclasses
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._stored.graph_state import Snapshot, from_state, to_state
from decrema._structure.frames import HasFrames
from decrema._structure.plan import BuildPlan, plan_build
from decrema._support.arrays import Indices, as_edge_ids, as_list
from decrema._support.lock import ReadWriteLock
from decrema._support.optional import require
from decrema._support.summaries import structure_html
from decrema.inputs.pairs import pair_list
from decrema.trial import Trial

Flags = NDArray[np.bool_]
_Outcome = TypeVar("_Outcome")


class Structure(HasFrames, Generic[_Outcome]):
    """Labels, batches of removals, trials, copies and pickles. A removal returns an `_Outcome`.

    It holds no graph itself. It works through the members below, which a subclass supplies. Those
    that `_core.Graph` has too mean what they mean there, so a subclass may inherit them from it.
    """

    if TYPE_CHECKING:

        @property
        def num_nodes(self) -> int: ...
        def has_node(self, v: Hashable) -> bool: ...
        def _index_of(self, label: Hashable) -> int: ...
        def _indices_of(self, labels: list[Any]) -> NDArray[np.int32]: ...
        def _labels_of(self, indices: NDArray[np.int32]) -> list[Any]: ...
        def _find_edges(self, pairs: Indices) -> NDArray[np.int32]: ...
        def _removed(self) -> tuple[Flags, Flags]: ...
        def _begin_trial(self) -> int: ...
        def _end_trial(self, depth: int, keep: bool) -> None: ...

    def _start_core(self, plan: BuildPlan, *removed: Flags) -> None:
        """Build the compiled structure, intact or in a state that `_removed` gave."""
        raise NotImplementedError

    def _take_edges_out(self, ids: Indices) -> _Outcome:
        """Remove all the edges or none. The lock is held."""
        raise NotImplementedError

    def _take_nodes_out(self, indices: Indices) -> _Outcome:
        """Remove all the nodes or none. The lock is held."""
        raise NotImplementedError

    def _plan_of(self, stored: Snapshot) -> BuildPlan:
        """The plan of a structure that is being unpickled."""
        return plan_build(stored.network, stored.division, stored.oracle)

    def _build(self, plan: BuildPlan, *removed: Flags) -> Self:
        self._start_core(plan, *removed)
        self._plan = plan
        self._lock = ReadWriteLock()
        self._trials: list[Trial] = []
        return self

    def _repr_html_(self) -> str:
        return structure_html(self)

    # Nodes and edges

    @property
    def nodes(self) -> Sequence[Any]:
        """The label of each node index, removed nodes too: a read-only sequence. Constant time."""
        return self._plan.nodes

    @property
    def edges(self) -> NDArray[np.int32]:
        """The node indices of each edge id, removed edges too. Constant time.

        It is a read-only (m, 2) array.
        """
        return self._plan.edges.view()

    def node_index(self, v: Hashable) -> int:
        """The position of a node in `nodes`, whether it remains or not. Constant time."""
        return self._index_of(v)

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

        An edge of a networkx multigraph has its `(u, v, key)`. Linear time at first use.
        """
        return self._plan.network.edge_keys

    def edge_ids(self, labels: Iterable[Any]) -> NDArray[np.int64]:
        """The ids of the edges with these labels, removed ones too. Costs as `Network.edge_ids`."""
        return self._plan.network.edge_ids(labels)

    def remaining_edge_ids(self) -> NDArray[np.intp]:
        """The ids of the edges that remain, ascending. Linear time."""
        return np.flatnonzero(~self._lock.read(self._removed)[0])

    def _edge_ends(self, ids: NDArray[np.integer[Any]]) -> list[tuple[Any, Any]]:
        ends = self._labels_of(self._plan.edges[ids].reshape(-1))
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _marked_nodes(self, marks: NDArray[np.bool_]) -> list[Any]:
        return self._labels_of(np.flatnonzero(marks).astype(np.int32))

    # Removals

    def remove_edges_from(self, pairs: Iterable[Iterable[Hashable]]) -> _Outcome:
        """Remove one remaining edge for each pair of nodes: all of them or, on any error, none.

        A pair that is listed twice removes two parallel edges. Costs what `remove_edge` would.
        A `SupplyNetwork` returns the nodes that lost supply.

        >>> from decrema import DecrementalGraph
        >>> g = DecrementalGraph([("a", "b"), ("a", "b"), ("b", "c")])
        >>> g.remove_edges_from([("a", "b"), ("b", "a")])
        >>> g.num_edges
        1
        """
        ends = self._indices_of(list(chain.from_iterable(pair_list(pairs, "edges")))).reshape(-1, 2)
        return self._lock.write(lambda: self._take_edges_out(self._find_edges(ends)))

    def remove_edges_by_id(self, ids: ArrayLike | Iterable[int]) -> _Outcome:
        """Remove the edges with these ids, in order: all of them or, on any error, none.

        Costs what `remove_edge_by_id` would, without a Python call for each.
        A `SupplyNetwork` returns the nodes that lost supply.
        """
        return self._lock.write(self._take_edges_out, as_edge_ids(ids))

    def remove_nodes_from(self, nodes: Iterable[Hashable]) -> _Outcome:
        """Remove the nodes and their remaining edges: all of them or, on any error, none.

        Costs what `remove_node` would, without a Python call for each.
        A `SupplyNetwork` returns the remaining nodes that lost supply.
        """
        return self._lock.write(self._take_nodes_out, self.node_indices(nodes))

    def trial(self) -> Trial:
        """A `with` block whose removals are undone on leaving, also by an exception.

        `commit()` keeps them. Trials nest. Undoing takes time proportional to what was changed,
        not to the graph. Amortised bounds do not survive undoing: a removal that happens to be
        expensive is as expensive each time that it is tried.

        >>> from decrema import DecrementalGraph
        >>> g = DecrementalGraph([(0, 1), (1, 2)])
        >>> with g.trial():
        ...     g.remove_node(1)
        ...     g.connected(0, 2)
        False
        >>> g.connected(0, 2)
        True
        """
        return Trial(self)

    # The present state, elsewhere

    def copy(self) -> Self:
        """An independent graph in the present state, with no trial open. Linear time.

        It has the same node indices and edge ids, and reuses the division.
        """
        twin = self.__new__(type(self))
        vars(twin).update(vars(self))  # a subclass may have attributes of its own
        return twin._build(self._plan, *self._lock.read(self._removed))

    def to_networkx(self) -> Any:
        """What remains, as a `networkx.MultiGraph` whose keys are the edge ids. Linear time.

        >>> from decrema import DecrementalGraph
        >>> list(DecrementalGraph([("a", "b"), ("a", "b")]).to_networkx().edges)
        [('a', 'b', 0), ('a', 'b', 1)]
        """
        networkx = require("networkx", "to_networkx()")
        removed_edges, removed_nodes = self._lock.read(self._removed)
        ids = np.flatnonzero(~removed_edges)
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
        sources = None if plan.sources is None else self._labels_of(plan.sources)
        network = dataclasses.replace(plan.network, sources=sources)
        state = to_state(
            Snapshot(network, plan.division, plan.oracle, *self._lock.read(self._removed))
        )
        return copyreg.__newobj__, (type(self),), state  # type: ignore[attr-defined]

    def __setstate__(self, state: Any) -> None:
        stored = from_state(state)
        self._build(self._plan_of(stored), stored.removed_edges, stored.removed_nodes)

    def __len__(self) -> int:
        return self.num_nodes

    def __contains__(self, v: Hashable) -> bool:
        return self.has_node(v)

    def __iter__(self) -> Iterator[Any]:
        # A snapshot, so that the loop may remove nodes.
        return iter(self._marked_nodes(~self._lock.read(self._removed)[1]))
