"""Tries sets of simultaneous outages, and ranks them by who is cut off."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import comb
from typing import Any

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.arguments import checked_count, one_of
from decrema._support.messages import option, option_name
from decrema.errors import InvalidInput
from decrema.graph import COUNTS
from decrema.io._tables.contingencies import Contingency, ContingencyReader
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.combinations import Combinations
from decrema.studies._shared.networks import IndexedNetwork, Table, basis_of, network_of, sizes_of
from decrema.studies._shared.outcomes import Outcome, Trier, ranked
from decrema.studies._shared.searches import MAX_MINIMAL_ORDER, MinimalSets, worst_pairs
from decrema.studies._shared.summarized import Summarized
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress

__all__ = ["Outcome", "Screening", "screen"]

_MOST_SETS_PER_TASK = 4000
_MOST_STARTS_PER_TASK = 64
_SEARCH_STEPS_WORTH_A_WORKER = 500_000
_MOST_SETS_TO_KEEP = 5_000_000
_MOST_SETS_TO_TRY = 10**9
_MOST_OUTAGES_TO_DRAW = 1000

# The outcomes that may rank, the sets by the nodes that they cut off, and the size of the task.
_Answer = tuple[list[Outcome], Counter[int], int]


@dataclass(frozen=True, eq=False, repr=False)
class Screening(StoredResult, Summarized, HasFrames):
    """What `screen` found.

    Attributes:
        network: the network, with the sources and the weights that were used.
        outcomes: worst first; all of them, or the `top` that were asked for.
        sets_by_cut_off: for each number of nodes, how many of all the sets cut off that many.
        notes: what had to be decided about the table of contingencies.
        minimal: whether only minimal sets were kept and counted.
    """

    network: Network
    outcomes: list[Outcome]
    sets_by_cut_off: dict[int, int]
    notes: list[str]
    minimal: bool = False

    def _element_tables(self) -> ElementTables:
        return by_element.of_outcomes(self.network, self.outcomes)

    def summary(self) -> dict[str, Any]:
        """How many sets were tried, how many cut nodes off, and the most that one did."""
        sets = self.sets_by_cut_off
        summary: dict[str, Any] = sizes_of(self.network) | {
            "num_sets": sum(sets.values()),
            "num_sets_that_cut_off": sum(sets.values()) - sets.get(0, 0),
            "worst_cut_off": max(sets, default=0),
        }
        if self.network.weights is not None:
            summary["worst_cut_off_weight"] = max(self.table(1)["cut_off_weight"], default=0.0)
        return summary | ({"minimal": True} if self.minimal else {}) | basis_of(self.network)

    def table(self, limit: int | None = None) -> Table:
        """The outcomes as columns, or the first `limit` of them."""
        names, outcomes = Names(self.network), self.outcomes[:limit]

        def outages(outcome: Outcome) -> str:
            nodes = [names.describe(True, node) for node in outcome.nodes]
            return "; ".join(nodes + [names.describe(False, edge) for edge in outcome.edges])

        def who(outcome: Outcome) -> str | None:
            listed = [str(self.network.nodes[node]) for node in outcome.cut_off_nodes]
            return "; ".join(listed + ["..."] * (outcome.cut_off > len(listed))) or None

        def columns(*names: str) -> Table:
            return {name: [getattr(outcome, name) for outcome in outcomes] for name in names}

        has_sources, weights = bool(self.network.sources), []
        if self.network.weights is not None:
            weights = ["cut_off_weight", *["supplied_weight"] * has_sources]
            weights += ["shortfall"] * (self.network.capacities is not None)
        return {
            "rank": list(range(1, len(outcomes) + 1)),
            "contingency": [outcome.name for outcome in outcomes],
            "outages": list(map(outages, outcomes)),
            **columns("cut_off", *COUNTS, *["num_supplied"] * has_sources),
            "cut_off_nodes": list(map(who, outcomes)),
            **columns(*weights),
        }


def screen(
    data: Any,
    contingencies: Any = None,
    *,
    order: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    kind: str | None = None,
    encoding: str | None = None,
    sources: Iterable[Any] | None = None,
    top: int | None = None,
    max_listed: int = 20,
    division: Any = "auto",
    jobs: int | None = 1,
    executor: Any = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    weights: Any = None,
    minimal: bool = False,
) -> Screening:
    """Applies each set of outages to the intact network, undoes it, and ranks the sets.

    `contingencies` is the path of a table, an iterable of sets, or a mapping from name to set;
    `kind` and `encoding` are as for `replay`. Or `order=k` tries every set of k edges (k nodes
    with `kind="nodes"`), and `sample=N` only N distinct ones, drawn by `seed`.

    A set cuts off the remaining nodes that lose every source by it or, without sources, that it
    parts from the largest piece left of their component; up to `max_listed` of them are named.
    Sets rank by the weight that they cut off, if there are `weights` (as for `inspect`), then by
    the nodes. Ties go to the smaller largest component, then to the earlier set. With `top`, only
    that many outcomes are kept, and memory does not grow with the number of sets. With `minimal`,
    only the sets count that cut off some node that no smaller part of the set does.

    A set costs its removals, their undoing, and the nodes that it cuts off. With `order=k` and
    `minimal`, only the sets of k - 1 are tried, each with the bridges or articulation points that
    it creates. With `order=2` and `top`, only the pairs are tried that do not simply add up, or
    that might rank; the result is that of trying all. See `simulate` for `jobs`, `executor` and
    `scheduler`; they do not change the result.

    >>> ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> worst = screen(ring, order=2, sources=["a"]).table(1)
    >>> worst["outages"], worst["cut_off_nodes"]
    (['edge a -- b; edge d -- a'], ['b; c; d'])
    >>> len(screen([*ring, ("c", "e")], order=2, sources=["a"], minimal=True).outcomes)
    6
    """
    network = network_of(data, sources, weights, encoding)
    top = None if top is None else checked_count(top, "top", 1)
    max_listed = checked_count(max_listed, "max_listed", 0)
    reader = ContingencyReader(Names(network), kind, "contingency")
    indexed = IndexedNetwork.of(network, division)
    sets: Combinations | list[Contingency]
    if contingencies is None:
        sets = _combinations(indexed, order, kind, None if sample is None else seed)
    elif order is not None or sample is not None:
        raise InvalidInput(
            f"give either contingencies or {option('order')} and {option('sample')}, not both"
        )
    else:
        sets = reader.read_table(contingencies, encoding)

    run = _Run(indexed, top, max_listed, bool(minimal), (jobs, executor, scheduler), progress)
    if isinstance(sets, list):
        run.try_each(sets, len(sets))
    elif sample is None and minimal and sets.order <= MAX_MINIMAL_ORDER:
        run.find_minimal(sets)
    elif sample is None and top and sets.order == 2:
        run.find_worst_pairs(sets, top)
    else:
        run.try_each(sets, _num_sets(sets, sample, top, reader))
    histogram = dict(sorted(run.counts.items()))
    return Screening(network, run.worst(), histogram, reader.notes, run.minimal)


def _combinations(indexed: IndexedNetwork, order: Any, kind: str | None, seed: Any) -> Combinations:
    if order is None:
        raise InvalidInput(
            f"give a table of contingencies, or {option('order', 2)} for all sets of two outages"
        )
    kind = "edges" if kind is None else one_of(kind, "kind", ("edges", "nodes"))
    population: Sequence[int] = range(indexed.num_nodes if kind == "nodes" else len(indexed.edges))
    if kind == "edges" and indexed.inactive is not None:
        population = indexed.active.tolist()
    order = checked_count(order, "order", 1)
    if order > len(population):
        raise InvalidInput(
            f"{option_name('order')} is {order}, but the network has only {len(population)} {kind}"
        )
    if order > _MOST_OUTAGES_TO_DRAW:
        raise InvalidInput(
            f"{option_name('order')} may be at most {_MOST_OUTAGES_TO_DRAW}; simulate goes further"
        )
    seed = None if seed is None else checked_count(seed, "seed", 0)
    return Combinations(population, order, kind == "nodes", seed)


def _num_sets(drawn: Combinations, sample: Any, top: int | None, reader: ContingencyReader) -> int:
    total = drawn.total
    if sample is not None:
        if checked_count(sample, "sample", 1) > total:
            reader.note(f"there are only {total:,} sets of {drawn.order}, and all were tried")
        total = min(total, int(sample))
    if total > _MOST_SETS_TO_TRY:
        raise InvalidInput(
            f"that is over {_MOST_SETS_TO_TRY:,} sets; draw fewer with {option('sample')}"
        )
    if total > _MOST_SETS_TO_KEEP and top is None:
        raise InvalidInput(
            f"{total:,} sets are too many to keep; give {option('top')} or {option('sample')}"
        )
    return total


@dataclass
class _Run:
    """The ways to go through sets on the workers, and what they have found so far."""

    indexed: IndexedNetwork
    top: int | None
    max_listed: int
    minimal: bool
    where: tuple[int | None, Any, str | None]
    progress: Progress | None
    counts: Counter[int] = field(default_factory=Counter)
    _outcomes: list[Outcome] = field(default_factory=list)
    _come_in_order: bool = True

    def try_each(self, sets: Combinations | list[Contingency], total: int) -> None:
        self._try(sets, total, num_workers=total)

    def find_worst_pairs(self, pairs: Combinations, top: int) -> None:
        self.indexed = self.indexed.divided()
        worst, counts = worst_pairs(self.indexed, pairs, top)
        self._try(worst, len(worst), num_workers=1 + len(worst) // _MOST_SETS_PER_TASK)
        self.counts = counts

    def find_minimal(self, sets: Combinations) -> None:
        total = len(sets.population)
        if (steps := comb(total, sets.order - 1)) > _MOST_SETS_TO_TRY:
            raise InvalidInput(
                f"that takes over {_MOST_SETS_TO_TRY:,} sets of {sets.order - 1}; "
                f"lower the {option_name('order')}, or draw some with {option('sample')}"
            )
        self._come_in_order = False
        study = partial(_Searcher, self.indexed.divided(), sets, self.top, self.max_listed)
        with open_workers(study, 1 + steps // _SEARCH_STEPS_WORTH_A_WORKER, *self.where) as workers:
            self._gather(workers.map(workers.batches(total, _MOST_STARTS_PER_TASK)), total)

    def worst(self) -> list[Outcome]:
        if not self._come_in_order:
            self._outcomes.sort(key=lambda each: each.name)
        return ranked(self._outcomes, self.top)

    def _try(self, sets: Combinations | list[Contingency], total: int, num_workers: int) -> None:
        drawn = None if isinstance(sets, list) else sets
        study = partial(
            _Screener, self.indexed.divided(), drawn, self.top, self.max_listed, self.minimal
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
            if self.minimal and not self.top and len(self._outcomes) > _MOST_SETS_TO_KEEP:
                raise InvalidInput(
                    f"over {_MOST_SETS_TO_KEEP:,} sets are too many to keep; give {option('top')}"
                )
            done += size
            if self.progress:
                self.progress(done, total)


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

    def __call__(self, task: Any) -> _Answer:
        sets = self.drawn.take(task) if self.drawn else task
        chosen = filter(self.trier.is_minimal, sets) if self.minimal else sets
        outcomes = list(map(self.trier.outcome, chosen))
        counts = Counter(outcome.cut_off for outcome in outcomes)
        return ranked(outcomes, self.top) if self.top else outcomes, counts, len(task)


class _Searcher:
    """One worker's search for minimal sets. A task is a range of the elements to start from."""

    def __init__(
        self, indexed: IndexedNetwork, sets: Combinations, top: int | None, max_listed: int
    ) -> None:
        self.trier, self.search = Trier(indexed, max_listed), MinimalSets(indexed, sets, top)

    def __call__(self, task: range) -> _Answer:
        sets, counts = self.search.starting_from(task)
        return list(map(self.trier.outcome, sets)), counts, len(task)
