"""Tries sets of simultaneous outages, and ranks them by who is cut off."""

from collections.abc import Iterable, Sequence
from typing import Any

from decrema._support.arguments import checked_count, one_of
from decrema._support.messages import option, option_name
from decrema.errors import InvalidInput
from decrema.io._tables.contingencies import Contingency, ContingencyReader
from decrema.io._tables.names import Names
from decrema.studies._shared.combinations import Combinations
from decrema.studies._shared.networks import IndexedNetwork, network_of
from decrema.studies._workers.tasks import Progress, checked_progress
from decrema.studies.screening.result import Screening
from decrema.studies.screening.searches import MAX_MINIMAL_ORDER
from decrema.studies.screening.sweep import MOST_SETS_TO_KEEP, MOST_SETS_TO_TRY, Sweep

_MOST_OUTAGES_TO_DRAW = 1000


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
    progress = checked_progress(progress)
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

    sweep = Sweep(indexed, top, max_listed, bool(minimal), (jobs, executor, scheduler), progress)
    if isinstance(sets, list):
        sweep.try_each(sets, len(sets))
    elif sample is None and minimal and sets.order <= MAX_MINIMAL_ORDER:
        sweep.find_minimal(sets)
    elif sample is None and top and sets.order == 2:
        sweep.find_worst_pairs(sets, top)
    else:
        sweep.try_each(sets, _num_sets(sets, sample, top, reader))
    histogram = dict(sorted(sweep.counts.items()))
    return Screening(network, sweep.worst(), histogram, reader.notes, sweep.minimal)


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
    if total > MOST_SETS_TO_TRY:
        raise InvalidInput(
            f"that is over {MOST_SETS_TO_TRY:,} sets; draw fewer with {option('sample')}"
        )
    if total > MOST_SETS_TO_KEEP and top is None:
        raise InvalidInput(
            f"{total:,} sets are too many to keep; give {option('top')} or {option('sample')}"
        )
    return total
