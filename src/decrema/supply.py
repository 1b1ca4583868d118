"""SupplyNetwork: which nodes are still fed by a source, and what each of them hangs on."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, Literal, NamedTuple

import numpy as np

from decrema._stored.graph_state import Snapshot
from decrema._structure.frames import ElementTables, state_tables
from decrema._structure.hub import HubStructure
from decrema._structure.plan import BuildPlan, DivisionOption, plan_build
from decrema._support.arrays import as_list
from decrema._support.messages import option
from decrema.errors import InvalidInput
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


class SupplyNetwork(HubStructure):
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
            raise InvalidInput(
                f"this network has no sources of its own: name them with {option('sources')}"
            )
        given = as_list(network.sources if sources is None else sources, "sources")
        self._build(plan_build(network, division, oracle, given))

    def _plan_of(self, stored: Snapshot) -> BuildPlan:
        sources = as_list(stored.network.sources, "sources")
        return plan_build(stored.network, stored.division, stored.oracle, sources)

    @property
    def sources(self) -> list[Any]:
        """The sources that were given, removed ones too. Linear in their number."""
        return self._labels_of(self._sources)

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

    def _element_tables(self) -> ElementTables:
        return state_tables(self._plan.network, None, self)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self.num_supplied:,} of {self.num_nodes:,} remaining nodes "
            f"supplied, {self._num_remaining_sources():,} of {len(self.sources):,} "
            "sources left>"
        )
