"""Who is cut off by outages.

With sources, it is the remaining nodes that lose every source. Without, it is those that are parted
from the largest piece left of their component. Among equal pieces, the one that holds the earliest
end of a lost edge stays: of the failed edges in order, and then of each failed node's edges.

A page has no Python, so `report/html/assets/outages.js` is a twin of this rule, tested against it.
So is `core/screening/outages.hpp`, for searches that try millions of sets.
"""

import dataclasses
from collections.abc import Callable
from math import fsum
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.studies._shared.networks import IndexedNetwork
from decrema.supply import SupplyNetwork

_Counts = NDArray[np.integer[Any]]
_Seen = TypeVar("_Seen")
_Supplied = tuple[int | None, float | None]  # the nodes and their weight, where those are known
_BITS_BELOW_LARGEST_WEIGHT = 82  # that the core's sums are sure to keep


class IntactNetwork:
    """A network on which sets of outages are tried, each from the intact state."""

    def __init__(self, indexed: IndexedNetwork) -> None:
        self.graph, self.supply = indexed.graph(indexed.balance), indexed.supply()
        self._inactive, self._is_weighted = indexed.inactive, indexed.weights is not None
        self._component = self.graph.component_labels().data
        self._num_components = self.graph.num_components
        self._intact_supplied = self._supplied()
        self._ends = indexed.edges.ravel().data

    def after(
        self, nodes: list[int], edges: list[int], look: Callable[[DecrementalGraph], _Seen]
    ) -> tuple[_Seen, set[int], _Supplied]:
        """What `look` sees without them, whom they cut off, and what is still supplied.

        The graph has the weights that give the `shortfall`. An inactive edge is out already.
        Costs the removals, their undoing, and the nodes that are cut off.
        """
        graph, supply = self.graph, self.supply
        if self._inactive is not None:
            edges = [edge for edge in edges if not self._inactive[edge]]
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
                return seen, set(), self._intact_supplied
            if supply is None:
                return seen, self._parted_from_largest(lost), (None, None)
        with supply.trial():
            cut_off = set(supply.remove_edges_by_id(edges) if edges else ())
            cut_off.update(supply.remove_nodes_from(nodes) if nodes else ())
            cut_off.difference_update(nodes)
            return seen, cut_off, self._supplied()

    def who_is_cut_off(self, nodes: list[int], edges: list[int]) -> set[int]:
        """The middle one of the answers of `after`, at the same cost."""
        return self.after(nodes, edges, lambda _: None)[1]

    def _supplied(self) -> _Supplied:
        if (supply := self.supply) is None:
            return None, None
        return supply.num_supplied, supply.supplied_weight if self._is_weighted else None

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


def summable(weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """Without any digits so small that the core drops them, so that `fsum` agrees with its sums."""
    unit = int(np.frexp(np.abs(weights).max(initial=0))[1]) - 1 - _BITS_BELOW_LARGEST_WEIGHT
    rounded: NDArray[np.float64] = np.ldexp(np.rint(np.ldexp(weights, -unit)), unit) + 0.0
    return rounded


def cut_off_by_each(
    graph: DecrementalGraph, supply: SupplyNetwork | None
) -> tuple[_Counts, _Counts]:
    """For each node and each edge id, how many nodes its loss cuts off. No node may be out."""
    return _cut_off_from_largest_part(graph) if supply is None else supply.cut_off_counts()


def weight_cut_off_by_each(
    indexed: IndexedNetwork, graph: DecrementalGraph, supply: SupplyNetwork | None, by_node: _Counts
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The same by weight, given the nodes' counts. Linear time, and a sort without sources."""
    if supply is not None:
        return supply.cut_off_weights()
    assert indexed.weights is not None
    # The node that cuts off the most lies in the largest piece after any other single outage,
    # unless that is a bridge between equal halves. So each component can hang from it.
    component = graph.component_labels()
    sizes = np.bincount(component)
    roots = np.lexsort((by_node, component))[np.cumsum(sizes) - 1][sizes > 1]
    if not len(roots):
        return np.zeros(indexed.num_nodes), np.zeros(len(indexed.edges))
    hung = dataclasses.replace(indexed, sources=roots.tolist()).supply()
    assert hung is not None
    of_node, of_edge = hung.cut_off_weights()
    halves = np.flatnonzero(2 * hung.cut_off_counts()[1] == sizes[component[indexed.edges[:, 0]]])
    intact = IntactNetwork(dataclasses.replace(indexed, capacities=None))
    weight_of = summable(indexed.weights).tolist().__getitem__
    for root in roots.tolist():
        of_node[root] = fsum(map(weight_of, intact.who_is_cut_off([root], [])))
    for edge in halves.tolist():
        of_edge[edge] = fsum(map(weight_of, intact.who_is_cut_off([], [edge])))
    return of_node, of_edge


def _cut_off_from_largest_part(graph: DecrementalGraph) -> tuple[_Counts, _Counts]:
    n, ids = graph.num_nodes, graph.remaining_edge_ids()
    edges, by_edge = graph.edges[ids], np.zeros(len(graph.edges), dtype=np.int64)
    if graph.num_components == n:
        return np.zeros(n, dtype=np.int64), by_edge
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
    block_of_edge = graph.block_labels()[ids]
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
    by_edge[ids] = np.minimum(below_edge, size[edges[:, 0]] - below_edge)
    return size - 1 - largest_piece, by_edge
