"""Tries sets of simultaneous outages one by one, and ranks them by who is cut off."""

import heapq
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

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
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork, Table, network_of, sizes_of
from decrema.studies._shared.summarized import Summarized
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress

_MOST_SETS_PER_TASK = 4000
_MOST_SETS_TO_KEEP = 5_000_000
_MOST_SETS_TO_TRY = 10**9
_MOST_OUTAGES_TO_DRAW = 1000
_COUNTS_OF = attrgetter(*COUNTS)


class Outcome(NamedTuple):
    """What one set of outages does. Nodes are indices, and edges are ids."""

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


@dataclass(frozen=True, eq=False, repr=False)
class Screening(Summarized, HasFrames):
    """What `screen` found.

    Attributes:
        network: the network, with the sources that were used.
        outcomes: worst first; all of them, or the `top` that were asked for.
        sets_by_cut_off: for each number of nodes, how many of all the sets cut off that many.
        notes: what had to be decided about the table of contingencies.
    """

    network: Network
    outcomes: list[Outcome]
    sets_by_cut_off: dict[int, int]
    notes: list[str]

    def _element_tables(self) -> ElementTables:
        return by_element.of_outcomes(self.network, self.outcomes)

    def summary(self) -> dict[str, Any]:
        """How many sets were tried, how many cut nodes off, and the most that one did."""
        sets = self.sets_by_cut_off
        return sizes_of(self.network) | {
            "num_sets": sum(sets.values()),
            "num_sets_that_cut_off": sum(sets.values()) - sets.get(0, 0),
            "worst_cut_off": max(sets, default=0),
        }

    def table(self, limit: int | None = None) -> Table:
        """The outcomes as columns, or the first `limit` of them."""
        names, outcomes = Names(self.network), self.outcomes[:limit]

        def outages(outcome: Outcome) -> str:
            nodes = [names.describe(True, node) for node in outcome.nodes]
            return "; ".join(nodes + [names.describe(False, edge) for edge in outcome.edges])

        def who(outcome: Outcome) -> str | None:
            listed = [str(self.network.nodes[node]) for node in outcome.cut_off_nodes]
            return "; ".join(listed + ["..."] * (outcome.cut_off > len(listed))) or None

        counts = ["cut_off", *COUNTS, *["num_supplied"] * bool(self.network.sources)]
        return {
            "rank": list(range(1, len(outcomes) + 1)),
            "contingency": [outcome.name for outcome in outcomes],
            "outages": list(map(outages, outcomes)),
            **{name: [getattr(outcome, name) for outcome in outcomes] for name in counts},
            "cut_off_nodes": list(map(who, outcomes)),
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
) -> Screening:
    """Applies each set of outages to the intact network, undoes it, and ranks the sets.

    `contingencies` is the path of a table, an iterable of sets, or a mapping from name to set;
    `kind` and `encoding` are as for `replay`. Or `order=k` tries every set of k edges (k nodes
    with `kind="nodes"`), and `sample=N` only N distinct ones, drawn by `seed`.

    A set cuts off the remaining nodes that lose every source by it or, without sources, that it
    parts from the largest piece left of their component; up to `max_listed` of them are named.
    Ties go to the smaller largest component, then to the earlier set. With `top`, only that many
    outcomes are kept, and memory does not grow with the number of sets.

    A set costs its removals, their undoing, and the nodes that it cuts off. See `simulate` for
    `jobs`, `executor` and `scheduler`; they do not change the result.

    >>> ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> worst = screen(ring, order=2, sources=["a"]).table(1)
    >>> worst["outages"], worst["cut_off_nodes"]
    (['edge a -- b; edge d -- a'], ['b; c; d'])
    """
    network = network_of(data, sources)
    top = None if top is None else checked_count(top, "top", 1)
    max_listed = checked_count(max_listed, "max_listed", 0)
    reader = ContingencyReader(Names(network), kind, "contingency")
    if contingencies is None:
        drawn = _combinations(network, order, kind, None if sample is None else seed)
        listed, total = None, _num_sets(drawn, sample, top, reader)
    elif order is not None or sample is not None:
        raise InvalidInput(
            f"give either contingencies or {option('order')} and {option('sample')}, not both"
        )
    else:
        drawn, listed = None, reader.read_table(contingencies, encoding)
        total = len(listed)

    study = partial(
        _Screener, IndexedNetwork.of(network, division).divided(), drawn, top, max_listed
    )
    outcomes: list[Outcome] = []
    sets_by_cut_off: Counter[int] = Counter()
    done = 0
    with open_workers(study, total, jobs, executor, scheduler) as workers:
        batches = workers.batches(total, _MOST_SETS_PER_TASK)
        tasks = batches if listed is None else (listed[at.start : at.stop] for at in batches)
        for kept, counted in workers.map(tasks):
            outcomes += kept
            sets_by_cut_off += counted
            if top and len(outcomes) > 2 * top:
                outcomes = _ranked(outcomes, top)
            done += counted.total()
            if progress:
                progress(done, total)
    histogram = dict(sorted(sets_by_cut_off.items()))
    return Screening(network, _ranked(outcomes, top), histogram, reader.notes)


def _combinations(network: Network, order: Any, kind: str | None, seed: Any) -> Combinations:
    if order is None:
        raise InvalidInput(
            f"give a table of contingencies, or {option('order', 2)} for all sets of two outages"
        )
    kind = "edges" if kind is None else one_of(kind, "kind", ("edges", "nodes"))
    population = network.num_nodes if kind == "nodes" else network.num_edges
    order = checked_count(order, "order", 1)
    if order > population:
        raise InvalidInput(
            f"{option_name('order')} is {order}, but the network has only {population} {kind}"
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


def _ranked(outcomes: list[Outcome], top: int | None) -> list[Outcome]:
    # The sort is stable, and equal outcomes always arrive in the order of their sets.
    return sorted(outcomes, key=lambda each: (-each.cut_off, each.largest_component_size))[:top]


class _Screener:
    """One worker's structures. A task is some sets, or their positions among those drawn."""

    def __init__(
        self, indexed: IndexedNetwork, drawn: Combinations | None, top: int | None, max_listed: int
    ) -> None:
        self.intact = IntactNetwork(indexed)
        self.drawn, self.top, self.max_listed = drawn, top, max_listed

    def __call__(self, task: Any) -> tuple[list[Outcome], Counter[int]]:
        outcomes = list(map(self._try, self.drawn.take(task) if self.drawn else task))
        counted = Counter(outcome.cut_off for outcome in outcomes)
        return _ranked(outcomes, self.top) if self.top else outcomes, counted

    def _try(self, outages: Contingency) -> Outcome:
        nodes, edges = outages.nodes, outages.edges
        counts, cut_off, num_supplied = self.intact.after(nodes, edges, _COUNTS_OF)
        first = heapq.nsmallest(self.max_listed, cut_off) if cut_off else []
        return Outcome(outages.name, nodes, edges, len(cut_off), first, *(*counts, num_supplied))
