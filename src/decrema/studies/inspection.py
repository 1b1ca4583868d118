"""The state of an intact network, and its weak points ranked by what each would cut off."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.cut_off import cut_off_by_each, weight_cut_off_by_each
from decrema.studies._shared.networks import (
    IndexedNetwork,
    Table,
    basis_of,
    counts_of,
    network_of,
    sizes_of,
)
from decrema.studies._shared.summarized import Summarized


@dataclass(frozen=True, eq=False, repr=False)
class Inspection(StoredResult, Summarized, HasFrames):
    """What `inspect` found. The arrays list the weak points, worst first.

    Attributes:
        network: the network, with the sources and the weights that were used.
        counts: components, bridges and so on, named as in `DecrementalGraph.trace_edges`.
        is_node: whether a weak point is a node or an edge.
        index: its node index or edge id.
        cut_off: how many other nodes its loss would cut off.
        cut_off_weight: what those nodes weigh; None without weights.
        shortfall: after its loss, the demand that its own island cannot meet, summed over all the
            islands; None without weights and capacities.
        amounts: with weights, the intact network's `supplied_weight` and `shortfall`, where known.
    """

    network: Network
    counts: dict[str, int]
    is_node: NDArray[np.bool_]
    index: NDArray[np.int64]
    cut_off: NDArray[np.int64]
    cut_off_weight: NDArray[np.float64] | None = None
    shortfall: NDArray[np.float64] | None = None
    amounts: dict[str, float] = field(default_factory=dict)

    def _losses(self) -> dict[str, NDArray[Any]]:
        names = "cut_off", "cut_off_weight", "shortfall"
        return {name: own for name in names if (own := getattr(self, name)) is not None}

    def _element_tables(self) -> ElementTables:
        tables = by_element.of_weak_points(self.network, self.is_node, self.index, **self._losses())
        if self.shortfall is not None:  # the loss of any other part leaves it no higher
            for columns in tables.nodes, tables.edges:
                columns["shortfall"][np.ma.getmaskarray(columns["rank"])] = np.nan
        return tables

    def summary(self) -> dict[str, Any]:
        """The headline numbers, and how the network was read."""
        read_as = {"format": self.network.format, "notes": list(self.network.notes)}
        counts = sizes_of(self.network) | self.counts | {"num_weak_points": len(self.index)}
        return counts | read_as | self.amounts | basis_of(self.network)

    def table(self, limit: int | None = None) -> Table:
        """The weak points as columns, or the first `limit` of them."""
        losses = {name: own[:limit].tolist() for name, own in self._losses().items()}
        which = Names(self.network).columns(self.is_node[:limit], self.index[:limit])
        return {"rank": list(range(1, len(losses["cut_off"]) + 1)), **which, **losses}


def inspect(
    data: Any,
    *,
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    encoding: str | None = None,
) -> Inspection:
    """Counts components, bridges and articulation points, and ranks the weak points.

    A weak point is a node or an edge whose loss would cut other nodes off: from every source if
    there are any, and else from the largest part that is left of its own component. `data` is a
    file's path or any graph. Takes linear time, and a sort of the weak points.

    `sources` are nodes, or kinds of source such as "reservoirs". `weights` is True for the
    network's own, a table of node and weight (a DataFrame, or a path with its `encoding`), or
    whatever a graph takes. Weak points then rank by the weight that they cut off, the shortfall,
    and the nodes. Where the network's own weights come with capacities, whatever raises the
    shortfall is a weak point too, and each candidate costs a removal and its undoing.

    >>> pipes = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    >>> found = inspect(pipes).table()
    >>> found["kind"], found["node"], found["to"], found["cut_off"]
    (['node', 'edge'], ['c', None], [None, 'd'], [1, 1])
    >>> inspect(pipes, sources=["d"], weights={"a": 5, "c": 2}).table()["cut_off_weight"]
    [7.0, 7.0, 5.0]
    """
    network = network_of(data, sources, weights, encoding)
    # Nothing is removed, so one cell is quickest.
    indexed = IndexedNetwork.of(network, division=None)
    graph, supply = indexed.graph(), indexed.supply()
    by_node, by_edge = cut_off_by_each(graph, supply)
    losses: dict[str, NDArray[Any]] = {}  # by node index and then by edge id, in order of rank
    amounts: dict[str, float] = {}
    counts = np.concatenate([by_node, by_edge]).astype(np.int64)
    is_weak = counts > 0
    if network.weights is not None:
        by_weight = weight_cut_off_by_each(indexed, graph, supply, by_node)
        losses["cut_off_weight"] = np.concatenate(by_weight)
        if supply is not None:
            amounts["supplied_weight"] = supply.supplied_weight
    if indexed.balance is not None:
        amounts["shortfall"], losses["shortfall"] = _shortfalls(network, counts)
        is_weak |= losses["shortfall"] > amounts["shortfall"]
    losses["cut_off"] = counts
    weak = np.flatnonzero(is_weak)
    weak = weak[np.lexsort([-own[weak] for own in reversed(losses.values())])]
    is_node = weak < network.num_nodes
    index = np.where(is_node, weak, weak - network.num_nodes)
    ranked = {name: own[weak] for name, own in losses.items()}
    return Inspection(network, counts_of(graph, supply), is_node, index, amounts=amounts, **ranked)


def _shortfalls(network: Network, cut_off: NDArray[np.int64]) -> tuple[float, NDArray[np.float64]]:
    """Of the intact network, and after the loss of each node and edge that cuts off or raises it.

    That takes a split, or a node that gives more than it takes.
    """
    indexed, n = IndexedNetwork.of(network), network.num_nodes
    balance = indexed.balance
    assert balance is not None
    graph = indexed.graph(balance)
    after = np.full(len(cut_off), graph.shortfall)
    is_candidate = (cut_off[:n] > 0) | (balance < 0)
    is_candidate[graph.articulation_points()] = True
    nodes, edges = np.flatnonzero(is_candidate), graph.bridge_ids()
    for trace, ids, first in (graph.trace_nodes, nodes, 0), (graph.trace_edges, edges, n):
        back = np.tile([False, True], len(ids))
        after[first + ids] = trace(ids.repeat(2), restore=back, fields=["shortfall"])["shortfall"][
            ::2
        ]
    return graph.shortfall, after
