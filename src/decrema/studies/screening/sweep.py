"""Goes through sets of outages on the workers, one by one or by a search, and keeps the worst."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import option, option_name
from decrema.errors import InvalidInput
from decrema.io._tables.contingencies import Contingency
from decrema.studies._shared.combinations import Combinations
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress, Study
from decrema.studies.screening.outcomes import Outcome, Trier, ranked
from decrema.studies.screening.searches import MinimalSets, Sieve, worst_pairs

MOST_SETS_TO_KEEP = 5_000_000
MOST_SETS_TO_TRY = 10**9

_MOST_SETS_PER_TASK = 4000
_MOST_STARTS_PER_TASK = 32
_SEARCH_STEPS_WORTH_A_WORKER = 500_000

# The outcomes that may rank, the sets by the nodes that they cut off, and the size of the task.
_Answer = tuple[list[Outcome], Counter[int], int]
_Members = tuple[NDArray[np.int32], int]  # a row for each set, and the size of the task


@dataclass
class Sweep:
    """The ways to go through sets on the workers, and what they have found so far."""

    indexed: IndexedNetwork
    top: int | None
    max_listed: int
    minimal: bool
    where: tuple[int | None, Any, str | None]
    progress: Progress
    counts: Counter[int] = field(default_factory=Counter)
    _outcomes: list[Outcome] = field(default_factory=list)
    _come_in_order: bool = True

    def try_each(self, sets: Combinations | list[Contingency], total: int) -> None:
        self._try(sets, total, total, self.minimal)

    def find_worst_pairs(self, pairs: Combinations, top: int) -> None:
        self.indexed = self.indexed.divided()
        worst, counts, _ = worst_pairs(self.indexed, pairs, top, self.progress)
        self._describe(pairs, worst)
        self.counts = counts

    def find_minimal(self, sets: Combinations) -> None:
        total = len(sets.population)
        if (steps := comb(total, sets.order - 1)) > MOST_SETS_TO_TRY:
            raise InvalidInput(
                f"that takes over {MOST_SETS_TO_TRY:,} sets of {sets.order - 1}; "
                f"lower the {option_name('order')}, or draw some with {option('sample')}"
            )
        self.indexed = self.indexed.divided()
        study: Study = partial(_Finder, self.indexed, sets)
        if self.top:
            self._come_in_order = False
            study = partial(_Searcher, self.indexed, sets, self.top, self.max_listed)
        with open_workers(study, 1 + steps // _SEARCH_STEPS_WORTH_A_WORKER, *self.where) as workers:
            answers = workers.map(workers.batches(total, _MOST_STARTS_PER_TASK))
            if self.top:
                return self._gather(answers, total)
            found = self._gather_members(answers, total)
        return self._describe(sets, found)

    def worst(self) -> list[Outcome]:
        if not self._come_in_order:
            self._outcomes.sort(key=lambda each: each.name)
        return ranked(self._outcomes, self.top)

    def _describe(self, among: Combinations, members: NDArray[np.int32]) -> None:
        sets = sorted(map(among.named, members.tolist()), key=lambda each: each.name)
        self._try(sets, len(sets), 1 + len(sets) // _MOST_SETS_PER_TASK, must_judge=False)

    def _try(
        self, sets: Combinations | list[Contingency], total: int, num_workers: int, must_judge: bool
    ) -> None:
        drawn = None if isinstance(sets, list) else sets
        study = partial(
            _Screener, self.indexed.divided(), drawn, self.top, self.max_listed, must_judge
        )
        with open_workers(study, num_workers, *self.where) as workers:
            tasks: Iterable[Any] = workers.batches(total, _MOST_SETS_PER_TASK)
            if isinstance(sets, list):
                tasks = (sets[at.start : at.stop] for at in tasks)
            self._gather(workers.map(tasks), total)

    def _gather(self, answers: Iterable[_Answer], total: int) -> None:
        done = 0
        for outcomes, counts, size in answers:
            self._outcomes += outcomes
            self.counts.update(counts)
            if self.top and len(self._outcomes) > 2 * self.top:
                self._outcomes = self.worst()
            if self.minimal and not self.top:
                _check_room_for(len(self._outcomes))
            done += size
            self.progress(done, total)

    def _gather_members(self, answers: Iterable[_Members], total: int) -> NDArray[np.int32]:
        """All are found before any is described, so that too many are refused early."""
        found, num_found, done = [], 0, 0
        for members, size in answers:
            found.append(members)
            _check_room_for(num_found := num_found + len(members))
            self.progress(done := done + size, total)
        return np.concatenate(found)


def _check_room_for(num_sets: int) -> None:
    if num_sets > MOST_SETS_TO_KEEP:
        raise InvalidInput(
            f"over {MOST_SETS_TO_KEEP:,} sets are too many to keep; give {option('top')}"
        )


class _Screener:
    """One worker's structures. A task is some sets, or their positions among those drawn."""

    def __init__(
        self,
        indexed: IndexedNetwork,
        drawn: Combinations | None,
        top: int | None,
        max_listed: int,
        minimal: bool,
    ) -> None:
        self.trier = Trier(indexed, max_listed)
        self.drawn, self.top, self.minimal = drawn, top, minimal
        self.sieve = Sieve(indexed, drawn, top) if drawn and top and not minimal else None

    def __call__(self, task: Any) -> _Answer:
        sets = self.drawn.take(task) if self.drawn else task
        if self.sieve and self.top:
            chosen, counts, losses = self.sieve.sift(sets)
            return self.trier.worst(chosen, losses, self.top), counts, len(task)
        outcomes = list(
            map(self.trier.outcome, filter(self.trier.is_minimal, sets) if self.minimal else sets)
        )
        counts = Counter(outcome.cut_off for outcome in outcomes)
        return ranked(outcomes, self.top) if self.top else outcomes, counts, len(task)


class _Finder:
    """One worker's search for all minimal sets. A task is a range of the elements to start from."""

    def __init__(self, indexed: IndexedNetwork, sets: Combinations) -> None:
        self.search = MinimalSets(indexed, sets, None)

    def __call__(self, task: range) -> _Members:
        found, num_found = [], 0
        for members, *_ in self.search.starting_from(task):
            found.append(members)
            _check_room_for(num_found := num_found + len(members))
        return np.concatenate(found), len(task)


class _Searcher:
    """One worker's search for the worst minimal sets. A task is as for `_Finder`."""

    def __init__(
        self, indexed: IndexedNetwork, sets: Combinations, top: int, max_listed: int
    ) -> None:
        self.trier, self.search = Trier(indexed, max_listed), MinimalSets(indexed, sets, top)
        self.sets, self.top = sets, top

    def __call__(self, task: range) -> _Answer:
        worst: list[Outcome] = []
        counts: Counter[int] = Counter()
        for found in self.search.starting_from(task):
            chosen = list(map(self.sets.named, found.sets.tolist()))
            worst += self.trier.worst(chosen, found.losses, self.top)
            worst = ranked(sorted(worst, key=lambda each: each.name), self.top)
            counts.update(found.counts)
        return worst, counts, len(task)
