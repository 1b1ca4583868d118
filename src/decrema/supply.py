"""SupplyNetwork: which nodes are still fed by a source, and what each of them hangs on."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import _core
from decrema._structure.base import Structure
from decrema._structure.plan import BuildPlan, DivisionOption
from decrema._structure.traces import SUPPLY_FIELDS, checked_fields, run_trace
from decrema._structure.weights import resolve_weights
from decrema._support.arrays import Indices, as_edge_ids, as_list, as_node_indices
from decrema._support.messages import option
from decrema._support.node_labels import find_label
from decrema.errors import InvalidInput, NodeNotFound
from decrema.inputs import as_network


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


@_core.with_own_methods
class SupplyNetwork(_core.Supply, Structure[list[Any]]):
    """A network with sources, such as generators or reservoirs, whose edges and nodes go and come.

    A node is *supplied* while it is connected to a remaining source. A source supplies itself,
    and can be removed like any other node. `sources` defaults to those of a `Network`. The name of
    one of its `source_kinds`, alone or among the labels, stands for that kind: `"reservoirs"`.
    The other arguments are as for `DecrementalGraph`. Building takes linear time.

    Each removal returns the remaining nodes that lost supply by it, and each restoration those
    that gained it, in the order of `nodes`. That costs the change, plus time close to linear in
    the edges of those nodes. The first such call builds an index, in linear time.

    It has every call of `DecrementalGraph`, about the network itself: two islands with a source
    each are two components. The first question about components, bridges, articulation points,
    degrees or `changes()` builds a second structure, in linear time, and from then on a change
    costs about twice as much. If it is built inside a trial, it is built once more after each
    enclosing trial that is undone.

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
        sources: Iterable[Hashable] | str | None = None,
        *,
        num_nodes: int | None = None,
        opposite: str = "auto",
        division: DivisionOption = "auto",
        oracle: str = "search",
        weights: Any = None,
    ) -> None:
        network = as_network(data, num_nodes=num_nodes, opposite=opposite)
        if sources is None and not network.sources:
            raise InvalidInput(
                f"this network has no sources of its own: name them with {option('sources')}"
            )
        plan = BuildPlan.of(network, division, oracle)
        indices = _source_indices(plan, network.sources if sources is None else sources)
        self._build(plan, resolve_weights(weights, data, network), indices)

    @property
    def sources(self) -> list[Any]:
        """The sources, removed nodes too: those given, in their order, and then those added.

        One that was a source before may regain its place. Linear in those that have been sources.
        """
        return self._sources()

    @property
    def used_source_kinds(self) -> list[str]:
        """The network's `source_kinds` that have nodes, all of them sources. Linear in those."""
        kinds = self._plan.network.source_kinds or {}
        return [kind for kind, nodes in kinds.items() if nodes and all(map(self.is_source, nodes))]

    def unsupplied(self) -> list[Any]:
        """The remaining nodes that are not supplied, in the order of `nodes`. Linear time."""
        return self._unsupplied()

    def cut_off_counts(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """For each node index and each edge id, how many other nodes its loss would cut off.

        This is `weak_points` as two arrays, with 0 for what is no weak point. One pass.

        >>> by_node, by_edge = SupplyNetwork([(0, 1), (1, 2)], sources=[0]).cut_off_counts()
        >>> by_node.tolist(), by_edge.tolist()
        ([2, 1, 0], [2, 1])
        """
        return self._cut_off_counts()

    def cut_off_weights(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """`cut_off_counts` by weight. One pass.

        >>> line = SupplyNetwork([(0, 1), (1, 2)], sources=[0], weights=[0, 2.5, 4])
        >>> line.cut_off_weights()[1].tolist()
        [6.5, 4.0]
        """
        return self._cut_off_weights()

    def weak_points(self) -> list[WeakPoint]:
        """Each node and edge whose loss would cut other nodes off, worst first.

        Among equals, nodes come before edges, each in the order of their ids. One pass and a sort.

        >>> SupplyNetwork([("well", "a"), ("a", "b"), ("a", "b")], ["well"]).weak_points()
        ... # doctest: +NORMALIZE_WHITESPACE
        [WeakPoint(kind='node', element='well', edge_id=None, cut_off=2),
         WeakPoint(kind='edge', element=('well', 'a'), edge_id=0, cut_off=2),
         WeakPoint(kind='node', element='a', edge_id=None, cut_off=1)]
        """
        by_node, by_edge = self.cut_off_counts()
        ids = np.flatnonzero(by_edge)
        nodes = zip(self._marked_nodes(by_node > 0), by_node[by_node > 0].tolist(), strict=True)
        edges = zip(self._edge_ends(ids), ids.tolist(), by_edge[ids].tolist(), strict=True)
        points = [WeakPoint("node", node, None, count) for node, count in nodes]
        points += [WeakPoint("edge", *edge) for edge in edges]
        return sorted(points, key=lambda point: -point.cut_off)

    def trace_edges(
        self,
        ids: ArrayLike | Iterable[int],
        *,
        restore: bool | ArrayLike | Iterable[bool] = False,
        fields: Iterable[str] | None = None,
        allow_removed_ends: bool = False,
    ) -> NDArray[Any]:
        """As in a `DecrementalGraph`, but without `fields` it is a plain array of `num_supplied`.

        `fields` may also name `num_supplied`, `supplied_weight` and `unsupplied_weight`. A row
        costs its change, however many nodes lose or gain supply.

        >>> SupplyNetwork([(0, 1), (1, 2), (2, 3)], sources=[0]).trace_edges([2, 0]).tolist()
        [3, 1]
        """
        return _traced(self._trace_edges, as_edge_ids(ids), restore, fields, allow_removed_ends)

    def trace_nodes(
        self,
        indices: ArrayLike | Iterable[int],
        *,
        restore: bool | ArrayLike | Iterable[bool] = False,
        fields: Iterable[str] | None = None,
    ) -> NDArray[Any]:
        """As `trace_edges`, and at the cost of the changes, but for nodes given by index."""
        return _traced(self._trace_nodes, as_node_indices(indices), restore, fields, False)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.num_supplied:,} of {self.num_nodes:,} remaining nodes "
            f"supplied, {self._num_remaining_sources:,} of {len(self.sources):,} "
            "sources left>"
        )


def _traced(
    trace: Any, items: Indices, restore: Any, fields: Iterable[str] | None, allow_removed_ends: bool
) -> NDArray[Any]:
    names = ("num_supplied",) if fields is None else checked_fields(fields, SUPPLY_FIELDS)
    rows = run_trace(trace, items, restore, names, allow_removed_ends)
    return rows.view(np.int64) if fields is None else rows


def _source_indices(plan: BuildPlan, sources: Any) -> NDArray[np.int32]:
    """Each once. A node's label goes before the name of a kind."""
    network = plan.network
    if isinstance(sources, str) and network.source_kinds:
        sources = network.with_source_kinds(sources).sources
    indices: list[int | None] = []
    for source in as_list(sources, "sources"):
        if (index := find_label(plan.nodes, source)) is not None:
            indices.append(index)
            continue
        missing = f"node {source!r} is not in the graph"
        if not isinstance(source, str) or not network.source_kinds:
            raise NodeNotFound(missing)
        try:
            labels = network.with_source_kinds(source).sources or ()
        except InvalidInput as error:
            raise NodeNotFound(f"{missing}, and {error}") from None
        indices += (find_label(plan.nodes, label) for label in labels)
    return np.array(list(dict.fromkeys(indices)), dtype=np.int32)
