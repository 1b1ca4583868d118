"""What a set of outages does, and how such outcomes rank."""

import heapq
from collections.abc import Iterator
from itertools import combinations
from math import fsum
from operator import attrgetter
from typing import Any, NamedTuple

from decrema._support.messages import option_name, shown
from decrema.errors import InvalidInput
from decrema.graph import COUNTS
from decrema.io._tables.contingencies import Contingency
from decrema.studies._shared.cut_off import IntactNetwork, summable
from decrema.studies._shared.networks import IndexedNetwork

_MOST_OUTAGES_FOR_ALL_SUBSETS = 16


class Outcome(NamedTuple):
    """What one set of outages does. Nodes are indices, and edges are ids.

    In a weighted study it also has the attributes `cut_off_weight`, `supplied_weight` (None
    without sources) and `shortfall` (None without capacities), which are not part of the tuple.
    """

    name: Any  # from the table, or else the set's number from 1
    nodes: list[int]
    edges: list[int]
    cut_off: int
    cut_off_nodes: list[int]  # the first few
    num_components: int
    largest_component_size: int
    num_bridges: int
    num_articulation_points: int
    num_supplied: int | None = None


class WeightedOutcome(Outcome):
    """Programs unpack outcomes, so the tuple keeps its length."""

    cut_off_weight: float
    supplied_weight: float | None
    shortfall: float | None


def ranked(outcomes: list[Outcome], top: int | None) -> list[Outcome]:
    """Worst first. Equal ones keep their order."""

    def rank(each: Outcome) -> tuple[float, int, int]:
        return -getattr(each, "cut_off_weight", 0), -each.cut_off, each.largest_component_size

    return sorted(outcomes, key=rank)[:top]


class Trier:
    """Tries sets of outages on an intact network."""

    def __init__(self, indexed: IndexedNetwork, max_listed: int) -> None:
        self._intact, self._max_listed = IntactNetwork(indexed), max_listed
        self._weights = None if indexed.weights is None else summable(indexed.weights).tolist()
        self._look = attrgetter(*COUNTS, *["shortfall"] * (indexed.balance is not None))

    def outcome(self, outages: Contingency) -> Outcome:
        """Costs the removals, their undoing, and the nodes that are cut off."""
        nodes, edges = outages.nodes, outages.edges
        seen, cut_off, (num_supplied, supplied_weight) = self._intact.after(
            nodes, edges, self._look
        )
        first = heapq.nsmallest(self._max_listed, cut_off) if cut_off else []
        fields = outages.name, nodes, edges, len(cut_off), first, *seen[: len(COUNTS)], num_supplied
        if self._weights is None:
            return Outcome._make(fields)
        outcome = WeightedOutcome._make(fields)
        outcome.cut_off_weight = fsum(map(self._weights.__getitem__, cut_off))
        outcome.supplied_weight = supplied_weight
        outcome.shortfall = seen[-1] if len(seen) > len(COUNTS) else None
        return outcome

    def worst(
        self, sets: list[Contingency], losses: list[tuple[float, int]], top: int
    ) -> list[Outcome]:
        """Of numbered sets, given the weight and nodes that each cuts off. It walks only `top`."""
        if len(sets) > top:
            ranks = (
                (-weight, -nodes, self._largest_after(each), each.name, each)
                for each, (weight, nodes) in zip(sets, losses, strict=True)
            )
            sets = [rank[-1] for rank in heapq.nsmallest(top, ranks)]
        return list(map(self.outcome, sets))

    def _largest_after(self, outages: Contingency) -> int:
        graph = self._intact.graph
        with graph.trial():
            for edge in outages.edges:
                graph.remove_edge_by_id(edge)
            for node in outages.nodes:
                graph.remove_node(node)
            return graph.largest_component_size

    def is_minimal(self, outages: Contingency) -> bool:
        """Whether it cuts off some node that no smaller part of it does."""
        new = self._intact.who_is_cut_off(outages.nodes, outages.edges)
        for nodes, edges in self._parts(outages) if new else ():
            new -= self._intact.who_is_cut_off(nodes, edges)
            if not new:
                break
        return bool(new)

    def _parts(self, outages: Contingency) -> Iterator[tuple[list[int], list[int]]]:
        """With sources a larger part cuts off no less. Without, the largest piece can change."""
        members = [(True, node) for node in outages.nodes] + [(False, e) for e in outages.edges]
        for size in range(len(members) - 1, 0, -1):
            for part in combinations(members, size):
                yield (
                    [i for is_node, i in part if is_node],
                    [i for is_node, i in part if not is_node],
                )
            if self._intact.supply is not None:
                return
            if len(members) > _MOST_OUTAGES_FOR_ALL_SUBSETS:
                raise InvalidInput(
                    f"without sources, {option_name('minimal')} compares a set with all its parts, "
                    f"so it may have {_MOST_OUTAGES_FOR_ALL_SUBSETS} outages; "
                    f"set {shown(outages.name)} has {len(members)}"
                )
