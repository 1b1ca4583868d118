"""Who is cut off by outages.

With sources, it is the remaining nodes that lose every source. Without, it is those that are parted
from the largest piece left of their component. Among equal pieces, the one that holds the earliest
end of a lost edge stays: of the failed edges in order, and then of each failed node's edges.

A page has no Python, so `report/html/assets/outages.js` is a twin of this rule, tested against it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.studies._shared.networks import IndexedNetwork
from decrema.supply import SupplyNetwork

_Counts = NDArray[np.integer[Any]]
_Seen = TypeVar("_Seen")


class IntactNetwork:
    """A network on which sets of outages are tried, each from the intact state."""

    def __init__(self, indexed: IndexedNetwork) -> None:
        self.graph, self.supply = indexed.graph(), indexed.supply()
        self._component = self.graph.component_labels().data
        self._num_components = self.graph.num_components
        self._num_supplied = None if self.supply is None else self.supply.num_supplied
        self._ends = indexed.edges.ravel().data

    def after(
        self, nodes: list[int], edges: list[int], look: Callable[[DecrementalGraph], _Seen]
    ) -> tuple[_Seen, set[int], int | None]:
        """What `look` sees without them, whom they cut off, and how many are still supplied.

        Costs the removals, their undoing, and the nodes that are cut off.
        """
        graph, supply = self.graph, self.supply
        lost = list(edges)
        for node in nodes if supply is None else ():
            lost += graph.incident_edge_ids(node).tolist()
        with graph.trial():
            for edge in edges:
                graph.remove_edge_by_id(edge)
            for node in nodes:
                graph.remove_node(node)
            seen = look(graph)
            if not nodes and graph.num_components == self._num_components:
                return seen, set(), self._num_supplied
            if supply is None:
                return seen, self._parted_from_largest(lost), None
        with supply.trial():
            cut_off = set(supply.remove_edges_by_id(edges) if edges else ())
            cut_off.update(supply.remove_nodes_from(nodes) if nodes else ())
            cut_off.difference_update(nodes)
            return seen, cut_off, supply.num_supplied

    def _parted_from_largest(self, lost_edges: list[int]) -> set[int]:
        """Every new piece holds an end of a lost edge. Only the smaller pieces are walked."""
        graph = self.graph
        ends = [self._ends[2 * edge + side] for edge in lost_edges for side in (0, 1)]
        largest: dict[int, int] = {}  # for each component of the intact network, a node in it
        parted: set[int] = set()
        for end in sorted(ends, key=graph.component_size, reverse=True):
            main = largest.setdefault(self._component[end], end)
            if end not in parted and not graph.connected(end, main) and graph.has_node(end):
                parted |= graph.component(end)
        return parted


def cut_off_by_each(
    graph: DecrementalGraph, supply: SupplyNetwork | None
) -> tuple[_Counts, _Counts]:
    """For each node and each edge of an intact network, how many its loss cuts off. One pass."""
    return _cut_off_from_largest_part(graph) if supply is None else supply.cut_off_counts()


def _cut_off_from_largest_part(graph: DecrementalGraph) -> tuple[_Counts, _Counts]:
    n, edges = graph.num_nodes, graph.edges
    if graph.num_components == n:
        return np.zeros(n, dtype=np.int64), np.zeros(0, dtype=np.int64)
    component = graph.component_labels()
    sizes = np.bincount(component)
    # Hang each component from one of its nodes, as from a source, and count what hangs below.
    roots = np.empty(len(sizes), dtype=np.int32)
    roots[component] = np.arange(n)
    roots = roots[sizes > 1]  # a source costs far more than a node, and a lone one needs none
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
