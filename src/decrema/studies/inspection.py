"""The state of an intact network, and its weak points ranked by what each would cut off."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared.networks import IndexedNetwork, Table, counts_of, network_of, sizes_of
from decrema.supply import SupplyNetwork

_Counts = NDArray[np.integer[Any]]


@dataclass(frozen=True, eq=False)
class Inspection:
    """What `inspect` found. The three arrays list the weak points, worst first.

    Attributes:
        network: the network, with the sources that were used.
        counts: components, bridges and so on, named as in `DecrementalGraph.trace_edges`.
        is_node: whether a weak point is a node or an edge.
        index: its node index or edge id.
        cut_off: how many other nodes its loss would cut off.
    """

    network: Network
    counts: dict[str, int]
    is_node: NDArray[np.bool_]
    index: NDArray[np.int64]
    cut_off: NDArray[np.int64]

    def summary(self) -> dict[str, Any]:
        """The headline numbers, and how the network was read."""
        read_as = {"format": self.network.format, "notes": list(self.network.notes)}
        return sizes_of(self.network) | self.counts | {"num_weak_points": len(self.index)} | read_as

    def table(self, limit: int | None = None) -> Table:
        """The weak points as columns, or the first `limit` of them."""
        cut_off = self.cut_off[:limit].tolist()
        which = Names(self.network).columns(self.is_node[:limit], self.index[:limit])
        return {"rank": list(range(1, len(cut_off) + 1)), **which, "cut_off": cut_off}


def inspect(data: Any, *, sources: Iterable[Any] | None = None) -> Inspection:
    """Counts components, bridges and articulation points, and ranks the weak points.

    A weak point is a node or an edge whose loss would cut other nodes off: from every source if
    there are any, and else from the largest part that is left of its own component. `data` is a
    file's path or any graph. Takes linear time, and a sort of the weak points.

    >>> found = inspect([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]).table()
    >>> found["kind"], found["node"], found["to"], found["cut_off"]
    (['node', 'edge'], ['c', None], [None, 'd'], [1, 1])
    """
    network = network_of(data, sources)
    indexed = IndexedNetwork.of(
        network, division=None
    )  # nothing is removed, so one cell is quickest
    graph, supply = indexed.graph(), indexed.supply()
    by_node, by_edge = (
        _cut_off_from_largest_part(graph) if supply is None else supply.cut_off_counts()
    )
    counts = np.concatenate([by_node, by_edge]).astype(np.int64)
    weak = np.flatnonzero(counts)
    weak = weak[np.argsort(-counts[weak], kind="stable")]
    is_node = weak < network.num_nodes
    index = np.where(is_node, weak, weak - network.num_nodes)
    return Inspection(network, counts_of(graph, supply), is_node, index, counts[weak])


def _cut_off_from_largest_part(graph: DecrementalGraph) -> tuple[_Counts, _Counts]:
    """For each node and each edge, how many nodes its loss parts from the largest piece left."""
    n, edges = graph.num_nodes, graph.edges
    if not len(edges):
        return np.zeros(n, dtype=np.int64), np.zeros(0, dtype=np.int64)
    component = graph.component_labels()
    sizes = np.bincount(component)
    # Hang each component from one of its nodes, as from a source, and count what hangs below.
    roots = np.empty(len(sizes), dtype=np.int32)
    roots[component] = np.arange(n)
    hung = SupplyNetwork(edges, roots.tolist(), num_nodes=n, division=None)
    below, below_edge = (counts.astype(np.int64) for counts in hung.cut_off_counts())
    size = sizes[component]

    # A block hangs from its node with the most below it. Without that top node, the block's other
    # nodes, with all that is below them, are one piece.
    block_of_edge = graph.block_labels()
    ends, block = edges[block_of_edge >= 0].ravel(), block_of_edge[block_of_edge >= 0].repeat(2)
    most_below = np.zeros(int(block.max(initial=-1)) + 1, dtype=np.int64)
    np.maximum.at(most_below, block, below[ends])
    is_top = below[ends] == most_below[block]
    weight = np.zeros(n, dtype=np.int64)
    weight[ends[~is_top]] = below[ends[~is_top]] + 1
    block_above = np.zeros(n, dtype=np.int64)
    block_above[ends[~is_top]] = block[~is_top]
    piece = np.bincount(block_above, weight, minlength=len(most_below)).astype(np.int64)

    largest_piece = size - 1 - below  # the one above
    np.maximum.at(largest_piece, ends[is_top], piece[block[is_top]])
    return size - 1 - largest_piece, np.minimum(below_edge, size[edges[:, 0]] - below_edge)
