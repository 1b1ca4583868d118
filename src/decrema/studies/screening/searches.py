"""Finds the sets of outages that matter without trying them all. `core/screening` says how."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from decrema import _screening
from decrema.division import nest
from decrema.io._tables.contingencies import Contingency
from decrema.studies._shared.combinations import Combinations
from decrema.studies._shared.cut_off import summable
from decrema.studies._shared.networks import IndexedNetwork

MAX_MINIMAL_ORDER = _screening.MAX_MINIMAL_ORDER


class Found(NamedTuple):
    """The sets that may rank, and for each number of nodes, how many of all cut off that many."""

    sets: list[Contingency]
    counts: Counter[int]


def worst_pairs(indexed: IndexedNetwork, pairs: Combinations, top: int) -> Found:
    """The `top` worst of all the pairs, in their order as `pairs` has it."""
    plain = _problem(indexed, pairs, [])
    supplied = _problem(indexed, pairs, indexed.sources) if indexed.sources else None
    members, counts, _ = _screening.worst_pairs(plain, supplied, min(top, pairs.total))
    sets = sorted(map(pairs.named, members.reshape(-1, 2).tolist()), key=lambda each: each.name)
    return Found(sets, Counter(counts))


class MinimalSets:
    """The minimal ones among all the `sets`, a few at a time."""

    def __init__(self, indexed: IndexedNetwork, sets: Combinations, top: int | None) -> None:
        self._search = _screening.MinimalSets(_problem(indexed, sets, indexed.sources), sets.order)
        self._sets, self._top = sets, top
        self._worst: list[tuple[float, int]] = []  # the `top` highest losses so far

    def starting_from(self, elements: range) -> Found:
        """Those that belong to these positions in the population. Each set belongs to one."""
        members, nodes, weights = self._search.starting_from(elements.start, elements.stop)
        sets = members.reshape(-1, self._sets.order).tolist()
        if self._top and sets:
            losses = list(zip(weights.tolist(), nodes.tolist(), strict=True))
            self._worst = sorted(self._worst + losses)[-self._top :]
            sets = [own for own, loss in zip(sets, losses, strict=True) if loss >= self._worst[0]]
        return Found(list(map(self._sets.named, sets)), Counter(nodes.tolist()))


def _problem(indexed: IndexedNetwork, sets: Combinations, sources: list[int]) -> _screening.Problem:
    hub_neighbours = np.unique(np.array(sources, dtype=np.int32))
    return _screening.Problem(
        indexed.num_nodes,
        indexed.edges,
        nest(indexed.num_nodes, indexed.edges, indexed.division, hub_neighbours=hub_neighbours),
        hub_neighbours,
        indexed.ties,
        np.zeros(0) if indexed.weights is None else summable(indexed.weights),
        sets.of_nodes,
    )
