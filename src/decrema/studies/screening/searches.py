"""Finds the sets of outages that matter without trying them all. `core/screening` says how."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema import _screening
from decrema._support.messages import option, option_name
from decrema.division import nest
from decrema.errors import InvalidInput
from decrema.io._tables.contingencies import Contingency
from decrema.studies._shared.combinations import Combinations
from decrema.studies._shared.cut_off import summable
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._workers.tasks import Progress

MAX_MINIMAL_ORDER = _screening.MAX_MINIMAL_ORDER
_MOST_SETS_FROM_ONE_ELEMENT = 1_000_000


class Found(NamedTuple):
    """The sets that may rank, and for each number of nodes, how many of all cut off that many."""

    sets: NDArray[np.int32]  # a row of members for each
    counts: Counter[int]
    losses: list[tuple[float, int]]  # the weight and nodes of each set, if only the worst are kept


def worst_pairs(
    indexed: IndexedNetwork, pairs: Combinations, top: int, progress: Progress
) -> Found:
    """The `top` worst of all the pairs."""
    plain = _problem(indexed, pairs, [])
    supplied = _problem(indexed, pairs, indexed.sources) if indexed.sources else None
    members, counts, *_ = _screening.worst_pairs(plain, supplied, min(top, pairs.total), progress)
    return Found(members.reshape(-1, 2), Counter(counts), [])


class _Bar:
    """What a set must cut off to be among the `top` worst, given all those that it was shown."""

    def __init__(self, top: int) -> None:
        self._top = top
        self._highest = np.zeros(0, dtype=complex)

    def sift(
        self, nodes: NDArray[np.int32], weights: NDArray[np.float64]
    ) -> tuple[NDArray[np.bool_], list[tuple[float, int]]]:
        """Which of these sets clear it, and the losses of those."""
        losses = weights + 1j * nodes  # complex numbers sort by one part and then the other
        self._highest = np.sort(np.concatenate([self._highest, losses]))[-self._top :]
        clear = losses >= self._highest[:1]
        return clear, list(zip(weights[clear].tolist(), nodes[clear].tolist(), strict=True))


class Sieve:
    """Tells how much sets cut off without walking it, so that only the worst need be listed."""

    def __init__(self, indexed: IndexedNetwork, sets: Combinations, top: int) -> None:
        self._outages = _screening.Outages(_problem(indexed, sets, indexed.sources))
        self._order, self._bar = sets.order, _Bar(top)

    def sift(
        self, sets: list[Contingency]
    ) -> tuple[list[Contingency], Counter[int], list[tuple[float, int]]]:
        """As in `Found`. Costs the removals."""
        members = np.array([each.nodes or each.edges for each in sets], dtype=np.int32)
        nodes, weights = self._outages.losses_of(members.ravel(), self._order)
        clear, losses = self._bar.sift(nodes, weights)
        return list(compress(sets, clear)), Counter(nodes.tolist()), losses


class MinimalSets:
    """The minimal ones among all the `sets`, a few at a time."""

    def __init__(self, indexed: IndexedNetwork, sets: Combinations, top: int | None) -> None:
        problem = _problem(indexed, sets, indexed.sources)
        self._search = _screening.MinimalSets(problem, sets.order, _MOST_SETS_FROM_ONE_ELEMENT)
        self._order, self._bar = sets.order, _Bar(top) if top else None

    def starting_from(self, elements: range) -> Iterator[Found]:
        """Those that belong to these positions in the population. Each set belongs to one."""
        reached = elements.start
        while reached < elements.stop:
            members, nodes, weights, reached = self._search.starting_from(reached, elements.stop)
            if self._search.is_flooded:
                raise InvalidInput(
                    f"one outage alone is in over {_MOST_SETS_FROM_ONE_ELEMENT:,} minimal sets; "
                    f"lower the {option_name('order')}, or draw some with {option('sample')}"
                )
            sets = members.reshape(-1, self._order)
            losses: list[tuple[float, int]] = []
            if self._bar:
                clear, losses = self._bar.sift(nodes, weights)
                sets = sets[clear]
            yield Found(sets, Counter(nodes.tolist()), losses)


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
